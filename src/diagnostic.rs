//! What reading, healing, planning, evaluating and writing have to tell the user.

use std::fmt;

use crate::model::{Model, Omission};

/// One thing that the user should know about a job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    kind: Kind,
    object: Option<usize>,
    source: Option<String>,
    item: String,
    message: String,
    count: u64,
}

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An oddity of the file that costs no shape.
    Input,
    /// A shape of the file could not be read.
    Unreadable,
    /// A shape was read, but could not be meshed.
    Unmeshable,
    /// A mesh is farther from its shape than the tolerance allows.
    OverTolerance,
    /// Refinement stopped at one of its limits.
    RefinementCapped,
    /// The file calls a body solid, but its faces do not close.
    OpenSolid,
    /// The faces close, but their triangles do not.
    OpenEdges,
    /// Triangles are wound against all three of their normals.
    FoldedTriangles,
    /// Triangles have no area, or may have none once their corners are rounded to f32.
    FlatTriangles,
    /// Edges have more than two triangles, as where a triangle is doubled.
    NonManifoldEdges,
    /// Triangles of one body cross each other. Only a strict plan looks for those.
    CrossingTriangles,
    /// Triangles outside a face's sharp corners have an angle below the least that was asked for.
    ThinTriangles,
    /// A shape is too thin to give any triangle.
    Collapsed,
    /// The job ran on another back end than the one chosen, or with too few digits.
    Backend,
    /// The output format cannot hold all of the mesh.
    Output,
}

/// What a [`Diagnostic`] means for the mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The mesh is as promised.
    Warning,
    /// The shape is in the mesh, but not as promised.
    Defect,
    /// The shape is not in the mesh.
    Omission,
}

impl Kind {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Unreadable => "unreadable",
            Self::Unmeshable => "unmeshable",
            Self::OverTolerance => "over_tolerance",
            Self::RefinementCapped => "refinement_capped",
            Self::OpenSolid => "open_solid",
            Self::OpenEdges => "open_edges",
            Self::FoldedTriangles => "folded_triangles",
            Self::FlatTriangles => "flat_triangles",
            Self::NonManifoldEdges => "non_manifold_edges",
            Self::CrossingTriangles => "crossing_triangles",
            Self::ThinTriangles => "thin_triangles",
            Self::Collapsed => "collapsed",
            Self::Backend => "backend",
            Self::Output => "output",
        }
    }
}

impl Diagnostic {
    pub(crate) fn new(kind: Kind, message: impl fmt::Display) -> Self {
        Self { kind, object: None, source: None, item: String::new(), message: message.to_string(), count: 1 }
    }

    /// Names an entity or line of the file that is no object of the model.
    pub(crate) fn at(self, item: impl Into<String>) -> Self {
        let item = item.into();
        Self { source: Some(item.clone()), item, ..self }
    }

    /// Names one of the model's objects.
    pub(crate) fn on(self, model: &Model, object: usize) -> Self {
        Self { item: model.objects()[object].label(object), ..self }.about(model, object)
    }

    /// Points to an object that the message names itself.
    pub(crate) fn about(self, model: &Model, object: usize) -> Self {
        Self { object: Some(object), source: model.objects()[object].source().map(String::from), ..self }
    }

    pub(crate) fn counting(self, count: u64) -> Self {
        Self { count, ..self }
    }

    /// What it is about.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// What it means for the mesh.
    pub fn severity(&self) -> Severity {
        match self.kind {
            Kind::Input | Kind::Collapsed | Kind::Backend | Kind::Output => Severity::Warning,
            Kind::OverTolerance | Kind::RefinementCapped | Kind::OpenSolid | Kind::OpenEdges => Severity::Defect,
            Kind::FoldedTriangles | Kind::FlatTriangles | Kind::NonManifoldEdges => Severity::Defect,
            Kind::CrossingTriangles | Kind::ThinTriangles => Severity::Defect,
            Kind::Unreadable | Kind::Unmeshable => Severity::Omission,
        }
    }

    /// Which of [`Model::objects`] it concerns; the first, if there are several.
    pub fn object(&self) -> Option<usize> {
        self.object
    }

    /// Where that is in the file: a STEP or IGES entity, or a line.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// How a message refers to what it concerns; empty if that is the whole job.
    pub fn item(&self) -> &str {
        &self.item
    }

    /// What happened, without the item.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How many objects, edges or triangles it stands for.
    pub fn count(&self) -> u64 {
        self.count
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.item.as_str() {
            "" => f.write_str(&self.message),
            item => write!(f, "{item}: {}", self.message),
        }
    }
}

/// A list of diagnostics, with the two views of it that the API lends out as slices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    all: Vec<Diagnostic>,
    omissions: Vec<Omission>,
    warnings: Vec<String>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if diagnostic.severity() == Severity::Omission {
            self.omissions.push(Omission { item: diagnostic.item.clone(), cause: diagnostic.message.clone() });
        } else {
            self.warnings.push(diagnostic.to_string());
        }
        self.all.push(diagnostic);
    }

    pub fn all(&self) -> &[Diagnostic] {
        &self.all
    }

    pub fn omissions(&self) -> &[Omission] {
        &self.omissions
    }

    /// The text of all that are no omissions.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// A scene file lists omissions and warnings apart, so their order among each other does not count.
impl PartialEq for Diagnostics {
    fn eq(&self, other: &Self) -> bool {
        self.omissions == other.omissions && self.warnings == other.warnings
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

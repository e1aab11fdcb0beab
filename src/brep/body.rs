//! Shells and bodies: which faces belong together, and what they enclose.

/// Names a face within its part: its place among the part's objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceId(pub(crate) usize);

/// Names a body within its part: its place among the part's bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BodyId(pub(crate) usize);

/// Faces that hang together by their edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Shell {
    pub(crate) faces: Vec<FaceId>,
    pub(crate) is_closed: bool,
    pub(crate) is_void: bool,
}

/// Whether a body has an inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BodyKind {
    /// Its shells enclose material.
    Solid,
    /// Its faces have no thickness.
    Sheet,
}

/// A solid or a sheet.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub(crate) name: String,
    pub(crate) source: Option<String>,
    pub(crate) kind: BodyKind,
    pub(crate) shells: Vec<Shell>,
}

impl FaceId {
    /// Its place among the part's objects, from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

impl BodyId {
    /// Its place among the part's bodies, from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

impl Shell {
    /// A shell that may have a border.
    pub fn open(faces: impl IntoIterator<Item = FaceId>) -> Self {
        Self { faces: faces.into_iter().collect(), is_closed: false, is_void: false }
    }

    /// A shell with the material inside it.
    pub fn closed(faces: impl IntoIterator<Item = FaceId>) -> Self {
        Self { is_closed: true, ..Self::open(faces) }
    }

    /// A closed shell with the material outside it: the wall of a cavity.
    pub fn void(faces: impl IntoIterator<Item = FaceId>) -> Self {
        Self { is_void: true, ..Self::closed(faces) }
    }

    /// Its faces.
    pub fn faces(&self) -> &[FaceId] {
        &self.faces
    }

    /// Whether it has no border: as stated, or after healing as found.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether it is the wall of a cavity.
    pub fn is_void(&self) -> bool {
        self.is_void
    }
}

impl BodyKind {
    /// Its name in scene files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solid => "solid",
            Self::Sheet => "sheet",
        }
    }
}

impl Body {
    /// A body with no name.
    pub fn new(kind: BodyKind, shells: impl Into<Vec<Shell>>) -> Self {
        Self { name: String::new(), source: None, kind, shells: shells.into() }
    }

    /// Names the body.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The name as the file gave it; empty if it gave none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The STEP or IGES entity that it comes from.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// Whether it is a solid or a sheet.
    pub fn kind(&self) -> BodyKind {
        self.kind
    }

    /// Its shells, voids included.
    pub fn shells(&self) -> &[Shell] {
        &self.shells
    }

    /// The faces of all its shells.
    pub fn faces(&self) -> impl Iterator<Item = FaceId> + '_ {
        self.shells.iter().flat_map(|shell| shell.faces.iter().copied())
    }
}

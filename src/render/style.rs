//! What is drawn, and how.

use crate::model::{Model, Shape};

/// How faces are coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shading {
    /// Their own colours, under studio lights.
    #[default]
    Shaded,
    /// The triangles, with hidden lines removed.
    Wireframe,
    /// The normal of the front, with x, y and z as red, green and blue.
    Normals,
    /// Reflected stripes, which break at a crease and kink where the curvature jumps.
    Zebra,
    /// Gaussian curvature: red where it is domed or hollow, blue on a saddle.
    Gaussian,
    /// Mean curvature: red where the front bulges, blue where it is hollow.
    Mean,
}

impl Shading {
    /// Every shading.
    pub const ALL: &[Self] = &[Self::Shaded, Self::Wireframe, Self::Normals, Self::Zebra, Self::Gaussian, Self::Mean];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shaded => "shaded",
            Self::Wireframe => "wireframe",
            Self::Normals => "normals",
            Self::Zebra => "zebra",
            Self::Gaussian => "gaussian",
            Self::Mean => "mean",
        }
    }

    /// Whether it makes errors of interpolation between vertices easy to see, and so needs a finer mesh.
    pub(crate) fn is_exacting(self) -> bool {
        matches!(self, Self::Zebra | Self::Gaussian | Self::Mean)
    }
}

/// Something that is drawn besides the shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Overlay {
    /// Control nets and control polygons.
    Net,
    /// The borders of faces.
    Edges,
    /// Borders that no other face closes, in red.
    OpenEdges,
    /// Knot lines on faces, and knots on curves.
    Knots,
    /// The normals of faces.
    Normals,
    /// The curvature combs of curves.
    Comb,
    /// The ground.
    Grid,
    /// The directions of x, y and z.
    Axes,
    /// The scale of a curvature shading.
    Legend,
    /// A key of the first objects' names and colours.
    Names,
    /// De Casteljau's construction of the point at the parameter.
    Casteljau,
    /// The convex hull of the control points.
    Hull,
    /// A plot of the basis functions.
    Basis,
}

impl Overlay {
    /// Every overlay.
    pub const ALL: &[Self] = &[
        Self::Net,
        Self::Edges,
        Self::OpenEdges,
        Self::Knots,
        Self::Normals,
        Self::Comb,
        Self::Grid,
        Self::Axes,
        Self::Legend,
        Self::Names,
        Self::Casteljau,
        Self::Hull,
        Self::Basis,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Net => "net",
            Self::Edges => "edges",
            Self::OpenEdges => "open-edges",
            Self::Knots => "knots",
            Self::Normals => "normals",
            Self::Comb => "comb",
            Self::Grid => "grid",
            Self::Axes => "axes",
            Self::Legend => "legend",
            Self::Names => "names",
            Self::Casteljau => "casteljau",
            Self::Hull => "hull",
            Self::Basis => "basis",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Style {
    pub shading: Shading,
    /// One bit for each overlay.
    overlays: u16,
    /// Where the construction is shown, as fractions of the domain in u and v.
    pub parameter: [f64; 2],
    /// The object that gets the teaching aids, such as its convex hull. With `None`, all objects get them.
    pub focus: Option<usize>,
}

impl Style {
    /// What suits a model: edges if it has trimmed faces, and control polygons if it has only curves.
    pub fn for_model(model: &Model) -> Self {
        let mut style = Self { shading: Shading::default(), overlays: 0, parameter: [0.5; 2], focus: None };
        let shapes = || model.objects().iter().map(|object| object.shape());
        style.set(Overlay::Edges, shapes().any(|shape| matches!(shape, Shape::Face(face) if face.is_trimmed())));
        style.set(Overlay::Net, shapes().all(|shape| matches!(shape, Shape::Curve(_))));
        [Overlay::Grid, Overlay::Axes, Overlay::Legend].into_iter().for_each(|overlay| style.set(overlay, true));
        style
    }

    pub fn shows(&self, overlay: Overlay) -> bool {
        self.overlays & (1 << overlay as u16) != 0
    }

    pub fn set(&mut self, overlay: Overlay, shown: bool) {
        self.overlays = self.overlays & !(1 << overlay as u16) | u16::from(shown) << overlay as u16;
    }

    /// Whether an object's control points are drawn, and so can be picked.
    pub fn shows_net_of(&self, object: usize) -> bool {
        self.shows(Overlay::Net) || self.focus == Some(object)
    }

    /// Whether a teaching aid is drawn on an object.
    pub fn teaches(&self, aid: Overlay, object: usize) -> bool {
        self.shows(aid) && self.focus.is_none_or(|focus| focus == object)
    }
}

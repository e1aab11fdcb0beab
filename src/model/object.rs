use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::Face;
use crate::geometry::{Bounds, Curve, GeometryError, Implicit, Surface};

/// Red, green and blue in sRGB, and opacity, each from 0 to 1.
pub type Color = [f32; 4];

/// The geometry of an object.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Meshed into line segments.
    Curve(Curve),
    /// Meshed into triangles.
    Face(Face),
    /// Meshed into triangles. It has no control points and no parameters.
    Implicit(Implicit),
}

impl Shape {
    /// A box around the shape, from its control points or its own box.
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Curve(curve) => curve.bounds(),
            Self::Face(face) => face.bounds(),
            Self::Implicit(surface) => surface.bounds(),
        }
    }
}

/// A shape with its name and colour.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    name: Arc<str>,
    source: Option<Arc<str>>,
    color: Option<Color>,
    shape: Arc<Shape>,
}

impl Object {
    /// An object with no name or colour.
    pub fn new(shape: Shape) -> Self {
        Self { name: Arc::default(), source: None, color: None, shape: Arc::new(shape) }
    }

    /// Names the object.
    #[must_use]
    pub fn with_name(mut self, name: impl AsRef<str>) -> Self {
        self.name = name.as_ref().into();
        self
    }

    /// Says where in its file the object comes from.
    pub(crate) fn with_source(mut self, source: &str) -> Self {
        self.source = Some(if *self.name == *source { Arc::clone(&self.name) } else { source.into() });
        self
    }

    /// Colours the object.
    #[must_use]
    pub fn with_color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// The name as the file gave it; empty if it gave none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The STEP or IGES entity that it comes from, such as `#120` or `D35`.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The colour, if it has one.
    pub fn color(&self) -> Option<Color> {
        self.color
    }

    /// The geometry.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The geometry, for editing. Clones of the object keep the old one.
    pub fn shape_mut(&mut self) -> &mut Shape {
        Arc::make_mut(&mut self.shape)
    }

    /// How messages refer to the object, given its place in the model.
    pub(crate) fn label(&self, index: usize) -> String {
        match self.name() {
            "" => format!("object {index}"),
            name => format!("object {index} ({})", name.escape_debug()),
        }
    }

    pub(super) fn scale(&mut self, factor: f64) -> Result<(), GeometryError> {
        match self.shape_mut() {
            Shape::Curve(curve) => *curve = curve.map_points(|point| point * factor)?,
            Shape::Face(face) => face.scale(factor)?,
            Shape::Implicit(surface) => *surface = surface.transformed(DAffine3::from_scale(DVec3::splat(factor)))?,
        }
        Ok(())
    }
}

impl From<Curve> for Object {
    fn from(curve: Curve) -> Self {
        Self::new(Shape::Curve(curve))
    }
}

impl From<Face> for Object {
    fn from(face: Face) -> Self {
        Self::new(Shape::Face(face))
    }
}

impl From<Implicit> for Object {
    fn from(surface: Implicit) -> Self {
        Self::new(Shape::Implicit(surface))
    }
}

impl From<Surface> for Object {
    fn from(surface: Surface) -> Self {
        Face::new(surface).into()
    }
}

//! Draws models, to a picture or for the viewer's window.
//!
//! The passes of [`tessellate`](crate::tessellate) write the mesh that the render passes draw. None of it is read back.
//!
//! ```
//! use knotmesh::render::{Picture, Shading};
//! use knotmesh::{Backend, Evaluator};
//!
//! let model = knotmesh::read::open("demo:torus")?;
//! let picture = Picture::new().size(320, 240).shading(Shading::Zebra);
//! let image = picture.render(&model, &mut Evaluator::new(Backend::Gpu)?)?;
//! assert_eq!(image.pixels().len(), 320 * 240);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Moving the camera and editing the scene are for the viewer.
#![cfg_attr(not(feature = "viewer"), allow(dead_code))]

pub(crate) mod camera;
pub(crate) mod detail;
pub(crate) mod drawable;
mod error;
pub(crate) mod extents;
mod ground;
pub(crate) mod guides;
pub(crate) mod handles;
pub(crate) mod hud;
mod image;
mod layout;
pub(crate) mod lettering;
mod overlay_list;
mod painter;
pub(crate) mod palette;
mod picture;
mod pipelines;
pub(crate) mod refinement;
pub(crate) mod renderer;
pub(crate) mod scene;
pub(crate) mod style;
mod target;

pub use camera::View;
pub use error::RenderError;
pub use image::Image;
pub use painter::Painter;
pub use picture::Picture;
pub use style::{Overlay, Shading};

use crate::evaluate::EvaluateError;
use crate::geometry::GeometryError;
use crate::plan::PlanError;
use crate::read::ReadError;
use crate::write::WriteError;

/// The error of any stage, so that `?` carries a job from file to file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A curve or surface is not valid.
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    /// A file could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A model could not be planned.
    #[error(transparent)]
    Plan(#[from] PlanError),
    /// A back end failed.
    #[error(transparent)]
    Evaluate(#[from] EvaluateError),
    /// A file could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A picture could not be made.
    #[cfg(feature = "render")]
    #[error(transparent)]
    Render(#[from] crate::render::RenderError),
    /// The window failed.
    #[cfg(feature = "viewer")]
    #[error(transparent)]
    View(#[from] crate::viewer::ViewError),
}

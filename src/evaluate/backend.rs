//! The back ends, the adapters they run on, and how they fail.

use std::fmt;

/// Where samples are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU when the job repays its start-up, else the CPU.
    #[default]
    Auto,
    /// Compute shaders on any adapter, a software one too.
    Gpu,
    /// f32, with SIMD and threads.
    Cpu,
    /// Plain f64.
    Reference,
}

impl Backend {
    /// `auto`, `gpu`, `cpu` or `reference`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Gpu => "gpu",
            Self::Cpu => "cpu",
            Self::Reference => "reference",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The device that shaders run on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adapter {
    pub(super) name: String,
    pub(super) software: bool,
    pub(super) api: &'static str,
}

impl Adapter {
    /// As its driver gives it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The graphics API that it is used through, such as `Vulkan`, `Metal` or `DirectX 12`.
    pub fn api(&self) -> &str {
        self.api
    }

    /// Whether it runs shaders on the CPU, as lavapipe and WARP do.
    pub fn is_software(&self) -> bool {
        self.software
    }
}

/// Why a plan could not be evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvaluateError {
    /// No adapter can run compute shaders.
    #[error(
        "no GPU adapter was found: install your GPU's Vulkan, Metal or DirectX 12 driver, or a software one \
         (on Debian and Ubuntu: apt install mesa-vulkan-drivers libvulkan1), or use the cpu back end"
    )]
    NoAdapter,
    /// No adapter has the name that was asked for.
    #[error("no GPU adapter's name contains {wanted:?}; the adapters are: {}", .found.join(", "))]
    #[non_exhaustive]
    NoSuchAdapter {
        /// What was asked for.
        wanted: String,
        /// The names of the adapters that there are.
        found: Vec<String>,
    },
    /// The crate was built without the `gpu` feature.
    #[error("this build has no GPU back end: build it with the `gpu` feature, or use the cpu back end")]
    NotBuilt,
    /// The device stopped working.
    #[error("the GPU was lost")]
    DeviceLost,
    /// The device could not allocate a buffer.
    #[error("the GPU ran out of memory")]
    OutOfMemory,
    /// Something that cannot be cut is larger than the device's buffers.
    #[error("{0} does not fit in the GPU's buffers")]
    TooLarge(String),
    /// The device refused a request.
    #[error("the GPU failed ({0})")]
    Device(String),
    /// An edit changed more than control points and weights.
    #[error("object {0} has other knots or another kind of shape than was planned, so it needs a new plan")]
    NeedsNewPlan(usize),
}

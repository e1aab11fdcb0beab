//! Finds an adapter and opens it.

use pollster::block_on;
use wgpu::DeviceType;

use crate::evaluate::{Adapter, EvaluateError};

/// Which adapters will do.
#[derive(Clone, Copy, Debug)]
pub(in crate::evaluate) enum Wanted<'a> {
    Any,
    Hardware,
    /// Those whose name contains this, in any letter case.
    Named(&'a str),
}

impl Adapter {
    /// The adapters that can run compute shaders, the most powerful first. This loads drivers.
    pub fn all() -> Vec<Self> {
        usable(backends()).iter().map(|adapter| Self::of(&adapter.get_info())).collect()
    }

    pub(super) fn of(info: &wgpu::AdapterInfo) -> Self {
        let api = match info.backend {
            wgpu::Backend::Vulkan => "Vulkan",
            wgpu::Backend::Metal => "Metal",
            wgpu::Backend::Dx12 => "DirectX 12",
            other => other.to_str(),
        };
        Self { name: info.name.clone(), software: info.device_type == DeviceType::Cpu, api }
    }
}

/// The graphics APIs to try. `WGPU_BACKEND` narrows them, as in other programs built on wgpu.
pub(crate) fn backends() -> wgpu::Backends {
    wgpu::Backends::PRIMARY.with_env()
}

/// wgpu's other variables count too, such as `WGPU_DX12_COMPILER`.
pub(crate) fn instance(backends: wgpu::Backends) -> wgpu::Instance {
    wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        flags: wgpu::InstanceFlags::empty().with_env(),
        backend_options: wgpu::BackendOptions::from_env_or_default(),
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    })
}

fn usable(backends: wgpu::Backends) -> Vec<wgpu::Adapter> {
    // wgpu panics on a platform for which it has no back end at all.
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Vec::new();
    }
    let mut adapters = block_on(instance(backends).enumerate_adapters(backends));
    adapters
        .retain(|adapter| adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS));
    adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    });
    adapters
}

/// The best adapter that is wanted and opens, with WebGPU's default limits.
pub(super) fn open(backends: wgpu::Backends, wanted: Wanted) -> Result<(wgpu::Device, wgpu::Queue), EvaluateError> {
    let adapters = usable(backends);
    let mut failure = match wanted {
        Wanted::Named(name) if !adapters.is_empty() => {
            let found = adapters.iter().map(|adapter| adapter.get_info().name).collect();
            EvaluateError::NoSuchAdapter { wanted: name.into(), found }
        }
        _ => EvaluateError::NoAdapter,
    };
    for adapter in adapters.iter().filter(|adapter| wanted.accepts(&Adapter::of(&adapter.get_info()))) {
        let request = wgpu::DeviceDescriptor {
            label: Some("knotmesh"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        match block_on(adapter.request_device(&request)) {
            Ok(opened) => return Ok(opened),
            Err(error) => failure = EvaluateError::Device(error.to_string()),
        }
    }
    Err(failure)
}

impl Wanted<'_> {
    fn accepts(self, adapter: &Adapter) -> bool {
        match self {
            Self::Any => true,
            Self::Hardware => !adapter.software,
            Self::Named(name) => adapter.name.to_lowercase().contains(&name.to_lowercase()),
        }
    }
}

//! A window's surface, and the device that draws on it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use pollster::block_on;
use wgpu::CurrentSurfaceTexture;
use winit::window::Window;

use super::refiner::Gpu;
use super::task::Waker;
use crate::evaluate::{EvaluateError, gpu};
use crate::render::RenderError;

pub struct Screen {
    pub gpu: Gpu,
    /// The messages of wgpu's uncaptured errors.
    pub errors: mpsc::Receiver<String>,
    window: Arc<Window>,
    instance: wgpu::Instance,
    /// `None` once it is lost.
    surface: Option<wgpu::Surface<'static>>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    device_is_lost: Arc<AtomicBool>,
}

impl Screen {
    pub fn new(window: &Arc<Window>, waker: &Waker) -> Result<Self, RenderError> {
        let instance = gpu::instance(gpu::backends());
        let surface = instance.create_surface(window.clone()).map_err(|_| RenderError::NoAdapter)?;
        let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let wanted =
            wgpu::RequestAdapterOptions { power_preference, compatible_surface: Some(&surface), ..Default::default() };
        let adapter = block_on(instance.request_adapter(&wanted)).map_err(|_| RenderError::NoAdapter)?;
        let required_limits =
            wgpu::Limits::default().or_worse_values_from(&adapter.limits()).using_resolution(adapter.limits());
        let opened =
            block_on(adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() }));
        let (device, queue) = opened.map_err(|error| EvaluateError::Device(error.to_string()))?;

        let mut configuration = surface.get_default_config(&adapter, 1, 1).ok_or(RenderError::NoAdapter)?;
        // egui blends in gamma space, so it needs a format that does no sRGB conversion.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let formats = surface.get_capabilities(&adapter).formats;
        configuration.format = formats.into_iter().find(|it| plain.contains(it)).unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoVsync;

        let ((sender, errors), device_is_lost) = (mpsc::channel(), Arc::<AtomicBool>::default());
        device.on_uncaptured_error(Arc::new(move |error| drop(sender.send(format!("the GPU failed: {error}")))));
        let (flag, waker) = (device_is_lost.clone(), waker.clone());
        device.set_device_lost_callback(move |_, _| {
            flag.store(true, Ordering::Release);
            waker();
        });
        let (gpu, window, surface) = (Gpu::new(device, queue)?, window.clone(), Some(surface));
        Ok(Self { gpu, errors, window, instance, surface, configuration, is_configured: false, device_is_lost })
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.configuration.format
    }

    pub fn device_is_lost(&self) -> bool {
        self.device_is_lost.load(Ordering::Acquire)
    }

    /// A window can have only one surface at a time.
    pub fn drop_surface(&mut self) {
        (self.surface, self.is_configured) = (None, false);
    }

    /// The texture for the next frame. With none, the surface is mended at the next call.
    pub fn acquire(&mut self, size: [u32; 2]) -> Option<wgpu::SurfaceTexture> {
        if self.surface.is_none() {
            self.surface = self.instance.create_surface(self.window.clone()).ok();
        }
        let surface = self.surface.as_ref()?;
        if !self.is_configured || size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            // Configuring waits for an idle queue, and fails if more is submitted meanwhile.
            let _alone = self.gpu.lock();
            surface.configure(&self.gpu.context.device, &self.configuration);
            self.is_configured = true;
        }
        match surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) => return Some(texture),
            CurrentSurfaceTexture::Suboptimal(texture) => {
                self.is_configured = false;
                return Some(texture);
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
            CurrentSurfaceTexture::Outdated => self.is_configured = false,
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => self.drop_surface(),
        }
        None
    }
}

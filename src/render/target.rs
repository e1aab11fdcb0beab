//! The textures that a frame is drawn to.

use glam::UVec2;
use wgpu::{TextureFormat, TextureUsages};

#[derive(Debug)]
pub struct Target {
    pub size: UVec2,
    samples: wgpu::TextureView,
    depth: wgpu::TextureView,
    /// The finished frame, which sampling decodes to linear light.
    pub resolved: wgpu::TextureView,
    /// The finished frame as plain sRGB numbers, which is how egui blends and samples.
    pub encoded: wgpu::TextureView,
}

impl Target {
    pub const COLOR: TextureFormat = TextureFormat::Rgba8UnormSrgb;
    pub const ENCODED: TextureFormat = TextureFormat::Rgba8Unorm;
    pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;
    pub const SAMPLES: u32 = 4;

    pub fn new(device: &wgpu::Device, size: UVec2) -> Self {
        let texture = |format, sample_count, usage, view_formats| {
            device.create_texture(&wgpu::TextureDescriptor {
                label: Some("Frame"),
                size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | usage,
                view_formats,
            })
        };
        let multisampled =
            |format| texture(format, Self::SAMPLES, TextureUsages::empty(), &[]).create_view(&Default::default());
        let finished =
            texture(Self::COLOR, 1, TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC, &[Self::ENCODED]);
        let view = |format| finished.create_view(&wgpu::TextureViewDescriptor { format, ..Default::default() });
        let (samples, depth) = (multisampled(Self::COLOR), multisampled(Self::DEPTH));
        Self { size, samples, depth, resolved: view(None), encoded: view(Some(Self::ENCODED)) }
    }

    pub fn begin<'a>(&self, encoder: &'a mut wgpu::CommandEncoder) -> wgpu::RenderPass<'a> {
        let store = wgpu::StoreOp::Discard;
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.samples,
                depth_slice: None,
                resolve_target: Some(&self.resolved),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        })
    }
}

//! Draws what egui lays out: the legends of a picture, and the viewer's panels.

use std::sync::Arc;

use egui_wgpu::{RendererOptions, ScreenDescriptor};

use crate::evaluate::gpu::Context;

pub struct Lettering {
    gpu: Arc<Context>,
    pub renderer: egui_wgpu::Renderer,
}

impl Lettering {
    pub fn new(gpu: &Arc<Context>, format: wgpu::TextureFormat) -> Self {
        let options = RendererOptions { dithering: false, ..Default::default() };
        Self { gpu: gpu.clone(), renderer: egui_wgpu::Renderer::new(&gpu.device, format, options) }
    }

    /// Draws one pass of egui over what `view` holds.
    pub fn draw(&mut self, context: &egui::Context, mut output: egui::FullOutput, view: &wgpu::TextureView) {
        // egui panics if it cannot map a buffer, as after a submit that lost the device.
        if self.gpu.is_lost() {
            return output.textures_delta.clear();
        }
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.renderer.update_texture(&self.gpu.device, &self.gpu.queue, id, delta));
        }
        let size_in_pixels = [view.texture().width(), view.texture().height()];
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point: output.pixels_per_point };
        self.submit(&context.tessellate(output.shapes, output.pixels_per_point), &screen, view);
        output.textures_delta.free.drain().for_each(|id| self.renderer.free_texture(&id));
    }

    fn submit(&mut self, shapes: &[egui::ClippedPrimitive], screen: &ScreenDescriptor, view: &wgpu::TextureView) {
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let uploads = self.renderer.update_buffers(&self.gpu.device, &self.gpu.queue, &mut encoder, shapes, screen);
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let color = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let pass = wgpu::RenderPassDescriptor { color_attachments: &[Some(color)], ..Default::default() };
        self.renderer.render(&mut encoder.begin_render_pass(&pass).forget_lifetime(), shapes, screen);
        self.gpu.queue.submit(uploads.into_iter().chain([encoder.finish()]));
    }
}

//! The part of the window that shows the model.

use std::mem;
use std::time::{Duration, Instant};

use egui::{Color32, Context, CursorIcon, Pos2, Rect, Sense, Stroke, TextureId, Ui, emath::GuiRounding, pos2, vec2};
use glam::{DVec2, dvec2};

use crate::render::camera::Camera;
use crate::render::detail::Quality;
use crate::render::lettering::Lettering;
use crate::render::renderer::Renderer;
use crate::render::{hud, palette};
use crate::tessellate::FrameFigures;
use crate::viewer::refiner::Gpu;
use crate::viewer::session::{Look, Session};

/// The triangles are counted once the view has been still for this long, since that waits for the GPU.
const REST: Duration = Duration::from_millis(150);

pub struct Canvas {
    device: wgpu::Device,
    renderer: Renderer,
    adapter: String,
    /// In points, on whole pixels.
    area: Rect,
    scale: f32,
    /// The latest frame of the model. It is reused when only the panels change.
    texture: Option<TextureId>,
    look: Option<Look>,
    figures: Option<FrameFigures>,
    /// When that frame was drawn, until it has been counted.
    uncounted: Option<Instant>,
    redrawn: bool,
}

impl Canvas {
    pub fn new(Gpu { context, .. }: &Gpu) -> Self {
        let adapter = &context.adapter;
        Self {
            device: context.device.clone(),
            renderer: Renderer::new(context),
            adapter: adapter.name().to_owned() + if adapter.is_software() { ", software" } else { "" },
            area: Rect::ZERO,
            scale: 1.0,
            texture: None,
            look: None,
            figures: None,
            uncounted: None,
            redrawn: false,
        }
    }

    pub fn adapter(&self) -> &str {
        &self.adapter
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn figures(&self) -> Option<FrameFigures> {
        self.figures
    }

    pub fn take_redrawn(&mut self) -> bool {
        mem::take(&mut self.redrawn)
    }

    /// Drops the cached frame, as is needed when another model is opened.
    pub fn forget(&mut self) {
        self.look = None;
    }

    /// Takes the room that the panels have left.
    pub fn place(&mut self, ui: &mut Ui) {
        self.scale = ui.ctx().pixels_per_point();
        self.area = ui.available_rect_before_wrap().round_to_pixels(self.scale);
        ui.allocate_rect(self.area, Sense::CLICK | Sense::DRAG);
        ui.painter().rect_filled(self.area, 0.0, palette::to_egui(palette::BACKDROP[1]));
    }

    pub fn size_camera(&self, camera: &mut Camera) {
        (camera.size, camera.scale) = (self.pixel(self.area.max).round().max(DVec2::ONE), self.scale.into());
    }

    pub fn pixel(&self, position: Pos2) -> DVec2 {
        let offset = (position - self.area.min) * self.scale;
        dvec2(offset.x.into(), offset.y.into())
    }

    /// Whether a position is on the model, and not on a panel's grip, a menu or a window.
    pub fn is_uncovered_at(&self, context: &Context, position: Pos2) -> bool {
        let is_bare = context.layer_id_at(position).is_none_or(|layer| layer.order == egui::Order::Background);
        self.area.shrink(5.0).contains(position) && is_bare && !egui::Popup::is_any_open(context)
    }

    /// Returns whether the figures have changed.
    pub fn show(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        lettering: &mut Lettering,
        quality: Quality,
        is_dragging: bool,
    ) -> bool {
        let (look, figures) = (Some(session.look(quality)), self.figures);
        if self.look != look {
            let Some(view) = session.draw(&mut self.renderer, quality) else { return false };
            let (renderer, filter) = (&mut lettering.renderer, wgpu::FilterMode::Nearest);
            match self.texture {
                Some(id) => renderer.update_egui_texture_from_wgpu_texture(&self.device, &view, filter, id),
                None => self.texture = Some(renderer.register_native_texture(&self.device, &view, filter)),
            }
            (self.look, self.uncounted, self.redrawn) = (look, Some(Instant::now()), true);
        }
        match self.uncounted.map(|drawn| REST.checked_sub(drawn.elapsed())) {
            Some(Some(left)) => ui.ctx().request_repaint_after(left),
            Some(None) => (self.figures, self.uncounted) = (session.figures(), None),
            None => {}
        }
        let painter = ui.painter_at(self.area);
        if let Some(texture) = self.texture {
            painter.image(texture, self.area, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        }
        hud::draw(&painter, self.area, &session.frame_contents());
        self.ring_handles(&painter, session, is_dragging);
        self.figures != figures
    }

    /// Marks the selected handle, and the one that a press would take.
    fn ring_handles(&self, painter: &egui::Painter, session: &Session, is_dragging: bool) {
        let context = painter.ctx();
        let cursor = context.pointer_hover_pos().filter(|&at| !is_dragging && self.is_uncovered_at(context, at));
        let hovered = cursor.and_then(|at| session.handle_at(self.pixel(at)));
        if hovered.is_some() {
            context.set_cursor_icon(CursorIcon::Grab);
        }
        for (selection, fill) in [(hovered, Color32::TRANSPARENT), (session.editor.selection(), Color32::WHITE)] {
            if let Some(pixel) = selection.and_then(|it| session.camera.project(session.place_of(it)?)) {
                let center = self.area.min + vec2(pixel.x as f32, pixel.y as f32) / self.scale;
                painter.circle(center, 5.5, fill, Stroke::new(2.0, palette::to_egui(palette::ACCENT)));
            }
        }
    }
}

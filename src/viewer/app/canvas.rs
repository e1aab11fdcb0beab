//! The part of the window that shows the model.

use std::mem;

use egui::{Color32, Context, CursorIcon, Pos2, Rect, Sense, Stroke, TextureId, Ui, emath::GuiRounding, pos2, vec2};
use glam::{DVec2, dvec2};

use crate::render::camera::Camera;
use crate::render::lettering::Lettering;
use crate::render::renderer::Renderer;
use crate::render::{hud, palette};
use crate::viewer::refiner::Gpu;
use crate::viewer::session::{Look, Session};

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
    triangles: u64,
    redrawn: bool,
}

impl Canvas {
    pub fn new(Gpu { device, queue, .. }: &Gpu) -> Self {
        let info = device.adapter_info();
        Self {
            device: device.clone(),
            renderer: Renderer::new(device, queue),
            adapter: info.name + if info.device_type == wgpu::DeviceType::Cpu { ", software" } else { "" },
            area: Rect::ZERO,
            scale: 1.0,
            texture: None,
            look: None,
            triangles: 0,
            redrawn: false,
        }
    }

    pub fn adapter(&self) -> &str {
        &self.adapter
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn triangles(&self) -> u64 {
        self.triangles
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

    /// Returns whether the number of triangles has changed.
    pub fn show(&mut self, ui: &Ui, session: &Session, lettering: &mut Lettering, is_dragging: bool) -> bool {
        let Some(contents) = session.frame_contents() else { return false };
        let (look, triangles) = (Some(session.look()), self.triangles);
        if self.look != look {
            let (drawn, filter) = (self.renderer.draw(&contents), wgpu::FilterMode::Nearest);
            match self.texture {
                Some(id) => {
                    lettering.renderer.update_egui_texture_from_wgpu_texture(&self.device, &drawn.view, filter, id)
                }
                None => {
                    self.texture = Some(lettering.renderer.register_native_texture(&self.device, &drawn.view, filter))
                }
            }
            (self.look, self.triangles, self.redrawn) = (look, drawn.triangles, true);
        }
        let painter = ui.painter_at(self.area);
        if let Some(texture) = self.texture {
            painter.image(texture, self.area, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        }
        hud::draw(&painter, self.area, &contents);
        self.ring_handles(&painter, session, is_dragging);
        self.triangles != triangles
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

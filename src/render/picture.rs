//! The settings of a picture, and the way from a model to its pixels.

use glam::{DVec3, UVec2};

use super::camera::{Camera, View};
use super::detail::{Detail, MAX_BUDGET, Quality};
use super::drawable::DrawableMesh;
use super::extents::ModelExtents;
use super::lettering::Lettering;
use super::refinement::Refinement;
use super::renderer::{FrameContents, Renderer};
use super::scene::Scene;
use super::style::{Overlay, Shading, Style};
use super::target::Target;
use super::{Image, RenderError, hud};
use crate::evaluate::{EvaluateError, Evaluator};
use crate::geometry::Direction;
use crate::model::Model;
use crate::plan::{Options, Plan, Prepared, Progress};

/// How to draw a model. With nothing set, it is what the viewer shows on opening it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Picture {
    size: UVec2,
    shading: Shading,
    angles: Option<[f64; 2]>,
    orthographic: Option<bool>,
    y_up: bool,
    zoom: f64,
    target: Option<DVec3>,
    pixel_size: Option<f64>,
    error: f64,
    overlays: Vec<(Overlay, bool)>,
    parameter: [f64; 2],
    focus: Option<usize>,
    refinements: Vec<Refinement>,
    pub(super) marks: Vec<DVec3>,
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            size: UVec2::new(1280, 800),
            shading: Shading::default(),
            angles: None,
            orthographic: None,
            y_up: false,
            zoom: 1.0,
            target: None,
            pixel_size: None,
            error: Quality::default().pixels,
            overlays: Vec::new(),
            parameter: [0.5; 2],
            focus: None,
            refinements: Vec::new(),
            marks: Vec::new(),
        }
    }
}

impl Picture {
    /// The most pixels along a side.
    pub const MAX_SIDE: u32 = 8192;

    /// The defaults: 1280 × 800 and shaded.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size in pixels.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: UVec2::new(width, height), ..self }
    }

    /// How faces are coloured.
    pub fn shading(self, shading: Shading) -> Self {
        Self { shading, ..self }
    }

    /// Looks from a standard direction. By default a flat model is faced, and any other seen from a corner.
    pub fn view(self, view: View) -> Self {
        Self { angles: Some(view.angles()), ..self }
    }

    /// Looks from any direction, given as in [`View::angles`].
    pub fn angles(self, azimuth: f64, elevation: f64) -> Self {
        Self { angles: Some([azimuth, elevation]), ..self }
    }

    /// Leaves perspective out, or puts it in. By default only flat models have none.
    pub fn orthographic(self, orthographic: bool) -> Self {
        Self { orthographic: Some(orthographic), ..self }
    }

    /// Stands the model on y, as many graphics files are meant to be, and not on z.
    pub fn y_up(self, y_up: bool) -> Self {
        Self { y_up, ..self }
    }

    /// Magnifies the middle of the fitted view.
    pub fn zoom(self, factor: f64) -> Self {
        Self { zoom: factor, ..self }
    }

    /// Puts a point of the model in the middle of the picture.
    pub fn look_at(self, point: DVec3) -> Self {
        Self { target: Some(point), ..self }
    }

    /// Makes one pixel cover this length in the model's units, before any zoom. It leaves perspective out.
    pub fn pixel_size(self, length: f64) -> Self {
        Self { pixel_size: Some(length), ..self }
    }

    /// The largest distance between mesh and shape, in pixels; 0.5 by default.
    pub fn pixel_error(self, pixels: f64) -> Self {
        Self { error: pixels, ..self }
    }

    /// Shows or hides an overlay.
    pub fn overlay(mut self, overlay: Overlay, shown: bool) -> Self {
        self.overlays.push((overlay, shown));
        self
    }

    /// Where the teaching aids stand, as fractions of the domain. A curve takes `u` alone.
    pub fn parameter(self, u: f64, v: f64) -> Self {
        Self { parameter: [u, v], ..self }
    }

    /// Shows one object's control points, and keeps the teaching aids and refinements to it.
    pub fn focus(self, object: usize) -> Self {
        Self { focus: Some(object), ..self }
    }

    /// Raises the degree by one before drawing, in both directions of a surface.
    pub fn elevate(mut self) -> Self {
        self.refinements.push(Refinement::Elevate);
        self
    }

    /// Inserts a knot before drawing, at fractions of the domain. A curve takes `u` alone.
    pub fn insert_knot(mut self, u: f64, v: f64) -> Self {
        self.refinements.push(Refinement::InsertKnot([u, v]));
        self
    }

    /// Dots some points, such as the data that a curve is fitted to.
    pub fn marks(self, points: impl Into<Vec<DVec3>>) -> Self {
        Self { marks: points.into(), ..self }
    }

    /// Checks the settings without a model.
    ///
    /// # Errors
    /// If one is out of range.
    pub fn validate(&self) -> Result<(), RenderError> {
        let knots =
            self.refinements.iter().filter_map(|it| if let Refinement::InsertKnot(at) = it { Some(at) } else { None });
        let mut fractions = knots.flatten().chain(&self.parameter);
        let [azimuth, elevation] = self.angles.unwrap_or_default();
        let sides = format!("each side of the picture must be from 1 to {} pixels", Self::MAX_SIDE);
        let rules = [
            (self.size.min_element() >= 1 && self.size.max_element() <= Self::MAX_SIDE, &*sides),
            (
                azimuth.is_finite() && elevation.abs() <= 90.0,
                "the azimuth must be finite, and the elevation from -90 to 90",
            ),
            ((1e-3..=1e6).contains(&self.zoom), "the zoom must be from 0.001 to 1000000"),
            (self.target.is_none_or(DVec3::is_finite), "the point to look at must be finite"),
            (
                self.pixel_size.is_none_or(|it| it.is_normal() && it > 0.0),
                "the size of a pixel must be a positive number",
            ),
            (self.pixel_size.is_none() || self.orthographic != Some(false), "in perspective a pixel has no one size"),
            ((0.01..=100.0).contains(&self.error), "the error must be from 0.01 to 100 pixels"),
            (fractions.all(|it| (0.0..=1.0).contains(it)), "a parameter is a fraction of the domain, from 0 to 1"),
            (self.marks.iter().all(|mark| mark.is_finite()), "marks must be finite"),
        ];
        rules.into_iter().find(|(kept, _)| !kept).map_or(Ok(()), |(_, rule)| Err(RenderError::Setting(rule.into())))
    }

    /// Draws a model on the evaluator's device. Whatever its back end, an evaluator with none opens one.
    ///
    /// # Errors
    /// If a setting is out of range, nothing can be meshed, no adapter works, or the device fails.
    pub fn render(&self, model: &Model, evaluator: &mut Evaluator) -> Result<Image, RenderError> {
        self.draw(model, evaluator).map(|(image, _)| image)
    }

    /// [`render`](Self::render), with the mesh that the GPU made for the picture: see [`Tessellator::to_plan`].
    ///
    /// # Errors
    /// As for [`render`](Self::render).
    ///
    /// [`Tessellator::to_plan`]: crate::tessellate::Tessellator::to_plan
    pub fn render_with_mesh(&self, model: &Model, evaluator: &mut Evaluator) -> Result<(Image, Plan), RenderError> {
        let (image, drawable) = self.draw(model, evaluator)?;
        Ok((image, drawable.tessellator.to_plan()?))
    }

    fn draw(&self, model: &Model, evaluator: &mut Evaluator) -> Result<(Image, DrawableMesh), RenderError> {
        self.validate_for(model)?;
        let scene = &Scene::new(self.refined(model)?);
        let (model, style, quality) = (scene.model(), &self.style(model), self.quality());
        let (prepared, progress) = (Prepared::new(model, &Options::new())?, Progress::new());
        let detail = Detail::new(scene, quality, self.size.min_element().into());
        let mut base = detail.plan(&prepared, &progress)?;
        let extents = &ModelExtents::of(base.plan());
        if extents.bounds.is_empty() {
            return Err(RenderError::Empty);
        }
        let camera = &self.camera(scene, extents, style);
        let wanted = detail.for_view(scene, camera, quality, style.shading);
        if wanted != detail {
            base = wanted.plan(&prepared, &progress)?;
        }
        let mut drawable = DrawableMesh::new(base, evaluator)?;
        let contents = FrameContents { scene, handles: model, extents, camera, style, marks: &self.marks };
        let mut image = evaluator.context()?.guard(|| photograph(&contents, &mut drawable, quality))?;
        image.omissions = drawable.tessellator.base().plan().omissions().into();
        Ok((image, drawable))
    }

    pub(super) fn quality(&self) -> Quality {
        Quality { pixels: self.error, budget: MAX_BUDGET / 2 }
    }

    pub(super) fn validate_for(&self, model: &Model) -> Result<(), RenderError> {
        self.validate()?;
        match (self.focus, model.objects().len()) {
            (Some(focus), count) if focus >= count => {
                Err(RenderError::Setting(format!("there is no object {focus}: the model has {count}, counted from 0")))
            }
            _ => Ok(()),
        }
    }

    fn refined(&self, model: &Model) -> Result<Model, RenderError> {
        let mut model = model.clone();
        let chosen = self.focus.map_or(0..model.objects().len(), |focus| focus..focus + 1);
        for object in &mut model.objects_mut()[chosen] {
            for refinement in &self.refinements {
                *object.shape_mut() = refinement.of(object.shape(), &Direction::BOTH)?;
            }
        }
        Ok(model)
    }

    pub(super) fn style(&self, model: &Model) -> Style {
        let mut style = Style::for_model(model);
        (style.shading, style.parameter, style.focus) = (self.shading, self.parameter, self.focus);
        self.overlays.iter().for_each(|&(overlay, shown)| style.set(overlay, shown));
        style
    }

    pub(super) fn camera(&self, scene: &Scene, extents: &ModelExtents, style: &Style) -> Camera {
        // Lines and text grow with a large picture, as on a dense screen.
        let mut camera = Camera::new(self.size.as_dvec2(), (f64::from(self.size.min_element()) / 800.0).max(1.0));
        camera.set_y_up(self.y_up);
        camera.face(extents.bounds);
        self.angles.into_iter().for_each(|angles| camera.look_from(angles));
        camera.orthographic = self.orthographic.unwrap_or(camera.orthographic || self.pixel_size.is_some());
        let points = [extents.points_to_frame(scene, scene.model(), style), self.marks.clone()].concat();
        camera.fit_between(&points, hud::margins(&camera, extents, style));
        camera.target = self.target.unwrap_or(camera.target);
        match self.pixel_size {
            Some(length) => camera.set_pixel_size(length / self.zoom),
            None => camera.zoom(camera.size / 2.0, self.zoom),
        }
        camera
    }
}

/// Draws a frame with its lettering, and reads it back.
fn photograph(contents: &FrameContents, drawable: &mut DrawableMesh, quality: Quality) -> Result<Image, EvaluateError> {
    let gpu = drawable.tessellator.context().clone();
    let (mut renderer, mut encoder) = (Renderer::new(&gpu), gpu.device.create_command_encoder(&Default::default()));
    // Making this would panic after a submit that lost the device.
    let mut lettering = Lettering::new(&gpu, Target::ENCODED);
    let drawn = &renderer.record(&mut encoder, contents, drawable, quality).encoded;
    gpu.queue.submit([encoder.finish()]);
    let (context, points) = (egui::Context::default(), (contents.camera.size / contents.camera.scale).as_vec2());
    let view = egui::Rect::from_min_size(egui::Pos2::ZERO, points.to_array().into());
    let mut input = egui::RawInput { screen_rect: Some(view), ..Default::default() };
    input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point = Some(contents.camera.scale as f32);
    let output = context.run_ui(input, |ui| hud::draw(ui.painter(), view, contents));
    lettering.draw(&context, output, drawn);
    let mut image = Image::read(&gpu, drawn.texture())?;
    image.triangles = drawable.tessellator.figures()?.triangles;
    Ok(image)
}

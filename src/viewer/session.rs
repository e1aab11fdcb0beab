//! One open file: its editor, its camera and style, and its mesh on the GPU.

use std::time::Duration;

use glam::{DVec2, DVec3};

use super::editor::{Editor, Selection};
use super::files::{Loaded, Origin};
use super::pick;
use super::refiner::{Base, Gpu, Healed, Refiner};
use super::task::{Outcome, Waker};
use crate::Plan;
use crate::plan::Progress;
use crate::render::camera::Camera;
use crate::render::detail::{Detail, Quality, USUAL_HEIGHT};
use crate::render::drawable::DrawableMesh;
use crate::render::extents::ModelExtents;
use crate::render::hud;
use crate::render::renderer::{FrameContents, Renderer};
use crate::render::scene::Hidden;
use crate::render::style::Style;
use crate::tessellate::FrameFigures;

pub struct Session {
    pub origin: Origin,
    pub editor: Editor,
    pub camera: Camera,
    pub style: Style,
    /// How long the CPU took over the latest base mesh.
    pub planning: Duration,
    /// What is missing or odd, from reading and from planning.
    pub remarks: Vec<String>,
    extents: ModelExtents,
    /// `None` from the loss of a device until the next base.
    drawable: Option<DrawableMesh>,
    /// Goes up whenever the mesh on the GPU changes, which forces a redraw.
    revision: u64,
    /// The plan of the base, for picking.
    plan: Plan,
    /// What the first base was planned for.
    detail: Detail,
    refiner: Refiner,
}

/// All that decides how a frame looks. While it stays equal, the model is not drawn again.
#[derive(PartialEq)]
pub struct Look(Camera, Style, Quality, Hidden, u64);

impl Session {
    /// Plans the base mesh, which may take seconds. The camera is still to be given its size, and fitted.
    pub fn new(gpu: &Gpu, Loaded { document, origin }: Loaded, budget: u64) -> Outcome<Self> {
        let editor = Editor::new(document);
        let (scene, healed) = (&editor.scene, Healed::new());
        let detail = Detail::new(scene, Quality { budget, ..Quality::default() }, USUAL_HEIGHT);
        let base = Base::new(gpu, scene.model(), &healed, &detail, &Progress::new());
        let Base { drawable, extents, planning } = base.map_err(|cause| format!("{}: {cause}", origin.name()))?;
        let plan = drawable.tessellator.base().plan().clone();
        let remarks = remarks(&plan);
        if extents.bounds.is_empty() {
            return Err(format!(
                "{}: there is nothing to draw. {}",
                origin.name(),
                remarks.first().map_or("", |it| it)
            ));
        }
        let (mut camera, style) = (Camera::new(DVec2::ONE, 1.0), Style::for_model(scene.model()));
        camera.face(extents.bounds);
        let (drawable, refiner) = (Some(drawable), Refiner::after(detail.clone(), healed));
        Ok(Self {
            origin,
            editor,
            camera,
            style,
            planning,
            remarks,
            extents,
            drawable,
            revision: 0,
            plan,
            detail,
            refiner,
        })
    }

    /// After a reload, keeps the camera, the style and what was hidden.
    pub fn take_over(&mut self, old: Self) {
        (self.camera, self.style) = (old.camera, old.style);
        self.select(None);
        let (hidden, old) = (&mut self.editor.scene.hidden, old.editor.scene.hidden);
        if (hidden.objects.len(), hidden.nodes.len()) == (old.objects.len(), old.nodes.len()) {
            *hidden = old;
        }
    }

    pub fn select(&mut self, selection: Option<Selection>) {
        self.editor.select(selection);
        self.style.focus = selection.map(|selection| selection.object);
    }

    pub fn fit(&mut self) {
        let points = self.extents.points_to_frame(&self.editor.scene, &self.editor, &self.style);
        self.camera.fit_between(&points, hud::margins(&self.camera, &self.extents, &self.style));
    }

    pub fn handle_at(&self, pixel: DVec2) -> Option<Selection> {
        pick::handle(&self.editor.scene, &self.editor, &self.camera, &self.style, pixel)
    }

    pub fn object_at(&self, pixel: DVec2) -> Option<Selection> {
        pick::object(&self.editor.scene, &self.plan, &self.camera, pixel).map(|(selection, _)| selection)
    }

    /// Roughly the point of the model under a pixel.
    pub fn point_at(&self, pixel: DVec2) -> Option<DVec3> {
        pick::object(&self.editor.scene, &self.plan, &self.camera, pixel).map(|(_, point)| point)
    }

    /// Where a selection's handle is, in the model's coordinates.
    pub fn place_of(&self, Selection { copy, object, handle }: Selection) -> Option<DVec3> {
        Some(copy.point(self.editor.handles(object).list.get(handle?)?.point))
    }

    /// Brings the mesh up to date with the edits. Once they pause, it asks for a base that suits them.
    pub fn update(&mut self, gpu: &Gpu, waker: &Waker, quality: Quality, is_dragging: bool) -> Outcome<()> {
        let adopted = self.refiner.poll(self.editor.scene.model()).map_or(Ok(()), |base| base.map(|it| self.adopt(it)));
        let (changed, scene) = (self.editor.take_changed(), &self.editor.scene);
        if let Some(drawable) = self.drawable.as_mut().filter(|_| !changed.is_empty()) {
            self.revision += 1;
            changed
                .into_iter()
                .try_for_each(|it| drawable.follow(scene.model(), it))
                .map_err(|error| error.to_string())?;
        }
        if !is_dragging || self.drawable.is_none() {
            let wanted = self.detail.for_view(scene, &self.camera, quality, self.style.shading);
            self.refiner.ask(gpu, waker, scene.model(), wanted, self.editor.version());
        }
        adopted
    }

    fn adopt(&mut self, Base { drawable, extents, planning }: Base) {
        self.plan = drawable.tessellator.base().plan().clone();
        (self.drawable, self.planning, self.remarks) = (Some(drawable), planning, remarks(&self.plan));
        self.revision += 1;
        self.extents.follow(extents);
    }

    pub fn is_refining(&self) -> bool {
        self.refiner.is_busy()
    }

    /// Drops the GPU resources after the device is lost. The next update makes them again.
    pub fn forget_device(&mut self) {
        (self.drawable, self.refiner) = (None, Refiner::default());
    }

    pub fn frame_contents(&self) -> FrameContents<'_> {
        let Self { editor, extents, camera, style, .. } = self;
        FrameContents { scene: &editor.scene, handles: editor, extents, camera, style, marks: &[] }
    }

    /// Submits a frame, if there is a mesh, and returns its texture.
    pub fn draw(&mut self, renderer: &mut Renderer, quality: Quality) -> Option<wgpu::TextureView> {
        let Self { editor, extents, camera, style, drawable, .. } = self;
        let contents = FrameContents { scene: &editor.scene, handles: editor, extents, camera, style, marks: &[] };
        let (drawable, mut view) = (drawable.as_mut()?, None);
        let gpu = drawable.tessellator.context().clone();
        gpu.submit(|encoder| view = Some(renderer.record(encoder, &contents, drawable, quality).encoded.clone()));
        view
    }

    /// Waits for the latest frame's figures.
    pub fn figures(&self) -> Option<FrameFigures> {
        self.drawable.as_ref()?.tessellator.figures().ok()
    }

    pub fn look(&self, quality: Quality) -> Look {
        Look(self.camera, self.style, quality, self.editor.scene.hidden.clone(), self.revision)
    }
}

fn remarks(plan: &Plan) -> Vec<String> {
    let omissions = plan.model().omissions().iter().chain(plan.omissions()).map(|it| format!("Omitted {it}"));
    omissions.chain(plan.model().warnings().iter().cloned()).collect()
}

//! One open file: its editor, its camera and style, and its mesh on the GPU.

use glam::{DVec2, DVec3};

use super::editor::{Editor, Selection};
use super::files::{Loaded, Origin};
use super::pick;
use super::refiner::{Cost, Gpu, Healed, Level, Refiner};
use super::task::{Outcome, Waker};
use crate::Plan;
use crate::render::camera::Camera;
use crate::render::detail::{Detail, Quality};
use crate::render::drawable::DrawableMesh;
use crate::render::extents::ModelExtents;
use crate::render::hud;
use crate::render::renderer::FrameContents;
use crate::render::scene::Hidden;
use crate::render::style::Style;

pub struct Session {
    pub origin: Origin,
    pub editor: Editor,
    pub camera: Camera,
    pub style: Style,
    pub cost: Cost,
    /// What is missing or odd, from reading and from planning.
    pub remarks: Vec<String>,
    extents: ModelExtents,
    /// `None` from the loss of a device until the next level.
    drawable: Option<DrawableMesh>,
    /// Goes up whenever the mesh on the GPU changes, which forces a redraw.
    revision: u64,
    /// The plan of the mesh on the GPU, and the editor's version when it was made.
    plan: Plan,
    planned_version: u64,
    /// The coarse plan made on opening the file, kept because ray casts against it are quick.
    rough_plan: Plan,
    refiner: Refiner,
}

/// All that decides how a frame looks. While it stays equal, the model is not drawn again.
#[derive(PartialEq)]
pub struct Look(Camera, Style, Hidden, u64);

impl Session {
    /// Plans roughly, which may take seconds. The camera is still to be given its size, and fitted.
    pub fn new(gpu: &Gpu, Loaded { document, origin }: Loaded, budget: u64) -> Outcome<Self> {
        let editor = Editor::new(document);
        let scene = &editor.scene;
        let level = Level::new(gpu, scene.model(), &Healed::new(), &Detail::rough(scene, budget), 0);
        let Level { plan, drawable, extents, cost, .. } =
            level.map_err(|cause| format!("{}: {cause}", origin.name()))?;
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
        let (drawable, refiner) = (Some(drawable), Refiner::default());
        Ok(Self {
            origin,
            editor,
            camera,
            style,
            cost,
            remarks,
            extents,
            drawable,
            revision: 0,
            rough_plan: plan.clone(),
            plan,
            planned_version: 0,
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
        pick::object(&self.editor.scene, &self.rough_plan, &self.camera, pixel).map(|(_, point)| point)
    }

    /// Where a selection's handle is, in the model's coordinates.
    pub fn place_of(&self, Selection { copy, object, handle }: Selection) -> Option<DVec3> {
        Some(copy.point(self.editor.handles(object).list.get(handle?)?.point))
    }

    /// Brings the mesh up to date with the edits, and asks for a better one if the view needs it.
    pub fn update(&mut self, gpu: &Gpu, waker: &Waker, quality: Quality) -> Outcome<()> {
        let adopted =
            self.refiner.poll(self.editor.scene.model()).map_or(Ok(()), |level| level.map(|it| self.adopt(it)));
        let (changed, scene) = (self.editor.take_changed(), &self.editor.scene);
        if let Some(drawable) = self.drawable.as_mut().filter(|_| !changed.is_empty()) {
            self.revision += 1;
            changed
                .into_iter()
                .try_for_each(|it| drawable.follow(scene.model(), it))
                .map_err(|error| error.to_string())?;
        }
        if !self.refiner.is_busy() {
            let wanted = Detail::for_view(scene, &self.camera, quality, self.style.shading);
            self.refiner.ask(gpu, waker, scene.model(), wanted, self.editor.version());
        }
        adopted
    }

    fn adopt(&mut self, Level { plan, drawable, extents, cost, version }: Level) {
        (self.drawable, self.cost, self.remarks) = (Some(drawable), cost, remarks(&plan));
        self.revision += 1;
        if version != self.planned_version {
            self.extents.follow(extents);
        }
        (self.plan, self.planned_version) = (plan, version);
    }

    pub fn is_refining(&self) -> bool {
        self.refiner.is_busy()
    }

    /// Drops the GPU resources after the device is lost. The next update makes them again.
    pub fn forget_device(&mut self) {
        (self.drawable, self.refiner) = (None, Refiner::default());
    }

    pub fn frame_contents(&self) -> Option<FrameContents<'_>> {
        let Self { editor, extents, camera, style, .. } = self;
        Some(FrameContents {
            scene: &editor.scene,
            handles: editor,
            drawable: self.drawable.as_ref()?,
            extents,
            camera,
            style,
            marks: &[],
        })
    }

    pub fn look(&self) -> Look {
        Look(self.camera, self.style, self.editor.scene.hidden.clone(), self.revision)
    }
}

fn remarks(plan: &Plan) -> Vec<String> {
    let omissions = plan.model().omissions().iter().chain(plan.omissions()).map(|it| format!("Omitted {it}"));
    omissions.chain(plan.model().warnings().iter().cloned()).collect()
}

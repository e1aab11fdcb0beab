//! A model's tessellator, with the tables that colour its objects and draw their knot lines.

use rustc_hash::FxHashMap;

use super::camera::Camera;
use super::detail::Quality;
use super::layout::Finish;
use super::scene::Scene;
use super::style::Shading;
use super::{palette, pipelines};
use crate::evaluate::gpu::fraction;
use crate::evaluate::{EvaluateError, Evaluator};
use crate::geometry::{Direction, KnotVector};
use crate::model::{Model, Object, Shape};
use crate::tessellate::{BaseMesh, Tessellator};

/// In degrees: a two-hundredth of the turn from one zebra stripe to the next.
const NORMAL_ERROR: f64 = 0.045;

#[derive(Debug)]
pub struct DrawableMesh {
    pub tessellator: Tessellator,
    pub(super) group: wgpu::BindGroup,
    /// One for each object, as they are when none is hidden.
    finishes: Vec<Finish>,
    finish_buffer: wgpu::Buffer,
    /// The objects that are hidden in that buffer.
    hidden: Vec<bool>,
}

impl DrawableMesh {
    pub fn new(base: BaseMesh, evaluator: &mut Evaluator) -> Result<Self, EvaluateError> {
        let (tessellator, mut knots) = (Tessellator::new(base, evaluator)?, KnotTable::default());
        let finishes: Vec<Finish> =
            tessellator.base().plan().model().objects().iter().map(|object| knots.finish_of(object)).collect();
        let (context, usage) = (tessellator.context().clone(), wgpu::BufferUsages::STORAGE);
        context.guard(|| {
            let (finish_buffer, knots) = (context.upload(usage, &finishes), context.upload(usage, &knots.fractions));
            let own = [tessellator.vertices(), tessellator.attributes(), tessellator.indices(), tessellator.indirect()];
            let buffers = own.into_iter().chain([&finish_buffer, &knots]).map(wgpu::Buffer::as_entire_binding);
            let group = pipelines::bind(&context.device, &pipelines::mesh_layout(&context.device), buffers);
            Ok(Self { hidden: vec![false; finishes.len()], tessellator, group, finishes, finish_buffer })
        })
    }

    /// Shows an edited object. If its knots have changed, it is drawn as before until the next base mesh.
    pub fn follow(&mut self, model: &Model, object: usize) -> Result<(), EvaluateError> {
        match self.tessellator.update(object, model.objects()[object].shape()) {
            Err(EvaluateError::NeedsNewPlan(_)) => Ok(()),
            result => result,
        }
    }

    /// Records the passes that make the mesh for a camera, unless it has that mesh already.
    pub fn tessellate(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        scene: &Scene,
        camera: &Camera,
        quality: Quality,
        shading: Shading,
    ) {
        if self.hidden != scene.hidden.objects {
            self.hidden.clone_from(&scene.hidden.objects);
            let shown = |(&finish, &is_hidden)| if is_hidden { Finish::default() } else { finish };
            let finishes: Vec<Finish> = self.finishes.iter().zip(&self.hidden).map(shown).collect();
            self.tessellator.context().queue.write_buffer(&self.finish_buffer, 0, bytemuck::cast_slice(&finishes));
        }
        self.tessellator.hide_nodes(&scene.hidden_nodes());
        let viewpoint = camera.viewpoint().pixel_error(quality.pixels_for(shading)).budget(quality.budget);
        let viewpoint = if shading.is_exacting() { viewpoint.normal_error(NORMAL_ERROR) } else { viewpoint };
        self.tessellator.record(encoder, &viewpoint.curvature(matches!(shading, Shading::Gaussian | Shading::Mean)));
    }
}

/// The distinct knots of surfaces, as fractions of their domains. Equal lists are stored once.
#[derive(Default)]
struct KnotTable {
    fractions: Vec<f32>,
    known: FxHashMap<Vec<u32>, [u32; 2]>,
}

impl KnotTable {
    fn finish_of(&mut self, object: &Object) -> Finish {
        let color = object.color().map_or(palette::FACE, palette::solid);
        match object.shape() {
            Shape::Face(face) => Finish {
                color,
                knots: bytemuck::cast(Direction::BOTH.map(|along| self.add(face.surface().knots(along)))),
            },
            Shape::Curve(_) => Finish { color: palette::of_curve(object.color()), knots: [u32::MAX, 0, 0, 0] },
            Shape::Implicit(_) => Finish { color, knots: [0; 4] },
        }
    }

    fn add(&mut self, vector: &KnotVector) -> [u32; 2] {
        let start = |span| fraction(vector.span_range(span)[0], vector.domain());
        let bits = vector.spans().map(start).chain([1.0]).map(f32::to_bits).collect();
        *self.known.entry(bits).or_insert_with_key(|bits| {
            self.fractions.extend(bits.iter().copied().map(f32::from_bits));
            [self.fractions.len() - bits.len(), self.fractions.len()].map(|index| index as u32)
        })
    }
}

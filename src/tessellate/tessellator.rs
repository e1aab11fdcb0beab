//! Records a frame's passes, and says how to draw what they leave.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::base::BaseMesh;
use super::buffers::{Buffers, Slot};
use super::layout::{Class, Draw, Instance, Job, WORKGROUP};
use super::passes::{Pass, Pipelines};
use super::viewpoint::Viewpoint;
use crate::evaluate::gpu::{Context, Order};
use crate::evaluate::{EvaluateError, Evaluator};
use crate::model::{Placement, Shape};

/// A [`BaseMesh`] on the GPU, and the buffers that hold its refinement for the latest view.
///
/// The buffers are made once, so bind groups on them last.
#[derive(Debug)]
pub struct Tessellator {
    pub(super) context: Arc<Context>,
    pub(super) base: BaseMesh,
    pub(super) buffers: Buffers,
    /// Without curvature, and with it once that is asked for.
    pipelines: [Option<Pipelines>; 2],
    /// In the order of their parts.
    copies: Vec<Placement>,
    /// For each of the model's nodes; empty if none is hidden.
    hidden: Vec<bool>,
    /// The objects that differ from those that were planned.
    pub(super) edited: FxHashMap<usize, Shape>,
    /// The base vertices that the next frame has to evaluate.
    pub(super) stale: Range<usize>,
    has_curvature: bool,
    /// What the buffers hold a mesh for.
    pub(super) latest: Option<Viewpoint>,
    draws: Vec<PartDraws>,
}

/// How to draw the copies of one part that are on screen.
///
/// The four offsets are in [`Tessellator::indirect`], for `draw_indexed_indirect`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartDraws {
    /// Which of the model's parts it is.
    pub part: usize,
    /// The bytes of [`Tessellator::instances`] to bind. The draws count instances from the first of these.
    pub instances: Range<u64>,
    /// A triangle list, anticlockwise from the front.
    pub triangles: u64,
    /// A line list of the edges that faces share.
    pub shared_edges: u64,
    /// A line list of the edges that no other face closes.
    pub open_edges: u64,
    /// A line list of the part's curves.
    pub curves: u64,
}

impl Tessellator {
    /// Uploads a base mesh to the evaluator's device, and compiles the passes. For a device of your own, see
    /// [`Evaluator::with_device`].
    ///
    /// # Errors
    /// If no adapter works, the device fails, or the base does not fit in its buffers.
    pub fn new(base: BaseMesh, evaluator: &mut Evaluator) -> Result<Self, EvaluateError> {
        let (context, mut copies) = (evaluator.context()?, base.plan().model().placements());
        copies.sort_by_key(|copy| copy.part);
        let (buffers, plain) = context.guard(|| {
            let buffers = Buffers::new(&context, &base, copies.len())?;
            let plain = Pipelines::new(&context, &buffers, Order::holding(base.nets.highest_order), false);
            if context.is_lost() { Err(EvaluateError::DeviceLost) } else { Ok((buffers, plain)) }
        })?;
        let (stale, pipelines) = (0..base.vertices.len(), [Some(plain), None]);
        let (hidden, edited, has_curvature, latest, draws) = Default::default();
        Ok(Self { context, base, buffers, pipelines, copies, hidden, edited, stale, has_curvature, latest, draws })
    }

    /// The base that it refines, as it was planned.
    pub fn base(&self) -> &BaseMesh {
        &self.base
    }

    /// Records the passes that refine the base for a view, and queues the upload of its camera. Submit the
    /// encoder before the next call.
    ///
    /// If the buffers hold that view's mesh already, it records nothing and returns `false`.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, viewpoint: &Viewpoint) -> bool {
        let Some(passes) = self.begin(encoder, viewpoint) else { return false };
        let mut recorder = encoder.begin_compute_pass(&Default::default());
        passes.into_iter().for_each(|(pass, workgroups)| self.dispatch(&mut recorder, pass, workgroups));
        true
    }

    /// Does all that comes before a frame's passes, and returns those with their workgroups.
    pub(super) fn begin(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        viewpoint: &Viewpoint,
    ) -> Option<Vec<(Pass, u32)>> {
        if self.latest.replace(*viewpoint) == Some(*viewpoint) {
            return None;
        }
        let (context, buffers, order) = (&*self.context, &self.buffers, Order::holding(self.base.nets.highest_order));
        self.pipelines[usize::from(viewpoint.curvature)]
            .get_or_insert_with(|| Pipelines::new(context, buffers, order, true));
        if std::mem::replace(&mut self.has_curvature, viewpoint.curvature) != viewpoint.curvature {
            self.stale = 0..self.base.vertices.len();
        }
        let shown = self.copies.iter().filter(|copy| self.hidden.get(copy.node) != Some(&true));
        let (views, stale) = (viewpoint.views(&self.base, shown), std::mem::take(&mut self.stale));
        self.draws = part_draws(&views.instances);
        let of_base: u64 = views.instances.iter().map(|copy| self.base.triangle_count(copy.part as usize)).sum();
        // A level may at most triple the count, and its sums must not wrap round.
        let on_screen = viewpoint.budget.min(1 << 30).saturating_sub(of_base) as u32;
        let job = Job {
            room: [buffers.job.room[0], on_screen],
            stale: [stale.start as u32, stale.end as u32],
            per_radian: viewpoint.normal_error.recip() as f32,
            ..buffers.job
        };
        buffers.write(context, Slot::Job, 0, &[job]);
        buffers.write(context, Slot::Views, 0, &views.rows);
        buffers.write(context, Slot::Instances, 0, &views.instances);
        buffers.restart(encoder);

        let with_size = |pass: Pass| match pass {
            Pass::EvaluateBase => (pass, stale.len().div_ceil(WORKGROUP) as u32),
            Pass::PlaceDraws => (pass, job.draw_count.div_ceil(WORKGROUP as u32)),
            _ => (pass, 1),
        };
        Some([Pass::EvaluateBase].into_iter().chain(Pass::frame()).map(with_size).filter(|it| it.1 > 0).collect())
    }

    pub(super) fn dispatch(&self, recorder: &mut wgpu::ComputePass, pass: Pass, workgroups: u32) {
        let pipelines = self.pipelines[usize::from(self.has_curvature)].as_ref().expect("the frame has begun");
        pipelines.dispatch(recorder, &self.buffers, pass, workgroups);
    }

    /// Leaves out the copies at some of the model's nodes: one flag for each node.
    pub fn hide_nodes(&mut self, hidden: &[bool]) {
        if self.hidden != hidden {
            (self.hidden, self.latest) = (hidden.into(), None);
        }
    }

    /// One [`Vertex`](crate::mesh::Vertex) after another. It can be bound as a vertex or a storage buffer, and copied from.
    pub fn vertices(&self) -> &wgpu::Buffer {
        &self.buffers[Slot::Vertices]
    }

    /// 32 more bytes for each vertex, usable likewise.
    ///
    /// | Offset | Type | Meaning |
    /// |---|---|---|
    /// | 0 | 2 × `f32` | The Gaussian and the mean curvature, if the viewpoint asks for them |
    /// | 24 | `u32` | Which of the model's objects it is on |
    /// | 28 | `u32` | A number that the vertices at one point share. By it a solid's mesh is closed |
    pub fn attributes(&self) -> &wgpu::Buffer {
        &self.buffers[Slot::Extras]
    }

    /// `u32` indices into the vertices. It can be bound as an index or a storage buffer, and copied from.
    pub fn indices(&self) -> &wgpu::Buffer {
        &self.buffers[Slot::Indices]
    }

    /// The arguments of the indirect draws, at the offsets that [`draws`](Self::draws) gives. It can be copied from.
    pub fn indirect(&self) -> &wgpu::Buffer {
        &self.buffers[Slot::Draws]
    }

    /// One [`Instance`] for each copy on screen, as a vertex buffer.
    pub fn instances(&self) -> &wgpu::Buffer {
        &self.buffers[Slot::Instances]
    }

    /// The parts that have a copy on screen in the latest view.
    pub fn draws(&self) -> &[PartDraws] {
        &self.draws
    }
}

#[cfg(feature = "render")]
impl Tessellator {
    /// From an indexed draw's offset to that of the same draw for a vertex shader that reads the indices itself.
    pub(crate) const TO_PULLED: u64 = std::mem::offset_of!(Draw, pulled) as u64;

    #[cfg(test)]
    pub(crate) const DRAW_SIZE: usize = size_of::<Draw>();

    /// Whether the draw at this offset has nothing in any view.
    pub(crate) fn is_empty(&self, offset: u64) -> bool {
        let Draw { start, end, .. } = self.base.draws[offset as usize / size_of::<Draw>()];
        start == end
    }

    /// A part's base vertices.
    pub(crate) fn base_vertices(&self, part: usize) -> Range<usize> {
        self.base.vertices_of(self.base.plan().parts[part].pieces.clone())
    }

    pub(crate) fn context(&self) -> &Arc<Context> {
        &self.context
    }
}

fn part_draws(instances: &[Instance]) -> Vec<PartDraws> {
    let mut end = 0;
    let draws = |copies: &[Instance]| {
        let (part, start) = (copies[0].part as usize, end);
        end += size_of_val(copies) as u64;
        let [triangles, shared_edges, open_edges, curves] =
            Class::ALL.map(|class| u64::from(class.of(part)) * size_of::<Draw>() as u64);
        PartDraws { part, instances: start..end, triangles, shared_edges, open_edges, curves }
    };
    instances.chunk_by(|a, b| a.part == b.part).map(draws).collect()
}

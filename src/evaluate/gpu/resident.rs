//! A whole plan evaluated into buffers that stay on the GPU, ready to draw.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;
use wgpu::BufferUsages;

use super::buffers::Buffers;
use super::context::Context;
use super::edit::Source;
use super::kernel::{Dispatch, Kernel, Order};
use super::layout::{Pin, Slot};
use super::tables::{Builder, Tables, steps_of, with_steps};
use crate::evaluate::EvaluateError;
use crate::evaluate::net::Net;
use crate::plan::{Layout, Piece, Plan, Samples};

/// A plan's vertices and indices on the GPU. Nothing is read back.
///
/// [`Evaluator::gpu_mesh`](crate::Evaluator::gpu_mesh) makes one. Its work is submitted to the
/// device's queue, so whatever is submitted later sees the finished buffers.
#[derive(Debug)]
pub struct GpuMesh {
    pub(super) context: Arc<Context>,
    pub(super) batches: Vec<GpuBatch>,
}

/// As much of a [`GpuMesh`] as fits in one storage binding.
#[derive(Debug)]
pub struct GpuBatch {
    pub(super) buffers: Buffers,
    indices: wgpu::Buffer,
    curvature: bool,
    pub(super) draws: Vec<Draw>,
    /// For edits: one for each draw, and a copy of what was uploaded.
    pub(super) sources: Vec<Source>,
    pub(super) tables: Tables,
}

/// One object's share of a [`GpuBatch`]. An object too large for one batch has one in several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Draw {
    /// Which of the model's objects it is.
    pub object: usize,
    /// Which of the model's parts that is in.
    pub part: usize,
    /// What positions are relative to, in the part's coordinates. A part has one origin.
    pub origin: DVec3,
    /// Its vertices.
    pub vertices: Range<u32>,
    /// Its indices as a triangle list, anticlockwise from the front; empty for a curve. Each
    /// draw's start where the previous one's end, so that neighbours can share a draw call.
    pub triangles: Range<u32>,
    /// Its indices as a line list, which follow one another likewise; empty for a face.
    pub segments: Range<u32>,
}

impl GpuMesh {
    pub(super) fn new(context: Arc<Context>, plan: &Plan, curvature: bool) -> Result<Self, EvaluateError> {
        let batches = context.guard(|| {
            let mut batcher = Batcher {
                context: &context,
                plan,
                curvature,
                pending: PendingBatch::new(&context, plan),
                done: Vec::new(),
            };
            plan.pieces.iter().try_for_each(|piece| batcher.add(piece))?;
            batcher.submit();
            if context.is_lost() { Err(EvaluateError::DeviceLost) } else { Ok(batcher.done) }
        })?;
        Ok(Self { context, batches })
    }

    /// The batches, in the order of their objects.
    pub fn batches(&self) -> &[GpuBatch] {
        &self.batches
    }
}

impl GpuBatch {
    /// One [`Vertex`](crate::mesh::Vertex) after another. It can be bound as a vertex or a
    /// storage buffer, and copied from.
    pub fn vertices(&self) -> &wgpu::Buffer {
        self.buffers.get(Slot::Vertices)
    }

    /// Four `f32` for each vertex, if curvature was asked for; usable like the vertices.
    ///
    /// On a face they are the Gaussian curvature, the mean curvature and two zeros. The mean is
    /// positive where the front bulges, unlike that of [`Curvature`](crate::geometry::Curvature).
    /// On a curve they are the curvature vector, which points to the centre, and its length.
    pub fn curvatures(&self) -> Option<&wgpu::Buffer> {
        self.curvature.then(|| self.buffers.get(Slot::Curvatures))
    }

    /// `u32` indices into [`vertices`](Self::vertices). It can be bound as an index or a storage
    /// buffer, and copied from.
    pub fn indices(&self) -> &wgpu::Buffer {
        &self.indices
    }

    /// Where each object is in the buffers, in the order of the objects.
    pub fn draws(&self) -> &[Draw] {
        &self.draws
    }

    /// The dispatches that mend and measure some strips once they are evaluated: one for each size that they need.
    pub(super) fn finish(&self, class: usize, strips: Range<usize>) -> Vec<Dispatch> {
        if class == Kernel::IMPLICIT_CLASS {
            // The plan has already set aside whatever would need mending.
            let strips = if self.curvature { strips } else { 0..0 };
            return vec![self.tables.dispatch(Kernel::Implicit { curvature: true }, class, strips)];
        }
        let own = &self.tables.strips[class][strips.clone()];
        let is_needed =
            |&order: &Order| own.iter().any(|it| Order::holding(it.orders[0].max(it.orders[1]) as usize) == order);
        let finish =
            |order| self.tables.dispatch(Kernel::Finish { order, curvature: self.curvature }, class, strips.clone());
        Order::ALL.into_iter().filter(is_needed).map(finish).collect()
    }
}

/// Cuts a plan into batches.
struct Batcher<'a> {
    context: &'a Context,
    plan: &'a Plan,
    curvature: bool,
    pending: PendingBatch<'a>,
    done: Vec<GpuBatch>,
}

/// A batch that is being filled.
struct PendingBatch<'a> {
    builder: Builder<'a>,
    triangles: Vec<u32>,
    segments: Vec<u32>,
    draws: Vec<Draw>,
    sources: Vec<Source>,
}

impl<'a> Batcher<'a> {
    /// Only a piece that is larger than a batch is cut. Each slice then has all the loose samples,
    /// and repeats the last row of the slice before, so that it holds every corner of its triangles.
    fn add(&mut self, piece: &'a Piece) -> Result<(), EvaluateError> {
        let (loose, mut rest) = match &piece.layout {
            Layout::Curve(axis) => (Samples::Held(0..0), Samples::Curve(0..axis.len())),
            Layout::Face(face) => (Samples::Held(0..face.held()), Samples::Rows(0..face.rows.len())),
            Layout::Contour(contour) => (Samples::Held(0..contour.crossings.len()), Samples::Rows(0..0)),
        };
        loop {
            let steps = steps_of(&rest);
            if self.pending.builder.fits(piece, &[loose.clone(), rest.clone()]) {
                self.pending.add(self.plan, piece, [loose, rest]);
                return Ok(());
            }
            if self.pending.builder.is_empty() {
                let room = self.pending.builder.room_for(piece, &loose, &rest);
                if room < 2 {
                    return Err(self.pending.builder.too_large(piece));
                }
                self.pending.add(self.plan, piece, [loose.clone(), with_steps(&rest, steps.start..steps.start + room)]);
                rest = with_steps(&rest, steps.start + room - 1..steps.end);
            }
            self.submit();
        }
    }

    fn submit(&mut self) {
        let (context, curvature) = (self.context, self.curvature);
        let PendingBatch { builder: Builder { mut tables, .. }, triangles, segments, mut draws, sources } =
            std::mem::replace(&mut self.pending, PendingBatch::new(context, self.plan));
        if draws.is_empty() {
            return;
        }
        let buffers = Buffers::new(context, tables.sizes(curvature));
        buffers.upload(context, &tables);
        let usage = BufferUsages::INDEX | BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let indices = context.buffer("Indices", size_of::<u32>() * (triangles.len() + segments.len()).max(1), usage);
        context.queue.write_buffer(&indices, 0, bytemuck::cast_slice(&triangles));
        context.queue.write_buffer(&indices, size_of_val(&*triangles) as u64, bytemuck::cast_slice(&segments));
        for Draw { segments, .. } in &mut draws {
            *segments = segments.start + triangles.len() as u32..segments.end + triangles.len() as u32;
        }

        let mut dispatches = tables.dispatches();
        // The tables are kept for edits, which never need these two, so their memory is freed.
        (tables.samples, tables.spans) = Default::default();
        let batch = GpuBatch { buffers, indices, curvature, draws, sources, tables };
        dispatches
            .extend(batch.tables.strips.iter().enumerate().flat_map(|(class, all)| batch.finish(class, 0..all.len())));
        dispatches.push(Kernel::Pin.over(0..batch.tables.pins.len()));
        batch.buffers.run(context, &dispatches, None);
        self.done.push(batch);
    }
}

impl<'a> PendingBatch<'a> {
    fn new(context: &Context, plan: &'a Plan) -> Self {
        let (triangles, segments, draws, sources) = Default::default();
        Self { builder: Builder::new(plan, context, Tables::default()), triangles, segments, draws, sources }
    }

    /// Adds all of a piece's loose samples, and some of its rows or of its curve's samples.
    fn add(&mut self, plan: &'a Plan, piece: &'a Piece, runs: [Samples; 2]) {
        let [loose, rest] = runs.each_ref().map(|samples| piece.vertices(samples));
        if loose.is_empty() && rest.is_empty() {
            return;
        }
        let (origin, first_vertex) = (plan.parts[piece.part].origin, self.builder.tables.vertex_count as u32);
        let skipped = rest.start.saturating_sub(loose.end) as u32;
        let place = |vertex: u32| first_vertex + vertex - if (vertex as usize) < loose.end { 0 } else { skipped };

        let class = match piece.layout {
            Layout::Contour(_) => Kernel::IMPLICIT_CLASS,
            _ => Kernel::class_of(Net::of(plan.shape(piece)).orders()[1]),
        };
        let (first_strip, first_pin) = (self.builder.tables.strips[class].len(), self.builder.tables.pins.len());
        for samples in runs.iter().filter(|samples| !piece.vertices(samples).is_empty()) {
            self.builder.add(piece, samples, origin);
        }
        let tables = &mut self.builder.tables;
        let pins = [&loose, &rest].into_iter().flat_map(|vertices| piece.pins_in(vertices.clone()));
        tables.pins.extend(pins.clone().map(|pin| Pin {
            position: (plan.anchors[pin.anchor as usize] - origin).as_vec3().into(),
            vertex: place(pin.vertex),
        }));
        self.sources.push(Source::new(plan, piece, class, first_strip..tables.strips[class].len(), first_pin, pins));

        let vertices = first_vertex..tables.vertex_count as u32;
        let (triangles, segments) = self.connect(piece, &runs, place);
        self.draws.push(Draw { object: piece.object, part: piece.part, origin, vertices, triangles, segments });
    }

    /// Appends the indices of a slice, and returns where its triangles and its segments are.
    fn connect(
        &mut self,
        piece: &Piece,
        [loose, rest]: &[Samples; 2],
        place: impl Fn(u32) -> u32,
    ) -> (Range<u32>, Range<u32>) {
        let (first_triangle, first_segment, steps) = (self.triangles.len(), self.segments.len(), steps_of(rest));
        let mut add_triangles =
            |samples| piece.for_each_triangle(samples, |corners| self.triangles.extend(corners.map(&place)));
        let later_rows = with_steps(rest, steps.start + 1..steps.end);
        if steps.start == 0 {
            add_triangles(loose);
            add_triangles(rest);
        } else {
            add_triangles(&later_rows);
        }
        let within = |ends: &[u32; 2]| ends.iter().all(|&end| steps.contains(&(end as usize)));
        self.segments.extend(piece.segments().filter(within).flatten().map(&place));
        (first_triangle as u32..self.triangles.len() as u32, first_segment as u32..self.segments.len() as u32)
    }
}

//! A plan's mesh on the GPU, with the tables that draw its edges and knot lines.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use wgpu::util::DeviceExt;

use super::pipelines;
use crate::evaluate::{Draw, EvaluateError, Evaluator, GpuBatch, GpuMesh};
use crate::geometry::{Direction, KnotVector};
use crate::model::{Model, Shape};
use crate::plan::{Border, Plan};

/// A [`GpuMesh`] with the bind groups, edge indices and knots that the render passes need.
#[derive(Debug)]
pub struct DrawableMesh {
    pub(super) mesh: GpuMesh,
    /// One for each of the mesh's batches.
    pub(super) batches: Vec<Batch>,
}

#[derive(Debug)]
pub(super) struct Batch {
    /// Both bind the same vertices: one with the mesh's index buffer, the other with the edges'.
    pub with_indices: wgpu::BindGroup,
    pub with_edges: wgpu::BindGroup,
    /// One for each draw.
    pub extras: Vec<Extras>,
}

/// Where to find the edges and knot lines of one [`Draw`].
#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    /// Ranges in the edge index buffer: first the edges shared with another face, then the open ones.
    pub edges: [Range<u32>; 2],
    /// Where the surface's knots start and end in the [`KnotTable`], for u and then for v.
    pub knots: [u32; 4],
}

impl DrawableMesh {
    pub fn new(plan: &Plan, evaluator: &mut Evaluator) -> Result<Self, EvaluateError> {
        let mesh = evaluator.gpu_mesh_with_curvature(plan)?;
        let (device, _) = evaluator.device().ok_or(EvaluateError::NoAdapter)?;
        let mut borders = vec![Vec::new(); plan.pieces.len()];
        plan.borders.iter().for_each(|border| borders[border.piece].push(border));
        let batches = mesh.batches().iter().map(|batch| Batch::new(device, plan, batch, &borders)).collect();
        Ok(Self { mesh, batches })
    }

    /// Evaluates an edited object again at the samples that it has. If its knots have changed, those samples
    /// no longer apply, and it is drawn as before until the next plan.
    pub fn follow(&mut self, model: &Model, object: usize) -> Result<(), EvaluateError> {
        match self.mesh.update(object, model.objects()[object].shape()) {
            Err(EvaluateError::NeedsNewPlan(_)) => Ok(()),
            result => result,
        }
    }
}

impl Batch {
    fn new(device: &wgpu::Device, plan: &Plan, batch: &GpuBatch, borders: &[Vec<&Border>]) -> Self {
        let (mut extras, mut edges) = (vec![Extras::default(); batch.draws().len()], Vec::new());
        // All shared edges come first and then all open ones, so that consecutive faces can share a draw call.
        for open in [false, true] {
            for (draw, extras) in batch.draws().iter().zip(&mut extras) {
                let start = edges.len() as u32;
                add_edges(plan, draw, borders, open, &mut edges);
                extras.edges[usize::from(open)] = start..edges.len() as u32;
            }
        }
        let mut knots = KnotTable::default();
        for (draw, extras) in batch.draws().iter().zip(&mut extras) {
            if let Shape::Face(face) = plan.model().objects()[draw.object].shape() {
                extras.knots = bytemuck::cast(Direction::BOTH.map(|along| knots.add(face.surface().knots(along))));
            }
        }

        let (edges, knots) = (storage(device, "Edges", &edges), storage(device, "Knots", &knots.fractions));
        let layout = pipelines::mesh_layout(device);
        let curvatures = batch.curvatures().expect("the mesh was made with curvatures");
        let bind = |indices| {
            let buffers = [batch.vertices(), curvatures, indices, &knots];
            pipelines::bind(device, &layout, buffers.map(wgpu::Buffer::as_entire_binding))
        };
        Self { with_indices: bind(batch.indices()), with_edges: bind(&edges), extras }
    }
}

/// Appends a face's open or shared edges as a line list. The lines index the face's own boundary vertices, so
/// they move with it when it is edited.
fn add_edges(plan: &Plan, draw: &Draw, borders: &[Vec<&Border>], open: bool, edges: &mut Vec<u32>) {
    let index = plan.pieces.partition_point(|piece| piece.object < draw.object);
    let (piece, mut borders) = (&plan.pieces[index], borders[index].iter().filter(|it| it.open == open).peekable());
    // A face too large for one batch is split and its vertices renumbered, so its edges are not drawn.
    if draw.vertices.len() != piece.vertex_count() {
        return;
    }
    if let Some(contour) = piece.contour().filter(|contour| open && contour.open_edges > 0) {
        let sides = || contour.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let walked: FxHashSet<_> = sides().collect();
        let rim = sides().filter(|&[from, to]| !walked.contains(&[to, from]));
        edges.extend(rim.flatten().map(|vertex| draw.vertices.start + vertex));
    }
    if borders.peek().is_none() {
        return;
    }
    let pinned: FxHashMap<_, _> = piece.pins.iter().map(|pin| (pin.anchor, draw.vertices.start + pin.vertex)).collect();
    for border in borders {
        let vertices: Vec<_> = border.anchors.iter().filter_map(|anchor| pinned.get(anchor).copied()).collect();
        edges.extend(vertices.array_windows().filter(|[from, to]| from != to).flatten());
    }
}

/// The distinct knots of surfaces, as fractions of their domains. Equal lists are stored once.
#[derive(Default)]
struct KnotTable {
    fractions: Vec<f32>,
    known: FxHashMap<Vec<u32>, [u32; 2]>,
}

impl KnotTable {
    fn add(&mut self, vector: &KnotVector) -> [u32; 2] {
        let [start, end] = vector.domain();
        let fraction = |span| ((vector.span_range(span)[0] - start) / (end - start)) as f32;
        let bits = vector.spans().map(fraction).chain([1.0]).map(f32::to_bits).collect();
        *self.known.entry(bits).or_insert_with_key(|bits| {
            self.fractions.extend(bits.iter().copied().map(f32::from_bits));
            [self.fractions.len() - bits.len(), self.fractions.len()].map(|index| index as u32)
        })
    }
}

fn storage(device: &wgpu::Device, label: &str, items: &[impl bytemuck::Pod]) -> wgpu::Buffer {
    // A binding cannot be empty.
    let contents = if items.is_empty() { &[0; 4] } else { bytemuck::cast_slice(items) };
    let usage = wgpu::BufferUsages::STORAGE;
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: Some(label), contents, usage })
}

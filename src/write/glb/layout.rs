//! How a plan's pieces fall into glTF's meshes and primitives.

use std::ops::Range;

use glam::DVec3;

use crate::geometry::Bounds;
use crate::mesh::{Precision, Vertex};
use crate::model::{Color, Placement};
use crate::plan;
use crate::write::job::{Counts, Job};
use crate::write::names;
use crate::write::totals::Copies;

pub(super) const VERTEX_BYTES: u64 = size_of::<Vertex>() as u64;
pub(super) const INDEX_BYTES: u64 = size_of::<u32>() as u64;

/// An f64 with the longest possible text. It stands in for bounds that are not known yet, to reserve room.
const LONGEST_NUMBER: f64 = -1.234_567_890_123_456_7e-100;

#[derive(Default)]
pub(super) struct Layout<'a> {
    /// One for each part that is placed.
    pub parts: Vec<Part>,
    pub groups: Vec<Group<'a>>,
    pub batches: Vec<Batch>,
    /// For each of the plan's pieces.
    pub batch_of_piece: Vec<usize>,
}

pub(super) struct Part {
    /// Which of the model's parts it is.
    pub index: usize,
    /// What its positions are relative to.
    pub origin: DVec3,
    pub copies: Copies,
    pub groups: Range<usize>,
}

/// A whole part, or consecutive objects of one name in it. It becomes one glTF mesh for each colour that its
/// placements give it.
pub(super) struct Group<'a> {
    /// Empty for a whole part.
    pub name: &'a str,
    pub batches: Range<usize>,
}

/// Consecutive objects of one kind and colour: one primitive. Batches follow one another in the buffer.
pub(super) struct Batch {
    pub is_curve: bool,
    pub color: Option<Color>,
    pub vertices: u64,
    pub indices: u64,
    pub bounds: Bounds,
}

impl<'a> Layout<'a> {
    /// The layout with the longest JSON: no triangle is dropped as degenerate, and every bound has the most digits.
    pub fn largest(job: &Job<'a>) -> Self {
        let mut layout = Self { batch_of_piece: vec![0; job.plan.pieces.len()], ..Self::default() };
        job.placements.chunk_by(|one, other| one.part == other.part).for_each(|copies| layout.add_part(job, copies));
        layout
    }

    fn add_part(&mut self, job: &Job<'a>, placements: &[Placement]) {
        let (index, first_group, model) = (placements[0].part, self.groups.len(), job.model());
        // Objects get named nodes only in a part that is placed once. Repeating them for every copy could
        // take more room than the geometry.
        let lists_objects = placements.len() == 1 && names::lists_objects(model, index);
        for number in job.plan.parts[index].pieces.clone() {
            let piece = &job.plan.pieces[number];
            let object = &model.objects()[piece.object];
            let name = if lists_objects { object.name() } else { "" };
            if self.groups[first_group..].last().is_none_or(|group| group.name != name) {
                self.groups.push(Group { name, batches: self.batches.len()..self.batches.len() });
            }
            self.add_piece(piece, object.color());
            self.batch_of_piece[number] = self.batches.len() - 1;
        }
        let copies = Copies::of(placements);
        // Positions are relative to the part's origin only if f32 needs that, since simple readers ignore
        // node transforms.
        let origin = match job.part_precision(index, &copies) {
            Precision::Single => DVec3::ZERO,
            Precision::Double => job.plan.parts[index].origin,
        };
        self.parts.push(Part { index, origin, copies, groups: first_group..self.groups.len() });
    }

    fn add_piece(&mut self, piece: &plan::Piece, color: Option<Color>) {
        let is_curve = matches!(piece.layout, plan::Layout::Curve(_));
        let last_group = self.groups.len() - 1;
        let batches = &mut self.groups[last_group].batches;
        if self.batches[batches.clone()].last().is_none_or(|batch| (batch.is_curve, batch.color) != (is_curve, color)) {
            let bounds = Bounds::of([DVec3::splat(LONGEST_NUMBER)]);
            self.batches.push(Batch { is_curve, color, vertices: 0, indices: 0, bounds });
            batches.end += 1;
        }
        let (batch, counts) = (&mut self.batches[batches.end - 1], Counts::of(piece));
        batch.vertices += counts.vertices;
        batch.indices += 3 * counts.triangles + 2 * counts.segments;
    }

    /// Empties the batches, to be filled with what is really written.
    pub fn clear(&mut self) {
        self.batches.iter_mut().for_each(|batch| (batch.vertices, batch.indices, batch.bounds) = (0, 0, Bounds::EMPTY));
    }

    pub fn vertex_bytes(&self) -> u64 {
        self.batches.iter().map(|batch| batch.vertices * VERTEX_BYTES).sum()
    }

    pub fn index_bytes(&self) -> u64 {
        self.batches.iter().map(|batch| batch.indices * INDEX_BYTES).sum()
    }
}

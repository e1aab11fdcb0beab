//! Textbook f64 evaluation, which shares no tables with the fast paths.

use glam::DVec3;

use super::limit::{point_and_normal, point_and_tangent};
use super::share::{self, Share};
use crate::mesh::Vertex;
use crate::model::Shape;
use crate::plan::{Chunk, Layout, Piece, Plan};

/// The fewest vertices that repay a hand-off to another thread.
const SHARE: usize = 1 << 10;

/// A vertex before it is rounded.
pub(crate) struct Exact {
    pub point: DVec3,
    pub normal: DVec3,
    pub parameters: [f64; 2],
    pub uv: [f64; 2],
}

impl Exact {
    pub fn new(plan: &Plan, piece: &Piece, vertex: usize) -> Self {
        let fraction = |t: f64, [start, end]: [f64; 2]| (t - start) / (end - start);
        match (plan.shape(piece), &piece.layout) {
            (Shape::Curve(curve), Layout::Curve(samples)) => {
                let (sample, domain) = (samples[vertex], curve.domain());
                let [point, normal] = point_and_tangent(curve, sample);
                Self { point, normal, parameters: [sample.t, 0.0], uv: [fraction(sample.t, domain), 0.0] }
            }
            (Shape::Face(face), Layout::Face(layout)) => {
                let (sample, domain) = (layout.sample(vertex), face.surface().domain());
                let [point, normal] = point_and_normal(face.surface(), sample);
                Self {
                    point,
                    normal: if layout.flipped { -normal } else { normal },
                    parameters: sample.map(|sample| sample.t),
                    uv: [0, 1].map(|i| fraction(sample[i].t, domain[i])),
                }
            }
            (Shape::Implicit(surface), Layout::Contour(contour)) => {
                let [point, normal] = contour.crossings[vertex].solve(surface);
                Self {
                    point,
                    normal: if contour.flipped { -normal } else { normal },
                    parameters: [0.0; 2],
                    uv: [0.0; 2],
                }
            }
            _ => unreachable!("a piece is laid out for its shape"),
        }
    }

    pub fn rounded(&self, origin: DVec3) -> Vertex {
        Vertex {
            position: (self.point - origin).as_vec3().into(),
            normal: self.normal.as_vec3().into(),
            uv: self.uv.map(|fraction| fraction as f32),
        }
    }
}

pub(super) fn evaluate(plan: &Plan, chunk: &Chunk, vertices: &mut [Vertex]) {
    let fill = |share: Share| {
        share.for_each_run(plan, |piece, samples, vertices| {
            for (index, vertex) in piece.vertices(samples).zip(vertices) {
                *vertex = Exact::new(plan, piece, index).rounded(piece.origin);
            }
        });
    };
    share::for_each(share::split(plan, chunk, vertices, SHARE), fill);
}

/// [`mend`] for a whole chunk.
#[cfg(feature = "gpu")]
pub(super) fn mend_chunk(plan: &Plan, chunk: &Chunk, vertices: &mut [Vertex]) {
    // Few vertices need mending, so a thread needs far more of them to repay its hand-off.
    share::for_each(share::split(plan, chunk, vertices, 64 * SHARE), |share| {
        share.for_each_run(plan, |piece, samples, vertices| mend(plan, piece, piece.vertices(samples).start, vertices));
    });
}

/// Evaluates again the vertices that an f32 kernel gave up on, which it marks with a zero normal.
/// They are those of `piece` from `first` on.
pub(super) fn mend(plan: &Plan, piece: &Piece, first: usize, vertices: &mut [Vertex]) {
    for (index, vertex) in (first..).zip(vertices).filter(|(_, vertex)| vertex.normal == [0.0; 3]) {
        *vertex = Exact::new(plan, piece, index).rounded(piece.origin);
    }
}

//! The edge graph: a part's edges, each sampled once for all the faces that use it.

mod course;
mod grant;
mod sample;

use glam::DVec3;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(crate) use course::Course;
pub(super) use grant::{Request, Wish};

use super::face::PlanFace;
use crate::brep::{Brep, CoedgeId};

#[derive(Clone, Debug)]
pub(super) struct EdgeGraph {
    /// The positions of the vertices, and then of the edges' samples.
    pub anchors: Vec<DVec3>,
    /// One for each of the B-rep's edges.
    pub edges: Vec<SampledEdge>,
    /// In a base mesh, the chords that must not be split: see [`guard`](super::guard).
    pub frozen: FxHashSet<[u32; 2]>,
    /// For each coedge of each face: its edge, and its place among that edge's coedges.
    places: Vec<[usize; 2]>,
    /// Where each face's places start, and at last where they end.
    first_places: Vec<usize>,
    /// For each vertex, the lowest and highest face with an edge there.
    faces_at: Vec<[usize; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct SampledEdge {
    /// The samples lie on the curve of the first, in rising order of its parameter.
    pub coedges: SmallVec<[SampledCoedge; 2]>,
    /// The samples, ends included.
    pub anchors: Vec<u32>,
    pub is_degenerate: bool,
    /// The farthest that sewing moved a coedge onto the first.
    pub gap: f64,
    /// A bound on the distance between its chords and its curve, unless a grid chose them.
    pub deviation: f64,
    /// Sampling it stopped at a limit.
    pub is_capped: bool,
    /// It has only the samples that its curve needs.
    may_respace: bool,
}

#[derive(Clone, Debug)]
pub(super) struct SampledCoedge {
    pub id: CoedgeId,
    /// Its pcurve's parameter at each of the edge's samples.
    pub parameters: Vec<f64>,
    /// It runs the way the edge does.
    pub forward: bool,
}

/// A sample, as one coedge sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct EdgeSample {
    /// The pcurve's parameter.
    pub t: f64,
    pub anchor: u32,
}

impl SampledCoedge {
    /// The pcurve's parameters at the edge's start and end.
    fn range(&self) -> [f64; 2] {
        [self.parameters[0], self.parameters[self.parameters.len() - 1]]
    }
}

impl EdgeGraph {
    /// The edges, with only their ends as samples.
    pub fn new(brep: &Brep, faces: &[PlanFace<'_>]) -> Self {
        let ends = faces.iter().scan(0, |end, face| Some(*end + face.coedges.len()).inspect(|next| *end = *next));
        let first_places: Vec<usize> = [0].into_iter().chain(ends).collect();
        let mut places = vec![[0; 2]; first_places[faces.len()]];
        let mut faces_at = vec![[usize::MAX, 0]; brep.vertices.len()];
        let mut edges = Vec::with_capacity(brep.edges.len());
        for (edge, join) in brep.edges.iter().zip(&brep.joins) {
            let anchors: Vec<u32> = edge.vertices().map(|vertex| vertex.id().0 as u32).into();
            let mut coedges = SmallVec::new();
            for &id in &join.coedges {
                places[first_places[id.face] + id.coedge] = [edges.len(), coedges.len()];
                for &vertex in &anchors {
                    let [lowest, highest] = &mut faces_at[vertex as usize];
                    (*lowest, *highest) = (id.face.min(*lowest), id.face.max(*highest));
                }
                let ([start, end], forward) =
                    (faces[id.face].pcurve(id.coedge).range(), !faces[id.face].coedges[id.coedge].is_reversed());
                coedges.push(SampledCoedge {
                    id,
                    parameters: if forward { vec![start, end] } else { vec![end, start] },
                    forward,
                });
            }
            let (is_degenerate, gap) = (edge.curve().is_none(), join.sewn_gap.unwrap_or(0.0));
            edges.push(SampledEdge {
                coedges,
                anchors,
                is_degenerate,
                gap,
                deviation: 0.0,
                is_capped: false,
                may_respace: false,
            });
        }
        Self {
            anchors: brep.vertices.iter().map(|vertex| vertex.point()).collect(),
            edges,
            frozen: FxHashSet::default(),
            places,
            first_places,
            faces_at,
        }
    }

    fn place(&self, id: CoedgeId) -> [usize; 2] {
        self.places[self.first_places[id.face] + id.coedge]
    }

    pub fn edge(&self, id: CoedgeId) -> &SampledEdge {
        &self.edges[self.place(id)[0]]
    }

    /// The samples along a coedge, from its start to its end.
    pub fn samples(&self, id: CoedgeId) -> impl ExactSizeIterator<Item = EdgeSample> + '_ {
        let (edge, [_, member]) = (self.edge(id), self.place(id));
        let SampledCoedge { parameters, forward, .. } = &edge.coedges[member];
        let order = (0..parameters.len()).map(move |i| if *forward { i } else { parameters.len() - 1 - i });
        order.map(move |i| EdgeSample { t: parameters[i], anchor: edge.anchors[i] })
    }

    /// The edge of each of a face's coedges.
    pub fn edges_of(&self, face: usize) -> impl Iterator<Item = &SampledEdge> + '_ {
        self.places[self.first_places[face]..self.first_places[face + 1]].iter().map(|&[edge, _]| &self.edges[edge])
    }

    /// The farthest that sewing moves a face's boundary.
    pub fn widest_gap(&self, face: usize) -> f64 {
        self.edges_of(face).map(|edge| edge.gap).fold(0.0, f64::max)
    }

    /// Whether another face has an edge at one of its vertices, and so stands in for it if it is a sliver.
    pub fn has_neighbour(&self, face: usize) -> bool {
        let is_shared = |vertex: u32| self.faces_at[vertex as usize] != [face, face];
        self.edges_of(face).any(|edge| is_shared(edge.anchors[0]) || is_shared(edge.anchors[edge.anchors.len() - 1]))
    }

    pub fn point(&self, anchor: u32) -> DVec3 {
        self.anchors[anchor as usize]
    }
}

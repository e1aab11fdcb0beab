//! The edges of a part, each sampled once for all the sheets that use it.

mod corners;
mod refine;
mod sample;
mod sew;

use std::ops::Range;

use glam::DVec3;
use smallvec::SmallVec;

pub(super) use refine::refine_edges;
pub(super) use sample::Request;
pub(super) use sew::Reach;

use super::sheet::{Sheet, Side};

#[derive(Clone, Debug, Default)]
pub(super) struct EdgeGraph {
    /// The positions of the corners and of the edges' samples.
    pub anchors: Vec<DVec3>,
    pub edges: Vec<Edge>,
    /// For each side of each sheet.
    routes: Vec<Route>,
    /// Which routes are each sheet's.
    sheet_routes: Vec<Range<usize>>,
    /// For each corner, the lowest and highest sheet with an edge there.
    corner_users: Vec<[usize; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    /// The first is the master, whose curve the samples lie on, in rising order of its parameter.
    pub uses: SmallVec<[Use; 2]>,
    /// The samples, ends included.
    pub anchors: Vec<u32>,
    /// The farthest that a use is from the master where they were compared.
    pub gap: f64,
    /// A bound on the distance between its chords and its curve, unless a grid chose them.
    pub deviation: f64,
}

/// A side, or a stretch of one, that runs along an edge.
#[derive(Clone, Debug)]
pub(super) struct Use {
    pub sheet: usize,
    pub side: usize,
    /// The side's own parameter at each of the edge's samples.
    pub parameters: Vec<f64>,
    /// The side runs the way the edge does.
    pub forward: bool,
}

/// One use of one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Leg {
    pub edge: usize,
    pub user: usize,
}

/// The edges that a side runs along, in its own order; none if it collapses to a point.
#[derive(Clone, Debug)]
struct Route {
    ends: [u32; 2],
    legs: SmallVec<[Leg; 1]>,
}

/// A sample on a side.
#[derive(Clone, Copy, Debug)]
pub(super) struct EdgeSample {
    /// The side's own parameter.
    pub t: f64,
    pub anchor: u32,
    /// What leads on to the next sample.
    pub leg: Option<Leg>,
}

impl Use {
    fn side<'s, 'm>(&self, sheets: &'s [Sheet<'m>]) -> &'s Side<'m> {
        &sheets[self.sheet].sides[self.side]
    }

    /// The side's parameters at the edge's start and end.
    fn range(&self) -> [f64; 2] {
        [self.parameters[0], self.parameters[self.parameters.len() - 1]]
    }
}

impl EdgeGraph {
    /// The samples along one side of a sheet, from its start to its end.
    pub fn samples(&self, sheet: usize, side: usize, range: [f64; 2]) -> Vec<EdgeSample> {
        let route = &self.routes[self.sheet_routes[sheet].start + side];
        let mut samples = Vec::with_capacity(route.legs.iter().map(|leg| self.edges[leg.edge].anchors.len()).sum());
        for &leg in &route.legs {
            let edge = &self.edges[leg.edge];
            let Use { parameters, forward, .. } = &edge.uses[leg.user];
            let order = (1..parameters.len()).map(|i| if *forward { i - 1 } else { parameters.len() - i });
            samples.extend(order.map(|i| EdgeSample { t: parameters[i], anchor: edge.anchors[i], leg: Some(leg) }));
        }
        if route.legs.is_empty() {
            samples.push(EdgeSample { t: range[0], anchor: route.ends[0], leg: None });
        }
        samples.push(EdgeSample { t: range[1], anchor: route.ends[1], leg: None });
        samples
    }

    /// The edges that a sheet uses.
    pub fn legs(&self, sheet: usize) -> impl Iterator<Item = Leg> + '_ {
        self.routes[self.sheet_routes[sheet].clone()].iter().flat_map(|route| route.legs.iter().copied())
    }

    /// The farthest that sewing moves a sheet's rim.
    pub fn widest_gap(&self, sheet: usize) -> f64 {
        self.legs(sheet).map(|leg| self.edges[leg.edge].gap).fold(0.0, f64::max)
    }

    /// Whether another sheet has an edge at one of its corners, and so stands in for it if it is a sliver.
    pub fn has_neighbour(&self, sheet: usize) -> bool {
        let is_shared = |&corner: &u32| {
            let [lowest, highest] = self.corner_users[corner as usize];
            lowest < sheet || highest > sheet
        };
        self.routes[self.sheet_routes[sheet].clone()].iter().flat_map(|route| &route.ends).any(is_shared)
    }

    pub fn point(&self, anchor: u32) -> DVec3 {
        self.anchors[anchor as usize]
    }
}

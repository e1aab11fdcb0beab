//! Polygons that share their vertices and edges by position.

use std::collections::hash_map::Entry;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{BasisSurface, Bounded, Flaw, frame, loops};
use crate::brep::{Builder, Coedge, Edge, Face, Vertex, VertexId};
use crate::geometry::Curve;

/// The vertices and straight edges of one faceted solid.
pub(in crate::read) struct Facets {
    builder: Builder,
    vertices: FxHashMap<[u64; 3], Vertex>,
    edges: FxHashMap<[VertexId; 2], Edge>,
}

impl Facets {
    /// Vertices and edges are numbered upwards from `first_id`.
    pub fn new(first_id: u64) -> Self {
        Self { builder: Builder::numbering_from(first_id), vertices: FxHashMap::default(), edges: FxHashMap::default() }
    }

    /// The loop through the points; empty if it has fewer than three different vertices.
    pub fn polygon(&mut self, points: &[DVec3]) -> Result<Vec<Coedge>, Flaw> {
        let vertices: Vec<Vertex> = points.iter().map(|&point| self.vertex(point)).collect::<Result<_, _>>()?;
        let sides = vertices.iter().zip(vertices.iter().cycle().skip(1)).filter(|(a, b)| a.id != b.id);
        if sides.clone().count() < 3 {
            return Ok(Vec::new());
        }
        sides.map(|(&a, &b)| self.coedge(a, b)).collect()
    }

    fn vertex(&mut self, point: DVec3) -> Result<Vertex, Flaw> {
        // Adding zero turns −0 into 0.
        Ok(match self.vertices.entry((point + 0.0).to_array().map(f64::to_bits)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => *place.insert(self.builder.vertex(point)?),
        })
    }

    fn coedge(&mut self, from: Vertex, to: Vertex) -> Result<Coedge, Flaw> {
        let reversed = from.id > to.id;
        let ends = if reversed { [to, from] } else { [from, to] };
        let edge = match self.edges.entry(ends.map(|end| end.id)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(self.builder.edge(Curve::bezier(ends.map(|end| end.point))?, ends)),
        };
        Ok(Coedge::new(edge, reversed))
    }
}

impl Bounded {
    /// The face in the plane of its largest loop, which runs anticlockwise seen from the front.
    /// `None` if there is no loop.
    pub fn flat(self) -> Result<Option<Face>, Flaw> {
        let outlines: Vec<Vec<DVec3>> =
            self.loops.iter().map(loops::trace).filter(|points| !points.is_empty()).collect();
        let areas = outlines.iter().map(|points| {
            (points.windows(2).map(|side| (side[0] - points[0]).cross(side[1] - points[0])).sum::<DVec3>(), points)
        });
        let Some((area, points)) = areas.max_by(|a, b| a.0.length().total_cmp(&b.0.length())) else { return Ok(None) };
        let x = (points[1] - points[0]).try_normalize().ok_or(Flaw::Other("the polygon has no extent"))?;
        // Vertices in a row have no plane of their own, but their edges still join the neighbours.
        let normal = area.try_normalize().map(|normal| normal.reject_from_normalized(x)).and_then(DVec3::try_normalize);
        let plane = frame(points[0], normal.unwrap_or_else(|| x.any_orthonormal_vector()), Some(x));
        self.on(&BasisSurface::plane(plane, 1.0), false).map(Some)
    }
}

//! Polygons that share their corners and edges by position.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{BasisSurface, Bounded, Flaw, frame, loops};
use crate::geometry::Curve;
use crate::model::{Corner, Edge, EdgeUse, Face};

/// The corners and straight edges of one faceted solid.
pub(in crate::read) struct Facets {
    first_id: u64,
    corners: FxHashMap<[u64; 3], Corner>,
    edges: FxHashMap<[u64; 2], Arc<Edge>>,
}

impl Facets {
    /// Corners and edges are each numbered upwards from `first_id`.
    pub fn new(first_id: u64) -> Self {
        Self { first_id, corners: FxHashMap::default(), edges: FxHashMap::default() }
    }

    /// The loop through the points; empty if it has fewer than three different corners.
    pub fn polygon(&mut self, points: &[DVec3]) -> Result<Vec<EdgeUse>, Flaw> {
        let corners: Vec<Corner> = points.iter().map(|&point| self.corner(point)).collect();
        let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(a, b)| a.id != b.id);
        if sides.clone().count() < 3 {
            return Ok(Vec::new());
        }
        sides.map(|(&a, &b)| self.side(a, b)).collect()
    }

    fn corner(&mut self, point: DVec3) -> Corner {
        let id = self.first_id + self.corners.len() as u64;
        // Adding zero turns −0 into 0.
        *self.corners.entry(point.to_array().map(|x| (x + 0.0).to_bits())).or_insert(Corner { id, point })
    }

    fn side(&mut self, from: Corner, to: Corner) -> Result<EdgeUse, Flaw> {
        let reversed = from.id > to.id;
        let ends = if reversed { [to, from] } else { [from, to] };
        let (key, id) = (ends.map(|end| end.id), self.first_id + self.edges.len() as u64);
        if let Some(edge) = self.edges.get(&key) {
            return Ok(EdgeUse { edge: edge.clone(), reversed });
        }
        let edge = Arc::new(Edge { id, curve: Curve::bezier(ends.map(|end| end.point))?, ends });
        self.edges.insert(key, edge.clone());
        Ok(EdgeUse { edge, reversed })
    }
}

impl Bounded {
    /// The face in the plane of its largest loop, which runs anticlockwise seen from the front.
    /// `None` if there is no loop.
    pub fn flat(self) -> Result<Option<Face>, Flaw> {
        let outlines: Vec<Vec<DVec3>> = self.loops.iter().map(loops::trace).collect();
        let areas = outlines.iter().map(|points| {
            (points.windows(2).map(|side| (side[0] - points[0]).cross(side[1] - points[0])).sum::<DVec3>(), points)
        });
        let Some((area, points)) = areas.max_by(|a, b| a.0.length().total_cmp(&b.0.length())) else { return Ok(None) };
        let x = (points[1] - points[0]).try_normalize().ok_or(Flaw::Other("the polygon has no extent"))?;
        // Corners in a row have no plane of their own, but their edges still join the neighbours.
        let normal = area.try_normalize().map(|normal| normal.reject_from_normalized(x)).and_then(DVec3::try_normalize);
        let plane = frame(points[0], normal.unwrap_or_else(|| x.any_orthonormal_vector()), Some(x));
        self.on(&BasisSurface::plane(plane, 1.0), false).map(Some)
    }
}

//! Measures a mesh on its way into a file.

use fearless_simd::{Level, dispatch};
use glam::{DMat3, DVec3, Vec3A};

use super::Summary;
use crate::mesh::{Band, Pass, Points, Strip, cofactors};
use crate::model::Placement;
use crate::plan::Plan;

/// Sums are kept apart in this many lanes. That lets them use SIMD, and the order of the additions
/// is still the same on every processor.
const LANES: usize = 64;

/// Formats with instancing store a part once, but the summary counts every placed copy. These are the factors
/// that turn the stored part's measurements into the sum over its copies.
#[derive(Clone, Debug, Default)]
pub(super) struct Copies {
    count: u64,
    /// The sum of the squared scales of the copies that are scaled uniformly.
    area_factor: f64,
    /// For each other copy, the cofactor matrix, which maps a triangle's area vector.
    stretches: Vec<DMat3>,
    volume_factor: f64,
    /// The largest factor of lengths.
    pub scale: f64,
}

impl Copies {
    /// For formats that write each copy out in full: one copy, already placed.
    pub const ITSELF: Self = Self { count: 1, area_factor: 1.0, stretches: Vec::new(), volume_factor: 1.0, scale: 1.0 };

    /// For a part that is stored once and instanced at these placements.
    pub fn of(placements: &[Placement]) -> Self {
        let mut copies = Self::default();
        for matrix in placements.iter().map(|placement| placement.transform.matrix3) {
            let metric = matrix.transpose() * matrix;
            let squared_scale = metric.x_axis.x;
            copies.count += 1;
            copies.scale = copies.scale.max(metric.diagonal().max_element().sqrt());
            copies.volume_factor += matrix.determinant().abs();
            if metric.abs_diff_eq(DMat3::IDENTITY * squared_scale, 1e-9 * squared_scale) {
                copies.area_factor += squared_scale;
            } else {
                copies.stretches.push(cofactors(matrix));
            }
        }
        copies
    }
}

/// The counts, area and volume of the strips written so far.
#[derive(Debug)]
pub(super) struct MeshTotals {
    /// Its counts are up to date, and [`finish`](Self::finish) adds the measurements.
    pub summary: Summary,
    /// The largest magnitude of each coordinate as the file has it, at the scale that it is placed at.
    pub reach: DVec3,
    /// The volume is a sum of tetrahedra from this point to each triangle. It lies in the middle of the
    /// current part, because from a distant origin the terms would be huge and cancel.
    apex: DVec3,
    doubled_areas: [f64; LANES],
    sixfold_volumes: [f64; LANES],
}

impl MeshTotals {
    pub fn new() -> Self {
        let (summary, reach, apex) = Default::default();
        Self { summary, reach, apex, doubled_areas: [0.0; LANES], sixfold_volumes: [0.0; LANES] }
    }

    /// Notes that a pass begins.
    pub fn start(&mut self, plan: &Plan, pass: &Pass, copies: &Copies) {
        let part = &plan.parts[pass.part];
        self.summary.open_edges += copies.count * part.open_edges;
        self.summary.sheet_edges += copies.count * part.sheet_edges;
        self.apex = pass.place(part.origin);
    }

    pub fn add(&mut self, strip: &Strip, copies: &Copies) {
        for &[a, b, c] in &strip.links.triangles {
            let [a, b, c] = [strip.points.get(a as usize), strip.points.get(b as usize), strip.points.get(c as usize)];
            let across = (b - a).cross(c - a);
            self.doubled_areas[0] += copies.area_factor * across.length();
            self.sixfold_volumes[0] += copies.volume_factor * across.dot(a - self.apex);
        }
        for &band in &strip.links.bands {
            dispatch!(Level::new(), _simd => self.add_band(band, strip.points, copies));
        }
        for &stretch in &copies.stretches {
            let areas = strip.triangle_points().map(|[a, b, c]| (stretch * (b - a).cross(c - a)).length());
            self.doubled_areas[0] += areas.sum::<f64>();
        }
        let fresh = &strip.points.rounded()[strip.fresh.clone()];
        let reach = fresh.iter().fold(Vec3A::ZERO, |reach, point| reach.max(point.abs()));
        self.reach = self.reach.max(reach.as_dvec3() * copies.scale);
        self.summary.vertices += copies.count * strip.vertex_count as u64;
        self.summary.triangles += copies.count * strip.triangle_count() as u64;
        self.summary.segments += copies.count * strip.segments().len() as u64;
    }

    #[inline(always)]
    fn add_band(&mut self, band: Band, points: &Points, copies: &Copies) {
        let (apex, area_factor, volume_factor) = (self.apex, copies.area_factor, copies.volume_factor);
        for first in (0..band.cells).step_by(LANES) {
            let cells = LANES.min(band.cells - first);
            let [a, b, c, d] = Band { corners: band.corners.map(|place| place + first), cells }.rows(points);
            for lane in 0..cells {
                let [a, b, c, d] = [a.get(lane), b.get(lane), c.get(lane), d.get(lane)];
                let (one, other) = ((b - a).cross(c - a), (c - a).cross(d - a));
                self.doubled_areas[lane] += area_factor * (one.length() + other.length());
                self.sixfold_volumes[lane] += volume_factor * (one + other).dot(a - apex);
            }
        }
    }

    pub fn finish(&mut self) {
        self.summary.area = self.doubled_areas.iter().sum::<f64>() / 2.0;
        self.summary.volume = self.sixfold_volumes.iter().sum::<f64>() / 6.0;
    }
}

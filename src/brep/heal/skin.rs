//! Measures a closed shell without meshing it.
//!
//! By Green's theorem, an integral over a face is one along its loops. Each segment of a loop sweeps
//! a strip of the surface, up to one side of the face's box, and strips that run opposite ways
//! cancel. Triangles on those strips overlap, but with their signs they cover the face once. That
//! *skin* gives the shell's volume, and its winding number round a point (Jacobson, Kavan and
//! Sorkine-Hornung 2013).

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::thresholds::{POLYLINE_TURN, SKIN_SAG_SHARE};
use crate::brep::HealedFace;
use crate::geometry::range::along;
use crate::geometry::{Bounds, Direction, Surface};

/// Each level halves the steps. A wall that is too thin for the last has no volume worth a sign.
const LEVELS: u32 = 5;
/// The most steps across a face at the first level.
const MAX_STEPS: usize = 48;
/// How many points inside a shell are tried.
const PROBES: usize = 16;

/// The faces of a closed shell.
pub(super) struct Skin<'b>(pub Vec<&'b HealedFace>);

#[derive(Clone, Copy, Debug)]
pub(super) struct Measures {
    /// Negative if the shell faces inward.
    pub volume: f64,
    pub area: f64,
    /// Around the skin, which reaches past the faces' loops.
    pub bounds: Bounds,
    /// About how far the volume may be off.
    error: f64,
}

impl Measures {
    const NONE: Self = Self { volume: 0.0, area: 0.0, bounds: Bounds::EMPTY, error: 0.0 };

    fn sum(self, other: Self) -> Self {
        let (volume, area, error) = (self.volume + other.volume, self.area + other.area, self.error + other.error);
        Self { volume, area, bounds: self.bounds.union(other.bounds), error }
    }
}

impl Skin<'_> {
    /// The measures, once the volume's sign is beyond doubt; `None` if it never is.
    pub fn measure(&self) -> Option<Measures> {
        let mut coarser = None;
        (0..LEVELS).map(|level| self.measure_at(level)).find(|measures| {
            // The error falls to a quarter with each level, so what is left is a third of the change.
            let change = coarser.replace(measures.volume).map(|coarser: f64| (coarser - measures.volume).abs());
            measures.volume.abs()
                > change.unwrap_or(measures.error).max(1e-12 * measures.area * measures.bounds.diagonal())
        })
    }

    fn measure_at(&self, level: u32) -> Measures {
        let origin = self.0[0].face.coedges().next().map_or(DVec3::ZERO, |coedge| coedge.vertices()[0].point);
        let of_face = |face: &&HealedFace| {
            let (mut measures, mut size) = (Measures::NONE, Bounds::EMPTY);
            triangles(face, level, |corners, sign| {
                let [a, b, c] = corners.map(|corner| corner - origin);
                measures.volume += a.dot(b.cross(c)) / 6.0;
                measures.area += sign * (b - a).cross(c - a).length() / 2.0;
                size = size.union(Bounds::of(corners));
            });
            let sag = if face.domain.is_plane() { 0.0 } else { SKIN_SAG_SHARE * size.diagonal() };
            Measures { area: measures.area.abs(), bounds: size, error: sag * measures.area.abs(), ..measures }
        };
        // Summed in order, so that the result does not depend on the threads.
        let of_faces: Vec<Measures> = self.0.par_iter().with_min_len(32).map(of_face).collect();
        of_faces.into_iter().fold(Measures::NONE, Measures::sum)
    }

    /// Points that are well inside the shell, whichever way it faces.
    pub fn inner_points(&self, measures: &Measures) -> Vec<DVec3> {
        let probe = |i: usize| {
            let face = self.0[i * self.0.len() / PROBES];
            let fractions = (DVec2::new(0.754_877_666, 0.569_840_291) * i as f64 + 0.5).fract();
            let [point, du, dv] =
                face.domain.frame([0, 1].map(|axis| along(face.uv_box[axis], fractions[axis])).into());
            // Volume over area is about half the shell's thickness.
            point - du.cross(dv).normalize_or_zero() * front(face) * measures.volume / measures.area
        };
        let points: Vec<DVec3> = (0..PROBES).map(probe).collect();
        let windings = self.windings(&points);
        points
            .into_iter()
            .zip(windings)
            .filter(|(_, winding)| (winding.abs() - 1.0).abs() < 0.1)
            .map(|(point, _)| point)
            .collect()
    }

    /// Whether all the points are inside the shell.
    pub fn holds(&self, points: &[DVec3]) -> bool {
        self.windings(points).into_iter().all(|winding| winding.abs() > 0.5)
    }

    /// The solid angle of the shell from each point, in whole spheres (Van Oosterom and Strackee 1983).
    fn windings(&self, points: &[DVec3]) -> Vec<f64> {
        let mut windings = vec![0.0; points.len()];
        for face in &self.0 {
            triangles(face, 1, |corners, _| {
                for (winding, point) in windings.iter_mut().zip(points) {
                    let [a, b, c] = corners.map(|corner| (corner - point).normalize_or_zero());
                    *winding += a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a)) / TAU;
                }
            });
        }
        windings
    }
}

fn front(face: &HealedFace) -> f64 {
    if face.face.reversed { -1.0 } else { 1.0 }
}

/// Visits the triangles of a face's skin, each with 1 or -1 for whether it adds to the face.
fn triangles(face: &HealedFace, level: u32, mut visit: impl FnMut([DVec3; 3], f64)) {
    let (domain, pace) = (&*face.domain, Pace::of(face.domain.surface()));
    let mut emit =
        |[a, b, c]: [DVec3; 3], sign: f64| visit(if face.face.reversed { [a, c, b] } else { [a, b, c] }, sign);
    let corners = [0, 1].map(|end| DVec2::from(face.uv_box.map(|range| range[end])));
    if domain.is_plane() {
        let [origin, du, dv] = domain.frame(corners[0]);
        let point = |uv: DVec2| origin + du * (uv - corners[0]).x + dv * (uv - corners[0]).y;
        return along_loops(face, pace, level, |from, to| {
            emit([origin, point(from), point(to)], (from - corners[0]).perp_dot(to - corners[0]).signum());
        });
    }
    // Strips run the way that takes fewer steps: along a cylinder, they take one.
    let across = pace.steps(corners);
    let axis = usize::from(pace.0[1].is_none() || pace.0[0].is_some() && across[1] <= across[0]);
    let count = if pace.0[axis].is_none() { 1 } else { across[axis].min(MAX_STEPS) << level };
    let fill = |row: &mut Vec<DVec3>, end: DVec2| {
        let mut start = end;
        start[axis] = corners[0][axis];
        row.clear();
        row.extend((0..=count).map(|i| domain.point(start.lerp(end, i as f64 / count as f64))));
    };
    let (mut row, mut next_row, mut row_at) = (Vec::new(), Vec::new(), DVec2::NAN);
    along_loops(face, pace, level, |from, to| {
        let noise = 1e-9 * (corners[1] - corners[0]);
        if (to - from)[1 - axis].abs() <= noise[1 - axis] || from.max(to)[axis] - corners[0][axis] <= noise[axis] {
            return;
        }
        if row_at != from {
            fill(&mut row, from);
        }
        fill(&mut next_row, to);
        let sign = (to - from)[1 - axis].signum() * if axis == 0 { 1.0 } else { -1.0 };
        for (&[a, b], &[d, c]) in row.array_windows().zip(next_row.array_windows()) {
            // Four triangles about the middle have the volume of a twisted cell. Two would not.
            let middle = (a + b + c + d) / 4.0;
            [[a, b], [b, c], [c, d], [d, a]].into_iter().for_each(|[p, q]| emit([p, q, middle], sign));
        }
        std::mem::swap(&mut row, &mut next_row);
        row_at = to;
    });
}

/// Visits segments along a face's loops, short enough to follow both them and the surface.
fn along_loops(face: &HealedFace, pace: Pace, level: u32, mut visit: impl FnMut(DVec2, DVec2)) {
    for pcurve in face.face.coedges().filter_map(|coedge| coedge.pcurve()) {
        let is_exact = face.domain.is_plane() && pcurve.is_polygonal();
        for &[from, to] in pcurve.polyline.array_windows() {
            let [in_u, in_v] = pace.steps([from.uv, to.uv]);
            let count = if is_exact { 1 } else { in_u.max(in_v).min(4 * MAX_STEPS) << level };
            let mut start = from.uv;
            for i in 1..=count {
                let end = pcurve.uv(along([from.t, to.t], i as f64 / count as f64));
                visit(std::mem::replace(&mut start, end), end);
            }
        }
    }
}

/// How many steps it takes to follow a surface for one unit of u, and of v; none where it is straight.
#[derive(Clone, Copy)]
struct Pace([Option<f64>; 2]);

impl Pace {
    /// A surface turns no more than its control net does. Three rows of that stand for all.
    fn of(surface: &Surface) -> Self {
        Self(Direction::BOTH.map(|direction| {
            let [count, rows] = [direction, direction.other()].map(|it| surface.counts()[it.index()]);
            let turning = |row: usize| {
                let point = |i: usize| surface.points()[surface.index(direction.pair(i, row))];
                let turn = |i: usize| (point(i) - point(i - 1)).angle_between(point(i + 1) - point(i));
                (1..count - 1).map(turn).filter(|angle| angle.is_finite()).sum::<f64>()
            };
            let [start, end] = surface.domain()[direction.index()];
            let most = || [0, rows / 2, rows - 1].map(turning).into_iter().fold(0.0, f64::max);
            (count > 2).then(|| (most() / POLYLINE_TURN + 2.0) / (end - start))
        }))
    }

    /// The steps from one place to another, in u and in v.
    fn steps(self, [from, to]: [DVec2; 2]) -> [usize; 2] {
        [0, 1].map(|axis| self.0[axis].map_or(1, |pace| ((pace * (to - from)[axis].abs()).ceil() as usize).max(1)))
    }
}

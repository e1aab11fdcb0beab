//! Cuts a closed surface open, so that loops which go round it close in the plane.
//!
//! Coedges are split where they cross the seam, and moved into one period. They then stop on the
//! border of a box, along which [`border`](super::border) closes them.

use glam::DVec2;

use super::HealError;
use super::border::{self, Depth};
use super::thresholds::{SEAM_SHARE_OF_GAP, SEAM_SHARE_OF_PERIOD};
use super::uv::{UvCoedge, Workpiece};
use crate::brep::pcurve::{Polyline, UvSample};
use crate::brep::{Pcurve, Repair};
use crate::geometry::range::along;

/// How often a segment beside the seam is halved, in case its curve bulges across.
const MAX_HALVINGS: usize = 6;

/// `corner` is where the box starts in each periodic direction.
pub(super) fn insert(
    work: &mut Workpiece,
    mut coedges: Vec<UvCoedge>,
    corner: DVec2,
) -> Result<Vec<UvCoedge>, HealError> {
    // The border has the poles in it, and so stands in for any degenerate coedges.
    coedges.retain(|coedge| coedge.pcurve.image.is_some());
    let (corner, mut uv_box) = (work.domain.lifted(corner, corner), work.domain.surface().domain());
    for axis in 0..2 {
        if let Some(period) = work.domain.period(axis).filter(|_| !coedges.is_empty()) {
            uv_box[axis] = [corner[axis], corner[axis] + period];
            let seam = Seam { axis, start: corner[axis], period };
            for coedge in std::mem::take(&mut coedges) {
                seam.fold(work, coedge, &mut coedges);
            }
            work.repairs.add(Repair::SeamInserted);
        }
    }
    border::close(work, &mut coedges, uv_box, Depth::Least)?;
    Ok(coedges)
}

/// The lines at which one parameter is whole periods from `start`.
struct Seam {
    axis: usize,
    start: f64,
    period: f64,
}

impl Seam {
    fn line(&self, lap: f64) -> f64 {
        self.start + lap * self.period
    }

    fn nearest_line(&self, uv: DVec2) -> f64 {
        self.line(((uv[self.axis] - self.start) / self.period).round())
    }

    /// Adds the pieces of a coedge between the lines, each moved into the first period.
    fn fold(&self, work: &mut Workpiece, mut coedge: UvCoedge, folded: &mut Vec<UvCoedge>) {
        let may_bulge = |[a, b]: [DVec2; 2]| {
            let [from, to] = [a, b].map(|uv| uv[self.axis] - self.nearest_line(a));
            let clearance = from.abs().min(to.abs());
            from * to > 0.0 && clearance > SEAM_SHARE_OF_PERIOD * self.period && clearance < 2.0 * (to - from).abs()
        };
        let turns_back = |pcurve: &Pcurve| {
            pcurve.polyline.array_windows().any(|[a, b, c]| (b.uv - a.uv)[self.axis] * (c.uv - b.uv)[self.axis] < 0.0)
        };
        if turns_back(&coedge.pcurve) {
            (0..MAX_HALVINGS).all(|_| coedge.pcurve.halve_where(may_bulge));
        }
        coedge.pcurve.polyline.iter_mut().for_each(|sample| self.snap(work, &mut sample.uv));
        let polyline = self.with_crossings(work, &coedge.pcurve);
        let (mut first, mut vertex) = (0, coedge.vertices[0]);
        let lap = |i: usize| self.lap([polyline[i].uv, polyline[i + 1].uv]);
        for last in (1..polyline.len()).filter(|&i| i + 1 == polyline.len() || lap(i) != lap(i - 1)) {
            let end = match last + 1 == polyline.len() {
                true => coedge.vertices[1],
                false => work.add_vertex(coedge.pcurve.point_in_space(&work.domain, polyline[last].t), None),
            };
            let mut pcurve = coedge.pcurve.with_polyline(Polyline::from_slice(&polyline[first..=last]));
            pcurve.shift(DVec2::AXES[self.axis] * (-lap(first) * self.period));
            folded.push(UvCoedge { pcurve, vertices: [vertex, end], ..coedge });
            (first, vertex) = (last, end);
        }
    }

    /// The period that a segment is in. One that lies on a line is in that of the face, on its left.
    fn lap(&self, [from, to]: [DVec2; 2]) -> f64 {
        let (middle, face_is_lower) = (from.midpoint(to), (to - from).perp()[self.axis] < 0.0);
        let (lap, line) = (((middle[self.axis] - self.start) / self.period).round(), self.nearest_line(middle));
        if middle[self.axis] < line || middle[self.axis] == line && face_is_lower { lap - 1.0 } else { lap }
    }

    fn snap(&self, work: &Workpiece, uv: &mut DVec2) {
        let line = self.nearest_line(*uv);
        let offset = (uv[self.axis] - line).abs();
        let distance = || offset * work.domain.frame(*uv)[1 + self.axis].length();
        if offset > 0.0
            && offset <= SEAM_SHARE_OF_PERIOD * self.period
            && distance() <= SEAM_SHARE_OF_GAP * work.lengths.gap
        {
            uv[self.axis] = line;
        }
    }

    /// The polyline, with a point wherever it crosses a line.
    fn with_crossings(&self, work: &Workpiece, pcurve: &Pcurve) -> Polyline {
        let mut polyline = Polyline::from_slice(&pcurve.polyline[..1]);
        for &[from, to] in pcurve.polyline.array_windows() {
            let line = self.nearest_line(from.uv.midpoint(to.uv));
            if (from.uv[self.axis] - line) * (to.uv[self.axis] - line) < 0.0 {
                let mut crossing = crossing(pcurve, [from, to], self.axis, line);
                crossing.uv = work.domain.lifted(crossing.uv, crossing.uv);
                crossing.uv[self.axis] = line;
                polyline.push(crossing);
            }
            polyline.push(to);
        }
        polyline
    }
}

/// Where a pcurve meets a line between two of its points, by false position.
pub(crate) fn crossing(pcurve: &Pcurve, mut bracket: [UvSample; 2], axis: usize, line: f64) -> UvSample {
    const STEPS: usize = 12;
    const NEAREST: f64 = 1e-9;
    let mut found = None;
    for _ in 0..STEPS {
        let [from, to] = bracket;
        let fraction = (line - from.uv[axis]) / (to.uv[axis] - from.uv[axis]);
        if let Some(found) = found.filter(|_| !(NEAREST..=1.0 - NEAREST).contains(&fraction)) {
            return found;
        }
        let t = along([from.t, to.t], fraction.clamp(NEAREST, 1.0 - NEAREST));
        let sample = *found.insert(UvSample { t, uv: pcurve.uv(t) });
        bracket[usize::from((sample.uv[axis] < line) != (from.uv[axis] < line))] = sample;
    }
    found.unwrap_or(bracket[0])
}

//! Turns trim loops, as files give them, into coedges within the surface's domain.
//!
//! What lies outside the domain or on its border is dropped, and the stretches of border that the
//! loops wind round take its place. A hole can therefore bite into an edge, and the rest of that
//! edge still sews.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::border::{self, Depth};
use super::chain::{self, Ends, Link};
use super::thresholds::{ON_BORDER, POLYLINE_TURN, WIDEST_JOINT};
use super::uv::{self, Identity, UvCoedge, UvLoop, Workpiece};
use super::{HealError, orient_loops, polyline};
use crate::brep::domain::{BORDERS, UvBox};
use crate::brep::pcurve::{Map, UvSample};
use crate::brep::{Pcurve, Repair, Role, TrimLoop};
use crate::geometry::{Bounds, Curve};

/// The coedges of the trim loops. If they are `alone`, and all holes, the border is the outer loop.
pub(super) fn coedges(work: &mut Workpiece, trims: &[TrimLoop], alone: bool) -> Result<Vec<UvCoedge>, HealError> {
    let (uv_box, precision) = (work.domain.surface().domain(), work.image_precision());
    let mut clipper = Clipper { work, uv_box, precision, coedges: Vec::new() };
    let mut loops = Vec::with_capacity(trims.len());
    for (number, trim) in trims.iter().enumerate().filter(|(_, trim)| !trim.curves().is_empty()) {
        let mut uv_loop = clipper.chain(trim, Identity::Trim(number))?;
        orient_loops::by_role(&mut uv_loop);
        clipper.clip(&uv_loop)?;
        loops.push(uv_loop);
    }
    let outside = i32::from(alone && trims.iter().all(TrimLoop::is_hole));
    let depth_at = |axis, point| outside + uv::winding(loops.iter().flat_map(UvLoop::segments), axis, point);
    let mut coedges = clipper.coedges;
    // Loops that cross beside the border leave it a stretch to run twice, or backwards.
    let depths = if alone && coedges.is_empty() { [0, 1] } else { [-1, 2] };
    border::close(work, &mut coedges, uv_box, Depth::Probed(&depth_at, depths))?;
    Ok(coedges)
}

struct Clipper<'w> {
    work: &'w mut Workpiece,
    uv_box: UvBox,
    precision: f64,
    coedges: Vec<UvCoedge>,
}

/// Where a piece of a trim curve starts or ends.
#[derive(Clone, Copy)]
struct Joint {
    sample: UvSample,
    vertex: usize,
}

impl Clipper<'_> {
    /// A loop's curves head to tail, with lines across the gaps. They have no vertices yet.
    fn chain(&mut self, trim: &TrimLoop, identity: Identity) -> Result<UvLoop, HealError> {
        let in_shares = |curve: &Curve| {
            let (Ends { points, bounds }, scale) = (Ends::of(curve), self.size().recip().extend(0.0));
            Ends {
                points: points.map(|at| at * scale),
                bounds: Bounds::of([bounds.min() * scale, bounds.max() * scale]),
            }
        };
        let links = chain::closed(&trim.curves().iter().map(in_shares).collect::<Vec<_>>());
        self.work.repairs.add_if(links.is_some(), Repair::LoopChained);
        let given = || (0..trim.curves().len()).map(|curve| Link { curve, reversed: false }).collect();
        let pcurves: Vec<Pcurve> = links
            .unwrap_or_else(given)
            .iter()
            .flat_map(|link| self.between_corners(self.pcurve(trim.curves()[link.curve].clone(), link.reversed)))
            .collect();
        let starts: Vec<DVec2> = pcurves.iter().map(|pcurve| pcurve.ends()[0]).collect();
        let mut coedges = Vec::with_capacity(pcurves.len());
        for (mut pcurve, &next) in pcurves.into_iter().zip(starts.iter().cycle().skip(1)) {
            let (end, domain) = (pcurve.end_mut(1), &self.work.domain);
            let (from, apart) = (*end, ((*end - next) / self.size()).length());
            let meet_in_space = || domain.point(from).distance(domain.point(next)) <= self.precision;
            let is_joined = apart <= ON_BORDER || apart <= WIDEST_JOINT && meet_in_space();
            *end = if is_joined { next } else { from };
            coedges.push(UvCoedge::new(pcurve, [0; 2], identity));
            if !is_joined {
                self.work.repairs.add_if(!meet_in_space(), Repair::GapBridged);
                let line = Curve::bezier([from, next].map(|uv| DVec3::from((uv, 0.0))))?;
                coedges.push(UvCoedge::new(self.pcurve(line, false), [0; 2], identity));
            }
        }
        Ok(UvLoop::new(coedges, if trim.is_hole() { Role::Hole } else { Role::Outer }))
    }

    fn pcurve(&self, curve: Curve, reversed: bool) -> Pcurve {
        // A curve lies within the box of its control points.
        let stays_inside = [curve.bounds().min(), curve.bounds().max()].iter().all(|at| self.is_inside(at.truncate()));
        let mut parameters =
            if stays_inside { polyline::by_turning(&curve, curve.domain()) } else { polyline::dense(&curve) };
        if reversed {
            parameters.reverse();
        }
        let polyline = parameters.into_iter().map(|t| UvSample { t, uv: curve.point(t).truncate() }).collect();
        Pcurve::new(Map::Spline { curve: Arc::new(curve), shift: DVec2::ZERO }, polyline)
    }

    /// On a closed surface, one curve may run up a seam and down again. Sewing needs a vertex at each corner of that.
    fn between_corners(&self, pcurve: Pcurve) -> Vec<Pcurve> {
        let is_closed = self.work.domain.periodic != [false; 2];
        let is_corner = |[a, b, c]: &&[UvSample; 3]| (b.uv - a.uv).angle_to(c.uv - b.uv).abs() > 2.0 * POLYLINE_TURN;
        let corners = pcurve.polyline.array_windows().filter(|_| is_closed).filter(is_corner).map(|[_, at, _]| at.t);
        let [start, end] = pcurve.range();
        let stops: Vec<f64> = [start].into_iter().chain(corners).chain([end]).collect();
        if stops.len() == 2 { vec![pcurve] } else { stops.array_windows().map(|&range| pcurve.part(range)).collect() }
    }

    /// Adds a coedge for each piece of a loop that is inside the domain.
    fn clip(&mut self, uv_loop: &UvLoop) -> Result<(), HealError> {
        let leaves = uv_loop.segments().any(|[uv, _]| self.depth(uv) < -ON_BORDER);
        self.work.repairs.add_if(leaves, Repair::LoopClipped);
        let starts = uv_loop.coedges.iter().map(|coedge| coedge.pcurve.ends()[0]);
        let vertices: Vec<Option<usize>> = starts.map(|uv| self.is_inside(uv).then(|| self.vertex(uv))).collect();
        for (i, coedge) in uv_loop.coedges.iter().enumerate() {
            let (pcurve, polyline) = (&coedge.pcurve, &coedge.pcurve.polyline);
            let mut start = vertices[i].map(|vertex| Joint { sample: polyline[0], vertex });
            for &[from, to] in polyline.array_windows() {
                match (start, self.is_inside(to.uv)) {
                    (None, true) => start = Some(self.crossing(pcurve, to.t, from)),
                    (Some(begun), false) => {
                        let end = self.crossing(pcurve, from.t, to);
                        self.add(coedge, [begun, end])?;
                        start = None;
                    }
                    _ => {}
                }
            }
            if let (Some(begun), Some(vertex)) = (start, vertices[(i + 1) % vertices.len()]) {
                self.add(coedge, [begun, Joint { sample: polyline[polyline.len() - 1], vertex }])?;
            }
        }
        Ok(())
    }

    fn add(&mut self, whole: &UvCoedge, ends: [Joint; 2]) -> Result<(), HealError> {
        let (range, vertices) = (ends.map(|end| end.sample.t), ends.map(|end| end.vertex));
        let mut pcurve = whole.pcurve.part(range);
        if range[0] == range[1] {
            // The piece is shorter than its parameter can tell, but its ends still have to be joined.
            pcurve = Pcurve::line([DVec2::ZERO; 2]);
            self.work.merges.push(vertices);
        }
        (*pcurve.end_mut(0), *pcurve.end_mut(1)) = (ends[0].sample.uv, ends[1].sample.uv);
        self.work.add_image(&mut pcurve, self.precision)?;
        self.coedges.push(UvCoedge::new(pcurve, vertices, whole.identity));
        Ok(())
    }

    /// Where a curve meets the border, between a parameter inside and a point that is not.
    fn crossing(&mut self, pcurve: &Pcurve, mut inside: f64, mut outside: UvSample) -> Joint {
        if self.depth(outside.uv) < -ON_BORDER {
            for _ in 0..f64::MANTISSA_DIGITS {
                let t = f64::midpoint(inside, outside.t);
                let uv = pcurve.uv(t);
                if self.depth(uv) > 0.0 { inside = t } else { outside = UvSample { t, uv } }
            }
        }
        let depths = self.depths(outside.uv);
        let border = BORDERS[(0..4).min_by(|&a, &b| depths[a].total_cmp(&depths[b])).unwrap_or(0)];
        let [low, high] = self.uv_box[border.along.index()];
        let uv = border.uv(self.uv_box, outside.uv[border.along.index()].clamp(low, high));
        Joint { sample: UvSample { uv, ..outside }, vertex: self.vertex(uv) }
    }

    fn vertex(&mut self, uv: DVec2) -> usize {
        self.work.add_vertex(self.work.domain.point(uv), None)
    }

    fn size(&self) -> DVec2 {
        self.uv_box.map(|[start, end]| end - start).into()
    }

    /// How far inside each border a point is, as a share of the domain.
    fn depths(&self, uv: DVec2) -> [f64; 4] {
        let DVec2 { x: u, y: v } = (uv - DVec2::from(self.uv_box.map(|[start, _]| start))) / self.size();
        [v, 1.0 - u, 1.0 - v, u]
    }

    fn depth(&self, uv: DVec2) -> f64 {
        self.depths(uv).into_iter().fold(f64::INFINITY, f64::min)
    }

    fn is_inside(&self, uv: DVec2) -> bool {
        self.depth(uv) > ON_BORDER
    }
}

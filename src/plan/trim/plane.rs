//! The metric plane, in which a face is triangulated.
//!
//! Each parameter is stretched to its mean length on the surface. If a side of the face's box is a
//! pole, the plane is then rolled up round it, so that triangles fan out from there as they do in space.

use std::f64::consts::PI;

use glam::{DMat2, DVec2};

use super::survey::Survey;
use crate::brep::domain::{BORDERS, UvBox};
use crate::geometry::range::{along, leading};
use crate::geometry::{Bounds, Direction};
use crate::plan::face::PlanFace;

/// A round hole's samples lie on one circle, where every Delaunay test needs slow exact arithmetic.
/// A slight stretch in v avoids that.
const STRETCH: [f64; 2] = [1.0, 1.0 + 1.0 / 1024.0];
/// A place this near to a pole, as a share of the box, is at it. Derived: rounding.
const AT_POLE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(super) struct MetricPlane {
    /// For each axis, parameters and their stretched values, between which the map is linear.
    scales: [[Vec<f64>; 2]; 2],
    pub fan: Option<Fan>,
}

/// Polar coordinates about a pole at the origin, in which a cone unrolls without distortion.
/// A Möbius map brings a second pole in from infinity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fan {
    /// The axis that runs along the poles.
    pub round: usize,
    /// Whether the other axis has a pole at its start, and at its end.
    poles: [bool; 2],
    /// The lengths of the round axis and of the other.
    width: f64,
    height: f64,
    /// The angle that the round axis spans. Its sign keeps the plane the right way up.
    angle: f64,
}

impl MetricPlane {
    pub fn new(face: &PlanFace<'_>, survey: &Survey) -> Self {
        let scales = [0, 1].map(|axis| {
            let steps = survey.lengths(axis).into_iter().map(|length| length * STRETCH[axis]);
            let ends = steps.scan(0.0, |end, step| Some(*end + step).inspect(|next| *end = *next));
            [survey.stops[axis].clone(), [0.0].into_iter().chain(ends).collect()]
        });
        let plane = Self { scales, fan: None };
        let [bottom, right, top, left] = [0, 1, 2, 3].map(|border| is_pole(face, border));
        let with_poles = [(0, [bottom, top]), (1, [left, right])].into_iter().find(|(_, poles)| poles.contains(&true));
        Self { fan: with_poles.map(|(round, poles)| Fan::new(round, poles, plane.size())), ..plane }
    }

    pub fn uv_box(&self) -> UvBox {
        self.scales.each_ref().map(|[stops, _]| [stops[0], stops[stops.len() - 1]])
    }

    pub fn size(&self) -> DVec2 {
        self.scales.each_ref().map(|[_, ends]| ends[ends.len() - 1]).into()
    }

    fn stretched(&self, uv: DVec2) -> DVec2 {
        [0, 1].map(|axis| convert(uv[axis], &self.scales[axis][0], &self.scales[axis][1])).into()
    }

    pub fn place(&self, uv: DVec2) -> DVec2 {
        self.fan.map_or(self.stretched(uv), |fan| fan.rolled(self.stretched(uv)))
    }

    pub fn uv(&self, place: DVec2) -> DVec2 {
        let stretched = self.fan.map_or(place, |fan| fan.unrolled(place));
        [0, 1].map(|axis| convert(stretched[axis], &self.scales[axis][1], &self.scales[axis][0])).into()
    }

    pub fn is_pole(&self, place: DVec2) -> bool {
        self.fan.is_some_and(|fan| place == DVec2::ZERO || fan.has_two_poles() && place == DVec2::X * fan.height)
    }

    /// The angle that a step between two places spans round a pole.
    pub fn turn(&self, ends: [DVec2; 2]) -> f64 {
        let Some(fan) = self.fan.filter(|_| !ends.iter().any(|&uv| self.is_pole(self.place(uv)))) else { return 0.0 };
        ((self.stretched(ends[1]) - self.stretched(ends[0]))[fan.round] / fan.width * fan.angle).abs()
    }

    /// The map from steps in the plane to steps in (u, v), away from poles.
    pub fn jacobian(&self, uv: DVec2, place: DVec2) -> DMat2 {
        let slopes = DMat2::from_diagonal(DVec2::from([0, 1].map(|axis| {
            let ([stops, ends], (i, _)) = (&self.scales[axis], locate(uv[axis], &self.scales[axis][0]));
            (stops[i + 1] - stops[i]) / (ends[i + 1] - ends[i])
        })));
        self.fan.map_or(slopes, |fan| slopes * fan.jacobian(self.stretched(uv), place))
    }
}

/// Vectors stand for complex numbers here, and `rotate` is their product.
impl Fan {
    fn new(round: usize, poles: [bool; 2], size: DVec2) -> Self {
        let (width, height) = (size[round], size[1 - round]);
        // The two sides of the seam have to stay apart.
        let angle = if poles == [true; 2] {
            (5.0 * width / height).min(1.5 * PI)
        } else {
            (2.0 * width / height).min(1.8 * PI)
        };
        Self { round, poles, width, height, angle: if (round == 0) == poles[0] { -angle } else { angle } }
    }

    fn has_two_poles(self) -> bool {
        self.poles == [true; 2]
    }

    /// How far a point is from the first pole, as a share of the height.
    fn latitude(self, stretched: DVec2) -> f64 {
        let fraction = stretched[1 - self.round] / self.height;
        if self.poles[0] { fraction } else { 1.0 - fraction }
    }

    fn rolled(self, stretched: DVec2) -> DVec2 {
        let (f, turned) =
            (self.latitude(stretched), DVec2::from_angle((stretched[self.round] / self.width - 0.5) * self.angle));
        self.height
            * match self.has_two_poles() {
                _ if f <= AT_POLE => DVec2::ZERO,
                true if f >= 1.0 - AT_POLE => DVec2::X,
                true => quotient(f * turned, f * turned + DVec2::X * (1.0 - f)),
                false => f * turned,
            }
    }

    fn unrolled(self, place: DVec2) -> DVec2 {
        let z = place / self.height;
        let rest = if self.has_two_poles() { DVec2::X - z } else { DVec2::X };
        let f = if self.has_two_poles() { z.length() / (z.length() + rest.length()) } else { z.length() };
        let along = (rest.perp_dot(z).atan2(rest.dot(z)) / self.angle + 0.5) * self.width;
        Direction::BOTH[self.round].pair(along, self.height * if self.poles[0] { f } else { 1.0 - f }).into()
    }

    fn jacobian(self, stretched: DVec2, place: DVec2) -> DMat2 {
        let f = self.latitude(stretched);
        // A step in the plane changes log(radius) + i·angle by that step over `unit`.
        let (unit, rise) = match self.has_two_poles() {
            true => (place.rotate(DVec2::X - place / self.height), f * (1.0 - f)),
            false => (place, if self.poles[0] { f } else { -f }),
        };
        let [x, y] = DVec2::AXES.map(|step| quotient(step, unit));
        let column = |change: DVec2| {
            Direction::BOTH[self.round].pair(change.y * self.width / self.angle, change.x * rise * self.height)
        };
        DMat2::from_cols(column(x).into(), column(y).into())
    }
}

fn quotient(a: DVec2, b: DVec2) -> DVec2 {
    DVec2::new(b.dot(a), b.perp_dot(a)) / b.length_squared()
}

/// Whether a degenerate coedge runs along one side of the face's box, and no other coedge does.
fn is_pole(face: &PlanFace<'_>, border: usize) -> bool {
    let (border, uv_box) = (BORDERS[border], face.healed.uv_box);
    let (axis, [low, high]) = (border.along.other().index(), uv_box[border.along.other().index()]);
    let is_on_it = |uv: DVec2| (uv[axis] - border.across(uv_box)).abs() <= AT_POLE * (high - low) / 16.0;
    let mut along_it = (0..face.coedges.len()).filter(|&i| face.pcurve(i).polyline.iter().all(|at| is_on_it(at.uv)));
    let is_degenerate = |coedge: usize| face.coedges[coedge].edge().curve().is_none();
    along_it.next().is_some_and(is_degenerate) && along_it.all(is_degenerate) && {
        let points = |across: f64| {
            let side = |fraction: f64| border.along.pair(along(uv_box[border.along.index()], fraction), across);
            Bounds::of([0.0, 0.4, 1.0].map(|fraction| face.domain().point(side(fraction).into())))
        };
        points(border.across(uv_box)).diagonal() <= 0.05 * points(low.midpoint(high)).diagonal()
    }
}

/// The interval that holds a value, or the nearest, and how far along it the value is.
pub(super) fn locate(value: f64, stops: &[f64]) -> (usize, f64) {
    let interval = leading(&stops[1..stops.len() - 1], |stop| stop <= value);
    let width = stops[interval + 1] - stops[interval];
    (interval, if width > 0.0 { (value - stops[interval]) / width } else { 0.0 })
}

fn convert(value: f64, from: &[f64], to: &[f64]) -> f64 {
    let (interval, fraction) = locate(value, from);
    along([to[interval], to[interval + 1]], fraction)
}

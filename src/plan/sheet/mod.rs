//! A face as the planner sees it: a surface and the sides that bound it, each a curve in space.

mod clip;
mod image;

use std::borrow::Cow;
use std::ops::Range;

use glam::{DVec2, DVec3};

use super::measure::distance_to_segment;
use super::tolerances::Tolerances;
use crate::geometry::{Curve, Direction, GeometryError, Sample, Surface};
use crate::model::{Edge, Face};

/// Why a face makes no sheet.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum SheetError {
    #[error("its surface has no area, to within rounding")]
    NoArea,
    #[error("its knots are too close together, for their size, to place loops between them")]
    CoarseDomain,
    #[error("a trimming curve is too erratic on its surface to be followed")]
    Erratic,
    #[error(transparent)]
    Geometry(#[from] GeometryError),
}

pub(super) struct Sheet<'m> {
    /// Which of the model's objects it is.
    pub object: usize,
    pub face: &'m Face,
    pub tolerances: Tolerances,
    pub sides: Vec<Side<'m>>,
    pub extent: Extent,
}

/// How much of its surface a sheet covers.
pub(super) enum Extent {
    /// All of it. The sides are the borders of the domain, in the order of [`BORDERS`].
    Whole,
    /// What its sides wind round in parameter space. These are the places where they meet.
    Trimmed(Vec<DVec2>),
    /// What lies left of these loops of sides, whose parameters have yet to be found.
    Bounded(Vec<Range<usize>>),
}

/// A stretch of a sheet's boundary, with the sheet on its left in parameter space.
pub(super) struct Side<'m> {
    pub curve: Cow<'m, Curve>,
    /// The curve's parameters at the side's start and end, which may fall.
    pub range: [f64; 2],
    pub trace: Trace<'m>,
    /// Sides of one sheet meet where they have the same joint.
    pub joints: [usize; 2],
    /// How far the curve may be from the true side.
    pub fit: f64,
}

/// Where a side is in parameter space.
pub(super) enum Trace<'m> {
    /// The curve's parameter is the surface's in one direction.
    Iso { along: Direction, across: f64 },
    /// This curve in (u, v) has the same parameter.
    Trim(Cow<'m, Curve>),
    /// Unknown: the side is an edge of a B-rep.
    Space(&'m Edge),
}

/// A border of a rectangle in parameter space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Border {
    pub along: Direction,
    /// 0 if the other parameter is lowest there, 1 if highest.
    pub end: usize,
    /// Going anticlockwise, its parameter rises.
    pub rises: bool,
}

/// Anticlockwise from the lowest corner.
pub(super) const BORDERS: [Border; 4] = [
    Border { along: Direction::U, end: 0, rises: true },
    Border { along: Direction::V, end: 1, rises: true },
    Border { along: Direction::U, end: 1, rises: false },
    Border { along: Direction::V, end: 0, rises: false },
];

impl Border {
    /// The value of the other parameter along it.
    pub fn across(self, uv_box: [[f64; 2]; 2]) -> f64 {
        uv_box[self.along.other().index()][self.end]
    }

    /// Its parameter at its start and its end, going anticlockwise.
    pub fn range(self, uv_box: [[f64; 2]; 2]) -> [f64; 2] {
        let [low, high] = uv_box[self.along.index()];
        if self.rises { [low, high] } else { [high, low] }
    }

    pub fn uv(self, uv_box: [[f64; 2]; 2], t: f64) -> DVec2 {
        self.along.pair(t, self.across(uv_box)).into()
    }
}

impl<'m> Sheet<'m> {
    pub fn new(object: usize, face: &'m Face, tolerances: Tolerances) -> Result<Self, SheetError> {
        let surface = face.surface();
        let is_coarse = |[start, end]: [f64; 2]| end - start < 1e-11 * start.abs().max(end.abs());
        if face.is_trimmed() && surface.domain().into_iter().any(is_coarse) {
            return Err(SheetError::CoarseDomain);
        }
        let (sides, extent) = if face.edge_loops().iter().any(|chain| !chain.uses.is_empty()) {
            edge_sides(face)
        } else if is_straight(surface) {
            return Err(SheetError::NoArea);
        } else if let Some(trimmed) = clip::sides(face, tolerances)? {
            trimmed
        } else {
            let side =
                |i: usize| Side::on_border(surface, BORDERS[i], BORDERS[i].range(surface.domain()), [i, (i + 1) % 4]);
            ((0..4).map(side).collect(), Extent::Whole)
        };
        Ok(Self { object, face, tolerances, sides, extent })
    }

    pub fn surface(&self) -> &'m Surface {
        self.face.surface()
    }

    /// The true point of one of its sides.
    pub fn point(&self, side: usize, t: f64) -> DVec3 {
        let side = &self.sides[side];
        match &side.trace {
            Trace::Trim(trim) => {
                let uv = trim.point(t);
                self.surface().point(uv.x, uv.y)
            }
            Trace::Iso { .. } | Trace::Space(_) => side.curve.point(t),
        }
    }
}

impl Side<'_> {
    fn on_border(surface: &Surface, border: Border, range: [f64; 2], joints: [usize; 2]) -> Self {
        let (along, across) = (border.along, border.across(surface.domain()));
        let curve = Cow::Owned(surface.isocurve_at(along, Sample::from(across)));
        Self { curve, range, trace: Trace::Iso { along, across }, joints, fit: 0.0 }
    }

    /// Where it is in parameter space, if that is known.
    pub fn uv(&self, t: f64) -> Option<DVec2> {
        match &self.trace {
            Trace::Iso { along, across } => Some(along.pair(t, *across).into()),
            Trace::Trim(trim) => Some(trim.point(t).truncate()),
            Trace::Space(_) => None,
        }
    }
}

/// Whether all control points lie on one line, as far as a mesh in f32 could tell.
fn is_straight(surface: &Surface) -> bool {
    let (points, bounds) = (surface.points(), surface.bounds());
    let resolution = bounds.resolution().max(f64::from(f32::EPSILON) / 2.0 * bounds.diagonal());
    let farthest = |from: DVec3| {
        let farther = |a: DVec3, &b: &DVec3| if b.distance_squared(from) > a.distance_squared(from) { b } else { a };
        points.iter().fold(from, farther)
    };
    let start = farthest(points[0]);
    let ends = [start, farthest(start)];
    points.iter().all(|&point| distance_to_segment(point, ends) <= resolution)
}

/// The sides of a B-rep face. Its loops go round its front, which may be the surface's back.
fn edge_sides(face: &Face) -> (Vec<Side<'_>>, Extent) {
    let mut sides = Vec::with_capacity(face.edge_loops().iter().map(|chain| chain.uses.len()).sum());
    let mut loops = Vec::with_capacity(face.edge_loops().len());
    for chain in face.edge_loops().iter().filter(|chain| !chain.uses.is_empty()) {
        let first = sides.len();
        for i in 0..chain.uses.len() {
            let edge_use = &chain.uses[if face.is_reversed() { chain.uses.len() - 1 - i } else { i }];
            let [start, end] = edge_use.edge.curve.domain();
            sides.push(Side {
                curve: Cow::Borrowed(&edge_use.edge.curve),
                range: if edge_use.reversed == face.is_reversed() { [start, end] } else { [end, start] },
                trace: Trace::Space(&edge_use.edge),
                joints: [2 * sides.len(), 2 * sides.len() + 1],
                fit: 0.0,
            });
        }
        loops.push(first..sides.len());
    }
    (sides, Extent::Bounded(loops))
}

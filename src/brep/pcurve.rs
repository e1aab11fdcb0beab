//! A coedge's curve in its face's parameters.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use smallvec::{SmallVec, smallvec};

use super::domain::{BORDERS, Domain, UvBox};
use super::heal::HealError;
use super::image;
use crate::geometry::Curve;
use crate::geometry::range::{along, rising};

/// A curve in a face's parameter space.
///
/// After healing it runs the way of its coedge, and ends exactly where the next one starts.
#[derive(Clone, Debug, PartialEq)]
pub struct Pcurve {
    pub(crate) map: Map,
    /// Points of it from start to end, close enough to show its shape and to seed point inversion.
    pub(crate) polyline: Polyline,
    /// The same curve in space, with the same parameter; `None` at a pole.
    pub(crate) image: Option<Arc<Curve>>,
    /// How far a fitted image may be from the true one.
    pub(crate) fit: f64,
    /// How far the image was found to be from the surface.
    pub(crate) gap: f64,
}

pub(crate) type Polyline = SmallVec<[UvSample; 3]>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct UvSample {
    pub t: f64,
    pub uv: DVec2,
}

/// How the parameter gives (u, v) between the points of the polyline.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Map {
    /// By straight lines.
    Linear,
    /// Along one of the [`BORDERS`] of the face's box. The parameter is the surface's own.
    Border(usize),
    /// By a curve in (u, v), moved by whole periods.
    Spline { curve: Arc<Curve>, shift: DVec2 },
    /// By inverting the image's point. A spline as exact would take far more inversions than a mesh does.
    Projection(Arc<Domain>),
}

impl Pcurve {
    pub(crate) fn new(map: Map, polyline: Polyline) -> Self {
        Self { map, polyline, image: None, fit: 0.0, gap: 0.0 }
    }

    pub(crate) fn stated(curve: Curve) -> Self {
        let ends = curve.domain().map(|t| UvSample { t, uv: curve.point(t).truncate() });
        Self::new(Map::Spline { curve: curve.into(), shift: DVec2::ZERO }, Polyline::from_slice(&ends))
    }

    pub(crate) fn line([from, to]: [DVec2; 2]) -> Self {
        Self::new(Map::Linear, smallvec![UvSample { t: 0.0, uv: from }, UvSample { t: 1.0, uv: to }])
    }

    pub(crate) fn on_border(border: usize, uv_box: UvBox, range: [f64; 2]) -> Self {
        let ends = range.map(|t| UvSample { t, uv: BORDERS[border].uv(uv_box, t) });
        Self::new(Map::Border(border), Polyline::from_slice(&ends))
    }

    /// Its parameter at its start and its end, which may fall.
    pub fn range(&self) -> [f64; 2] {
        [self.polyline[0].t, self.polyline[self.polyline.len() - 1].t]
    }

    /// The (u, v) at a parameter. On a closed surface they may be whole periods outside the domain.
    pub fn point(&self, t: f64) -> [f64; 2] {
        self.uv(t).into()
    }

    pub(crate) fn uv(&self, t: f64) -> DVec2 {
        let next = self.place_of(t);
        let (from, to) = (self.polyline[next - 1], self.polyline[next]);
        if t == from.t || t == to.t {
            return if t == from.t { from.uv } else { to.uv };
        }
        let between = from.uv + (to.uv - from.uv) * ((t - from.t) / (to.t - from.t));
        match (&self.map, &self.image) {
            (Map::Spline { curve, shift }, _) => curve.point(t).truncate() + shift,
            (Map::Projection(domain), Some(image)) => {
                domain.invert(image.point(t), Some(between), 2.0 * self.gap + domain.near_enough()).uv
            }
            _ => between,
        }
    }

    /// The point of the face's boundary at a parameter. A fitted image only comes close to it.
    pub(crate) fn point_in_space(&self, domain: &Domain, t: f64) -> DVec3 {
        match &self.image {
            Some(image) if self.fit == 0.0 => image.point(t),
            _ => domain.point(self.uv(t)),
        }
    }

    /// Which of the [`BORDERS`] it runs along, if healing put it there.
    pub(crate) fn border(&self) -> Option<usize> {
        if let Map::Border(border) = self.map { Some(border) } else { None }
    }

    /// The curve in (u, v), if it is given as one.
    pub(crate) fn spline(&self) -> Option<&Curve> {
        if let Map::Spline { curve, .. } = &self.map { Some(curve) } else { None }
    }

    /// The image of a spline in (u, v), fitted to within `precision`, and the precision that it has.
    pub(crate) fn fitted_image(&self, domain: &Domain, precision: f64) -> Option<Result<(Curve, f64), HealError>> {
        Some(image::fit(domain, self.spline()?, rising(self.range()), precision))
    }

    pub(crate) fn ends(&self) -> [DVec2; 2] {
        [self.polyline[0].uv, self.polyline[self.polyline.len() - 1].uv]
    }

    pub(crate) fn end_mut(&mut self, end: usize) -> &mut DVec2 {
        let last = self.polyline.len() - 1;
        &mut self.polyline[end * last].uv
    }

    /// The segments of the polyline.
    pub(crate) fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> + Clone + '_ {
        self.polyline.array_windows().map(|[from, to]| [from.uv, to.uv])
    }

    pub(crate) fn shift(&mut self, by: DVec2) {
        self.polyline.iter_mut().for_each(|sample| sample.uv += by);
        if let Map::Spline { shift, .. } = &mut self.map {
            *shift += by;
        }
    }

    /// Whether the polyline is all there is to it.
    pub(crate) fn is_polygonal(&self) -> bool {
        let is_polygon = |curve: &Curve| curve.knots().degree() == 1;
        match &self.map {
            Map::Linear | Map::Border(_) => true,
            Map::Spline { curve, .. } => is_polygon(curve),
            Map::Projection(domain) => domain.is_plane() && self.image.as_deref().is_some_and(is_polygon),
        }
    }

    /// Adds the middle of each of the polyline's segments that `wants` it. Returns whether any did.
    pub(crate) fn halve_where(&mut self, wants: impl Fn([DVec2; 2]) -> bool) -> bool {
        if self.is_polygonal() || !self.segments().any(&wants) {
            return false;
        }
        let mut finer: Polyline = smallvec![self.polyline[0]];
        for &[from, to] in self.polyline.array_windows() {
            let t = along([from.t, to.t], 0.5);
            finer.extend((t != from.t && t != to.t && wants([from.uv, to.uv])).then(|| UvSample { t, uv: self.uv(t) }));
            finer.push(to);
        }
        self.polyline = finer;
        true
    }

    /// The part between two parameters, which are in its own order.
    pub(crate) fn part(&self, range: [f64; 2]) -> Self {
        let [first, last] = range.map(|t| UvSample { t, uv: self.uv(t) });
        let ([low, high], [from, to]) = (rising(range), range.map(|t| self.place_of(t)));
        let between = self.polyline[from.min(to)..to].iter().filter(|sample| low < sample.t && sample.t < high);
        self.with_polyline([first].into_iter().chain(between.copied()).chain([last]).collect())
    }

    pub(crate) fn with_polyline(&self, polyline: Polyline) -> Self {
        Self { map: self.map.clone(), polyline, image: self.image.clone(), fit: self.fit, gap: self.gap }
    }

    /// The point of the polyline that ends the segment which holds `t`.
    fn place_of(&self, t: f64) -> usize {
        let [start, end] = self.range();
        1 + self.polyline[1..self.polyline.len() - 1].partition_point(|sample| (sample.t < t) == (start < end))
    }
}

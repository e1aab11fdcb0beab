//! A surface's parameter domain: where it wraps round, where it collapses, and how points map back to it.

use std::borrow::Cow;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::heal::thresholds::{CLOSURE_SHARES, INVERSION_SHARE, ON_SURFACE_SHARE};
use crate::geometry::closest::Projector;
use crate::geometry::inversion::Inverse;
use crate::geometry::range::along;
use crate::geometry::{Analytic, Bounds, Direction, GeometryError, KnotVector, MAX_CONTROL_POINTS, Sample, Surface};

/// The lowest and highest u, and v.
pub(crate) type UvBox = [[f64; 2]; 2];

/// One side of a [`UvBox`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Border {
    pub along: Direction,
    /// 0 if the other parameter is lowest there, 1 if highest.
    pub end: usize,
    /// Going anticlockwise, its parameter rises.
    pub rises: bool,
}

/// Anticlockwise from the lowest corner.
pub(crate) const BORDERS: [Border; 4] = [
    Border { along: Direction::U, end: 0, rises: true },
    Border { along: Direction::V, end: 1, rises: true },
    Border { along: Direction::U, end: 1, rises: false },
    Border { along: Direction::V, end: 0, rises: false },
];

impl Border {
    /// The value of the other parameter along it.
    pub fn across(self, uv_box: UvBox) -> f64 {
        uv_box[self.along.other().index()][self.end]
    }

    /// Its parameter at its start and its end, going anticlockwise.
    pub fn range(self, uv_box: UvBox) -> [f64; 2] {
        let [low, high] = uv_box[self.along.index()];
        if self.rises { [low, high] } else { [high, low] }
    }

    pub fn uv(self, uv_box: UvBox, t: f64) -> DVec2 {
        self.along.pair(t, self.across(uv_box)).into()
    }
}

/// The smallest box that holds the points.
pub(crate) fn uv_box_of(points: impl IntoIterator<Item = DVec2>) -> UvBox {
    let start = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    let (low, high) = points.into_iter().fold(start, |(low, high), uv| (low.min(uv), high.max(uv)));
    [[low.x, high.x], [low.y, high.y]]
}

/// The one place that decides whether a surface is closed, and where its poles are.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Domain {
    surface: Arc<Surface>,
    /// A periodic parameter may run on past the seam.
    pub periodic: [bool; 2],
    /// For each of the [`BORDERS`], the point that it collapses to, if it does.
    pub poles: [Option<DVec3>; 4],
    inverse: Option<Inverse>,
    /// The diagonal of the control net's box.
    pub size: f64,
    /// Periodic parameters are rounded to multiples of this, so that adding periods is exact.
    quantum: DVec2,
}

/// Where a point is on a surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inversion {
    pub uv: DVec2,
    /// How far the point is from the surface.
    pub distance: f64,
}

impl Domain {
    /// Borders that are within `gap` of each other are a seam, and one that is shorter is a pole.
    pub fn new(surface: Arc<Surface>, analytic: Option<&Analytic>, gap: f64) -> Self {
        let largest = surface.domain().map(|[start, end]| start.abs().max(end.abs()).max((end - start) * 2048.0));
        let mut domain = Self {
            periodic: [false; 2],
            poles: [None; 4],
            inverse: Inverse::of(&surface, analytic),
            size: surface.bounds().diagonal(),
            quantum: largest.map(|largest| largest.log2().ceil().exp2() * 2.0 * f64::EPSILON).into(),
            surface,
        };
        if !domain.is_plane() {
            Direction::BOTH.into_iter().for_each(|direction| domain.find_closure(direction, gap));
        }
        // The two poles of a horn torus are one point, but there is no way through them.
        for (_, border) in domain.poles.iter().zip(BORDERS).filter(|(pole, _)| pole.is_some()) {
            domain.periodic[border.along.other().index()] = false;
        }
        domain
    }

    fn find_closure(&mut self, direction: Direction, gap: f64) {
        // No symmetry makes these coincide.
        const FRACTIONS: [f64; 5] = [0.0, 0.211, 0.537, 0.829, 1.0];
        let point = |fraction: f64, across: f64| {
            let ([in_u, in_v], [u, v]) = (self.surface.domain(), direction.pair(fraction, across));
            self.surface.point(along(in_u, u), along(in_v, v))
        };
        let isocurve = |across: f64| Bounds::of(FRACTIONS.map(|fraction| point(fraction, across)));
        let borders = [0.0, 1.0].map(isocurve);
        let longest = borders[0].diagonal().max(borders[1].diagonal()).max(isocurve(FRACTIONS[2]).diagonal());
        let [least, most] = CLOSURE_SHARES.map(|share| share * longest);
        let negligible = gap.max(least).min(most);
        let meets = |across: f64| point(0.0, across).distance(point(1.0, across)) <= negligible;
        self.periodic[direction.index()] = FRACTIONS.into_iter().all(meets);
        for (pole, border) in self.poles.iter_mut().zip(BORDERS).filter(|(_, border)| border.along == direction) {
            *pole = (borders[border.end].diagonal() <= negligible).then(|| borders[border.end].center());
        }
    }

    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Whether the surface is a parallelogram, evenly parametrised.
    pub fn is_plane(&self) -> bool {
        matches!(self.inverse, Some(Inverse::Plane { .. }))
    }

    pub fn has_closed_form(&self) -> bool {
        self.inverse.is_some()
    }

    pub fn period(&self, axis: usize) -> Option<f64> {
        let [start, end] = self.surface.domain()[axis];
        self.periodic[axis].then(|| ((end - start) / self.quantum[axis]).round() * self.quantum[axis])
    }

    pub fn is_seam(&self, border: Border) -> bool {
        self.periodic[border.along.other().index()]
    }

    /// Whether it has no border in space, like a sphere or a torus.
    pub fn is_closed(&self) -> bool {
        self.poles.iter().zip(BORDERS).all(|(pole, border)| pole.is_some() || self.is_seam(border))
    }

    /// The copy of `uv`, by whole periods, that is nearest to `reference`.
    pub fn lifted(&self, uv: DVec2, reference: DVec2) -> DVec2 {
        let lift = |i: usize| {
            let Some(period) = self.period(i) else { return uv[i] };
            (uv[i] / self.quantum[i]).round() * self.quantum[i] + ((reference[i] - uv[i]) / period).round() * period
        };
        DVec2::new(lift(0), lift(1))
    }

    pub fn projector(&self) -> Projector<'_> {
        Projector { surface: &self.surface, periodic: self.periodic, precision: INVERSION_SHARE * self.size }
    }

    /// A point that is found this near to the surface is on it.
    pub fn near_enough(&self) -> f64 {
        ON_SURFACE_SHARE * self.size
    }

    pub fn point(&self, uv: DVec2) -> DVec3 {
        self.surface.point_at(self.projector().wrapped(uv))
    }

    /// The point, ∂u and ∂v.
    pub fn frame(&self, uv: DVec2) -> [DVec3; 3] {
        self.surface.frame_at(self.projector().wrapped(uv))
    }

    /// Point inversion, in the period of the seed. Starting there keeps it on one turn of a coiled
    /// surface. All of the surface is searched only if that ends farther off than `near_enough`.
    pub fn invert(&self, point: DVec3, seed: Option<DVec2>, near_enough: f64) -> Inversion {
        let (uv, distance) =
            self.inverse.and_then(|inverse| inverse.invert(&self.surface, point)).unwrap_or_else(|| {
                let projector = self.projector();
                let found = match seed.map(|seed| projector.descend(point, &projector.foot(point, seed))) {
                    Some(near) if near.distance <= near_enough => near,
                    near => {
                        let closest = projector.closest(point, near_enough);
                        near.filter(|near| near.distance <= 2.0 * closest.distance).unwrap_or(closest)
                    }
                };
                (found.uv, found.distance)
            });
        Inversion { uv: self.lifted(uv, seed.unwrap_or(uv)), distance }
    }

    /// How many of the surface's knots lie between two places, in u and in v.
    pub fn knots_between(&self, ends: [DVec2; 2]) -> [usize; 2] {
        Direction::BOTH.map(|direction| {
            let (axis, vector) = (direction.index(), self.surface.knots(direction));
            let [start, end] = vector.domain();
            let place = |uv: DVec2| {
                let lap = if self.periodic[axis] { ((uv[axis] - start) / (end - start)).floor() } else { 0.0 };
                let span = vector.span((uv[axis] - lap * (end - start)).into());
                span as f64 + lap * vector.control_count() as f64
            };
            (place(ends[0]) - place(ends[1])).abs() as usize
        })
    }

    /// The same sample within the domain.
    pub fn wrapped(&self, axis: usize, Sample { t, below }: Sample) -> Sample {
        let vector = self.surface().knots(Direction::BOTH[axis]);
        let [start, end] = vector.domain();
        if !self.periodic[axis] {
            return Sample { t: t.clamp(start, end), below };
        }
        let t = start + (t - start).rem_euclid(end - start);
        // Whole periods take a knot to itself only up to rounding, and its side matters.
        let near_knot = vector
            .span_range(vector.span(t.into()))
            .into_iter()
            .find(|knot| (knot - t).abs() <= 64.0 * self.quantum[axis]);
        let t = near_knot.unwrap_or(t);
        Sample { t: if t == start || t == end { [start, end][usize::from(below)] } else { t }, below }
    }

    /// The surface, repeated until its domain covers the box.
    pub fn unrolled(&self, uv_box: UvBox) -> Result<Cow<'_, Surface>, GeometryError> {
        let mut surface = Cow::Borrowed(self.surface());
        for direction in Direction::BOTH.into_iter().filter(|direction| self.periodic[direction.index()]) {
            let ([start, end], [low, high]) = (surface.domain()[direction.index()], uv_box[direction.index()]);
            if low < start || high > end {
                let laps = [((low - start) / (end - start)).floor(), ((high - start) / (end - start)).ceil()];
                surface = Cow::Owned(repeated(&surface.restricted(direction, [start, end])?, direction, laps)?);
            }
        }
        Ok(surface)
    }
}

/// Copies of a clamped surface end to end, from one lap up to another.
fn repeated(surface: &Surface, direction: Direction, [first, end]: [f64; 2]) -> Result<Surface, GeometryError> {
    let laps = (end - first) as usize;
    if laps.saturating_mul(surface.points().len()) > MAX_CONTROL_POINTS {
        return Err(GeometryError::TooManyPoints(laps.saturating_mul(surface.points().len())));
    }
    let (vector, counts) = (surface.knots(direction), surface.counts());
    let ([low, high], count) = (vector.domain(), vector.control_count());
    let shifted = |lap: usize, knot: f64| knot + (first + lap as f64) * (high - low);
    let inner = (0..laps).flat_map(|lap| vector.knots()[..count].iter().map(move |&knot| shifted(lap, knot)));
    let knots: Vec<f64> = inner.chain(std::iter::repeat_n(shifted(laps, low), vector.degree() + 1)).collect();
    let [u, v] = direction.pair(KnotVector::new(vector.degree(), knots)?, surface.knots(direction.other()).clone());
    let columns = v.control_count();
    let sources =
        (0..laps * surface.points().len()).map(|i| surface.index([i / columns % counts[0], i % columns % counts[1]]));
    let unrolled = Surface::new(u, v, sources.clone().map(|i| surface.points()[i]).collect::<Vec<_>>())?;
    match surface.weights() {
        Some(weights) => unrolled.with_weights(sources.map(|i| weights[i]).collect::<Vec<_>>()),
        None => Ok(unrolled),
    }
}

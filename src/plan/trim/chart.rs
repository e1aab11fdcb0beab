//! How a surface's parameters map onto it: where they wrap round, and where they collapse.

use std::borrow::Cow;

use glam::{DVec2, DVec3};

use crate::geometry::closest::{Projector, SurfaceFoot};
use crate::geometry::{Bounds, Direction, GeometryError, KnotVector, MAX_CONTROL_POINTS, Sample, Surface};
use crate::plan::grid::UvBox;
use crate::plan::measure::along;
use crate::plan::sheet::{BORDERS, Border};
use crate::plan::tolerances::Tolerances;

pub(super) struct Chart<'m> {
    pub projector: Projector<'m>,
    /// For each of the [`BORDERS`], the point that it collapses to, if it does.
    pub poles: [Option<DVec3>; 4],
    /// If the surface is a parallelogram: its lowest corner, and the gradients of u and v.
    plane: Option<[DVec3; 3]>,
    /// Periodic parameters are rounded to multiples of this, so that adding periods is exact.
    quantum: DVec2,
}

impl<'m> Chart<'m> {
    /// A chart whose parameters stop at the domain's border.
    pub fn plain(surface: &'m Surface, tolerances: Tolerances) -> Self {
        let precision = (tolerances.slack() / 100.0).min(1e-7 * surface.bounds().diagonal());
        let largest = surface.domain().map(|[start, end]| start.abs().max(end.abs()).max((end - start) * 2048.0));
        Self {
            projector: Projector { surface, periodic: [false; 2], precision },
            poles: [None; 4],
            plane: plane_of(surface),
            quantum: largest.map(|largest| largest.log2().ceil().exp2() * 2.0 * f64::EPSILON).into(),
        }
    }

    /// A chart with the surface's seams and poles.
    pub fn closed(surface: &'m Surface, tolerances: Tolerances) -> Self {
        // No symmetry makes these coincide.
        const FRACTIONS: [f64; 5] = [0.0, 0.211, 0.537, 0.829, 1.0];
        let mut chart = Self::plain(surface, tolerances);
        if chart.plane.is_some() {
            return chart;
        }
        let [in_u, in_v] = surface.domain();
        let probes = FRACTIONS.map(|u| FRACTIONS.map(|v| surface.point(along(in_u, u), along(in_v, v))));
        let line = |direction: Direction, across: usize| {
            [0, 1, 2, 3, 4].map(|i| direction.pair(i, across)).map(|[i, j]| probes[i][j])
        };
        for direction in Direction::BOTH {
            let longest = (0..5).map(|across| Bounds::of(line(direction, across)).diagonal()).fold(0.0, f64::max);
            let negligible = (0.1 * tolerances.tolerance).clamp(1e-7 * longest, 1e-3 * longest);
            let meets = |across: usize| line(direction, across)[0].distance(line(direction, across)[4]) <= negligible;
            chart.projector.periodic[direction.index()] = (0..5).all(meets);
            for (pole, border) in chart.poles.iter_mut().zip(BORDERS).filter(|(_, border)| border.along == direction) {
                let bounds = Bounds::of(line(direction, 4 * border.end));
                *pole = (bounds.diagonal() <= negligible).then(|| bounds.center());
            }
        }
        // The poles of a horn torus coincide, but there is no way through them.
        for (_, border) in chart.poles.iter().zip(BORDERS).filter(|(pole, _)| pole.is_some()) {
            chart.projector.periodic[border.along.other().index()] = false;
        }
        chart
    }

    pub fn surface(&self) -> &'m Surface {
        self.projector.surface
    }

    pub fn is_plane(&self) -> bool {
        self.plane.is_some()
    }

    pub fn period(&self, axis: usize) -> Option<f64> {
        let [start, end] = self.surface().domain()[axis];
        self.projector.periodic[axis].then(|| ((end - start) / self.quantum[axis]).round() * self.quantum[axis])
    }

    /// Whether the surface goes on beyond one of the domain's borders, or closes there.
    pub fn is_closed_at(&self, border: usize) -> bool {
        self.poles[border].is_some() || self.is_seam(BORDERS[border])
    }

    pub fn is_seam(&self, border: Border) -> bool {
        self.projector.periodic[border.along.other().index()]
    }

    /// The copy of `uv`, by whole periods, that is nearest to `reference`.
    pub fn lifted(&self, uv: DVec2, reference: DVec2) -> DVec2 {
        let lift = |i: usize| {
            let Some(period) = self.period(i) else { return uv[i] };
            (uv[i] / self.quantum[i]).round() * self.quantum[i] + ((reference[i] - uv[i]) / period).round() * period
        };
        DVec2::new(lift(0), lift(1))
    }

    /// The projection of a point, if the surface is a plane.
    pub fn foot_on_plane(&self, point: DVec3) -> Option<SurfaceFoot> {
        let [corner, by_u, by_v] = self.plane?;
        let [[u, _], [v, _]] = self.surface().domain();
        let uv = DVec2::new(u + by_u.dot(point - corner), v + by_v.dot(point - corner));
        Some(SurfaceFoot { uv, frame: [point, DVec3::ZERO, DVec3::ZERO], distance: 0.0 })
    }

    /// The same sample within the domain.
    pub fn wrapped(&self, axis: usize, Sample { t, below }: Sample) -> Sample {
        let vector = self.surface().knots(Direction::BOTH[axis]);
        let [start, end] = vector.domain();
        if !self.projector.periodic[axis] {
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

    /// The surface, repeated until its domain covers the uv box.
    pub fn unrolled(&self, uv_box: UvBox) -> Result<Cow<'m, Surface>, GeometryError> {
        let mut surface = Cow::Borrowed(self.surface());
        for direction in Direction::BOTH.into_iter().filter(|direction| self.projector.periodic[direction.index()]) {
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

fn plane_of(surface: &Surface) -> Option<[DVec3; 3]> {
    let &[a, d, b, c] = surface.points() else { return None };
    let is_even = surface.weights().is_none_or(|weights| weights.iter().all(|&weight| weight == weights[0]));
    let rounding = 16.0 * f64::EPSILON * [a, b, c, d].map(DVec3::length).into_iter().fold(0.0, f64::max);
    let [width, height] = surface.domain().map(|[start, end]| end - start);
    let normal = (b - a).cross(d - a);
    let gradients = [(d - a).cross(normal) * width, normal.cross(b - a) * height]
        .map(|gradient| gradient / normal.length_squared());
    let is_plane =
        is_even && (a - b + c - d).length() <= rounding && gradients.iter().all(|gradient| gradient.is_finite());
    is_plane.then_some([a, gradients[0], gradients[1]])
}

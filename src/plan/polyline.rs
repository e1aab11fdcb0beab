//! Chooses the samples of a curve.
//!
//! Probes suggest where the samples go. Each chord is then checked against the Bézier control
//! points of its stretch of curve: the curve lies in their convex hull, and distance to a segment
//! is convex, so the farthest control point bounds the curve's distance from the chord.

use glam::{DVec3, DVec4};
use smallvec::SmallVec;

use super::measure::{along, distance_to_segment, share, turn};
use super::tolerances::Tolerances;
use crate::geometry::{Curve, Sample, bezier};

/// Tangents that differ by less than this, in radians, make no corner.
pub(super) const SMALLEST_CORNER: f64 = 1e-6;
/// A chord is halved at most this often for its angle, which at a cusp never settles.
const MAX_ANGLE_HALVINGS: usize = 5;
const MAX_HALVINGS: usize = 48;
const RESPACINGS: usize = 3;
const MAX_FOR_NORMALS: f64 = 3.0;
/// A stretch gets at most this many chords for each probe and each chord that the probes foresaw.
/// More would only be needed if rounding errors were larger than the tolerance, and then none would do.
const MAX_GROWTH: f64 = 64.0;

/// The unit normals of an edge's two faces at a parameter; zero where there is none.
pub(super) type Normals<'n> = &'n dyn Fn(f64) -> [DVec3; 2];

type Polygon = SmallVec<[DVec4; 6]>;

/// How many chords a curve needs, and where.
#[derive(Clone, Debug)]
pub(super) struct Sizing {
    /// One for each stretch between corners.
    stretches: Vec<Density>,
    sag: f64,
    tolerances: Tolerances,
}

/// Parameters, each with the number of chords needed up to it.
#[derive(Clone, Debug)]
struct Density(Vec<(f64, f64)>);

/// Samples in rising order, a corner twice, and a bound on the chords' distance from the curve.
pub(super) struct Polyline {
    pub samples: Vec<Sample>,
    pub deviation: f64,
    /// Some chord is longer than it should be, since halving stopped at a limit.
    pub is_capped: bool,
}

impl Sizing {
    /// Probes `range` of the curve. Knots where it turns by more than `corner` become samples.
    pub fn new(curve: &Curve, range: [f64; 2], sag: f64, tolerances: Tolerances, corner: f64) -> Self {
        let vector = curve.knots();
        let spans = vector.spans_in(range);
        let probes = match vector.degree() {
            1 if curve.weights().is_none() => 1,
            degree => (8 * degree).div_ceil(spans.clone().count()).max(degree + 1),
        };
        let mut stretches = vec![Density(vec![(range[0], 0.0)])];
        let mut last = Probe::at(curve, range[0].into());
        for (_, part) in spans {
            if part[0] > range[0] && vector.multiplicity(part[0]) >= vector.degree() {
                let next = Probe::at(curve, part[0].into());
                let has_no_tangent = last.tangent == DVec3::ZERO || next.tangent == DVec3::ZERO;
                let is_torn = last.point.distance(next.point) > tolerances.slack();
                if has_no_tangent || is_torn || turn(last.tangent, next.tangent) > corner {
                    stretches.push(Density(vec![(part[0], 0.0)]));
                    last = next;
                }
            }
            let Density(density) = stretches.last_mut().expect("there is a first stretch");
            for i in 1..=probes {
                let t = along(part, i as f64 / probes as f64);
                let next = Probe::at(curve, Sample::below(t));
                let (angle, length) = (turn(last.tangent, next.tangent), last.point.distance(next.point));
                // An arc of length s that turns by θ sags by s·θ / 8.
                let chords = (length * angle / (8.0 * sag))
                    .sqrt()
                    .max(angle / tolerances.angle)
                    .max(length / tolerances.max_edge);
                density.push((t, density[density.len() - 1].1 + chords));
                last = next;
            }
        }
        Self { stretches, sag, tolerances }
    }

    /// About how many chords there will be.
    pub fn estimate(&self) -> f64 {
        self.stretches.iter().map(Density::count).sum()
    }

    pub fn tolerances(&self) -> Tolerances {
        self.tolerances
    }

    /// Samples that meet the tolerances.
    pub fn place(&self, curve: &Curve) -> Polyline {
        self.place_along(curve, &|_| [DVec3::ZERO; 2])
    }

    /// Samples between which the `normals` too turn no further than the angle.
    pub fn place_along(&self, curve: &Curve, normals: Normals<'_>) -> Polyline {
        let mut polyline = Polyline { samples: Vec::new(), deviation: 0.0, is_capped: false };
        for density in &self.stretches {
            let chords = self.spaced_chords(curve, density, normals);
            polyline.samples.push(chords[0].range[0].into());
            let mut spare = (density.most_chords() as usize).saturating_sub(chords.len());
            for chord in chords {
                self.push_halves(curve, chord, 0, &mut spare, &mut polyline);
            }
            polyline.samples.last_mut().expect("a stretch has samples").below = true;
        }
        polyline
    }

    /// Spaces chords by the density, then by what those turn out to need, until all pass.
    fn spaced_chords(&self, curve: &Curve, density: &Density, normals: Normals<'_>) -> Vec<Chord> {
        let chords_of = |density: &Density, count: f64| -> Vec<Chord> {
            let parameters = density.divide(count as usize);
            let (mut last, mut last_normals) = (Probe::at(curve, parameters[0].into()), normals(parameters[0]));
            let chord = |&[start, end]: &[f64; 2]| {
                // Only on a knot do two chords see their common end differently.
                let first = if curve.knots().multiplicity(start) == 0 { last } else { Probe::at(curve, start.into()) };
                last = Probe::at(curve, Sample::below(end));
                let (chord, before) = (self.chord_between(curve, [start, end], [first, last]), last_normals);
                last_normals = normals(end);
                // Across a crease no chord is short enough.
                let turning =
                    turn(before[0], last_normals[0]).max(turn(before[1], last_normals[1])) / self.tolerances.angle;
                Chord { need_by_angle: chord.need_by_angle.max(turning.min(MAX_FOR_NORMALS)), ..chord }
            };
            parameters.array_windows().map(chord).collect()
        };
        let mut chords = chords_of(density, density.count());
        for round in 0..RESPACINGS {
            if chords.iter().all(|chord| chord.need() <= 1.0) {
                break;
            }
            let mut measured = vec![(chords[0].range[0], 0.0)];
            for chord in &chords {
                measured.push((chord.range[1], measured[measured.len() - 1].1 + chord.need()));
            }
            let measured = Density(measured);
            let at_least = (chords.len() + usize::from(round > 0)) as f64;
            chords = chords_of(&measured, measured.count().max(at_least).min(density.most_chords()));
        }
        chords
    }

    fn push_halves(&self, curve: &Curve, chord: Chord, depth: usize, spare: &mut usize, polyline: &mut Polyline) {
        let need = if depth < MAX_ANGLE_HALVINGS { chord.need() } else { chord.need_by_distance };
        let ([start, end], middle) = (chord.range, along(chord.range, 0.5));
        if need > 1.0 && depth < MAX_HALVINGS && *spare > 0 && start < middle && middle < end {
            *spare -= 1;
            for half in [[start, middle], [middle, end]] {
                self.push_halves(curve, self.chord(curve, half), depth + 1, spare, polyline);
            }
        } else {
            polyline.is_capped |= need > 1.0;
            polyline.samples.push(end.into());
            polyline.deviation = polyline.deviation.max(chord.deviation);
        }
    }

    fn chord(&self, curve: &Curve, range: [f64; 2]) -> Chord {
        self.chord_between(curve, range, [range[0].into(), Sample::below(range[1])].map(|end| Probe::at(curve, end)))
    }

    fn chord_between(&self, curve: &Curve, range: [f64; 2], [first, last]: [Probe; 2]) -> Chord {
        let (vector, chord) = (curve.knots(), last.point - first.point);
        let mut hull = Hull { chord, sag: self.sag, reached: 0.0 };
        let bound = |(span, part): (usize, [f64; 2])| {
            let mut polygon: Polygon =
                (span - vector.degree()..=span).map(|i| curve.homogeneous(i, first.point)).collect();
            bezier::extract(vector, span, part, &mut polygon);
            hull.bound(polygon, 0)
        };
        let deviation = vector.spans_in(range).map(bound).fold(0.0, f64::max);
        Chord {
            range,
            deviation,
            need_by_distance: (deviation / self.sag).sqrt().max(chord.length() / self.tolerances.max_edge),
            need_by_angle: turn(first.tangent, last.tangent) / (self.tolerances.angle * (1.0 + 1e-9)),
        }
    }
}

impl Density {
    fn count(&self) -> f64 {
        (self.0[self.0.len() - 1].1 - 1e-9).ceil().max(1.0)
    }

    fn most_chords(&self) -> f64 {
        MAX_GROWTH * (self.count() + self.0.len() as f64)
    }

    /// The parameters that cut the stretch into `count` chords of equal need.
    fn divide(&self, count: usize) -> Vec<f64> {
        let (end, total) = self.0[self.0.len() - 1];
        let mut parameters = vec![self.0[0].0];
        let mut next = 1;
        for i in 1..count {
            let target = total * i as f64 / count as f64;
            while self.0[next].1 < target {
                next += 1;
            }
            let ((low, before), (high, after)) = (self.0[next - 1], self.0[next]);
            let t = along([low, high], share(target - before, after - before));
            if parameters[parameters.len() - 1] < t && t < end {
                parameters.push(t);
            }
        }
        parameters.push(end);
        parameters
    }
}

#[derive(Clone, Copy)]
struct Probe {
    point: DVec3,
    /// Zero where the curve stands still.
    tangent: DVec3,
}

impl Probe {
    fn at(curve: &Curve, sample: Sample) -> Self {
        let at = curve.derivatives_at(sample);
        let [start, end] = curve.knots().span_range(curve.knots().span(sample));
        // Where the speed vanishes, the curve leaves along its acceleration.
        let bend = at.dtt * if sample.below { start - end } else { end - start };
        let direction = if at.dt.length_squared() > 1e-20 * bend.length_squared() { at.dt } else { bend };
        Self { point: at.point, tangent: direction.normalize_or_zero() }
    }
}

/// A chord, and into how many it would have to be cut to meet each tolerance. It passes if that is at most 1.
struct Chord {
    range: [f64; 2],
    deviation: f64,
    need_by_distance: f64,
    need_by_angle: f64,
}

impl Chord {
    fn need(&self) -> f64 {
        self.need_by_distance.max(self.need_by_angle)
    }
}

/// Bounds the distance of a curve's Bézier pieces from the segment between the origin and `chord`.
struct Hull {
    chord: DVec3,
    sag: f64,
    /// The greatest distance that the curve has been seen to have.
    reached: f64,
}

impl Hull {
    /// Halving tightens the bound until it is close to a distance that the curve really has.
    fn bound(&mut self, mut polygon: Polygon, depth: usize) -> f64 {
        const MAX_DEPTH: usize = 10;
        let distance =
            |point: &DVec4| distance_to_segment(point.truncate() * point.w.recip(), [DVec3::ZERO, self.chord]);
        let last = polygon.len() - 1;
        let at_ends = distance(&polygon[0]).max(distance(&polygon[last]));
        let bound = polygon[1..last].iter().map(distance).fold(at_ends, f64::max);
        self.reached = self.reached.max(at_ends);
        if bound <= self.reached + 0.02 * self.reached.max(self.sag) || depth == MAX_DEPTH {
            return bound;
        }
        let mut first_half = Polygon::new();
        for length in (0..=last).rev() {
            first_half.push(polygon[0]);
            for i in 0..length {
                polygon[i] = polygon[i].midpoint(polygon[i + 1]);
            }
        }
        self.bound(first_half, depth + 1).max(self.bound(polygon, depth + 1))
    }
}

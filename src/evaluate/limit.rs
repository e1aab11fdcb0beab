//! Unit normals and tangents in f64, with their limits where a derivative vanishes.
//!
//! With H the homogeneous shape and w its weight, each partial derivative points along
//! w·H′ − w′·H, a polynomial. So along a path that leaves a singular point, the normal is a
//! power series too, and its first term that is not zero is the limit.

use std::array::from_fn;

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::geometry::basis::Basis;
use crate::geometry::{Curve, Direction, KnotVector, Sample, Surface};

/// Enough terms for three coincident rows of control points.
const TERMS: usize = 7;
/// A derivative that is less than this share of its shape's size calls for the series.
const SUSPECT: f64 = 1e-6;
/// A term below this share of the largest is zero: files round the points of a collapsed edge.
const NEGLIGIBLE: f64 = 1e-7;
/// How far along its span to look when the series is all zero.
const STEPS: [f64; 4] = [1.0 / 4096.0, 1.0 / 256.0, 1.0 / 16.0, 0.5];

type Series<T> = [T; TERMS];

/// The unit normal ∂u × ∂v at (u, v). Where that vanishes, as at a pole, it is the limit from
/// inside the surface. It is what a vertex there gets, so unlike [`Surface::normal`] it is always
/// some direction, even on a surface with no area.
///
/// ```
/// use knotmesh::{DVec3, evaluate, geometry::Surface};
///
/// let triangle = Surface::bezier([1, 1], [DVec3::ZERO, DVec3::ZERO, DVec3::X, DVec3::Y])?;
/// assert_eq!(evaluate::normal(&triangle, 0.0, 0.5), DVec3::Z);
/// # Ok::<(), knotmesh::Error>(())
/// ```
pub fn normal(surface: &Surface, u: f64, v: f64) -> DVec3 {
    point_and_normal(surface, [u.into(), v.into()])[1]
}

/// The unit tangent at `t`. Where the derivative vanishes it is the limit from inside the
/// curve. Unlike [`Curve::tangent`], it is always some direction.
pub fn tangent(curve: &Curve, t: f64) -> DVec3 {
    point_and_tangent(curve, t.into())[1]
}

/// The point and [`normal`] on one side of any crease.
pub(crate) fn point_and_normal(surface: &Surface, at: [Sample; 2]) -> [DVec3; 2] {
    let [point, du, dv] = surface.frame_at(at);
    let [width, height] = surface.domain().map(|[start, end]| end - start);
    let (du, dv) = (du * width, dv * height);
    let (cross, speed) = (du.cross(dv), du.abs().max(dv.abs()).max_element());
    let regular = cross.abs().max_element() > SUSPECT * speed * speed.max(size_near(point, surface.points()));
    let normal = regular.then(|| cross.try_normalize()).flatten().or_else(|| limit_normal(surface, at));
    // What is left has no area at all, so any direction across it will do.
    let across = || (du + dv).try_normalize().map_or(DVec3::Z, |along| along.any_orthonormal_vector());
    [point, normal.or_else(|| cross.try_normalize()).unwrap_or_else(across)]
}

/// The point and [`tangent`] on one side of any corner.
pub(crate) fn point_and_tangent(curve: &Curve, at: Sample) -> [DVec3; 2] {
    let (local, [start, end]) = (curve.derivatives_at(at), curve.domain());
    let regular = local.dt.abs().max_element() * (end - start) > SUSPECT * size_near(local.point, curve.points());
    let tangent = regular.then(|| local.dt.try_normalize()).flatten().or_else(|| limit_tangent(curve, at));
    [local.point, tangent.unwrap_or(DVec3::X)]
}

/// A length to measure derivatives by, without a walk over the whole net.
fn size_near(point: DVec3, controls: &[DVec3]) -> f64 {
    let probes = [0, controls.len() / 2, controls.len() - 1].map(|index| (controls[index] - point).abs());
    probes.into_iter().fold(point.abs() * SUSPECT, DVec3::max).max_element()
}

fn limit_normal(surface: &Surface, at: [Sample; 2]) -> Option<DVec3> {
    let [u, v] = Direction::BOTH.map(|along| Path::new(surface.knots(along), at[along.index()]));
    let origin = surface.points()[surface.index([u.heaviest, v.heaviest])];
    let ([mut h, mut hu, mut hv], mut rounding) = ([[DVec4::ZERO; TERMS]; 3], 0.0);
    for (i, [value_u, slope_u]) in (u.first..).zip(&u.functions) {
        let [mut row, mut row_v] = [[DVec4::ZERO; TERMS]; 2];
        for (j, [value_v, slope_v]) in (v.first..).zip(&v.functions) {
            let control = surface.homogeneous([i, j], origin);
            row = from_fn(|k| row[k] + control * value_v[k]);
            row_v = from_fn(|k| row_v[k] + control * slope_v[k]);
            rounding = rounding_of(control, origin).max(rounding);
        }
        for (sum, row, factor) in [(&mut h, &row, value_u), (&mut hu, &row, slope_u), (&mut hv, &row_v, value_u)] {
            let term = product(row, factor, |control, factor| control * factor);
            *sum = from_fn(|k| sum[k] + term[k]);
        }
    }
    let (du, dv) = (direction(&h, &hu), direction(&h, &hv));
    let noise = rounding / h[0].w * (largest(&du) + largest(&dv));
    leading_term(&product(&du, &dv, DVec3::cross), noise).or_else(|| {
        let frames = STEPS.into_iter().map(|step| surface.frame_at([u.at(step), v.at(step)]));
        frames.filter_map(|[_, du, dv]| du.cross(dv).try_normalize()).next()
    })
}

fn limit_tangent(curve: &Curve, at: Sample) -> Option<DVec3> {
    let path = Path::new(curve.knots(), at);
    let origin = curve.points()[path.heaviest];
    let ([mut h, mut ht], mut rounding) = ([[DVec4::ZERO; TERMS]; 2], 0.0);
    for (index, [value, slope]) in (path.first..).zip(&path.functions) {
        let control = curve.homogeneous(index, origin);
        h = from_fn(|k| h[k] + control * value[k]);
        ht = from_fn(|k| ht[k] + control * slope[k]);
        rounding = rounding_of(control, origin).max(rounding);
    }
    leading_term(&direction(&h, &ht), rounding / h[0].w)
        .or_else(|| STEPS.into_iter().find_map(|step| curve.derivatives_at(path.at(step)).dt.try_normalize()))
}

/// The basis along a path from a sample into its span, towards the farther end.
struct Path {
    start: f64,
    /// The span's width, negative if the path runs down.
    reach: f64,
    first: usize,
    heaviest: usize,
    /// Each function and its slope, scaled so that no term is much above 1.
    functions: Vec<[Series<f64>; 2]>,
}

impl Path {
    fn new(knots: &KnotVector, sample: Sample) -> Self {
        let [low, high] = knots.span_range(knots.span(sample));
        let start = sample.t.clamp(low, high);
        let reach = if start - low <= high - start { high - low } else { low - high };
        let basis = Basis::<{ TERMS + 1 }>::at(knots, sample);
        let steepness: f64 = basis.functions.iter().map(|function| function[1].abs()).sum();
        let mut taylor = [1.0; TERMS];
        for k in 1..TERMS {
            taylor[k] = taylor[k - 1] * reach / (knots.degree() * k) as f64;
        }
        let expand = |function: &[f64; TERMS + 1]| {
            [from_fn(|k| function[k] * taylor[k]), from_fn(|k| function[k + 1] * taylor[k] / steepness)]
        };
        let functions = basis.functions.iter().map(expand).collect();
        Self { start, reach, first: basis.first, heaviest: basis.heaviest(), functions }
    }

    fn at(&self, step: f64) -> Sample {
        Sample { t: self.start + self.reach * step, below: self.reach > 0.0 }
    }
}

/// How far a homogeneous control point may be off, from the rounding of its coordinates.
fn rounding_of(control: DVec4, origin: DVec3) -> f64 {
    64.0 * f64::EPSILON * (control.xyz().abs() + origin.abs() * control.w).max_element()
}

/// (w·H′ − w′·H) / w², with the divisor held at its first term.
fn direction(h: &Series<DVec4>, slope: &Series<DVec4>) -> Series<DVec3> {
    let weight = h[0].w;
    product(h, slope, |h, slope| (slope.xyz() * h.w - h.xyz() * slope.w) / (weight * weight))
}

fn product<A: Copy, B: Copy, C: std::iter::Sum>(a: &Series<A>, b: &Series<B>, times: impl Fn(A, B) -> C) -> Series<C> {
    from_fn(|k| (0..=k).map(|i| times(a[i], b[k - i])).sum())
}

fn largest(series: &Series<DVec3>) -> f64 {
    series.iter().map(|term| term.abs().max_element()).fold(0.0, f64::max)
}

fn leading_term(series: &Series<DVec3>, noise: f64) -> Option<DVec3> {
    let floor = noise.max(NEGLIGIBLE * largest(series));
    series.iter().find(|term| term.abs().max_element() > floor)?.try_normalize()
}

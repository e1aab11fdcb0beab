//! De Casteljau's algorithm, and the Bézier form of a B-spline span.

use std::ops::{Add, Mul, RangeInclusive};

use glam::{DVec3, DVec4};
use smallvec::SmallVec;

use super::controls::Control;
use super::rows::transpose;
use super::{Curve, KnotVector, Surface};

/// The point at `t` of the Bézier curve with these control points; `None` if there are none.
///
/// ```
/// assert_eq!(knotmesh::geometry::de_casteljau(&[0.0, 1.0, 4.0], 0.5), Some(1.5));
/// ```
pub fn de_casteljau<P>(points: &[P], t: f64) -> Option<P>
where
    P: Copy + Add<Output = P> + Mul<f64, Output = P>,
{
    let mut level = SmallVec::<[P; 8]>::from_slice(points);
    for length in (1..level.len()).rev() {
        for i in 0..length {
            level[i] = level[i] * (1.0 - t) + level[i + 1] * t;
        }
    }
    level.first().copied()
}

impl Curve {
    /// The levels of de Casteljau's triangle at `t`: first the control points that act there,
    /// then one point fewer on each level, down to the point of the curve.
    ///
    /// Weights count. For a curve of several spans this is de Boor's triangle, the general case.
    pub fn de_casteljau_levels(&self, t: f64) -> Vec<Vec<DVec3>> {
        let mut level: Vec<Control> = self.knots.acting(t).map(|i| self.controls.get(i)).collect();
        let mut levels = vec![points_of(&level)];
        while level.len() > 1 {
            descend(&self.knots, t, &mut level);
            levels.push(points_of(&level));
        }
        levels
    }
}

impl Surface {
    /// The nets `[level][u][v]` of de Casteljau's pyramid at (u, v). Each level takes a step of
    /// [`Curve::de_casteljau_levels`] in both directions, down to the point of the surface.
    pub fn de_casteljau_levels(&self, u: f64, v: f64) -> Vec<Vec<Vec<DVec3>>> {
        let [in_u, in_v] = &self.knots;
        let row = |i| in_v.acting(v).map(|j| self.controls.get(self.index([i, j]))).collect();
        let mut net: Vec<Vec<Control>> = in_u.acting(u).map(row).collect();
        let mut levels = Vec::new();
        for _ in 0..=in_u.degree().max(in_v.degree()) {
            levels.push(net.iter().map(|row| points_of(row)).collect());
            for (knots, t) in [(in_v, v), (in_u, u)] {
                net.iter_mut().for_each(|row| descend(knots, t, row));
                net = transpose(&net);
            }
        }
        levels
    }
}

impl KnotVector {
    /// The control points that act at `t`.
    fn acting(&self, t: f64) -> RangeInclusive<usize> {
        let span = self.span(t.into());
        span - self.degree()..=span
    }
}

/// Takes a level of de Boor's triangle to the next, unless it is the last.
fn descend(vector: &KnotVector, t: f64, level: &mut Vec<Control>) {
    let (knots, span, next) = (vector.knots(), vector.span(t.into()), level.len() - 1);
    let t = t.clamp(knots[span], knots[span + 1]);
    for i in 0..next {
        let (low, high) = (knots[span + 1 + i - next], knots[span + 1 + i]);
        level[i] = level[i].mix(level[i + 1], (t - low) / (high - low));
    }
    level.truncate(next.max(1));
}

fn points_of(controls: &[Control]) -> Vec<DVec3> {
    controls.iter().map(|control| control.point).collect()
}

/// The number of ways to choose `k` of `n`, exact for every degree.
pub(super) fn binomial(n: usize, k: usize) -> f64 {
    (0..k).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
}

/// Turns the `degree + 1` control points of a span into the Bézier points of `range`, a part
/// of that span.
pub(crate) fn extract(vector: &KnotVector, span: usize, range: [f64; 2], points: &mut [DVec4]) {
    extract_columns(vector, span, range, points, 1);
}

/// [`extract`] for each column of a net that lists `degree + 1` rows of `width` points.
///
/// Control point i is the blossom at knots i + 1 to i + degree. The first sweep swaps the knots
/// left of the span for the range's start, and the second those right of it for its end.
#[inline]
pub(crate) fn extract_columns(
    vector: &KnotVector,
    span: usize,
    [start, end]: [f64; 2],
    net: &mut [DVec4],
    width: usize,
) {
    let degree = vector.degree();
    let knots = &vector.knots()[span + 1 - degree..=span + degree];
    if knots[0] != start {
        for level in 0..degree {
            for i in 0..degree - level {
                let (low, high) = (knots[i + level], knots[i + degree]);
                let (share, (row, next)) = ((start - low) / (high - low), net[i * width..].split_at_mut(width));
                row.iter_mut().zip(next).for_each(|(point, next)| *point = point.lerp(*next, share));
            }
        }
    }
    if knots[2 * degree - 1] != end {
        for level in 0..degree {
            for i in (level + 1..=degree).rev() {
                let share = (end - start) / (knots[degree + i - 1 - level] - start);
                let (previous, row) = net[(i - 1) * width..].split_at_mut(width);
                row.iter_mut().zip(previous).for_each(|(point, previous)| *point = previous.lerp(*point, share));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extraction_gives_each_part_of_each_span() {
        let knots = [-3.0, -2.5, -1.0, 0.0, 0.0, 1.0, 1.5, 1.5, 1.5, 4.0, 5.0, 7.0, 7.0, 7.0, 7.0];
        for degree in 3..=5 {
            let vector = KnotVector::new(degree, knots).unwrap();
            let indices = (0..vector.control_count()).map(|i| i as f64);
            let points: Vec<_> = indices.clone().map(|i| DVec3::new(i, (i * i).sin(), i.cos())).collect();
            let weights: Vec<_> = indices.map(|i| 1.5 + (3.0 * i).sin()).collect();
            let curve = Curve::new(vector.clone(), points).unwrap().with_weights(weights).unwrap();
            for span in vector.spans() {
                let [low, high] = vector.span_range(span);
                for range @ [start, end] in [[low, high], [low, high - 0.1], [low + 0.2, high], [low + 0.1, high - 0.3]]
                {
                    let mut points: Vec<_> =
                        (span - degree..=span).map(|i| curve.homogeneous(i, DVec3::ZERO)).collect();
                    extract(&vector, span, range, &mut points);
                    for t in [0.0, 0.3, 0.9] {
                        let point = de_casteljau(&points, t).unwrap();
                        assert!((point.truncate() / point.w).distance(curve.point(start + (end - start) * t)) < 1e-13);
                    }
                }
            }
        }
    }
}

//! Chooses the parameters at which a curve is followed through a face's domain.

use smallvec::{SmallVec, smallvec};

use super::thresholds::POLYLINE_TURN;
use crate::geometry::Curve;
use crate::geometry::range::{along, rising};

pub(super) type Parameters = SmallVec<[f64; 16]>;

/// Parameters from the start of `range` to its end, between which the curve turns little.
///
/// A curve turns no more than its control polygon does, so none of it is evaluated.
pub(super) fn by_turning(curve: &Curve, range: [f64; 2]) -> Parameters {
    let (vector, degree, [low, high]) = (curve.knots(), curve.knots().degree(), rising(range));
    let turn_at = |i: usize| {
        let &[a, b, c] = &curve.points()[i - 1..=i + 1] else { return 0.0 };
        Some((b - a).angle_between(c - b)).filter(|angle| angle.is_finite()).unwrap_or(0.0)
    };
    let (mut parameters, mut turned): (Parameters, f64) = (smallvec![low], 0.0);
    for (span, [start, end]) in vector.spans_in([low, high]) {
        let multiplicity = vector.multiplicity(start);
        if start > low && multiplicity >= degree && (degree == 1 || turn_at(span - degree) > POLYLINE_TURN / 4.0) {
            parameters.push(start);
            turned = 0.0;
        }
        // Between simple knots, each corner of the polygon bends several spans.
        let sharing = if multiplicity == 1 && start > low { degree.saturating_sub(1).max(1) } else { 1 };
        let [first, last] = vector.span_range(span);
        let turning = (span + 1 - degree..span).map(turn_at).sum::<f64>() / sharing as f64;
        let turning = turning * (end - start) / (last - first);
        let mut next = POLYLINE_TURN - turned;
        while next < turning {
            parameters.push(along([start, end], next / turning));
            next += POLYLINE_TURN;
        }
        turned = turning - (next - POLYLINE_TURN);
    }
    // The last step may have come out tiny.
    if let [.., before, last] = &mut parameters[..]
        && high - *last < (*last - *before) / 2.0
    {
        *last = before.midpoint(high);
    }
    parameters.push(high);
    parameters.dedup();
    if degree > 1 {
        at_least(&mut parameters, 2);
    }
    if range[0] > range[1] {
        parameters.reverse();
    }
    parameters
}

/// Parameters over the whole curve, close enough not to miss where it leaves the domain for a moment.
pub(super) fn dense(curve: &Curve) -> Parameters {
    let (spans, degree) = (curve.knots().spans_in(curve.domain()), curve.knots().degree());
    let count = if degree == 1 { 2 } else { (32 * degree).div_ceil(spans.clone().count()).max(2 * degree) };
    let ends = spans.flat_map(|(_, span)| (1..=count).map(move |i| along(span, i as f64 / count as f64)));
    let mut parameters: Parameters = [curve.domain()[0]].into_iter().chain(ends).collect();
    parameters.dedup();
    parameters
}

/// Spreads the parameters evenly over `steps`, if they make fewer.
pub(super) fn at_least(parameters: &mut Parameters, steps: usize) {
    if parameters.len() <= steps {
        let range = [parameters[0], parameters[parameters.len() - 1]];
        *parameters = (0..=steps).map(|i| along(range, i as f64 / steps as f64)).collect();
    }
}

//! B-splines (126, 128), and splines in the power basis (112, 114).

use glam::DVec3;

use super::record::Record;
use crate::geometry::{Curve, Direction, Surface};
use crate::read::Fault;
use crate::read::cad::spline::{self, Knots};
use crate::read::cad::{BasisCurve, BasisSurface};

pub(super) fn rational_curve(record: &Record) -> Result<BasisCurve, Fault> {
    let knots = knots(record, 1, 2, 7)?;
    let (count, first) = (knots.count, 7 + knots.values.len());
    let (weights, points) = (weights(record, 5, first, count)?, record.points(first + count, count)?);
    let curve = spline::curve(knots, &points, &weights).map_err(|flaw| record.fault(flaw))?;
    Ok(match narrowed(record, first + 4 * count, curve.domain()) {
        Some(range) => BasisCurve::Spline(curve).over(range),
        None => BasisCurve::Spline(curve),
    })
}

pub(super) fn rational_surface(record: &Record) -> Result<BasisSurface, Fault> {
    let u = knots(record, 1, 3, 10)?;
    let v = knots(record, 2, 4, 10 + u.values.len())?;
    let (rows, count, first) = (u.count, u.count.saturating_mul(v.count), 10 + u.values.len() + v.values.len());
    let (weights, points) = (weights(record, 7, first, count)?, record.points(first.saturating_add(count), count)?);
    let surface = spline::surface([u, v], &transposed(&points, rows), &transposed(&weights, rows));
    let surface = surface.map_err(|flaw| record.fault(flaw))?;
    let domain = surface.domain();
    Ok(Direction::BOTH.into_iter().fold(surface.into(), |basis: BasisSurface, direction| {
        match narrowed(record, first + 4 * count + 2 * direction.index(), domain[direction.index()]) {
            Some(range) => basis.limited(direction, range),
            None => basis,
        }
    }))
}

fn knots(record: &Record, last_index: usize, degree: usize, first: usize) -> Result<Knots, Fault> {
    let (count, degree) = (record.count(last_index)? + 1, record.count(degree)?);
    Ok(Knots { degree, values: record.reals(first, count + degree + 1)?, count })
}

/// Some writers put zeros for the weights of a spline that they flag as polynomial.
fn weights(record: &Record, flag: usize, first: usize, count: usize) -> Result<Vec<f64>, Fault> {
    let weights = record.reals(first, count)?;
    Ok(if record.integer(flag)? == 1 && weights.contains(&0.0) { Vec::new() } else { weights })
}

/// The stated range, if it leaves out more of the domain than rounding would.
fn narrowed(record: &Record, first: usize, [start, end]: [f64; 2]) -> Option<[f64; 2]> {
    let (from, to) = (record.real(first).ok()?.max(start), record.real(first + 1).ok()?.min(end));
    (from < to && to - from < (1.0 - 1e-6) * (end - start)).then_some([from, to])
}

/// The file has u running fastest.
fn transposed<T: Copy>(values: &[T], rows: usize) -> Vec<T> {
    (0..rows).flat_map(|row| values.iter().skip(row).step_by(rows).copied()).collect()
}

pub(super) fn piecewise_curve(record: &Record) -> Result<Curve, Fault> {
    let segments = record.count(4)?;
    let (breaks, terms) = (record.reals(5, segments + 1)?, record.reals(6 + segments, 12 * segments)?);
    let mut points = vec![DVec3::ZERO; 3 * segments + 1];
    for (index, terms) in terms.chunks_exact(12).enumerate() {
        let powers = std::array::from_fn(|power| DVec3::new(terms[power], terms[4 + power], terms[8 + power]));
        points[3 * index..][..4].copy_from_slice(&bezier(powers, breaks[index + 1] - breaks[index]));
    }
    spline::curve(cubic_knots(&breaks), &points, &[]).map_err(|flaw| record.fault(flaw))
}

pub(super) fn piecewise_surface(record: &Record) -> Result<Surface, Fault> {
    let (rows, columns) = (record.count(3)?, record.count(4)?);
    let (u, v) = (record.reals(5, rows + 1)?, record.reals(6 + rows, columns + 1)?);
    // Each row of patches is followed by one that means nothing.
    let patches = (rows * (columns + 1)).saturating_sub(1);
    let terms = record.reals(7 + rows + columns, patches.saturating_mul(48))?;
    let stride = 3 * columns + 1;
    let mut points = vec![DVec3::ZERO; (3 * rows + 1) * stride];
    for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
        let terms = &terms[48 * (i * (columns + 1) + j)..];
        let term = |at: usize| DVec3::new(terms[at], terms[16 + at], terms[32 + at]);
        let along_u: [_; 4] =
            std::array::from_fn(|q| bezier(std::array::from_fn(|p| term(4 * q + p)), u[i + 1] - u[i]));
        for p in 0..4 {
            let row = bezier(along_u.map(|of_power| of_power[p]), v[j + 1] - v[j]);
            points[(3 * i + p) * stride + 3 * j..][..4].copy_from_slice(&row);
        }
    }
    spline::surface([cubic_knots(&u), cubic_knots(&v)], &points, &[]).map_err(|flaw| record.fault(flaw))
}

/// The control points of a + b·s + c·s² + d·s³ for s from 0 to `length`.
fn bezier([a, b, c, d]: [DVec3; 4], length: f64) -> [DVec3; 4] {
    let (b, c, d) = (b * length, c * length.powi(2), d * length.powi(3));
    [a, a + b / 3.0, a + (2.0 * b + c) / 3.0, a + b + c + d]
}

fn cubic_knots(breaks: &[f64]) -> Knots {
    let inner = breaks.iter().flat_map(|&knot| [knot; 3]);
    let values = breaks.first().copied().into_iter().chain(inner).chain(breaks.last().copied()).collect();
    Knots { degree: 3, values, count: 3 * breaks.len() - 2 }
}

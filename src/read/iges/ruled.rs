//! Entity 118: the lines between two curves.
//!
//! Form 0 joins points at equal shares of the curves' lengths, and form 1 at equal shares of their
//! parameters. Where the NURBS' own parameters pair other points, the curves are refitted.

use glam::{DAffine3, DVec3};

use super::record::Record;
use crate::geometry::{Curve, Direction, Surface};
use crate::read::Fault;
use crate::read::cad::{BasisCurve, BasisSurface, Flaw, along, fit};

/// How closely a refitted curve follows the file's, as a share of its size.
const PRECISION: f64 = 1e-7;

pub(super) fn basis_surface(record: &Record) -> Result<BasisSurface, Fault> {
    let (rails, is_opposed) =
        ([record.follow(1)?.basis_curve()?, record.follow(2)?.basis_curve()?], record.integer(3)? == 1);
    let surface = surface(&rails, is_opposed, record.entry.form == 0).map_err(|flaw| record.fault(flaw))?;
    record.file.budget.spend(16 * surface.points().len())?;
    let [start, end] = surface.knots(Direction::U).domain();
    let uv_map = DAffine3::from_translation(DVec3::X * start) * DAffine3::from_scale(DVec3::new(end - start, 1.0, 1.0));
    Ok(BasisSurface::from(surface).reparametrised(uv_map))
}

fn surface(rails: &[BasisCurve; 2], is_opposed: bool, by_length: bool) -> Result<Surface, Flaw> {
    let turned = |curve: &Curve| if is_opposed { curve.reversed() } else { curve.clone() };
    let [a, b] = [rails[0].curve()?, rails[1].curve()?];
    if are_alike([&a, &turned(&b)]) {
        return Ok(Surface::ruled(&a, &turned(&b))?);
    }
    Ok(Surface::ruled(&paced(&rails[0], a, by_length)?, &turned(&paced(&rails[1], b, by_length)?))?)
}

/// Whether one curve is a scaled copy of the other, so that any rule pairs the same points.
/// A curve that is only a point is a copy of every other.
fn are_alike([a, b]: [&Curve; 2]) -> bool {
    let chords = |curve: &Curve| {
        let points: Vec<DVec3> =
            (0..=13).map(|step| curve.point(along(curve.domain(), f64::from(step) / 13.0))).collect();
        let lengths: Vec<f64> = points.array_windows().map(|[from, to]| from.distance(*to)).collect();
        let total: f64 = lengths.iter().sum();
        lengths.into_iter().map(move |length| length / total)
    };
    !chords(a).zip(chords(b)).any(|(a, b)| (a - b).abs() > PRECISION)
}

/// The curve with a parameter that grows evenly with its length, or with the file's parameter.
fn paced(path: &BasisCurve, curve: Curve, by_length: bool) -> Result<Curve, Flaw> {
    let tolerance = PRECISION * curve.bounds().diagonal();
    match path.basis() {
        BasisCurve::Line { .. } => Ok(curve),
        _ if by_length => {
            let lengths = Lengths::of(&curve);
            fit::curve(lengths.breaks(), tolerance, |length| curve.point(lengths.parameter(length)))
        }
        BasisCurve::Spline(_) | BasisCurve::Parabola { .. } => Ok(curve),
        _ => fit::curve(fit::Breaks::smooth([0.0, 1.0]), tolerance, |share| path.at_fraction(share)),
    }
}

/// A table of a curve's parameters, and of its length up to each.
struct Lengths<'a> {
    curve: &'a Curve,
    table: Vec<(f64, f64)>,
}

impl<'a> Lengths<'a> {
    const STEPS_PER_SPAN: usize = 16;

    fn of(curve: &'a Curve) -> Self {
        let mut table = vec![(curve.domain()[0], 0.0)];
        for span in curve.knots().spans() {
            for step in 1..=Self::STEPS_PER_SPAN {
                let (from, length) = table[table.len() - 1];
                let to = along(curve.knots().span_range(span), step as f64 / Self::STEPS_PER_SPAN as f64);
                table.push((to, length + length_between(curve, from, to)));
            }
        }
        Self { curve, table }
    }

    /// The curve may have a corner at any knot.
    fn breaks(&self) -> fit::Breaks {
        fit::Breaks::corners(self.table.iter().step_by(Self::STEPS_PER_SPAN).map(|&(_, length)| length))
    }

    fn parameter(&self, length: f64) -> f64 {
        let row = self.table.partition_point(|&(_, so_far)| so_far < length).clamp(1, self.table.len() - 1);
        let [(from, start), (to, end)] = [self.table[row - 1], self.table[row]];
        let guess = along([from, to], if end > start { (length - start) / (end - start) } else { 0.0 });
        (0..3).fold(guess, |t, _| {
            let step = (start + length_between(self.curve, from, t) - length) / self.curve.derivatives(t).dt.length();
            if step.is_finite() { (t - step).max(from).min(to) } else { t }
        })
    }
}

/// Three-point Gauss quadrature.
fn length_between(curve: &Curve, from: f64, to: f64) -> f64 {
    let offset = 0.15f64.sqrt();
    let nodes = [(0.5 - offset, 5.0), (0.5, 8.0), (0.5 + offset, 5.0)];
    let speeds = nodes.map(|(node, weight)| weight * curve.derivatives(along([from, to], node)).dt.length());
    speeds.iter().sum::<f64>() * (to - from) / 18.0
}

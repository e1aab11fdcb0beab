//! Entity 104: an arc of A·x² + B·x·y + C·y² + D·x + E·y + F = 0.

use glam::{DVec2, DVec3};

use super::record::Record;
use crate::read::Fault;
use crate::read::cad::BasisCurve;

pub(super) fn basis_curve(record: &Record) -> Result<BasisCurve, Fault> {
    let &[a, b, c, d, e, f, z, x1, y1, x2, y2] = &record.reals(1, 11)?[..] else { unreachable!("11 were read") };
    let ends = [DVec3::new(x1, y1, z), DVec3::new(x2, y2, z)];
    // Along the principal axes there is no term in x·y.
    let turn = DVec2::from_angle(if b == 0.0 { 0.0 } else { (b / (a - c)).atan() / 2.0 });
    let [first, second] = [turn, turn.perp()].map(|axis| Axis {
        direction: axis.extend(0.0),
        square: a * axis.x * axis.x + b * axis.x * axis.y + c * axis.y * axis.y,
        linear: d * axis.x + e * axis.y,
    });
    let (steep, flat) = if first.square.abs() >= second.square.abs() { (first, second) } else { (second, first) };
    let is_parabola = flat.square.abs() <= if record.entry.form == 3 { 1e-4 } else { 1e-14 } * steep.square.abs();
    let conic = if is_parabola { parabola(steep, flat, f, z) } else { central(first, second, f, z, ends[0]) };
    let range = ends.map(|point| conic.parameter(point));
    if !range.iter().all(|t| t.is_finite()) {
        return Err(record.fault("the coefficients describe no conic"));
    }
    Ok(conic.trimmed(range, true))
}

/// A principal axis, and the coefficients of s² and s along it.
#[derive(Clone, Copy)]
struct Axis {
    direction: DVec3,
    square: f64,
    linear: f64,
}

impl Axis {
    /// Where its terms are stationary.
    fn middle(self) -> DVec3 {
        self.direction * (-self.linear / (2.0 * self.square))
    }

    /// What its terms come to there.
    fn least(self) -> f64 {
        -self.linear * self.linear / (4.0 * self.square)
    }
}

fn parabola(across: Axis, along: Axis, constant: f64, z: f64) -> BasisCurve {
    let vertex = across.middle() - along.direction * ((constant + across.least()) / along.linear) + DVec3::Z * z;
    BasisCurve::Parabola { vertex, x: along.direction * (-across.square / along.linear), y: across.direction }
}

/// An ellipse, or the branch of a hyperbola that holds `start`.
fn central(first: Axis, second: Axis, constant: f64, z: f64, start: DVec3) -> BasisCurve {
    let center = first.middle() + second.middle() + DVec3::Z * z;
    let level = -(constant + first.least() + second.least());
    let [x, y] = [first, second].map(|axis| axis.direction * (level / axis.square).abs().sqrt());
    if first.square * second.square > 0.0 {
        return BasisCurve::Ellipse { center, x, y };
    }
    let (x, y) = if level / first.square > 0.0 { (x, y) } else { (y, x) };
    BasisCurve::Hyperbola { center, x: x * (start - center).dot(x).signum(), y }
}

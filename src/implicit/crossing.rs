//! The vertices of a contour: short segments on each of which the field has a root.

use glam::DVec3;

use super::lattice::Node;
use crate::geometry::{Implicit, Interval, Rounding, Tape};

/// The plan halves a cell's edge this often, so that evaluators agree on which root is meant.
const HALVINGS: usize = 3;
/// f32 may move a vertex by this share of the diagonal, and turn its normal by this many radians:
/// half of what verification allows.
const F32_ERROR: [f64; 2] = [5e-6, 5e-4];

/// In the expression's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub inside: DVec3,
    pub outside: DVec3,
    /// f32 cannot be trusted with it: it is on a crease or a singular point, or the field cancels
    /// or leaves f32's range there.
    pub needs_f64: bool,
}

/// A crossing as the planner solves it, to measure the mesh.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub crossing: Crossing,
    pub point: DVec3,
    pub gradient: DVec3,
}

impl Crossing {
    /// The point and outward unit normal in the model, by plain bisection in f64.
    pub fn solve(self, shape: &Implicit) -> [DVec3; 2] {
        let point = (0..44).fold(self, |crossing, _| crossing.halved(shape.tape())).middle();
        let unit = |vector: DVec3| (vector / vector.abs().max_element()).try_normalize();
        // Where the gradient vanishes or is infinite, the one beside it stands in.
        let gradient = |at| shape.tape().at_or_near(at, self.nearby()).1;
        let normal = [point, self.outside].into_iter().find_map(|at| unit(shape.gradient_map() * gradient(at)));
        let across = || unit(shape.placement().matrix3 * (self.outside - self.inside)).unwrap_or(DVec3::Z);
        [shape.placement().transform_point3(point), normal.unwrap_or_else(across)]
    }

    fn middle(self) -> DVec3 {
        self.inside.midpoint(self.outside)
    }

    /// A distance over which the field is nearly linear.
    fn nearby(self) -> f64 {
        1e-3 * self.inside.distance(self.outside)
    }

    fn halved(self, tape: &Tape) -> Self {
        let middle = self.middle();
        if tape.at(middle).0 < 0.0 { Self { inside: middle, ..self } } else { Self { outside: middle, ..self } }
    }
}

impl Root {
    /// `None` if the sign changes at a pole, a jump or a gap in the field.
    pub fn between(tape: &Tape, [inside, outside]: [Node; 2]) -> Option<Self> {
        let edge = Crossing { inside: inside.point, outside: outside.point, needs_f64: false };
        let crossing = (0..HALVINGS).fold(edge, |crossing, _| crossing.halved(tape));
        let step = crossing.outside - crossing.inside;
        let (mut t, mut bracket, mut found) = (0.5, [0.0, 1.0], (DVec3::ZERO, (0.0, DVec3::ZERO)));
        for round in 0..64 {
            let point = crossing.inside + t * step;
            let (value, gradient) = tape.at(point);
            found = (point, (value, gradient));
            bracket[usize::from(value >= 0.0 || value.is_nan())] = t;
            let newton = t - value / gradient.dot(step);
            if (newton - t).abs() < 1e-9 && gradient.is_finite() || bracket[1] - bracket[0] < 1e-14 {
                break;
            }
            let is_safe = round < 12 && bracket[0] < newton && newton < bracket[1];
            t = if is_safe { newton } else { bracket[0].midpoint(bracket[1]) };
        }
        let (point, (value, gradient)) = found;
        let gradient = if gradient.is_nan() { tape.at_or_near(point, crossing.nearby()).1 } else { gradient };
        let ends = [inside, outside].map(|end| if end.value.is_finite() { end.value.abs() } else { f64::NAN });
        // Beside a pole the field falls from inside to outside, and is larger than at the ends.
        let rises = gradient.dot(step) >= 0.0 || value.abs() <= ends[0].min(ends[1]);
        (rises && value.abs() <= 1e-3 * ends[0].max(ends[1])).then_some(Self { crossing, point, gradient })
    }

    /// The crossing, marked unless enclosures of f32's rounding show that the field rises all along
    /// it, and that neither the root nor the normal can stray. `slack` is how far the root may.
    pub fn vouched(&self, shape: &Implicit, slack: f64) -> Crossing {
        let enclose = |center, radius| shape.tape().enclose(center, radius, Rounding::F32);
        let step = self.crossing.outside - self.crossing.inside;
        let is_sound = || {
            let along = enclose(self.crossing.middle(), step.abs() / 2.0).gradient;
            let least_rise: f64 = (0..3).map(|i| (along[i].low * step[i]).min(along[i].high * step[i])).sum();
            let noise = enclose(self.point, DVec3::ZERO).value.width() / 2.0;
            let stray = step * (noise / self.gradient.dot(step));
            let spread = DVec3::from(enclose(self.point, stray.abs()).gradient.map(Interval::width)) / 2.0;
            let map = shape.gradient_map();
            least_rise > 0.0
                && (shape.placement().matrix3 * stray).length() <= slack
                && (map.abs() * spread).length() <= F32_ERROR[1] * (map * self.gradient).length()
        };
        Crossing { needs_f64: !is_sound(), ..self.crossing }
    }
}

/// How far f32 may move a vertex of a shape whose plan leaves this much room.
pub(super) fn f32_slack(shape: &Implicit, room: f64) -> f64 {
    room.min(F32_ERROR[0] * shape.bounds().diagonal())
}

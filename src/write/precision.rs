//! Whether f32 is fine enough for a model where it stands.

use glam::DVec3;

use super::Format;
use super::totals::Copies;
use crate::geometry::Bounds;
use crate::mesh::Precision;
use crate::model::Placement;
use crate::plan::Plan;

/// The share of the tolerance that rounding may take.
const OF_TOLERANCE: f64 = 0.25;
/// The share of the model's diagonal that it may take: the accuracy of the back ends.
const OF_MODEL: f64 = 1e-5;
/// With no tolerance, the share of the largest object's diagonal, for objects that are far apart.
const OF_OBJECT: f64 = 1e-3;
/// Where the format also offers f64, f32 is chosen only if its error is this many times below the allowance.
const MARGIN: f64 = 16.0;

/// How far rounding may move a vertex.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    distance: f64,
    tolerance: Option<f64>,
}

impl Allowance {
    pub fn new(plan: &Plan, placements: &[Placement], model_bounds: Bounds) -> Self {
        let largest = || largest_object(plan, placements);
        let local = plan.tolerance().map_or_else(|| OF_OBJECT * largest(), |tolerance| OF_TOLERANCE * tolerance);
        Self { distance: local.min(OF_MODEL * model_bounds.diagonal()), tolerance: plan.tolerance() }
    }

    /// The precision to choose for coordinates within a box.
    pub fn precision_within(self, bounds: Bounds) -> Precision {
        let reach = bounds.min().abs().max(bounds.max().abs());
        if rounding_error(reach) * MARGIN <= self.distance { Precision::Single } else { Precision::Double }
    }

    /// What to tell the user if f32 coordinates up to these magnitudes are too coarse.
    pub fn warning(self, format: Format, reach: DVec3) -> Option<String> {
        let error = rounding_error(reach);
        (error > self.distance).then(|| {
            let what = match self.tolerance {
                Some(tolerance) if error > OF_TOLERANCE * tolerance => format!("the tolerance of {tolerance:.1e}"),
                _ => "a part so far from the origin".to_owned(),
            };
            let text =
                if format == Format::Glb { "OBJ or 3MF".to_owned() } else { format!("OBJ, 3MF or ASCII {format}") };
            format!(
                "{format} stores 32-bit floats (f32), whose precision cannot hold {what}: at coordinates near {:.1e}, \
                 rounding moves vertices by up to {error:.1e}; {text} keeps the precision",
                reach.max_element()
            )
        })
    }
}

/// The longest diagonal of a placed object. The placements are in the order of their parts.
fn largest_object(plan: &Plan, placements: &[Placement]) -> f64 {
    let diagonals = placements.chunk_by(|one, other| one.part == other.part).flat_map(|copies| {
        let (pieces, scale) = (&plan.pieces[plan.parts[copies[0].part].pieces.clone()], Copies::of(copies).scale);
        pieces.iter().map(move |piece| scale * plan.shape(piece).bounds().diagonal())
    });
    diagonals.fold(0.0, f64::max)
}

/// The furthest that rounding to f32 moves a point of such coordinates: half a step along each axis.
fn rounding_error(reach: DVec3) -> f64 {
    let half_step = |coordinate: f64| match coordinate as f32 {
        rounded if rounded.is_finite() => f64::from(rounded.next_up() - rounded) / 2.0,
        _ => f64::INFINITY,
    };
    reach.map(half_step).length()
}

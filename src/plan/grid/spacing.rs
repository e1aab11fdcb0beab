//! The longest steps that tiles allow in each direction, and lines placed by them.

use super::tile::{Limit, Tile};

/// Leaves room for cells that straddle tiles, so that most grids certify at once.
const MARGIN: f64 = 0.99;

/// A cell may be no longer than the step of any interval that it overlaps.
#[derive(Clone, Debug)]
pub(super) struct Spacing {
    /// The ends of the intervals.
    pub cuts: Vec<f64>,
    pub steps: Vec<f64>,
}

impl Spacing {
    /// The spacings in u and v that meet all tiles' limits with the fewest cells.
    pub fn fit(tiles: &[Tile], cuts: &[Vec<f64>; 2]) -> [Self; 2] {
        let fitter = Fitter { tiles, cuts };
        let cost = |[u, v]: &[Self; 2]| u.count().ceil() * v.count().ceil();
        let mut best = fitter.complete(1, fitter.spacing(1, |tile, limit, _| balanced_step(tile, limit)));
        for first in [0, 1] {
            // One long row often beats square cells, as on a twisted ribbon.
            let single_row = fitter.complete(first, fitter.spacing(first, |_, _, _| f64::INFINITY));
            if cost(&single_row) < 0.9 * cost(&best) {
                best = single_row;
            }
        }
        best
    }

    /// About how many cells there will be; not a whole number.
    pub fn count(&self) -> f64 {
        self.cells_per_interval().sum::<f64>().max(1.0) - 1e-9
    }

    pub fn cells_per_interval(&self) -> impl Iterator<Item = f64> + '_ {
        self.cuts.array_windows().zip(&self.steps).map(|([low, high], step)| (high - low) / step)
    }

    /// Shortens the steps as far as is free, given that the count is whole.
    fn evened(mut self) -> Self {
        let factor = self.count() / self.count().ceil();
        if factor.is_finite() {
            self.steps.iter_mut().for_each(|step| *step *= factor);
        }
        self
    }

    /// The spacing that meets both. They cover the same range.
    pub fn min(&self, other: &Self) -> Self {
        let mut merged = Self { cuts: vec![self.cuts[0]], steps: Vec::new() };
        let (mut i, mut j) = (0, 0);
        while i < self.steps.len() && j < other.steps.len() {
            let end = self.cuts[i + 1].min(other.cuts[j + 1]);
            merged.cuts.push(end);
            merged.steps.push(self.steps[i].min(other.steps[j]));
            i += usize::from(self.cuts[i + 1] == end);
            j += usize::from(other.cuts[j + 1] == end);
        }
        merged
    }

    /// Appends the fewest lines after `range[0]` that reach `range[1]`, as evenly as they can be.
    pub fn place(&self, range: [f64; 2], lines: &mut Vec<f64>) {
        let count = self.walk(range, 1.0).count();
        let (mut too_short, mut enough) = (0.0, 1.0);
        for _ in 0..if count > 1 { 30 } else { 0 } {
            let scale = f64::midpoint(too_short, enough);
            *if self.walk(range, scale).nth(count).is_none() { &mut enough } else { &mut too_short } = scale;
        }
        lines.extend(self.walk(range, enough));
    }

    /// The ends of the longest possible steps, each scaled, from one end of the range to the other.
    fn walk(&self, [mut at, end]: [f64; 2], scale: f64) -> impl Iterator<Item = f64> + '_ {
        let mut interval = self.cuts.partition_point(|&cut| cut <= at) - 1;
        let scale = scale * (1.0 + 1e-9);
        std::iter::from_fn(move || {
            if at >= end {
                return None;
            }
            while self.cuts[interval + 1] <= at {
                interval += 1;
            }
            let mut reach = end.min(at + scale * self.steps[interval]).max(at.next_up());
            while reach > self.cuts[interval + 1] {
                interval += 1;
                reach = reach.min(at + scale * self.steps[interval]).max(self.cuts[interval]);
            }
            at = reach;
            Some(at)
        })
    }
}

struct Fitter<'t> {
    tiles: &'t [Tile],
    cuts: &'t [Vec<f64>; 2],
}

impl Fitter<'_> {
    /// The least of `step` over each line of tiles. It also gets the tile's index across.
    fn spacing(&self, direction: usize, step: impl Fn(&Tile, &Limit, usize) -> f64) -> Spacing {
        let cuts = self.cuts[direction].clone();
        let mut steps = vec![cuts[cuts.len() - 1] - cuts[0]; cuts.len() - 1];
        for (u, column) in self.tiles.chunks_exact(self.cuts[1].len() - 1).enumerate() {
            for (v, tile) in column.iter().enumerate() {
                let [own, across] = if direction == 0 { [u, v] } else { [v, u] };
                steps[own] = tile.limits.iter().map(|limit| step(tile, limit, across)).fold(steps[own], f64::min);
            }
        }
        Spacing { cuts, steps }
    }

    /// The longest steps in one direction, given those in the other.
    fn given(&self, direction: usize, other: &Spacing, margin: f64) -> Spacing {
        self.spacing(direction, |_, limit, across| {
            let k = other.steps[across];
            let (room, linear) = ((margin - limit.squares[1 - direction] * k * k).max(0.0), limit.product * k);
            let step = 2.0 * room / (linear + (linear * linear + 4.0 * limit.squares[direction] * room).sqrt());
            // No room is no hindrance to a direction that needs none.
            if step.is_nan() && limit.squares[direction] == 0.0 { f64::INFINITY } else { step.max(0.0) }
        })
    }

    /// Fits the other direction to a first guess, then gives what is left back to the first.
    fn complete(&self, first: usize, guess: Spacing) -> [Spacing; 2] {
        let second = self.given(1 - first, &guess.evened(), MARGIN).evened();
        // A little more margin, so that rounding cannot leave a nearly straight direction none.
        let again = self.given(first, &second, MARGIN + 1e-3);
        if first == 0 { [again, second] } else { [second, again] }
    }
}

/// The step in v of the largest cell within a limit. Twist alone has no best shape, so it leans
/// towards cells that are square on the surface.
fn balanced_step(tile: &Tile, limit: &Limit) -> f64 {
    let aspect = tile.speeds[0] / tile.speeds[1];
    let aspect = if aspect.is_normal() { aspect } else { 1.0 };
    let lean = limit.product / 4.0;
    let [a, b] = [limit.squares[0] + lean * aspect, limit.squares[1] + lean / aspect];
    let ratio = if a > 0.0 { (b / a).sqrt() } else { 0.0 };
    let step = (MARGIN / (limit.squares[0] * ratio * ratio + limit.product * ratio + limit.squares[1])).sqrt();
    if a > 0.0 { step } else { step * std::f64::consts::FRAC_1_SQRT_2 }
}

//! Chooses the blocks of a large face: boxes of its domain that get a certified grid of their own.
//!
//! A grid is planned and evaluated many times faster than free triangles are, and its bound is proven.
//! But its lines run right across it, so one tight spot crowds them all. The face's box is therefore
//! halved for as long as that saves cells, and where a grid is still wasteful there is none.

use std::ops::RangeInclusive;

use super::survey::Survey;
use crate::brep::domain::UvBox;
use crate::geometry::Sample;
use crate::geometry::range::along;
use crate::plan::face::PlanFace;
use crate::plan::grid::{GridSizing, ParameterGrid};

/// A face of fewer triangles has no blocks, and no box of fewer is halved. By trial.
pub(super) const SMALLEST_WITH_BLOCKS: f64 = 6_000.0;
const SMALLEST_HALVED: f64 = 3_000.0;
const MAX_HALVINGS: usize = 6;
/// A grid within this factor of free triangles is as good as grids get. Derived: right triangles against equilateral ones.
const LEAST_WASTE: f64 = 1.25;

/// A block whose lines are not yet placed.
pub(super) enum Block<'p> {
    /// For u and v: which lines of the grid that was asked for cover the face, its first line, and its step.
    Fixed([(RangeInclusive<i64>, [f64; 2]); 2]),
    Sized(GridSizing<'p>),
}

/// How many times the triangles of a free mesh a grid may take in its place. The more there are, the more speed counts. By trial.
pub(in crate::plan) fn tolerable_waste(triangles: f64) -> f64 {
    1.35 * (triangles / 5000.0).clamp(1.0, 100.0).powf(0.35)
}

impl<'p> Block<'p> {
    /// The part of an even grid of the whole surface that covers a face.
    pub fn fixed(face: &PlanFace<'p>, counts: [usize; 2]) -> Self {
        Self::Fixed([0, 1].map(|axis| {
            let [start, end] = face.surface().domain()[axis];
            let step = (end - start) / (counts[axis] - 1) as f64;
            let [first, last] = face.healed.uv_box[axis].map(|t| (t - start) / step);
            let first = (first + 1e-9).floor() as i64;
            (first..=((last - 1e-9).ceil() as i64).max(first.saturating_add(1)), [start, step])
        }))
    }

    pub fn triangles(&self) -> f64 {
        match self {
            Self::Fixed(lines) => lines.iter().fold(2.0, |all, (it, _)| all * (*it.end() as f64 - *it.start() as f64)),
            Self::Sized(sizing) => sizing.triangles(),
        }
    }

    pub fn grid(&self) -> ParameterGrid {
        let line = |[start, step]: [f64; 2], number: i64| Sample::from(start + number as f64 * step);
        match self {
            Self::Fixed(lines) => ParameterGrid::unchecked(
                lines.clone().map(|(numbers, steps)| numbers.map(|i| line(steps, i)).collect()),
            ),
            Self::Sized(sizing) => sizing.finish(),
        }
    }
}

/// Some blocks, and about how many triangles their box takes with them.
#[derive(Default)]
pub(super) struct Choice<'p> {
    pub blocks: Vec<Block<'p>>,
    pub triangles: f64,
    /// The same count, with free triangles weighed by their tolerable waste.
    cost: f64,
}

pub(super) fn choose<'p>(survey: &Survey, whole: GridSizing<'p>) -> Choice<'p> {
    let weight = tolerable_waste(survey.triangles(whole.uv_box()));
    within(survey, whole, weight, 0)
}

fn within<'p>(survey: &Survey, sizing: GridSizing<'p>, weight: f64, depth: usize) -> Choice<'p> {
    let (free, on_grid) = (survey.triangles(sizing.uv_box()), sizing.triangles());
    let mut best = Choice { blocks: Vec::new(), triangles: free, cost: weight * free };
    if on_grid > LEAST_WASTE * free && free > SMALLEST_HALVED && depth < MAX_HALVINGS {
        let halves = [0, 1].map(|axis| halves(sizing.uv_box(), axis).map(|half| sizing.within(half)));
        let [by_u, by_v] = halves.each_ref().map(|[one, other]| one.triangles() + other.triangles());
        let axis = usize::from(by_v < by_u);
        // Free triangles stitch the two together, over a row of cells on each side.
        let stitch = 4.0 * sizing.counts()[1 - axis];
        // A tight spot in the middle is in both halves, and only later halvings cut it off.
        if by_u.min(by_v) < 0.95 * on_grid || on_grid > best.cost || depth == 0 {
            let [one, other] = halves.into_iter().nth(axis).expect("there are two axes");
            let [mut both, other] = [one, other].map(|half| within(survey, half, weight, depth + 1));
            both.blocks.extend(other.blocks);
            (both.triangles, both.cost) = (both.triangles + other.triangles, both.cost + other.cost + stitch);
            best = if both.cost < best.cost { both } else { best };
        }
    }
    if on_grid <= best.cost {
        Choice { blocks: vec![Block::Sized(sizing)], triangles: on_grid, cost: on_grid }
    } else {
        best
    }
}

fn halves(uv_box: UvBox, axis: usize) -> [UvBox; 2] {
    let (mut halves, middle) = ([uv_box; 2], along(uv_box[axis], 0.5));
    (halves[0][axis][1], halves[1][axis][0]) = (middle, middle);
    halves
}

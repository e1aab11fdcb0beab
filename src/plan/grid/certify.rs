//! Checks every cell of a grid against the tolerances.
//!
//! A cell of h by k is within (Muu·h² + Mvv·k²) / 8 of the bilinear patch through its corners,
//! where M bounds a second derivative over the cell, and that patch is within its twist of the
//! cell's two triangles. Angles and lengths are measured on the corners themselves.

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

use super::cell::{self, Corner};
use super::rows::Rows;
use crate::geometry::{Sample, Surface};
use crate::plan::measure::turn;
use crate::plan::soundness::{LEAST_COSINE, Stance};
use crate::plan::tolerances::Tolerances;

/// About how many cells one task checks.
const CELLS_PER_TASK: usize = 1 << 15;

pub(super) struct Certifier<'c> {
    pub surface: &'c Surface,
    pub tolerances: Tolerances,
    pub cuts: &'c [Vec<f64>; 2],
    /// For each tile between the cuts; v runs fastest.
    pub second_derivatives: &'c [[f64; 2]],
    pub checks_angle: bool,
}

pub(super) struct Verdict {
    /// The largest bound on a cell's distance from the surface.
    pub deviation: f64,
    /// For each interval of each axis, the factor by which it has to shrink: 1 if it passes.
    pub shrink: [Vec<f64>; 2],
    pub is_tilted: bool,
    pub thinnest_squared: f64,
}

impl Verdict {
    pub fn passes(&self) -> bool {
        self.shrink.iter().flatten().all(|&factor| factor >= 1.0)
    }

    /// Records a cell whose error is `excess` times its allowance, and grows as the square of its
    /// size. A direction that has little part in it is left alone.
    fn fail(&mut self, cell: [usize; 2], excess: f64, parts: [f64; 2]) {
        for i in (0..2).filter(|&i| parts[i] >= 0.25 * parts[1 - i]) {
            let factor = &mut self.shrink[i][cell[i]];
            *factor = factor.min(excess.sqrt().recip().clamp(0.3, 0.999));
        }
    }
}

impl Certifier<'_> {
    pub fn check(&self, axes: &[Vec<Sample>; 2]) -> Verdict {
        let origin = self.surface.point_at([axes[0][0], axes[1][0]]);
        let rows = Rows::new(self.surface, axes[0].iter().copied(), origin);
        let (intervals, per_task) = (axes[1].len() - 1, CELLS_PER_TASK.div_ceil(axes[0].len()).max(8));
        if intervals <= per_task {
            return self.check_band(&rows, &axes[0], &axes[1]);
        }
        let band = |first: usize| self.check_band(&rows, &axes[0], &axes[1][first..=intervals.min(first + per_task)]);
        let join = |mut below: Verdict, above: Verdict| {
            below.deviation = below.deviation.max(above.deviation);
            below.is_tilted |= above.is_tilted;
            below.thinnest_squared = below.thinnest_squared.min(above.thinnest_squared);
            below.shrink[0].iter_mut().zip(&above.shrink[0]).for_each(|(factor, other)| *factor = factor.min(*other));
            below.shrink[1].extend(&above.shrink[1]);
            below
        };
        (0..intervals).into_par_iter().step_by(per_task).map(band).reduce_with(join).expect("there is a row")
    }

    fn check_band(&self, evaluator: &Rows<'_>, columns: &[Sample], rows: &[Sample]) -> Verdict {
        let shrink = [columns, rows].map(|axis| vec![1.0; axis.len() - 1]);
        let mut verdict = Verdict { deviation: 0.0, shrink, is_tilted: false, thinnest_squared: f64::INFINITY };
        let tile_columns: Vec<_> = columns.array_windows().map(|ends| overlapped(&self.cuts[0], ends)).collect();
        let mut above: Vec<Corner> = evaluator.frames(rows[0]).map(Corner::new).collect();
        let (mut below, mut second_derivatives) = (Vec::new(), Vec::new());
        for (row, ends) in rows.array_windows().enumerate() {
            std::mem::swap(&mut below, &mut above);
            above.clear();
            above.extend(evaluator.frames(ends[1]).map(Corner::new));
            let (height, tile_rows) = (ends[1].t - ends[0].t, overlapped(&self.cuts[1], ends));
            if height == 0.0 {
                continue;
            }
            second_derivatives.clear();
            second_derivatives.extend(
                self.second_derivatives
                    .chunks_exact(self.cuts[1].len() - 1)
                    .map(|column| largest(&column[tile_rows.clone()])),
            );
            for (column, [left, right]) in
                columns.array_windows().enumerate().filter(|(_, [left, right])| left.t < right.t)
            {
                let ([in_u, in_v], width) =
                    (largest(&second_derivatives[tile_columns[column].clone()]), right.t - left.t);
                let sags = [in_u * width * width / 8.0, in_v * height * height / 8.0];
                let corners = [below[column], below[column + 1], above[column + 1], above[column]];
                self.check_cell([column, row], &corners, sags, &mut verdict);
            }
        }
        verdict
    }

    #[inline]
    fn check_cell(&self, cell: [usize; 2], corners: &[Corner; 4], sags: [f64; 2], verdict: &mut Verdict) {
        let points = corners.map(|corner| corner.point);
        let twist = cell::twist(points);
        let deviation = sags[0] + sags[1] + twist;
        verdict.deviation = verdict.deviation.max(deviation);
        if deviation > self.tolerances.sag() {
            verdict.fail(cell, deviation / self.tolerances.sag(), sags.map(|sag| sag + twist / 2.0));
        }
        for triangle in [[0, 1, 2], [0, 2, 3]] {
            let (stance, normal) = (Stance::of(triangle.map(|i| points[i])), corners[triangle[1]].normal);
            // At a pole one of the two has no area, and is left out.
            if stance.sides[stance.shortest()] > 1e-16 * stance.sides[stance.longest()] {
                verdict.thinnest_squared = verdict.thinnest_squared.min(stance.width_squared());
                let rise = stance.cross.dot(normal);
                if rise * rise.abs() < LEAST_COSINE.powi(2) * stance.cross.length_squared() {
                    let normals = triangle.map(|i| cell::normals(corners)[i]);
                    verdict.is_tilted |= normals == [DVec3::ZERO; 3] || stance.cosine(normals) < LEAST_COSINE;
                }
            }
        }
        if self.tolerances.max_edge.is_finite() {
            let (longest, parts) = spread(points, DVec3::distance_squared);
            if longest > self.tolerances.max_edge.powi(2) {
                verdict.fail(cell, longest / self.tolerances.max_edge.powi(2), parts);
            }
        }
        // A chord of the unit sphere is at least 0.9 of its angle, up to a right angle.
        let might_turn = spread(corners.map(|corner| corner.normal), DVec3::distance_squared).0
            > (0.9 * self.tolerances.angle).powi(2);
        if self.checks_angle && might_turn {
            let (widest, parts) = spread(cell::normals(corners), |a, b| turn(a, b).powi(2));
            if widest > self.tolerances.angle.powi(2) {
                verdict.fail(cell, widest / self.tolerances.angle.powi(2), parts);
            }
        }
    }
}

/// The largest measure over a cell's sides and diagonals, and over its sides in each direction.
#[inline]
fn spread([a, b, c, d]: [DVec3; 4], measure: impl Fn(DVec3, DVec3) -> f64) -> (f64, [f64; 2]) {
    let sides = [measure(a, b).max(measure(d, c)), measure(a, d).max(measure(b, c))];
    (measure(a, c).max(measure(b, d)).max(sides[0]).max(sides[1]), sides)
}

fn overlapped(cuts: &[f64], [low, high]: &[Sample; 2]) -> Range<usize> {
    cuts.partition_point(|&cut| cut <= low.t) - 1..cuts.partition_point(|&cut| cut < high.t)
}

fn largest(second_derivatives: &[[f64; 2]]) -> [f64; 2] {
    second_derivatives.iter().fold([0.0; 2], |[u, v], bend| [u.max(bend[0]), v.max(bend[1])])
}

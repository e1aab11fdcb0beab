//! Cuts a surface into Bézier tiles, and says what each asks of the cells that overlap it.

use glam::{DVec3, DVec4};

use super::cell::{self, Corner};
use super::second_derivative::{Bounder, Weights};
use crate::geometry::{Direction, KnotVector, Surface, bezier};
use crate::plan::measure::{along, turn};
use crate::plan::tolerances::Tolerances;

/// Steps h along u and k along v pass if `squares[0]·h² + squares[1]·k² + product·h·k ≤ 1`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Limit {
    pub squares: [f64; 2],
    pub product: f64,
}

/// What is known of the surface over a tile, whatever the tolerances.
#[derive(Clone, Copy, Debug)]
pub(super) struct TileBounds {
    /// Bounds on |∂²S/∂u²| and |∂²S/∂v²|.
    pub second_derivatives: [f64; 2],
    /// The twist of a cell of 1 by 1.
    twist: f64,
    /// The limits for an angle of 1, and for a length of 1.
    turning: Limit,
    length: Limit,
}

/// What a tile asks of cells, for given tolerances.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tile {
    /// Estimates for distance, angle and edge length, which certification later checks.
    pub limits: [Limit; 3],
    /// About |∂u| and |∂v|.
    pub speeds: [f64; 2],
}

impl TileBounds {
    pub fn at(&self, tolerances: Tolerances) -> Tile {
        let by_distance = Limit { squares: self.second_derivatives.map(|bound| bound / 8.0), product: self.twist };
        let limits = [
            by_distance.over(tolerances.sag()),
            self.turning.over(tolerances.angle.powi(2)),
            self.length.over(tolerances.max_edge.powi(2)),
        ];
        Tile { limits, speeds: self.length.squares.map(f64::sqrt) }
    }
}

/// A surface, and what is known about it as a whole.
pub(super) struct Tiler<'s> {
    pub surface: &'s Surface,
    pub weights: Weights,
    pub ruled: [bool; 2],
    pub bounder: Bounder,
}

impl Tiler<'_> {
    /// Where the first tiles start and end along one direction.
    pub fn first_cuts(&self, direction: Direction, range: [f64; 2]) -> Vec<f64> {
        let vector = self.surface.knots(direction);
        let spans = vector.spans_in(range);
        let is_straight = vector.degree() == 1 && self.weights == Weights::None || self.ruled[direction.index()];
        let wanted = if is_straight { 1 } else { vector.degree().clamp(2, 8) };
        let parts = wanted.div_ceil(spans.clone().count()).max(1);
        let ends = spans.flat_map(|(_, span)| (1..=parts).map(move |i| along(span, i as f64 / parts as f64)));
        let mut cuts: Vec<f64> = std::iter::once(range[0]).chain(ends).collect();
        cuts.dedup();
        cuts
    }

    /// The tiles between the cuts; v runs fastest. Those that `coarser` cuts had too are taken over.
    pub fn tiles(
        &mut self,
        cuts: &[Vec<f64>; 2],
        (coarser, known): (&[Vec<f64>; 2], &[TileBounds]),
    ) -> Vec<TileBounds> {
        let [in_u, in_v] = Direction::BOTH.map(|direction| self.surface.knots(direction));
        let orders = [in_u.degree() + 1, in_v.degree() + 1];
        let rows = in_v.span(cuts[1][0].into()) - in_v.degree()..in_v.span(cuts[1][cuts[1].len() - 2].into()) + 1;
        let [old_columns, old_rows] = [0, 1].map(|i| places_among(&cuts[i], &coarser[i]));
        let row_ranges: Vec<_> = cuts[1].array_windows().map(|&range| measured_range(in_v, range)).collect();
        let (mut along_v, mut strip, mut net) = (Vec::new(), Vec::new(), Vec::new());
        let mut tiles = Vec::with_capacity((cuts[0].len() - 1) * (cuts[1].len() - 1));
        for (column, &range) in cuts[0].array_windows().enumerate() {
            let (span, [u0, u1]) = measured_range(in_u, range);
            let origin = self.surface.points()[self.surface.index([span, rows.start])];
            along_v.clear();
            for i in span - in_u.degree()..=span {
                along_v.extend(rows.clone().map(|row| self.surface.homogeneous([i, row], origin)));
            }
            bezier::extract_columns(in_u, span, [u0, u1], &mut along_v, rows.len());
            transpose(&along_v, rows.len(), &mut strip);
            for (row, &(span, [v0, v1])) in row_ranges.iter().enumerate() {
                if let (Some(column), Some(row)) = (old_columns[column], old_rows[row]) {
                    tiles.push(known[column * (coarser[1].len() - 1) + row]);
                    continue;
                }
                strip[(span - in_v.degree() - rows.start) * orders[0]..][..orders[0] * orders[1]].clone_into(&mut net);
                bezier::extract_columns(in_v, span, [v0, v1], &mut net, orders[0]);
                transpose(&net, orders[0], &mut along_v);
                let on_rim = [row == 0 || row + 2 == cuts[1].len(), column == 0 || column + 2 == cuts[0].len()];
                tiles.push(self.tile([&net, &along_v], orders, [u1 - u0, v1 - v0], on_rim));
            }
        }
        tiles
    }

    /// `nets` holds the tile's net twice: in rows along u, and in rows along v.
    fn tile(&mut self, nets: [&[DVec4]; 2], orders: [usize; 2], widths: [f64; 2], on_rim: [bool; 2]) -> TileBounds {
        let second_derivatives = [0, 1].map(|i| match self.ruled[i] {
            true => 0.0,
            false => self.bounder.bound(nets[i], orders[i], self.weights) / widths[i] / widths[i],
        });
        let point = |[i, j]: [usize; 2]| nets[1][i * orders[1] + j].truncate() / nets[1][i * orders[1] + j].w;
        let [last_u, last_v] = orders.map(|order| order - 1);
        let frames = [[0, 0], [last_u, 0], [last_u, last_v], [0, last_v]].map(|[i, j]| {
            let (i0, j0) = (i.min(last_u - 1), j.min(last_v - 1));
            let along_u = |row: usize| point([i0 + 1, row]) - point([i0, row]);
            let along_v = |column: usize| point([column, j0 + 1]) - point([column, j0]);
            // At a pole a leg vanishes, and the one beside it gives the limit normal.
            let or_beside = |leg: DVec3, beside: DVec3| {
                if leg.length_squared() > 1e-8 * beside.length_squared() { leg } else { beside }
            };
            [
                point([i, j]),
                or_beside(along_u(j), along_u(j.abs_diff(1))),
                or_beside(along_v(i), along_v(i.abs_diff(1))),
            ]
        });
        let corners = frames.map(Corner::new);
        let (points, normals) = (corners.map(|corner| corner.point), cell::normals(&corners));

        let turning = |a: DVec3, b: DVec3| (b - a).normalize_or_zero() * turn(a, b);
        let mut by_angle = Limit::of_changes(normals, widths, turning);
        for i in (0..2).filter(|&i| on_rim[i]) {
            // The rim of a flat face turns though its normal does not.
            let tangents = [0, 1, 2, 3]
                .map(|k| if normals[k] == DVec3::ZERO { DVec3::ZERO } else { frames[k][1 + i].normalize_or_zero() });
            by_angle.squares[i] = by_angle.squares[i].max(Limit::of_changes(tangents, widths, turning).squares[i]);
        }
        let length = Limit::of_changes(points, widths, |a, b| b - a);
        TileBounds { second_derivatives, twist: cell::twist(points) / widths[0] / widths[1], turning: by_angle, length }
    }
}

impl Limit {
    fn over(self, divisor: f64) -> Self {
        Self { squares: self.squares.map(|square| square / divisor), product: self.product / divisor }
    }

    /// Keeps the change of a value along a cell's sides and diagonals within 1, if it
    /// changes evenly between its values at the tile's corners.
    fn of_changes([a, b, c, d]: [DVec3; 4], widths: [f64; 2], change: impl Fn(DVec3, DVec3) -> DVec3) -> Self {
        let along_u = [change(a, b), change(d, c)].map(|change| change / widths[0]);
        let along_v = [change(a, d), change(b, c)].map(|change| change / widths[1]);
        Self {
            squares: [along_u, along_v].map(|[one, other]| one.length_squared().max(other.length_squared())),
            product: (along_u[0] + along_u[1]).dot(along_v[0] + along_v[1]).abs() / 2.0,
        }
    }
}

/// A tile's span, and the part of it to measure. A sliver, as where a uv box starts a hair before
/// a knot, would show only rounding, so it takes the bounds of a wider part that holds it.
fn measured_range(vector: &KnotVector, [low, high]: [f64; 2]) -> (usize, [f64; 2]) {
    let span = vector.span(low.into());
    let [start, end] = vector.span_range(span);
    let least = 1e-6 * (end - start);
    (span, if high - low < least { [start.max(low - least), end.min(high + least)] } else { [low, high] })
}

/// For each interval between the cuts, which of those between the `coarser` ones it is, if any.
fn places_among(cuts: &[f64], coarser: &[f64]) -> Vec<Option<usize>> {
    let place = |ends: &[f64; 2]| {
        Some(coarser.partition_point(|&cut| cut < ends[0])).filter(|&place| coarser[place..].starts_with(ends))
    };
    cuts.array_windows().map(place).collect()
}

fn transpose(rows: &[DVec4], length: usize, result: &mut Vec<DVec4>) {
    let count = rows.len() / length;
    result.resize(rows.len(), DVec4::ZERO);
    for (i, column) in result.chunks_exact_mut(count).enumerate() {
        column.iter_mut().enumerate().for_each(|(j, point)| *point = rows[j * length + i]);
    }
}

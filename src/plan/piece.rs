//! The samples of one object, and how they connect.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;

use super::Contour;
use crate::geometry::Sample;

/// Parameters in rising order. A crease appears twice, from below and then from above, so that
/// each side keeps its own normal. Equal grids share their axes.
pub(crate) type Axis = Arc<[Sample]>;

/// One object's share of a plan. Its vertices are numbered from 0.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// Which of the model's objects it samples.
    pub object: usize,
    /// Which of the model's parts that object is in.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code, reason = "only drawing goes by pieces"))]
    pub part: usize,
    /// Evaluators give positions relative to this, the middle of the shape.
    pub origin: DVec3,
    pub layout: Layout,
    /// The vertices whose position the plan dictates, in rising order.
    pub pins: Vec<Pin>,
}

/// Ties a vertex to one of the plan's anchors. Every vertex that another may coincide with, on
/// an edge, seam, crease or pole, has one, so closure never rests on two evaluations agreeing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pin {
    pub vertex: u32,
    pub anchor: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// A vertex for each sample, and a segment between neighbours of different parameter.
    Curve(Axis),
    Face(FaceLayout),
    /// A loose vertex for each crossing of an implicit surface.
    Contour(Contour),
}

/// The loose samples come first, then the blocks, then the grid row by row: u runs fastest. Any may be empty.
///
/// The vertices before the grid are *held*: any triangle may use them, so they are all in memory at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct FaceLayout {
    pub loose: Vec<[Sample; 2]>,
    pub blocks: Vec<Block>,
    /// The grid's u parameters.
    pub columns: Axis,
    /// The grid's v parameters.
    pub rows: Axis,
    /// The cells that `triangles` fills, each named by its lowest vertex, in rising order.
    /// Every other cell with an area is two triangles.
    pub irregular_cells: Vec<u32>,
    /// Anticlockwise in (u, v). If there is a grid, they are in rising order of their highest vertex,
    /// and the grid vertices of one lie in one row or in two neighbouring ones.
    pub triangles: Vec<[u32; 3]>,
    /// The front is opposite to ∂u × ∂v: evaluators negate normals, and triangles turn over.
    pub flipped: bool,
}

/// Held vertices that form a grid, which is many times faster to evaluate than loose samples are.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub first: usize,
    pub columns: Axis,
    pub rows: Axis,
}

impl Block {
    pub fn vertices(&self) -> Range<usize> {
        self.first..self.first + self.columns.len() * self.rows.len()
    }
}

/// Some of the lines of a grid or a block.
#[derive(Clone, Debug)]
pub(crate) struct Rectangle<'r> {
    pub axes: [&'r Axis; 2],
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

/// Consecutive vertices of one piece.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Samples {
    Curve(Range<usize>),
    Held(Range<usize>),
    /// Whole rows of the grid.
    Rows(Range<usize>),
}

impl Piece {
    pub fn vertex_count(&self) -> usize {
        match &self.layout {
            Layout::Curve(samples) => samples.len(),
            Layout::Face(face) => face.row_start(face.rows.len()),
            Layout::Contour(contour) => contour.crossings.len(),
        }
    }

    pub fn contour(&self) -> Option<&Contour> {
        if let Layout::Contour(contour) = &self.layout { Some(contour) } else { None }
    }

    pub fn triangle_count(&self) -> usize {
        self.layout.triangle_count()
    }

    /// The vertices of a curve's segments.
    pub fn segments(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        let samples: &[Sample] = if let Layout::Curve(samples) = &self.layout { samples } else { &[] };
        steps(samples).map(|first| [first as u32, first as u32 + 1])
    }

    /// The vertex numbers of some of the piece's samples.
    pub fn vertices(&self, samples: &Samples) -> Range<usize> {
        match (samples, &self.layout) {
            (Samples::Rows(rows), Layout::Face(face)) => face.row_start(rows.start)..face.row_start(rows.end),
            (Samples::Curve(range) | Samples::Held(range) | Samples::Rows(range), _) => range.clone(),
        }
    }

    /// The pins of a range of vertices.
    pub fn pins_in(&self, vertices: Range<usize>) -> &[Pin] {
        let [first, end] =
            [vertices.start, vertices.end].map(|limit| self.pins.partition_point(|pin| (pin.vertex as usize) < limit));
        &self.pins[first..end]
    }

    /// Visits each triangle whose highest vertex is among `samples`, anticlockwise from the front.
    /// The order does not depend on where a piece is cut into runs.
    #[inline]
    pub fn for_each_triangle(&self, samples: &Samples, mut visit: impl FnMut([u32; 3])) {
        let (triangles, flipped) = match &self.layout {
            Layout::Curve(_) => return,
            Layout::Face(face) => (&face.triangles, face.flipped),
            Layout::Contour(contour) => (&contour.triangles, contour.flipped),
        };
        let mut emit = |[a, b, c]: [u32; 3]| visit(if flipped { [a, c, b] } else { [a, b, c] });
        let (Samples::Rows(rows), Layout::Face(face)) = (samples, &self.layout) else {
            return ending_in(triangles, self.vertices(samples)).iter().copied().for_each(emit);
        };
        for row in rows.clone() {
            ending_in(triangles, face.row_start(row)..face.row_start(row + 1)).iter().copied().for_each(&mut emit);
            if row > 0 && face.rows[row - 1].t < face.rows[row].t {
                face.for_each_regular_triangle_above(row - 1, &mut emit);
            }
        }
    }
}

impl Layout {
    pub fn triangle_count(&self) -> usize {
        match self {
            Self::Curve(_) => 0,
            Self::Contour(contour) => contour.triangles.len(),
            Self::Face(face) => {
                let cells = steps(&face.columns).count() * steps(&face.rows).count();
                2 * (cells - face.irregular_cells.len()) + face.triangles.len()
            }
        }
    }

    /// Visits all triangles, anticlockwise in (u, v): those that are listed, and then the regular cells'.
    pub fn for_each_triangle(&self, mut visit: impl FnMut([u32; 3])) {
        match self {
            Self::Curve(_) => {}
            Self::Contour(contour) => contour.triangles.iter().copied().for_each(visit),
            Self::Face(face) => {
                face.triangles.iter().copied().for_each(&mut visit);
                steps(&face.rows).for_each(|row| face.for_each_regular_triangle_above(row, &mut visit));
            }
        }
    }
}

impl FaceLayout {
    /// How many vertices come before the grid.
    pub fn held(&self) -> usize {
        self.blocks.last().map_or(self.loose.len(), |block| block.vertices().end)
    }

    /// Some of its vertices as loose samples, and then as rectangles: whole rows, or a part of one.
    pub fn split<'f>(
        &'f self,
        samples: &Samples,
    ) -> (&'f [[Sample; 2]], impl Iterator<Item = Rectangle<'f>> + use<'f>) {
        let (held, of_grid) = match samples.clone() {
            Samples::Rows(rows) => {
                (0..0, Some(Rectangle { axes: [&self.columns, &self.rows], columns: 0..self.columns.len(), rows }))
            }
            Samples::Held(range) | Samples::Curve(range) => (range, None),
        };
        let Range { start, end } = held;
        let blocks = self.blocks[self.blocks.partition_point(|block| block.vertices().end <= start)..].iter();
        let of_blocks = blocks.take_while(move |block| block.first < end).flat_map(move |block| {
            let (width, mut next, end) =
                (block.columns.len(), start.saturating_sub(block.first), end.min(block.vertices().end) - block.first);
            std::iter::from_fn(move || {
                let (column, row, left) = (next % width, next / width, end.checked_sub(next).filter(|&left| left > 0)?);
                let [across, up] =
                    if column == 0 && left >= width { [width, left / width] } else { [left.min(width - column), 1] };
                next += across * up;
                Some(Rectangle {
                    axes: [&block.columns, &block.rows],
                    columns: column..column + across,
                    rows: row..row + up,
                })
            })
        });
        (&self.loose[start.min(self.loose.len())..end.min(self.loose.len())], of_blocks.chain(of_grid))
    }

    /// The first vertex of a row of the grid.
    pub fn row_start(&self, row: usize) -> usize {
        self.held() + row * self.columns.len()
    }

    /// The parameters of a vertex.
    pub fn sample(&self, vertex: usize) -> [Sample; 2] {
        let (first, columns, rows) =
            match self.blocks.get(self.blocks.partition_point(|it| it.vertices().end <= vertex)) {
                _ if vertex < self.loose.len() => return self.loose[vertex],
                Some(block) => (block.first, &block.columns, &block.rows),
                None => (self.held(), &self.columns, &self.rows),
            };
        [columns[(vertex - first) % columns.len()], rows[(vertex - first) / columns.len()]]
    }

    #[inline]
    fn for_each_regular_triangle_above(&self, row: usize, emit: &mut impl FnMut([u32; 3])) {
        let (start, width) = (self.row_start(row) as u32, self.columns.len() as u32);
        let mut irregular = &self.irregular_cells[self.irregular_cells.partition_point(|&cell| cell < start)..];
        for column in steps(&self.columns) {
            let low = start + column as u32;
            if irregular.first() == Some(&low) {
                irregular = &irregular[1..];
            } else {
                emit([low, low + 1, low + width + 1]);
                emit([low, low + width + 1, low + width]);
            }
        }
    }
}

/// The triangles whose highest vertex is in a range.
fn ending_in(triangles: &[[u32; 3]], vertices: Range<usize>) -> &[[u32; 3]] {
    let before = |limit| triangles.partition_point(|&[a, b, c]| (a.max(b).max(c) as usize) < limit);
    &triangles[before(vertices.start)..before(vertices.end)]
}

/// The samples that start an interval of some length: all but the last and those just below creases.
pub(crate) fn steps(axis: &[Sample]) -> impl Iterator<Item = usize> + '_ {
    axis.windows(2).enumerate().filter(|(_, pair)| pair[0].t < pair[1].t).map(|(index, _)| index)
}

//! Finds the triangles and segments that new vertices complete, and drops those that have collapsed.
//! Their neighbours meet along what is left of them, so no crack opens.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use glam::DVec3;

use crate::mesh::{Band, Links, Points};
use crate::plan::{FaceLayout, Layout, Piece, Samples};

/// Where a piece's vertices are in the window: first its held ones, then two slots that its rows fill in turn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Places {
    held: usize,
    width: usize,
}

impl Places {
    pub fn of(piece: &Piece) -> Self {
        match &piece.layout {
            Layout::Curve(_) | Layout::Contour(_) => Self { held: piece.vertex_count(), width: 0 },
            Layout::Face(face) => Self { held: face.held(), width: face.columns.len() },
        }
    }

    pub fn count(self) -> usize {
        self.held + 2 * self.width
    }

    #[inline]
    pub fn of_vertex(self, vertex: u32) -> u32 {
        let held = self.held as u32;
        vertex.checked_sub(held).map_or(vertex, |node| held + node % (2 * self.width as u32))
    }

    fn of_row(self, row: usize) -> usize {
        self.held + row % 2 * self.width
    }
}

/// Connects the strips of one piece.
#[derive(Debug, Default)]
pub(super) struct Connector {
    pub links: Links,
    pub places: Places,
    /// The runs of columns between creases. A crease has two columns at one parameter, with no cells between them.
    column_runs: Vec<Range<usize>>,
    mirrored: bool,
}

impl Connector {
    pub fn start(&mut self, piece: &Piece, mirrored: bool) {
        (self.places, self.mirrored) = (Places::of(piece), mirrored);
        self.column_runs.clear();
        let Layout::Face(face) = &piece.layout else { return };
        let mut first = 0;
        for samples in face.columns.chunk_by(|one, next| one.t < next.t) {
            self.column_runs.push(first..first + samples.len() - 1);
            first += samples.len();
        }
    }

    /// Replaces the links with those of a whole curve, all the held vertices, or one row.
    pub fn connect(&mut self, piece: &Piece, samples: &Samples, points: &Points) {
        self.links.triangles.clear();
        self.links.bands.clear();
        self.links.segments.clear();
        if let Layout::Curve(_) = piece.layout {
            let apart = |&[a, b]: &[u32; 2]| points.get(a as usize) != points.get(b as usize);
            return self.links.segments.extend(piece.segments().filter(apart));
        }
        // Passing a row as `Held` yields only the triangles that the plan lists one by one. The grid's
        // regular cells are added below, in bands.
        piece.for_each_triangle(&Samples::Held(piece.vertices(samples)), |[a, b, c]| {
            let [a, b, c] = [self.places.of_vertex(a), self.places.of_vertex(b), self.places.of_vertex(c)];
            self.add_triangle(if self.mirrored { [a, c, b] } else { [a, b, c] }, points);
        });
        if let Samples::Rows(Range { start: row @ 1.., .. }) = *samples
            && let Layout::Face(face) = &piece.layout
            && face.rows[row - 1].t < face.rows[row].t
        {
            self.add_regular_cells(face, row - 1, points);
        }
    }

    #[inline]
    fn add_triangle(&mut self, corners @ [a, b, c]: [u32; 3], points: &Points) {
        if !collapsed([points.get(a as usize), points.get(b as usize), points.get(c as usize)]) {
            self.links.triangles.push(corners);
        }
    }

    /// Adds the cells between a row and the next, but for the irregular ones.
    fn add_regular_cells(&mut self, face: &FaceLayout, row: usize, points: &Points) {
        let start = face.row_start(row);
        let irregular = &face.irregular_cells[face.irregular_cells.partition_point(|&cell| (cell as usize) < start)..];
        let mut irregular = irregular.iter().map(|&cell| cell as usize - start).peekable();
        let (low, high) = (self.places.of_row(row), self.places.of_row(row + 1));
        let turned_over = face.flipped != self.mirrored;
        for run in 0..self.column_runs.len() {
            let Range { start: mut first, end: run_end } = self.column_runs[run];
            while first < run_end {
                let end = irregular.next_if(|&column| column < run_end).unwrap_or(run_end);
                if first < end {
                    let [a, b, c, d] = [low + first, low + first + 1, high + first + 1, high + first];
                    let corners = if turned_over { [a, d, c, b] } else { [a, b, c, d] };
                    self.add_band(Band { corners, cells: end - first }, points);
                }
                first = end + 1;
            }
        }
    }

    fn add_band(&mut self, band: Band, points: &Points) {
        if dispatch!(Level::new(), _simd => any_collapsed(band, points)) {
            band.triangles().for_each(|corners| self.add_triangle(corners, points));
        } else {
            self.links.bands.push(band);
        }
    }
}

#[inline(always)]
fn any_collapsed(band: Band, points: &Points) -> bool {
    let ([a, b, c, d], mut any) = (band.rows(points), false);
    for cell in 0..band.cells {
        let [one, other] = Band::halves([a.get(cell), b.get(cell), c.get(cell), d.get(cell)]);
        any |= collapsed(one) | collapsed(other);
    }
    any
}

/// It has no branches, so that loops over it use SIMD.
#[inline(always)]
fn collapsed([a, b, c]: [DVec3; 3]) -> bool {
    let same = |p: DVec3, q: DVec3| (p.x == q.x) & (p.y == q.y) & (p.z == q.z);
    same(a, b) | same(b, c) | same(c, a)
}

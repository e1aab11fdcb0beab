//! The few vertices of a piece that its coming triangles can still use.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use glam::{DVec3, Vec3};

use super::Sink;
use super::connect::Connector;
use super::numbering::Numbering;
use crate::mesh::{Pass, Points, Strip, Vertex};
use crate::model::Shape;
use crate::plan::{Layout, Piece, Plan, Samples};

/// The piece that vertices belong to, and the pass that places them.
pub(super) struct Source<'a> {
    pub plan: &'a Plan,
    pub piece: usize,
    pub pass: &'a Pass,
    /// Which of the passes that is.
    pub index: usize,
}

/// A piece's held vertices and its two newest rows.
#[derive(Debug, Default)]
pub(super) struct Window {
    points: Points,
    numbers: Vec<u32>,
    numbering: Numbering,
    /// Held vertices, or a curve's, that wait for the rest of them in the next chunk.
    waiting: Vec<Vertex>,
    connector: Connector,
    pins: Vec<(usize, u32)>,
    latest_pass: Option<usize>,
}

impl Window {
    /// Takes the next run of a piece's vertices, and hands on the strips that it completes.
    pub fn feed<E>(
        &mut self,
        source: &Source,
        samples: &Samples,
        vertices: &[Vertex],
        sink: &mut Sink<E>,
    ) -> Result<(), E> {
        let whole = match (samples, &source.piece().layout) {
            (Samples::Rows(rows), _) => {
                let mut rows = rows.clone().zip(vertices.chunks_exact(vertices.len() / rows.len()));
                return rows.try_for_each(|(row, vertices)| {
                    sink(&self.advance(source, &Samples::Rows(row..row + 1), vertices))
                });
            }
            (_, Layout::Face(face)) => Samples::Held(0..face.held()),
            (_, Layout::Curve(samples)) => Samples::Curve(0..samples.len()),
            (_, Layout::Contour(contour)) => Samples::Held(0..contour.crossings.len()),
        };
        if *samples == whole {
            return sink(&self.advance(source, &whole, vertices));
        }
        self.waiting.extend_from_slice(vertices);
        if self.waiting.len() < source.piece().vertices(&whole).len() {
            return Ok(());
        }
        let vertices = std::mem::take(&mut self.waiting);
        sink(&self.advance(source, &whole, &vertices))
    }

    fn advance<'a>(&'a mut self, source: &Source<'a>, samples: &Samples, evaluated: &'a [Vertex]) -> Strip<'a> {
        let piece = source.piece();
        let range = piece.vertices(samples);
        if range.start == 0 {
            self.start(source);
        }
        let first = self.connector.places.of_vertex(range.start as u32) as usize;
        let fresh = first..first + range.len();
        source.place(range.start, evaluated, &mut self.points, fresh.clone());
        self.pins.clear();
        self.pins
            .extend(piece.pins_in(range.clone()).iter().map(|pin| (pin.vertex as usize - range.start, pin.anchor)));
        for &(vertex, anchor) in &self.pins {
            self.points.set(first + vertex, source.pass.place(source.plan.anchors[anchor as usize]));
        }
        let vertex_count = self.numbering.assign(range.start, &mut self.numbers[fresh.clone()]);
        self.connector.connect(piece, samples, &self.points);
        let is_curve = matches!(samples, Samples::Curve(_));
        Strip {
            pass: source.index,
            piece: source.piece,
            starts_pass: self.latest_pass.replace(source.index) != Some(source.index),
            starts_piece: range.start == 0,
            is_curve,
            vertex_count,
            points: &self.points,
            numbers: &self.numbers,
            links: &self.connector.links,
            fresh,
            evaluated,
            pins: &self.pins,
            turn: source.pass.turn(is_curve),
        }
    }

    fn start(&mut self, source: &Source) {
        self.numbering = Numbering::of(source.piece());
        self.connector.start(source.piece(), source.pass.mirrored);
        self.points.grow(self.connector.places.count());
        self.numbers.resize(self.connector.places.count(), 0);
    }
}

impl<'a> Source<'a> {
    fn piece(&self) -> &'a Piece {
        &self.plan.pieces[self.piece]
    }

    /// Puts vertices, which start at the piece's `first`, into their places.
    fn place(&self, first: usize, evaluated: &[Vertex], points: &mut Points, places: Range<usize>) {
        if self.plan.needs_f64() {
            return points.fill(places, first.., |vertex| self.pass.place(self.exact_point(vertex)));
        }
        dispatch!(Level::new(), _simd => place_evaluated(self.pass, self.piece().origin, evaluated, points, places));
    }

    /// Evaluates a position in f64, for tolerances finer than the f32 of a [`Vertex`] can hold.
    fn exact_point(&self, vertex: usize) -> DVec3 {
        match (self.plan.shape(self.piece()), &self.piece().layout) {
            (Shape::Curve(curve), Layout::Curve(samples)) => curve.point_at(samples[vertex]),
            (Shape::Face(face), Layout::Face(layout)) => face.surface().point_at(layout.sample(vertex)),
            (Shape::Implicit(surface), Layout::Contour(contour)) => contour.crossings[vertex].solve(surface)[0],
            _ => unreachable!("a piece is laid out for its shape"),
        }
    }
}

#[inline(always)]
fn place_evaluated(pass: &Pass, origin: DVec3, evaluated: &[Vertex], points: &mut Points, places: Range<usize>) {
    points.fill(
        places,
        evaluated,
        #[inline(always)]
        |vertex| pass.place(origin + Vec3::from(vertex.position).as_dvec3()),
    );
}

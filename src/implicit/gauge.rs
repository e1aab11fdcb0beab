//! Measures a mesh against its surface, in the model's units.

use glam::{DMat3, DVec3};
use rayon::prelude::*;

use super::march::LatticeMesh;
use crate::geometry::{Implicit, Tape};
use crate::plan::measure::turn;

/// An edge that turns by more than this many radians is searched for a crease.
const SHARP: f64 = 0.1;

/// The worst of each over some edges.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Errors {
    /// Where the surface is smooth. It falls with the square of the cell size.
    pub sag: f64,
    /// Where a crease is cut off. It falls with the cell size.
    pub chamfer: f64,
    /// In radians, away from creases.
    pub turn: f64,
    pub length: f64,
}

impl Errors {
    pub fn of(shape: &Implicit, marched: &LatticeMesh) -> Self {
        let gauge = Gauge { tape: shape.tape(), place: shape.placement().matrix3, normals: shape.gradient_map() };
        let of_triangle = |&[a, b, c]: &[u32; 3]| {
            // The triangle across an edge walks it the other way. The turn and length of a border's
            // edges count too, so the longest side is always measured.
            let length = |[from, to]: [u32; 2]| gauge.length([from, to].map(|end| marched.roots[end as usize].point));
            let sides = [[a, b], [b, c], [c, a]];
            let longest = sides.map(length).into_iter().fold(0.0, f64::max);
            let measured = sides.into_iter().filter(|&side| side[0] < side[1] || length(side) == longest);
            let ends = |side: [u32; 2]| side.map(|end| &marched.roots[end as usize]).map(|it| [it.point, it.gradient]);
            measured.map(|side| gauge.edge(ends(side))).fold(Self::default(), Self::max)
        };
        marched.triangles.par_iter().map(of_triangle).reduce(Self::default, Self::max)
    }

    pub fn deviation(self) -> f64 {
        self.sag.max(self.chamfer)
    }

    fn max(self, other: Self) -> Self {
        Self {
            sag: self.sag.max(other.sag),
            chamfer: self.chamfer.max(other.chamfer),
            turn: self.turn.max(other.turn),
            length: self.length.max(other.length),
        }
    }
}

struct Gauge<'a> {
    tape: &'a Tape,
    place: DMat3,
    normals: DMat3,
}

impl Gauge<'_> {
    /// Each end is a point and its gradient.
    fn edge(&self, ends: [[DVec3; 2]; 2]) -> Errors {
        let (points, normals) = (ends.map(|end| end[0]), ends.map(|end| self.normal(end[1])));
        let (length, turn) = (self.length(points), turn(normals[0], normals[1]));
        let gap = self.distance(points, length);
        if turn > SHARP && self.is_creased(points, normals, turn) {
            // The two tangent planes meet at most this far from the edge.
            let wedge = length / 2.0 * (turn / 2.0).tan().min(2.0);
            return Errors { chamfer: wedge.max(gap), length, ..Errors::default() };
        }
        // A quadratic over a triangle is at most 4/3 of its largest value at the middles of the sides.
        Errors { sag: gap * 4.0 / 3.0, chamfer: 0.0, turn, length }
    }

    /// The middle of an edge, with the field's value and gradient there.
    fn middle(&self, [from, to]: [DVec3; 2]) -> (DVec3, (f64, DVec3)) {
        let middle = from.midpoint(to);
        (middle, self.tape.at_or_near(middle, 1e-4 * from.distance(to)))
    }

    /// How far an edge's middle is from a change of sign along its gradient, up to `most`.
    fn distance(&self, ends: [DVec3; 2], most: f64) -> f64 {
        let (point, (value, gradient)) = self.middle(ends);
        if value == 0.0 || value.is_nan() {
            return 0.0;
        }
        // One unit of the model's towards the surface. Newton's estimate is only where the search starts.
        let toward = self.normals.transpose() * self.normal(gradient) * -value.signum();
        let mut reach = (1.05 * (value / gradient.dot(toward)).abs()).max(1e-6 * most);
        while reach < most && self.tape.at(point + reach * toward).0 * value.signum() > 0.0 {
            reach *= 1.5;
        }
        reach.min(most)
    }

    /// Whether much of the turn stays within one piece of the edge, as it is halved to 1/64.
    fn is_creased(&self, mut points: [DVec3; 2], mut normals: [DVec3; 2], whole: f64) -> bool {
        (0..6).all(|_| {
            let (middle, (_, gradient)) = self.middle(points);
            let normal = self.normal(gradient);
            let turns = normals.map(|end| turn(end, normal));
            let calmer = usize::from(turns[1] < turns[0]);
            (points[calmer], normals[calmer]) = (middle, normal);
            turns[1 - calmer] > 0.55 * whole
        })
    }

    fn normal(&self, gradient: DVec3) -> DVec3 {
        (self.normals * (gradient / gradient.abs().max_element())).normalize_or_zero()
    }

    fn length(&self, [from, to]: [DVec3; 2]) -> f64 {
        (self.place * (to - from)).length()
    }
}

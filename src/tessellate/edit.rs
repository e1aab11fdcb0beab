//! Follows an edit of one object's control points, until there is a base mesh of the edited model.

use std::ops::Range;

use glam::{DVec3, Vec2};

use super::Tessellator;
use super::buffers::Slot;
use super::layout::{Class, Links, PARAMETERS, Side};
use super::nets::Form;
use crate::evaluate::EvaluateError;
use crate::evaluate::gpu::{fraction, pack_net};
use crate::evaluate::limit::{point_and_normal, point_and_tangent};
use crate::evaluate::net::Net;
use crate::geometry::range::along;
use crate::geometry::{Bounds, KnotVector};
use crate::model::Shape;
use crate::plan::Layout;

/// The share of a control point's move that may lie unseen between vertices a span apart. By trial.
const BUMP: f32 = 0.25;

impl Tessellator {
    /// Takes an object whose control points or weights have changed. The next frame shows it, and refines it for
    /// its new shape.
    ///
    /// A border that the edit leaves alone stays closed, and so does one whose faces move together. The base's
    /// triangles stay, so after a large edit make a new base.
    ///
    /// # Errors
    /// If the shape's kind or knots are not those that were planned, or an implicit surface has changed.
    /// An object that has no mesh is ignored.
    pub fn update(&mut self, object: usize, shape: &Shape) -> Result<(), EvaluateError> {
        let plan = self.base.plan();
        let Ok(piece) = plan.pieces.binary_search_by_key(&object, |piece| piece.object) else { return Ok(()) };
        let (planned, part) = (plan.shape(&plan.pieces[piece]), plan.pieces[piece].part);
        let Some([old, new]) = Net::of_edit(object, planned, shape)? else { return Ok(()) };
        let origin = plan.parts[part].origin;
        let (mut header, mut controls) = (self.base.nets.headers[object], Vec::new());
        header.scale = pack_net(&new, origin, &mut controls);
        header.form = if planned == shape { header.form } else { Form::Free as u32 };
        self.buffers.write(&self.context, Slot::Controls, object, &[header]);
        self.buffers.write(&self.context, Slot::Controls, header.first as usize, &controls);

        let (support, moved) = change_between(&old, &new);
        let reach = Bounds::of(new.points.iter().map(|&point| point - origin));
        let own = &mut self.base.parts[part];
        (own.bounds, own.bulge) = (own.bounds.union(reach), own.bulge.max(moved / 2.0));
        self.edited.insert(object, shape.clone());
        let vertices = self.base.vertices_of(piece..piece + 1);
        self.move_pins(piece, shape);
        self.roughen(piece, support, moved);
        self.release_borders(part, &vertices);
        let stale = if self.stale.is_empty() { &vertices } else { &self.stale };
        (self.stale, self.latest) = (stale.start.min(vertices.start)..stale.end.max(vertices.end), None);
        Ok(())
    }

    /// A pinned vertex moves as far as the shape under it has since it was planned.
    fn move_pins(&self, index: usize, shape: &Shape) {
        let (plan, range) = (self.base.plan(), self.base.vertices_of(index..index + 1));
        let (piece, mut vertices) = (&plan.pieces[index], self.base.vertices[range.clone()].to_vec());
        for pin in &piece.pins {
            let at = |shape: &Shape| match (shape, &piece.layout) {
                (Shape::Curve(curve), Layout::Curve(axis)) => point_and_tangent(curve, axis[pin.vertex as usize]),
                (Shape::Face(face), Layout::Face(layout)) => {
                    point_and_normal(face.surface(), layout.sample(pin.vertex as usize))
                }
                _ => unreachable!("the shape is of the kind that was planned"),
            };
            let ([old, _], [new, normal], vertex) =
                (at(plan.shape(piece)), at(shape), &mut vertices[pin.vertex as usize]);
            vertex.position =
                (plan.anchors[pin.anchor as usize] + (new - old) - plan.parts[piece.part].origin).as_vec3().into();
            vertex.normal = (normal.as_vec3() * self.base.nets.headers[piece.object].side).into();
        }
        self.buffers.write(&self.context, Slot::Vertices, range.start, &vertices);
    }

    /// An edit may raise a bump inside a triangle, which its corners know nothing of.
    fn roughen(&self, index: usize, [low, high]: [Vec2; 2], moved: f64) {
        let range = self.base.vertices_of(index..index + 1);
        let (vertices, mut extras) = (&self.base.vertices[range.clone()], self.base.extras[range.clone()].to_vec());
        self.base.plan().pieces[index].layout.for_each_triangle(|corners| {
            let [a, b, c] = corners.map(|vertex| Vec2::from(vertices[vertex as usize].uv));
            if a.min(b).min(c).cmplt(high).all() && a.max(b).max(c).cmpgt(low).all() {
                let planned = |vertex: u32| self.base.extras[range.start + vertex as usize].roughness;
                corners.into_iter().for_each(|it| extras[it as usize].roughness = planned(it) + BUMP * moved as f32);
            }
        });
        self.buffers.write(&self.context, Slot::Extras, range.start, &extras);
    }

    /// Where a face has left its edge's curve, its side follows its own surface. Sides that part are separate edges.
    fn release_borders(&self, part: usize, vertices: &Range<usize>) {
        let [first, last] =
            [Class::SharedEdges, Class::OpenEdges].map(|class| self.base.draws[class.of(part) as usize]);
        let borders = &self.base.sides[first.start as usize..last.end as usize];
        let (mut start, rounding) = (first.start as usize, 1e-6 * self.base.parts[part].bounds.diagonal());
        for planned in borders.chunk_by(|_, next| next.links.member() > 0) {
            if planned.iter().any(|side| vertices.contains(&(side.ends[0] as usize))) {
                let shifts: Vec<[DVec3; 4]> = planned.iter().map(|side| self.shifts_along(side)).collect();
                let is_same = |a: &[DVec3; 4], b: &[DVec3; 4]| a.iter().zip(b).all(|(a, b)| a.distance(*b) <= rounding);
                let is_whole = shifts.iter().all(|own| is_same(own, &shifts[0]));
                let released = |(side, shifts): (&Side, _)| Side {
                    course: if is_same(shifts, &[DVec3::ZERO; 4]) { side.course } else { PARAMETERS },
                    links: if is_whole { side.links } else { Links::new(0, 1, side.links.draw()) },
                    ..*side
                };
                let sides: Vec<Side> = planned.iter().zip(&shifts).map(released).collect();
                self.buffers.write(&self.context, Slot::Sides, start, &sides);
            }
            start += planned.len();
        }
    }

    /// How far the surface under a side has moved, at its ends and at two places between them.
    fn shifts_along(&self, side: &Side) -> [DVec3; 4] {
        let object = self.base.extras[side.ends[0] as usize].object as usize;
        let planned = self.base.plan().model().objects()[object].shape();
        let (Shape::Face(old), Some(Shape::Face(new))) = (planned, self.edited.get(&object)) else {
            return [DVec3::ZERO; 4];
        };
        let [from, to] = side.ends.map(|end| Vec2::from(self.base.vertices[end as usize].uv).as_dvec2());
        [0.0, 0.3, 0.7, 1.0].map(|fraction| {
            let [u, v] = [0, 1].map(|axis| along(old.surface().domain()[axis], from.lerp(to, fraction)[axis]));
            new.surface().point(u, v) - old.surface().point(u, v)
        })
    }
}

/// The box of the domain that the changed control points weigh on, and about how far they move the shape.
fn change_between(old: &Net, new: &Net) -> ([Vec2; 2], f64) {
    let (mut support, mut moved) = ([Vec2::INFINITY, Vec2::NEG_INFINITY], 0.0_f64);
    for index in 0..old.points.len() {
        let [before, after] = [old, new].map(|net| net.control(index, DVec3::ZERO));
        if before == after {
            continue;
        }
        let ends = |knots: &KnotVector, i: usize| {
            [i, i + knots.degree() + 1].map(|it| fraction(knots.knots()[it], knots.domain()))
        };
        let (u, v) = (ends(old.u, index / old.stride()), old.v.map_or([0.0, 1.0], |v| ends(v, index % old.stride())));
        support = [support[0].min(Vec2::new(u[0], v[0])), support[1].max(Vec2::new(u[1], v[1]))];
        // A weight pulls the shape towards its point, over about the distance to the next one.
        let neighbour = old.points[if index == 0 { 1 } else { index - 1 }].distance(old.points[index]);
        let pull = neighbour * (1.0 - before.w.min(after.w) / before.w.max(after.w));
        moved = moved.max(before.truncate().distance(after.truncate()) + pull);
    }
    (support, moved)
}

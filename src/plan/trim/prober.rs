//! Evaluates a face's surface at places in the metric plane.

use glam::{DVec2, DVec3};

use super::mesh::Node;
use super::plane::{Fan, MetricPlane};
use super::sizing::{Form, SizingFunction};
use crate::brep::domain::Domain;
use crate::diagnostic::Kind;
use crate::evaluate::limit::point_and_normal;
use crate::geometry::closest::Projector;
use crate::geometry::{Sample, Surface};
use crate::plan::measure::unit_normal;
use crate::plan::soundness::Stance;

/// The surface is singular where it moves less than this for a step of 1 in the plane. By trial.
const LEAST_SPEED: f64 = 3e-3;
/// How far towards a triangle the normal of its corner at a pole is taken.
const OFF_POLE: f64 = 1e-5;
const MAX_NEWTON_STEPS: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Prober<'p> {
    pub domain: &'p Domain,
    /// Its surface, repeated over the face's box.
    pub unrolled: &'p Surface,
    pub plane: MetricPlane,
    pub sizing: SizingFunction,
    /// The rising parameters at which the normal jumps, in u and in v.
    pub creases: [Vec<f64>; 2],
    /// The normal and the metric of a plane, which are the same everywhere.
    uniform: Option<(DVec3, Form)>,
}

/// The surface's point nearest to one of the mesh.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    /// How far the surface is in front of the mesh.
    pub height: f64,
    pub normal: DVec3,
}

impl<'p> Prober<'p> {
    pub fn new(
        (domain, unrolled): (&'p Domain, &'p Surface),
        plane: MetricPlane,
        sizing: SizingFunction,
        creases: [Vec<f64>; 2],
    ) -> Self {
        let mut prober = Self { domain, unrolled, plane, sizing, creases, uniform: None };
        let center = domain.is_plane().then(|| prober.node_at(prober.plane.size() / 2.0));
        prober.uniform = center.map(|node| (node.normal, node.metric));
        prober
    }

    pub fn node_at(&self, place: DVec2) -> Node {
        self.node(self.plane.uv(place), place, None)
    }

    /// `anchor` is the number and the position of a sample of an edge.
    pub fn node(&self, uv: DVec2, place: DVec2, anchor: Option<(u32, DVec3)>) -> Node {
        let is_on_crease = (0..2).any(|axis| self.is_on_crease(axis, uv));
        let (point, (normal, metric)) = match (self.uniform, anchor) {
            (Some(uniform), Some((_, point))) => (point, uniform),
            (Some(uniform), None) => (self.domain.point(uv), uniform),
            (None, _) if is_on_crease => {
                // It has to suit the triangles on both sides.
                let [(point, (first, below)), (_, (second, above))] =
                    [-1.0, 1.0].map(|to| self.evaluate(uv, place, uv + to));
                (point, ((first + second).normalize_or_zero(), below.mean(above)))
            }
            (None, _) => self.evaluate(uv, place, uv),
        };
        let is_sided = is_on_crease || self.plane.is_pole(place);
        let (anchor, shown) = (anchor.map(|(number, _)| number), anchor.map_or(point, |(_, point)| point));
        Node { place, uv, point, shown, normal, metric, anchor, is_sided, is_free: false, moves: 0 }
    }

    /// The point, the normal and the metric, as seen from `inside`.
    fn evaluate(&self, uv: DVec2, place: DVec2, inside: DVec2) -> (DVec3, (DVec3, Form)) {
        let at = self.domain.surface().derivatives_at(self.sample(uv, inside));
        let (jacobian, normal) = (self.plane.jacobian(uv, place), unit_normal(at.du, at.dv));
        let moves = |step: DVec2| (at.du * step.x + at.dv * step.y).length_squared() > LEAST_SPEED.powi(2);
        let is_regular =
            !self.plane.is_pole(place) && normal != DVec3::ZERO && moves(jacobian.x_axis) && moves(jacobian.y_axis);
        let metric = if is_regular { self.sizing.metric(&at, normal).pulled_back(jacobian) } else { Form::NONE };
        (at.point, if metric.xx > 0.0 { (normal, metric) } else { (DVec3::ZERO, Form::NONE) })
    }

    pub fn is_on_crease(&self, axis: usize, uv: DVec2) -> bool {
        self.creases[axis].binary_search_by(|crease| crease.total_cmp(&uv[axis])).is_ok()
    }

    /// The surface's parameters at `uv`, as a triangle that reaches it from `inside` sees them.
    pub fn sample(&self, uv: DVec2, inside: DVec2) -> [Sample; 2] {
        let uv_box = self.plane.uv_box();
        [0, 1].map(|axis| {
            let [low, high] = uv_box[axis];
            let at_end = uv[axis] >= high - 1e-9 * (high - low);
            let below = if self.is_on_crease(axis, uv) { inside[axis] < uv[axis] } else { at_end };
            self.domain.wrapped(axis, Sample { t: uv[axis], below })
        })
    }

    /// The parameters of some corners. One at a pole takes its place along that from the others.
    pub fn uvs<const N: usize>(&self, nodes: [&Node; N]) -> [DVec2; N] {
        let is_at_pole = |node: &Node| node.is_sided && self.plane.is_pole(node.place);
        nodes.map(|node| {
            let (mut uv, others) = (node.uv, nodes.iter().filter(|other| !is_at_pole(other)));
            if let Some(Fan { round, .. }) =
                self.plane.fan.filter(|_| is_at_pole(node) && others.clone().next().is_some())
            {
                uv[round] = others.clone().map(|other| other.uv[round]).sum::<f64>() / others.count() as f64;
            }
            uv
        })
    }

    /// The normals at the corners of a triangle or a chord, as seen from within it; zero at those that are singular.
    #[inline(always)]
    pub fn normals<const N: usize>(&self, nodes: [&Node; N]) -> [DVec3; N] {
        if nodes.iter().any(|node| node.is_sided) {
            self.sided_normals(nodes)
        } else {
            std::array::from_fn(|i| nodes[i].normal)
        }
    }

    #[cold]
    fn sided_normals<const N: usize>(&self, nodes: [&Node; N]) -> [DVec3; N] {
        let uvs = self.uvs(nodes);
        let inside = uvs.iter().sum::<DVec2>() / N as f64;
        std::array::from_fn(|i| {
            let uv = match self.plane.is_pole(nodes[i].place) {
                true => uvs[i].lerp(inside, OFF_POLE),
                false if nodes[i].is_sided && nodes[i].metric != Form::NONE => uvs[i],
                false => return nodes[i].normal,
            };
            let [_, du, dv] = self.domain.surface().frame_at(self.sample(uv, inside));
            unit_normal(du, dv)
        })
    }

    /// What is wrong with a triangle that has these [`normals`](Self::normals), as the mesh will hold it.
    #[inline]
    pub fn flaw(&self, nodes: [&Node; 3], stance: &Stance, normals: [DVec3; 3]) -> Option<Kind> {
        let in_full = || {
            let uvs = self.uvs(nodes);
            uvs.map(|uv| point_and_normal(self.domain.surface(), self.sample(uv, uvs.iter().sum::<DVec2>() / 3.0))[1])
        };
        stance.flaw(normals, in_full, self.sizing.tolerances.resolution)
    }

    /// The place of the surface's point that is nearest to one in space, found from a place near it.
    pub fn nearest(&self, point: DVec3, seed: DVec2, precision: f64) -> DVec2 {
        let projector = Projector { precision, ..self.domain.projector() };
        self.plane.place(projector.descend(point, &projector.foot(point, self.plane.uv(seed))).uv)
    }

    /// Projects a point of the mesh, which is at `place` in the plane, onto the surface.
    ///
    /// Where parameters run unevenly, the surface's point there is off to one side. That is no error, so only
    /// the distance along the normal counts, once the offset is small against the `width` of the triangle.
    pub fn foot(&self, point: DVec3, place: DVec2, [width, length]: [f64; 2]) -> Foot {
        let projector = Projector { precision: self.sizing.limit.max(0.02 * width), ..self.domain.projector() };
        let mut foot = projector.foot(point, self.plane.uv(place));
        let normal_at = |[_, du, dv]: [DVec3; 3]| unit_normal(du, dv);
        // A side that goes most of the way round a closed surface is short in space, and must not pass for that.
        if foot.distance > length {
            return Foot { height: foot.distance, normal: normal_at(foot.frame) };
        }
        for _ in 0..MAX_NEWTON_STEPS {
            let Some(nearer) = projector.step(point, &foot, false) else { break };
            foot = nearer;
        }
        let normal = normal_at(foot.frame);
        Foot { height: if normal == DVec3::ZERO { foot.distance } else { normal.dot(foot.frame[0] - point) }, normal }
    }
}

//! Refines the band's triangles until probes of the surface find them within the tolerances.
//!
//! Over a small triangle the surface's height is nearly a cubic that is zero at the corners. The
//! corners' normals and probes at the middles of the sides and at the centre determine it.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;
use spade::handles::{FaceHandle, FixedVertexHandle, InnerTag};
use spade::{CdtEdge, HasPosition, PositionInTriangulation, Triangulation};

use super::band::{Band, EdgeData, Vertex};
use super::boundary::Context;
use super::metric::MetricPlane;
use super::nodes::Node;
use crate::plan::measure::{turn, unit_normal};

/// The share of the sag that probes may find, which leaves the rest for what lies between them.
pub(super) const PROBED_SHARE: f64 = 0.96;
/// A chord that just meets the angle on its edge may just miss it on the surface, which agrees with the
/// edge only to the file's digits. This margin keeps it from being split again.
pub(super) const ANGLE_ALLOWANCE: f64 = 1.001;
/// Whole cells meet the angle, so an edge of fewer cells than this that fails is at a singularity.
pub(super) const SMALLEST_TURNING_EDGE: f64 = 0.3;
const MAX_ROUNDS: usize = 32;

type Triangle<'t> = FaceHandle<'t, InnerTag, Vertex, EdgeData, CdtEdge<()>, ()>;

/// A corner of a triangle, on the surface.
#[derive(Clone, Copy)]
struct Corner {
    vertex: FixedVertexHandle,
    place: DVec2,
    pole: Option<usize>,
    point: DVec3,
    normal: DVec3,
}

/// A triangle that misses the tolerances, and where a Steiner point would mend it. An earlier
/// insertion may have flipped it away, so the point goes in only if `edges` still exist.
struct BadTriangle {
    excess: f64,
    /// The second is tried if a vertex is already at the first, as happens on a meridian from a pole.
    places: [DVec2; 2],
    edges: [[FixedVertexHandle; 2]; 2],
}

struct Prober<'s, 'm> {
    context: Context<'s, 'm>,
    metric: &'s MetricPlane,
    limit: f64,
    /// For each vertex that is not on a crease.
    corners: Vec<Option<Corner>>,
    heights: FxHashMap<[FixedVertexHandle; 2], f64>,
    /// The deviations of triangles that passed.
    passed: FxHashMap<[FixedVertexHandle; 3], f64>,
}

/// What refining has cost one face, over all its triangulations.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    rounds: usize,
    triangles: usize,
}

impl Effort {
    /// Whether the face is large and keeps failing its probes, as a crumpled one does. Triangulating it
    /// again would take long and mend nothing.
    pub fn is_spent(self) -> bool {
        self.rounds >= 2 * MAX_ROUNDS && self.triangles > 1 << 20
    }
}

/// What is left once refining has stopped.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Refined {
    pub deviation: f64,
    /// It stopped at a limit, with bad triangles left.
    pub is_capped: bool,
}

/// Adds Steiner points where the triangles need them.
pub(super) fn refine(
    context: Context<'_, '_>,
    metric: &MetricPlane,
    band: &mut Band,
    nodes: &mut Vec<Node>,
    effort: &mut Effort,
) -> Refined {
    let limit = PROBED_SHARE * context.face.tolerances.sag();
    let mut prober = Prober {
        context,
        metric,
        limit,
        corners: Vec::new(),
        heights: FxHashMap::with_capacity_and_hasher(band.cdt.num_undirected_edges(), Default::default()),
        passed: FxHashMap::with_capacity_and_hasher(band.cdt.num_inner_faces(), Default::default()),
    };
    let most_vertices = 16 * band.cdt.num_vertices() + 4096;
    let mut round = 0;
    loop {
        prober.corners.resize(band.cdt.num_vertices(), None);
        let windings = band.windings();
        let (mut deviation, mut bad_triangles) = (0.0_f64, Vec::new());
        for triangle in band.cdt.inner_faces().filter(|triangle| windings[triangle.index()] > 0) {
            let (own, bad) = prober.judge(triangle, nodes);
            deviation = deviation.max(own);
            bad_triangles.extend(bad);
        }
        round += 1;
        *effort = Effort { rounds: effort.rounds + 1, triangles: effort.triangles + windings.len() };
        if round == MAX_ROUNDS || band.cdt.num_vertices() > most_vertices {
            return Refined { deviation, is_capped: !bad_triangles.is_empty() };
        }
        bad_triangles.sort_by(|a, b| b.excess.total_cmp(&a.excess));
        if bad_triangles.iter().filter(|bad| insert_point(bad, metric, band, nodes)).count() == 0 {
            return Refined { deviation, is_capped: false };
        }
    }
}

fn insert_point(bad: &BadTriangle, metric: &MetricPlane, Band { cdt, .. }: &mut Band, nodes: &mut Vec<Node>) -> bool {
    if bad.edges.iter().any(|&[from, to]| cdt.get_edge_from_neighbors(from, to).is_none()) {
        return false;
    }
    let hint = bad.edges[0][0];
    let is_free = |vertex: &Vertex| match cdt.locate_with_hint(vertex.position(), hint) {
        PositionInTriangulation::OnFace(face) => {
            let clearance = 1e-3 * vertex.place.distance(cdt.vertex(hint).data().place);
            cdt.face(face).vertices().iter().all(|corner| corner.data().place.distance(vertex.place) > clearance)
        }
        PositionInTriangulation::OnEdge(edge) => {
            cdt.directed_edge(edge).data().constraint.is_none() && {
                let [from, to] = cdt.directed_edge(edge).vertices().map(|end| end.data().place.distance(vertex.place));
                from.min(to) > 1e-3 * from.max(to)
            }
        }
        _ => false,
    };
    let free = bad.places.into_iter().map(|place| Vertex { place, node: nodes.len() as u32 }).find(is_free);
    let added = free.filter(|&vertex| cdt.insert_with_hint(vertex, hint).is_ok());
    nodes.extend(added.map(|vertex| Node { uv: metric.uv(vertex.place), anchor: None, pole: None }));
    added.is_some()
}

impl Prober<'_, '_> {
    /// A triangle's deviation, and what to do if it fails.
    fn judge(&mut self, triangle: Triangle<'_>, nodes: &[Node]) -> (f64, Option<BadTriangle>) {
        let edges = triangle.adjacent_edges();
        let mut key = edges.map(|edge| edge.from().fix());
        key.sort_unstable();
        if let Some(&deviation) = self.passed.get(&key) {
            return (deviation, None);
        }
        let own_nodes = edges.map(|edge| nodes[edge.from().data().node as usize]);
        if Node::collapse(own_nodes) {
            return (0.0, None);
        }
        let inside = own_nodes.iter().map(|node| node.uv).sum::<DVec2>() / 3.0;
        let corners = edges.map(|edge| self.corner(*edge.from().data(), edge.from().fix(), nodes, inside));
        let (mut deviation, mut allowed, mut heights) = (0.0_f64, self.limit, [0.0; 3]);
        let mut bad: Option<BadTriangle> = None;
        for (i, edge) in edges.iter().enumerate() {
            let ends = [corners[i], corners[(i + 1) % 3]];
            let (height, sag, excess) = self.judge_side(ends);
            // Constraint edges were probed more closely when they were chosen.
            let sag = if edge.data().constraint.is_some() { height.abs() } else { sag };
            (heights[i], deviation) = (height, deviation.max(sag));
            if edge.data().constraint.is_some() {
                // No vertex inside can bring a triangle closer than its constraint edge is.
                allowed = allowed.max(1.03 * sag);
            } else if excess > bad.as_ref().map_or(1.0, |bad| bad.excess) {
                bad = Some(BadTriangle {
                    excess,
                    places: [center(&ends), ends[0].place.midpoint(ends[1].place)],
                    edges: [ends.map(|end| end.vertex); 2],
                });
            }
        }
        if bad.is_none() {
            let peak = peak(heights, self.height(&corners));
            let edges = [0, 1].map(|i| [corners[i].vertex, corners[i + 1].vertex]);
            bad = (peak > allowed).then(|| BadTriangle {
                excess: peak / self.limit,
                places: [center(&corners); 2],
                edges,
            });
            deviation = deviation.max(peak);
        }
        if bad.is_none() {
            self.passed.insert(key, deviation);
        }
        (deviation, bad)
    }

    /// A side's height at its middle, its greatest distance from the surface, and by what factor it fails.
    fn judge_side(&mut self, [a, b]: [Corner; 2]) -> (f64, f64, f64) {
        let key = [a.vertex.min(b.vertex), a.vertex.max(b.vertex)];
        let height = self.heights.get(&key).copied().unwrap_or_else(|| self.height(&[a, b]));
        self.heights.insert(key, height);
        let (chord, tolerances) = (b.point - a.point, self.context.face.tolerances);
        // The part of the cubic that rises on one half as it falls on the other.
        let has_normals = a.normal != DVec3::ZERO && b.normal != DVec3::ZERO;
        let wave = if has_normals { (a.normal + b.normal).dot(chord).abs() / 2.0 } else { 0.0 };
        let at = |t: f64| t * (1.0 - t) * (4.0 * height.abs() + wave * (1.0 - 2.0 * t));
        let sag = [0.22, 0.32, 0.41, 0.5].map(at).into_iter().fold(0.0, f64::max);
        let turning = turn(a.normal, b.normal) / (ANGLE_ALLOWANCE * tolerances.angle);
        let counts = turning > 1.0 && self.metric.cells_between([a.place, b.place]) >= SMALLEST_TURNING_EDGE;
        let by_size = (chord.length() / tolerances.max_edge).max(if counts { turning } else { 0.0 });
        (height, sag, (sag / self.limit).max(by_size * by_size))
    }

    fn corner(
        &mut self,
        Vertex { place, node }: Vertex,
        vertex: FixedVertexHandle,
        nodes: &[Node],
        inside: DVec2,
    ) -> Corner {
        if let Some(corner) = self.corners[vertex.index()] {
            return corner;
        }
        let (Node { uv, pole, .. }, domain) = (nodes[node as usize], self.context.face.domain());
        let frame_at = |uv: DVec2| domain.surface().frame_at(self.metric.sample(domain, uv, inside));
        let frame @ [point, du, dv] = frame_at(uv);
        // An edge may be degenerate only because it was short. The surface has a normal there, unlike at a pole.
        let pole = pole.filter(|&axis| frame[1 + axis].length() < 0.1 * frame_at(inside)[1 + axis].length());
        let normal = if pole.is_some() { DVec3::ZERO } else { unit_normal(du, dv) };
        let corner = Corner { vertex, place, pole, point, normal };
        if !(0..2).any(|axis| self.metric.is_on_crease(axis, uv)) {
            self.corners[vertex.index()] = Some(corner);
        }
        corner
    }

    /// How far the mean of some corners is in front of the surface.
    fn height(&self, corners: &[Corner]) -> f64 {
        let mut projector = self.context.face.domain().projector();
        projector.precision = self.limit;
        let point = corners.iter().map(|corner| corner.point).sum::<DVec3>() / corners.len() as f64;
        let mut foot = projector.foot(point, self.metric.uv(center(corners)));
        let size = corners.iter().map(|corner| corner.point.distance(point)).fold(0.0, f64::max);
        // The surface's point at the mean (u, v) is off to one side where parameters run unevenly. That is
        // no error, so only the distance along the normal counts, unless the point is far outside the triangle.
        if foot.distance > 2.0 * size {
            return foot.distance;
        } else if foot.distance > 2.0 * self.limit {
            foot = projector.descend(point, &foot);
        }
        let normal = unit_normal(foot.frame[1], foot.frame[2]);
        if normal == DVec3::ZERO { foot.distance } else { normal.dot(point - foot.frame[0]) }
    }
}

/// The middle of some corners in the plane. A corner at a pole has no one place along it, so it is left
/// out of that coordinate's mean.
fn center(corners: &[Corner]) -> DVec2 {
    let mean = |axis: usize| {
        let counted = corners.iter().filter(|corner| corner.pole != Some(axis));
        let count = counted.clone().count();
        if count == 0 {
            corners[0].place[axis]
        } else {
            corners[0].place[axis]
                + counted.map(|corner| corner.place[axis] - corners[0].place[axis]).sum::<f64>() / count as f64
        }
    };
    DVec2::new(mean(0), mean(1))
}

/// The greatest height inside a triangle, from those at the middles of its sides and at its centre.
fn peak([a, b, c]: [f64; 3], at_center: f64) -> f64 {
    let weights = [a * (b + c - a), b * (c + a - b), c * (a + b - c)];
    if weights.iter().all(|&weight| weight > 0.0) {
        let of_quadratic = 4.0 * a * b * c / weights.iter().sum::<f64>();
        (of_quadratic + at_center - 4.0 / 9.0 * (a + b + c)).abs().max(at_center.abs())
    } else {
        at_center.abs()
    }
}

//! The points of a trimmed face's mesh, and their layout as loose samples.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::band::{SWEPT, Vertex};
use super::boundary::Boundary;
use super::interior::Interior;
use super::metric::MetricPlane;
use crate::brep::domain::Domain;
use crate::plan::object_mesh::OwnAnchors;
use crate::plan::{FaceLayout, Pin};

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub uv: DVec2,
    pub anchor: Option<u32>,
    /// If it is at a pole, the axis along which it could move without moving.
    pub pole: Option<usize>,
}

impl Node {
    /// Whether a triangle is degenerate: two of its corners are one point, as at a pole.
    pub fn collapse([a, b, c]: [Self; 3]) -> bool {
        [(a, b), (b, c), (c, a)].iter().any(|(one, other)| one.anchor.is_some() && one.anchor == other.anchor)
    }
}

/// A face's nodes, and those of them that the band's triangulation needs.
#[derive(Default)]
pub(super) struct Nodes {
    pub nodes: Vec<Node>,
    pub vertices: Vec<Vertex>,
    /// The boundary's segments, and then the sides of regular cells that face the band.
    pub constraints: Vec<[usize; 2]>,
    /// The nodes at the ends of each of the boundary's segments. Several may share a vertex.
    pub segment_nodes: Vec<[u32; 2]>,
    /// The triangles of the whole cells.
    pub triangles: Vec<[u32; 3]>,
}

impl Nodes {
    pub fn new(metric: &MetricPlane, boundary: &Boundary) -> Self {
        let mut input = Self::default();
        let places: Vec<[DVec2; 2]> =
            boundary.segments.iter().map(|segment| segment.uvs().map(|uv| metric.place(uv))).collect();
        input.add_boundary(boundary, &places);
        input.add_interior(metric, &Interior::new(metric, &places));
        input.add_apex();
        input
    }

    /// The triangulator takes quadratic time on points that all lie on one line. Such a boundary gets
    /// one more vertex beside it, which is outside the face and so in no triangle.
    fn add_apex(&mut self) {
        let [a, b, rest @ ..] = &self.vertices[..] else { return };
        let along = b.place - a.place;
        if self.vertices.len() > SWEPT && rest.iter().all(|c| along.perp_dot(c.place - a.place) == 0.0) {
            let reach = rest.iter().map(|c| c.place.distance(a.place)).fold(along.length(), f64::max);
            let place = a.place + along.perp().normalize_or(DVec2::Y) * reach;
            self.nodes.push(self.nodes[a.node as usize]);
            self.vertices.push(Vertex { place, node: self.nodes.len() as u32 - 1 });
        }
    }

    fn add_boundary(&mut self, boundary: &Boundary, places: &[[DVec2; 2]]) {
        let mut vertex_at = FxHashMap::with_capacity_and_hasher(places.len(), Default::default());
        let mut second_nodes = FxHashMap::default();
        self.nodes.reserve(places.len());
        self.vertices.reserve(places.len());
        self.constraints.reserve(places.len());
        self.segment_nodes.reserve(places.len());
        for (segment, &[from, to]) in boundary.segments.iter().zip(places) {
            let pole = segment.chord.is_none().then(|| (to - from).abs().max_position());
            let ends = [(segment.ends[0], from), (segment.ends[1], to)].map(|(node, place)| {
                let add_node = |nodes: &mut Vec<Node>| {
                    nodes.push(Node { uv: node.uv, anchor: Some(node.anchor), pole: None });
                    nodes.len() as u32 - 1
                };
                let vertex =
                    *vertex_at.entry((place + 0.0).to_array().map(f64::to_bits)).or_insert(self.vertices.len());
                let node = match self.vertices.get(vertex) {
                    None => {
                        self.vertices.push(Vertex { place, node: add_node(&mut self.nodes) });
                        self.vertices[vertex].node
                    }
                    Some(first) if self.nodes[first.node as usize].anchor == Some(node.anchor) => first.node,
                    Some(_) => *second_nodes.entry((vertex, node.anchor)).or_insert_with(|| add_node(&mut self.nodes)),
                };
                self.nodes[node as usize].pole = pole.or(self.nodes[node as usize].pole);
                (vertex, node)
            });
            self.constraints.push(ends.map(|(vertex, _)| vertex));
            self.segment_nodes.push(ends.map(|(_, node)| node));
        }
    }

    fn add_interior(&mut self, metric: &MetricPlane, interior: &Interior) {
        // The node and vertex of each node of the last two rows.
        let mut recent = [(); 2].map(|()| vec![(0, 0); metric.lines[0].len()]);
        for [column, row] in interior.nodes() {
            let (node, vertex) = (self.nodes.len() as u32, self.vertices.len());
            recent[row % 2][column] = (node, vertex);
            self.nodes.push(Node {
                uv: DVec2::new(metric.lines[0][column], metric.lines[1][row]),
                anchor: None,
                pole: None,
            });
            let round = [[column - 1, row - 1], [column, row - 1], [column - 1, row], [column, row]];
            let [lower_left, lower_right, upper_left, upper_right] = round.map(|cell| interior.is_regular(cell));
            if !(lower_left && lower_right && upper_left && upper_right) {
                self.vertices.push(Vertex { place: DVec2::new(metric.marks[0][column], metric.marks[1][row]), node });
            }
            let (left, below, diagonal) =
                (recent[row % 2][column - 1], recent[(row + 1) % 2][column], recent[(row + 1) % 2][column - 1]);
            if lower_left {
                self.triangles.extend([[diagonal.0, below.0, node], [diagonal.0, node, left.0]]);
            }
            if lower_left != upper_left {
                self.constraints.push(if lower_left { [left.1, vertex] } else { [vertex, left.1] });
            }
            if lower_left != lower_right {
                self.constraints.push(if lower_left { [vertex, below.1] } else { [below.1, vertex] });
            }
        }
    }
}

/// Makes a loose sample of each node that the triangles use, and one for each side of a crease.
pub(super) fn lay_out(
    domain: &Domain,
    metric: &MetricPlane,
    nodes: &mut [Node],
    mut triangles: Vec<[u32; 3]>,
    own_anchors: &mut OwnAnchors,
) -> (FaceLayout, Vec<Pin>) {
    let (mut loose, mut pins) = (Vec::with_capacity(nodes.len()), Vec::with_capacity(nodes.len()));
    let mut vertices: Vec<Option<u32>> = vec![None; nodes.len()];
    let mut on_creases = FxHashMap::default();
    triangles.retain(|triangle| !Node::collapse(triangle.map(|node| nodes[node as usize])));
    for triangle in &mut triangles {
        let inside = triangle.iter().map(|&node| nodes[node as usize].uv).sum::<DVec2>() / 3.0;
        *triangle = triangle.map(|number| {
            if let Some(vertex) = vertices[number as usize] {
                return vertex;
            }
            let node = &mut nodes[number as usize];
            let (sample, vertex) = (metric.sample(domain, node.uv, inside), loose.len() as u32);
            if (0..2).any(|axis| metric.is_on_crease(axis, node.uv)) {
                node.anchor.get_or_insert_with(|| own_anchors.add(domain.surface().point_at(sample)));
                let known = *on_creases.entry((number, sample.map(|side| side.below))).or_insert(vertex);
                if known != vertex {
                    return known;
                }
            } else {
                vertices[number as usize] = Some(vertex);
            }
            loose.push(sample);
            pins.extend(node.anchor.map(|anchor| Pin { vertex, anchor }));
            vertex
        });
    }
    // Vertices are numbered as triangles first use them, so these are nearly in order already.
    triangles.sort_by_key(|&[a, b, c]| a.max(b).max(c));
    // The plan keeps these lists, and a clone drops their spare capacity.
    (FaceLayout { loose, triangles: triangles.clone(), ..FaceLayout::default() }, pins.clone())
}

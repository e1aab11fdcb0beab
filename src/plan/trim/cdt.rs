//! The constrained Delaunay triangulation that a face's mesh starts from.

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::mesh::{Link, NONE, Side};

/// The most vertices for the bulk loader. Its sweep is the fastest for few, but quadratic along dense borders.
const SWEPT: usize = 1024;

/// A segment between two places that the triangulation has to keep. Unless it is a crease, the triangles are on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constraint {
    pub ends: [u32; 2],
    pub side: Side,
}

/// The triangles that the constraints wind round, as the half-edges of a [`FaceMesh`](super::mesh::FaceMesh).
#[derive(Debug, Default)]
pub(super) struct Triangulated {
    pub origins: Vec<u32>,
    pub links: Vec<Link>,
    /// The places at the corners of triangles that are wound round twice or backwards.
    pub stranded: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Vertex {
    place: DVec2,
    number: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.place.x, self.place.y))
    }
}

#[derive(Clone, Copy, Default)]
struct EdgeData {
    /// The winding number on its left, less that on its right.
    step: i32,
    side: Side,
}

type Cdt = ConstrainedDelaunayTriangulation<Vertex, EdgeData>;

/// `None` if two places coincide, or a constraint crosses another or runs over a place.
pub(super) fn triangulate(places: &[DVec2], constraints: &[Constraint]) -> Option<Triangulated> {
    let mut cdt = delaunay(places)?;
    let mut handles = vec![FixedVertexHandle::from_index(0); cdt.num_vertices()];
    cdt.vertices().for_each(|vertex| handles[vertex.data().number as usize] = vertex.fix());
    for &Constraint { ends, side } in constraints {
        let [from, to] = ends.map(|end| handles[end as usize]);
        let known =
            cdt.get_edge_from_neighbors(from, to).filter(|edge| edge.is_constraint_edge()).map(|edge| edge.fix());
        let path = if known.is_some() { Vec::new() } else { cdt.try_add_constraint(from, to) };
        match (side, known.as_ref().map_or(&path[..], std::slice::from_ref)) {
            (Side::Crease, path) => {
                for edge in path.iter().flat_map(|edge| [*edge, edge.rev()]) {
                    let data = cdt.directed_edge_data_mut(edge);
                    data.side = if data.side == Side::Free { side } else { data.side };
                }
            }
            (_, &[edge]) => {
                let data = cdt.directed_edge_data_mut(edge);
                *data = EdgeData { step: data.step + 1, side };
                cdt.directed_edge_data_mut(edge.rev()).step -= 1;
            }
            _ => return None,
        }
    }
    Some(wound_triangles(&cdt))
}

/// The Delaunay triangulation, without constraints: the loader that takes them differs from run to run.
fn delaunay(places: &[DVec2]) -> Option<Cdt> {
    let vertices: Vec<Vertex> = places.iter().zip(0..).map(|(&place, number)| Vertex { place, number }).collect();
    let cdt = if vertices.len() <= SWEPT {
        Cdt::bulk_load(vertices).ok()?
    } else {
        // Until there is a triangle, each insertion looks at all earlier vertices. One far beside them is in none of the face's.
        let reach = places.iter().map(|place| place.distance(places[0])).fold(0.0, f64::max);
        let beside = places[0] + (places[1] - places[0]).perp().normalize_or(DVec2::Y) * 2.0 * reach;
        let apex = Vertex { place: beside, number: places.len() as u32 };
        // Each pass halves the gaps along the boundary, so a vertex lands near the last and flips few edges.
        let strides = (0..=vertices.len().ilog2()).rev().map(|level| 1 << level);
        let passes = strides.flat_map(|stride| vertices.iter().skip(stride).step_by(2 * stride));
        let mut cdt = Cdt::with_capacity(vertices.len(), 3 * vertices.len(), 2 * vertices.len());
        vertices[..2].iter().chain([&apex]).chain(passes).try_for_each(|&vertex| cdt.insert(vertex).map(drop)).ok()?;
        cdt
    };
    (cdt.num_vertices() == places.len() + usize::from(places.len() > SWEPT)).then_some(cdt)
}

fn wound_triangles(cdt: &Cdt) -> Triangulated {
    let mut windings = vec![None; cdt.num_all_faces()];
    windings[cdt.outer_face().index()] = Some(0);
    let mut front: Vec<_> = cdt.convex_hull().map(|edge| (edge.rev(), 0)).collect();
    while let Some((edge, on_right)) = front.pop() {
        if windings[edge.face().index()].is_none() {
            let winding = on_right + edge.data().step;
            windings[edge.face().index()] = Some(winding);
            front.extend([edge.next(), edge.prev()].map(|onward| (onward.rev(), winding)));
        }
    }
    let (mut result, mut halves) = (Triangulated::default(), vec![NONE; cdt.num_directed_edges()]);
    for triangle in cdt.inner_faces() {
        let winding = windings[triangle.index()].unwrap_or(0);
        if !(0..=1).contains(&winding) {
            result.stranded.extend(triangle.vertices().map(|vertex| vertex.data().number));
        }
        for edge in triangle.adjacent_edges().into_iter().filter(|_| winding > 0) {
            let (half, [own, other]) = (result.links.len() as u32, [edge, edge.rev()].map(|it| it.data().side));
            // Loops that overlap by design have triangles on both sides, and the face is cut along them.
            let side = if matches!(own, Side::Free | Side::Crease) { other } else { own };
            let twin = if matches!(side, Side::Free | Side::Crease) { halves[edge.rev().index()] } else { NONE };
            halves[edge.index()] = half;
            result.origins.push(edge.from().data().number);
            result.links.push(Link::new(twin, side));
            if twin != NONE {
                result.links[twin as usize].twin = half;
            }
        }
    }
    result
}

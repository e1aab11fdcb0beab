//! The constrained Delaunay triangulation of the band between a face's boundary and its whole cells.
//!
//! A triangulator refuses constraint edges that cross, and the chords of a thin face often do. So
//! when two cross, one is bent to pass through an end of the other. A triangle then belongs to the
//! face as often as the constraint edges wind round it, which keeps the mesh closed even so.

use glam::DVec2;
use rustc_hash::FxHashMap;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{
    ConstrainedDelaunayTriangulation, HasPosition, InsertionError, Intersection, LineIntersectionIterator, Point2,
    Triangulation,
};

use crate::plan::measure::distance_to_segment;

/// Each round of bends takes a new triangulation. After this many, blocked edges follow existing ones.
const MAX_ATTEMPTS: usize = 10;
/// How deep bends may nest within one constraint edge.
const MAX_BENDS: usize = 12;
/// The most vertices for the bulk loader. Its sweep is the fastest for few, but quadratic along dense borders.
pub(super) const SWEPT: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub place: DVec2,
    /// The caller's number for it.
    pub node: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.place.x, self.place.y))
    }
}

/// What is known of a directed edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EdgeData {
    /// The winding number on its left, less that on its right.
    step: i32,
    /// A constraint edge that runs along it, either way. Such an edge must not be split.
    pub constraint: Option<usize>,
}

pub(super) type Cdt = ConstrainedDelaunayTriangulation<Vertex, EdgeData>;

pub(super) struct Band {
    pub cdt: Cdt,
    /// For each constraint edge that is not a single edge, the vertices that it passes through between its ends.
    pub detours: Vec<(usize, Vec<usize>)>,
    /// Pairs of constraint edges that crossed.
    pub crossings: Vec<[usize; 2]>,
}

/// A vertex that the line between two others goes by way of.
#[derive(Default)]
struct Bends(FxHashMap<[usize; 2], usize>);

impl Bends {
    fn add(&mut self, [a, b]: [usize; 2], via: usize) {
        self.0.entry([a.min(b), a.max(b)]).or_insert(via);
    }

    /// Appends the path from `a` to `b`, without `a`.
    fn extend_path(&self, [a, b]: [usize; 2], depth: usize, path: &mut Vec<usize>) {
        match self.0.get(&[a.min(b), a.max(b)]).filter(|_| depth < MAX_BENDS) {
            Some(&via) => [[a, via], [via, b]].into_iter().for_each(|half| self.extend_path(half, depth + 1, path)),
            None => path.extend((a != b).then_some(b)),
        }
    }
}

impl Band {
    /// The vertices are distinct, and so are their nodes. A constraint edge is two of them, with the face on its
    /// left. Both lists are changed to the triangulation's own order of the vertices.
    pub fn new(vertices: &mut Vec<Vertex>, constraints: &mut [[usize; 2]]) -> Result<Self, InsertionError> {
        let given = std::mem::take(vertices);
        let mut cdt = triangulate(&given)?;
        if cdt.num_vertices() != given.len() {
            return Err(InsertionError::TooSmall);
        }
        vertices.extend(cdt.vertices().map(|vertex| *vertex.data()));
        renumber(constraints, &given, vertices);

        let (mut bends, mut crossings) = (Bends::default(), None);
        let mut attempt = 0;
        loop {
            attempt += 1;
            for &[a, b] in constraints.iter().filter(|&&[a, b]| a != b && !bends.0.contains_key(&[a.min(b), a.max(b)]))
            {
                cdt.try_add_constraint(FixedVertexHandle::from_index(a), FixedVertexHandle::from_index(b));
            }
            let mut band = Self { cdt, detours: Vec::new(), crossings: Vec::new() };
            let blocked = band.lay(constraints, &mut bends, attempt == MAX_ATTEMPTS);
            if blocked.is_empty() {
                return Ok(Self { crossings: crossings.unwrap_or_default(), ..band });
            }
            let crossed: Vec<_> =
                blocked.into_iter().flat_map(|(constraint, ends)| band.bend(constraint, ends, &mut bends)).collect();
            crossings.get_or_insert(crossed);
            cdt = triangulate(&given)?;
        }
    }

    /// Lays the constraint edges, and returns the stretches that others block, unless they are `forced` through.
    fn lay(&mut self, constraints: &[[usize; 2]], bends: &mut Bends, forced: bool) -> Vec<(usize, [usize; 2])> {
        let (mut blocked, mut planned, mut path) = (Vec::new(), Vec::new(), Vec::new());
        for (constraint, &[start, end]) in constraints.iter().enumerate() {
            planned.clear();
            planned.push(start);
            bends.extend_path([start, end], 0, &mut planned);
            path.clear();
            for &ends in planned.array_windows() {
                let first = path.len();
                if self.connect(ends, &mut path) {
                    // A constraint edge that runs over a vertex is two, and a later bend has to find either.
                    for edge in path[first..path.len() - 1].iter().map(|&edge| self.cdt.directed_edge(edge)) {
                        bends.add([edge.from().index(), ends[1]], edge.to().index());
                    }
                } else if forced {
                    self.follow_edges(ends, &mut path);
                } else {
                    blocked.push((constraint, ends));
                }
            }
            for &edge in &path {
                for (edge, step) in [(edge, 1), (edge.rev(), -1)] {
                    let data = self.cdt.directed_edge_data_mut(edge);
                    *data = EdgeData { step: data.step + step, constraint: Some(constraint) };
                }
            }
            if path.len() > 1 {
                self.detours.push((
                    constraint,
                    path[1..].iter().map(|&edge| self.cdt.directed_edge(edge).from().index()).collect(),
                ));
            }
        }
        blocked
    }

    fn connect(&mut self, ends: [usize; 2], path: &mut Vec<FixedDirectedEdgeHandle>) -> bool {
        let ([from, to], length) = (ends.map(FixedVertexHandle::from_index), path.len());
        match self.cdt.get_edge_from_neighbors(from, to).filter(|edge| edge.is_constraint_edge()) {
            Some(edge) => path.push(edge.fix()),
            None => path.extend(self.cdt.try_add_constraint(from, to)),
        }
        path.len() > length
    }

    /// The last resort: goes round one side of the triangles that the line crosses.
    fn follow_edges(&mut self, [from, to]: [usize; 2], path: &mut Vec<FixedDirectedEdgeHandle>) {
        let met = LineIntersectionIterator::new_from_handles(
            &self.cdt,
            FixedVertexHandle::from_index(from),
            FixedVertexHandle::from_index(to),
        );
        let mut chain = vec![from];
        chain.extend(met.map(|met| match met {
            Intersection::EdgeIntersection(edge) | Intersection::EdgeOverlap(edge) => edge.to().index(),
            Intersection::VertexIntersection(vertex) => vertex.index(),
        }));
        chain.push(to);
        chain.dedup();
        for &ends in chain.array_windows() {
            self.connect(ends, path);
        }
    }

    /// Of a blocked stretch and each constraint edge in its way, bends the one that has less far to go.
    fn bend(&self, constraint: usize, ends: [usize; 2], bends: &mut Bends) -> Vec<[usize; 2]> {
        let [from, to] = ends.map(FixedVertexHandle::from_index);
        let place = |vertex: usize| self.cdt.vertex(FixedVertexHandle::from_index(vertex)).data().place.extend(0.0);
        let distance = |&(line, via): &([usize; 2], usize)| distance_to_segment(place(via), line.map(place));
        let mut crossings = Vec::new();
        for obstacle in self.cdt.get_conflicting_edges_between_vertices(from, to) {
            let other = obstacle.vertices().map(|vertex| vertex.index());
            let choices = [(ends, other[0]), (ends, other[1]), (other, ends[0]), (other, ends[1])];
            if let Some((line, via)) = choices.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                bends.add(line, via);
            }
            crossings.extend(obstacle.data().constraint.map(|other| [constraint, other]));
        }
        crossings
    }

    /// How often the constraint edges wind round each of the triangulation's faces.
    pub fn windings(&self) -> Vec<i32> {
        let mut windings = vec![None; self.cdt.num_all_faces()];
        windings[self.cdt.outer_face().index()] = Some(0);
        let mut front: Vec<_> = self.cdt.convex_hull().map(|edge| (edge.rev(), 0)).collect();
        while let Some((edge, on_right)) = front.pop() {
            if windings[edge.face().index()].is_none() {
                let winding = on_right + edge.data().step;
                windings[edge.face().index()] = Some(winding);
                front.extend([edge.next(), edge.prev()].map(|onward| (onward.rev(), winding)));
            }
        }
        windings.into_iter().map(|winding| winding.unwrap_or(0)).collect()
    }
}

/// The Delaunay triangulation, without constraint edges: the loader that takes them flips more edges, and
/// differs from run to run.
fn triangulate(vertices: &[Vertex]) -> Result<Cdt, InsertionError> {
    if vertices.len() <= SWEPT {
        return Cdt::bulk_load(vertices.to_vec());
    }
    // Until there is a triangle, each insertion looks at all earlier vertices.
    let [a, b] = [vertices[0].place, vertices[1].place];
    let apart = vertices.iter().find(|c| (b - a).perp_dot(c.place - a) != 0.0);
    // Each pass halves the gaps along the boundary, so a vertex lands near the last and flips few edges.
    let strides = (0..=vertices.len().ilog2()).rev().map(|level| 1 << level);
    let passes = strides.flat_map(|stride| vertices.iter().skip(stride).step_by(2 * stride));
    let mut cdt = Cdt::with_capacity(vertices.len(), 3 * vertices.len(), 2 * vertices.len());
    vertices[..2].iter().chain(apart).chain(passes).try_for_each(|&vertex| cdt.insert(vertex).map(drop))?;
    Ok(cdt)
}

/// Makes constraint edges between the vertices of one list refer to the same vertices in another.
fn renumber(constraints: &mut [[usize; 2]], old: &[Vertex], new: &[Vertex]) {
    let mut by_node = vec![0; new.iter().map(|vertex| vertex.node as usize + 1).max().unwrap_or(0)];
    new.iter().enumerate().for_each(|(index, vertex)| by_node[vertex.node as usize] = index);
    constraints.as_flattened_mut().iter_mut().for_each(|end| *end = by_node[old[*end].node as usize]);
}

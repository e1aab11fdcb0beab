//! Makes a face's first mesh, from its boundary, its blocks' whole cells and its creases.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::TrimError;
use super::boundary::{Boundary, Context};
use super::cdt::{self, Constraint};
use super::interior::Interior;
use super::mesh::{FaceMesh, Node, Side};
use super::prober::Prober;
use super::untangle::Polygon;
use crate::geometry::Direction;
use crate::plan::polyline::Sizing;

/// The boundary as nodes.
#[derive(Clone)]
pub(super) struct Outline {
    pub nodes: Vec<Node>,
    /// The segments that have some length in the plane.
    pub constraints: Vec<Constraint>,
}

/// The whole cells of one block.
pub(super) struct Cells {
    pub interior: Interior,
    /// The mesh's node for each of the block's that the band touches.
    pub rim: FxHashMap<[usize; 2], u32>,
}

/// A first mesh.
pub(super) struct Start {
    pub mesh: FaceMesh,
    pub cells: Vec<Cells>,
    /// The nodes of triangles that the boundary winds round twice or backwards.
    pub stranded: Vec<u32>,
}

impl Start {
    pub fn is_empty(&self) -> bool {
        self.mesh.len() == 0
    }
}

impl Outline {
    pub fn new(context: Context<'_, '_>, prober: &Prober<'_>, boundary: &Boundary) -> Self {
        let count = boundary.segments.len();
        let mut outline = Self { nodes: Vec::with_capacity(count), constraints: Vec::with_capacity(count) };
        let mut numbers = FxHashMap::with_capacity_and_hasher(count, Default::default());
        for (segment, index) in boundary.segments.iter().zip(0..) {
            let ends = segment.ends.map(|end| {
                let place = prober.plane.place(end.uv);
                *numbers.entry(((place + 0.0).to_array().map(f64::to_bits), end.anchor)).or_insert_with(|| {
                    outline.nodes.push(prober.node(end.uv, place, Some((end.anchor, context.graph.point(end.anchor)))));
                    outline.nodes.len() as u32 - 1
                })
            });
            outline
                .constraints
                .extend((ends[0] != ends[1]).then_some(Constraint { ends, side: Side::Boundary(index) }));
        }
        outline
    }

    pub fn polygon(&self) -> Polygon {
        let places = self.nodes.iter().map(|node| node.place).collect();
        Polygon { places, segments: self.constraints.iter().map(|constraint| constraint.ends).collect() }
    }

    /// Moves the nodes in the plane, so that no segments cross. Returns whether they could.
    pub fn push_apart(&mut self, reach: f64) -> bool {
        let Some(pushed) = self.polygon().pushed_apart(reach) else { return false };
        self.nodes.iter_mut().zip(pushed.places).for_each(|(node, place)| node.place = place);
        true
    }

    /// Adds nodes where segments cross.
    pub fn cut(&mut self, prober: &Prober<'_>) -> Result<(), TrimError> {
        let mut polygon = self.polygon();
        let sources = polygon.cut_at_crossings().ok_or(TrimError::Tangled)?;
        let (old, mut numbers) = (std::mem::take(&mut self.nodes), vec![None; polygon.places.len()]);
        let mut number = |end: u32| {
            *numbers[end as usize].get_or_insert_with(|| {
                let known = old.get(end as usize).copied();
                self.nodes.push(known.unwrap_or_else(|| prober.node_at(polygon.places[end as usize])));
                self.nodes.len() as u32 - 1
            })
        };
        let part =
            |(ends, source): (&[u32; 2], usize)| Constraint { ends: ends.map(&mut number), ..self.constraints[source] };
        self.constraints = polygon.segments.iter().zip(sources).map(part).collect();
        Ok(())
    }

    /// Triangulates the outline round the whole cells of the blocks; `None` if it crosses itself or them.
    /// With `keeps_all`, nodes of a block that are in no whole cell are vertices too.
    pub fn triangulate(&self, prober: &Prober<'_>, blocks: &[[Vec<f64>; 2]], keeps_all: bool) -> Option<Start> {
        let mut all = self.clone();
        let segments = if blocks.is_empty() { Vec::new() } else { self.in_uv(prober) };
        let interiors = blocks.iter().map(|lines| Interior::new(lines.clone(), &segments));
        let cells: Vec<Cells> = interiors.map(|interior| all.add_rim(prober, interior, keeps_all)).collect();
        all.add_creases(prober, &cells);
        let places: Vec<DVec2> = all.nodes.iter().map(|node| node.place).collect();
        let cdt::Triangulated { origins, links, stranded } = cdt::triangulate(&places, &all.constraints)?;
        Some(Start { mesh: FaceMesh::new(all.nodes, origins, links), cells, stranded })
    }

    /// The segments in (u, v), where they are not quite straight, and where a pole is a segment too.
    fn in_uv(&self, prober: &Prober<'_>) -> Vec<[DVec2; 2]> {
        let halves = self.constraints.iter().flat_map(|constraint| {
            let ends = constraint.ends.map(|end| &self.nodes[end as usize]);
            let ([from, to], middle) = (prober.uvs(ends), prober.plane.uv(ends[0].place.midpoint(ends[1].place)));
            [[ends[0].uv, from], [from, middle], [middle, to], [to, ends[1].uv]]
        });
        halves.filter(|[from, to]| from != to).collect()
    }

    fn add_rim(&mut self, prober: &Prober<'_>, interior: Interior, keeps_all: bool) -> Cells {
        let mut rim = FxHashMap::default();
        for at @ [column, row] in interior.nodes() {
            let around @ [lower_left, lower_right, upper_left, _] = interior.around(at);
            if around == [true; 4] || around == [false; 4] && !keeps_all {
                continue;
            }
            let (number, uv) = (self.nodes.len() as u32, interior.uv(at));
            self.nodes.push(prober.node(uv, prober.plane.place(uv), None));
            rim.insert(at, number);
            // The band is on the left of these, and the whole cell on the right.
            let mut add = |other: [usize; 2], leaves: bool| {
                let ends = if leaves { [number, rim[&other]] } else { [rim[&other], number] };
                self.constraints.push(Constraint { ends, side: Side::Block });
            };
            if lower_left != upper_left {
                add([column - 1, row], upper_left);
            }
            if lower_left != lower_right {
                add([column, row - 1], lower_left);
            }
        }
        Cells { interior, rim }
    }

    /// Joins the nodes along each crease, so that no triangle straddles it.
    fn add_creases(&mut self, prober: &Prober<'_>, cells: &[Cells]) {
        let key = |place: DVec2| (place + 0.0).to_array().map(f64::to_bits);
        if prober.creases.iter().all(|creases| !creases.is_empty()) {
            let taken: rustc_hash::FxHashSet<_> = self.nodes.iter().map(|node| key(node.place)).collect();
            let junctions =
                prober.creases[0].iter().flat_map(|&u| prober.creases[1].iter().map(move |&v| DVec2::new(u, v)));
            let in_band = junctions.filter(|&uv| !cells.iter().any(|cells| cells.interior.covers(uv)));
            let nodes = in_band.map(|uv| prober.node(uv, prober.plane.place(uv), None));
            self.nodes.extend(nodes.filter(|node| !taken.contains(&key(node.place))));
        }
        for axis in (0..2).filter(|&axis| !prober.creases[axis].is_empty()) {
            let mut on_creases: Vec<([f64; 2], u32)> = Vec::new();
            for (node, number) in self.nodes.iter().zip(0..).filter(|(node, _)| node.is_sided) {
                // All creases that run to a pole end at its one node.
                let is_end_of_all =
                    prober.plane.fan.is_some_and(|fan| fan.round == axis) && prober.plane.is_pole(node.place);
                let own = prober.is_on_crease(axis, node.uv).then_some(node.uv[axis]);
                let creases = if is_end_of_all { &prober.creases[axis] } else { own.as_slice() };
                on_creases.extend(creases.iter().map(|&crease| ([crease, node.uv[1 - axis]], number)));
            }
            on_creases.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
            for along_one in on_creases.chunk_by(|(a, _), (b, _)| a[0] == b[0]) {
                self.add_crease(prober, cells, Direction::BOTH[1 - axis], along_one);
            }
        }
    }

    /// A crease is a curve, and is sampled as one between the nodes that it has. Each has its parameters across and along.
    fn add_crease(&mut self, prober: &Prober<'_>, cells: &[Cells], along: Direction, nodes: &[([f64; 2], u32)]) {
        let ([crease, _], tolerances) = (nodes[0].0, prober.sizing.tolerances);
        let (curve, uv) = (prober.unrolled.isocurve(along, crease), |t: f64| DVec2::from(along.pair(t, crease)));
        for &[([_, start], mut last), ([_, end], far)] in nodes.array_windows() {
            let is_in_band = start < end && !cells.iter().any(|cells| cells.interior.covers(uv(start.midpoint(end))));
            let sample =
                || Sizing::new(&curve, [start, end], prober.sizing.limit, tolerances, tolerances.angle).place(&curve);
            let mut between: Vec<f64> =
                is_in_band.then(sample).iter().flat_map(|it| &it.samples).map(|it| it.t).collect();
            between.dedup();
            for t in between.into_iter().filter(|&t| start < t && t < end) {
                self.nodes.push(prober.node(uv(t), prober.plane.place(uv(t)), None));
                let ends = [std::mem::replace(&mut last, self.nodes.len() as u32 - 1), last];
                self.constraints.push(Constraint { ends, side: Side::Crease });
            }
            self.constraints.push(Constraint { ends: [last, far], side: Side::Crease });
        }
    }
}

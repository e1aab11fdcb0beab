//! Lays a face's mesh out for evaluation: rectangles of its blocks as grids, and the rest as loose samples.

use std::ops::Range;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::interior::Interior;
use super::mesh::{FaceMesh, NONE};
use super::prober::Prober;
use super::start::Cells;
use crate::geometry::Sample;
use crate::plan::object_mesh::OwnAnchors;
use crate::plan::{Block, FaceLayout, Pin};

/// Until the loose samples are counted, the numbers of the blocks' vertices have this bit.
const IN_BLOCK: u32 = 1 << 31;
/// A rectangle of fewer columns costs more than its nodes would as loose samples. By trial.
const NARROWEST: usize = 8;

/// A point that triangles may have as a corner.
#[derive(Clone, Copy)]
struct Site {
    anchor: Option<u32>,
    /// `NONE` until a triangle uses it, and for good if each side of it has its own.
    vertex: u32,
}

pub(super) struct Layouter<'l, 'p> {
    prober: &'l Prober<'p>,
    /// The mesh's nodes, and then those of blocks.
    sites: Vec<Site>,
    /// The vertices of sites at poles and on creases.
    sided: FxHashMap<(u32, [(u64, bool); 2]), u32>,
    layout: FaceLayout,
    pins: Vec<Pin>,
    own_anchors: OwnAnchors,
}

impl<'l, 'p> Layouter<'l, 'p> {
    pub fn new(prober: &'l Prober<'p>, mesh: &FaceMesh, own_anchors: OwnAnchors) -> Self {
        let sites = mesh.nodes.iter().map(|node| Site { anchor: node.anchor, vertex: NONE }).collect();
        let (loose, triangles) = (Vec::with_capacity(mesh.nodes.len()), Vec::with_capacity(mesh.len()));
        let layout = FaceLayout { loose, triangles, ..FaceLayout::default() };
        Self { prober, sites, sided: FxHashMap::default(), layout, pins: Vec::new(), own_anchors }
    }

    pub fn add_triangle(&mut self, mesh: &FaceMesh, triangle: usize) {
        let nodes = mesh.nodes_of(triangle);
        self.add(mesh.corners(triangle), || self.prober.uvs(nodes), nodes.map(|node| node.is_sided));
    }

    fn add(&mut self, sites: [u32; 3], uvs: impl FnOnce() -> [DVec2; 3], is_sided: [bool; 3]) {
        let mut vertices = sites.map(|site| self.sites[site as usize].vertex);
        if vertices.contains(&NONE) {
            let uvs = uvs();
            for i in
                (0..3).filter(|&i| self.sites[sites[i] as usize].vertex == NONE).collect::<smallvec::SmallVec<[_; 3]>>()
            {
                vertices[i] =
                    self.vertex(sites[i], self.prober.sample(uvs[i], (uvs[0] + uvs[1] + uvs[2]) / 3.0), is_sided[i]);
            }
        }
        self.layout.triangles.push(vertices);
    }

    fn vertex(&mut self, number: u32, sample: [Sample; 2], is_sided: bool) -> u32 {
        let (site, vertex) = (&mut self.sites[number as usize], self.layout.loose.len() as u32);
        if is_sided {
            site.anchor.get_or_insert_with(|| self.own_anchors.add(self.prober.domain.surface().point_at(sample)));
            let known = *self.sided.entry((number, sample.map(|it| (it.t.to_bits(), it.below)))).or_insert(vertex);
            if known != vertex {
                return known;
            }
        } else {
            site.vertex = vertex;
        }
        self.layout.loose.push(sample);
        self.pins.extend(site.anchor.map(|anchor| Pin { vertex, anchor }));
        vertex
    }

    /// Adds two triangles for each whole cell of a block.
    pub fn add_cells(&mut self, Cells { interior, rim }: &Cells) {
        let (prober, width) = (self.prober, interior.lines[0].len());
        let is_on_crease = |uv: DVec2| (0..2).any(|axis| prober.is_on_crease(axis, uv));
        let mut vertices = vec![NONE; width * interior.lines[1].len()];
        let samples = [0, 1].map(|axis| {
            let sample = |&t: &f64| prober.sample(DVec2::splat(t), DVec2::splat(t))[axis];
            interior.lines[axis].iter().map(sample).collect::<Vec<Sample>>()
        });
        for [columns, rows] in rectangles(interior, &samples, |at| !is_on_crease(interior.uv(at))) {
            let first = self.layout.blocks.last().map_or(0, |block| block.vertices().end);
            let nodes = rows.clone().flat_map(|row| columns.clone().map(move |column| row * width + column));
            nodes.zip(first as u32..).for_each(|(node, vertex)| vertices[node] = IN_BLOCK | vertex);
            self.layout.blocks.push(Block {
                first,
                columns: samples[0][columns].into(),
                rows: samples[1][rows].into(),
            });
        }
        let mut others = rim.clone();
        for [column, row] in interior.nodes().filter(|&cell| interior.is_whole(cell)) {
            let [a, b, c, d] = [[column, row], [column + 1, row], [column + 1, row + 1], [column, row + 1]];
            for corners in [[a, b, c], [a, c, d]] {
                let in_blocks = corners.map(|[column, row]| vertices[row * width + column]);
                if !in_blocks.contains(&NONE) {
                    self.layout.triangles.push(in_blocks);
                    continue;
                }
                let uvs = corners.map(|at| interior.uv(at));
                let sites = [0, 1, 2].map(|i| {
                    *others.entry(corners[i]).or_insert_with(|| {
                        self.sites.push(Site { anchor: None, vertex: in_blocks[i] });
                        self.sites.len() as u32 - 1
                    })
                });
                self.add(sites, || uvs, uvs.map(is_on_crease));
            }
        }
    }

    pub fn finish(mut self) -> (FaceLayout, Vec<Pin>, OwnAnchors) {
        let loose = self.layout.loose.len();
        self.layout.blocks.iter_mut().for_each(|block| block.first += loose);
        for vertex in self.layout.triangles.as_flattened_mut().iter_mut().filter(|vertex| **vertex >= IN_BLOCK) {
            *vertex = *vertex - IN_BLOCK + loose as u32;
        }
        // The plan keeps these lists.
        self.layout.loose.shrink_to_fit();
        self.layout.triangles.shrink_to_fit();
        self.pins.shrink_to_fit();
        (self.layout, self.pins, self.own_anchors)
    }
}

/// The columns and rows of rectangles of nodes that are `plain`, and have only whole cells round them.
/// None crosses the seam, where the samples start again.
fn rectangles(
    interior: &Interior,
    [in_u, in_v]: &[Vec<Sample>; 2],
    plain: impl Fn([usize; 2]) -> bool,
) -> Vec<[Range<usize>; 2]> {
    // Low bands follow the boundary more closely, and high ones share more work between their rows.
    let height = in_v.len().isqrt().clamp(4, 32);
    let (mut rectangles, mut open): (Vec<[Range<usize>; 2]>, usize) = (Vec::new(), 0);
    let mut top = 2;
    while top + 2 < in_v.len() {
        let end = (top + 1..in_v.len() - 2).take(height - 1).take_while(|&row| in_v[row - 1].t < in_v[row].t).last();
        let rows = top..end.unwrap_or(top) + 1;
        let is_full =
            |column: usize| rows.clone().all(|row| interior.around([column, row]) == [true; 4] && plain([column, row]));
        let full: Vec<usize> = (1..in_u.len() - 1).filter(|&column| is_full(column)).collect();
        let runs = full.chunk_by(|&a, &b| b == a + 1 && in_u[a].t < in_u[b].t).filter(|run| run.len() >= NARROWEST);
        let runs: Vec<Range<usize>> = runs.map(|run| run[0]..run[0] + run.len()).collect();
        if rectangles[open..].iter().map(|[columns, _]| columns).eq(&runs) && in_v[top - 1].t < in_v[top].t {
            rectangles[open..].iter_mut().for_each(|[_, earlier]| earlier.end = rows.end);
        } else {
            open = rectangles.len();
            rectangles.extend(runs.into_iter().map(|columns| [columns, rows.clone()]));
        }
        top = rows.end;
    }
    rectangles
}

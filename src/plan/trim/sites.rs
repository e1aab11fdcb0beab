//! The points of a trimmed sheet's mesh, and their layout as loose samples.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::band::{SWEPT, Vertex};
use super::ground::Ground;
use super::interior::Interior;
use super::outline::{Origin, Outline, Setting};
use crate::plan::patch::OwnAnchors;
use crate::plan::{FaceLayout, Pin};

#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub uv: DVec2,
    pub anchor: Option<u32>,
    /// If it is at a pole, the axis along which it could move without moving.
    pub pole: Option<usize>,
}

impl Site {
    /// Whether two of a triangle's corners are one point.
    pub fn collapse([a, b, c]: [Self; 3]) -> bool {
        [(a, b), (b, c), (c, a)].iter().any(|(one, other)| one.anchor.is_some() && one.anchor == other.anchor)
    }
}

/// A sheet's sites, and those of them that the band's triangulation needs.
#[derive(Default)]
pub(super) struct Survey {
    pub sites: Vec<Site>,
    pub vertices: Vec<Vertex>,
    /// The outline's segments, and then the sides of regular cells that face the band.
    pub walls: Vec<[usize; 2]>,
    /// The sites at the ends of each of the outline's segments. Several may share a vertex.
    pub segment_sites: Vec<[u32; 2]>,
    /// Those of the regular cells.
    pub triangles: Vec<[u32; 3]>,
}

impl Survey {
    pub fn new(ground: &Ground, outline: &Outline) -> Self {
        let mut survey = Self::default();
        let places: Vec<[DVec2; 2]> =
            outline.segments.iter().map(|segment| segment.uvs().map(|uv| ground.place(uv))).collect();
        survey.add_outline(outline, &places);
        survey.add_interior(ground, &Interior::new(ground, &places));
        survey.add_apex();
        survey
    }

    /// Gives a long outline that lies on one line a vertex beside it, which no wall winds round.
    /// The triangulator would take quadratic time without.
    fn add_apex(&mut self) {
        let [a, b, rest @ ..] = &self.vertices[..] else { return };
        let along = b.place - a.place;
        if self.vertices.len() > SWEPT && rest.iter().all(|c| along.perp_dot(c.place - a.place) == 0.0) {
            let reach = rest.iter().map(|c| c.place.distance(a.place)).fold(along.length(), f64::max);
            let place = a.place + along.perp().normalize_or(DVec2::Y) * reach;
            self.sites.push(self.sites[a.site as usize]);
            self.vertices.push(Vertex { place, site: self.sites.len() as u32 - 1 });
        }
    }

    fn add_outline(&mut self, outline: &Outline, places: &[[DVec2; 2]]) {
        let mut vertex_at = FxHashMap::with_capacity_and_hasher(places.len(), Default::default());
        let mut second_sites = FxHashMap::default();
        self.sites.reserve(places.len());
        self.vertices.reserve(places.len());
        self.walls.reserve(places.len());
        self.segment_sites.reserve(places.len());
        for (segment, &[from, to]) in outline.segments.iter().zip(places) {
            let pole = (segment.origin == Origin::Pole).then(|| (to - from).abs().max_position());
            let ends = [(segment.ends[0], from), (segment.ends[1], to)].map(|(node, place)| {
                let add_site = |sites: &mut Vec<Site>| {
                    sites.push(Site { uv: node.uv, anchor: Some(node.anchor), pole: None });
                    sites.len() as u32 - 1
                };
                let vertex =
                    *vertex_at.entry((place + 0.0).to_array().map(f64::to_bits)).or_insert(self.vertices.len());
                let site = match self.vertices.get(vertex) {
                    None => {
                        self.vertices.push(Vertex { place, site: add_site(&mut self.sites) });
                        self.vertices[vertex].site
                    }
                    Some(first) if self.sites[first.site as usize].anchor == Some(node.anchor) => first.site,
                    Some(_) => *second_sites.entry((vertex, node.anchor)).or_insert_with(|| add_site(&mut self.sites)),
                };
                self.sites[site as usize].pole = pole.or(self.sites[site as usize].pole);
                (vertex, site)
            });
            self.walls.push(ends.map(|(vertex, _)| vertex));
            self.segment_sites.push(ends.map(|(_, site)| site));
        }
    }

    fn add_interior(&mut self, ground: &Ground, interior: &Interior) {
        // The site and vertex of each node of the last two rows.
        let mut recent = [(); 2].map(|()| vec![(0, 0); ground.lines[0].len()]);
        for [column, row] in interior.nodes() {
            let (site, vertex) = (self.sites.len() as u32, self.vertices.len());
            recent[row % 2][column] = (site, vertex);
            self.sites.push(Site {
                uv: DVec2::new(ground.lines[0][column], ground.lines[1][row]),
                anchor: None,
                pole: None,
            });
            let round = [[column - 1, row - 1], [column, row - 1], [column - 1, row], [column, row]];
            let [lower_left, lower_right, upper_left, upper_right] = round.map(|cell| interior.is_regular(cell));
            if !(lower_left && lower_right && upper_left && upper_right) {
                self.vertices.push(Vertex { place: DVec2::new(ground.marks[0][column], ground.marks[1][row]), site });
            }
            let (left, below, diagonal) =
                (recent[row % 2][column - 1], recent[(row + 1) % 2][column], recent[(row + 1) % 2][column - 1]);
            if lower_left {
                self.triangles.extend([[diagonal.0, below.0, site], [diagonal.0, site, left.0]]);
            }
            if lower_left != upper_left {
                self.walls.push(if lower_left { [left.1, vertex] } else { [vertex, left.1] });
            }
            if lower_left != lower_right {
                self.walls.push(if lower_left { [vertex, below.1] } else { [below.1, vertex] });
            }
        }
    }
}

/// Makes a loose sample of each site that the triangles use, and one for each side of a crease.
pub(super) fn lay_out(
    Setting { chart, .. }: Setting<'_, '_>,
    ground: &Ground,
    sites: &mut [Site],
    mut triangles: Vec<[u32; 3]>,
    own_anchors: &mut OwnAnchors,
) -> (FaceLayout, Vec<Pin>) {
    let (mut loose, mut pins) = (Vec::with_capacity(sites.len()), Vec::with_capacity(sites.len()));
    let mut vertices: Vec<Option<u32>> = vec![None; sites.len()];
    let mut on_creases = FxHashMap::default();
    triangles.retain(|triangle| !Site::collapse(triangle.map(|site| sites[site as usize])));
    for triangle in &mut triangles {
        let inside = triangle.iter().map(|&site| sites[site as usize].uv).sum::<DVec2>() / 3.0;
        *triangle = triangle.map(|number| {
            if let Some(vertex) = vertices[number as usize] {
                return vertex;
            }
            let site = &mut sites[number as usize];
            let (sample, vertex) = (ground.sample(chart, site.uv, inside), loose.len() as u32);
            if (0..2).any(|axis| ground.is_on_crease(axis, site.uv)) {
                site.anchor.get_or_insert_with(|| own_anchors.add(chart.surface().point_at(sample)));
                let known = *on_creases.entry((number, sample.map(|side| side.below))).or_insert(vertex);
                if known != vertex {
                    return known;
                }
            } else {
                vertices[number as usize] = Some(vertex);
            }
            loose.push(sample);
            pins.extend(site.anchor.map(|anchor| Pin { vertex, anchor }));
            vertex
        });
    }
    // Vertices are numbered as triangles first use them, so these are nearly in order already.
    triangles.sort_by_key(|&[a, b, c]| a.max(b).max(c));
    // The plan keeps these, and copies have no room to spare.
    (FaceLayout { loose, triangles: triangles.clone(), ..FaceLayout::default() }, pins.clone())
}

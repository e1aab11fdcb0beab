//! Finds which sides of a part's base triangles are one edge, and what each edge runs along.

use rustc_hash::FxHashMap;

use super::BaseMesh;
use crate::evaluate::gpu::fraction;
use crate::plan::{Border, Layout, Plan};
use crate::tessellate::layout::{
    Class, Draw, FROZEN, Links, NONE, PARAMETERS, PINNED, STRAIGHT, SURFACE, Side, Triangle,
};

/// One triangle's use of an edge, or a segment of a curve.
#[derive(Clone, Copy)]
struct Use {
    /// The object, or `NONE` on a border. Then the two points, the lower first.
    edge: [u32; 3],
    /// The vertices at those points.
    ends: [u32; 2],
    runs_back: bool,
    /// Three times the triangle's number, plus the corner that it leaves; `NONE` on a curve.
    corner: u32,
}

/// What an edge runs along, and which draw shows it.
#[derive(Clone, Copy)]
struct Track {
    class: Class,
    course: u32,
    range: [f32; 2],
}

impl BaseMesh {
    /// Appends the next part's triangles, sides and draws.
    pub(super) fn connect(&mut self, plan: &Plan, part: usize, borders: &[Border]) {
        let (first_triangle, chords) = (self.triangles.len() as u32, self.chords(plan, part, borders));
        let mut uses = Vec::new();
        plan.parts[part].pieces.clone().for_each(|piece| self.add_uses(plan, piece, &mut uses));
        let mut edges = Vec::new();
        uses.sort_unstable_by_key(|it| (it.edge, it.ends, it.corner));
        // The sides of a face's own edges match by vertex. What is left over may be on a border.
        for same in uses.chunk_by_mut(|a, b| (a.edge, a.ends) == (b.edge, b.ends)).filter(|same| same.len() == 1) {
            if same[0].corner != NONE && chords.contains_key(&same[0].edge[1..]) {
                same[0].edge[0] = NONE;
            }
        }
        uses.sort_by_key(|it| it.edge);
        for same in uses.chunk_by(|a, b| a.edge == b.edge) {
            let (first, last) = (same[0], same[same.len() - 1]);
            let own = |class, course| Track { class, course, range: [0.0; 2] };
            let is_implicit = || self.nets.headers[first.edge[0] as usize].counts[0] == 0;
            let track = match same.len() {
                _ if first.edge[0] == NONE => chords[&first.edge[1..]],
                1 if is_implicit() => own(Class::OpenEdges, FROZEN),
                _ if is_implicit() => continue,
                _ if first.corner == NONE => own(Class::Curves, PARAMETERS),
                // At a pole only one end has a vertex for each side. Along a crease both have.
                2 if first.ends[0] == last.ends[0] || first.ends[1] == last.ends[1] => own(Class::Triangles, SURFACE),
                _ => own(Class::Triangles, PARAMETERS),
            };
            edges.push((track, same));
        }
        edges.sort_by_key(|(track, _)| track.class);
        let mut edges = edges.into_iter().peekable();
        for class in Class::ALL {
            let first_side = self.sides.len() as u32;
            while let Some((track, uses)) = edges.next_if(|(track, _)| track.class == class) {
                self.add_edge(part, track, uses);
            }
            let [start, end] = match class {
                Class::Triangles => [first_triangle, self.triangles.len() as u32],
                _ => [first_side, self.sides.len() as u32],
            };
            self.draws.push(Draw { start, end, ..Draw::default() });
        }
    }

    /// The chords of the borders, by their points with the lower first.
    fn chords(&mut self, plan: &Plan, part: usize, borders: &[Border]) -> FxHashMap<[u32; 2], Track> {
        let mut chords = FxHashMap::default();
        for Border { anchors, open, course, .. } in borders {
            let course = course.as_ref().expect("the plan is a base mesh");
            let net = if course.curve.points().len() == 2 {
                STRAIGHT
            } else {
                self.curves.push((part, course.curve.clone()));
                (plan.model().objects().len() + self.curves.len() - 1) as u32
            };
            let class = if *open { Class::OpenEdges } else { Class::SharedEdges };
            for (chord, &frozen) in course.frozen.iter().enumerate() {
                let ends = if anchors[chord] < anchors[chord + 1] { [chord, chord + 1] } else { [chord + 1, chord] };
                let range = ends.map(|end| fraction(course.parameters[end], course.curve.domain()));
                let course = if frozen { FROZEN } else { net };
                chords.insert(ends.map(|end| PINNED | anchors[end]), Track { class, course, range });
            }
        }
        chords
    }

    /// Appends a piece's triangles, without those that have collapsed.
    fn add_uses(&mut self, plan: &Plan, index: usize, uses: &mut Vec<Use>) {
        let (piece, first) = (&plan.pieces[index], self.first_vertices[index] as u32);
        let point = |vertex: u32| self.extras[vertex as usize].point;
        let used = |[from, to]: [u32; 2], corner: u32| {
            let runs_back = point(from) > point(to);
            let ends = if runs_back { [to, from] } else { [from, to] };
            Use { edge: [piece.object as u32, point(ends[0]), point(ends[1])], ends, runs_back, corner }
        };
        uses.extend(piece.segments().map(|ends| used(ends.map(|end| first + end), NONE)));
        let flipped = match &piece.layout {
            Layout::Face(face) => face.flipped,
            layout => matches!(layout, Layout::Contour(contour) if contour.flipped),
        };
        piece.layout.for_each_triangle(|[a, b, c]| {
            let corners = if flipped { [a, c, b] } else { [a, b, c] }.map(|vertex| first + vertex);
            let sides = [0, 1, 2].map(|i| [corners[i], corners[(i + 1) % 3]]);
            if sides.iter().all(|&[from, to]| point(from) != point(to)) {
                uses.extend(sides.into_iter().zip(3 * self.triangles.len() as u32..).map(|(ends, at)| used(ends, at)));
                let draw = Class::Triangles.of(piece.part);
                self.triangles.push(Triangle { corners, draw, sides: [NONE; 3], padding: 0 });
            }
        });
    }

    /// Two uses of the same vertices that run opposite ways share a side.
    fn add_edge(&mut self, part: usize, Track { class, course, range }: Track, uses: &[Use]) {
        let first = self.sides.len();
        for it in uses {
            let slot = usize::from(it.runs_back);
            if self.sides[first..].last().is_none_or(|side| side.ends != it.ends || side.apexes[slot] != NONE) {
                self.sides.push(Side { ends: it.ends, apexes: [NONE; 2], range, course, links: Links::new(0, 1, 0) });
            }
            if it.corner != NONE {
                let (number, corner) = (self.sides.len() - 1, it.corner as usize % 3);
                let triangle = &mut self.triangles[it.corner as usize / 3];
                triangle.sides[corner] = (2 * number + slot) as u32;
                self.sides[number].apexes[slot] = triangle.corners[(corner + 2) % 3];
            }
        }
        let members = self.sides.len() - first;
        for (member, side) in self.sides[first..].iter_mut().enumerate() {
            let draw = if member == 0 { class } else { Class::Triangles }.of(part);
            (side.links, side.course) = match members {
                ..=Links::MOST => (Links::new(member, members, draw), course),
                _ => (Links::new(0, 1, draw), FROZEN),
            };
        }
    }
}

//! The passes again, in plain f64 on one thread, for tests to compare the GPU's with. The functions have the
//! names of the shaders'. It evaluates the model's own shapes, and has no budget.

use glam::{DMat2, DVec2, DVec3, DVec4, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::base::BaseMesh;
use super::layout::{Class, FEW_COPIES, FROZEN, LEVELS, NONE, PARAMETERS, SURFACE};
use super::nets::Form;
use super::viewpoint::{Viewpoint, Views};
use crate::evaluate::limit::{point_and_normal, point_and_tangent};
use crate::evaluate::net::Net;
use crate::geometry::range::along;
use crate::geometry::{Curve, KnotVector, Sample};
use crate::model::Shape;
use crate::plan::measure::distance_to_segment;

#[derive(Clone, Copy, Debug)]
pub struct TwinVertex {
    pub position: DVec3,
    normal: DVec3,
    uv: DVec2,
    place: DVec2,
    lift: f64,
    roughness: f64,
    object: usize,
}

#[derive(Clone, Debug)]
struct Edge {
    /// The ends of each of its sides.
    sides: Vec<[usize; 2]>,
    apexes: Vec<usize>,
    course: u32,
    range: [f64; 2],
    draw: u32,
}

/// An edge, and one of its sides; `None` once it is settled.
type Reference = Option<(usize, usize)>;

#[derive(Clone, Copy, Debug)]
struct Triangle {
    corners: [usize; 3],
    sides: [Reference; 3],
    draw: u32,
}

pub struct Twin<'b> {
    base: &'b BaseMesh,
    views: Views,
    normal_error: f64,
    pub vertices: Vec<TwinVertex>,
    pub triangles: Vec<[usize; 3]>,
    pub lines: Vec<[usize; 2]>,
    /// The next level.
    edges: Vec<Edge>,
    open: Vec<Triangle>,
}

impl<'b> Twin<'b> {
    pub fn run(base: &'b BaseMesh, viewpoint: &Viewpoint) -> Self {
        let views = viewpoint.views(base, base.plan().model().placements().iter());
        let (vertices, triangles, lines, edges, open) = Default::default();
        let mut twin =
            Self { base, views, normal_error: viewpoint.normal_error, vertices, triangles, lines, edges, open };
        twin.evaluate_base();
        for level in 0..LEVELS {
            let (edges, triangles) = (std::mem::take(&mut twin.edges), std::mem::take(&mut twin.open));
            let mut halves = Vec::new();
            for edge in &edges {
                let is_split = level + 1 < LEVELS && twin.weigh(edge, level) > 1.0;
                twin.lines.extend((!is_split && edge.draw % 4 != 0).then_some(edge.sides[0]));
                halves.push(is_split.then(|| twin.split_edge(edge)));
            }
            triangles.into_iter().for_each(|triangle| twin.split_triangle(triangle, &halves));
        }
        twin
    }

    fn evaluate_base(&mut self) {
        for (vertex, extra) in self.base.vertices.iter().zip(&self.base.extras) {
            let [position, normal] = [vertex.position, vertex.normal].map(|it| Vec3::from(it).as_dvec3());
            let own = self.vertex_at(extra.object as usize, Vec2::from(vertex.uv).as_dvec2(), Some(position));
            self.vertices.push(TwinVertex { normal, roughness: extra.roughness.into(), ..own });
        }
        let mut places = Vec::new();
        for side in &self.base.sides {
            if side.links.member() == 0 {
                let (course, range, draw) = (side.course, side.range.map(f64::from), side.links.draw());
                self.edges.push(Edge { sides: Vec::new(), apexes: Vec::new(), course, range, draw });
            }
            places.push((self.edges.len() - 1, side.links.member()));
            self.edges[places[places.len() - 1].0].sides.push(side.ends.map(|end| end as usize));
        }
        for triangle in &self.base.triangles {
            let reference = |it: u32| (it != NONE).then(|| places[it as usize / 2]);
            self.add_triangle(triangle.draw, triangle.corners.map(|it| it as usize), triangle.sides.map(reference));
        }
    }

    fn shape(&self, object: usize) -> (&'b Shape, DVec3) {
        let (plan, model) = (self.base.plan(), self.base.plan().model());
        (model.objects()[object].shape(), plan.parts[model.part_of(object).unwrap()].origin)
    }

    /// A vertex on an object, or at a position near it.
    fn vertex_at(&self, object: usize, uv: DVec2, position: Option<DVec3>) -> TwinVertex {
        let (shape, origin) = self.shape(object);
        let net = Net::of(shape);
        let at = [Sample::from(net.u.at_fraction(uv.x)), net.v.map_or(0.0, |v| v.at_fraction(uv.y)).into()];
        let [point, normal] = match shape {
            Shape::Face(face) => point_and_normal(face.surface(), at),
            Shape::Curve(curve) => point_and_tangent(curve, at[0]),
            Shape::Implicit(_) => unreachable!("the twin is for nets"),
        };
        let (normal, position) =
            (normal * f64::from(self.base.nets.headers[object].side), position.unwrap_or(point - origin));
        let place = DVec2::new(place_in(net.u, at[0].t), net.v.map_or(0.0, |v| place_in(v, at[1].t)));
        TwinVertex {
            position,
            normal,
            uv,
            place,
            lift: (position + origin - point).dot(normal),
            roughness: 0.0,
            object,
        }
    }

    /// The point of an edge's course at a fraction of its length, and where that is in spans.
    fn course_at(&self, edge: &Edge, fraction: f64) -> (DVec3, DVec2) {
        let [a, b] = edge.sides[0].map(|end| self.vertices[end]);
        if edge.course == PARAMETERS {
            let uv = self.within(a.object, a.uv + fraction * self.step_between(a.object, a.uv, b.uv));
            let vertex = self.vertex_at(a.object, uv, None);
            return (vertex.position, vertex.place);
        }
        let curve: &Curve = &self.base.curves[edge.course as usize - self.base.plan().model().objects().len()].1;
        let t = curve.knots().at_fraction(along(edge.range, fraction));
        (curve.point(t) - self.shape(a.object).1, DVec2::X * place_in(curve.knots(), t))
    }

    fn uv_box(&self, object: usize) -> [DVec2; 2] {
        let header = self.base.nets.headers[object];
        [header.low, header.high].map(|it| Vec2::from(it).as_dvec2())
    }

    fn step_between(&self, object: usize, start: DVec2, end: DVec2) -> DVec2 {
        let [low, high] = self.uv_box(object);
        end - start - DVec2::select(low.cmpeq(high), (end - start).round(), DVec2::ZERO)
    }

    fn within(&self, object: usize, uv: DVec2) -> DVec2 {
        let [low, high] = self.uv_box(object);
        DVec2::select(low.cmpeq(high), uv - uv.floor(), uv.clamp(low, high))
    }

    fn halfway(&self, a: TwinVertex, b: TwinVertex) -> DVec2 {
        self.within(a.object, a.uv + self.step_between(a.object, a.uv, b.uv) / 2.0)
    }

    /// By what factor an edge misses the error that is allowed on it.
    fn weigh(&self, edge: &Edge, level: usize) -> f64 {
        let [a, b] = edge.sides[0];
        let position = |vertex: usize| self.vertices[vertex].position;
        let longest = edge.apexes.iter().chain([&b]).map(|&it| position(it).distance(position(a))).fold(0.0, f64::max);
        let bulge =
            (f64::from(self.views.rows[edge.draw as usize / 4][3]) * 0.3_f64.powi(level as i32)).min(longest / 4.0);
        let on = |&apex: &usize| self.allowed_on(edge.draw, [a, b, apex].map(position), bulge);
        let allowed = edge.apexes.iter().map(on).reduce(f64::min).unwrap_or_else(|| on(&a));
        let of_curve = if edge.course <= PARAMETERS { self.curve_error(edge) } else { 0.0 };
        let error = edge.sides.iter().map(|&ends| self.surface_error(ends, edge, allowed)).fold(of_curve, f64::max);
        let weight = if edge.draw % 4 == Class::Curves as u32 { 4.0 } else { 1.0 };
        if edge.course == FROZEN { 0.0 } else { weight * error / allowed }
    }

    fn allowed_on(&self, draw: u32, corners: [DVec3; 3], bulge: f64) -> f64 {
        let row = |index: usize| Vec4::from(self.views.rows[index]).as_dvec4();
        let DVec4 { x: first, y: copies, z: floor, .. } = row(draw as usize / 4);
        let in_view = |copy: usize| {
            let [x, y, w] = [0, 1, 2].map(|i| row(first as usize + 3 * copy + i));
            let is_beyond = |side: DVec4| {
                let reach = bulge * (side.xyz().length() + w.xyz().length());
                corners.iter().all(|corner| (side - w).dot(corner.extend(1.0)) > reach)
            };
            let nearest = corners.iter().map(|corner| w.dot(corner.extend(1.0))).fold(f64::INFINITY, f64::min);
            if [x, -x, y, -y].into_iter().any(is_beyond) { f64::INFINITY } else { nearest }
        };
        let count = if copies as usize > FEW_COPIES { 1 } else { copies as usize };
        (0..count).map(in_view).fold(f64::INFINITY, f64::min).max(floor)
    }

    fn surface_error(&self, ends: [usize; 2], &Edge { course, draw, .. }: &Edge, allowed: f64) -> f64 {
        let [a, b] = ends.map(|end| self.vertices[end]);
        let (header, [low, high]) = (self.base.nets.headers[a.object], self.uv_box(a.object));
        let chord = (b.position - b.lift * b.normal) - (a.position - a.lift * a.normal);
        let [mut height, wave] =
            [(b.normal - a.normal) / 8.0, (b.normal + a.normal) / 2.0].map(|it| it.dot(chord).abs());
        let mut turn = 1.5 * (wave - f64::from(self.views.rows[draw as usize / 4][2])) / chord.length();
        if course == SURFACE && header.form == Form::Free as u32 {
            let middle = a.position - a.lift * a.normal + chord / 2.0;
            let uv = self.foot_of(a.object, middle, self.halfway(a, b));
            let probe = self.vertex_at(a.object, uv, Some(middle));
            turn = turn.max(probe.normal.distance((a.normal + b.normal).normalize()));
            height = height.max(probe.lift.abs());
        }
        let sags = [0.22, 0.32, 0.41, 0.5].map(|t| t * (1.0 - t) * (4.0 * height + (1.0 - 2.0 * t) * wave));
        let (apart, counts) = ((b.place - a.place).abs(), DVec2::from(header.counts.map(f64::from)));
        let crossed =
            DVec2::select(low.cmpeq(high), apart.min(counts - apart), apart) * Vec2::from(header.wiggles).as_dvec2();
        let (size, bulge) = (crossed.max_element(), f64::from(self.views.rows[draw as usize / 4][3]));
        let hidden = (a.roughness.min(b.roughness) * size * size * size.min(1.0)).min(bulge).min(chord.length() / 4.0);
        let of_normal = (turn / self.normal_error * allowed).min(chord.length_squared() / (48.0 * 48.0 * allowed));
        let bowl = if header.form == Form::Developable as u32 { 1.1 } else { 1.4 };
        if header.counts[1] == 0 { 0.0 } else { (bowl * DVec4::from(sags).max_element() + hidden).max(of_normal) }
    }

    fn curve_error(&self, edge: &Edge) -> f64 {
        let [(start, from), (end, to)] = [0.0, 1.0].map(|fraction| self.course_at(edge, fraction));
        let net = if edge.course == PARAMETERS { self.vertices[edge.sides[0][0]].object } else { edge.course as usize };
        let crossed = (to - from).abs() * Vec2::from(self.base.nets.headers[net].wiggles).as_dvec2();
        let parts = (4 + 2 * crossed.max_element() as u32).min(32);
        let probe = |i: u32| distance_to_segment(self.course_at(edge, f64::from(i) / f64::from(parts)).0, [start, end]);
        1.1 * (1..parts).map(probe).fold(0.0, f64::max)
    }

    /// The parameters of the point of a face nearest to a position, by plain Newton steps.
    fn foot_of(&self, object: usize, goal: DVec3, seed: DVec2) -> DVec2 {
        let (Shape::Face(face), origin) = self.shape(object) else { return seed };
        let domain = face.surface().domain();
        (0..12).fold(seed, |uv, _| {
            let [point, du, dv] = face.surface().frame_at([0, 1].map(|axis| along(domain[axis], uv[axis]).into()));
            let ([du, dv], miss) =
                ([du * (domain[0][1] - domain[0][0]), dv * (domain[1][1] - domain[1][0])], goal + origin - point);
            let form = DMat2::from_cols_array(&[du.dot(du), du.dot(dv), du.dot(dv), dv.dot(dv)]);
            form.try_inverse()
                .map_or(uv, |inverse| self.within(object, uv + inverse * DVec2::new(miss.dot(du), miss.dot(dv))))
        })
    }

    /// Returns the first of its two halves in the next level.
    fn split_edge(&mut self, edge: &Edge) -> usize {
        let [a, b] = edge.sides[0].map(|end| self.vertices[end].position);
        let mut position = if edge.course <= PARAMETERS { self.course_at(edge, 0.5).0 } else { a.midpoint(b) };
        let t = along(edge.range, 0.5);
        let mut halves = [[edge.range[0], t], [t, edge.range[1]]].map(|range| Edge {
            sides: vec![],
            apexes: vec![],
            range,
            ..*edge
        });
        for (member, &[start, end]) in edge.sides.iter().enumerate() {
            let [a, b] = [start, end].map(|end| self.vertices[end]);
            let seed = self.halfway(a, b);
            let uv = if edge.course == PARAMETERS { seed } else { self.foot_of(a.object, position, seed) };
            let mut vertex = self.vertex_at(a.object, uv, Some(position));
            if member == 0 && edge.course == SURFACE {
                position -= std::mem::take(&mut vertex.lift) * vertex.normal;
                vertex.position = position;
            }
            halves[0].sides.push([start, self.vertices.len()]);
            halves[1].sides.push([self.vertices.len(), end]);
            self.vertices.push(TwinVertex { roughness: a.roughness.min(b.roughness), ..vertex });
        }
        self.edges.extend(halves);
        self.edges.len() - 2
    }

    fn add_triangle(&mut self, draw: u32, corners: [usize; 3], sides: [Reference; 3]) {
        for (i, (edge, _)) in (0..3).filter_map(|i| Some((i, sides[i]?))) {
            self.edges[edge].apexes.push(corners[(i + 2) % 3]);
        }
        self.open.push(Triangle { corners, sides, draw });
    }

    /// The children are named by their corners alone. Any side of theirs that is not the parent's is new.
    fn split_triangle(&mut self, Triangle { corners, sides, draw }: Triangle, halves: &[Option<usize>]) {
        let mut known: Vec<([usize; 2], Reference)> = Vec::new();
        let middles = [0, 1, 2].map(|i| {
            let Some((first, side)) = sides[i].and_then(|(edge, side)| Some((halves[edge]?, side))) else {
                known.push(([corners[i], corners[(i + 1) % 3]], None));
                return None;
            };
            known.extend([first, first + 1].map(|half| (self.edges[half].sides[side], Some((half, side)))));
            Some((self.edges[first].sides[side][1], self.edges[first].course <= PARAMETERS))
        });
        let count = middles.iter().flatten().count();
        let turn = (0..3).find(|&i| middles[i].is_some() && middles[(i + 2) % 3].is_none()).unwrap_or(0);
        let ([a, b, c], middles) =
            ([0, 1, 2].map(|i| corners[(turn + i) % 3]), [0, 1, 2].map(|i| middles[(turn + i) % 3]));
        let length = |from: usize, to: usize| self.vertices[from].position.distance(self.vertices[to].position);
        let children = match middles {
            _ if count == 0 => return self.triangles.push(corners),
            [Some((m, _)), None, _] => vec![[a, m, c], [m, b, c]],
            [Some((m, _)), Some((n, _)), Some((o, _))] => vec![[m, b, n], [a, m, o], [o, n, c], [m, n, o]],
            [Some((m, first)), Some((n, second)), None]
                if first && !second || first == second && length(m, c) <= 1.01 * length(a, n) =>
            {
                vec![[m, b, n], [a, m, c], [m, n, c]]
            }
            [Some((m, _)), Some((n, _)), None] => vec![[m, b, n], [a, m, n], [a, n, c]],
            _ => unreachable!("a side that is split comes first"),
        };
        for child in children {
            let sides = [0, 1, 2].map(|i| {
                let ends @ [from, to] = [child[i], child[(i + 1) % 3]];
                known.iter().find(|(own, _)| [ends, [to, from]].contains(own)).map(|it| it.1).unwrap_or_else(|| {
                    known.push((ends, Some((self.edges.len(), 0))));
                    self.edges.push(Edge { sides: vec![ends], apexes: vec![], course: SURFACE, range: [0.0; 2], draw });
                    known[known.len() - 1].1
                })
            });
            self.add_triangle(draw, child, sides);
        }
    }
}

fn place_in(knots: &KnotVector, t: f64) -> f64 {
    let (span, [low, high]) = (knots.span(t.into()), knots.span_range(knots.span(t.into())));
    knots.spans().take_while(|&other| other < span).count() as f64 + (t - low) / (high - low)
}

//! How far a model reaches in space and in curvature, for fitting the camera and scaling the colour ramp.
//! Both are estimated from a subset of its plan's samples.

use glam::{DVec3, IVec3};

use super::handles::HandleSource;
use super::scene::Scene;
use super::style::{Overlay, Shading, Style};
use crate::geometry::Bounds;
use crate::model::Shape;
use crate::plan::{Layout, Piece, Plan};

/// About how many points are evaluated in all.
const SAMPLES: usize = 20_000;
/// The colour ramp covers the curvature of this share of the curved area, so that a few sharp spots do not
/// wash out the rest.
const WITHIN_RAMP: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct ModelExtents {
    /// For each part, its outermost points in many directions.
    extreme_points: Vec<Vec<DVec3>>,
    /// Around all copies. It is tighter than the control points' box.
    pub bounds: Bounds,
    /// The Gaussian and the mean curvature at the ends of the ramp.
    limits: [f64; 2],
}

impl ModelExtents {
    pub fn of(plan: &Plan) -> Self {
        let each = (SAMPLES / plan.pieces.len().max(1)).max(4);
        let extremes = |pieces: &[Piece]| {
            let points =
                pieces.iter().flat_map(|piece| scattered(piece, each).map(|it| point(plan.shape(piece), piece, it)));
            outermost(&points.collect::<Vec<_>>())
        };
        let extreme_points: Vec<_> =
            plan.parts.iter().map(|part| extremes(&plan.pieces[part.pieces.clone()])).collect();
        let bounds = Bounds::of(plan.model().placements().into_iter().flat_map(|copy| {
            extreme_points[copy.part].iter().map(move |&point| copy.transform.transform_point3(point))
        }));
        Self { limits: curvature_limits(plan, each.min(400), bounds.diagonal()), extreme_points, bounds }
    }

    /// The curvature at the ends of the ramp, if the shading has one.
    pub fn limit(&self, shading: Shading) -> Option<f64> {
        [Shading::Gaussian, Shading::Mean].iter().position(|&it| it == shading).map(|index| self.limits[index])
    }

    /// Takes the extreme points of an edited model. The bounds and the curvature limits are kept, so that the
    /// ground and the colours do not jump during an edit.
    pub fn follow(&mut self, newer: Self) {
        self.extreme_points = newer.extreme_points;
    }

    /// The points that must be in view when the camera is fitted to the model.
    pub fn points_to_frame(&self, scene: &Scene, handles: &dyn HandleSource, style: &Style) -> Vec<DVec3> {
        let mut framed = Vec::new();
        for ((copies, extremes), part) in scene.shown().zip(&self.extreme_points).zip(scene.model().parts()) {
            let has_net = |&object: &usize| {
                style.shows_net_of(object)
                    || [Overlay::Hull, Overlay::Casteljau].iter().any(|&it| style.teaches(it, object))
            };
            let grids: Vec<_> =
                part.objects().filter(has_net).map(|object| handles.handle_grid(object).points).collect();
            let net = outermost(&grids.concat());
            framed.extend(copies.iter().flat_map(|copy| extremes.iter().chain(&net).map(|&point| copy.point(point))));
        }
        framed
    }
}

/// At most `count` of a piece's vertices. Steps of the golden ratio keep them from falling on a few columns
/// of its grid.
fn scattered(piece: &Piece, count: usize) -> impl Iterator<Item = usize> {
    let all = piece.vertex_count();
    let spread = move |index: usize| ((index as f64 * 0.618_033_988_749_895).fract() * all as f64) as usize;
    (0..all.min(count)).map(move |index| if all <= count { index } else { spread(index) })
}

/// A piece's vertex on its shape. On an implicit surface it is right to an eighth of a cell.
pub fn point(shape: &Shape, piece: &Piece, vertex: usize) -> DVec3 {
    match (shape, &piece.layout) {
        (Shape::Curve(curve), Layout::Curve(axis)) => curve.point_at(axis[vertex]),
        (Shape::Face(face), Layout::Face(layout)) => face.surface().point_at(layout.sample(vertex)),
        (Shape::Implicit(surface), Layout::Contour(contour)) => {
            surface.placement().transform_point3(contour.crossings[vertex].inside)
        }
        _ => unreachable!("no edit changes the kind of a shape"),
    }
}

pub fn for_each_triangle(piece: &Piece, mut visit: impl FnMut([usize; 3])) {
    piece.layout.for_each_triangle(|corners| visit(corners.map(|it| it as usize)));
}

/// The farthest point in each of 98 directions.
fn outermost(points: &[DVec3]) -> Vec<DVec3> {
    let lattice = (0..125).map(|cell| IVec3::new(cell % 5, cell / 5 % 5, cell / 25) - 2);
    let farthest = |direction: IVec3| {
        let reaches = points.iter().map(|&point| (point - points[0]).dot(direction.as_dvec3()));
        reaches.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    };
    let mut chosen: Vec<_> = lattice.filter(|cell| cell.abs().max_element() == 2).filter_map(farthest).collect();
    chosen.sort_unstable();
    chosen.dedup();
    chosen.into_iter().map(|index| points[index]).collect()
}

fn curvature_limits(plan: &Plan, each: usize, size: f64) -> [f64; 2] {
    let weighed: Vec<_> = plan.pieces.iter().flat_map(|piece| curvatures(plan, piece, each)).collect();
    let size = if size.is_normal() { size } else { 1.0 };
    let mut limits = [size.powi(-2), size.recip()];
    // The Gaussian limit defaults to the square of the mean's, so the mean's is found first. Values far below
    // the default count as flat: a cylinder's Gaussian curvature is only rounding noise.
    for kind in [1, 0] {
        let flat = 1e-3 * limits[kind];
        let curved = weighed.iter().map(|&(values, weight)| (values[kind], weight)).filter(|it| it.0 > flat);
        let typical = quantile(curved.collect(), WITHIN_RAMP);
        limits[kind] = round_up(typical.unwrap_or(if kind == 0 { limits[1].powi(2) } else { limits[1] }));
    }
    limits
}

/// The size of the Gaussian and the mean curvature in about `count` triangles, with the area that each stands for.
fn curvatures(plan: &Plan, piece: &Piece, count: usize) -> Vec<([f64; 2], f64)> {
    let (shape, stride) = (plan.shape(piece), (piece.triangle_count() / count) | 1);
    let (mut index, mut weighed) = (0, Vec::new());
    for_each_triangle(piece, |corners| {
        index += 1;
        if (index - 1) % stride != 0 {
            return;
        }
        let [a, b, c] = corners.map(|corner| point(shape, piece, corner));
        let sizes = match (shape, &piece.layout) {
            (Shape::Face(face), Layout::Face(layout)) => {
                let [u, v] = [0, 1].map(|axis| corners.iter().map(|&it| layout.sample(it)[axis].t / 3.0).sum());
                face.surface().curvature(u, v).map(|it| [it.gaussian.abs(), it.mean.abs()])
            }
            (Shape::Implicit(surface), _) => {
                // The turn of the normal along one edge gives the scale, which is all that is needed.
                let bend = surface.gradient(a).normalize().distance(surface.gradient(b).normalize()) / a.distance(b);
                bend.is_finite().then_some([bend * bend, bend])
            }
            _ => None,
        };
        weighed.extend(sizes.map(|sizes| (sizes, (b - a).cross(c - a).length() * stride as f64)));
    });
    weighed
}

fn quantile(mut weighed: Vec<(f64, f64)>, share: f64) -> Option<f64> {
    weighed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * weighed.iter().map(|(_, weight)| weight).sum::<f64>();
    let reached = weighed.into_iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0
    });
    reached.map(|(value, _)| value)
}

/// Rounds up to 1, 2, 4 or 6 times a power of ten. The legend prints the limit and a quarter of it, and both
/// should have few digits.
fn round_up(value: f64) -> f64 {
    let decade = 10_f64.powf(value.log10().floor());
    decade * [1.0, 2.0, 4.0, 6.0].into_iter().find(|step| step * decade >= 0.999 * value).unwrap_or(10.0)
}

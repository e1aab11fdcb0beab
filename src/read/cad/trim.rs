//! Faces bounded by curves that may be given twice: in the surface's parameters, and in space.

use std::sync::Arc;

use glam::DVec3;

use super::chain::{close_up, ends};
use super::loops::{reverse, samples};
use super::seams::{self, Ring};
use super::{BasisSurface, Bounded, Flaw, along, fit, orient, pcurves};
use crate::geometry::{Bounds, Curve, Direction, Surface};
use crate::model::{Corner, Edge, EdgeLoop, EdgeUse, Face};

/// The two forms of a boundary agree if they are within this share of its size, or the file's resolution.
const AGREEMENT: f64 = 1e-3;

/// How many points of a boundary are compared, at most.
const PROBES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Role {
    Outer,
    Hole,
    /// The largest such boundary of a face is its outer one.
    Unstated,
}

/// A closed chain of curves. Either form may be empty.
pub(in crate::read) struct Boundary {
    /// In the file's parameters of the surface, with z = 0.
    pub parametric: Vec<Curve>,
    pub model: Vec<Curve>,
    pub role: Role,
}

/// The face within the boundaries. Edges and corners, if it needs any, are numbered upwards from `first_id`.
pub(in crate::read) fn trimmed_face(
    basis: &BasisSurface,
    mut boundaries: Vec<Boundary>,
    resolution: f64,
    first_id: u64,
) -> Result<Face, Flaw> {
    if boundaries.is_empty() {
        return Bounded::default().on(basis, false);
    }
    if boundaries.iter().any(|boundary| boundary.parametric.is_empty() && boundary.model.is_empty()) {
        return Err(Flaw::Other("a boundary has no curve"));
    }
    for boundary in &mut boundaries {
        close_up(&mut boundary.parametric);
        close_up(&mut boundary.model);
    }
    settle_roles(basis, &mut boundaries);
    unswap_roles(basis, &mut boundaries);
    if boundaries.iter().all(|boundary| boundary.is_sound(basis, resolution)) {
        return pcurves::face(basis, &boundaries);
    }
    spatial_face(basis, boundaries, resolution, first_id)
}

/// The image in space of a curve in the file's parameters.
pub(in crate::read) fn lifted(basis: &BasisSurface, curve: &Curve, resolution: f64) -> Result<Curve, Flaw> {
    if basis.is_plane() {
        return Ok(curve.map_points(|at| basis.point(at))?);
    }
    let image = Bounds::of(samples(curve).map(|at| basis.point(at)));
    let tolerance = (1e-6 * image.diagonal()).max(1e-3 * resolution).max(1e-12 * image.center().length());
    fit::curve(fit::Breaks::of(curve.knots(), 0), tolerance, |t| basis.point(curve.point(t)))
}

fn settle_roles(basis: &BasisSurface, boundaries: &mut [Boundary]) {
    if boundaries.iter().all(|boundary| boundary.role != Role::Unstated) {
        return;
    }
    let in_parameters = boundaries.iter().all(|boundary| !boundary.parametric.is_empty());
    let size = |boundary: &Boundary| match (in_parameters, boundary.model.is_empty()) {
        (true, _) => Bounds::of(boundary.parametric.iter().flat_map(samples)).diagonal(),
        (false, true) => Bounds::of(boundary.image(basis)).diagonal(),
        (false, false) => Bounds::of(boundary.model.iter().flat_map(samples)).diagonal(),
    };
    let sizes: Vec<f64> = boundaries.iter().map(size).collect();
    let stated = boundaries.iter().position(|boundary| boundary.role == Role::Outer);
    let outer = stated.or((0..sizes.len()).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b])));
    for (index, boundary) in boundaries.iter_mut().enumerate().filter(|(_, boundary)| boundary.role == Role::Unstated) {
        boundary.role = if Some(index) == outer { Role::Outer } else { Role::Hole };
    }
}

/// Some writers give a hole as the outer boundary. A true hole cannot reach beyond that on all sides.
fn unswap_roles(basis: &BasisSurface, boundaries: &mut [Boundary]) {
    let in_parameters = boundaries.iter().all(|boundary| !boundary.parametric.is_empty());
    let outer = boundaries.iter().position(|boundary| boundary.role == Role::Outer);
    let Some(outer) = outer.filter(|_| boundaries.len() > 1 && (in_parameters || basis.is_plane())) else { return };
    let frame = |boundary: &Boundary| {
        Bounds::of(if in_parameters { &boundary.parametric } else { &boundary.model }.iter().flat_map(samples))
    };
    let frames: Vec<Bounds> = boundaries.iter().map(frame).collect();
    let all = frames.iter().copied().fold(Bounds::EMPTY, Bounds::union);
    let spans_all = |frame: &Bounds| frame.diagonal() >= (1.0 - AGREEMENT) * all.diagonal();
    if let Some(widest) = frames.iter().position(spans_all).filter(|_| !spans_all(&frames[outer])) {
        (boundaries[outer].role, boundaries[widest].role) = (Role::Hole, Role::Outer);
    }
}

/// A few points spread over the curves.
fn probes(curves: &[Curve]) -> impl Iterator<Item = DVec3> {
    (0..if curves.is_empty() { 0 } else { PROBES }).map(move |probe| {
        let place = (probe as f64 + 0.41) / PROBES as f64 * curves.len() as f64;
        let curve = &curves[place as usize];
        curve.point(along(curve.domain(), place.fract()))
    })
}

impl Boundary {
    fn image(&self, basis: &BasisSurface) -> Vec<DVec3> {
        probes(&self.parametric).map(|at| basis.point(at)).collect()
    }

    /// Whether the parameter curves can be trusted.
    fn is_sound(&self, basis: &BasisSurface, resolution: f64) -> bool {
        let image = self.image(basis);
        // The probes may crowd where the curves have most detail, so the box around the curves counts too.
        let frame = self.parametric.iter().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union);
        let corners = frame.corners().into_iter().take(if frame.is_empty() { 0 } else { 4 });
        let size = Bounds::of(corners.map(|at| basis.point(at)).chain(image.iter().copied())).diagonal();
        let model_size = Bounds::of(probes(&self.model)).diagonal();
        let tolerance = (AGREEMENT * size).max(resolution.min(0.05 * size));
        if image.is_empty() || size < 0.5 * model_size || !self.closes(basis, tolerance) {
            return false;
        }
        if self.model.is_empty() || image.iter().all(|&point| is_near(&self.model, point, tolerance)) {
            return true;
        }
        // They disagree. The curves in space are the wrong ones if they are not even on the surface.
        let [Some(u), Some(v)] = basis.ranges() else { return false };
        basis.patch([u, v]).is_ok_and(|surface| {
            let lift = |point| {
                let [u, v] = surface.closest(point);
                surface.point(u, v).distance(point)
            };
            let height = probes(&self.model).map(lift).fold(0.0, f64::max);
            height > tolerance && image.iter().all(|&point| is_near(&self.model, point, 2.0 * height))
                || height > 0.25 * model_size
        })
    }

    /// Whether straight lines may fill the gaps. One may stand for a pole, but not for a way round the surface.
    fn closes(&self, basis: &BasisSurface, tolerance: f64) -> bool {
        self.parametric.iter().zip(self.parametric.iter().cycle().skip(1)).all(|(curve, next)| {
            let ([_, from], [to, _]) = (ends(curve), ends(next));
            from == to || {
                let [start, middle, end] = [from, from.midpoint(to), to].map(|at| basis.point(at));
                start.distance(middle) <= start.distance(end) + tolerance
            }
        })
    }
}

fn is_near(curves: &[Curve], point: DVec3, distance: f64) -> bool {
    curves.iter().any(|curve| {
        let bounds = curve.bounds();
        point.distance(point.clamp(bounds.min(), bounds.max())) <= distance
            && curve.point(curve.closest(point)).distance(point) <= distance
    })
}

fn spatial_face(
    basis: &BasisSurface,
    boundaries: Vec<Boundary>,
    resolution: f64,
    mut next_id: u64,
) -> Result<Face, Flaw> {
    let (mut bounded, mut outlines) = (Bounded::default(), Vec::new());
    for Boundary { parametric, mut model, role } in boundaries {
        if model.is_empty() {
            model = parametric.iter().map(|curve| lifted(basis, curve, resolution)).collect::<Result<_, _>>()?;
        }
        if let Some(chain) = edge_loop(model.clone(), resolution, &mut next_id)? {
            bounded.loops.push(chain);
            outlines.push((model, role));
        }
    }
    let has_outer = outlines.iter().any(|(_, role)| *role == Role::Outer);
    let surface = match (has_outer, basis.ranges()) {
        (true, _) => basis.cover(&bounded)?,
        (false, [Some(u), Some(v)]) => basis.patch([u, v])?,
        (false, _) => return Err(Flaw::Other("the unbounded surface has no outer boundary")),
    };
    let mut loops = bounded.loops;
    if orient::closure(&surface) != [false; 2] {
        let (mut oriented, mut unsure, mut roles) = (Vec::new(), Vec::new(), Vec::new());
        for (chain, (curves, role)) in loops.into_iter().zip(outlines) {
            match seams::rings(&surface, &curves, resolution).filter(|_| role == Role::Outer) {
                Some(rings) => {
                    for Ring { curves, is_oriented } in rings {
                        let list = if is_oriented { &mut oriented } else { &mut unsure };
                        list.extend(edge_loop(curves, resolution, &mut next_id)?);
                    }
                }
                None => unsure.push(chain),
            }
            roles.resize(unsure.len(), role);
        }
        orient::loops(&surface, &mut unsure, &roles);
        oriented.append(&mut unsure);
        loops = oriented;
    }
    if !has_outer {
        for side in border(&surface) {
            loops.extend(edge_loop(side, resolution, &mut next_id)?);
        }
    }
    if basis.flipped {
        loops.iter_mut().for_each(reverse);
    }
    Ok(Face::bounded_by_edges(surface, loops).with_reversed(basis.flipped))
}

/// The loops that have all of the surface on their left. Seams are no part of them.
fn border(surface: &Surface) -> Vec<Vec<Curve>> {
    let [[left, right], [bottom, top]] = surface.domain();
    let [bottom, top] = [surface.isocurve(Direction::U, bottom), surface.isocurve(Direction::U, top).reversed()];
    let [left, right] = [surface.isocurve(Direction::V, left).reversed(), surface.isocurve(Direction::V, right)];
    let is_pole = |side: &Curve| side.bounds().diagonal() <= 1e-7 * surface.bounds().diagonal();
    let apart = |sides: [Curve; 2]| sides.into_iter().filter(|side| !is_pole(side)).map(|side| vec![side]).collect();
    match orient::closure(surface) {
        [true, true] => Vec::new(),
        [true, false] => apart([bottom, top]),
        [false, true] => apart([left, right]),
        [false, false] => vec![vec![bottom, right, top, left]],
    }
}

/// Chains the curves by shared corners. Curves of no length go, and a line bridges each wide gap.
fn edge_loop(curves: Vec<Curve>, resolution: f64, next_id: &mut u64) -> Result<Option<EdgeLoop>, Flaw> {
    let size = curves.iter().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
    let curves: Vec<Curve> = curves.into_iter().filter(|curve| curve.bounds().diagonal() > 1e-7 * size).collect();
    let starts: Vec<DVec3> = curves.iter().map(|curve| ends(curve)[0]).collect();
    let (mut chain, mut joints) = (Vec::new(), Vec::new());
    for (curve, &next) in curves.into_iter().zip(starts.iter().cycle().skip(1)) {
        let [_, end] = ends(&curve);
        chain.push(curve);
        if end.distance(next) > resolution.max(AGREEMENT * size) {
            chain.push(Curve::line(end, next)?);
            joints.extend([end, next]);
        } else {
            joints.push(end.midpoint(next));
        }
    }
    let (first_id, count) = (*next_id, chain.len());
    *next_id += count as u64;
    let corner = |index: usize| Corner { id: first_id + (index % count) as u64, point: joints[index % count] };
    let uses = chain.into_iter().enumerate().map(|(index, curve)| {
        let edge = Edge { id: first_id + index as u64, curve, ends: [corner(index + count - 1), corner(index)] };
        EdgeUse { edge: Arc::new(edge), reversed: false }
    });
    Ok((count > 0).then(|| EdgeLoop { uses: uses.collect() }))
}

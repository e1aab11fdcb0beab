//! Faces bounded by curves that may be given twice: in the surface's parameters, and in space.

use glam::DVec3;

use super::chain::close_up;
use super::loops::samples;
use super::{BasisSurface, Bounded, Flaw, along, fit, pcurves};
use crate::brep::heal::chain::Ends;
use crate::brep::heal::thresholds::JOINT_SHARE;
use crate::brep::{Builder, Coedge, Face, Loop, Repair, Repairs};
use crate::geometry::{Bounds, Curve};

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

/// The face within the boundaries. Edges and vertices, if it needs any, are numbered upwards from `first_id`.
pub(in crate::read) fn trimmed_face(
    basis: &BasisSurface,
    mut boundaries: Vec<Boundary>,
    resolution: f64,
    first_id: u64,
) -> Result<Face, Flaw> {
    let (mut repairs, count) = (Repairs::default(), boundaries.len());
    let is_empty = |boundary: &Boundary| boundary.parametric.is_empty() && boundary.model.is_empty();
    // A loop that is only a vertex comes out as a hole with no curve.
    boundaries.retain(|boundary| !(is_empty(boundary) && boundary.role == Role::Hole));
    repairs.add_if(boundaries.len() < count, Repair::EmptyLoopDropped);
    if boundaries.iter().any(is_empty) {
        return Err(Flaw::Other("a boundary has no curve"));
    }
    let unrolled = pcurves::unrolled(basis, &boundaries)?;
    let basis = unrolled.as_ref().unwrap_or(basis);
    // The two forms can only be compared once each is a loop.
    let was_chained: Vec<_> =
        boundaries.iter_mut().map(|it| [close_up(&mut it.parametric), close_up(&mut it.model)]).collect();
    settle_roles(basis, &mut boundaries);
    repairs.add_if(unswap_roles(basis, &mut boundaries), Repair::RolesSwapped);
    let uses_pcurves = boundaries.iter().all(|boundary| boundary.is_sound(basis, resolution));
    repairs.add_if(was_chained.iter().any(|forms| forms[usize::from(!uses_pcurves)]), Repair::LoopChained);
    repairs.add_if(!uses_pcurves && boundaries.iter().any(|it| !it.parametric.is_empty()), Repair::PcurvesDropped);
    let face = match uses_pcurves {
        _ if boundaries.is_empty() => Bounded::default().on(basis, false)?,
        true => pcurves::face(basis, boundaries)?,
        false => face_in_space(basis, boundaries, resolution, Builder::numbering_from(first_id))?,
    };
    Ok(Face { repairs, ..face })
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
/// Returns whether it swapped two.
fn unswap_roles(basis: &BasisSurface, boundaries: &mut [Boundary]) -> bool {
    let in_parameters = boundaries.iter().all(|boundary| !boundary.parametric.is_empty());
    let outer = boundaries.iter().position(|boundary| boundary.role == Role::Outer);
    let Some(outer) = outer.filter(|_| boundaries.len() > 1 && (in_parameters || basis.is_plane())) else {
        return false;
    };
    let frame = |boundary: &Boundary| {
        Bounds::of(if in_parameters { &boundary.parametric } else { &boundary.model }.iter().flat_map(samples))
    };
    let frames: Vec<Bounds> = boundaries.iter().map(frame).collect();
    let all = frames.iter().copied().fold(Bounds::EMPTY, Bounds::union);
    let spans_all = |frame: &Bounds| frame.diagonal() >= (1.0 - JOINT_SHARE) * all.diagonal();
    let Some(widest) = frames.iter().position(spans_all).filter(|_| !spans_all(&frames[outer])) else { return false };
    (boundaries[outer].role, boundaries[widest].role) = (Role::Hole, Role::Outer);
    true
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
        let tolerance = (JOINT_SHARE * size).max(resolution.min(0.05 * size));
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
            let ([_, from], [to, _]) = (Ends::of(curve).points, Ends::of(next).points);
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

/// The face that the boundaries' curves in space bound. Healing joins their ends.
fn face_in_space(
    basis: &BasisSurface,
    boundaries: Vec<Boundary>,
    resolution: f64,
    mut builder: Builder,
) -> Result<Face, Flaw> {
    let (mut bounded, mut has_outer) = (Bounded::default(), false);
    for Boundary { parametric, mut model, role } in boundaries {
        if model.is_empty() {
            model = parametric.iter().map(|curve| lifted(basis, curve, resolution)).collect::<Result<_, _>>()?;
        }
        let size = model.iter().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
        let coedge = |curve: Curve| {
            let [start, end] = Ends::of(&curve).points;
            let vertices = [builder.vertex(start)?, builder.vertex(end)?];
            Ok(Coedge::new(&builder.edge(curve, vertices), false))
        };
        let has_length = |curve: &Curve| curve.bounds().diagonal() > 1e-7 * size;
        let coedges = model.into_iter().filter(has_length).map(coedge).collect::<Result<Vec<_>, Flaw>>()?;
        if !coedges.is_empty() {
            has_outer |= role == Role::Outer;
            bounded.loops.push(if role == Role::Hole { Loop::hole(coedges) } else { Loop::outer(coedges) });
        }
    }
    let surface = match (has_outer, basis.ranges()) {
        (true, _) => basis.cover(&bounded)?,
        (false, [Some(u), Some(v)]) => basis.patch([u, v])?,
        (false, _) => return Err(Flaw::Other("the unbounded surface has no outer boundary")),
    };
    Ok(Face { edge_loops: bounded.loops, ..basis.face(surface) })
}

//! One face while it is healed: its loops in (u, v), and the vertices that they have so far.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::HealError;
use super::thresholds::{IMAGE_SHARE, IMAGE_SHARE_OF_SURFACE, JOINT_SHARE, Lengths};
use crate::brep::domain::{Domain, UvBox, uv_box_of};
use crate::brep::{Edge, EdgeId, Pcurve, Repairs, Role, Vertex, VertexId};
use crate::geometry::Bounds;

/// What the repairs of one face share.
pub(super) struct Workpiece {
    pub domain: Arc<Domain>,
    pub lengths: Lengths,
    pub vertices: Vec<FaceVertex>,
    /// Pairs of those that are one vertex.
    pub merges: Vec<[usize; 2]>,
    pub repairs: Repairs,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FaceVertex {
    pub point: DVec3,
    /// The id and the fingerprint that the file gives it; `None` if healing made it.
    pub name: Option<(VertexId, u64)>,
}

/// A coedge whose edge is not settled yet.
#[derive(Clone, Debug)]
pub(super) struct UvCoedge {
    pub pcurve: Pcurve,
    /// Places among the face's vertices.
    pub vertices: [usize; 2],
    pub identity: Identity,
    /// How far the file says that its edge may be from the face.
    pub tolerance: f64,
}

/// What is known of a coedge's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// The file names it. Objects from two models may clash in their ids, but hardly in position too.
    Stated(EdgeId, u64),
    /// It is the seam with this number in its face.
    Seam(usize),
    /// It is a piece of the face's trim loop with this number.
    Trim(usize),
    Unknown,
}

/// Coedges head to tail. On a closed surface the end may be whole periods from the start.
#[derive(Clone, Debug)]
pub(super) struct UvLoop {
    pub coedges: Vec<UvCoedge>,
    /// How many periods that is, in u and v.
    pub laps: [i32; 2],
    pub role: Role,
    /// It now runs against the way that it was given.
    pub is_reversed: bool,
}

impl Identity {
    pub fn of(edge: &Edge) -> Self {
        Self::Stated(edge.id(), fingerprint(edge.vertices()[0].point))
    }
}

fn fingerprint(point: DVec3) -> u64 {
    point.x.to_bits() ^ point.y.to_bits().rotate_left(21) ^ point.z.to_bits().rotate_left(42)
}

impl Workpiece {
    pub fn add_vertex(&mut self, point: DVec3, stated: Option<Vertex>) -> usize {
        self.vertices.push(FaceVertex { point, name: stated.map(|it| (it.id, fingerprint(it.point))) });
        self.vertices.len() - 1
    }

    /// How closely the images of trim curves are fitted.
    pub fn image_precision(&self) -> f64 {
        let precision = (IMAGE_SHARE * self.lengths.size).min(IMAGE_SHARE_OF_SURFACE * self.domain.size);
        precision.max(self.domain.surface().bounds().rounding())
    }

    /// Gives a spline in (u, v) its curve in space.
    pub fn add_image(&self, pcurve: &mut Pcurve, precision: f64) -> Result<(), HealError> {
        let Some(fitted) = pcurve.fitted_image(&self.domain, precision) else { return Ok(()) };
        let (mut image, mut fit) = fitted?;
        // A small hole in a large surface would come out as a polygon.
        let finer = (JOINT_SHARE * Bounds::of(image.points().iter().copied()).diagonal()).max(1e-3 * precision);
        if finer < fit {
            (image, fit) = pcurve.fitted_image(&self.domain, finer).and_then(Result::ok).unwrap_or((image, fit));
        }
        (pcurve.image, pcurve.fit) = (Some(image.into()), fit);
        Ok(())
    }
}

impl UvCoedge {
    pub fn new(pcurve: Pcurve, vertices: [usize; 2], identity: Identity) -> Self {
        Self { pcurve, vertices, identity, tolerance: 0.0 }
    }

    pub fn reverse(&mut self) {
        self.pcurve.polyline.reverse();
        self.vertices.reverse();
    }
}

impl UvLoop {
    pub fn new(coedges: Vec<UvCoedge>, role: Role) -> Self {
        Self { coedges, laps: [0, 0], role, is_reversed: false }
    }

    pub fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> + Clone + '_ {
        segments(&self.coedges)
    }

    pub fn uv_box(&self) -> UvBox {
        uv_box_of(self.segments().flatten())
    }

    pub fn reverse(&mut self) {
        self.coedges.reverse();
        self.coedges.iter_mut().for_each(UvCoedge::reverse);
        self.laps = self.laps.map(|laps| -laps);
        self.is_reversed ^= true;
    }

    pub fn shift(&mut self, by: DVec2) {
        if by != DVec2::ZERO {
            self.coedges.iter_mut().for_each(|coedge| coedge.pcurve.shift(by));
        }
    }
}

pub(super) fn segments(coedges: &[UvCoedge]) -> impl Iterator<Item = [DVec2; 2]> + Clone + '_ {
    coedges.iter().flat_map(|coedge| coedge.pcurve.segments())
}

/// The area that closed segments wind round, anticlockwise.
pub(crate) fn area_of(segments: impl Iterator<Item = [DVec2; 2]>) -> f64 {
    let mut origin = None;
    let swept = |[a, b]: [DVec2; 2]| {
        let origin = *origin.get_or_insert(a);
        (a - origin).perp_dot(b - origin)
    };
    segments.map(swept).sum::<f64>() / 2.0
}

/// Where a segment crosses the line through `point` along `axis`, and 1 if the face, on its left, lies beyond.
pub(super) fn crossing([a, b]: [DVec2; 2], axis: usize, point: DVec2) -> Option<(f64, i32)> {
    let (across, from, to) = (point[1 - axis], a[1 - axis], b[1 - axis]);
    ((from <= across) != (to <= across)).then(|| {
        // From the nearer end, since the other may be far outside the domain.
        let [near, far] = if (from - across).abs() <= (to - across).abs() { [a, b] } else { [b, a] };
        let at = near[axis] + (far - near)[axis] * ((across - near[1 - axis]) / (far - near)[1 - axis]);
        (at, if (to < from) == (axis == 0) { 1 } else { -1 })
    })
}

/// How often segments wind anticlockwise round a point, counted along `axis`.
pub(super) fn winding(segments: impl Iterator<Item = [DVec2; 2]>, axis: usize, point: DVec2) -> i32 {
    let crossings = segments.filter_map(|segment| crossing(segment, axis, point));
    crossings.filter(|&(at, _)| at <= point[axis]).map(|(_, step)| step).sum()
}

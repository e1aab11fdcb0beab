//! One object's samples and triangles, before its part is put together.

use glam::DVec3;

use super::diagram::Diagram;
use super::soundness::{Angles, Flaws};
use super::{Layout, Pin};
use crate::geometry::Surface;

/// Anchors from this number on are a mesh's own. Those below are its part's edge graph's.
pub(crate) const FIRST_OWN_ANCHOR: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub(crate) struct ObjectMesh {
    pub layout: Layout,
    pub pins: Vec<Pin>,
    pub own_anchors: OwnAnchors,
    pub deviation: f64,
    /// Its triangles may end elsewhere than on its edges' chords.
    pub has_own_border: bool,
    /// Refining stopped at a limit, and not because it was done.
    pub is_capped: bool,
    /// The sides inside it that join two samples of edges, the lower anchor first.
    pub diagonals: Vec<[u32; 2]>,
    pub flaws: Flaws,
    pub angles: Angles,
    pub diagram: Option<Box<Diagram>>,
}

impl ObjectMesh {
    /// A mesh with no pinned vertex.
    pub fn new(layout: Layout, deviation: f64) -> Self {
        let (pins, own_anchors, has_own_border, is_capped, diagonals, flaws, diagram) = Default::default();
        Self {
            layout,
            pins,
            own_anchors,
            deviation,
            has_own_border,
            is_capped,
            diagonals,
            flaws,
            angles: Angles::NONE,
            diagram,
        }
    }

    pub fn triangles(&self) -> usize {
        self.layout.triangle_count()
    }

    /// The position of each vertex of a face.
    pub fn points(&self, surface: &Surface, anchors: &[DVec3]) -> Vec<DVec3> {
        let Layout::Face(layout) = &self.layout else { return Vec::new() };
        let mut pins = self.pins.iter().peekable();
        let point = |vertex: usize| match pins.next_if(|pin| pin.vertex as usize == vertex) {
            Some(pin) => self.own_anchors.point(pin.anchor, anchors),
            None => surface.point_at(layout.sample(vertex)),
        };
        (0..layout.row_start(layout.rows.len())).map(point).collect()
    }
}

/// Positions that only one mesh uses: on its creases, and at the corners of a curve.
#[derive(Clone, Debug, Default)]
pub(crate) struct OwnAnchors(pub Vec<DVec3>);

impl OwnAnchors {
    pub fn add(&mut self, point: DVec3) -> u32 {
        self.0.push(point);
        FIRST_OWN_ANCHOR + self.0.len() as u32 - 1
    }

    /// The position of an anchor of either kind.
    pub fn point(&self, anchor: u32, shared: &[DVec3]) -> DVec3 {
        anchor.checked_sub(FIRST_OWN_ANCHOR).map_or_else(|| shared[anchor as usize], |own| self.0[own as usize])
    }
}

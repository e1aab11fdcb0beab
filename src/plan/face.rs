//! A healed face, with what one plan asks of it.

use glam::{DVec2, DVec3};

use super::tolerances::Tolerances;
use crate::brep::domain::{BORDERS, Domain};
use crate::brep::{Coedge, Face, HealedFace, Pcurve};
use crate::geometry::Surface;

pub(super) struct PlanFace<'p> {
    /// Which of the model's objects it is.
    pub object: usize,
    pub stated: &'p Face,
    pub healed: &'p HealedFace,
    /// Those of all its loops.
    pub coedges: Vec<&'p Coedge>,
    pub tolerances: Tolerances,
}

impl<'p> PlanFace<'p> {
    pub fn domain(&self) -> &'p Domain {
        &self.healed.domain
    }

    pub fn surface(&self) -> &'p Surface {
        self.domain().surface()
    }

    pub fn pcurve(&self, coedge: usize) -> &'p Pcurve {
        self.coedges[coedge].pcurve().expect("a healed coedge has a pcurve")
    }

    /// The parameters of a point of a coedge. A trim curve may graze the border between the points that healing saw.
    pub fn uv(&self, coedge: usize, t: f64) -> DVec2 {
        let (uv, [in_u, in_v]) = (self.pcurve(coedge).uv(t), self.surface().domain());
        match self.has_trim_loops() && self.stated.edge_loops().is_empty() {
            true => uv.clamp(DVec2::new(in_u[0], in_v[0]), DVec2::new(in_u[1], in_v[1])),
            false => uv,
        }
    }

    /// A point of a coedge, in space.
    pub fn point(&self, coedge: usize, t: f64) -> DVec3 {
        self.pcurve(coedge).point_in_space(self.domain(), t)
    }

    /// Whether a coedge runs along a side of the grid, as all of an untrimmed face's do, and a seam that healing added.
    pub fn is_grid_line(&self, coedge: usize) -> bool {
        let is_seam = |border: usize| self.domain().is_seam(BORDERS[border]);
        self.healed.is_untrimmed || self.pcurve(coedge).border().is_some_and(is_seam)
    }

    /// Trim loops may overlap by design. Loops of edges do so only by accident.
    pub fn has_trim_loops(&self) -> bool {
        !self.stated.loops().is_empty()
    }

    /// Whether any triangle at all meets the tolerances.
    pub fn is_plain(&self) -> bool {
        self.domain().is_plane() && self.tolerances.max_edge.is_infinite()
    }
}

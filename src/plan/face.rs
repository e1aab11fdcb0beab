//! A healed face, with what one plan asks of it.

use glam::{DVec2, DVec3};

use super::grid::BoundsCache;
use super::measure::unit_normal;
use super::tolerances::Tolerances;
use crate::brep::domain::Domain;
use crate::brep::{Coedge, Face, HealedFace, Pcurve};
use crate::geometry::{Analytic, GeometryError, Surface};

pub(super) struct PlanFace<'p> {
    /// Which of the model's objects it is.
    pub object: usize,
    pub stated: &'p Face,
    pub healed: &'p HealedFace,
    /// Those of all its loops.
    pub coedges: Vec<&'p Coedge>,
    pub bounds: &'p BoundsCache,
    pub tolerances: Tolerances,
    /// The farthest that one of its edges is from its surface.
    pub gap: f64,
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
        match !self.stated.loops().is_empty() && self.stated.edge_loops().is_empty() {
            true => uv.clamp(DVec2::new(in_u[0], in_v[0]), DVec2::new(in_u[1], in_v[1])),
            false => uv,
        }
    }

    /// A point of a coedge, in space.
    pub fn point(&self, coedge: usize, t: f64) -> DVec3 {
        self.pcurve(coedge).point_in_space(self.domain(), t)
    }

    /// The unit normal, taken a hair inside the face's box; zero where the surface is singular.
    pub fn normal(&self, uv: DVec2) -> DVec3 {
        let [low, high] = [0, 1].map(|end| DVec2::from(self.healed.uv_box.map(|range| range[end])));
        let [_, du, dv] = self.domain().frame(uv.lerp(low.midpoint(high), 1e-7));
        unit_normal(du, dv)
    }

    /// The surface, repeated if the face's box reaches past its seam.
    pub fn unrolled(&self) -> Result<&'p Surface, GeometryError> {
        self.bounds.unrolled(self.healed)
    }

    /// Whether the surface is a plane, a quadric or a torus, and so has no crease or bump.
    pub fn is_simple(&self) -> bool {
        let is_swept = |form: &Analytic| matches!(form, Analytic::Revolution { .. } | Analytic::Extrusion { .. });
        self.domain().is_plane() || self.stated.analytic().is_some_and(|form| !is_swept(form))
    }

    /// Whether any triangle at all meets the tolerances.
    pub fn is_plain(&self) -> bool {
        self.domain().is_plane() && self.tolerances.max_edge.is_infinite() && self.tolerances.min_angle.is_none()
    }
}

//! What a base mesh needs in order to split an edge's chords later.

use std::sync::Arc;

use rayon::prelude::*;

use super::{EdgeGraph, SampledEdge};
use crate::geometry::Curve;
use crate::plan::face::PlanFace;

/// A fitted curve is as exact as f32, if it is within this share of its surface's size.
const PRECISION_SHARE: f64 = 2e-7;

/// The curve that an edge's samples lie on.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gpu"), allow(dead_code, reason = "only the GPU refines a base mesh"))]
pub(crate) struct Course {
    pub curve: Arc<Curve>,
    /// For each sample.
    pub parameters: Vec<f64>,
    /// For each chord, whether it has to stay whole.
    pub frozen: Vec<bool>,
}

impl EdgeGraph {
    /// One for each edge that is not degenerate.
    pub fn courses(&self, faces: &[PlanFace<'_>]) -> Vec<Course> {
        let course = |edge: &SampledEdge| {
            let (first, face) = (&edge.coedges[0], &faces[edge.coedges[0].id.face]);
            let (pcurve, precision) = (face.pcurve(first.id.coedge), PRECISION_SHARE * face.domain().size);
            let refitted = (pcurve.fit > precision).then(|| pcurve.fitted_image(face.domain(), precision)?.ok());
            let curve = refitted.flatten().map(|(curve, _)| curve.into()).or_else(|| pcurve.image.clone());
            let frozen = edge.anchors.array_windows().map(|&[a, b]| self.frozen.contains(&[a.min(b), a.max(b)]));
            let curve = curve.expect("only a degenerate edge has no curve");
            Course { curve, parameters: first.parameters.clone(), frozen: frozen.collect() }
        };
        self.edges.par_iter().filter(|edge| !edge.is_degenerate).map(course).collect()
    }
}

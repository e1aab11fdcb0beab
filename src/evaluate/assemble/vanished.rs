//! Warns of objects that were planned but lost all their triangles or segments as degenerate.

use crate::diagnostic::{Diagnostic, Kind};
use crate::mesh::{Pass, Strip};
use crate::model::Shape;
use crate::plan::Plan;

/// For each of a plan's pieces, whether it is in some pass and has produced no triangle or segment so far.
pub(super) struct Awaited(Vec<bool>);

impl Awaited {
    pub fn new(plan: &Plan, passes: &[Pass]) -> Self {
        let mut pieces = vec![false; plan.pieces.len()];
        for copies in passes.chunk_by(|a, b| a.part == b.part) {
            pieces[plan.parts[copies[0].part].pieces.clone()].fill(true);
        }
        Self(pieces)
    }

    pub fn see(&mut self, strip: &Strip) {
        self.0[strip.piece] &= strip.triangle_count() == 0 && strip.links.segments.is_empty();
    }

    /// One warning that names all such objects. Curves that are only points are skipped, since the reader has
    /// already warned of them.
    pub fn warning(&self, plan: &Plan) -> Option<Diagnostic> {
        let vanished = plan.pieces.iter().zip(&self.0).filter(|&(piece, &is_awaited)| {
            is_awaited && !matches!(plan.shape(piece), Shape::Curve(curve) if curve.bounds().is_point())
        });
        let mut objects = vanished.map(|(piece, _)| piece.object);
        let (names, count) = plan.model().labels(objects.clone())?;
        let limit = if plan.tolerance().is_some() { "the tolerance" } else { "the grid" };
        let message = format!("{names} collapsed to nothing: too thin for {limit}, or for f32");
        Some(Diagnostic::new(Kind::Collapsed, message).about(plan.model(), objects.next()?).counting(count as u64))
    }
}

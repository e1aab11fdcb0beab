//! What every format's encoder works from.

use std::iter::Sum;
use std::path::Path;
use std::time::Duration;

use super::Format;
use super::error::Fault;
use super::pending_file::PendingFile;
use super::precision::Allowance;
use super::summary::Summary;
use super::totals::{Copies, MeshTotals};
use crate::diagnostic::{Diagnostic, Kind};
use crate::evaluate::Evaluator;
use crate::geometry::Bounds;
use crate::mesh::{Pass, Precision, Strip};
use crate::model::{Model, Object, Placement};
use crate::plan::{Layout, Piece, Plan};

/// Sizes known before evaluating. Vertices are exact; triangles and segments may yet collapse.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub vertices: u64,
    pub triangles: u64,
    pub segments: u64,
}

impl Counts {
    pub fn of(piece: &Piece) -> Self {
        let (triangles, segments) = (piece.triangle_count() as u64, piece.segments().count() as u64);
        Self { vertices: piece.used_vertices(), triangles, segments }
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |sum, next| Self {
            vertices: sum.vertices.saturating_add(next.vertices),
            triangles: sum.triangles.saturating_add(next.triangles),
            segments: sum.segments.saturating_add(next.segments),
        })
    }
}

/// One plan on its way into one file.
pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub path: &'a Path,
    pub format: Format,
    pub ascii: bool,
    /// The placements of parts that have something to write, in the order of their parts.
    pub placements: Vec<Placement>,
    /// For each of the model's parts.
    pub parts: Vec<Counts>,
    /// Over all placements.
    pub total: Counts,
    allowance: Allowance,
    bounds: Bounds,
    evaluator: &'a mut Evaluator,
    totals: MeshTotals,
}

impl<'a> Job<'a> {
    pub fn new(plan: &'a Plan, evaluator: &'a mut Evaluator, path: &'a Path, format: Format, ascii: bool) -> Self {
        let held = |piece: &&Piece| format.holds_curves() || !matches!(piece.layout, Layout::Curve(_));
        let count = |pieces: &[Piece]| pieces.iter().filter(held).map(Counts::of).sum();
        let parts: Vec<Counts> = plan.parts.iter().map(|part| count(&plan.pieces[part.pieces.clone()])).collect();
        let mut placements = plan.model().placements();
        placements.retain(|placement| parts[placement.part].vertices > 0);
        placements.sort_by_key(|placement| placement.part);
        let total = placements.iter().map(|placement| parts[placement.part]).sum();
        let bounds = plan.model().bounds();
        let (allowance, totals) = (Allowance::new(plan, &placements, bounds), MeshTotals::new());
        Self { plan, path, format, ascii, placements, parts, total, allowance, bounds, evaluator, totals }
    }

    pub fn model(&self) -> &'a Model {
        self.plan.model()
    }

    /// Fails if the format can hold nothing of the model, and warns if it cannot hold all.
    pub fn check_contents(&mut self) -> Result<(), Fault> {
        let format = self.format;
        let lost = !format.holds_curves() && self.plan.pieces.iter().any(|piece| piece.segments().next().is_some());
        let remedy = "OBJ, PLY, GLB and SVG hold curves as lines";
        match (self.total.triangles.max(self.total.segments), lost) {
            (0, true) => {
                Err(Fault::Unsuitable(format!("the model has only curves, which {format} cannot hold; {remedy}")))
            }
            (0, false) => Err(Fault::Unsuitable("the model has no face or curve that could be meshed".into())),
            (_, lost) => {
                if lost {
                    self.warn(format!(
                        "the model's curves are left out, since {format} holds only triangles; {remedy}"
                    ));
                }
                Ok(())
            }
        }
    }

    /// The limit of the formats that spell out every copy. It is binary STL's own, and keeps the
    /// others from filling a disk with a small part placed very often.
    pub fn check_flat_size(&self) -> Result<(), Fault> {
        let elements = self.total.triangles.saturating_add(self.total.segments);
        Fault::check_size("triangles and segments", elements, u32::MAX.into(), self.instancing_formats())
    }

    /// The formats to suggest if writing each part only once would help.
    pub fn instancing_formats(&self) -> Option<&'static str> {
        let repeats = self.placements.windows(2).any(|pair| pair[0].part == pair[1].part);
        repeats.then_some("GLB or 3MF, which hold a repeated part once")
    }

    /// Binary numbers are f32. Text has as many digits as the model needs where it stands.
    pub fn precision(&self, text: bool) -> Precision {
        if text { self.allowance.precision_within(self.bounds) } else { Precision::Single }
    }

    /// The precision that a part needs in its own coordinates.
    pub fn part_precision(&self, part: usize, copies: &Copies) -> Precision {
        let bounds = self.model().part_bounds(part);
        self.allowance.precision_within(Bounds::of([bounds.min(), bounds.max()].map(|corner| corner * copies.scale)))
    }

    pub fn pieces(&self, part: usize) -> &'a [Piece] {
        &self.plan.pieces[self.plan.parts[part].pieces.clone()]
    }

    pub fn has_colors(&self) -> bool {
        self.placements.iter().any(|placement| placement.color.is_some())
            || self.model().objects().iter().any(|object| object.color().is_some())
    }

    /// A comment for formats that have no other place for the unit.
    pub fn credit(&self) -> String {
        self.model().unit().map_or("From knotmesh".into(), |unit| format!("From knotmesh, in {}", unit.symbol()))
    }

    pub fn create_file(&self) -> Result<PendingFile, Fault> {
        Ok(PendingFile::create(self.path)?)
    }

    pub fn warn(&mut self, warning: String) {
        self.totals.summary.warnings.push(Diagnostic::new(Kind::Output, warning));
    }

    /// Streams every placement in the model's coordinates, with its object.
    pub fn stream_flat(
        &mut self,
        precision: Precision,
        mut encode: impl FnMut(&Strip, &Placement, &Object) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let placements = std::mem::take(&mut self.placements);
        let passes: Vec<_> = placements.iter().map(|at| Pass::new(at.part, at.transform, precision)).collect();
        let once = Copies::ITSELF;
        self.stream(&passes, |_| &once, |strip, object| encode(strip, &placements[strip.pass], object))?;
        self.placements = placements;
        Ok(())
    }

    /// Streams passes, and measures each as the copies that it stands for. Fails if nothing comes of them.
    pub fn stream<'c>(
        &mut self,
        passes: &[Pass],
        copies: impl Fn(usize) -> &'c Copies,
        mut encode: impl FnMut(&Strip, &Object) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (plan, totals, holds_curves) = (self.plan, &mut self.totals, self.format.holds_curves());
        let evaluating: Duration = self.evaluator.assemble(plan, passes, &mut |strip: &Strip| {
            if strip.starts_pass {
                totals.start(plan, &passes[strip.pass], copies(strip.pass));
            }
            if strip.is_curve && !holds_curves {
                return Ok(());
            }
            totals.add(strip, copies(strip.pass));
            encode(strip, &plan.model().objects()[plan.pieces[strip.piece].object])
        })?;
        self.totals.summary.evaluate_time += evaluating;
        self.check_result(passes.iter().any(|pass| pass.precision == Precision::Single))
    }

    fn check_result(&mut self, rounded: bool) -> Result<(), Fault> {
        self.totals.finish();
        let MeshTotals { summary, reach, .. } = &mut self.totals;
        if (rounded && !reach.is_finite()) || !summary.area().is_finite() {
            return Err(Fault::Unsuitable("the placed coordinates are too large for the format's numbers".into()));
        }
        let warning = self.allowance.warning(self.format, *reach).filter(|_| rounded);
        if summary.triangles() + summary.segments() == 0 {
            let cause = warning.filter(|_| self.bounds.diagonal() > 0.0);
            let cause = cause.as_deref().unwrap_or("the shapes have no extent, or the grid is too coarse");
            return Err(Fault::Unsuitable(format!("every triangle and segment collapses: {cause}")));
        }
        summary.warnings.extend(warning.map(|warning| Diagnostic::new(Kind::Output, warning)));
        Ok(())
    }

    /// The figures so far.
    pub fn summary(&self) -> &Summary {
        &self.totals.summary
    }
}

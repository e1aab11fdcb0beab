//! What one face keeps while its part's edges are refined, and the order of its steps.

use glam::DVec3;

use super::blocks::{self, Block, SMALLEST_WITH_BLOCKS};
use super::boundary::{Boundary, Context, UvCache};
use super::corners::SharpCorners;
use super::judge::Judge;
use super::mesh::Side;
use super::plane::MetricPlane;
use super::probe::Witnesses;
use super::prober::Prober;
use super::refine::{Refiner, Work};
use super::start::{Cells, Outline, Start};
use super::{Survey, TrimError, fit, follow};
use crate::brep::heal::uv::area_of;
use crate::geometry::Analytic;
use crate::plan::Options;
use crate::plan::edges::{EdgeGraph, Request};
use crate::plan::face::PlanFace;
use crate::plan::grid::{GridSizing, ParameterGrid, creases};

/// A face may ask for this many samples for each chord that it starts with. Loops that cross
/// everywhere, or stray far from the surface, would never stop asking.
const REQUESTS_PER_CHORD: usize = 32;
const SPARE_REQUESTS: usize = 2048;
/// It may have this many Steiner points for each triangle foreseen and each node. A crumpled surface would take any number.
const POINTS_PER_TRIANGLE: f64 = 16.0;
const SPARE_POINTS: f64 = 16_384.0;
/// A triangle that crosses another is refined down to this share of the tolerance.
const FINEST_FOR_CROSSINGS: f64 = 1.0 / 1024.0;

/// What the audit of a part has against one face.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct Complaint {
    /// Pairs of anchors that another face or an edge joins too, the lower first.
    pub doubled: Vec<[u32; 2]>,
    /// Its triangles that cross others, by their places in its layout.
    pub crossing: Vec<u32>,
    /// Sides inside it that a base mesh needs halved: three times their triangle's place, plus the side.
    pub unguarded: Vec<u32>,
}

/// Why a face stops to ask for samples before it has a mesh.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Question {
    Fit,
    Tangle,
}

pub(in crate::plan) struct Trimmer<'p> {
    pub(super) judge: Judge<'p>,
    witnesses: Witnesses,
    blocks: Vec<Block<'p>>,
    /// Those blocks' grids, once they are needed.
    pub(super) grids: Vec<ParameterGrid>,
    /// About how many triangles it takes.
    pub estimate: f64,
    /// `--grid` gives the vertices.
    pub(super) is_fixed: bool,
    pub(super) is_observed: bool,
    uvs: UvCache,
    /// A sum over the boundary's anchors when it last asked, and what about.
    asked: Option<(u64, Question)>,
    /// How many more samples it may ask for, once it has a boundary.
    allowance: Option<usize>,
    /// It has wanted more samples than it got.
    pub(super) is_capped: bool,
    pub(super) built: Option<Box<Built>>,
    /// The triangles of its mesh that cross others.
    crossing: Vec<usize>,
    /// The half-edges of its mesh that are not guarded.
    unguarded: Vec<usize>,
}

pub(super) struct Built {
    pub boundary: Boundary,
    pub work: Work,
    pub cells: Vec<Cells>,
    pub outcome: Outcome,
}

/// What it took to triangulate a boundary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    Simple,
    PushedApart,
    /// The face is a sliver whose edges have changed sides, and is meshed in a mirror.
    Mirrored,
    /// The triangles end elsewhere than on the chords.
    Cut,
}

impl<'p> Trimmer<'p> {
    /// Sizes the face up.
    pub fn new(face: &PlanFace<'p>, options: &Options) -> Result<Self, TrimError> {
        let (surface, uv_box) = (face.unrolled()?, face.healed.uv_box);
        let mut survey = Survey::new(face, surface, if face.is_simple() { 2 } else { 4 });
        let (mut blocks, mut estimate) = (Vec::new(), if face.is_plain() { 2.0 } else { survey.triangles(uv_box) });
        if let Some(counts) = options.grid {
            blocks.push(Block::fixed(face, counts));
            estimate = blocks[0].triangles();
        } else if estimate > SMALLEST_WITH_BLOCKS && face.tolerances.min_angle.is_none() {
            survey = Survey::detailed(face, surface);
            blocks::Choice { blocks, triangles: estimate, .. } = blocks::choose(&survey, GridSizing::of(face)?);
        }
        if !face.is_plain() || options.grid.is_some() {
            let area = area_of((0..face.coedges.len()).flat_map(|coedge| face.pcurve(coedge).segments()));
            let covered = area / uv_box.iter().map(|[low, high]| high - low).product::<f64>();
            // Even the cells outside the boundary take a little room.
            estimate *= if covered > 0.1 { covered.min(1.0) } else { 0.1 };
        }
        let plane = MetricPlane::new(face, &survey);
        let (witnesses, creases) = match face.is_simple() {
            true => {
                (Witnesses::none(!matches!(face.stated.analytic(), Some(Analytic::Torus { .. }))), Default::default())
            }
            false => (Witnesses::new(surface, uv_box), creases(surface, uv_box, face.tolerances)),
        };
        let judge = Judge::new(Prober::new((face.domain(), surface), plane, survey.sizing, creases));
        let (is_fixed, is_observed) = (options.grid.is_some(), options.observed == Some(face.object));
        let (grids, uvs, asked, allowance, is_capped, built, crossing, unguarded) = Default::default();
        Ok(Self {
            judge,
            witnesses,
            blocks,
            grids,
            estimate,
            is_fixed,
            is_observed,
            uvs,
            asked,
            allowance,
            is_capped,
            built,
            crossing,
            unguarded,
        })
    }

    pub fn has_mesh(&self) -> bool {
        self.built.is_some()
    }

    /// Frees the mesh, which the next step would make again.
    pub fn forget(&mut self) {
        (self.built, self.uvs) = Default::default();
    }

    /// Returns whether it has learnt something that a flip could mend.
    pub fn hear(&mut self, Complaint { doubled, crossing, unguarded }: Complaint) -> bool {
        let is_news = doubled.into_iter().filter(|&ends| self.judge.forbidden.insert(ends)).count() > 0;
        let Some(built) = &mut self.built else { return is_news };
        let mesh = &mut built.work.mesh;
        let listed: Vec<usize> = super::finish::listed(mesh).collect();
        if crossing.iter().copied().chain(unguarded.iter().map(|side| side / 3)).any(|it| it as usize >= listed.len()) {
            // Whole cells cannot be refined one by one.
            (self.blocks, self.grids, self.built) = Default::default();
            return true;
        }
        mesh.touched.extend(listed.iter().map(|&it| it as u32).filter(|_| is_news));
        self.crossing = crossing.into_iter().map(|triangle| listed[triangle as usize]).collect();
        self.unguarded = unguarded.into_iter().map(|side| 3 * listed[side as usize / 3] + side as usize % 3).collect();
        is_news
    }

    /// Meshes the face within its edges' present samples, as far as it can without more. Returns the
    /// samples that it wants. `may_grow` is told of a growing count of triangles, and can stop that.
    pub fn advance(
        &mut self,
        (index, face): (usize, &PlanFace<'p>),
        graph: &EdgeGraph,
        may_ask: bool,
        may_grow: &mut dyn FnMut(usize) -> bool,
    ) -> Result<Vec<Request>, TrimError> {
        let context = Context { index, face, graph };
        let (mut boundary, mut requests) = (Boundary::new(context, &mut self.uvs), Vec::new());
        if boundary.segments.iter().any(|segment| !segment.uvs().iter().all(|uv| uv.is_finite())) {
            return Err(TrimError::OutOfRange);
        }
        (0..2).for_each(|axis| boundary.cut_along(face, axis, &self.judge.prober.creases[axis], &mut requests));
        let chords = boundary.segments.len() as f64
            + if face.tolerances.min_angle.is_some() { 1e4 } else { self.estimate.sqrt() };
        self.allowance.get_or_insert(REQUESTS_PER_CHORD * chords as usize + SPARE_REQUESTS);
        if !may_ask {
            self.allowance = Some(0);
        }
        self.built.take_if(|built| {
            let (mesh, both) = (&mut built.work.mesh, [&built.boundary, &boundary]);
            let may_follow = built.outcome == Outcome::Simple && !self.is_fixed && mesh.len() > 0;
            both[0] != both[1] && !(may_follow && follow::follow(context, &self.judge.prober, mesh, both).is_some())
        });
        let is_new = self.built.is_none();
        let built = match self.built.take() {
            Some(built) => Built { boundary, ..*built },
            None => match self.start(context, boundary, requests)? {
                Ok(built) => built,
                Err(requests) => return Ok(requests),
            },
        };
        let Built { boundary, work, outcome, .. } = &mut **self.built.insert(Box::new(built));
        let (judge, witnesses, crossing) = (&self.judge, &self.witnesses, std::mem::take(&mut self.crossing));
        let mut refiner = Refiner { context, judge, witnesses, boundary, work, requests: Vec::new(), may_grow };
        let unguarded = std::mem::take(&mut self.unguarded);
        if is_new {
            refiner.begin();
        } else {
            refiner.halve_sides(&unguarded);
            refiner.resume(&crossing, face.gap.max(FINEST_FOR_CROSSINGS * face.tolerances.tolerance));
        }
        if !self.is_fixed && *outcome != Outcome::Mirrored {
            refiner.settle();
        }
        let requests = refiner.requests;
        Ok(self.allowed(requests))
    }

    /// Triangulates the boundary, unless samples are worth asking for first.
    fn start(
        &mut self,
        context: Context<'_, 'p>,
        boundary: Boundary,
        mut requests: Vec<Request>,
    ) -> Result<Result<Built, Vec<Request>>, TrimError> {
        let face = context.face;
        self.grids.extend(self.blocks.drain(..).map(|block| block.grid()).filter(|grid| !grid.is_tilted));
        if let (None, Some(bound)) = (&self.judge.corners, face.tolerances.min_angle) {
            self.judge.corners = Some(SharpCorners::new(context, &boundary, bound));
        }
        let mut outline = Outline::new(context, &self.judge.prober, &boundary);
        requests.extend(match self.is_fixed {
            true => fit::to_grid(&self.grids[0].lines(), &boundary),
            false if face.is_plain() => Vec::new(),
            false => fit::to_surface(&self.judge, &outline, &boundary),
        });
        if let Some(requests) = self.ask(&boundary, Question::Fit, requests) {
            return Ok(Err(requests));
        }
        let (mut start, mut outcome) = (self.triangulate(&outline), Outcome::Simple);
        if start.as_ref().is_none_or(|start| !start.stranded.is_empty() || start.is_empty()) {
            let crossings =
                if start.is_some() { Vec::new() } else { outline.polygon().crossings().ok_or(TrimError::Tangled)? };
            let segment = |constraint: usize| match outline.constraints[constraint].side {
                Side::Boundary(segment) => &boundary.segments[segment as usize],
                _ => unreachable!("an outline has only the boundary"),
            };
            let pairs: Vec<_> = crossings.iter().map(|pair| pair.map(segment)).collect();
            let requests = match &start {
                Some(start) => fit::freeing(context, &outline, &boundary, &start.stranded),
                None => fit::uncrossing(context, &pairs),
            };
            if let Some(requests) = self.ask(&boundary, Question::Tangle, requests) {
                return Ok(Err(requests));
            }
            let must_close = start.is_some() || pairs.as_flattened().iter().any(|segment| segment.is_shared(context));
            (start, outcome) = self.untangle(context, &boundary, &mut outline, must_close)?;
        }
        let Start { mesh, cells, .. } = start.ok_or(TrimError::Tangled)?;
        let room = POINTS_PER_TRIANGLE * (self.estimate + mesh.nodes.len() as f64) + SPARE_POINTS;
        let room = match (self.is_fixed || outcome == Outcome::Mirrored, face.tolerances.min_angle) {
            (true, _) => 0,
            (false, bound) => room as usize * if bound.is_some() { 16 } else { 1 },
        };
        let work = Work { room, room_for_tilts: 16 + mesh.nodes.len(), mesh, ..Work::default() };
        Ok(Ok(Built { boundary, work, cells, outcome }))
    }

    fn triangulate(&self, outline: &Outline) -> Option<Start> {
        let lines: Vec<_> = self.grids.iter().map(ParameterGrid::lines).collect();
        outline.triangulate(&self.judge.prober, &lines, self.is_fixed)
    }

    /// Triangulates a boundary that no more samples will make simple. If it `must_close`, neighbours rely on its chords.
    fn untangle(
        &mut self,
        context: Context<'_, 'p>,
        boundary: &Boundary,
        outline: &mut Outline,
        must_close: bool,
    ) -> Result<(Option<Start>, Outcome), TrimError> {
        let (face, is_sliver) = (context.face, is_covered(context, boundary));
        let places = |ends: [u32; 2]| ends.map(|end| outline.nodes[end as usize].place);
        let is_mirrored = is_sliver && area_of(outline.constraints.iter().map(|it| places(it.ends))) < 0.0;
        let mut pushed = outline.clone();
        pushed.nodes.iter_mut().filter(|_| is_mirrored).for_each(|node| node.place.x = -node.place.x);
        let (untangled, mut outcome) = if must_close && pushed.push_apart(face.tolerances.tolerance + 2.0 * face.gap) {
            (&pushed, if is_mirrored { Outcome::Mirrored } else { Outcome::PushedApart })
        } else {
            outline.cut(&self.judge.prober)?;
            (&*outline, Outcome::Cut)
        };
        let start = self.triangulate(untangled).or_else(|| {
            // It was the rim of a block that crossed the boundary.
            self.grids.truncate(usize::from(self.is_fixed));
            untangled.triangulate(&self.judge.prober, &[], false)
        });
        match &start {
            Some(start) if start.is_empty() && !is_sliver => return Err(TrimError::Empty),
            Some(start) if start.is_empty() || !start.stranded.is_empty() => outcome = Outcome::Cut,
            _ => {}
        }
        Ok((start, outcome))
    }

    /// The requests, unless there are none, or the same boundary has made them before in vain.
    fn ask(&mut self, boundary: &Boundary, question: Question, requests: Vec<Request>) -> Option<Vec<Request>> {
        let sum = boundary.segments.iter().map(|segment| u64::from(segment.ends[0].anchor)).sum();
        if requests.is_empty() || self.asked.is_some_and(|(before, asked)| before == sum && asked >= question) {
            return None;
        }
        self.asked = Some((sum, question));
        Some(self.allowed(requests)).filter(|requests| !requests.is_empty())
    }

    /// The requests; none if they are more than the face may still make.
    fn allowed(&mut self, requests: Vec<Request>) -> Vec<Request> {
        let Some(left) = self.allowance.and_then(|left| left.checked_sub(requests.len())) else {
            self.is_capped = true;
            return Vec::new();
        };
        self.allowance = Some(left);
        requests
    }
}

impl Refiner<'_, '_> {
    /// Takes a first triangulation to about the right size.
    fn begin(&mut self) {
        let mesh = &self.work.mesh;
        if !self.context.face.is_plain() {
            let halves: Vec<usize> =
                (0..3 * mesh.len()).filter(|&half| mesh.twin(half).is_some_and(|it| it < half)).collect();
            self.legalise(halves);
            self.advance_front();
        }
        self.work.room_for_tilts += self.work.mesh.nodes.len() / 4;
        self.work.mesh.touched = (0..self.work.mesh.len() as u32).collect();
    }

    /// Any that has changed meanwhile is looked at again in the next round.
    fn halve_sides(&mut self, halves: &[usize]) {
        let corners: Vec<[u32; 3]> = halves.iter().map(|&half| self.work.mesh.corners(half / 3)).collect();
        for (&half, corners) in halves.iter().zip(corners) {
            if self.work.mesh.corners(half / 3) == corners {
                self.split(half, None);
            }
        }
    }

    /// Takes in new samples, and refines the triangles that cross others.
    fn resume(&mut self, crossing: &[usize], floor: f64) {
        let corners: Vec<[u32; 3]> = crossing.iter().map(|&triangle| self.work.mesh.corners(triangle)).collect();
        let touched = self.work.mesh.touched.clone();
        if crossing.is_empty() {
            self.legalise(touched.into_iter().flat_map(|triangle| 3 * triangle as usize..3 * triangle as usize + 3));
        }
        for (&triangle, corners) in crossing.iter().zip(corners) {
            if self.work.mesh.corners(triangle) == corners {
                self.tighten(triangle, floor);
            }
        }
    }
}

/// Whether a face is so thin that its neighbours' meshes pass within the tolerance of it.
fn is_covered(context: Context<'_, '_>, boundary: &Boundary) -> bool {
    let chords: Vec<_> =
        boundary.segments.iter().map(|segment| segment.ends.map(|end| context.graph.point(end.anchor))).collect();
    let area: DVec3 = chords.iter().map(|&[a, b]| (a - chords[0][0]).cross(b - chords[0][0]) / 2.0).sum();
    let length: f64 = chords.iter().map(|&[a, b]| a.distance(b)).sum();
    area.length() <= length * context.face.tolerances.tolerance && context.graph.has_neighbour(context.index)
}

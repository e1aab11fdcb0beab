//! Meshes a part's faces in rounds, until none wants more samples on its edges and the audit has no complaint.

use rayon::prelude::*;

use super::edges::{EdgeGraph, Request};
use super::face::PlanFace;
use super::grid::{ParameterGrid, untrimmed};
use super::object_mesh::ObjectMesh;
use super::size::TriangleCounter;
use super::trim::{Complaint, TrimError, Trimmer};
use super::{Options, PlanError, audit, guard};
use crate::brep::Brep;
use crate::progress::Progress;
use crate::tasks::Uneven;

/// How often faces may ask for samples between two audits. After that they make do.
const MAX_ROUNDS: usize = 64;
/// How often the audit's complaints are acted on. Each time halves the chords that they are about.
const MAX_AUDITS: usize = 12;
/// In a part of more faces, finished ones give up what would make them quick to redo.
const MANY_FACES: usize = 2000;
/// A grid of more cells stays one, whatever is wrong with it: free triangles are held in memory.
const LARGEST_REPLACED: usize = 1 << 22;

/// How a face is meshed.
pub(super) enum Mesher<'p> {
    /// All of its surface is one grid.
    Grid(ParameterGrid),
    Free(Box<Trimmer<'p>>),
    Failed(TrimError),
}

struct Job<'p> {
    mesher: Mesher<'p>,
    /// It has to take a step: its edges have changed, or it has no mesh yet.
    is_due: bool,
    /// The triangles that the counter holds for it.
    charged: f64,
    mesh: Option<Box<ObjectMesh>>,
}

pub(super) struct Rounds<'r, 'p> {
    pub options: &'r Options,
    pub brep: &'r Brep,
    pub faces: &'r [PlanFace<'p>],
    pub counter: &'r TriangleCounter<'r>,
    pub progress: &'r Progress,
}

impl<'p> Mesher<'p> {
    pub fn free(face: &PlanFace<'p>, options: &Options) -> Self {
        Trimmer::new(face, options).map_or_else(Self::Failed, |trimmer| Self::Free(trimmer.into()))
    }

    /// About how many triangles it will hold in memory.
    pub fn listed(&self) -> f64 {
        if let Self::Free(trimmer) = self { trimmer.estimate } else { 0.0 }
    }
}

impl<'p> Rounds<'_, 'p> {
    /// The mesh of each face, in order.
    pub fn run(
        &self,
        meshers: Vec<Mesher<'p>>,
        graph: &mut EdgeGraph,
    ) -> Result<Vec<Result<Box<ObjectMesh>, TrimError>>, PlanError> {
        let job = |mesher: Mesher<'p>| Job { charged: mesher.listed(), mesher, is_due: true, mesh: None };
        let mut jobs: Vec<Job<'p>> = meshers.into_iter().map(job).collect();
        self.settle(&mut jobs, graph, true)?;
        if self.options.is_base {
            self.guard(&mut jobs, graph)?;
        }
        for audits in (0..=MAX_AUDITS).filter(|_| self.options.grid.is_none()) {
            let meshes: Vec<Option<&ObjectMesh>> = jobs.iter().map(|job| job.mesh.as_deref()).collect();
            let findings = audit::audit(self.brep, self.faces, graph, &meshes, self.options.finds_crossings());
            let size =
                |jobs: &[Job]| jobs.iter().filter_map(|job| job.mesh.as_ref()).map(|it| it.triangles()).sum::<usize>();
            let (before, mut flaws) = ((size(&jobs), graph.anchors.len()), Vec::new());
            let is_last = audits == MAX_AUDITS || findings.is_empty();
            let mut is_mendable = false;
            for (index, finding) in findings {
                flaws.push((index, finding.flaws));
                if !is_last {
                    is_mendable |= self.hear(index, &mut jobs[index], finding.complaint);
                }
            }
            self.settle(&mut jobs, graph, false)?;
            if is_last || !is_mendable && before == (size(&jobs), graph.anchors.len()) {
                for (index, flaws) in flaws {
                    jobs[index].mesh.iter_mut().for_each(|mesh| mesh.flaws.0.extend(&flaws.0));
                }
                break;
            }
        }
        let result = |job: Job| match job.mesher {
            Mesher::Failed(error) => Err(error),
            _ => Ok(job.mesh.expect("a settled face has a mesh")),
        };
        Ok(jobs.into_iter().map(result).collect())
    }

    /// Halves chords until they are guarded, and freezes those that never will be.
    fn guard(&self, jobs: &mut [Job<'p>], graph: &mut EdgeGraph) -> Result<(), PlanError> {
        let (mut changed, mut frozen): (Vec<usize>, _) = ((0..jobs.len()).collect(), vec![Vec::new(); jobs.len()]);
        for _ in 0..MAX_AUDITS {
            let check =
                |face: usize| Some((face, guard::unguarded(face, &self.faces[face], graph, jobs[face].mesh.as_ref()?)));
            let mut requests = Vec::new();
            for (face, found) in changed.into_par_iter().uneven().filter_map(check).collect::<Vec<_>>() {
                frozen[face] = found.frozen;
                requests.extend(found.requests);
                if !found.inner.is_empty() {
                    self.hear(face, &mut jobs[face], Complaint { unguarded: found.inner, ..Complaint::default() });
                }
            }
            graph.grant(self.faces, &requests).into_iter().for_each(|face| jobs[face].is_due = true);
            changed = self.settle(jobs, graph, false)?;
        }
        graph.frozen.extend(frozen.into_iter().flatten());
        Ok(())
    }

    /// Returns whether the face may change without gaining a triangle.
    fn hear(&self, index: usize, job: &mut Job<'p>, complaint: Complaint) -> bool {
        match &mut job.mesher {
            Mesher::Free(trimmer) => {
                job.is_due = true;
                trimmer.hear(complaint)
            }
            _ => self.replace_grid(index, job),
        }
    }

    /// Has a face meshed freely in place of its grid. Returns whether it will be.
    fn replace_grid(&self, index: usize, job: &mut Job<'p>) -> bool {
        let may = matches!(&job.mesher, Mesher::Grid(it) if !it.is_torn && it.axes[0].len() * it.axes[1].len() <= LARGEST_REPLACED);
        if may {
            (job.mesher, job.is_due) = (Mesher::free(&self.faces[index], self.options), true);
        }
        may
    }

    /// Runs rounds until every face has a mesh that ends on its edges' samples. Returns those that took a step.
    fn settle(&self, jobs: &mut [Job<'p>], graph: &mut EdgeGraph, is_first: bool) -> Result<Vec<usize>, PlanError> {
        let (mut round, mut stepped) = (0, Vec::new());
        while jobs.iter().any(|job| job.is_due) {
            let due: Vec<_> = jobs.iter_mut().enumerate().filter(|(_, job)| job.is_due).collect();
            stepped.extend(due.iter().map(|&(index, _)| index));
            let step = |(index, job): (usize, &mut Job<'p>)| {
                let status = if is_first && round == 0 { self.progress.step() } else { self.progress.check() };
                if status.is_ok() && self.counter.check().is_ok() {
                    self.step(index, job, graph, round < MAX_ROUNDS)
                } else {
                    Vec::new()
                }
            };
            let requests: Vec<Request> = due.into_par_iter().uneven().flat_map_iter(step).collect();
            self.progress.check()?;
            self.counter.check()?;
            round += 1;
            graph.grant(self.faces, &requests).into_iter().for_each(|face| jobs[face].is_due = true);
            if jobs.iter().all(|job| !job.is_due) {
                let unfinished: Vec<_> = jobs.iter_mut().enumerate().filter(|(_, job)| job.mesh.is_none()).collect();
                unfinished.into_par_iter().uneven().for_each(|(index, job)| self.finish(index, job, graph));
            }
        }
        stepped.sort_unstable();
        stepped.dedup();
        Ok(stepped)
    }

    fn step(&self, index: usize, job: &mut Job<'p>, graph: &EdgeGraph, may_ask: bool) -> Vec<Request> {
        (job.is_due, job.mesh) = (false, None);
        let Mesher::Free(trimmer) = &mut job.mesher else { return Vec::new() };
        let mut may_grow = |triangles: usize| {
            // Probes may find far more to refine than the survey foretold.
            self.counter.charge((triangles as f64 - job.charged).max(0.0));
            job.charged = job.charged.max(triangles as f64);
            self.counter.check().is_ok() && self.progress.check().is_ok()
        };
        let requests = match trimmer.advance((index, &self.faces[index]), graph, may_ask, &mut may_grow) {
            Ok(requests) => requests,
            Err(error) => {
                job.mesher = Mesher::Failed(error);
                return Vec::new();
            }
        };
        job.is_due = !trimmer.has_mesh();
        if requests.is_empty() && self.faces.len() > MANY_FACES && !self.options.finds_crossings() {
            job.mesh = trimmer.finish(graph.widest_gap(index)).map(Box::new);
            trimmer.forget();
        }
        requests
    }

    fn finish(&self, index: usize, job: &mut Job<'p>, graph: &EdgeGraph) {
        match &job.mesher {
            Mesher::Free(trimmer) => job.mesh = trimmer.finish(graph.widest_gap(index)).map(Box::new),
            Mesher::Grid(grid) => {
                let (mesh, is_sound) =
                    untrimmed::lay_out(index, &self.faces[index], grid, graph, self.options.grid.is_some());
                job.mesh = Some(mesh.into());
                _ = !is_sound && self.replace_grid(index, job);
            }
            Mesher::Failed(_) => {}
        }
    }
}

//! Meshes a part's trimmed faces again and again, until none wants more samples on its edges.

use rayon::prelude::*;

use crate::plan::edges::{EdgeGraph, Request};
use crate::plan::face::PlanFace;
use crate::plan::object_mesh::ObjectMesh;
use crate::plan::size::TriangleCounter;
use crate::plan::trim::{TrimError, TrimmedFace, Trimmer};
use crate::plan::{Layout, PlanError};
use crate::progress::Progress;
use crate::tasks::Uneven;

/// How often faces may ask for samples. After that they make do.
const ROUNDS: usize = 20;
/// In a part of more faces, finished ones give up what would make them quick to redo.
const MANY_FACES: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Fit,
    Triangulate,
    Done,
}

struct Job<'t, 'p> {
    face: &'t TrimmedFace<'p>,
    next: Step,
    /// The triangles that the counter holds for it.
    charged: f64,
    /// It wanted samples after the last round.
    is_capped: bool,
    trimmer: Option<Box<Trimmer<'t, 'p>>>,
    result: Option<Result<Box<ObjectMesh>, TrimError>>,
}

/// The mesh of each trimmed face, in order.
pub(in crate::plan) fn refine_edges<'p>(
    faces: &[PlanFace<'p>],
    trimmed: &[TrimmedFace<'p>],
    graph: &mut EdgeGraph,
    counter: &TriangleCounter<'_>,
    progress: &Progress,
) -> Result<Vec<Result<Box<ObjectMesh>, TrimError>>, PlanError> {
    let job = |face| Job {
        face,
        next: Step::Fit,
        charged: TrimmedFace::estimate(face),
        is_capped: false,
        trimmer: None,
        result: None,
    };
    let mut jobs: Vec<Job<'_, 'p>> = trimmed.iter().map(job).collect();
    let place = |face: usize| trimmed.binary_search_by_key(&face, |trimmed| trimmed.index).ok();
    let mut round = 0;
    while jobs.iter().any(|job| job.next != Step::Done) {
        let advance = |job: &mut Job<'_, 'p>| {
            if progress.check().is_err() || counter.check().is_err() {
                return Vec::new();
            }
            let is_first = job.result.is_none();
            let requests = job.advance(&faces[job.face.index], graph, counter).unwrap_or_else(|error| {
                (job.next, job.result) = (Step::Done, Some(Err(error)));
                Vec::new()
            });
            if is_first && job.result.is_some() {
                progress.step().ok();
            }
            job.trimmer.take_if(|_| job.next == Step::Done && faces.len() > MANY_FACES);
            requests
        };
        let pending: Vec<_> = jobs.iter_mut().filter(|job| job.next != Step::Done).collect();
        let requests: Vec<Request> = pending.into_par_iter().uneven().flat_map_iter(advance).collect();
        progress.check()?;
        counter.check()?;
        round += 1;
        if round <= ROUNDS {
            graph.grant(faces, &requests).into_iter().filter_map(place).for_each(|job| jobs[job].next = Step::Fit);
        } else {
            let unmet = requests.iter().filter(|request| graph.has_room(&faces[request.coedge.face], request));
            unmet.filter_map(|request| place(request.coedge.face)).for_each(|job| jobs[job].is_capped = true);
        }
    }
    let result = |job: Job| {
        let mut mesh = job.result.expect("a job that is done has a result")?;
        mesh.is_capped |= job.is_capped;
        Ok(mesh)
    };
    Ok(jobs.into_iter().map(result).collect())
}

impl<'p> Job<'_, 'p> {
    /// Runs steps until one asks for samples, which would make those after it useless.
    fn advance(
        &mut self,
        face: &PlanFace<'p>,
        graph: &EdgeGraph,
        counter: &TriangleCounter<'_>,
    ) -> Result<Vec<Request>, TrimError> {
        let trimmer = self.trimmer.get_or_insert_with(|| Box::new(Trimmer::new(self.face, face)));
        if self.next == Step::Fit {
            self.next = Step::Triangulate;
            let requests = trimmer.fit(face, graph)?;
            if !requests.is_empty() {
                return Ok(requests);
            }
        }
        let (mesh, requests) = trimmer.triangulate(face, graph)?;
        if let Layout::Face(layout) = &mesh.layout {
            // Probes may have found far more to refine than the grid foretold.
            let excess = (layout.triangles.len() as f64 - self.charged).max(0.0);
            counter.charge(excess);
            self.charged += excess;
        }
        (self.next, self.result) = (Step::Done, Some(Ok(Box::new(mesh))));
        Ok(requests)
    }
}

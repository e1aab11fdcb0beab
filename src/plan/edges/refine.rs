//! Takes a part's trimmed sheets through their steps until none wants more samples on its edges.

use rayon::prelude::*;

use crate::plan::Layout;
use crate::plan::edges::{EdgeGraph, Request};
use crate::plan::object_mesh::ObjectMesh;
use crate::plan::sheet::{Extent, Sheet};
use crate::plan::size::TriangleCounter;
use crate::plan::trim::{TrimError, Trimmer};
use crate::tasks::Uneven;

/// How often sheets may ask for samples. After that they make do.
const ROUNDS: usize = 20;
/// In a part of more sheets, finished ones give up what would make them quick to redo.
const MANY_SHEETS: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Trace,
    Fit,
    Triangulate,
    Done,
}

struct Job<'m> {
    /// The sheet's place in the edge graph.
    index: usize,
    next: Step,
    /// The triangles that the triangle counter holds for it, once it has been sized up.
    charged: Option<f64>,
    trimmer: Option<Box<Trimmer<'m>>>,
    result: Option<Result<Box<ObjectMesh>, TrimError>>,
}

/// The mesh of each trimmed sheet, in order; `None` if the triangle counter passed its limit.
pub(in crate::plan) fn refine_edges(
    sheets: &[Sheet<'_>],
    graph: &mut EdgeGraph,
    fixed_grid: Option<[usize; 2]>,
    counter: &TriangleCounter<'_>,
) -> Option<Vec<Result<Box<ObjectMesh>, TrimError>>> {
    let trimmed = (0..sheets.len()).filter(|&index| !matches!(sheets[index].extent, Extent::Whole));
    let job = |index| Job { index, next: Step::Trace, charged: None, trimmer: None, result: None };
    let mut jobs: Vec<Job<'_>> = trimmed.map(job).collect();
    let mut round = 0;
    while jobs.iter().any(|job| job.next != Step::Done) {
        let pending: Vec<&mut Job<'_>> = jobs.iter_mut().filter(|job| job.next != Step::Done).collect();
        let requests: Vec<Request> = pending
            .into_par_iter()
            .uneven()
            .flat_map_iter(|job| {
                let requests = job.advance(&sheets[job.index], graph, fixed_grid, counter).unwrap_or_else(|error| {
                    (job.next, job.result) = (Step::Done, Some(Err(error)));
                    Vec::new()
                });
                job.trimmer.take_if(|_| job.next == Step::Done && sheets.len() > MANY_SHEETS);
                requests
            })
            .collect();
        counter.check().ok()?;
        round += 1;
        for changed in if round <= ROUNDS { graph.grant(sheets, requests) } else { Vec::new() } {
            if let Ok(found) = jobs.binary_search_by_key(&changed, |job| job.index) {
                jobs[found].next = Step::Trace;
            }
        }
    }
    jobs.into_iter().map(|job| job.result).collect()
}

impl<'m> Job<'m> {
    /// Runs steps until one asks for samples, which would make those after it useless.
    fn advance(
        &mut self,
        sheet: &Sheet<'m>,
        graph: &EdgeGraph,
        fixed_grid: Option<[usize; 2]>,
        counter: &TriangleCounter<'_>,
    ) -> Result<Vec<Request>, TrimError> {
        let trimmer = self.trimmer.get_or_insert_with(|| Box::new(Trimmer::new(self.index, sheet, fixed_grid)));
        let mut requests = Vec::new();
        while requests.is_empty() && self.next != Step::Done {
            if self.next == Step::Fit && self.charged.is_none() {
                counter.charge(*self.charged.insert(trimmer.estimate(sheet)?));
            }
            (requests, self.next) = match self.next {
                Step::Trace => (trimmer.trace(sheet, graph)?, Step::Fit),
                Step::Fit if counter.check().is_err() => (Vec::new(), Step::Done),
                Step::Fit => (trimmer.fit(sheet, graph)?, Step::Triangulate),
                Step::Triangulate | Step::Done => {
                    let (mesh, requests) = trimmer.triangulate(sheet, graph)?;
                    if let (Layout::Face(face), Some(charged)) = (&mesh.layout, &mut self.charged) {
                        // Probes may have found far more to refine than the grid foretold.
                        let excess = (face.triangles.len() as f64 - *charged).max(0.0);
                        counter.charge(excess);
                        *charged += excess;
                    }
                    self.result = Some(Ok(Box::new(mesh)));
                    (requests, Step::Done)
                }
            };
        }
        Ok(requests)
    }
}

//! What a finished frame holds and what it cost. All of this waits for the GPU, and no frame needs it.

use std::time::{Duration, Instant};

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::buffers::Slot;
use super::layout::{Class, Draw, Extra, LEVELS, State};
use super::passes::Pass;
use super::{Tessellator, Viewpoint};
use crate::evaluate::EvaluateError;
use crate::evaluate::gpu::Clock;
use crate::geometry::Sample;
use crate::geometry::range::along;
use crate::mesh::Vertex;
use crate::model::Shape;
use crate::plan::{FaceLayout, Layout, Piece, Pin, Plan};

/// The size of a frame's mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrameFigures {
    /// The triangles that the draws hold, each copy on screen counted.
    pub triangles: u64,
    /// How many times the pixel error was allowed, to keep within the budget and the buffers; 1 if they had room.
    pub coarsening: f64,
}

/// The GPU's time for one frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrameTiming {
    /// Each pass's name, and its time over all levels.
    pub passes: Vec<(&'static str, Duration)>,
    /// They are the device's own timestamps. If not, each includes a submit and a wait.
    pub timestamps: bool,
}

impl Tessellator {
    /// Waits for the latest frame that was submitted, and counts its triangles.
    ///
    /// # Errors
    /// If the device fails.
    pub fn figures(&self) -> Result<FrameFigures, EvaluateError> {
        let (state, draws) = self.context.guard(|| self.download_draws())?;
        let of_triangles = draws.iter().step_by(Class::ALL.len());
        let triangles = of_triangles.map(|draw| u64::from(draw.indexed[0] / 3) * u64::from(draw.indexed[1])).sum();
        Ok(FrameFigures { triangles, coarsening: (f64::from(state.coarsening) / 2.0).exp2() })
    }

    pub(super) fn download_draws(&self) -> Result<(State, Vec<Draw>), EvaluateError> {
        let state = self.context.download(&self.buffers[Slot::State], 0..1)?[0];
        Ok((state, self.context.download(self.indirect(), 0..self.base.draws.len())?))
    }

    /// Waits for the latest frame that was submitted, and gives its mesh as a plan, which can be written to a file.
    /// That has all copies of all parts, on screen or not, with each vertex just where the GPU put it.
    ///
    /// # Errors
    /// If the device fails.
    pub fn to_plan(&self) -> Result<Plan, EvaluateError> {
        let (plan, mut links) = (self.base.plan(), vec![Vec::new(); self.base.nets.headers.len()]);
        let vertices: Vec<Vertex> = self.context.guard(|| {
            let (state, draws) = self.download_draws()?;
            let count = state.levels[LEVELS].vertices as usize;
            let extras: Vec<Extra> = self.context.download(self.attributes(), 0..count)?;
            let end = draws.iter().map(|draw| draw.indexed[2] + draw.indexed[0]).max().unwrap_or(0);
            let indices: Vec<u32> = self.context.download(self.indices(), 0..end as usize)?;
            for draw in draws
                .chunks(Class::ALL.len())
                .flat_map(|own| [Class::Triangles, Class::Curves].map(|it| own[it as usize]))
            {
                let own = &indices[draw.indexed[2] as usize..][..draw.indexed[0] as usize];
                own.iter().for_each(|&vertex| links[extras[vertex as usize].object as usize].push(vertex));
            }
            self.context.download(self.vertices(), 0..count)
        })?;
        let mut anchors = Vec::new();
        let pieces = plan.pieces.iter().map(|piece| {
            let (layout, used) = layout_of(plan.shape(piece), piece, &links[piece.object], &vertices);
            let point = |vertex: &u32| {
                plan.parts[piece.part].origin + Vec3::from(vertices[*vertex as usize].position).as_dvec3()
            };
            let pins =
                (0..used.len() as u32).map(|vertex| Pin { vertex, anchor: anchors.len() as u32 + vertex }).collect();
            anchors.extend::<Vec<DVec3>>(used.iter().map(point).collect());
            Piece { layout, pins, ..*piece }
        });
        Ok(plan.with_pieces(pieces.collect(), anchors))
    }

    /// Runs a frame by itself, with each pass timed.
    ///
    /// # Errors
    /// If the device fails.
    pub fn time_passes(&mut self, viewpoint: &Viewpoint) -> Result<FrameTiming, EvaluateError> {
        let (context, mut passes) = (self.context.clone(), Vec::new());
        self.latest = None;
        context.guard(|| {
            context.submit(|encoder| passes = self.begin(encoder, viewpoint).unwrap_or_default());
            context.wait()?;
            let (clock, mut timestamps, mut times) = (Clock::new(&context), true, [Duration::ZERO; Pass::ALL.len()]);
            for (pass, workgroups) in passes {
                let (start, timestamp_writes) = (Instant::now(), clock.as_ref().map(|it| it.around_passes(true, true)));
                let timed = wgpu::ComputePassDescriptor { label: None, timestamp_writes };
                context.submit(|encoder| self.dispatch(&mut encoder.begin_compute_pass(&timed), pass, workgroups));
                context.wait()?;
                let (by_host, by_device) = (start.elapsed(), clock.as_ref().map_or(Ok(None), |it| it.read(&context))?);
                times[pass as usize] += by_device.unwrap_or(by_host);
                timestamps &= by_device.is_some();
            }
            Ok(FrameTiming { passes: Pass::ALL.map(Pass::name).into_iter().zip(times).skip(1).collect(), timestamps })
        })
    }
}

/// An object's layout from its triangles or segments, and the frame's vertex for each of the layout's that is pinned.
fn layout_of(shape: &Shape, piece: &Piece, links: &[u32], vertices: &[Vertex]) -> (Layout, Vec<u32>) {
    let sample =
        |vertex: u32, axis: usize, domain| Sample::from(along(domain, vertices[vertex as usize].uv[axis].into()));
    match (shape, &piece.layout) {
        (Shape::Face(face), Layout::Face(FaceLayout { flipped, .. })) => {
            let (mut used, mut numbers) = (Vec::new(), FxHashMap::default());
            let mut number = |vertex: u32| {
                *numbers.entry(vertex).or_insert_with(|| {
                    used.push(vertex);
                    used.len() as u32 - 1
                })
            };
            let anticlockwise = |&[a, b, c]: &[u32; 3]| if *flipped { [a, c, b] } else { [a, b, c] }.map(&mut number);
            let triangles = links.as_chunks().0.iter().map(anticlockwise).collect();
            let loose =
                used.iter().map(|&it| [0, 1].map(|axis| sample(it, axis, face.surface().domain()[axis]))).collect();
            (Layout::Face(FaceLayout { loose, triangles, flipped: *flipped, ..FaceLayout::default() }), used)
        }
        (Shape::Curve(curve), _) => {
            let mut used = links.to_vec();
            used.sort_by(|&a, &b| vertices[a as usize].uv[0].total_cmp(&vertices[b as usize].uv[0]).then(a.cmp(&b)));
            used.dedup();
            (Layout::Curve(used.iter().map(|&vertex| sample(vertex, 0, curve.domain())).collect()), used)
        }
        _ => (piece.layout.clone(), Vec::new()),
    }
}

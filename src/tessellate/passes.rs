//! The compute passes, their sources, and the order in which a frame runs them.

use super::buffers::{Buffers, Slot};
use super::layout::LEVELS;
use crate::evaluate::gpu::{Context, Order, wgsl};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pass {
    EvaluateBase,
    Cull,
    WeighPlain,
    WeighProbed,
    WeighCurved,
    Choose,
    Count,
    Scan,
    SplitEdges,
    SplitTriangles,
    PlaceDraws,
    Connect,
}

/// Every pass, compiled and bound.
#[derive(Debug)]
pub(super) struct Pipelines(Vec<(wgpu::ComputePipeline, wgpu::BindGroup)>);

impl Pass {
    pub const ALL: [Self; 12] = [
        Self::EvaluateBase,
        Self::Cull,
        Self::WeighPlain,
        Self::WeighProbed,
        Self::WeighCurved,
        Self::Choose,
        Self::Count,
        Self::Scan,
        Self::SplitEdges,
        Self::SplitTriangles,
        Self::PlaceDraws,
        Self::Connect,
    ];

    /// The passes of one frame. They are always the same: a level with no work has no workgroups.
    pub fn frame() -> impl Iterator<Item = Self> {
        let level = &Self::ALL[Self::Cull as usize..=Self::SplitTriangles as usize];
        std::iter::repeat_n(level, LEVELS).flatten().copied().chain([Self::PlaceDraws, Self::Connect])
    }

    /// Its entry point, its file, and what it binds.
    fn definition(self) -> (&'static str, &'static str, &'static [Slot]) {
        use Slot::*;
        let (weigh, count) = (wgsl!("tessellate/weigh"), wgsl!("tessellate/count"));
        let (split, connect) = (wgsl!("tessellate/split"), wgsl!("tessellate/connect"));
        let probing = &[Job, Controls, Spans, Views, Vertices, Extras, Sides, State, Scratch];
        match self {
            Self::EvaluateBase => {
                ("evaluate_base", wgsl!("tessellate/base"), &[Job, Controls, Spans, Vertices, Extras])
            }
            Self::Cull => ("cull", weigh, &[Job, Controls, Views, Vertices, Extras, Sides, State, Scratch, Weighing]),
            Self::WeighPlain => {
                ("weigh_plain", weigh, &[Job, Controls, Views, Vertices, Extras, Sides, State, Scratch])
            }
            Self::WeighProbed => ("weigh_probed", weigh, probing),
            Self::WeighCurved => ("weigh_curved", weigh, probing),
            Self::Choose => ("choose", weigh, &[Job, State, Weighing]),
            Self::Count => ("count", count, &[Job, Sides, Triangles, State, Scratch]),
            Self::Scan => ("scan", count, &[Job, State, Scratch, Dispatches]),
            Self::SplitEdges => {
                ("split_edges", split, &[Job, Controls, Spans, Vertices, Extras, Sides, State, Scratch])
            }
            Self::SplitTriangles => ("split_triangles", split, &[Job, Vertices, Sides, Triangles, State, Scratch]),
            Self::PlaceDraws => ("place_draws", connect, &[Job, Views, State, Scratch, Draws]),
            Self::Connect => ("connect", connect, &[Job, Sides, Triangles, State, Scratch, Draws, Indices]),
        }
    }

    pub fn name(self) -> &'static str {
        self.definition().0
    }

    /// Its buffer and its place there, if the GPU decides how many workgroups it has.
    pub fn indirect(self) -> Option<(Slot, usize)> {
        let of_scan = [Self::SplitEdges, Self::SplitTriangles, Self::Cull, Self::Count, Self::Connect];
        let of_cull = [Self::WeighPlain, Self::WeighProbed, Self::WeighCurved];
        let place = |slot, passes: &[Self]| Some((slot, passes.iter().position(|&it| it == self)?));
        place(Slot::Dispatches, &of_scan).or_else(|| place(Slot::Weighing, &of_cull))
    }

    pub fn source(self, order: Order, curvature: bool) -> String {
        let common = wgsl!("net", "functions", "jet", "tessellate/tables", "tessellate/shape");
        format!("const ORDER = {}u;\nconst CURVATURE = {curvature};\n{common}{}", order as u32, self.definition().1)
    }
}

impl Pipelines {
    pub fn new(context: &Context, buffers: &Buffers, order: Order, curvature: bool) -> Self {
        let bound = |pass: Pass| {
            let (name, _, slots) = pass.definition();
            // A pass that evaluates nothing is the same for all.
            let order = if slots.contains(&Slot::Spans) { order } else { Order::Four };
            let curvature = curvature && matches!(pass, Pass::EvaluateBase | Pass::SplitEdges);
            let source = || pass.source(order, curvature);
            let pipeline = context.compiled(format!("{name} {order:?} {curvature}"), name, None, source);
            let entry = |&slot: &Slot| wgpu::BindGroupEntry {
                binding: slot as u32,
                resource: buffers[slot].as_entire_binding(),
            };
            let (layout, entries) = (&pipeline.get_bind_group_layout(0), &slots.iter().map(entry).collect::<Vec<_>>());
            let group =
                context.device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(name), layout, entries });
            (pipeline, group)
        };
        Self(Pass::ALL.map(bound).into())
    }

    /// `workgroups` is for a pass that is not indirect.
    pub fn dispatch(&self, recorder: &mut wgpu::ComputePass, buffers: &Buffers, pass: Pass, workgroups: u32) {
        let (pipeline, group) = &self.0[pass as usize];
        recorder.set_pipeline(pipeline);
        recorder.set_bind_group(0, group, &[]);
        match pass.indirect() {
            Some((slot, place)) => recorder.dispatch_workgroups_indirect(&buffers[slot], 16 * place as u64),
            None => recorder.dispatch_workgroups(workgroups, 1, 1),
        }
    }
}

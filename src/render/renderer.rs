//! Records one frame: the same for a picture and for the window.

use std::sync::Arc;

use glam::DVec3;
use wgpu::BufferUsages;

use super::camera::{Ball, Camera, FOCAL};
use super::detail::Quality;
use super::drawable::DrawableMesh;
use super::extents::ModelExtents;
use super::handles::HandleSource;
use super::layout::{Frame, Paint};
use super::overlay_list::{Layer, OverlayList, Pen};
use super::pipelines::{self, Pipeline, Pipelines};
use super::scene::Scene;
use super::style::{Overlay, Shading, Style};
use super::target::Target;
use super::{ground, guides, palette};
use crate::evaluate::gpu::Context;
use crate::tessellate::{Instance, PartDraws, Tessellator};

/// About the most normals that are drawn.
const NORMALS: usize = 1500;

/// All that a frame shows, besides the mesh.
#[derive(Clone, Copy)]
pub struct FrameContents<'a> {
    pub scene: &'a Scene,
    pub handles: &'a dyn HandleSource,
    pub extents: &'a ModelExtents,
    pub camera: &'a Camera,
    pub style: &'a Style,
    /// Points to dot, in the model's coordinates.
    pub marks: &'a [DVec3],
}

#[derive(Debug)]
pub struct Renderer {
    context: Arc<Context>,
    pipelines: Pipelines,
    target: Option<Target>,
}

/// What is drawn from the mesh. Each has one paint, and one call for each part on screen. The first four are in the
/// order of a part's draws.
#[derive(Clone, Copy, PartialEq)]
enum Coat {
    Faces,
    SharedEdges,
    OpenEdges,
    Curves,
    Normals,
}

impl Renderer {
    pub fn new(context: &Arc<Context>) -> Self {
        Self { context: context.clone(), pipelines: Pipelines::new(&context.device), target: None }
    }

    /// Records a frame of the camera's size, with its tessellation. It replaces the previous one.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        contents: &FrameContents,
        drawable: &mut DrawableMesh,
        quality: Quality,
    ) -> &Target {
        let (context, size) = (&*self.context, contents.camera.size.as_uvec2());
        drawable.tessellate(encoder, contents.scene, contents.camera, quality, contents.style.shading);
        self.target.take_if(|target| target.size != size);
        let target = self.target.get_or_insert_with(|| Target::new(&context.device, size));
        let stride = normal_stride(&drawable.tessellator);
        let frame = context.upload(BufferUsages::UNIFORM, &[frame(contents)]);
        let paints = context.upload(BufferUsages::UNIFORM, &paints(contents, stride));
        let paint =
            wgpu::BufferBinding { buffer: &paints, offset: 0, size: (size_of::<Paint>() as u64).try_into().ok() };
        let uniforms = [frame.as_entire_binding(), wgpu::BindingResource::Buffer(paint)];
        let uniforms = pipelines::bind(&context.device, &self.pipelines.frame_layout, uniforms);
        let (pass, pipelines) = (target.begin(encoder), &mut self.pipelines);
        Recorder { context, pass, pipelines, uniforms, drawable, stride }.all(contents.style, &overlay_list(contents));
        target
    }
}

/// A normal is drawn at every so many base vertices. An even stride would hit the same columns in every row of an even grid.
fn normal_stride(tessellator: &Tessellator) -> u32 {
    let vertices = |draws: &PartDraws| tessellator.base_vertices(draws.part).len() * copies(draws) as usize;
    (tessellator.draws().iter().map(vertices).sum::<usize>() / NORMALS) as u32 | 1
}

fn copies(draws: &PartDraws) -> u32 {
    ((draws.instances.end - draws.instances.start) / size_of::<Instance>() as u64) as u32
}

/// One for each [`Coat`], laid out for their buffer.
fn paints(FrameContents { scene, style, .. }: &FrameContents, stride: u32) -> Vec<u8> {
    let line = |color, width| Paint { color, width, focus: u32::MAX, ..Paint::default() };
    let edge = match style.shading {
        Shading::Wireframe => line(palette::TEXT, 1.3),
        _ => line(palette::faded(palette::EDGE, 0.9), 1.1),
    };
    let focus = style.focus.map_or(u32::MAX, |object| object as u32);
    let tint = palette::faded(palette::ACCENT, if scene.model().objects().len() > 1 { 0.2 } else { 0.0 });
    let all = [
        Paint { focus, has_knots: style.shows(Overlay::Knots).into(), ..line(tint, 0.0) },
        edge,
        if style.shows(Overlay::OpenEdges) { line(palette::OPEN_EDGE, 2.6) } else { edge },
        Paint { focus, ..line([0.0; 4], 2.2) },
        Paint { stride, ..line(palette::NORMAL, 1.0) },
    ];
    let mut bytes = vec![0; all.len() * Paint::STRIDE];
    for ((paint, draw), place) in all.into_iter().zip(0..).zip(bytes.chunks_mut(Paint::STRIDE)) {
        place[..size_of::<Paint>()].copy_from_slice(bytemuck::bytes_of(&Paint { draw, ..paint }));
    }
    bytes
}

fn overlay_list<'a>(contents: &FrameContents<'a>) -> OverlayList<'a> {
    let mut overlays = OverlayList::new(contents.camera);
    if contents.style.shows(Overlay::Grid) && !contents.extents.bounds.is_empty() {
        ground::draw(&mut overlays, contents.extents.bounds, contents.style.shows(Overlay::Axes));
    }
    guides::draw(&mut overlays, contents.scene, contents.handles, contents.style);
    let pen = Pen { layer: Layer::Dots, color: palette::TEXT, width: 4.0 };
    contents.marks.iter().for_each(|&mark| overlays.dot(pen, mark));
    overlays
}

fn frame(FrameContents { camera, extents, style, .. }: &FrameContents) -> Frame {
    let ball = Ball::from(extents.bounds);
    // The orthographic depth range must hold the model, control points far outside it, and the ground.
    let reach = (ball.center.distance(camera.target) + 8.0 * ball.radius) / camera.distance + 4.0;
    Frame {
        world_from_view: [0, 1, 2].map(|axis| camera.axes().col(axis).as_vec3().extend(0.0).into()),
        size: camera.size.as_vec2().into(),
        focal: FOCAL as f32,
        reach: if camera.orthographic { reach as f32 } else { 0.0 },
        scale: camera.scale as f32,
        limit: extents.limit(style.shading).unwrap_or(1.0) as f32,
        padding: [0.0; 2],
        ramp: palette::RAMP,
        backdrop: palette::BACKDROP,
    }
}

struct Recorder<'a> {
    context: &'a Context,
    pass: wgpu::RenderPass<'a>,
    pipelines: &'a mut Pipelines,
    uniforms: wgpu::BindGroup,
    drawable: &'a DrawableMesh,
    stride: u32,
}

impl Recorder<'_> {
    /// Only faces write depth. All else is blended over them, from the least important up.
    fn all(mut self, style: &Style, overlays: &OverlayList) {
        self.pass.set_bind_group(0, &self.uniforms, &[0]);
        self.pass.set_pipeline(self.pipelines.get(Pipeline::Backdrop));
        self.pass.draw(0..3, 0..1);
        self.coat(Coat::Faces, Pipeline::Faces(style.shading));
        self.strokes(overlays, Layer::Ground, &[Pipeline::Strokes]);
        if !overlays.fills.is_empty() {
            self.pass.set_pipeline(self.pipelines.get(Pipeline::Fills));
            self.pass.set_vertex_buffer(0, self.context.upload(BufferUsages::VERTEX, &overlays.fills).slice(..));
            self.pass.draw(0..overlays.fills.len() as u32, 0..1);
        }
        if style.shows(Overlay::Edges) {
            self.coat(Coat::SharedEdges, Pipeline::Segments);
        }
        if style.shows(Overlay::Edges) || style.shows(Overlay::OpenEdges) {
            self.coat(Coat::OpenEdges, Pipeline::Segments);
        }
        if style.shows(Overlay::Normals) {
            self.coat(Coat::Normals, Pipeline::Normals);
        }
        self.strokes(overlays, Layer::Lines, &[Pipeline::HiddenStrokes, Pipeline::Strokes]);
        self.coat(Coat::Curves, Pipeline::Segments);
        self.strokes(overlays, Layer::Dots, &[Pipeline::HiddenStrokes, Pipeline::Strokes]);
        self.strokes(overlays, Layer::Front, &[Pipeline::FrontStrokes]);
    }

    fn coat(&mut self, coat: Coat, pipeline: Pipeline) {
        let (tessellator, mut is_bound) = (&self.drawable.tessellator, false);
        for draws in tessellator.draws() {
            let offsets = [draws.triangles, draws.shared_edges, draws.open_edges, draws.curves, draws.triangles];
            let offset = offsets[coat as usize];
            // A pipeline that has nothing to draw need not be compiled.
            if tessellator.is_empty(offset) {
                continue;
            }
            if !std::mem::replace(&mut is_bound, true) {
                self.pass.set_pipeline(self.pipelines.get(pipeline));
                self.pass.set_index_buffer(tessellator.indices().slice(..), wgpu::IndexFormat::Uint32);
                self.pass.set_bind_group(0, &self.uniforms, &[coat as u32 * Paint::STRIDE as u32]);
                self.pass.set_bind_group(1, &self.drawable.group, &[]);
            }
            // An indirect draw may not start at another instance than 0.
            self.pass.set_vertex_buffer(0, tessellator.instances().slice(draws.instances.clone()));
            match pipeline {
                Pipeline::Normals => {
                    let vertices = tessellator.base_vertices(draws.part);
                    let [start, end] = [vertices.start, vertices.end].map(|it| 6 * (it as u32).div_ceil(self.stride));
                    self.pass.draw(start..end, 0..copies(draws));
                }
                Pipeline::Segments | Pipeline::Faces(Shading::Wireframe) => {
                    self.pass.draw_indirect(tessellator.indirect(), offset + Tessellator::TO_PULLED)
                }
                _ => self.pass.draw_indexed_indirect(tessellator.indirect(), offset),
            }
        }
    }

    fn strokes(&mut self, overlays: &OverlayList, layer: Layer, pipelines: &[Pipeline]) {
        let strokes = &overlays.strokes[layer as usize];
        if strokes.is_empty() {
            return;
        }
        self.pass.set_vertex_buffer(0, self.context.upload(BufferUsages::VERTEX, strokes).slice(..));
        for &pipeline in pipelines {
            self.pass.set_pipeline(self.pipelines.get(pipeline));
            self.pass.draw(0..6, 0..strokes.len() as u32);
        }
    }
}

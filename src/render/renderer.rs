//! Records one frame: the same for a picture and for the window.

use std::ops::Range;

use glam::DVec3;
use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use super::calls::{Call, Calls};
use super::camera::{Ball, Camera, FOCAL};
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

/// All that a frame shows.
#[derive(Clone, Copy)]
pub struct FrameContents<'a> {
    pub scene: &'a Scene,
    pub handles: &'a dyn HandleSource,
    pub drawable: &'a DrawableMesh,
    pub extents: &'a ModelExtents,
    pub camera: &'a Camera,
    pub style: &'a Style,
    /// Points to dot, in the model's coordinates.
    pub marks: &'a [DVec3],
}

/// A finished frame.
pub struct Drawn {
    /// In sRGB, and not decoded when it is sampled.
    pub view: wgpu::TextureView,
    pub triangles: u64,
}

#[derive(Debug)]
pub struct Renderer {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Pipelines,
    target: Option<Target>,
}

impl Renderer {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), pipelines: Pipelines::new(device), target: None }
    }

    /// Submits a frame of the camera's size. It replaces the previous one.
    pub fn draw(&mut self, contents: &FrameContents) -> Drawn {
        let (device, size) = (&self.device, contents.camera.size.as_uvec2());
        self.target.take_if(|target| target.size != size);
        let target = self.target.get_or_insert_with(|| Target::new(device, size));
        let (calls, overlays) = (Calls::of(contents), overlay_list(contents));
        let frame = upload(device, BufferUsages::UNIFORM, &[frame(contents)]);
        let paints = upload(device, BufferUsages::UNIFORM, &calls.paints.bytes);
        let paint =
            wgpu::BufferBinding { buffer: &paints, offset: 0, size: (size_of::<Paint>() as u64).try_into().ok() };
        let uniforms = [frame.as_entire_binding(), wgpu::BindingResource::Buffer(paint)];
        let uniforms = pipelines::bind(device, &self.pipelines.frame_layout, uniforms);

        let mut encoder = device.create_command_encoder(&Default::default());
        let (pass, pipelines) = (target.begin(&mut encoder), &mut self.pipelines);
        let instances = upload(device, BufferUsages::VERTEX, &calls.instances);
        Recorder { device, pass, pipelines, uniforms, instances, drawable: contents.drawable }.all(
            contents.style,
            &calls,
            &overlays,
        );
        self.queue.submit([encoder.finish()]);
        Drawn { view: target.encoded.clone(), triangles: calls.triangle_count() }
    }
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

fn upload(device: &wgpu::Device, usage: BufferUsages, items: &[impl bytemuck::Pod]) -> wgpu::Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::cast_slice(items),
        usage,
    })
}

struct Recorder<'a> {
    device: &'a wgpu::Device,
    pass: wgpu::RenderPass<'a>,
    pipelines: &'a mut Pipelines,
    uniforms: wgpu::BindGroup,
    instances: wgpu::Buffer,
    drawable: &'a DrawableMesh,
}

impl Recorder<'_> {
    /// Only faces write depth. All else is blended over them, from the least important up.
    fn all(mut self, style: &Style, calls: &Calls, overlays: &OverlayList) {
        self.pass.set_bind_group(0, &self.uniforms, &[0]);
        self.pass.set_pipeline(self.pipelines.get(Pipeline::Backdrop));
        self.pass.draw(0..3, 0..1);
        self.calls(Pipeline::Faces(style.shading), &calls.faces, false);
        self.strokes(overlays, Layer::Ground, &[Pipeline::Strokes]);
        if !overlays.fills.is_empty() {
            self.pass.set_pipeline(self.pipelines.get(Pipeline::Fills));
            self.pass.set_vertex_buffer(0, upload(self.device, BufferUsages::VERTEX, &overlays.fills).slice(..));
            self.pass.draw(0..overlays.fills.len() as u32, 0..1);
        }
        self.calls(Pipeline::Segments, &calls.edges, true);
        self.calls(Pipeline::Segments, &calls.open_edges, true);
        self.calls(Pipeline::Normals, &calls.normals, false);
        self.strokes(overlays, Layer::Lines, &[Pipeline::HiddenStrokes, Pipeline::Strokes]);
        self.calls(Pipeline::Segments, &calls.curves, false);
        self.strokes(overlays, Layer::Dots, &[Pipeline::HiddenStrokes, Pipeline::Strokes]);
        self.strokes(overlays, Layer::Front, &[Pipeline::FrontStrokes]);
    }

    fn calls(&mut self, pipeline: Pipeline, calls: &[Call], of_edges: bool) {
        for calls in calls.chunk_by(|a, b| a.batch == b.batch) {
            let (tables, batch) =
                (&self.drawable.batches[calls[0].batch], &self.drawable.mesh.batches()[calls[0].batch]);
            self.pass.set_pipeline(self.pipelines.get(pipeline));
            self.pass.set_vertex_buffer(0, self.instances.slice(..));
            self.pass.set_index_buffer(batch.indices().slice(..), wgpu::IndexFormat::Uint32);
            self.pass.set_bind_group(1, if of_edges { &tables.with_edges } else { &tables.with_indices }, &[]);
            for Call { paint, range, instances, .. } in calls.iter().cloned() {
                self.pass.set_bind_group(0, &self.uniforms, &[paint * Paint::STRIDE as u32]);
                let times = |factor: u32| -> Range<u32> { range.start * factor..range.end * factor };
                match pipeline {
                    Pipeline::Faces(Shading::Wireframe) => self.pass.draw(range, instances),
                    Pipeline::Faces(_) => self.pass.draw_indexed(range, 0, instances),
                    // A line has six vertices: from two indices, or from one normal.
                    Pipeline::Segments => self.pass.draw(times(3), instances),
                    _ => self.pass.draw(times(6), instances),
                }
            }
        }
    }

    fn strokes(&mut self, overlays: &OverlayList, layer: Layer, pipelines: &[Pipeline]) {
        let strokes = &overlays.strokes[layer as usize];
        if strokes.is_empty() {
            return;
        }
        self.pass.set_vertex_buffer(0, upload(self.device, BufferUsages::VERTEX, strokes).slice(..));
        for &pipeline in pipelines {
            self.pass.set_pipeline(self.pipelines.get(pipeline));
            self.pass.draw(0..6, 0..strokes.len() as u32);
        }
    }
}

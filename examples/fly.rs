//! Flies round a CAD file in a renderer of its own, while knotmesh tessellates each frame on the GPU.
//!
//!     cargo run --release --example fly -- part.step

use std::sync::Arc;
use std::time::Instant;

use knotmesh::glam::dcamera::rh::{proj::directx, view};
use knotmesh::mesh::Vertex;
use knotmesh::plan::Prepared;
use knotmesh::tessellate::{BaseMesh, Instance, Tessellator, Viewpoint};
use knotmesh::{DVec3, Evaluator, Options, read, wgpu};
use pollster::block_on;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
const SHADER: &str = "
@group(0) @binding(0) var<uniform> projection: mat4x4f;
struct Corner { @builtin(position) clip: vec4f, @location(0) normal: vec3f }
@vertex fn corner(@location(0) position: vec3f, @location(1) normal: vec3f,
                  @location(2) x: vec4f, @location(3) y: vec4f, @location(4) z: vec4f) -> Corner {
    let rows = mat3x4f(x, y, z);
    return Corner(projection * vec4f(vec4f(position, 1.0) * rows, 1.0), vec4f(normal, 0.0) * rows);
}
@fragment fn shade(in: Corner) -> @location(0) vec4f {
    return vec4f(vec3f(0.9, 0.6, 0.3) * (0.1 + 0.9 * abs(normalize(in.normal).z)), 1.0);
}";

struct Flight {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    tessellator: Tessellator,
    start: Instant,
}

impl Flight {
    fn new(events: &ActiveEventLoop, base: BaseMesh) -> Outcome<Self> {
        let window = Arc::new(events.create_window(Window::default_attributes().with_title("fly"))?);
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let surface = instance.create_surface(window.clone())?;
        let wanted = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = block_on(instance.request_adapter(&wanted))?;
        let (device, queue) = block_on(adapter.request_device(&Default::default()))?;
        let configuration = surface.get_default_config(&adapter, 0, 0).ok_or("the adapter cannot draw here")?;

        let tessellator = Tessellator::new(base, &mut Evaluator::with_device(device.clone(), queue.clone()))?;
        let layout = |stride: usize, step_mode, attributes| {
            Some(wgpu::VertexBufferLayout { array_stride: stride as u64, step_mode, attributes })
        };
        let of_vertex = wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3];
        let of_copy = wgpu::vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4];
        let buffers = &[
            layout(size_of::<Vertex>(), wgpu::VertexStepMode::Vertex, &of_vertex[..]),
            layout(size_of::<Instance>(), wgpu::VertexStepMode::Instance, &of_copy[..]),
        ];
        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let targets = &[Some(configuration.format.into())];
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets,
            }),
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Greater),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        Ok(Self { window, surface, configuration, device, queue, pipeline, tessellator, start: Instant::now() })
    }

    fn draw(&mut self) {
        let size @ [width, height] = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.max(1));
        if size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            self.surface.configure(&self.device, &self.configuration);
        }
        let wgpu::CurrentSurfaceTexture::Success(frame) = self.surface.get_current_texture() else {
            return self.configuration.width = 0;
        };
        let (time, bounds) = (self.start.elapsed().as_secs_f64(), self.tessellator.base().plan().model().bounds());
        let eye = bounds.center() + DVec3::new((0.3 * time).cos(), (0.3 * time).sin(), 0.6) * bounds.diagonal();
        let view = view::look_at_affine3(eye, bounds.center(), DVec3::Z);
        let (field, aspect) = (0.8 / (2.0 - 2.0 * (0.2 * time).cos()).exp2(), f64::from(width) / f64::from(height));
        let projection = directx::perspective_infinite_reverse(field, aspect, bounds.diagonal() / 100.0);

        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.tessellator.record(&mut encoder, &Viewpoint::new(view, projection, size));
        self.paint(&mut encoder, &frame.texture, projection.as_mat4().to_cols_array());
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
    }

    fn paint(&self, encoder: &mut wgpu::CommandEncoder, texture: &wgpu::Texture, projection: [f32; 16]) {
        use wgpu::util::DeviceExt;
        let (contents, usage) = (bytemuck::bytes_of(&projection), wgpu::BufferUsages::UNIFORM);
        let uniform =
            self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
        let entries = &[wgpu::BindGroupEntry { binding: 0, resource: uniform.as_entire_binding() }];
        let layout = &self.pipeline.get_bind_group_layout(0);
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });
        let depth = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: texture.size(),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: DEPTH,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        let [view, depth] = &[texture, &depth].map(|it| it.create_view(&Default::default()));
        let color =
            wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops: Default::default() };
        let depth = wgpu::RenderPassDepthStencilAttachment {
            view: depth,
            depth_ops: Some(Default::default()),
            stencil_ops: None,
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(color)],
            depth_stencil_attachment: Some(depth),
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.set_vertex_buffer(0, self.tessellator.vertices().slice(..));
        pass.set_index_buffer(self.tessellator.indices().slice(..), wgpu::IndexFormat::Uint32);
        for part in self.tessellator.draws() {
            pass.set_vertex_buffer(1, self.tessellator.instances().slice(part.instances.clone()));
            pass.draw_indexed_indirect(self.tessellator.indirect(), part.triangles);
        }
    }
}

/// The base mesh, until there is a window to fly in.
struct App(Option<BaseMesh>, Option<Flight>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(base) = self.0.take() {
            self.1 = Some(Flight::new(events, base).expect("there is a window, and an adapter for it"));
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.1) {
            (WindowEvent::RedrawRequested, Some(flight)) => {
                flight.draw();
                flight.window.request_redraw();
            }
            (WindowEvent::CloseRequested, flight) => {
                *flight = None;
                events.exit();
            }
            _ => {}
        }
    }
}

fn main() -> Outcome<()> {
    let model = read::open(std::env::args_os().nth(1).unwrap_or("demo:knot".into()))?;
    let base = BaseMesh::new(&Prepared::new(&model, &Options::new())?, &Options::new())?;
    Ok(EventLoop::new()?.run_app(&mut App(Some(base), None))?)
}

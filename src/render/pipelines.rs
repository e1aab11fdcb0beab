//! The render pipelines, each compiled when first needed.

use rustc_hash::FxHashMap;
use wgpu::{BufferBindingType, CompareFunction, VertexStepMode, vertex_attr_array};

use super::layout::{FillCorner, Stroke};
use super::style::Shading;
use super::target::Target;
use crate::tessellate::Instance;

const SOURCE: &str = concat!(
    include_str!("../../shaders/render/frame.wgsl"),
    include_str!("../../shaders/render/faces.wgsl"),
    include_str!("../../shaders/render/lines.wgsl"),
);

const INSTANCES: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32, 5 => Uint32],
};
const STROKES: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Stroke>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4],
};
const FILL_CORNERS: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<FillCorner>() as u64,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![0 => Float32x3, 1 => Float32x4],
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pipeline {
    Backdrop,
    Faces(Shading),
    /// Curves and edges.
    Segments,
    Normals,
    /// Translucent triangles.
    Fills,
    /// Strokes where no face hides them, where one does, and everywhere.
    Strokes,
    HiddenStrokes,
    FrontStrokes,
}

#[derive(Debug)]
pub struct Pipelines {
    device: wgpu::Device,
    module: wgpu::ShaderModule,
    pub frame_layout: wgpu::BindGroupLayout,
    mesh_layout: wgpu::BindGroupLayout,
    compiled: FxHashMap<Pipeline, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let source = wgpu::ShaderSource::Wgsl(SOURCE.into());
        Self {
            device: device.clone(),
            module: device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("Render"), source }),
            frame_layout: buffer_layout(device, BufferBindingType::Uniform, &[false, true]),
            mesh_layout: mesh_layout(device),
            compiled: FxHashMap::default(),
        }
    }

    pub fn get(&mut self, pipeline: Pipeline) -> &wgpu::RenderPipeline {
        if !self.compiled.contains_key(&pipeline) {
            self.compiled.insert(pipeline, self.compile(pipeline));
        }
        &self.compiled[&pipeline]
    }

    fn compile(&self, pipeline: Pipeline) -> wgpu::RenderPipeline {
        use CompareFunction::{Always, GreaterEqual, Less};
        let (vertex, fragment, input, depth_test) = match pipeline {
            Pipeline::Backdrop => ("backdrop", "tinted", None, Always),
            Pipeline::Faces(Shading::Wireframe) => ("wired_face", "wireframe", Some(INSTANCES), GreaterEqual),
            Pipeline::Faces(shading) => ("face", shading.name(), Some(INSTANCES), GreaterEqual),
            Pipeline::Segments => ("segment", "ink", Some(INSTANCES), GreaterEqual),
            Pipeline::Normals => ("normal_hair", "ink", Some(INSTANCES), GreaterEqual),
            Pipeline::Fills => ("fill", "tinted", Some(FILL_CORNERS), GreaterEqual),
            Pipeline::Strokes => ("stroke", "ink", Some(STROKES), GreaterEqual),
            Pipeline::HiddenStrokes => ("stroke", "ghost", Some(STROKES), Less),
            Pipeline::FrontStrokes => ("stroke", "ink", Some(STROKES), Always),
        };
        let is_face = matches!(pipeline, Pipeline::Faces(_));
        let groups = [Some(&self.frame_layout), Some(&self.mesh_layout)];
        let bind_group_layouts = &groups[..if input == Some(INSTANCES) { 2 } else { 1 }];
        let layout = wgpu::PipelineLayoutDescriptor { label: None, bind_group_layouts, immediate_size: 0 };
        let blend = (!is_face && pipeline != Pipeline::Backdrop).then_some(wgpu::BlendState::ALPHA_BLENDING);
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(vertex),
            layout: Some(&self.device.create_pipeline_layout(&layout)),
            vertex: wgpu::VertexState {
                module: &self.module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers: input.map(Some).as_slice(),
            },
            fragment: Some(wgpu::FragmentState {
                module: &self.module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState { blend, ..Target::COLOR.into() })],
            }),
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: Target::DEPTH,
                depth_write_enabled: Some(is_face),
                depth_compare: Some(depth_test),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState { count: Target::SAMPLES, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }
}

pub fn mesh_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    buffer_layout(device, BufferBindingType::Storage { read_only: true }, &[false; 6])
}

/// One buffer for each flag, which says whether its offset is given at each draw.
fn buffer_layout(device: &wgpu::Device, ty: BufferBindingType, dynamic: &[bool]) -> wgpu::BindGroupLayout {
    let entry = |(binding, &has_dynamic_offset)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
        ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None },
        count: None,
    };
    let entries: Vec<_> = (0..).zip(dynamic).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

pub fn bind<'a>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::super::layout::{Finish, Frame, Paint};
    use super::*;
    use crate::evaluate::gpu::portability::{parse, refused_by_fxc};

    #[test]
    fn the_shaders_are_valid_on_any_device_and_their_structs_match() {
        let module = parse(SOURCE);
        assert_eq!(refused_by_fxc(&module), [""; 0]);
        Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
        let mirrors = [
            ("Frame", size_of::<Frame>()),
            ("Paint", size_of::<Paint>()),
            ("Finish", size_of::<Finish>()),
            ("Draw", crate::tessellate::Tessellator::DRAW_SIZE),
            ("Stroke", size_of::<Stroke>()),
            ("Vertex", size_of::<crate::mesh::Vertex>()),
        ];
        for (name, size) in mirrors {
            let (_, found) = module.types.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
            assert_eq!(found.inner.size(module.to_ctx()) as usize, size, "{name}");
        }
    }
}

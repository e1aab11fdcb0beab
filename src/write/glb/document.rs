//! The JSON of a GLB file.

use std::f64::consts::FRAC_1_SQRT_2;
use std::mem::offset_of;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::layout::{Batch, INDEX_BYTES, Layout, Part, VERTEX_BYTES};
use super::schema::{self, Accessor, Attributes, BufferView, Document, Material, Mesh, Node, Primitive};
use super::transform;
use crate::mesh::Vertex;
use crate::model::{Color, Model, Placement, Unit};
use crate::write::error::Fault;
use crate::write::palette::Palette;

/// A quarter turn about x, as a quaternion: CAD's up is z, and glTF's is y.
const Z_UP_TO_Y_UP: [f64; 4] = [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2];

/// The placements are in the order of their parts.
pub(super) fn json(model: &Model, placements: &[Placement], layout: &Layout) -> Result<Vec<u8>, Fault> {
    let (accessors, primitives) = accessors(&layout.batches);
    let (nodes, meshes, known_meshes, palette) = Default::default();
    let mut builder = Builder { model, layout, primitives, nodes, meshes, known_meshes, palette };
    let (roots, holders) = builder.add_tree()?;
    for (copies, part) in placements.chunk_by(|one, other| one.part == other.part).zip(&layout.parts) {
        copies.iter().for_each(|copy| builder.place(part, copy.color, holders[copy.node]));
    }
    let roots = builder.convert_unit(roots, model.unit());
    let (vertex_bytes, index_bytes) = (layout.vertex_bytes(), layout.index_bytes());
    let view = |byte_offset, byte_length, byte_stride, target| BufferView {
        buffer: 0,
        byte_offset,
        byte_length,
        byte_stride,
        target,
    };
    let document = Document {
        asset: schema::Asset { version: "2.0", generator: "knotmesh" },
        scene: 0,
        scenes: [schema::Scene { nodes: roots }],
        nodes: builder.nodes,
        meshes: builder.meshes,
        materials: builder.palette.colors.into_iter().map(material).collect(),
        accessors,
        buffer_views: [
            view(0, vertex_bytes, Some(VERTEX_BYTES), schema::ARRAY_BUFFER),
            view(vertex_bytes, index_bytes, None, schema::ELEMENT_ARRAY_BUFFER),
        ],
        buffers: [schema::Buffer { byte_length: vertex_bytes + index_bytes }],
    };
    Ok(serde_json::to_vec(&document).map_err(std::io::Error::from)?)
}

/// The accessors, and for each batch that has anything to draw, a primitive that lacks its material.
fn accessors(batches: &[Batch]) -> (Vec<Accessor>, Vec<Option<Primitive>>) {
    let (mut accessors, mut primitives) = (Vec::new(), Vec::new());
    let (mut vertex_offset, mut index_offset) = (0, 0);
    for batch in batches {
        let attribute = |field: usize, r#type| Accessor {
            buffer_view: 0,
            byte_offset: vertex_offset + field as u64,
            component_type: schema::FLOAT,
            count: batch.vertices,
            r#type,
            min: None,
            max: None,
        };
        let mut add = |accessor| {
            accessors.push(accessor);
            accessors.len() - 1
        };
        primitives.push((batch.indices > 0).then(|| {
            let (min, max) = (Some(batch.bounds.min().into()), Some(batch.bounds.max().into()));
            let attributes = Attributes {
                position: add(Accessor { min, max, ..attribute(offset_of!(Vertex, position), "VEC3") }),
                normal: (!batch.is_curve).then(|| add(attribute(offset_of!(Vertex, normal), "VEC3"))),
                texcoord_0: (!batch.is_curve).then(|| add(attribute(offset_of!(Vertex, uv), "VEC2"))),
            };
            let (byte_offset, component_type, count) = (index_offset, schema::UNSIGNED_INT, batch.indices);
            let indices =
                add(Accessor { buffer_view: 1, byte_offset, component_type, count, ..attribute(0, "SCALAR") });
            let mode = if batch.is_curve { schema::LINES } else { schema::TRIANGLES };
            Primitive { attributes, indices, mode, material: 0 }
        }));
        vertex_offset += batch.vertices * VERTEX_BYTES;
        index_offset += batch.indices * INDEX_BYTES;
    }
    (accessors, primitives)
}

fn material([red, green, blue, opacity]: Color) -> Material {
    let linear = |srgb: f32| if srgb <= 0.04045 { srgb / 12.92 } else { ((srgb + 0.055) / 1.055).powf(2.4).min(1.0) };
    let base_color_factor = [linear(red), linear(green), linear(blue), opacity];
    Material {
        pbr_metallic_roughness: schema::Finish { base_color_factor, metallic_factor: 0.0, roughness_factor: 0.5 },
        alpha_mode: if opacity < 1.0 { "BLEND" } else { "OPAQUE" },
        double_sided: true,
    }
}

struct Builder<'a> {
    model: &'a Model,
    layout: &'a Layout<'a>,
    primitives: Vec<Option<Primitive>>,
    nodes: Vec<Node<'a>>,
    meshes: Vec<Mesh<'a>>,
    /// Meshes by group and by the placement's colour. The meshes of one group share their accessors.
    known_meshes: FxHashMap<(usize, Option<usize>), Option<usize>>,
    palette: Palette,
}

impl<'a> Builder<'a> {
    /// Copies the model's tree. Returns the roots, and for each node the one that takes its contents.
    fn add_tree(&mut self) -> Result<(Vec<usize>, Vec<usize>), Fault> {
        let (mut roots, mut holders) = (Vec::new(), Vec::<usize>::new());
        for (number, node) in self.model.nodes().iter().enumerate() {
            let (outer, inner) = transform::nodes(node.transform).ok_or_else(|| {
                Fault::Unsuitable(format!("the transform of node {number} is singular, which GLB cannot hold"))
            })?;
            let name = match node.part {
                Some(part) if node.name.is_empty() => self.model.parts()[part].name(),
                _ => &node.name,
            };
            let index = self.add_node(node.parent.map(|parent| holders[parent]), Node { name, ..outer });
            roots.extend(node.parent.is_none().then_some(index));
            holders.push(inner.map_or(index, |inner| self.add_node(Some(index), inner)));
        }
        Ok((roots, holders))
    }

    fn place(&mut self, part: &Part, color: Option<Color>, holder: usize) {
        let translation = (part.origin != DVec3::ZERO).then_some(part.origin.into());
        for group in part.groups.clone() {
            let Some(mesh) = self.mesh(part, group, color) else { continue };
            let name = self.layout.groups[group].name;
            if name.is_empty() && translation.is_none() && part.groups.len() == 1 {
                self.nodes[holder].mesh = Some(mesh);
            } else {
                self.add_node(Some(holder), Node { name, translation, mesh: Some(mesh), ..Node::default() });
            }
        }
    }

    fn mesh(&mut self, part: &Part, group: usize, color: Option<Color>) -> Option<usize> {
        let key = (group, color.map(|_| self.palette.index(color)));
        *self.known_meshes.entry(key).or_insert_with(|| {
            let group = &self.layout.groups[group];
            let paint = |batch: usize| {
                let primitive = self.primitives[batch]?;
                Some(Primitive {
                    material: self.palette.index(color.or(self.layout.batches[batch].color)),
                    ..primitive
                })
            };
            let primitives: Vec<_> = group.batches.clone().filter_map(paint).collect();
            let name = if group.name.is_empty() { self.model.parts()[part.index].name() } else { group.name };
            (!primitives.is_empty()).then(|| {
                self.meshes.push(Mesh { name, primitives });
                self.meshes.len() - 1
            })
        })
    }

    /// If the model has a unit, adds a root node that converts to glTF's metres and y-up. Returns the new roots.
    fn convert_unit(&mut self, roots: Vec<usize>, unit: Option<Unit>) -> Vec<usize> {
        let Some(metres) = unit.map(|unit| unit.millimetres() / 1000.0) else { return roots };
        let root = Node { rotation: Some(Z_UP_TO_Y_UP), scale: Some([metres; 3]), children: roots, ..Node::default() };
        vec![self.add_node(None, root)]
    }

    fn add_node(&mut self, parent: Option<usize>, node: Node<'a>) -> usize {
        let index = self.nodes.len();
        self.nodes.push(node);
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        index
    }
}

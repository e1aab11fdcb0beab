//! The draw calls for what is on screen. Neighbours of one colour share a call, and so do all
//! copies of a part.

use std::ops::Range;

use glam::{DAffine3, DMat4, DVec3};
use rustc_hash::FxHashMap;

use super::drawable::Extras;
use super::layout::{Instance, Paint};
use super::palette;
use super::renderer::FrameContents;
use super::scene::Placed;
use super::style::{Overlay, Shading};
use crate::evaluate::Draw;

/// About the most normals that are drawn.
const NORMALS: u64 = 1500;

#[derive(Clone, Debug)]
pub struct Call {
    pub batch: usize,
    /// Which of the paints it uses.
    pub paint: u32,
    /// A range of indices. For normals it is a range of vertex numbers divided by the paint's stride.
    pub range: Range<u32>,
    pub instances: Range<u32>,
}

#[derive(Debug, Default)]
pub struct Calls {
    pub faces: Vec<Call>,
    pub edges: Vec<Call>,
    pub open_edges: Vec<Call>,
    pub normals: Vec<Call>,
    pub curves: Vec<Call>,
    pub instances: Vec<Instance>,
    pub paints: Paints,
}

/// The distinct paints of a frame, laid out for their buffer.
#[derive(Debug, Default)]
pub struct Paints {
    pub bytes: Vec<u8>,
    known: FxHashMap<[u32; 12], u32>,
}

impl Paints {
    fn index(&mut self, paint: Paint) -> u32 {
        *self.known.entry(bytemuck::cast(paint)).or_insert_with(|| {
            let index = self.bytes.len() / Paint::STRIDE;
            self.bytes.extend(bytemuck::bytes_of(&paint));
            self.bytes.resize((index + 1) * Paint::STRIDE, 0);
            index as u32
        })
    }
}

impl Calls {
    pub fn of(contents: &FrameContents) -> Self {
        let (mut calls, visible_sets) = (Self::default(), contents.scene.visible_sets(contents.camera));
        calls.paints.index(Paint::default());
        let (mut seen, mut instances_of) = (Vec::new(), vec![None; visible_sets.len()]);
        for (index, (batch, tables)) in
            contents.drawable.mesh.batches().iter().zip(&contents.drawable.batches).enumerate()
        {
            for (draw, extras) in batch.draws().iter().zip(&tables.extras) {
                let visible = &visible_sets[draw.part];
                if visible.pixel_on(draw.object).is_some() {
                    let instances = instances_of[draw.part]
                        .get_or_insert_with(|| calls.place(contents, &visible.copies, draw.origin));
                    seen.push((
                        Call { batch: index, paint: 0, range: 0..0, instances: instances.clone() },
                        draw,
                        extras,
                    ));
                }
            }
        }
        let vertices: u64 = seen.iter().map(|(call, draw, _)| draw.vertices.len() as u64 * call.copies()).sum();
        // A normal is drawn at every `stride`-th vertex. An even stride would hit the same columns in every
        // row of an even grid.
        let stride = (vertices / NORMALS) as u32 | 1;
        seen.into_iter().for_each(|(call, draw, extras)| calls.add(contents, &call, draw, extras, stride));
        calls
    }

    pub fn triangle_count(&self) -> u64 {
        self.faces.iter().map(|call| call.range.len() as u64 / 3 * call.copies()).sum()
    }

    /// Adds an instance for each copy, and returns their range. Its transform is combined with the camera's
    /// in f64, so a model far from the origin loses no precision.
    fn place(&mut self, contents: &FrameContents, copies: &[&Placed], origin: DVec3) -> Range<u32> {
        let start = self.instances.len() as u32;
        self.instances.extend(copies.iter().map(|copy| {
            let map = contents.camera.view_from(copy.transform * DAffine3::from_translation(origin));
            Instance {
                rows: [0, 1, 2].map(|row| DMat4::from(map).row(row).as_vec4().into()),
                color: copy.color.map(palette::solid).unwrap_or_default(),
                stretch: copy.transform.matrix3.determinant().cbrt() as f32,
            }
        }));
        start..self.instances.len() as u32
    }

    fn add(&mut self, contents: &FrameContents, call: &Call, draw: &Draw, extras: &Extras, stride: u32) {
        let (style, color) = (contents.style, contents.scene.model().objects()[draw.object].color());
        let mut add = |list: &mut Vec<Call>, range: &Range<u32>, paint: Paint| {
            if !range.is_empty() {
                merge(list, Call { paint: self.paints.index(paint), range: range.clone(), ..call.clone() });
            }
        };
        let line = |color, width| Paint { color, width, ..Paint::default() };
        if draw.triangles.is_empty() {
            let width = if style.focus == Some(draw.object) { 3.2 } else { 2.2 };
            return add(&mut self.curves, &draw.segments, Paint { yields: 1, ..line(palette::of_curve(color), width) });
        }
        let knots = if style.shows(Overlay::Knots) { extras.knots } else { [0; 4] };
        let is_singled_out = style.focus == Some(draw.object) && contents.scene.model().objects().len() > 1;
        let tint = if is_singled_out { 0.2 } else { 0.0 };
        let color = palette::mixed(color.map_or(palette::FACE, palette::solid), palette::ACCENT, tint);
        add(&mut self.faces, &draw.triangles, Paint { color, knots, yields: 1, ..Paint::default() });

        let [closed, open] = &extras.edges;
        let edge = match style.shading {
            Shading::Wireframe => line(palette::TEXT, 1.3),
            _ => line(palette::faded(palette::EDGE, 0.9), 1.1),
        };
        if style.shows(Overlay::Edges) {
            add(&mut self.edges, closed, edge);
        }
        if style.shows(Overlay::OpenEdges) {
            add(&mut self.open_edges, open, line(palette::OPEN_EDGE, 2.6));
        } else if style.shows(Overlay::Edges) {
            add(&mut self.open_edges, open, edge);
        }
        if style.shows(Overlay::Normals) {
            let chosen = draw.vertices.start.div_ceil(stride)..draw.vertices.end.div_ceil(stride);
            add(&mut self.normals, &chosen, Paint { stride, ..line(palette::NORMAL, 1.0) });
        }
    }
}

impl Call {
    fn copies(&self) -> u64 {
        self.instances.len() as u64
    }
}

fn merge(list: &mut Vec<Call>, next: Call) {
    let key = |call: &Call| (call.batch, call.paint, call.instances.start);
    match list.last_mut() {
        Some(last) if key(last) == key(&next) && last.range.end == next.range.start => last.range.end = next.range.end,
        _ => list.push(next),
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::super::{camera::Camera, drawable::DrawableMesh, extents::ModelExtents, scene::Scene, style::Style};
    use super::*;
    use crate::model::Node;
    use crate::{Backend, Evaluator, Options, Plan, read};

    #[test]
    fn copies_share_their_calls_and_those_off_screen_or_hidden_are_skipped() {
        let mut model = read::open("demo:knot").unwrap();
        let (step, group) = (2.0 * model.bounds().diagonal(), model.add_node(Node::new("row")));
        for index in 1..100 {
            let transform = DAffine3::from_translation(DVec3::X * step * f64::from(index));
            model.add_node(Node::new("").with_parent(group).with_part(0).with_transform(transform));
        }
        let plan = Plan::new(&model, &Options::new().grid(4, 4)).unwrap();
        let drawable = &DrawableMesh::new(&plan, &mut Evaluator::new(Backend::Gpu).unwrap()).unwrap();
        let (style, extents, mut scene) = (&Style::for_model(&model), &ModelExtents::of(&plan), Scene::new(model));
        let count = |scene: &Scene, framed: crate::geometry::Bounds| {
            let mut camera = Camera::new(dvec2(600.0, 600.0), 1.0);
            camera.look_from([0.0, 0.0]);
            camera.fit(&framed.corners());
            let calls = Calls::of(&FrameContents {
                scene,
                handles: scene.model(),
                drawable,
                extents,
                camera: &camera,
                style,
                marks: &[],
            });
            (calls.faces.len(), calls.triangle_count() / plan.triangle_count())
        };
        // One call for each of the three colours.
        assert_eq!(count(&scene, extents.bounds), (3, 100));
        assert_eq!(count(&scene, scene.part_bounds(0)), (3, 1));
        scene.hidden.nodes[group] = true;
        assert_eq!(count(&scene, extents.bounds), (3, 1));
    }
}

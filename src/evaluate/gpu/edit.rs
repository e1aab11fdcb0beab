//! Follows an edit of one object, at a cost that does not depend on the rest of the model.

use std::ops::Range;

use glam::DVec3;

use super::context::Context;
use super::kernel::Kernel;
use super::layout::Slot;
use super::pack::pack_net;
use super::{GpuBatch, GpuMesh};
use crate::evaluate::EvaluateError;
use crate::evaluate::net::Net;
use crate::geometry::Sample;
use crate::model::{Object, Shape};
use crate::plan::{Layout, Piece, Pin, Plan};

/// What a draw was made from, and where it is in its batch's tables.
#[derive(Debug)]
pub(super) struct Source {
    /// The object as it was planned, and the origin of its net.
    planned: Object,
    origin: DVec3,
    class: usize,
    strips: Range<usize>,
    first_pin: usize,
    /// The parameters of each pin, and its anchor.
    pins: Vec<([Sample; 2], DVec3)>,
}

impl Source {
    pub fn new<'a>(
        plan: &Plan,
        piece: &Piece,
        class: usize,
        strips: Range<usize>,
        first_pin: usize,
        pins: impl Iterator<Item = &'a Pin>,
    ) -> Self {
        let sample = |vertex: usize| match &piece.layout {
            Layout::Curve(axis) => [axis[vertex]; 2],
            Layout::Face(face) => face.sample(vertex),
            Layout::Contour(_) => unreachable!("a contour has no pins"),
        };
        let pins = pins.map(|pin| (sample(pin.vertex as usize), plan.anchors[pin.anchor as usize])).collect();
        let planned = plan.model().objects()[piece.object].clone();
        Self { planned, origin: piece.origin, class, strips, first_pin, pins }
    }
}

impl GpuMesh {
    /// Evaluates one object again after its control points or weights have changed, with the
    /// samples and triangles that it has. Only the control points that differ are uploaded.
    ///
    /// A vertex on a border moves as far as the shape under it has since it was planned. So a
    /// border that the edit leaves alone stays closed bit for bit, one whose faces move together
    /// stays closed to within rounding, and undoing the edit restores every byte.
    ///
    /// # Errors
    /// If the shape's kind or knots are not those that were planned, an implicit surface has
    /// changed, or the device fails. An object that has no draw is ignored.
    pub fn update(&mut self, object: usize, shape: &Shape) -> Result<(), EvaluateError> {
        let first = self.batches.partition_point(|batch| batch.draws.last().is_some_and(|draw| draw.object < object));
        self.context.guard(|| {
            for batch in &mut self.batches[first..] {
                let Ok(draw) = batch.draws.binary_search_by_key(&object, |draw| draw.object) else { break };
                let planned = batch.sources[draw].planned.shape();
                if Net::of_edit(object, planned, shape)?.is_none() {
                    return Ok(());
                }
                batch.rewrite_net(&self.context, draw, &Net::of(shape));
                batch.move_pins(&self.context, draw, shape);
                batch.evaluate_again(&self.context, draw);
            }
            if self.context.is_lost() { Err(EvaluateError::DeviceLost) } else { Ok(()) }
        })
    }
}

impl GpuBatch {
    fn rewrite_net(&mut self, context: &Context, draw: usize, net: &Net) {
        let source = &self.sources[draw];
        let first_strip = self.tables.first_strip(source.class) + source.strips.start;
        let strips = &mut self.tables.strips[source.class][source.strips.clone()];
        let mut controls = Vec::new();
        let scale = pack_net(net, source.origin, &mut controls);
        if scale != strips[0].scale {
            strips.iter_mut().for_each(|strip| strip.scale = scale);
            self.buffers.write(context, Slot::Strips, first_strip, strips);
        }
        let first = strips[0].net as usize;
        let uploaded = &mut self.tables.controls[first..][..controls.len()];
        let mut changed = (0..controls.len()).filter(|&i| uploaded[i] != controls[i]);
        if let Some(low) = changed.next() {
            let high = changed.next_back().unwrap_or(low);
            self.buffers.write(context, Slot::Controls, first + low, &controls[low..=high]);
            uploaded.copy_from_slice(&controls);
        }
    }

    fn move_pins(&mut self, context: &Context, draw: usize, shape: &Shape) {
        let (source, origin) = (&self.sources[draw], self.draws[draw].origin);
        let point = |shape: &Shape, at: [Sample; 2]| match shape {
            Shape::Curve(curve) => curve.point_at(at[0]),
            Shape::Face(face) => face.surface().point_at(at),
            Shape::Implicit(_) => unreachable!("a contour has no pins"),
        };
        let pins = &mut self.tables.pins[source.first_pin..][..source.pins.len()];
        for (pin, &(at, anchor)) in pins.iter_mut().zip(&source.pins) {
            let shift = point(shape, at) - point(source.planned.shape(), at);
            pin.position = (anchor + shift - origin).as_vec3().into();
        }
        self.buffers.write(context, Slot::Pins, source.first_pin, pins);
    }

    /// Runs one draw's kernels again. The basis kernel is skipped, since an edit changes no knots or samples.
    fn evaluate_again(&self, context: &Context, draw: usize) {
        let Source { class, ref strips, first_pin, ref pins, .. } = self.sources[draw];
        let mut dispatches = vec![self.tables.dispatch(Kernel::CLASSES[class], class, strips.clone())];
        dispatches.extend(self.finish(class, strips.clone()));
        dispatches.push(Kernel::Pin.over(first_pin..first_pin + pins.len()));
        self.buffers.run(context, &dispatches, None);
    }
}

//! Packs control nets and knots, so that a shader can evaluate them anywhere. `shaders/tessellate/shape.wgsl` reads them.

use bytemuck::{Pod, Zeroable};
use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::evaluate::gpu::{Control, Span, fraction, pack_net};
use crate::evaluate::net::Net;
use crate::geometry::KnotVector;

/// WGSL `Net`, as it is stored.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Header {
    breaks: [u32; 2],
    pub counts: [u32; 2],
    /// Counted from the start of the buffer, which has the headers first.
    pub first: u32,
    stride: u32,
    /// A [`Form`].
    pub form: u32,
    padding: u32,
    pub low: [f32; 2],
    pub high: [f32; 2],
    pub scale: f32,
    pub side: f32,
    pub wiggles: [f32; 2],
}

/// What is known of a surface. On any but a free one, the normals at a chord's ends foretell its error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Free,
    /// A plane, a cylinder or a cone: a triangle is farthest from it on a side.
    Developable,
    Sphere,
}

/// The nets of the objects, in their order, and then those of the edges' curves.
#[derive(Clone, Debug, Default)]
pub(super) struct Nets {
    pub headers: Vec<Header>,
    pub controls: Vec<Control>,
    pub spans: Vec<f32>,
    pub highest_order: usize,
    /// Equal knots are stored once.
    axes: FxHashMap<(usize, Vec<u64>), [u32; 2]>,
}

impl Nets {
    /// Appends a net whose points are relative to `origin`, and returns its header.
    pub fn add(&mut self, net: &Net, origin: DVec3) -> Header {
        let (first, u) = (self.controls.len() as u32, self.axis(net.u));
        let (v, orders) = (net.v.map_or([u[0], 0], |v| self.axis(v)), net.orders());
        self.highest_order = self.highest_order.max(orders[0]).max(orders[1]);
        Header {
            breaks: [u[0], v[0]],
            counts: [u[1], v[1]],
            first,
            stride: net.stride() as u32,
            high: [1.0; 2],
            scale: pack_net(net, origin, &mut self.controls),
            side: 1.0,
            wiggles: orders.map(wiggles),
            ..Header::default()
        }
    }

    /// Where an axis's spans start, and how many they are.
    fn axis(&mut self, knots: &KnotVector) -> [u32; 2] {
        let key = (knots.degree(), knots.knots().iter().map(|knot| knot.to_bits()).collect());
        *self.axes.entry(key).or_insert_with(|| {
            let entries: Vec<Span> = knots.spans().map(|index| Span::new(knots, index, &mut self.spans)).collect();
            let first = self.spans.len() as u32;
            for Span { range: [low, _], entry, width, .. } in &entries {
                self.spans.extend([fraction(*low, knots.domain()), *entry as f32, *width as f32]);
            }
            self.spans.push(1.0);
            [first, entries.len() as u32]
        })
    }

    /// Call this once all nets are added.
    pub fn finish(&mut self) {
        let skipped = (size_of_val(&*self.headers) / size_of::<Control>()) as u32;
        self.headers.iter_mut().for_each(|header| header.first += skipped);
        self.axes = FxHashMap::default();
    }
}

/// How many wiggles a span of this order may hold, as a multiple of a cubic's.
pub(super) fn wiggles(order: usize) -> f32 {
    ((order - 1) as f32 / 3.0).max(1.0)
}

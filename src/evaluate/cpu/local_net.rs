//! The control points of one pair of spans, in f32.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::evaluate::net::Net;

/// The control points that weigh on one sample. Derivatives are differences of them, which f32 would lose on
/// a small span or far from the origin. So they are stored relative to their middle point, and scaled by
/// their extent.
#[derive(Debug, Default)]
pub(super) struct LocalNet {
    /// The first of its points in the net, if it has been loaded.
    first: Option<u32>,
    /// Where the points are measured from, relative to the piece's origin, and then their unit.
    pub frame: [f32; 4],
    /// (w·P, w), no entry above 1 in size; v runs fastest.
    pub controls: Vec<[f32; 4]>,
}

impl LocalNet {
    /// Drops the cached points. Call it before loading from another net, since the cache is keyed by index alone.
    pub fn forget(&mut self) {
        self.first = None;
    }

    #[inline(always)]
    pub fn load(&mut self, net: &Net, first: u32, origin: DVec3) {
        if self.first.replace(first) != Some(first) {
            match net.orders() {
                [4, 4] => self.load_at_orders([4, 4], net, first as usize, origin),
                orders => self.load_at_orders(orders, net, first as usize, origin),
            }
        }
    }

    #[inline(always)]
    fn load_at_orders(&mut self, [along_u, along_v]: [usize; 2], net: &Net, first: usize, origin: DVec3) {
        let stride = net.stride();
        let middle = net.points[first + along_u / 2 * stride + along_v / 2];
        let mut largest = DVec4::splat(f64::MIN_POSITIVE);
        for i in 0..along_u {
            for j in 0..along_v {
                largest = largest.max(net.control(first + i * stride + j, middle).abs());
            }
        }
        let radius = largest.xyz().max_element();
        let scale = DVec3::splat(radius.recip()).extend(largest.w.recip());
        self.controls.resize(along_u * along_v, [0.0; 4]);
        let controls = &mut self.controls[..along_u * along_v];
        for i in 0..along_u {
            for j in 0..along_v {
                let control = net.control(first + i * stride + j, middle) * scale;
                controls[i * along_v + j] = (control.xyz().extend(1.0) * control.w).as_vec4().into();
            }
        }
        self.frame = (middle - origin).extend(radius).as_vec4().into();
    }
}

//! Shapes to plan, some of them random.

use std::f64::consts::TAU;

use glam::dvec3;
use knotmesh::DVec3;
use knotmesh::geometry::{Curve, Direction, KnotVector, Surface};

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB), (31, 1)];
        let bits = mixed.iter().fold(self.0, |bits, &(shift, factor)| (bits ^ bits >> shift).wrapping_mul(factor));
        low + (high - low) * (bits >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0.0, count as f64) as usize
    }

    pub fn offset(&mut self, size: f64) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.between(-size, size)))
    }

    /// Clamped on [0, 1], with uneven spans and inner knots of any multiplicity up to the degree.
    pub fn knots(&mut self, degree: usize, spans: usize) -> KnotVector {
        let mut knots = vec![0.0; degree + 1];
        for span in 1..spans {
            let knot = (span as f64 + self.between(-0.4, 0.4)) / spans as f64;
            knots.extend(std::iter::repeat_n(knot, 1 + self.below(degree)));
        }
        knots.extend(vec![1.0; degree + 1]);
        KnotVector::new(degree, knots).unwrap()
    }

    pub fn weights(&mut self, count: usize, ratio: f64) -> Vec<f64> {
        (0..count).map(|_| ratio.powf(self.between(-1.0, 1.0))).collect()
    }

    /// A rational sheet over about the unit square, with points moved by up to `roughness` of their spacing.
    pub fn surface(&mut self, roughness: f64, weight_ratio: f64) -> Surface {
        let [u, v] =
            [(); 2].map(|()| (1 + self.below(4), 1 + self.below(3))).map(|(degree, spans)| self.knots(degree, spans));
        let (columns, rows) = (u.control_count(), v.control_count());
        let spacing = 1.0 / (columns.max(rows) - 1) as f64;
        let place =
            |i: usize| dvec3((i / rows) as f64 / (columns - 1) as f64, (i % rows) as f64 / (rows - 1) as f64, 0.0);
        let points: Vec<DVec3> = (0..columns * rows).map(|i| place(i) + self.offset(roughness * spacing)).collect();
        Surface::new(u, v, points).unwrap().with_weights(self.weights(columns * rows, weight_ratio)).unwrap()
    }

    pub fn points_on(&mut self, surface: &Surface, count: usize) -> Vec<DVec3> {
        // Some land on the border.
        let mut parameter = |[start, end]: [f64; 2]| start + (end - start) * self.between(-0.05, 1.05).clamp(0.0, 1.0);
        (0..count).map(|_| surface.domain().map(&mut parameter)).map(|[u, v]| surface.point(u, v)).collect()
    }
}

/// The parallelogram with these sides; ∂u × ∂v is their cross product.
pub fn quad(corner: DVec3, along_u: DVec3, along_v: DVec3) -> Surface {
    Surface::bezier([1, 1], [corner, corner + along_v, corner + along_u, corner + along_u + along_v]).unwrap()
}

/// The unit cube's faces, all facing outward.
pub fn cube() -> Vec<Surface> {
    let axes = DVec3::AXES;
    let pair = |i: usize| {
        let (next, last) = (axes[(i + 1) % 3], axes[(i + 2) % 3]);
        [quad(DVec3::ZERO, last, next), quad(axes[i], next, last)]
    };
    (0..3).flat_map(pair).collect()
}

/// The same shape with another degree, other knots and another domain, turned any way round.
pub fn disguised(surface: &Surface, random: &mut Random) -> Surface {
    let mut surface = if random.below(2) == 0 { surface.clone() } else { surface.transposed() };
    for direction in Direction::BOTH {
        let degree = surface.knots(direction).degree() + random.below(3);
        let [start, end] = surface.knots(direction).domain();
        surface =
            surface.elevated(direction, degree).unwrap().refined(direction, &[random.between(start, end)]).unwrap();
        if random.below(2) == 0 {
            surface = surface.reversed(direction);
        }
    }
    surface
}

pub fn circle([x, y]: [f64; 2], radius: f64) -> Curve {
    ellipse([x, y], [radius, radius])
}

pub fn ellipse([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Curve {
    Curve::elliptic_arc(dvec3(x, y, 0.0), DVec3::X * width, DVec3::Y * height, [0.0, TAU]).unwrap()
}

/// The sides of a polygon in parameter space.
pub fn polygon(corners: &[[f64; 2]]) -> Vec<Curve> {
    let point = |i: usize| dvec3(corners[i % corners.len()][0], corners[i % corners.len()][1], 0.0);
    (0..corners.len()).map(|i| Curve::line(point(i), point(i + 1)).unwrap()).collect()
}

pub fn distance_to_triangle(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let (normal, sides) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return (point - a).dot(normal.normalize()).abs();
    }
    let to_side = |(from, to): (DVec3, DVec3)| {
        let fraction = (point - from).dot(to - from) / (to - from).length_squared().max(f64::MIN_POSITIVE);
        point.distance(from.lerp(to, fraction.clamp(0.0, 1.0)))
    };
    sides.map(to_side).into_iter().fold(f64::INFINITY, f64::min)
}

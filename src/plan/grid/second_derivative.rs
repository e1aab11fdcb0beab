//! Bounds on the second derivative of a Bézier mesh, from its control net.
//!
//! For S = A / w, the quotient rule gives S′ = D / w² with D = A′w − Aw′, and S″ = N / w³ with
//! N = D′w − 2Dw′. Written in the Bernstein basis of one degree, N / w³ is a rational Bézier patch
//! with positive weights, so it lies in the convex hull of the quotients of their coefficients.

use std::ops::{AddAssign, Mul, Sub};

use glam::{DVec2, DVec3, DVec4};

/// The products cost the square of a net's size, so larger nets take a looser, linear bound.
const LARGEST_MULTIPLIED_NET: usize = 64;

/// How a surface's weights vary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weights {
    None,
    /// Each is a factor for its row times one for its column. The surface is then a convex
    /// blend of its rows' curves that does not vary along them, and bends no more than they do.
    Separable,
    General,
}

/// Room for the polynomials of one bound, kept from tile to tile.
#[derive(Default)]
pub(super) struct Bounder {
    vectors: Vec<DVec3>,
    scalars: Vec<f64>,
}

impl Bounder {
    /// A bound on |∂²S/∂t²| over [0, 1]², where `net` lists rows of `order` points along t.
    pub fn bound(&mut self, net: &[DVec4], order: usize, weights: Weights) -> f64 {
        let rows = net.chunks_exact(order);
        let is_even = || net[..order].iter().all(|point| (point.w - net[0].w).abs() <= 1e-13 * net[0].w);
        match weights {
            Weights::General if net.len() > LARGEST_MULTIPLIED_NET => interval_bound(net, order),
            Weights::General => self.rational_bound(net, [order, rows.len()]),
            _ if is_even() => rows.map(polynomial_bound).fold(0.0, f64::max),
            _ if order == 3 => arcs_bound(net.as_chunks().0),
            _ => rows.map(|row| self.rational_bound(row, [order, 1])).fold(0.0, f64::max),
        }
    }

    /// Coefficients are kept times their binomials, which makes a product a plain convolution.
    fn rational_bound(&mut self, net: &[DVec4], once: Shape) -> f64 {
        let [twice, thrice] = [2, 3].map(|factors| once.map(|order| factors * (order - 1) + 1));
        let [a, a_prime, d, d_prime, n] = zeroed(&mut self.vectors, [once, once, twice, twice, thrice]);
        let [w, w_prime, w_squared, w_cubed] = zeroed(&mut self.scalars, [once, once, twice, thrice]);
        let scale = net[0].w.recip();
        let origin = net[0].truncate() * scale;
        for (row, of_row) in binomials(once[1]).enumerate() {
            for (i, of_column) in (row * once[0]..).zip(binomials(once[0])) {
                let factor = of_row * of_column * scale;
                (a[i], w[i]) = ((net[i].truncate() - origin * net[i].w) * factor, net[i].w * factor);
            }
        }
        differentiate(a_prime, a, once);
        differentiate(w_prime, w, once);
        add_product(d, (a_prime, once), 1.0, (w, once));
        add_product(d, (a, once), -1.0, (w_prime, once));
        differentiate(d_prime, d, twice);
        add_product(n, (d_prime, twice), 1.0, (w, once));
        add_product(n, (d, twice), -2.0, (w_prime, once));
        add_product(w_squared, (w, once), 1.0, (w, once));
        add_product(w_cubed, (w_squared, twice), 1.0, (w, once));
        n.iter().zip(w_cubed).map(|(n, w)| (*n * w.recip()).length_squared()).fold(0.0, f64::max).sqrt()
    }
}

/// The same bound for conic arcs whose weights are in one proportion, which are most of CAD.
/// Each coefficient of N is a blend of an arc's two legs, and the blends are the same for all.
fn arcs_bound(arcs: &[[DVec4; 3]]) -> f64 {
    let [middle, last] = [1, 2].map(|i| arcs[0][i].w / arcs[0][0].w);
    let (w, w_prime) = ([1.0, 2.0 * middle, last], [2.0 * (middle - 1.0), 2.0 * (last - middle)]);
    let d = [DVec2::X * middle, DVec2::ONE * last, DVec2::Y * middle * last].map(|term| 2.0 * term);
    let d_prime = [d[1] - 2.0 * d[0], 2.0 * d[2] - d[1]];
    let (mut n, mut raised, mut w_squared, mut w_cubed) = ([DVec2::ZERO; 4], [DVec2::ZERO; 7], [0.0; 5], [0.0; 7]);
    add_product(&mut n, (&d_prime, [2, 1]), 1.0, (&w, [3, 1]));
    add_product(&mut n, (&d, [3, 1]), -2.0, (&w_prime, [2, 1]));
    add_product(&mut raised, (&n, [4, 1]), 1.0, (&[1.0, 3.0, 3.0, 1.0], [4, 1]));
    add_product(&mut w_squared, (&w, [3, 1]), 1.0, (&w, [3, 1]));
    add_product(&mut w_cubed, (&w_squared, [5, 1]), 1.0, (&w, [3, 1]));
    raised.iter_mut().zip(w_cubed).for_each(|(blend, weight)| *blend /= weight);
    let mut largest = 0.0_f64;
    for [start, corner, end] in arcs {
        let point = |control: &DVec4| control.truncate() * control.w.recip();
        let (first, second) = (point(corner) - point(start), point(end) - point(corner));
        largest =
            raised.iter().map(|blend| (first * blend.x + second * blend.y).length_squared()).fold(largest, f64::max);
    }
    largest.sqrt()
}

fn polynomial_bound(row: &[DVec4]) -> f64 {
    let second_difference = |[a, b, c]: &[DVec4; 3]| (*a - 2.0 * *b + *c).truncate().length_squared();
    let degree = row.len() - 1;
    (degree * (degree - 1)) as f64 * row.array_windows().map(second_difference).fold(0.0, f64::max).sqrt() / row[0].w
}

/// Bounds each term of S″ = (A″ − 2w′S′ − w″S) / w, about the net's mean point and velocity.
fn interval_bound(net: &[DVec4], order: usize) -> f64 {
    fn mean(terms: &[DVec4]) -> DVec4 {
        terms.iter().sum::<DVec4>() / terms.len() as f64
    }
    fn largest(terms: &[DVec4], size: impl Fn(&DVec4) -> f64) -> f64 {
        terms.iter().map(size).fold(0.0, f64::max)
    }
    let derivative = |terms: &[DVec4], order: usize| -> Vec<DVec4> {
        let rows = terms.chunks_exact(order);
        rows.flat_map(|row| row.array_windows().map(move |[a, b]| (*b - *a) * (order - 1) as f64)).collect()
    };
    let center = mean(net);
    let net: Vec<DVec4> =
        net.iter().map(|point| *point - (center.truncate() / center.w * point.w).extend(0.0)).collect();
    let first = derivative(&net, order);
    let second = derivative(&first, order - 1);
    let (drift, velocity) = (mean(&first).w, mean(&first).truncate() / center.w);
    let radius = largest(&net, |point| point.truncate().length() / point.w);
    let (per_weight, most_drift) = (largest(&net, |point| point.w.recip()), largest(&first, |term| term.w.abs()));
    let velocity_error = per_weight
        * (largest(&first, |term| term.truncate().distance(velocity * center.w))
            + largest(&net, |point| (point.w - center.w).abs()) * velocity.length()
            + most_drift * radius);
    let known = 2.0 * drift * velocity;
    per_weight
        * (largest(&second, |term| term.truncate().distance(known)).max(if order == 2 { known.length() } else { 0.0 })
            + 2.0 * largest(&first, |term| (term.w - drift).abs()) * velocity.length()
            + 2.0 * most_drift * velocity_error
            + largest(&second, |term| term.w.abs()) * radius)
}

/// The terms in a row along t, and the rows.
type Shape = [usize; 2];

#[inline(always)]
fn zeroed<T: Copy + Default, const N: usize>(room: &mut Vec<T>, shapes: [Shape; N]) -> [&mut [T]; N] {
    room.clear();
    room.resize(shapes.iter().map(|[order, rows]| order * rows).sum(), T::default());
    let mut rest = room.as_mut_slice();
    std::array::from_fn(|i| rest.split_off_mut(..shapes[i][0] * shapes[i][1]).expect("there is room for all"))
}

/// The derivative in t, kept at the same degree.
#[inline(always)]
fn differentiate<T>(result: &mut [T], terms: &[T], [order, rows]: Shape)
where
    T: Copy + AddAssign + Sub<Output = T> + Mul<f64, Output = T>,
{
    for row in 0..rows {
        let (result, terms) = (&mut result[row * order..][..order], &terms[row * order..][..order]);
        for k in 1..order {
            let term = terms[k] * k as f64 - terms[k - 1] * (order - k) as f64;
            result[k - 1] += term;
            result[k] += term;
        }
    }
}

#[inline(always)]
fn add_product<T>(result: &mut [T], (left, [order, rows]): (&[T], Shape), scale: f64, (right, shape): (&[f64], Shape))
where
    T: Copy + AddAssign + Mul<f64, Output = T>,
{
    for i in 0..rows {
        for j in 0..shape[1] {
            for k in 0..shape[0] {
                let factor = scale * right[j * shape[0] + k];
                let results = &mut result[(i + j) * (order + shape[0] - 1) + k..][..order];
                results.iter_mut().zip(&left[i * order..][..order]).for_each(|(sum, &term)| *sum += term * factor);
            }
        }
    }
}

/// The row of Pascal's triangle with `count` entries.
#[inline(always)]
fn binomials(count: usize) -> impl Iterator<Item = f64> {
    (1..=count).scan(1.0, move |next, k| Some(std::mem::replace(next, *next * (count - k) as f64 / k as f64)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Surface;

    #[test]
    fn arcs_get_the_bound_of_their_rows() {
        let points = [[0.0, 0.0, 1.0], [2.0, 1.0, 0.0], [3.0, 4.0, -1.0]].map(DVec3::from);
        for weights in [[1.0, 0.7, 1.0], [0.3, 2.0, 5.0], [4.0, 0.01, 1.0]] {
            let row = |size: f64| [0, 1, 2].map(|i| (points[i] * size).extend(1.0) * weights[i] / size);
            let expected = Bounder::default().rational_bound(&row(3.0), [3, 1]);
            assert!((arcs_bound(&[row(1.0), row(3.0), row(2.0)]) / expected - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn the_bound_holds_and_tightens_on_a_small_tile() {
        let height = |i: usize| ((i * i * 7) % 5) as f64 * 0.3;
        let points: Vec<DVec3> = (0..12).map(|i| DVec3::new((i / 4) as f64, (i % 4) as f64, height(i))).collect();
        let weights: Vec<f64> = (0..12).map(|i| 0.3 + ((i * 5) % 7) as f64).collect();
        let whole = Surface::bezier([2, 3], points).unwrap().with_weights(weights).unwrap();
        for (width, looseness) in [(1.0, f64::INFINITY), (0.02, 1.01)] {
            let [u, v] = crate::geometry::Direction::BOTH;
            let range = [0.3 * (1.0 - width), 0.3 * (1.0 - width) + width];
            let tile = whole.restricted(u, range).unwrap().restricted(v, range).unwrap();
            let net: Vec<DVec4> = (0..12).map(|i| tile.homogeneous([i / 4, i % 4], DVec3::ZERO)).collect();
            let at = |i: usize| range[0] + width * i as f64 / 30.0;
            let sampled =
                (0..31 * 31).map(|i| whole.derivatives(at(i / 31), at(i % 31)).dvv.length()).fold(0.0, f64::max);
            let bound = Bounder::default().bound(&net, 4, Weights::General) / (width * width);
            let loose = interval_bound(&net, 4) / (width * width);
            assert!(sampled <= loose && loose <= sampled * looseness.powi(50), "{sampled} against {loose}");
            assert!(sampled <= bound * (1.0 + 1e-9) && bound <= sampled * looseness, "{sampled} against {bound}");
        }
    }
}

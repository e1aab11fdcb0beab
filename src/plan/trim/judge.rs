//! Foresees from its corners alone whether a triangle meets the tolerances, and is sound.
//!
//! Along a side the surface's height is nearly a cubic, which the normals at its ends determine.
//! That takes no evaluation, so it can weigh many alternatives. [`probe`](super::probe) checks the result.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::corners::SharpCorners;
use super::mesh::{Node, Side};
use super::prober::Prober;
use crate::plan::object_mesh::FIRST_OWN_ANCHOR;
use crate::plan::soundness::{LEAST_COSINE, Stance};

/// A chord that just meets the angle on its edge may just miss it on the surface, which agrees with the
/// edge only to the file's digits. This margin keeps it from being split again.
const ANGLE_ALLOWANCE: f64 = 1.001;
/// Foresight keeps this much clear of the limit, so that probes seldom overrule it. By trial.
const FORESEEN_SHARE: f64 = 0.985;
/// No Steiner point brings a triangle closer to the surface than its constraint edge is.
pub(super) const BESIDE_CONSTRAINT: f64 = 1.03;
/// The excess of a flat or folded triangle, or of a doubled side: worse than any mere tilt.
const FLAWED: f64 = 5.0;

/// Why a triangle has to change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fault {
    /// This side is too long for the tolerances, or another face has it too.
    Side(usize),
    /// The surface is too far from it, at these weights of its corners.
    Bulge([f64; 3]),
    /// It is folded or flat, or nearly.
    Tilt,
    /// It has an angle below the least that was asked for.
    Thin,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Foresight {
    /// Above 1 if it has the fault. For size, this grows as the square of its sides.
    pub excess: f64,
    pub fault: Fault,
    /// The excess for size alone.
    pub size: f64,
}

/// How the surface runs along a chord.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc {
    /// Its height at the middle.
    pub height: f64,
    /// The part of the cubic that rises on the first half as it falls on the second.
    pub wave: f64,
}

impl Arc {
    #[inline]
    pub fn between([a, b]: [&Node; 2], [first, last]: [DVec3; 2]) -> Self {
        let (chord, turn) = (b.point - a.point, last - first);
        if first == DVec3::ZERO || last == DVec3::ZERO {
            // One normal is enough for a parabola.
            return Self { height: turn.dot(chord) / 4.0, wave: 0.0 };
        }
        // The last factor makes it exact for a circle, to the fourth order.
        let height = turn.dot(chord) / 8.0 * (1.0 + turn.length_squared() / 16.0);
        Self { height, wave: -(first + last).dot(chord) / 2.0 }
    }

    /// The greatest distance between the chord and the surface.
    #[inline]
    pub fn sag(self) -> f64 {
        let at = |t: f64| 4.0 * t * (1.0 - t) * self.height.abs() + t * (1.0 - t) * (1.0 - 2.0 * t) * self.wave.abs();
        // Unlike `max`, this has no care for NaN, and is one instruction.
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        larger(larger(at(0.22), at(0.32)), larger(at(0.41), self.height.abs()))
    }
}

/// What triangles of one face are held to.
#[derive(Clone, Debug)]
pub(super) struct Judge<'p> {
    pub prober: Prober<'p>,
    /// Pairs of anchors that no side may join, the lower first.
    pub forbidden: FxHashSet<[u32; 2]>,
    pub corners: Option<SharpCorners>,
    is_plane: bool,
    /// The inverses of the greatest sag, of the longest side's square, and of the square of the chord
    /// that the angle spans on the unit sphere.
    per_limit: f64,
    per_length: f64,
    per_turn: f64,
    least_sine: f64,
}

impl<'p> Judge<'p> {
    pub fn new(prober: Prober<'p>) -> Self {
        let tolerances = prober.sizing.tolerances;
        let per_turn = (2.0 * (ANGLE_ALLOWANCE * tolerances.angle / 2.0).sin()).powi(-2);
        let (per_limit, per_length) = ((FORESEEN_SHARE * prober.sizing.limit).recip(), tolerances.max_edge.powi(-2));
        let least_sine = tolerances.min_angle.map_or(0.0, |angle| (ANGLE_ALLOWANCE * angle).sin());
        let (is_plane, forbidden) = (prober.domain.is_plane(), FxHashSet::default());
        Self { prober, forbidden, corners: None, is_plane, per_limit, per_length, per_turn, least_sine }
    }

    /// By what factor the square of the angle between two normals is too large.
    #[inline]
    pub fn turning(&self, first: DVec3, last: DVec3) -> f64 {
        if first == DVec3::ZERO || last == DVec3::ZERO { 0.0 } else { first.distance_squared(last) * self.per_turn }
    }

    /// The excess of a chord for its length and its turning, from the squares of that length and of its triangle's width.
    #[inline]
    pub fn stretch(&self, [length, width]: [f64; 2], [first, last]: [DVec3; 2]) -> f64 {
        let sizing = &self.prober.sizing;
        let turning = if width > sizing.shortest.powi(2) { self.turning(first, last) } else { 0.0 };
        turning.max(length * self.per_length)
    }

    /// Whether two corners are one point because an edge between them is degenerate. Such a triangle is left out.
    pub fn is_collapsed(&self, nodes: [&Node; 3], sides: [Side; 3]) -> bool {
        (0..3).any(|i| {
            let (a, b) = (nodes[i], nodes[(i + 1) % 3]);
            let is_near = || ((a.place - b.place) / self.prober.plane.size()).length_squared() < 1e-4;
            let is_same = |anchor: u32| {
                b.anchor == Some(anchor) && (anchor >= FIRST_OWN_ANCHOR || sides[i] != Side::Free || is_near())
            };
            std::ptr::eq(a, b) || a.anchor.is_some_and(is_same)
        })
    }

    pub fn foresee(&self, nodes @ [a, b, c]: [&Node; 3], sides: [Side; 3]) -> Foresight {
        let mut worst = Foresight { excess: 0.0, fault: Fault::Tilt, size: 0.0 };
        let has_anchors = a.anchor.and(b.anchor.or(c.anchor)).or(b.anchor.and(c.anchor)).is_some();
        if std::ptr::eq(a, b) || has_anchors && self.is_collapsed(nodes, sides) {
            return worst;
        }
        let mut weigh = |excess: f64, fault: Fault| {
            if excess > worst.excess {
                (worst.excess, worst.fault) = (excess, fault);
            }
            worst.excess
        };
        let (normals, stance) = (self.prober.normals(nodes), Stance::of([a.shown, b.shown, c.shown]));
        let (mut heights, mut allowed, width) = ([0.0; 3], 1.0_f64, stance.width_squared());
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            let (ends, normals) = ([nodes[i], nodes[j]], [normals[i], normals[j]]);
            let arc = if self.is_plane { Arc::default() } else { Arc::between(ends, normals) };
            heights[i] = arc.height * self.per_limit;
            if matches!(sides[i], Side::Boundary(_) | Side::Block) {
                allowed = allowed.max(BESIDE_CONSTRAINT * heights[i].abs());
            } else {
                weigh(arc.sag() * self.per_limit, Fault::Side(i));
                weigh(self.stretch([stance.sides[i], width], normals), Fault::Side(i));
                weigh(if has_anchors && self.is_doubled(ends) { FLAWED } else { 0.0 }, Fault::Side(i));
            }
        }
        let (height, weights) = peak(heights);
        let size = weigh(height / allowed, Fault::Bulge(weights));

        // Nearly all triangles lie well along the surface, and this tells so without a root.
        let rise = stance.cross.dot(normals[0] + normals[1] + normals[2]);
        if rise * rise.abs() < 7.0 * stance.cross.length_squared()
            || width <= self.prober.sizing.tolerances.resolution.powi(2)
        {
            let has_flaw = self.prober.flaw(nodes, &stance, normals).is_some();
            weigh(
                (1.0 - stance.cosine(normals)) / (1.0 - LEAST_COSINE) + if has_flaw { FLAWED } else { 0.0 },
                Fault::Tilt,
            );
        }
        if let Some(corners) = &self.corners {
            let excess = self.least_sine / stance.least_sine().max(1e-3);
            weigh(if excess > 1.0 && corners.excuse(nodes, &stance) { 0.0 } else { excess }, Fault::Thin);
        }
        Foresight { size, ..worst }
    }

    /// Whether a side is plainly too long, by the normals that its ends have of their own.
    #[inline]
    pub fn is_too_long(&self, a: &Node, b: &Node) -> bool {
        let normals = [a.normal, b.normal];
        self.turning(a.normal, b.normal) > 2.0 || Arc::between([a, b], normals).height.abs() * self.per_limit > 1.5
    }

    #[inline]
    fn is_doubled(&self, [a, b]: [&Node; 2]) -> bool {
        a.anchor.zip(b.anchor).is_some_and(|(a, b)| a == b || self.forbidden.contains(&[a.min(b), a.max(b)]))
    }
}

/// The greatest height inside a triangle, of the quadratic with these heights at the middles of its sides,
/// and the weights of the corners there. It is zero if the quadratic is greatest on a side.
#[inline]
pub(super) fn peak([ab, bc, ca]: [f64; 3]) -> (f64, [f64; 3]) {
    let weights = [bc * (ab + ca - bc), ca * (ab + bc - ca), ab * (bc + ca - ab)];
    if weights.iter().all(|&weight| weight > 0.0) {
        let sum: f64 = weights.iter().sum();
        ((4.0 * ab * bc * ca / sum).abs(), weights.map(|weight| weight / sum))
    } else {
        (0.0, [1.0 / 3.0; 3])
    }
}

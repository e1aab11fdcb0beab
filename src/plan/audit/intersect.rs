//! Whether two triangles meet anywhere but at the corners and the side that they share, by exact predicates.

use glam::{DVec2, DVec3};

/// 1 or -1 for the side of the plane that the point is on; 0 if it is in it.
fn side([a, b, c]: [DVec3; 3], point: DVec3) -> i32 {
    let [a, b, c, d] = [a, b, c, point].map(|DVec3 { x, y, z }| robust::Coord3D { x, y, z });
    sign(robust::orient3d(a, b, c, d))
}

fn turn(a: DVec2, b: DVec2, c: DVec2) -> i32 {
    let [a, b, c] = [a, b, c].map(|DVec2 { x, y }| robust::Coord { x, y });
    sign(robust::orient2d(a, b, c))
}

fn sign(value: f64) -> i32 {
    i32::from(value > 0.0) - i32::from(value < 0.0)
}

/// A map to two of the coordinates, in which a triangle keeps an area.
fn flattening([a, b, c]: [DVec3; 3]) -> impl Fn(DVec3) -> DVec2 + Copy {
    let dropped = (b - a).cross(c - a).abs().max_position();
    move |point| DVec2::new(point[(dropped + 1) % 3], point[(dropped + 2) % 3])
}

pub(super) fn cross(first: [DVec3; 3], second: [DVec3; 3]) -> bool {
    let is_collapsed = |[a, b, c]: [DVec3; 3]| a == b || b == c || c == a;
    if is_collapsed(first) || is_collapsed(second) {
        return false;
    }
    let shared = first.map(|corner| second.iter().position(|&other| other == corner));
    let from = |corners: [DVec3; 3], start: usize| [0, 1, 2].map(|i| corners[(start + i) % 3]);
    match shared.iter().flatten().count() {
        0 => {
            let sides = |corners: [DVec3; 3]| [0, 1, 2].map(|i| [corners[i], corners[(i + 1) % 3]]);
            let is_apart = |plane, [a, b, c]: [DVec3; 3]| (side(plane, a) + side(plane, b) + side(plane, c)).abs() == 3;
            !is_apart(first, second)
                && !is_apart(second, first)
                && (sides(first).iter().any(|&it| pierces(it, second))
                    || sides(second).iter().any(|&it| pierces(it, first)))
        }
        // Both hold the corner, so where they meet ends on a side that is opposite to it.
        1 => {
            let (own, other) = (0..3).find_map(|i| Some((i, shared[i]?))).expect("one is shared");
            let ([_, a, b], [_, c, d]) = (from(first, own), from(second, other));
            pierces([a, b], second) || pierces([c, d], first)
        }
        // They can only lie on one another.
        2 => {
            let [apex, a, b] = from(first, shared.iter().position(Option::is_none).expect("one is not shared"));
            let (other, flat) = (second[3 - shared.iter().flatten().sum::<usize>()], flattening(first));
            turn(flat(a), flat(b), flat(apex)) == turn(flat(a), flat(b), flat(other)) && side(first, other) == 0
        }
        _ => true,
    }
}

/// Whether a segment has a point in a triangle, its border included.
fn pierces([p, q]: [DVec3; 2], triangle @ [a, b, c]: [DVec3; 3]) -> bool {
    let is_one_sided = |signs: [i32; 3]| !(signs.contains(&1) && signs.contains(&-1));
    match [p, q].map(|end| side(triangle, end)) {
        [0, 0] => {
            // In a plane they meet unless the line of one of their sides parts them.
            let flat = flattening(triangle);
            let ([p, q], [a, b, c]) = ([p, q].map(flat), triangle.map(flat));
            let outside = -turn(a, b, c);
            let parts = |[from, to]: [DVec2; 2]| turn(from, to, p) == outside && turn(from, to, q) == outside;
            outside != 0
                && ![[a, b], [b, c], [c, a]].into_iter().any(parts)
                && (turn(p, q, a) + turn(p, q, b) + turn(p, q, c)).abs() < 3
        }
        [first, last] if first == last => false,
        _ => is_one_sided([[a, b], [b, c], [c, a]].map(|[from, to]| side([p, q, from], to))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn triangles_cross_unless_they_only_share_corners_or_a_side() {
        let base = [DVec3::ZERO, DVec3::X * 4.0, DVec3::Y * 4.0];
        let cases: [([[f64; 3]; 3], bool); 11] = [
            ([[1.0, 1.0, -1.0], [1.0, 1.0, 1.0], [9.0, 9.0, 0.0]], true),
            ([[3.0, 3.0, -1.0], [3.0, 3.0, 1.0], [9.0, 9.0, 0.0]], false),
            ([[1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [9.0, 9.0, 1.0]], true),
            ([[1.0, 1.0, 0.0], [2.0, 1.0, 0.0], [1.0, 2.0, 0.0]], true),
            ([[3.0, 3.0, 0.0], [5.0, 3.0, 0.0], [3.0, 5.0, 0.0]], false),
            ([[0.0, 0.0, 0.0], [1.0, 1.0, -1.0], [1.0, 1.0, 1.0]], true),
            ([[0.0, 0.0, 0.0], [-1.0, -1.0, -1.0], [-1.0, -1.0, 1.0]], false),
            ([[0.0, 0.0, 0.0], [-4.0, 0.0, 0.0], [0.0, -4.0, 0.0]], false),
            ([[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [1.0, 1.0, 0.0]], true),
            ([[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [1.0, 1.0, 1e-300]], false),
            ([[0.0, 4.0, 0.0], [4.0, 0.0, 0.0], [0.0, 0.0, 0.0]], true),
        ];
        for (other, expected) in cases {
            let other = other.map(DVec3::from);
            assert_eq!([cross(base, other), cross(other, base)], [expected; 2], "{other:?}");
        }
    }
}

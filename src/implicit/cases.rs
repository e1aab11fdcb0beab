//! The triangles of a cell for each pattern of signs, derived and not tabulated.
//!
//! On each face, segments cut off the runs of inside corners. Both cells at a face see the same
//! segments, which chain into loops. A loop is filled without any diagonal that lies in a face, so
//! every edge of the mesh has exactly two triangles: it is closed and manifold by construction.

use std::sync::LazyLock;

/// An edge of a cell: its inside corner, then its outside one. Bits 0, 1 and 2 of a corner are x, y and z.
pub(super) type Edge = [u8; 2];

/// Anticlockwise from outside the cell.
const FACES: [[u8; 4]; 6] = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

/// Anticlockwise from the outside of the surface. `inside` has a bit for each corner.
pub(super) fn triangles(inside: u8) -> &'static [[Edge; 3]] {
    static CASES: LazyLock<Vec<Vec<[Edge; 3]>>> = LazyLock::new(|| {
        let filled = |ring: &Vec<Edge>| fill(ring).expect("every loop can be filled off the faces").1;
        (0..=u8::MAX).map(|inside| loops(inside).iter().flat_map(filled).collect()).collect()
    });
    &CASES[usize::from(inside)]
}

fn loops(inside: u8) -> Vec<Vec<Edge>> {
    let mut segments = Vec::new();
    for face in FACES {
        let is_inside = |place: usize| inside >> face[place % 4] & 1 != 0;
        for before in (0..4).filter(|&place| !is_inside(place) && is_inside(place + 1)) {
            let last = before + (1..4).take_while(|step| is_inside(before + step)).count();
            segments.push([[before + 1, before], [last, last + 1]].map(|edge| edge.map(|place| face[place % 4])));
        }
    }
    let mut loops = Vec::new();
    while let Some([_, mut end]) = segments.pop() {
        let mut ring = vec![end];
        while let Some(next) = segments.iter().position(|segment| segment[0] == end) {
            end = segments.swap_remove(next)[1];
            ring.push(end);
        }
        loops.push(ring);
    }
    loops
}

/// The triangles with the shortest diagonals, and the sum of their squares.
fn fill(ring: &[Edge]) -> Option<(u32, Vec<[Edge; 3]>)> {
    let last = ring.len() - 1;
    if last == 1 {
        return Some((0, Vec::new()));
    }
    let side = |part: &[Edge]| {
        let length = if part.len() == 2 { 0 } else { diagonal(part[0], part[part.len() - 1])? };
        fill(part).map(|(cost, triangles)| (cost + length, triangles))
    };
    let with_apex = |apex: usize| {
        let (before, after) = (side(&ring[..=apex])?, side(&ring[apex..])?);
        Some((before.0 + after.0, [before.1, after.1, vec![[ring[0], ring[apex], ring[last]]]].concat()))
    };
    (1..last).filter_map(with_apex).min_by_key(|(cost, _)| *cost)
}

/// The squared distance between the middles of two edges, in half cells; `None` if they share a face.
fn diagonal(one: Edge, other: Edge) -> Option<u32> {
    let along = |axis: u8| match [one, other].map(|[a, b]| (a >> axis & 1) + (b >> axis & 1)) {
        [0, 0] | [2, 2] => None,
        [from, to] => Some(u32::from(from.abs_diff(to)).pow(2)),
    };
    (0..3).map(along).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_neighbours_is_manifold_at_their_face() {
        for signs in 0..1_u32 << 12 {
            // Two cells stacked along z, whose corners are numbered 0 to 11.
            let cell = |level: u8| {
                let own = triangles((signs >> (4 * level)) as u8).iter();
                own.map(move |corners| corners.map(|edge| edge.map(|corner| corner + 4 * level)))
            };
            let sides: Vec<_> = cell(0).chain(cell(1)).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
            for &[from, to] in &sides {
                let all = |test: fn(u8) -> bool| from.into_iter().chain(to).all(test);
                let is_outer = [|c| c < 4, |c| c >= 8, |c| c & 1 == 0, |c| c & 1 != 0, |c| c & 2 == 0, |c| c & 2 != 0]
                    .into_iter()
                    .any(all);
                let uses = [[from, to], [to, from]].map(|side| sides.iter().filter(|&&other| other == side).count());
                assert_eq!(uses, [1, usize::from(!is_outer)], "{signs:012b}");
            }
        }
    }
}

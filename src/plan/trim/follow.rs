//! Brings a mesh up to date with samples that its edges have gained, so that it need not start again.

use super::boundary::{Boundary, Context};
use super::mesh::{FaceMesh, Side};
use super::prober::Prober;

/// Splits the mesh's boundary sides from the `old` segments into the `new`. `None` if that cannot
/// be done, which leaves the mesh useless.
pub(super) fn follow(
    context: Context<'_, '_>,
    prober: &Prober<'_>,
    mesh: &mut FaceMesh,
    [old, new]: [&Boundary; 2],
) -> Option<()> {
    // For each old segment the first new one, and for that how many there are.
    let (mut firsts, mut counts, mut next) = (Vec::with_capacity(old.segments.len()), vec![1; new.segments.len()], 0);
    for segment in &old.segments {
        let rest =
            new.segments.get(next..).filter(|rest| rest.first().is_some_and(|it| it.ends[0] == segment.ends[0]))?;
        counts[next] = 1 + rest.iter().position(|part| part.ends[1] == segment.ends[1])? as u32;
        firsts.push(next as u32);
        next += counts[next] as usize;
    }
    let mut pending = Vec::new();
    for (half, link) in mesh.links.iter_mut().enumerate() {
        if let Side::Boundary(segment) = &mut link.side {
            *segment = firsts[*segment as usize];
            pending.extend((counts[*segment as usize] > 1).then_some(half / 3));
        }
    }
    while let Some(triangle) = pending.pop() {
        let long = mesh.sides(triangle).into_iter().enumerate().find_map(|(i, side)| match side {
            Side::Boundary(first) if counts[first as usize] > 1 => Some((3 * triangle + i, first)),
            _ => None,
        });
        let Some((half, first)) = long else { continue };
        let (count, middle) = (counts[first as usize], first + counts[first as usize] / 2);
        (counts[first as usize], counts[middle as usize]) = (count / 2, count - count / 2);
        let sample = new.segments[middle as usize].ends[0];
        let anchor = Some((sample.anchor, context.graph.point(sample.anchor)));
        let node = prober.node(sample.uv, prober.plane.place(sample.uv), anchor);
        mesh.split_side(half, node, [first, middle].map(Side::Boundary))?;
        pending.extend([triangle, mesh.len() - 1]);
    }
    Some(())
}

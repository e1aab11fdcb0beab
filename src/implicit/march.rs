//! Marching cubes over the cells that may hold surface.

use glam::UVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cases;
use super::crossing::Root;
use super::lattice::{Lattice, Node, corner};

const UNUSED: u32 = u32::MAX;

/// The mesh of one lattice.
pub(super) struct LatticeMesh {
    pub roots: Vec<Root>,
    /// Anticlockwise from the outside, in the expression's coordinates.
    pub triangles: Vec<[u32; 3]>,
    /// Cells that may hold surface but touch none that was found, and whether they are inside.
    pub suspects: Vec<(UVec3, bool)>,
    /// How many cells were looked at.
    pub cells: usize,
}

impl LatticeMesh {
    pub fn new(lattice: &Lattice, cells: &[UVec3]) -> Self {
        let (nodes, corners) = nodes_of(lattice, cells);
        let (mut edges, mut triangles) = (Vec::new(), Vec::new());
        let (mut edge_numbers, mut is_met) = (vec![[UNUSED; 3]; nodes.len()], vec![false; nodes.len()]);
        for cell in &corners {
            let values = cell.map(|node| nodes[node as usize].value);
            let inside = values.iter().rfold(0, |bits, &value| bits << 1 | u8::from(value < 0.0));
            let is_undefined = values.iter().any(|value| value.is_nan());
            if is_undefined || !matches!(inside, 0 | u8::MAX) {
                cell.iter().for_each(|&node| is_met[node as usize] = true);
            }
            let mut number = |ends @ [a, b]: cases::Edge| {
                let slot = &mut edge_numbers[cell[usize::from(a & b)] as usize][(a ^ b).ilog2() as usize];
                if *slot == UNUSED {
                    *slot = edges.len() as u32;
                    edges.push(ends.map(|end| cell[usize::from(end)]));
                }
                *slot
            };
            if !is_undefined {
                triangles.extend(cases::triangles(inside).iter().map(|triangle| triangle.map(&mut number)));
            }
        }
        let apart = cells.iter().zip(&corners).filter(|(_, nodes)| !nodes.iter().any(|&node| is_met[node as usize]));
        let suspects = apart.map(|(&cell, corners)| (cell, nodes[corners[0] as usize].value < 0.0)).collect();
        let solve = |ends: &[u32; 2]| Root::between(lattice.tape, ends.map(|node| nodes[node as usize]));
        let roots = keep_solved(&edges.par_iter().map(solve).collect::<Vec<_>>(), &mut triangles);
        Self { roots, triangles, suspects, cells: cells.len() }
    }

    /// Triangle edges that no other triangle runs back along.
    pub fn open_edges(&self) -> u64 {
        let sides = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut sides: Vec<_> = sides.map(|[a, b]| u64::from(a.min(b)) << 32 | u64::from(a.max(b))).collect();
        sides.par_sort_unstable();
        sides.chunk_by(u64::eq).filter(|uses| uses.len() == 1).count() as u64
    }
}

/// The cells' nodes, each evaluated once so that neighbours agree on it, and each cell's eight.
fn nodes_of(lattice: &Lattice, cells: &[UVec3]) -> (Vec<Node>, Vec<[u32; 8]>) {
    let (mut numbers, mut indices) = (FxHashMap::default(), Vec::new());
    numbers.reserve(2 * cells.len());
    let mut number = |index: UVec3| {
        *numbers.entry(index).or_insert_with(|| {
            indices.push(index);
            indices.len() as u32 - 1
        })
    };
    let corners = cells.iter().map(|&cell| std::array::from_fn(|i| number(cell + corner(i as u32)))).collect();
    (indices.into_par_iter().map(|index| lattice.node(index)).collect(), corners)
}

/// Drops the triangles that have a corner with no root, and renumbers the roots that are left.
fn keep_solved(roots: &[Option<Root>], triangles: &mut Vec<[u32; 3]>) -> Vec<Root> {
    triangles.retain(|corners| corners.iter().all(|&corner| roots[corner as usize].is_some()));
    let (mut numbers, mut kept) = (vec![UNUSED; roots.len()], Vec::with_capacity(roots.len()));
    for corner in triangles.as_flattened_mut() {
        let number = &mut numbers[*corner as usize];
        if *number == UNUSED {
            *number = kept.len() as u32;
            kept.extend(roots[*corner as usize]);
        }
        *corner = *number;
    }
    kept
}

//! Finds the edges whose vertices a file lists the wrong way round.
//!
//! Some writers flag each use of an edge by its curve's direction, and then give the vertices against
//! that direction without saying so. On a line it does no harm, but on a circle it picks the other arc.
//! It shows in the loops: such an edge has to be turned in every one that it is in.

use rustc_hash::FxHashMap;

use crate::brep::Coedge;
use crate::brep::heal::chain::{self, Ends};

/// Whether each coedge starts at the vertex where the one before ends.
pub(super) fn is_chained(coedges: &[Coedge]) -> bool {
    coedges
        .iter()
        .zip(coedges.iter().cycle().skip(1))
        .all(|(one, next)| one.vertices()[1].id() == next.vertices()[0].id())
}

/// The entity numbers of those edges, in rising order. A loop is its edges' numbers, and its coedges.
pub(super) fn swapped_edges(loops: impl Iterator<Item = (Vec<u64>, Vec<Coedge>)>) -> Vec<u64> {
    // For each edge: its uses, those that show it swapped, and those that show it is not.
    let mut votes: FxHashMap<u64, [usize; 3]> = FxHashMap::default();
    for (numbers, coedges) in loops {
        let turns = turns(&coedges);
        for (place, number) in numbers.into_iter().enumerate() {
            let [uses, swapped, sound] = votes.entry(number).or_default();
            *uses += 1;
            turns.iter().for_each(|turns| *if turns[place] { &mut *swapped } else { &mut *sound } += 1);
        }
    }
    let is_swapped = |&(_, [uses, swapped, sound]): &(u64, [usize; 3])| uses > 1 && swapped > 0 && sound == 0;
    let mut numbers: Vec<u64> = votes.into_iter().filter(is_swapped).map(|(number, _)| number).collect();
    numbers.sort_unstable();
    numbers
}

/// Which coedges have to be turned; `None` if the loop does not tell. Of two, either could be.
/// If all have to be, the loop is only listed backwards.
fn turns(coedges: &[Coedge]) -> Option<Vec<bool>> {
    if is_chained(coedges) {
        return Some(vec![false; coedges.len()]);
    }
    let turns: Vec<bool> = chain::turned(&coedges.iter().map(Ends::of_coedge).collect::<Vec<_>>(), true)
        .iter()
        .map(|it| it.reversed)
        .collect();
    let turned: Vec<Coedge> =
        coedges.iter().zip(&turns).map(|(it, &turn)| Coedge::new(it.edge(), it.is_reversed() != turn)).collect();
    (coedges.len() > 2 && turns.contains(&false) && is_chained(&turned)).then_some(turns)
}

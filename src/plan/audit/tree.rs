//! A bounding volume hierarchy that finds the pairs of triangles whose boxes overlap, in about n log n steps.

use glam::DVec3;

/// The most triangles in a leaf.
const LEAF: usize = 4;
/// Work on fewer triangles than this stays on one thread.
const ALONE: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub(super) struct Facet {
    pub corners: [DVec3; 3],
    pub face: u32,
    pub number: u32,
    /// Its face is a plane, whose triangles cannot cross one another.
    pub is_flat: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    low: DVec3,
    high: DVec3,
    /// The plane face that all its triangles are of, if there is one.
    plane: Option<u32>,
}

impl Cell {
    fn of(facet: &Facet) -> Self {
        let [a, b, c] = facet.corners;
        Self { low: a.min(b).min(c), high: a.max(b).max(c), plane: facet.is_flat.then_some(facet.face) }
    }

    fn union(self, other: Self) -> Self {
        let plane = self.plane.filter(|_| self.plane == other.plane);
        Self { low: self.low.min(other.low), high: self.high.max(other.high), plane }
    }

    fn may_cross(&self, other: &Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
            && (self.plane.is_none() || self.plane != other.plane)
    }
}

pub(super) struct Tree {
    facets: Vec<Facet>,
    /// That of a branch comes first, then those of its first half, then those of its second.
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Branch<'t> {
    facets: &'t [Facet],
    cells: &'t [Cell],
}

/// How many of a branch's triangles are in its first half, which has whole leaves.
fn first_half(count: usize) -> usize {
    count.div_ceil(LEAF) / 2 * LEAF
}

fn cell_count(facets: usize) -> usize {
    2 * facets.div_ceil(LEAF).max(1) - 1
}

fn join<A: Send, B: Send>(size: usize, one: impl FnOnce() -> A + Send, other: impl FnOnce() -> B + Send) -> (A, B) {
    if size < ALONE { (one(), other()) } else { rayon::join(one, other) }
}

impl Tree {
    pub fn new(mut facets: Vec<Facet>) -> Self {
        let mut cells = vec![Cell::default(); cell_count(facets.len())];
        build(&mut facets, &mut cells);
        Self { facets, cells }
    }

    /// The pairs that `cross`, each once.
    pub fn pairs(&self, cross: fn([DVec3; 3], [DVec3; 3]) -> bool) -> Vec<[&Facet; 2]> {
        Branch { facets: &self.facets, cells: &self.cells }.within(cross)
    }
}

fn build(facets: &mut [Facet], cells: &mut [Cell]) {
    if facets.len() <= LEAF {
        cells[0] = facets.iter().map(Cell::of).reduce(Cell::union).unwrap_or_default();
        return;
    }
    let center = |facet: &Facet| facet.corners[0] + facet.corners[1] + facet.corners[2];
    let some = facets.iter().step_by(facets.len().div_ceil(32)).map(center);
    let (low, high) = some.fold((DVec3::MAX, DVec3::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let (axis, half, size) = ((high - low).max_position(), first_half(facets.len()), facets.len());
    facets.select_nth_unstable_by(half, |a, b| center(a)[axis].total_cmp(&center(b)[axis]));
    let ((first, second), (own, below)) = (facets.split_at_mut(half), cells.split_at_mut(1));
    let (of_first, of_second) = below.split_at_mut(cell_count(half));
    join(size, || build(first, of_first), || build(second, of_second));
    own[0] = of_first[0].union(of_second[0]);
}

impl<'t> Branch<'t> {
    fn halves(self) -> Option<[Self; 2]> {
        (self.facets.len() > LEAF).then(|| {
            let half = first_half(self.facets.len());
            let (facets, cells) = (self.facets.split_at(half), self.cells[1..].split_at(cell_count(half)));
            [Self { facets: facets.0, cells: cells.0 }, Self { facets: facets.1, cells: cells.1 }]
        })
    }

    fn within(self, cross: fn([DVec3; 3], [DVec3; 3]) -> bool) -> Vec<[&'t Facet; 2]> {
        let mut pairs = Vec::new();
        match self.halves() {
            _ if self.cells[0].plane.is_some() => {}
            None => (0..self.facets.len()).for_each(|i| compare(&self.facets[i], &self.facets[..i], cross, &mut pairs)),
            Some([first, second]) => {
                let (one, other) = join(self.facets.len(), || first.within(cross), || second.within(cross));
                pairs.extend(one.into_iter().chain(other));
                first.against(second, cross, &mut pairs);
            }
        }
        pairs
    }

    fn against(self, other: Self, cross: fn([DVec3; 3], [DVec3; 3]) -> bool, pairs: &mut Vec<[&'t Facet; 2]>) {
        if !self.cells[0].may_cross(&other.cells[0]) {
            return;
        }
        let [larger, smaller] = if self.facets.len() >= other.facets.len() { [self, other] } else { [other, self] };
        match larger.halves() {
            Some(halves) => halves.into_iter().for_each(|half| half.against(smaller, cross, pairs)),
            None => larger.facets.iter().for_each(|facet| compare(facet, smaller.facets, cross, pairs)),
        }
    }
}

fn compare<'t>(
    facet: &'t Facet,
    others: &'t [Facet],
    cross: fn([DVec3; 3], [DVec3; 3]) -> bool,
    pairs: &mut Vec<[&'t Facet; 2]>,
) {
    let cell = Cell::of(facet);
    let crosses = |other: &&Facet| cell.may_cross(&Cell::of(other)) && cross(facet.corners, other.corners);
    pairs.extend(others.iter().filter(crosses).map(|other| [facet, other]));
}

use rustc_hash::FxHashMap;

/// 3MF needs faces to share their boundary vertices by index, but each piece brings its own. This gives one
/// index to all vertices that are pinned to the same anchor. Only pinned vertices are remembered, so memory
/// follows the boundaries and not the whole mesh.
#[derive(Debug, Default)]
pub(super) struct Welder {
    of_anchor: FxHashMap<u32, u32>,
    count: u32,
    /// The count when the current piece began.
    base: u32,
    /// The piece's vertices that were joined to earlier ones: their numbers, rising, and their indices.
    joined: Vec<(u32, u32)>,
}

impl Welder {
    pub fn start_piece(&mut self) {
        self.base = self.count;
        self.joined.clear();
    }

    /// Takes the piece's next vertex, and says whether it is a new one.
    pub fn add(&mut self, anchor: Option<u32>) -> bool {
        let index = anchor.map_or(self.count, |anchor| *self.of_anchor.entry(anchor).or_insert(self.count));
        let is_new = index == self.count;
        if is_new {
            self.count += 1;
        } else {
            self.joined.push((self.count - self.base + self.joined.len() as u32, index));
        }
        is_new
    }

    /// The index of a vertex of the current piece.
    pub fn index(&self, number: u32) -> u32 {
        match self.joined.binary_search_by_key(&number, |&(number, _)| number) {
            Ok(place) => self.joined[place].1,
            Err(joined_before) => self.base + number - joined_before as u32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Welder;

    #[test]
    fn vertices_of_one_anchor_share_an_index_within_and_across_pieces() {
        let mut welder = Welder::default();
        let mut weld = |anchors: [Option<u32>; 4]| {
            welder.start_piece();
            (anchors.map(|anchor| welder.add(anchor)), [0, 1, 2, 3].map(|number| welder.index(number)))
        };
        assert_eq!(weld([Some(7), None, Some(7), Some(2)]), ([true, true, false, true], [0, 1, 0, 2]));
        assert_eq!(weld([Some(2), None, Some(7), Some(9)]), ([false, true, false, true], [2, 3, 0, 4]));
    }
}

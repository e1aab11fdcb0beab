//! Puts a part's patches together as pieces of the plan.

use super::budget::Budget;
use super::implicit::Contoured;
use super::orient::{Orienter, sign};
use super::part::PartPlanner;
use super::patch::{FIRST_OWN_ANCHOR, Patch, Patches};
use super::rim::Rim;
use super::{Border, Layout, Piece, Plan, PlannedPart};
use crate::geometry::Bounds;
use crate::model::Omission;

/// A part whose patches are made and turned the right way.
pub(super) struct FinishedPart<'m> {
    planner: PartPlanner<'m>,
    patches: Patches,
    /// For each edge, how much more often it is walked forward than back: by all patches, and by
    /// those whose triangles are known to end on it.
    balances: Vec<[i32; 2]>,
}

impl<'m> FinishedPart<'m> {
    pub fn new(planner: PartPlanner<'m>, mut patches: Patches, keeps_fronts: bool, flips_open: bool) -> Self {
        let of_sheets = &mut patches.of_sheets;
        let orienter = Orienter { sheets: &planner.sheets, patches: of_sheets, network: &planner.network };
        let flips = orienter.flips(keeps_fronts, flips_open);
        let balance = |edge| {
            let walks = orienter
                .passes(edge)
                .into_iter()
                .filter_map(|(sheet, forward)| Some((of_sheets[sheet].as_ref()?, sign(forward != flips[sheet]))));
            walks.fold([0, 0], |[all, known], (patch, walk)| {
                [all + walk, known + if patch.has_own_rim { 0 } else { walk }]
            })
        };
        let balances = planner.network.edges.iter().map(balance).collect();
        for (patch, flipped) in of_sheets.iter_mut().zip(flips) {
            if let Some(Patch { layout: Layout::Face(layout), .. }) = patch.as_deref_mut() {
                layout.flipped = flipped;
            }
        }
        Self { planner, patches, balances }
    }
}

impl Plan {
    /// Appends the next part.
    pub(super) fn gather(&mut self, finished: FinishedPart<'_>, contours: Vec<Contoured>) {
        let FinishedPart { planner, patches: Patches { of_strands, of_sheets }, balances } = finished;
        let PartPlanner { strands, sheets, network, mut failures, .. } = planner;
        let (part, first_piece, first_anchor) = (self.parts.len(), self.pieces.len(), self.anchors.len() as u32);
        // Many models are one large part, whose anchors need no copy.
        if self.anchors.is_empty() {
            self.anchors = network.anchors;
        } else {
            self.anchors.extend(network.anchors);
        }
        let mut patches: Vec<_> = strands
            .iter()
            .zip(of_strands)
            .map(|(strand, patch)| (strand.object, strand.budget, Box::new(patch)))
            .collect();
        patches.extend(
            sheets.iter().zip(of_sheets).filter_map(|(sheet, patch)| Some((sheet.object, sheet.budget, patch?))),
        );
        for (object, budget, patch) in contours {
            match patch {
                Ok(patch) => patches.push((object, budget, Box::new(patch))),
                Err(cause) => failures.push((object, cause.into())),
            }
        }
        patches.sort_by_key(|(object, ..)| *object);

        self.pieces.reserve(patches.len());
        let mut rim: Option<Rim> = None;
        for (object, budget, patch) in patches {
            let has_own_rim = patch.has_own_rim;
            let piece = self.piece(object, part, budget, *patch, first_anchor);
            if has_own_rim {
                rim.get_or_insert_default().add_triangles(&piece);
            }
            self.pieces.push(piece);
        }
        let mut open_edges = 0;
        for (edge, [all, known]) in network.edges.into_iter().zip(balances) {
            let anchors: Vec<u32> = edge.anchors.iter().map(|anchor| anchor + first_anchor).collect();
            match &mut rim {
                _ if known == 0 => {}
                Some(rim) => anchors.array_windows().for_each(|&chord| rim.add(chord, known)),
                None => open_edges += anchors.array_windows().filter(|[from, to]| from != to).count() as u64,
            }
            let piece_of = |sheet: usize| {
                self.pieces[first_piece..].binary_search_by_key(&sheets[sheet].object, |piece| piece.object).ok()
            };
            let piece = edge.uses.iter().find_map(|user| piece_of(user.sheet));
            self.borders.extend(piece.map(|piece| Border { anchors, piece: first_piece + piece, open: all != 0 }));
            self.reach(part, edge.deviation);
        }
        let origin = Bounds::of(self.pieces[first_piece..].iter().map(|piece| piece.origin)).center();
        let open_edges = rim.map_or(open_edges, |rim| rim.open_edges())
            + self.pieces[first_piece..]
                .iter()
                .filter_map(Piece::contour)
                .map(|contour| contour.open_edges)
                .sum::<u64>();
        self.parts.push(PlannedPart { pieces: first_piece..self.pieces.len(), origin, open_edges });
        failures.sort();
        let omission =
            |(object, cause): (usize, String)| Omission { item: self.model.objects()[object].label(object), cause };
        self.omissions.extend(failures.into_iter().map(omission));
    }

    fn piece(&mut self, object: usize, part: usize, budget: Budget, patch: Patch, first_anchor: u32) -> Piece {
        let Patch { layout, mut pins, own_anchors, deviation, .. } = patch;
        for pin in &mut pins {
            pin.anchor = pin
                .anchor
                .checked_sub(FIRST_OWN_ANCHOR)
                .map_or(first_anchor + pin.anchor, |own| self.anchors.len() as u32 + own);
        }
        self.anchors.extend(own_anchors.0);
        let bounds = self.model.objects()[object].shape().bounds();
        let piece = Piece { object, part, origin: bounds.center(), layout, pins };
        let net =
            if let crate::model::Shape::Face(face) = self.shape(&piece) { face.surface().bounds() } else { bounds };
        self.needs_f64 |=
            self.tolerance.is_some() && piece.pins.len() < piece.vertex_count() && !budget.fits_f32(net.diagonal());
        self.reach(part, deviation);
        piece
    }

    /// Records a deviation, given in a part's own units.
    fn reach(&mut self, part: usize, deviation: f64) {
        self.deviation = self.deviation.map(|largest| largest.max(deviation * self.scales[part]));
    }
}

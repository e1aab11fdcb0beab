//! The record of what healing did to a face.

/// One way in which a face had to be mended or completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repair {
    /// The file's pcurves disagreed with its curves in space, or did not close, and are not used.
    PcurvesDropped,
    /// The file gave a hole as the outer loop.
    RolesSwapped,
    /// A hole had no curve.
    EmptyLoopDropped,
    /// The file listed an edge's vertices against its curve, without saying so.
    EdgeEndsSwapped,
    /// A loop listed an edge once too often.
    DuplicateDropped,
    /// A vertex was far from where its edges meet.
    VertexMoved,
    /// A loop's curves were out of order, or some ran the wrong way.
    LoopChained,
    /// Edges that follow one another in a loop ended at two vertices, close together.
    VerticesMerged,
    /// A line closes a gap in a loop.
    GapBridged,
    /// A loop had the face on its wrong side.
    LoopReversed,
    /// A loop left the surface's domain, and follows its border there.
    LoopClipped,
    /// The file's seam was taken out.
    SeamRemoved,
    /// The face goes round a closed surface, and was cut open along a new seam.
    SeamInserted,
    /// An edge ran over a pole, and has a new vertex there.
    SplitAtPole,
    /// An edge was joined to a neighbour's by its shape.
    Sewn,
    /// An edge was split where it meets two neighbours.
    SplitAtJunction,
    /// An edge shorter than the gaps around it became a point.
    EdgeCollapsed,
    /// The face's front disagreed with its neighbours'.
    FaceReversed,
    /// The face's shell was inside out.
    ShellReversed,
}

impl Repair {
    const NAMES: [(Self, &str); 19] = [
        (Self::PcurvesDropped, "pcurves_dropped"),
        (Self::RolesSwapped, "roles_swapped"),
        (Self::EmptyLoopDropped, "empty_loop_dropped"),
        (Self::EdgeEndsSwapped, "edge_ends_swapped"),
        (Self::DuplicateDropped, "duplicate_dropped"),
        (Self::VertexMoved, "vertex_moved"),
        (Self::LoopChained, "loop_chained"),
        (Self::VerticesMerged, "vertices_merged"),
        (Self::GapBridged, "gap_bridged"),
        (Self::LoopReversed, "loop_reversed"),
        (Self::LoopClipped, "loop_clipped"),
        (Self::SeamRemoved, "seam_removed"),
        (Self::SeamInserted, "seam_inserted"),
        (Self::SplitAtPole, "split_at_pole"),
        (Self::Sewn, "sewn"),
        (Self::SplitAtJunction, "split_at_junction"),
        (Self::EdgeCollapsed, "edge_collapsed"),
        (Self::FaceReversed, "face_reversed"),
        (Self::ShellReversed, "shell_reversed"),
    ];

    /// Its name in scene files and reports.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        Self::NAMES.into_iter().map(|(repair, _)| repair)
    }
}

/// A set of repairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Repairs(u32);

impl Repairs {
    pub fn add(&mut self, repair: Repair) {
        self.add_if(true, repair);
    }

    pub fn add_if(&mut self, was_made: bool, repair: Repair) {
        self.0 |= u32::from(was_made) << repair as u32;
    }

    pub fn iter(self) -> impl Iterator<Item = Repair> {
        Repair::all().filter(move |&repair| self.0 & 1 << repair as u32 != 0)
    }
}

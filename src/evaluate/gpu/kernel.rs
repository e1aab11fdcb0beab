//! The compute kernels and their sources.

use std::ops::Range;

use super::layout::{Job, Strip, WORKGROUP};

/// The text of some files in `shaders`, one after another.
macro_rules! wgsl {
    ($($name:literal),+) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $name, ".wgsl"))),+)
    };
}
pub(crate) use wgsl;

/// The sizes that kernels are compiled for, so that a cubic does not pay for degree 31's arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    Four = 4,
    Eight = 8,
    Sixteen = 16,
    Any = 32,
}

impl Order {
    pub const ALL: [Self; 4] = [Self::Four, Self::Eight, Self::Sixteen, Self::Any];

    pub fn holding(order: usize) -> Self {
        match order {
            ..=4 => Self::Four,
            5..=8 => Self::Eight,
            9..=16 => Self::Sixteen,
            _ => Self::Any,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kernel {
    Basis(Order),
    Surface(Order),
    Curve,
    Implicit { curvature: bool },
    Finish { order: Order, curvature: bool },
    Pin,
    Store,
}

impl Kernel {
    /// The kernel that evaluates each class of strips.
    pub const CLASSES: [Self; 6] = [
        Self::Surface(Order::Four),
        Self::Surface(Order::Eight),
        Self::Surface(Order::Sixteen),
        Self::Surface(Order::Any),
        Self::Curve,
        Self::Implicit { curvature: false },
    ];
    /// Which of them takes implicit surfaces.
    pub const IMPLICIT_CLASS: usize = 5;

    /// Which of [`Self::CLASSES`] takes a net of this order in v.
    pub fn class_of(order: usize) -> usize {
        let kernel = if order == 1 { Self::Curve } else { Self::Surface(Order::holding(order)) };
        Self::CLASSES.iter().take_while(|&&class| class != kernel).count()
    }

    pub fn source(self) -> String {
        let (order, text) = match self {
            Self::Basis(order) => (order, wgsl!("functions", "basis")),
            Self::Surface(order) => (order, wgsl!("contract", "ramp", "surface")),
            Self::Curve => (Order::Any, wgsl!("contract", "curve")),
            Self::Implicit { .. } => (Order::Any, wgsl!("implicit")),
            Self::Finish { order, .. } => (order, wgsl!("functions", "jet", "finish")),
            Self::Pin => (Order::Any, wgsl!("pin")),
            Self::Store => (Order::Any, wgsl!("store")),
        };
        let curvature = matches!(self, Self::Finish { curvature: true, .. } | Self::Implicit { curvature: true });
        format!("const ORDER = {}u;\nconst CURVATURE = {curvature};\n{}{text}", order as u32, wgsl!("net", "tables"))
    }

    /// A dispatch over some samples, pins or vertices.
    pub fn over(self, items: Range<usize>) -> Dispatch {
        let cost = if let Self::Basis(order) = self { (order as u64).pow(2) } else { 1 };
        let job = Job { first: items.start as u32, count: items.len() as u32, ..Job::default() };
        Dispatch { kernel: self, job, cost }
    }

    /// A dispatch over a range of `strips`, all of one class.
    pub fn over_strips(self, strips: &[Strip], range: Range<usize>) -> Dispatch {
        let key = usize::from(matches!(self, Self::Finish { .. }));
        let (first, end) = match &strips[range.clone()] {
            [] => (0, 0),
            chosen => (chosen[0].start[key], chosen[chosen.len() - 1].end()[key]),
        };
        let job = Job { first, count: end - first, first_strip: range.start as u32, strip_count: range.len() as u32 };
        Dispatch { kernel: self, job, cost: strips[range].iter().map(|strip| self.cost_in(strip)).max().unwrap_or(1) }
    }

    /// About how many control points or operations one invocation visits in a strip.
    fn cost_in(self, strip: &Strip) -> u64 {
        let [u, v] = strip.orders.map(u64::from);
        match self {
            Self::Implicit { .. } => 16 * u64::from(strip.stride.max(1)),
            Self::Finish { order, .. } => 3 * (order as u64).pow(2),
            _ => (u + u64::from(strip.height)) * v.max(1),
        }
    }
}

/// Drivers reset a GPU whose submit takes about two seconds. This is a tenth of that, at a billion visits a second.
const WORK_OF_A_SUBMIT: u64 = 200_000_000;

/// The dispatches that have work, cut and grouped so that no submit has too much. There is at least one submit.
pub(super) fn submits(dispatches: &[Dispatch]) -> Vec<Vec<Dispatch>> {
    let (mut all, mut current, mut room) = (Vec::new(), Vec::new(), WORK_OF_A_SUBMIT);
    for &(mut rest) in dispatches {
        while rest.job.count > 0 {
            let count = u64::from(rest.job.count).min((room / rest.cost).max(current.is_empty().into())) as u32;
            if count == 0 {
                all.push(std::mem::take(&mut current));
                room = WORK_OF_A_SUBMIT;
                continue;
            }
            current.push(Dispatch { job: Job { count, ..rest.job }, ..rest });
            room = room.saturating_sub(u64::from(count) * rest.cost);
            (rest.job.first, rest.job.count) = (rest.job.first + count, rest.job.count - count);
        }
    }
    all.push(current);
    all
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dispatch {
    pub kernel: Kernel,
    pub job: Job,
    /// Of one item, at most.
    pub cost: u64,
}

impl Dispatch {
    /// The most in one pass: the bases and each class's finish at each size, the classes, and the pins.
    pub const MOST: usize = (Order::ALL.len() + 1) * (Kernel::CLASSES.len() + 1);

    pub fn workgroups(&self) -> u32 {
        // WGSL `STORES`.
        let each = if self.kernel == Kernel::Store { 64 } else { 1 };
        self.job.count.div_ceil(WORKGROUP * each)
    }
}

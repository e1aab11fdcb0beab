//! Shares out work whose items differ widely in cost, as the faces of a model do.

use rayon::iter::{IndexedParallelIterator, MaxLen};

const TASKS_PER_THREAD: usize = 32;

pub(crate) trait Uneven: IndexedParallelIterator {
    /// Cuts the items into small tasks. Left alone, rayon starts with a few large ones, and cannot
    /// take back one that turns out to hold most of the work.
    fn uneven(self) -> MaxLen<Self> {
        let most = self.len().div_ceil(TASKS_PER_THREAD * rayon::current_num_threads());
        self.with_max_len(most)
    }
}

impl<I: IndexedParallelIterator> Uneven for I {}

//! Measures work by the memory that it allocates, which unlike time does not depend on the machine's load.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// All the bytes that this thread has asked for. Freeing them takes none off.
    static ALLOCATED: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` unchanged, and the counter itself never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size() as u64);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

/// Runs `work`, and returns its result with the number of bytes that it allocated in all.
///
/// It gets a thread pool of one, so that its parallel parts are counted and other tests are not.
pub fn count<T: Send>(work: impl FnOnce() -> T + Send) -> (T, u64) {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let before = ALLOCATED.get();
        (work(), ALLOCATED.get() - before)
    })
}

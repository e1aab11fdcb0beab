//! Tunes glibc's allocator for a job that fills memory from many threads and then exits.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_int;
use std::ptr;

/// The largest block that glibc keeps in a thread's cache.
const CACHED: usize = 1024;

/// glibc grows and shrinks its heaps in small steps, and maps each large block afresh. Those calls,
/// and the page faults after them, are a twentieth of a typical conversion.
pub fn grow_in_strides() {
    const M_TRIM_THRESHOLD: c_int = -1;
    const M_TOP_PAD: c_int = -2;
    const M_MMAP_THRESHOLD: c_int = -3;
    unsafe extern "C" {
        fn mallopt(parameter: c_int, value: c_int) -> c_int;
    }
    for (parameter, mebibytes) in [(M_TRIM_THRESHOLD, 32), (M_TOP_PAD, 8), (M_MMAP_THRESHOLD, 8)] {
        // SAFETY: it only sets a threshold, under the allocator's own lock. A refusal leaves the default.
        unsafe { mallopt(parameter, mebibytes << 20) };
    }
}

/// The system's allocator, but small blocks grow by moving. glibc's `realloc` passes over the thread's
/// cache and locks the heap that the block came from, which is often another thread's.
struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

// SAFETY: every block comes from `System` and goes back to it with its own layout.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if layout.size() > CACHED {
            return unsafe { System.realloc(block, layout, size) };
        }
        // SAFETY: the caller vouches for the new size, and the copy fits both blocks.
        unsafe {
            let moved = System.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                System.dealloc(block, layout);
            }
            moved
        }
    }
}

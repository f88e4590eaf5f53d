//! Asking the system for memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

/// The system's allocator, except that running out of memory is a refusal like any other, not an abort, and
/// that large blocks ask for huge pages.
#[doc(hidden)]
pub struct RefusingAllocator;

/// A flat circuit is a few large arrays, and faulting them in page by page takes a fifth of the compile time.
#[cfg(target_os = "linux")]
fn advise_huge_pages(memory: *mut u8, size: usize) {
    const PAGE: usize = 1 << 12;
    const HUGE_PAGE: usize = 1 << 21;
    if size >= 2 * HUGE_PAGE {
        let offset = memory.addr() % PAGE;
        // SAFETY: the advice changes no contents, and failing is harmless. It covers whole pages of the block, so that
        // the mapping stays in one piece and can still be moved.
        unsafe { libc::madvise(memory.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages(_: *mut u8, _: usize) {}

fn or_refuse(memory: *mut u8, size: usize) -> *mut u8 {
    if memory.is_null() {
        _ = std::io::stderr().write_all(b"error: out of memory: the circuit is too large for this process's limit\n");
        std::process::exit(2);
    }
    advise_huge_pages(memory, size);
    memory
}

// SAFETY: every call goes to `System` unchanged, and `or_refuse` does not unwind.
unsafe impl GlobalAlloc for RefusingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_refuse(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_refuse(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_refuse(unsafe { System.realloc(memory, layout, size) }, size)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

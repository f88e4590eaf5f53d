//! Running out of memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

/// The system's allocator, except that running out of memory is a refusal like any other, not an abort.
#[doc(hidden)]
pub struct RefusingAllocator;

fn or_refuse(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        _ = std::io::stderr().write_all(b"error: out of memory: the circuit is too large for this process's limit\n");
        std::process::exit(2);
    }
    memory
}

// SAFETY: every call goes to `System` unchanged, and `or_refuse` does not unwind.
unsafe impl GlobalAlloc for RefusingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_refuse(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_refuse(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_refuse(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

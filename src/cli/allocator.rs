//! The command's allocator.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::LazyLock;

/// The system moves a block of this size without a copy, and takes it back at once, which `--memory-limit` counts on.
/// Under a cap on the address space every block counts as large, since mimalloc would reserve most of it.
static LARGE: LazyLock<usize> = LazyLock::new(|| if has_capped_address_space() { 0 } else { 32 << 20 });

#[cfg(unix)]
fn has_capped_address_space() -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: it only writes to `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY }
}

#[cfg(not(unix))]
fn has_capped_address_space() -> bool {
    false
}

/// Running out of memory is a refusal like any other, not an abort.
///
/// All but large blocks come from mimalloc. It hands the memory of one pass on to the next, in huge pages where it can,
/// and page faults would otherwise take a quarter of the time to compile.
#[doc(hidden)]
pub struct RefusingAllocator;

fn or_refuse(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        _ = std::io::stderr().write_all(b"error: out of memory: the circuit is too large for this process's limit\n");
        std::process::exit(2);
    }
    memory
}

#[inline(always)]
fn source(size: usize) -> &'static dyn GlobalAlloc {
    if size < *LARGE { &MiMalloc } else { &System }
}

// SAFETY: a block's size picks its allocator, so it goes back to the one that it came from. `or_refuse` does not unwind.
unsafe impl GlobalAlloc for RefusingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_refuse(unsafe { source(layout.size()).alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_refuse(unsafe { source(layout.size()).alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if (layout.size() < *LARGE) == (size < *LARGE) {
            return or_refuse(unsafe { source(size).realloc(memory, layout, size) });
        }
        // SAFETY: the caller promises that `size` suits the alignment, and both blocks hold the bytes that are copied.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            moved.copy_from_nonoverlapping(memory, size.min(layout.size()));
            self.dealloc(memory, layout);
            moved
        }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { source(layout.size()).dealloc(memory, layout) }
    }
}

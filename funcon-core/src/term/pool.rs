//! Memory for term nodes: a free list for each small size, on each thread.
//!
//! Rewriting makes and drops a node at nearly every step, and a library cannot choose its
//! user's allocator. Chunks are never returned to the system: a thread that ends leaves its
//! free blocks to the next one.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};

/// Blocks of fewer words than this are pooled.
const CLASSES: usize = 20;
const CHUNK_WORDS: usize = 1 << 13;

type Word = *mut u8;

struct Pool {
    free: [Cell<*mut Word>; CLASSES],
    /// Bytes taken from the system, less those given back.
    held: Cell<isize>,
}

/// A free list that no thread owns, with the size of its blocks.
struct Orphan(usize, *mut Word);

// SAFETY: nothing else refers to the blocks of a free list.
unsafe impl Send for Orphan {}

static ORPHANS: Mutex<Vec<Orphan>> = Mutex::new(Vec::new());

struct Bequest;

impl Drop for Bequest {
    fn drop(&mut self) {
        let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
        POOL.with(|pool| {
            let lists = pool.free.iter().map(|list| list.replace(ptr::null_mut())).enumerate();
            orphans.extend(lists.filter(|(_, l)| !l.is_null()).map(|(words, l)| Orphan(words, l)));
        });
    }
}

thread_local! {
    // Has no destructor, so it outlives every term on its thread.
    static POOL: Pool = const {
        Pool { free: [const { Cell::new(ptr::null_mut()) }; CLASSES], held: Cell::new(0) }
    };
    static BEQUEST: Bequest = const { Bequest };
}

/// The bytes that this thread holds for terms.
pub(crate) fn bytes_held() -> isize {
    POOL.with(|pool| pool.held.get())
}

/// Counts memory that a term holds outside its node.
pub(super) fn account(bytes: isize) {
    POOL.with(|pool| pool.held.set(pool.held.get() + bytes));
}

fn layout(words: usize) -> Layout {
    Layout::array::<Word>(words.max(1)).expect("a node's length fits in 32 bits")
}

#[inline(never)]
fn from_system(words: usize) -> NonNull<Word> {
    let layout = layout(words);
    account(layout.size() as isize);
    // SAFETY: the layout is not empty.
    NonNull::new(unsafe { alloc(layout) }.cast()).unwrap_or_else(|| handle_alloc_error(layout))
}

/// A new, non-empty free list.
#[cold]
fn refill(words: usize) -> *mut Word {
    // Fails only while the thread is ending; its last few blocks are then lost.
    let _ = BEQUEST.try_with(|_| ());
    let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(position) = orphans.iter().position(|orphan| orphan.0 == words) {
        return orphans.swap_remove(position).1;
    }
    let chunk = from_system(CHUNK_WORDS).as_ptr();
    let mut list: *mut Word = ptr::null_mut();
    for block in (0..CHUNK_WORDS / words).rev() {
        // SAFETY: the block lies inside the chunk.
        unsafe {
            let block = chunk.add(block * words);
            block.write(list.cast());
            list = block;
        }
    }
    list
}

/// An uninitialised block of `words` words, which must be at least one.
#[inline(always)]
pub(super) fn allocate(words: usize) -> NonNull<Word> {
    if words >= CLASSES {
        return from_system(words);
    }
    POOL.with(|pool| {
        let mut block = pool.free[words].get();
        if block.is_null() {
            block = refill(words);
        }
        // SAFETY: a free block is not null, and its first word links to the next.
        unsafe {
            pool.free[words].set(block.read().cast());
            NonNull::new_unchecked(block)
        }
    })
}

/// # Safety
///
/// `block` came from `allocate(words)` on this thread, and is not used again.
#[inline(always)]
pub(super) unsafe fn release(block: NonNull<Word>, words: usize) {
    if words >= CLASSES {
        account(-(layout(words).size() as isize));
        // SAFETY: `from_system` made it with this layout.
        return unsafe { dealloc(block.as_ptr().cast(), layout(words)) };
    }
    // SAFETY: the caller gives the block up.
    POOL.with(|pool| unsafe { block.write(pool.free[words].replace(block.as_ptr()).cast()) });
}

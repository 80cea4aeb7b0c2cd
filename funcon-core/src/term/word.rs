//! A term in one word, and the safe operations on it.
//!
//! Small integers, characters, atoms and constants are held in the word. Anything else is a
//! counted pointer to a node: a 16-byte header, then its slots. This module and the pool
//! hold all of the `unsafe` code for terms; `docs/performance.md` has what the pool gains.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::ptr::{self, NonNull};

use super::facts::LINKS;
use super::{Payload, Symbol, pool};

const _: () = assert!(usize::BITS == 64, "funcon-core needs a 64-bit target");

/// A funcon term: a value, a computation or a sequence of them.
///
/// Terms are immutable and share their parts, so a clone is cheap. They stay on the thread
/// that made them. Dropping, comparing, hashing and printing work at any depth.
///
/// ```
/// use funcon_core::Term;
///
/// let pair = Term::tuple([Term::from(1), Term::from("a")]);
/// assert_eq!(pair.to::<(i64, String)>(), Some((1, "a".to_owned())));
/// ```
#[repr(transparent)]
pub struct Term(NonNull<Header>);

#[repr(C)]
struct Header {
    count: Cell<u32>,
    form: Form,
    facts: u8,
    /// The number of slots, or `u16::MAX` where it is `len`, and two more if located.
    slots: u16,
    head: Symbol,
    len: u32,
}

/// What follows a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Form {
    /// The arguments.
    Flat,
    /// The arguments, then the span and the size.
    Located,
    /// The first argument, then a node whose arguments are the rest.
    Cons,
    /// A flat node, then the offset into it.
    Slice,
    /// Compiled code, its entry point, then the values that it captured.
    Closure,
    /// No slots, but one word of bits.
    Bits,
    /// No slots, but one word that owns a `Payload`.
    Boxed,
}

const HEADER_WORDS: usize = 2;
const TAG_MASK: usize = 7;
const CONSTANT: usize = 2;
const CHARACTER: usize = 4;
const ATOM: usize = 6;

/// A term, by its tag.
pub(super) enum Word {
    Small,
    Constant(Symbol),
    Character,
    Atom,
    Node,
}

impl Term {
    #[inline(always)]
    const fn immediate(word: usize) -> Self {
        Self(NonNull::without_provenance(NonZeroUsize::new(word).expect("a tag is not zero")))
    }

    /// The word itself. Equal words are equal terms.
    #[inline(always)]
    pub(crate) fn word(&self) -> usize {
        self.0.addr().get()
    }

    /// The integer, if it fits in 63 bits.
    #[inline(always)]
    pub(crate) const fn small(value: i64) -> Option<Self> {
        match value.checked_add(value) {
            Some(double) => Some(Self::immediate(double as usize | 1)),
            None => None,
        }
    }

    /// An index or a length.
    #[inline(always)]
    pub(crate) const fn index(value: usize) -> Self {
        Self::immediate(value << 1 | 1)
    }

    /// A constructor, a type or a sequence with no arguments.
    #[inline(always)]
    pub(crate) const fn constant(symbol: Symbol) -> Self {
        Self::immediate((symbol.0 as usize) << 32 | CONSTANT)
    }

    #[inline(always)]
    pub(super) const fn character(value: char) -> Self {
        Self::immediate((value as usize) << 32 | CHARACTER)
    }

    /// The atom that prints as `atom("@number")`. The number has at most 61 bits.
    #[inline(always)]
    pub(crate) const fn atom(number: u64) -> Self {
        Self::immediate((number as usize) << 3 | ATOM)
    }

    #[inline(always)]
    pub(super) fn tag(&self) -> Word {
        match self.word() & TAG_MASK {
            0 => Word::Node,
            CONSTANT => Word::Constant(Symbol((self.word() >> 32) as u32)),
            CHARACTER => Word::Character,
            ATOM => Word::Atom,
            _ => Word::Small,
        }
    }

    #[inline(always)]
    pub(crate) fn as_small(&self) -> Option<i64> {
        (self.word() & 1 == 1).then(|| self.word() as i64 >> 1)
    }

    #[inline(always)]
    pub(crate) fn as_character(&self) -> Option<char> {
        (self.word() & TAG_MASK == CHARACTER).then(|| char::from_u32((self.word() >> 32) as u32))?
    }

    #[inline(always)]
    pub(crate) fn as_atom(&self) -> Option<u64> {
        (self.word() & TAG_MASK == ATOM).then(|| self.word() as u64 >> 3)
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        if self.word() & TAG_MASK != 0 {
            return None;
        }
        // SAFETY: an untagged word points to a node, which this term keeps alive.
        Some(unsafe { self.0.as_ref() })
    }

    /// The head and length of a node.
    #[inline(always)]
    pub(crate) fn node(&self) -> Option<(Symbol, usize)> {
        self.header().map(|header| (header.head, header.len as usize))
    }

    #[inline(always)]
    pub(super) fn form(&self) -> Option<Form> {
        self.header().map(|header| header.form)
    }

    #[inline(always)]
    pub(super) fn node_facts(&self) -> Option<u8> {
        self.header().map(|header| header.facts)
    }

    /// Whether another term holds the same node.
    pub(crate) fn is_shared(&self) -> bool {
        self.header().is_some_and(|header| header.count.get() > 1)
    }

    /// The arguments of a flat node of fewer than 65,535.
    #[inline(always)]
    pub(crate) fn short_args(&self) -> Option<&[Term]> {
        let header =
            self.header().filter(|header| header.form == Form::Flat && header.slots != u16::MAX)?;
        // SAFETY: `new_node` initialised this many slots after the header.
        Some(unsafe {
            std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), header.slots.into())
        })
    }

    #[inline(always)]
    pub(super) fn slots(&self) -> &[Term] {
        let Some(header) = self.header() else {
            return &[];
        };
        // SAFETY: `new_node` initialised this many slots after the header.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), header.slot_count()) }
    }

    /// A node whose slots come from `slot`. `facts` is given the slots.
    #[inline(always)]
    pub(super) fn new_node(
        (form, head, len): (Form, Symbol, usize),
        slots: usize,
        mut slot: impl FnMut(usize) -> Term,
        facts: impl FnOnce(&[Term]) -> u8,
    ) -> Self {
        let header = Header {
            count: Cell::new(1),
            form,
            facts: 0,
            slots: u16::try_from(slots).unwrap_or(u16::MAX),
            head,
            len: u32::try_from(len).expect("the size limit keeps lengths within 32 bits"),
        };
        assert!(!matches!(form, Form::Bits | Form::Boxed) && header.slot_count() == slots);
        let node = pool::allocate(HEADER_WORDS + slots).cast::<Header>();
        // SAFETY: the block has room for the header and the slots, and all are written before
        // a term points to it. A panic in between only leaks.
        unsafe {
            let first = node.add(1).cast::<Term>();
            for index in 0..slots {
                first.add(index).write(slot(index));
            }
            let own = if head == Symbol::LINK { LINKS } else { 0 };
            let facts = own | facts(std::slice::from_raw_parts(first.as_ptr(), slots));
            node.write(Header { facts, ..header });
        }
        Self(node)
    }

    #[inline(always)]
    fn new_leaf<T>(form: Form, head: Symbol, len: u32, facts: u8, word: T) -> Self {
        const { assert!(size_of::<T>() == 8) };
        let node = pool::allocate(HEADER_WORDS + 1).cast::<Header>();
        // SAFETY: the block has room for the header and one word.
        unsafe {
            node.write(Header { count: Cell::new(1), form, facts, slots: 0, head, len });
            node.add(1).cast::<T>().write(word);
        }
        Self(node)
    }

    #[inline(always)]
    pub(super) fn new_bits(head: Symbol, bits: u64) -> Self {
        Self::new_leaf(Form::Bits, head, 0, 0, bits)
    }

    #[inline(always)]
    pub(super) fn bits(&self, head: Symbol) -> Option<u64> {
        let header = self.header()?;
        // SAFETY: `new_bits` wrote the word.
        (header.head == head && header.form == Form::Bits)
            .then(|| unsafe { self.0.add(1).cast().read() })
    }

    pub(super) fn new_boxed(head: Symbol, facts: u8, payload: Payload) -> Self {
        pool::account(payload.bytes());
        Self::new_leaf(Form::Boxed, head, 0, facts, Box::new(payload))
    }

    #[inline]
    pub(super) fn payload(&self) -> Option<&Payload> {
        // SAFETY: `new_boxed` wrote the box, which lives as long as the node.
        (self.form()? == Form::Boxed)
            .then(|| unsafe { &**self.0.add(1).cast::<Box<Payload>>().as_ref() })
    }
}

impl Header {
    #[inline(always)]
    fn slot_count(&self) -> usize {
        match self.slots {
            u16::MAX => self.len as usize + 2 * usize::from(self.form == Form::Located),
            slots => usize::from(slots),
        }
    }

    /// Gives up one reference, and says whether it was the last.
    #[inline(always)]
    fn give_up(&self) -> bool {
        self.count.set(self.count.get() - 1);
        self.count.get() == 0
    }
}

impl Clone for Term {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.count.set(header.count.get().wrapping_add(1));
            if header.count.get() == 0 {
                std::process::abort();
            }
        }
        Self(self.0)
    }
}

impl Drop for Term {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header().is_some_and(Header::give_up) {
            // SAFETY: that was the last reference.
            unsafe { destroy(self.0) }
        }
    }
}

/// Where a dead node links to the next one: over its head and length.
///
/// # Safety
///
/// `node` points to a node.
#[inline(always)]
unsafe fn link(node: NonNull<Header>) -> NonNull<*mut Header> {
    // SAFETY: a header is two words.
    unsafe { node.cast().add(1) }
}

/// Frees a node and all that only it refers to. Dead nodes wait in a list that runs through
/// the nodes themselves, so this needs neither stack nor memory.
///
/// # Safety
///
/// No term refers to `node`.
#[inline(never)]
unsafe fn destroy(mut node: NonNull<Header>) {
    // SAFETY: each node on the list is dead and is freed once. Its slot count moves to
    // `count` before the link overwrites `len`.
    unsafe {
        let mut waiting: *mut Header = ptr::null_mut();
        let mut slots = node.as_ref().slot_count();
        loop {
            match node.as_ref().form {
                Form::Bits => pool::release(node.cast(), HEADER_WORDS + 1),
                Form::Boxed => destroy_boxed(node),
                _ => {
                    for index in 0..slots {
                        let child = node.add(1).cast::<Term>().add(index).as_ref();
                        if let Some(header) = child.header().filter(|header| header.give_up()) {
                            header.count.set(header.slot_count() as u32);
                            link(child.0).write(waiting);
                            waiting = child.0.as_ptr();
                        }
                    }
                    pool::release(node.cast(), HEADER_WORDS + slots);
                }
            }
            let Some(next) = NonNull::new(waiting) else {
                return;
            };
            (node, slots, waiting) = (next, next.as_ref().count.get() as usize, link(next).read());
        }
    }
}

thread_local! {
    /// Whether a payload is being dropped, and the boxed nodes that died meanwhile.
    static DYING: (Cell<bool>, Cell<*mut Header>) =
        const { (Cell::new(false), Cell::new(ptr::null_mut())) };
}

/// A payload may hold terms that hold payloads, so only the outermost call drops them.
///
/// # Safety
///
/// `node` is boxed, and no term refers to it.
#[cold]
unsafe fn destroy_boxed(node: NonNull<Header>) {
    // SAFETY: as in `destroy`; each box is read out once.
    DYING.with(|(busy, waiting)| unsafe {
        link(node).write(waiting.replace(node.as_ptr()));
        if busy.replace(true) {
            return;
        }
        while let Some(node) = NonNull::new(waiting.get()) {
            waiting.set(link(node).read());
            let payload = node.add(1).cast::<Box<Payload>>().read();
            pool::release(node.cast(), HEADER_WORDS + 1);
            pool::account(-payload.bytes());
        }
        busy.set(false);
    });
}

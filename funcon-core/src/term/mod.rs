//! Terms: values, computations and sequences.
//!
//! Nothing here knows a rule. `word` and `pool` are the representation; the other modules
//! are safe code on top of it.

mod args;
mod build;
mod closure;
mod collections;
mod facts;
mod integer;
mod order;
#[allow(unsafe_code)]
mod pool;
mod sharing;
mod symbol;
mod table;
mod view;
#[allow(unsafe_code)]
mod word;

pub use args::Args;
pub(crate) use closure::Code;
pub use collections::{Map, Multiset, Set};
pub use integer::Integer;
pub(crate) use pool::bytes_held;
pub(crate) use sharing::STRIDE;
pub(crate) use symbol::{Class, Symbol};
pub use view::View;
pub use word::Term;

/// What does not fit in slots.
enum Payload {
    Integer(num_bigint::BigInt),
    Tree(table::Tree),
    Span(crate::source::Span),
    Code(std::rc::Rc<dyn Code>),
}

impl Payload {
    /// About how much memory it holds of its own, for the memory limit.
    fn bytes(&self) -> isize {
        match self {
            Self::Integer(value) => (value.bits() / 8) as isize,
            _ => size_of::<Self>() as isize,
        }
    }
}

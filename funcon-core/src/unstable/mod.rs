//! **Unstable** funcons: threads, locks, notifications, memos, indices and postponed effects.
//!
//! They follow the PLanCompS project's Unstable-Funcons-beta, and may change in any release.
//! They are therefore not in the prelude:
//!
//! ```
//! use funcon_core::{Runner, Term, prelude::*, unstable::*};
//!
//! let program = term!(multithread give(
//!     thread-activate thread-joinable thunk closure integer-add(1, 2),
//!     sequential(thread-join given, print thread-value given)));
//! assert_eq!(Runner::new().run(&program).output, [Term::from(3)]);
//! ```

mod indexing;
mod locks;
mod memos;
mod multithreading;
mod notifications;
mod postponing;
mod scheduling;
mod synchronising;

pub use indexing::*;
pub use locks::*;
pub use memos::*;
pub use multithreading::*;
pub use notifications::*;
pub use postponing::*;
pub use scheduling::*;
pub use synchronising::*;

//! The macros and the whole funcon library: `use funcon_core::prelude::*`.

#[doc(no_inline)]
pub use crate::library::{
    abrupting::*, abstractions::*, binding::*, bits::*, booleans::*, breaking::*, characters::*,
    classes::*, continuing::*, controlling::*, datatypes::*, failing::*, floats::*, flowing::*,
    functions::*, generating::*, giving::*, graphs::*, integers::*, interacting::*, linking::*,
    lists::*, maps::*, multisets::*, null::*, objects::*, patterns::*, records::*, references::*,
    returning::*, sequences::*, sets::*, storing::*, strings::*, throwing::*, thunks::*, trees::*,
    tuples::*, types::*, variants::*, vectors::*,
};
#[doc(no_inline)]
pub use crate::{funcon, rule, term};

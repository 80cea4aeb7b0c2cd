//! A block that lists another crate's auxiliary name may use it.

use funcon_core::Runner;
use funcon_core::prelude::*;
use strict::IN_PENCE;

funcon! {
    Auxiliary in-pence

    Funcon pound : =>integers ~> in-pence(1)
}

#[test]
fn a_listed_auxiliary_name_runs() {
    assert_eq!(Runner::new().run(&term!(pound)).value(), Some(100));
}

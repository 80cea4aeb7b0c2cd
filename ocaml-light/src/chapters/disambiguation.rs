//! Appendix A: the precedence of expressions, patterns and types, in one order.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter disambiguation

    Precedence prefix > left field > left application > negation
        > right power > left product > left sum > right cons > right concatenation
        > left comparison > right conjunction > right disjunction > tuple
        > right assignment > conditional > right sequence > binder
        > right arrow > left alternative > left alias
}

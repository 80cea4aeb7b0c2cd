//! Names from the modules of the standard library, such as `List.map` and `Queue.Empty`.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter paths

    Syntax
        value-path ::= ... | module-name "." value-path
        constr ::= ... | module-name "." constr
        typeconstr ::= ... | module-name "." typeconstr
}

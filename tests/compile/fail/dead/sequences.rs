use funcon_core::prelude::*;

funcon! {
    Funcon count(_: values) : =>integers
    Rule count[_, V*] ~> integer-add(1, count[V*])
    Rule
        V =/= W
        ----------------------
        count[V, W, _*] ~> 2
}

fn main() {}

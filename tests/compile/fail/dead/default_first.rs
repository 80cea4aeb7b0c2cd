use funcon_core::prelude::*;

funcon! {
    Funcon factorial(_: natural-numbers) : =>natural-numbers
    Rule factorial(N) ~> integer-multiply(N, factorial integer-subtract(N, 1))
    Rule factorial(0) ~> 1
}

fn main() {}

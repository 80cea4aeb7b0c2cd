use funcon_core::prelude::*;
use strict::WORTH;

rule! { worth('x') ~> 10 }
rule! { if-true-else(null-value, X, Y) ~> Y }

fn main() {}

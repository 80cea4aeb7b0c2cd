(* Floats. `round` is in the core library. *)

let pi = 0x1.921fb54442d18p1
let infinity = infinity
let nan = nan
let epsilon = epsilon_float
let abs = abs_float
let sqrt = sqrt
let pow = ( ** )
let rem = mod_float
let floor = floor
let ceil = ceil
let trunc x = if x < 0. then ceil x else floor x
let is_nan x = x <> x
let is_integer x = x -. floor x = 0.
let min a b = if Float.is_nan a || a < b || (a = b && 1. /. a < 0.) then a else b
let max a b = if Float.is_nan a || a > b || (a = b && 1. /. a > 0.) then a else b
let compare = compare
let equal a b = compare a b = 0
let of_int = float_of_int
let to_int = int_of_float
let of_string = float_of_string
let to_string = string_of_float

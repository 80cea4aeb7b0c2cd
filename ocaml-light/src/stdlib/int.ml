(* Integers. *)

let zero = 0
let one = 1
let add = ( + )
let sub = ( - )
let mul = ( * )
let neg = ( ~- )
let abs = abs
let min = min
let max = max
let max_int = max_int
let min_int = min_int
let equal = ( = )
let compare = compare
let to_string = string_of_int
let to_float = float_of_int
let of_float = int_of_float

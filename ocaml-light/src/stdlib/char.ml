(* Characters. `code` and `escaped` are in the core library. *)

let chr code = if code < 0 || code > 255 then invalid_arg "Char.chr" else Char.unsafe_chr code
let lowercase_ascii = function 'A' .. 'Z' as c -> Char.unsafe_chr (Char.code c + 32) | c -> c
let uppercase_ascii = function 'a' .. 'z' as c -> Char.unsafe_chr (Char.code c - 32) | c -> c
let compare a b = Char.code a - Char.code b
let equal a b = a = b

(* The older forms also know the letters of Latin-1. *)
let lowercase = function
  | ('\192' .. '\214' | '\216' .. '\222') as c -> Char.unsafe_chr (Char.code c + 32)
  | c -> Char.lowercase_ascii c
let uppercase = function
  | ('\224' .. '\246' | '\248' .. '\254') as c -> Char.unsafe_chr (Char.code c - 32)
  | c -> Char.uppercase_ascii c

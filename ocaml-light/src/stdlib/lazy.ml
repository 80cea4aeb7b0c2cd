(* Lazy values. `force` is in the core library. *)

let from_val x = lazy x
let from_fun f = lazy (f ())

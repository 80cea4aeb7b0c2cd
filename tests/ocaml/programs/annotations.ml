(* Types and attributes are read and ignored. *)
type 'a t = 'a list and ('a, +'b) pair = 'a * 'b constraint 'a = int
type abstract
type nonrec 'a o = 'a option = None | Some of 'a [@@warning "-a"]
type _ term = Zero : int term | Pair : 'a term * 'b term -> ('a * 'b) term
type polymorphic = { apply : 'a. 'a -> 'a; }
[@@@warning "-a"]
let (n : int) = (1 : int)
let f (x : int) (y : _ Stdlib.ref) : int = x + !y
let g : 'a. 'a -> 'a = fun x -> x
let (a, b) : int * (int -> int as 'f) = 1, fun x : int -> x
let[@inline] h (type a) (x : a) = x
let i = fun (type a) (x : a) -> x
let j = fun (type a) -> ([] : a list)
let rec size : type a. a term -> int = function Zero -> 1 | Pair (a, b) -> size a + size b;;
(`A :> [ `A | `B of int ]), (`A : [ `A ] :> [> `A ]), (size [@inlined]) (Pair (Zero, Zero));;

(* Values that mention themselves, through `let rec` or through assignment. *)
let rec ones = 1 :: ones
let rec take n = function x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> [];;
take 3 ones, 0 :: ones, List.tl ones == ones, (match ones with [ _; _ ] -> "two" | _ -> "more");;
let rec a = 1 :: 2 :: b and b = 3 :: a;;
take 5 a, List.nth b 4;;
let rec finite = 1 :: rest and rest = [ 2 ];;
finite @ [ 3 ], List.length finite, finite = [ 1; 2 ], (match finite with [ x; y ] -> x + y | _ -> 0);;
type tree = Leaf | Node of tree * int | Many of tree list
let rec left = Node (left, 1) and many = Many [ many; Leaf ] and trees = Leaf :: [ Many trees ];;
match left with Node (Node (_, n), _) -> n | _ -> 0;;
type node = { id : int; mutable next : node }
let rec ring = { id = 1; next = { id = 2; next = ring } };;
ring.next.next.id, ring.next.next == ring;;
type chain = { mutable link : chain option }
let knot = { link = None };;
knot.link <- Some knot; knot;;
let rec handlers = [| stop; again |] and stop n = n and again n = handlers.(0) (n + 1);;
handlers.(1) 1;;

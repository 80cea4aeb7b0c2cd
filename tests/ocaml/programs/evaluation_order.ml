(* Operands, arguments and components go from right to left; nearly all else from left to right. *)
let p n = print_int n; n
type r = { x : int; mutable y : int; z : int };;
p 1 + p 2;;
(p 1, p 2, p 3);;
[ p 1; p 2 ], p 3 :: [ p 4 ], [| p 5; p 6 |];;
(ignore (p 0); max) (p 1) (p 2);;
let a = p 1 and b = p 2;;
match p 1, p 2 with a, _ -> a;;
let r = { y = p 2; z = p 3; x = p 1 };;
{ (ignore (p 0); r) with z = p 3; x = p 1 };;
(ignore (p 0); r).y <- p 1;;
[| 0; 0 |].(p 1) <- p 2;;
for i = p 1 to p 2 do print_int i done;;
p 1 = 0 && p 2 = 0 || p 3 = 0;;

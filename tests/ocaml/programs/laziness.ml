(* A lazy value is computed at most once. *)
let answer = lazy (print_string "once "; 6 * 7);;
Lazy.force answer + Lazy.force answer;;
answer, Some (lazy (-1)), (let n = 1 in lazy n), (match lazy (1 + 1) with lazy n -> n);;
let broken = lazy (print_string "once "; raise Not_found);;
(try Lazy.force broken with Not_found -> ()); Lazy.force broken;;
let rec itself = lazy (Lazy.force itself) in try Lazy.force itself with Lazy.Undefined -> "undefined";;

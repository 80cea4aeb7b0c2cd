(* Exceptions are generative, and a handler covers only what it should. *)
exception E
exception With of int * string
exception Same = With;;
try raise E with Not_found -> 0 | E -> 1;;
try raise (Same (1, "a")) with With (n, _) -> n;;
try (try raise E with With _ -> 0) with e -> raise e;;
let old = E
exception E;;
old = E, (try raise old with E -> "new" | _ -> "old");;
exception Failure of int;;
try failwith "library" with Failure _ -> "mine" | Stdlib.Failure text -> text;;
let make () = let exception Local of int in (fun n -> raise (Local n)), fun f -> try f () with Local n -> n;;
let throw, catch = make () and _, other = make ();;
catch (fun () -> throw 1);;
other (fun () -> throw 2);;
let find f = match f () with 0 -> "zero" | n when n > 0 -> "more" | exception E -> "E" | exception With (n, s) when n > 0 -> s;;
find (fun () -> 0), find (fun () -> 1), find (fun () -> raise E), find (fun () -> raise (With (1, "s")));;
find (fun () -> raise (With (0, "s")));;
find (fun () -> -1);;
match 1 with | _ -> raise E | exception E -> "the body is outside the handler";;
match raise Not_found with Some n -> n | None | (exception Not_found) -> 0;;
type queue = Empty | Item of int
exception Empty;;
let take = function Item n -> n | Empty -> raise Empty in try take Empty with Empty -> 0;;
[ Exit; Not_found; End_of_file; Division_by_zero; Stack_overflow; Out_of_memory; Sys_error "s" ];;
[ Invalid_argument "i"; Match_failure ("f", 1, 2); Assert_failure ("f", 1, 2); Queue.Empty; Stack.Empty ];;
Printexc.to_string Not_found, Printexc.to_string (With (1, "a")), Printexc.to_string (Match_failure ("f", 1, 2));;

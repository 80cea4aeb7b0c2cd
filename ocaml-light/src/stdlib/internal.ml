(* What several modules share. Programs cannot name these. *)

let check_range caller length start count =
  if start < 0 || count < 0 || start > length - count then invalid_arg caller

let found = function Some x -> x | None -> raise Not_found

(* The first index below `length` that passes the test, going from `start` by `step`. *)
let rec search test length step start =
  if start < 0 || start >= length then None
  else if test start then Some start
  else search test length step (start + step)

let any_index test length = Internal.search test length 1 0 <> None

(* Takes the arguments that a format asks for, then hands `finish` the pieces of output. *)
let gather finish format =
  let rec next output = function
    | [] -> finish (List.rev output)
    | `Convert (conversion, stars) :: rest -> convert output rest conversion [] stars
    | `Printer :: rest ->
        fun printer x -> next (`Call (fun target -> printer target x) :: output) rest
    | `Action :: rest -> fun action -> next (`Call action :: output) rest
    | piece :: rest -> next (piece :: output) rest
  and convert output rest conversion sizes stars x =
    if stars > 0 then convert output rest conversion (sizes @ [ x ]) (stars - 1)
    else next (`Text (Internal.convert conversion sizes x) :: output) rest
  in
  next [] (Internal.format_pieces format)

let write_pieces write target =
  List.iter (function `Text text -> write target text | `Call f -> f target)

(* The parts of a hash table: its size, its buckets, and how many it began with. *)
let buckets table = let _, buckets, _ = Internal.unseal table in !buckets
let bucket_index buckets key = Hashtbl.hash key land (Array.length buckets - 1)
let bucket table key =
  let buckets = Internal.buckets table in
  buckets.(Internal.bucket_index buckets key)

let rec fold_pairs caller f total a b =
  match (a, b) with
  | [], [] -> total
  | x :: a, y :: b -> fold_pairs caller f (f total x y) a b
  | _ -> invalid_arg caller
let rec any_pair caller test a b =
  match (a, b) with
  | [], [] -> false
  | x :: a, y :: b -> test x y || any_pair caller test a b
  | _ -> invalid_arg caller

(* The latest 55 random numbers, and where the last of them is. The seed is OCaml's. *)
let random_state = ref (Array.of_list (Internal.seed_words 27182818), ref 0)

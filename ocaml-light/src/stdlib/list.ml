(* Lists. Every function that walks a whole list runs in constant stack, but for the right folds. *)

let length = length
let rev = rev
let cons x list = x :: list
let append = ( @ )
let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"
let compare_lengths a b = compare (List.length a) (List.length b)
let compare_length_with list n = compare (List.length list) n

let rec nth_opt list n =
  if n < 0 then invalid_arg "List.nth"
  else match list with [] -> None | x :: rest -> if n = 0 then Some x else nth_opt rest (n - 1)
let nth list n = match List.nth_opt list n with Some x -> x | None -> failwith "nth"

let init length f =
  let rec from i made = if i = length then List.rev made else from (i + 1) (f i :: made) in
  if length < 0 then invalid_arg "List.init" else from 0 []

let rec fold_left f total = function [] -> total | x :: rest -> fold_left f (f total x) rest
let fold_right f list total = List.fold_left (fun total x -> f x total) total (List.rev list)
let rec rev_append list onto = match list with [] -> onto | x :: rest -> rev_append rest (x :: onto)
let rec iter f = function [] -> () | x :: rest -> f x; iter f rest
let iteri f list = ignore (List.fold_left (fun i x -> f i x; i + 1) 0 list)

let rev_map f list =
  let rec onto made = function [] -> made | x :: rest -> onto (f x :: made) rest in
  onto [] list
let map f list = List.rev_append (List.rev_map f list) []
let mapi f list =
  let rec onto made i = function
    | [] -> List.rev made
    | x :: rest -> onto (f i x :: made) (i + 1) rest
  in
  onto [] 0 list
let concat_map f list = List.rev (List.fold_left (fun made x -> List.rev_append (f x) made) [] list)
let concat lists = List.concat_map (fun list -> list) lists
let flatten = List.concat
let fold_left_map f state list =
  let step (state, made) x = let state, y = f state x in (state, y :: made) in
  let state, made = List.fold_left step (state, []) list in
  (state, List.rev made)

let filter test list =
  let rec onto kept = function
    | [] -> List.rev_append kept []
    | x :: rest -> onto (if test x then x :: kept else kept) rest
  in
  onto [] list
let find_all = List.filter
let filter_map f list =
  let keep kept x = match f x with Some y -> y :: kept | None -> kept in
  List.rev (List.fold_left keep [] list)
let filteri test list = List.concat (List.mapi (fun i x -> if test i x then [ x ] else []) list)
let partition test list =
  let step (yes, no) x = if test x then (x :: yes, no) else (yes, x :: no) in
  let yes, no = List.fold_left step ([], []) list in
  (List.rev yes, List.rev no)

let rec exists test = function [] -> false | x :: rest -> test x || exists test rest
let rec for_all test = function [] -> true | x :: rest -> test x && for_all test rest
let rec mem x = function [] -> false | y :: rest -> compare y x = 0 || mem x rest
let memq x list = List.exists (fun y -> y == x) list
let rec find_opt test =
  function [] -> None | x :: rest -> if test x then Some x else find_opt test rest
let find test list = Internal.found (List.find_opt test list)
let rec find_map f = function
  | [] -> None
  | x :: rest -> ( match f x with None -> find_map f rest | some -> some)

let rec assoc_opt key = function
  | [] -> None
  | (other, value) :: rest -> if compare other key = 0 then Some value else assoc_opt key rest
let assoc key list = Internal.found (List.assoc_opt key list)
let assq_opt key list =
  List.find_map (fun (other, value) -> if other == key then Some value else None) list
let assq key list = Internal.found (List.assq_opt key list)
let mem_assoc key list = List.exists (fun (other, _) -> compare other key = 0) list
let mem_assq key list = List.exists (fun (other, _) -> other == key) list
let remove_assoc key list =
  let rec past seen = function
    | [] -> list
    | ((other, _) as pair) :: rest ->
        if compare other key = 0 then List.rev_append seen rest else past (pair :: seen) rest
  in
  past [] list

let split pairs = (List.map fst pairs, List.map snd pairs)
let combine a b =
  List.rev (Internal.fold_pairs "List.combine" (fun made x y -> (x, y) :: made) [] a b)
let fold_left2 f total a b = Internal.fold_pairs "List.fold_left2" f total a b
let iter2 f a b = Internal.fold_pairs "List.iter2" (fun () -> f) () a b
let rev_map2 f a b = Internal.fold_pairs "List.rev_map2" (fun made x y -> f x y :: made) [] a b
let map2 f a b = List.rev (Internal.fold_pairs "List.map2" (fun made x y -> f x y :: made) [] a b)
let fold_right2 f a b total =
  if List.compare_lengths a b <> 0 then invalid_arg "List.fold_right2"
  else List.fold_left2 (fun total x y -> f x y total) total (List.rev a) (List.rev b)
let exists2 test a b = Internal.any_pair "List.exists2" test a b
let for_all2 test a b = not (Internal.any_pair "List.for_all2" (fun x y -> not (test x y)) a b)
let equal same a b = List.compare_lengths a b = 0 && List.for_all2 same a b
let rec compare order a b =
  match (a, b) with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | x :: a, y :: b -> ( match order x y with 0 -> compare order a b | other -> other)

let merge order a b =
  let rec onto made a b =
    match (a, b) with
    | [], rest | rest, [] -> List.rev_append made rest
    | x :: xs, y :: ys -> if order x y <= 0 then onto (x :: made) xs b else onto (y :: made) a ys
  in
  onto [] a b

(* Merges neighbouring runs, starting from single elements, until one is left. *)
let stable_sort order list =
  let rec pair_up made = function
    | a :: b :: rest -> pair_up (List.merge order a b :: made) rest
    | rest -> List.rev_append made rest
  in
  let rec settle = function [] -> [] | [ run ] -> run | runs -> settle (pair_up [] runs) in
  settle (List.map (fun x -> [ x ]) list)
let sort = List.stable_sort
let fast_sort = List.stable_sort
let sort_uniq order list =
  let keep kept x = match kept with last :: _ when order last x = 0 -> kept | _ -> x :: kept in
  List.rev (List.fold_left keep [] (List.sort order list))

let partition_map f list =
  let sides = List.map f list in
  ( List.filter_map (function Either.Left x -> Some x | Either.Right _ -> None) sides,
    List.filter_map (function Either.Right x -> Some x | Either.Left _ -> None) sides )
let to_seq list = Seq.unfold (function x :: rest -> Some (x, rest) | [] -> None) list
let of_seq seq = List.rev (Seq.fold_left (fun made x -> x :: made) [] seq)

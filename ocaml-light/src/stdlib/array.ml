(* Arrays. `length`, `get`, `set`, `make`, `of_list` and `to_list` are in the core library. *)

let unsafe_get = Array.get
let unsafe_set = Array.set
let append = array_append
let create_float length = Array.make length 0.
let copy array = Array.of_list (Array.to_list array)
let concat arrays = Array.of_list (List.concat_map Array.to_list arrays)

let init length f =
  if length < 0 then invalid_arg "Array.init"
  else if length = 0 then [||]
  else begin
    let array = Array.make length (f 0) in
    for i = 1 to length - 1 do array.(i) <- f i done;
    array
  end
let make_matrix rows columns x = Array.map (fun () -> Array.make columns x) (Array.make rows ())

let sub array start count =
  Internal.check_range "Array.sub" (Array.length array) start count;
  Array.init count (fun i -> array.(start + i))
let fill array start count x =
  Internal.check_range "Array.fill" (Array.length array) start count;
  for i = start to start + count - 1 do array.(i) <- x done
let blit source start target place count =
  Internal.check_range "Array.blit" (Array.length source) start count;
  Internal.check_range "Array.blit" (Array.length target) place count;
  if place <= start then for i = 0 to count - 1 do target.(place + i) <- source.(start + i) done
  else for i = count - 1 downto 0 do target.(place + i) <- source.(start + i) done

let iter f array = for i = 0 to Array.length array - 1 do f array.(i) done
let iteri f array = for i = 0 to Array.length array - 1 do f i array.(i) done
let map f array = Array.init (Array.length array) (fun i -> f array.(i))
let mapi f array = Array.init (Array.length array) (fun i -> f i array.(i))
let fold_left f total array =
  let rec from i total =
    if i = Array.length array then total else from (i + 1) (f total array.(i))
  in
  from 0 total
let fold_right f array total =
  let rec from i total = if i < 0 then total else from (i - 1) (f array.(i) total) in
  from (Array.length array - 1) total

let iter2 f a b =
  if Array.length a <> Array.length b then
    invalid_arg "Array.iter2: arrays must have the same length"
  else Array.iteri (fun i x -> f x b.(i)) a
let map2 f a b =
  if Array.length a <> Array.length b then
    invalid_arg "Array.map2: arrays must have the same length"
  else Array.mapi (fun i x -> f x b.(i)) a
let split pairs = (Array.map fst pairs, Array.map snd pairs)
let combine a b =
  if Array.length a <> Array.length b then invalid_arg "Array.combine"
  else Array.map2 (fun x y -> (x, y)) a b

let exists test array = Internal.any_index (fun i -> test array.(i)) (Array.length array)
let for_all test array = not (Array.exists (fun x -> not (test x)) array)
let mem x array = Array.exists (fun y -> compare y x = 0) array
let memq x array = Array.exists (fun y -> y == x) array
let find_opt test array = List.find_opt test (Array.to_list array)
let find_map f array = List.find_map f (Array.to_list array)

let stable_sort order array =
  List.iteri (Array.set array) (List.stable_sort order (Array.to_list array))
let sort = Array.stable_sort
let fast_sort = Array.stable_sort

let to_seq array =
  Seq.unfold (fun i -> if i < Array.length array then Some (array.(i), i + 1) else None) 0
let of_seq seq = Array.of_list (List.of_seq seq)

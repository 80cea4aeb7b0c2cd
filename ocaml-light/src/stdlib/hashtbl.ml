(* Hash tables. A bucket is a list of pairs, the latest first. The number of buckets starts and
   doubles as OCaml's does, so that `iter` and `fold` go in the same order. *)

let create wanted =
  let rec enough count = if count >= wanted then count else enough (2 * count) in
  let count = enough 16 in
  Internal.seal (ref 0, ref (Array.make count []), count)
let length table = let size, _, _ = Internal.unseal table in !size
let clear table =
  let size, buckets, _ = Internal.unseal table in
  size := 0;
  buckets := Array.make (Array.length !buckets) []
let reset table =
  let size, buckets, count = Internal.unseal table in
  size := 0;
  buckets := Array.make count []
let copy table =
  let size, buckets, count = Internal.unseal table in
  Internal.seal (ref !size, ref (Array.copy !buckets), count)

let add table key value =
  let size, buckets, _ = Internal.unseal table in
  let push ((key, _) as pair) =
    let i = Internal.bucket_index !buckets key in
    !buckets.(i) <- pair :: !buckets.(i)
  in
  push (key, value);
  incr size;
  let old = !buckets in
  if !size > 2 * Array.length old then begin
    buckets := Array.make (2 * Array.length old) [];
    Array.iter (fun bucket -> List.iter push (List.rev bucket)) old
  end
let replace table key value =
  let buckets = Internal.buckets table in
  let i = Internal.bucket_index buckets key in
  let rec past seen = function
    | [] -> Hashtbl.add table key value
    | ((other, _) as pair) :: rest ->
        if compare other key = 0 then buckets.(i) <- List.rev_append seen ((key, value) :: rest)
        else past (pair :: seen) rest
  in
  past [] buckets.(i)
let remove table key =
  let size, buckets, _ = Internal.unseal table in
  let i = Internal.bucket_index !buckets key in
  if List.mem_assoc key !buckets.(i) then begin
    decr size;
    !buckets.(i) <- List.remove_assoc key !buckets.(i)
  end

let find_opt table key = List.assoc_opt key (Internal.bucket table key)
let find table key = Internal.found (Hashtbl.find_opt table key)
let mem table key = List.mem_assoc key (Internal.bucket table key)
let find_all table key =
  List.map snd (List.filter (fun (other, _) -> compare other key = 0) (Internal.bucket table key))
let iter f table = Array.iter (List.iter (fun (key, value) -> f key value)) (Internal.buckets table)
let fold f table total =
  let step total (key, value) = f key value total in
  Array.fold_left (List.fold_left step) total (Internal.buckets table)

(* Strings. `length`, `get`, `concat` and `escaped` are in the core library. *)

let empty = ""
let unsafe_get = String.get
let cat = ( ^ )
let equal a b = a = b
let compare = compare
let init length f =
  if length < 0 then invalid_arg "Bytes.create" else Internal.implode (List.init length f)
let make length c = if length < 0 then invalid_arg "Bytes.create" else Internal.repeat length c
let sub text start count =
  Internal.check_range "String.sub / Bytes.sub" (String.length text) start count;
  Internal.substring text start count
let blit text start target place count =
  Internal.check_range "String.blit / Bytes.blit_string" (String.length text) start count;
  Internal.check_range "String.blit / Bytes.blit_string" (Bytes.length target) place count;
  for i = 0 to count - 1 do Bytes.set target (place + i) text.[start + i] done
let of_bytes = Bytes.to_string
let to_bytes = Bytes.of_string

let iter f text = for i = 0 to String.length text - 1 do f text.[i] done
let iteri f text = for i = 0 to String.length text - 1 do f i text.[i] done
let map f text = String.init (String.length text) (fun i -> f text.[i])
let mapi f text = String.init (String.length text) (fun i -> f i text.[i])
let fold_left f total text = List.fold_left f total (Internal.explode text)
let fold_right f text total = List.fold_right f (Internal.explode text) total
let exists test text = List.exists test (Internal.explode text)
let for_all test text = List.for_all test (Internal.explode text)

let uppercase_ascii text = String.map Char.uppercase_ascii text
let lowercase_ascii text = String.map Char.lowercase_ascii text
let capitalize_ascii text =
  String.mapi (fun i c -> if i = 0 then Char.uppercase_ascii c else c) text
let uncapitalize_ascii text =
  String.mapi (fun i c -> if i = 0 then Char.lowercase_ascii c else c) text
let uppercase text = String.map Char.uppercase text
let lowercase text = String.map Char.lowercase text
let capitalize text = String.mapi (fun i c -> if i = 0 then Char.uppercase c else c) text

let index_from_opt text start c =
  Internal.check_range "String.index_from_opt / Bytes.index_from_opt" (String.length text) start 0;
  Internal.search (fun i -> text.[i] = c) (String.length text) 1 start
let index_from text start c =
  Internal.check_range "String.index_from / Bytes.index_from" (String.length text) start 0;
  Internal.found (String.index_from_opt text start c)
let index_opt text c = String.index_from_opt text 0 c
let index text c = String.index_from text 0 c
let rindex_from_opt text start c =
  Internal.check_range "String.rindex_from_opt / Bytes.rindex_from_opt"
    (String.length text) (start + 1) 0;
  Internal.search (fun i -> text.[i] = c) (String.length text) (-1) start
let rindex_from text start c =
  Internal.check_range "String.rindex_from / Bytes.rindex_from" (String.length text) (start + 1) 0;
  Internal.found (String.rindex_from_opt text start c)
let rindex_opt text c = String.rindex_from_opt text (String.length text - 1) c
let rindex text c = Internal.found (String.rindex_opt text c)
let contains text c = String.index_opt text c <> None
let contains_from text start c =
  Internal.check_range "String.contains_from / Bytes.contains_from" (String.length text) start 0;
  String.index_from_opt text start c <> None

let trim text =
  let length = String.length text in
  let is_kept i = match text.[i] with ' ' | '\t' | '\n' | '\r' | '\012' -> false | _ -> true in
  match (Internal.search is_kept length 1 0, Internal.search is_kept length (-1) (length - 1)) with
  | Some first, Some last -> String.sub text first (last - first + 1)
  | _ -> ""
let split_on_char separator text =
  let rec from start parts =
    match String.index_from_opt text start separator with
    | Some stop -> from (stop + 1) (String.sub text start (stop - start) :: parts)
    | None -> List.rev (String.sub text start (String.length text - start) :: parts)
  in
  from 0 []

let to_seq text = List.to_seq (Internal.explode text)
let of_seq seq = Internal.implode (List.of_seq seq)

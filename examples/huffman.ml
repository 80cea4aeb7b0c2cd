(* Huffman coding, with records, arrays, a buffer and sorting. *)

type tree = Leaf of char | Fork of tree * tree
type weighted = { weight : int; tree : tree }

let leaves text =
  let counts = Array.make 256 0 in
  String.iter (fun c -> counts.(Char.code c) <- counts.(Char.code c) + 1) text;
  Array.to_list counts
  |> List.mapi (fun code weight -> { weight; tree = Leaf (Char.chr code) })
  |> List.filter (fun { weight; _ } -> weight > 0)

let rec build forest =
  match List.sort compare forest with
  | [] -> invalid_arg "build"
  | [ { tree; _ } ] -> tree
  | a :: b :: rest -> build ({ weight = a.weight + b.weight; tree = Fork (a.tree, b.tree) } :: rest)

let rec codes prefix = function
  | Leaf c -> [ (c, prefix) ]
  | Fork (zero, one) -> codes (prefix ^ "0") zero @ codes (prefix ^ "1") one

let encode table text =
  let bits = Buffer.create 64 in
  String.iter (fun c -> Buffer.add_string bits (List.assoc c table)) text;
  Buffer.contents bits

let decode root bits =
  let text = Buffer.create 64 in
  let step tree bit =
    match (tree, bit) with
    | Fork (Leaf c, _), '0' | Fork (_, Leaf c), '1' -> Buffer.add_char text c; root
    | Fork (next, _), '0' | Fork (_, next), _ -> next
    | Leaf _, _ -> invalid_arg "decode"
  in
  ignore (String.fold_left step root bits);
  Buffer.contents text

let () =
  let text = "abracadabra" in
  let tree = build (leaves text) in
  let table = codes "" tree in
  List.iter (fun (c, code) -> Printf.printf "%C %s\n" c code) table;
  let bits = encode table text in
  Printf.printf "%s (%d bits) is %s\n" bits (String.length bits) (decode tree bits)

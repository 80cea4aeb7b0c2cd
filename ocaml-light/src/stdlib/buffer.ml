(* A buffer is its length and its pieces, the latest first. Reading it joins them. *)

let create _ = Internal.seal (ref 0, ref [])
let length buffer = !(fst (Internal.unseal buffer))
let add_string buffer text =
  let length, pieces = Internal.unseal buffer in
  length := !length + String.length text;
  pieces := text :: !pieces
let contents buffer =
  let _, pieces = Internal.unseal buffer in
  let text = match !pieces with [ text ] -> text | all -> String.concat "" (List.rev all) in
  pieces := [ text ];
  text
let clear buffer =
  let length, pieces = Internal.unseal buffer in
  length := 0;
  pieces := []
let reset = Buffer.clear

let add_char buffer c = Buffer.add_string buffer (Internal.implode [ c ])
let add_bytes buffer bytes = Buffer.add_string buffer (Bytes.to_string bytes)
let add_buffer buffer other = Buffer.add_string buffer (Buffer.contents other)
let add_substring buffer text start count =
  Internal.check_range "Buffer.add_substring/add_subbytes" (String.length text) start count;
  Buffer.add_string buffer (String.sub text start count)
let to_bytes buffer = Bytes.of_string (Buffer.contents buffer)
let output_buffer channel buffer = output_string channel (Buffer.contents buffer)
let sub buffer start count =
  Internal.check_range "Buffer.sub" (Buffer.length buffer) start count;
  String.sub (Buffer.contents buffer) start count
let nth buffer i =
  Internal.check_range "Buffer.nth" (Buffer.length buffer) i 1;
  (Buffer.contents buffer).[i]
let truncate buffer length =
  Internal.check_range "Buffer.truncate" (Buffer.length buffer) 0 length;
  let kept = Buffer.sub buffer 0 length in
  Buffer.clear buffer;
  Buffer.add_string buffer kept

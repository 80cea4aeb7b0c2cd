(* Mutable strings, as arrays of characters. *)

let length bytes = Array.length (Internal.unseal bytes)
let get bytes i = (Internal.unseal bytes).(i)
let set bytes i c = (Internal.unseal bytes).(i) <- c
let unsafe_get = Bytes.get
let unsafe_set = Bytes.set
let of_string text = Internal.as_bytes (Array.of_list (Internal.explode text))
let init length f =
  if length < 0 then invalid_arg "Bytes.create" else Internal.as_bytes (Array.init length f)
let make length c = Bytes.of_string (String.make length c)
let create length = Bytes.make length '\000'
let empty = Bytes.create 0
let to_string bytes = Internal.implode (Array.to_list (Internal.unseal bytes))
let unsafe_to_string = Bytes.to_string
let copy bytes = Internal.as_bytes (Array.copy (Internal.unseal bytes))
let sub bytes start count =
  Internal.check_range "String.sub / Bytes.sub" (Bytes.length bytes) start count;
  Internal.as_bytes (Array.sub (Internal.unseal bytes) start count)
let sub_string bytes start count = Bytes.to_string (Bytes.sub bytes start count)
let cat a b = Internal.as_bytes (Array.append (Internal.unseal a) (Internal.unseal b))
let fill bytes start count c =
  Internal.check_range "String.fill / Bytes.fill" (Bytes.length bytes) start count;
  Array.fill (Internal.unseal bytes) start count c
let blit source start target place count =
  try Array.blit (Internal.unseal source) start (Internal.unseal target) place count
  with Invalid_argument _ -> invalid_arg "Bytes.blit"
let blit_string = String.blit
let iter f bytes = Array.iter f (Internal.unseal bytes)
let iteri f bytes = Array.iteri f (Internal.unseal bytes)
let map f bytes = Internal.as_bytes (Array.map f (Internal.unseal bytes))
let equal a b = a = b
let compare = compare

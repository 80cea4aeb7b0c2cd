(* Formatted output. As in OCaml, nothing is written until the last argument has come. *)

let kfprintf finish channel format =
  let write pieces = Internal.write_pieces output_string channel pieces; finish channel in
  Internal.gather write format
let fprintf channel format = Printf.kfprintf ignore channel format
let printf format = Printf.fprintf stdout format
let eprintf format = Printf.fprintf stderr format
let ifprintf _ format = Internal.gather ignore format
let bprintf buffer format = Internal.gather (Internal.write_pieces Buffer.add_string buffer) format
let ksprintf finish format =
  let text = function `Text text -> text | `Call f -> f () in
  Internal.gather (fun pieces -> finish (String.concat "" (List.map text pieces))) format
let sprintf format = Printf.ksprintf (fun text -> text) format

(* A calculator: tokens by character ranges, a parser by list patterns, and errors as exceptions. *)

type token = Number of float | Symbol of char
type term = Constant of float | Negated of term | Binary of char * term * term

exception Bad of string

let tokens text =
  let rec digits_end i =
    match text.[i] with '0' .. '9' | '.' -> digits_end (i + 1) | _ | (exception Invalid_argument _) -> i
  in
  let rec from i =
    if i = String.length text then []
    else
      match text.[i] with
      | ' ' -> from (i + 1)
      | '0' .. '9' ->
          let stop = digits_end i in
          Number (float_of_string (String.sub text i (stop - i))) :: from stop
      | ('+' | '-' | '*' | '/' | '(' | ')') as c -> Symbol c :: from (i + 1)
      | c -> raise (Bad (Printf.sprintf "%C is not a symbol" c))
  in
  from 0

(* Operands joined by any of these symbols, grouped to the left. *)
let chain symbols operand input =
  let rec extend = function
    | left, Symbol c :: rest when List.mem c symbols ->
        let right, rest = operand rest in
        extend (Binary (c, left, right), rest)
    | finished -> finished
  in
  extend (operand input)

let rec sum input = chain [ '+'; '-' ] (chain [ '*'; '/' ] factor) input

and factor = function
  | Number x :: rest -> (Constant x, rest)
  | Symbol '-' :: rest ->
      let term, rest = factor rest in
      (Negated term, rest)
  | Symbol '(' :: rest -> (
      match sum rest with term, Symbol ')' :: rest -> (term, rest) | _ -> raise (Bad "a bracket is left open"))
  | _ -> raise (Bad "a number is missing")

let rec value = function
  | Constant x -> x
  | Negated term -> -.value term
  | Binary (c, left, right) ->
      let operation = match c with '+' -> ( +. ) | '-' -> ( -. ) | '*' -> ( *. ) | _ -> ( /. ) in
      operation (value left) (value right)

let answer text =
  match sum (tokens text) with
  | term, [] -> Printf.sprintf "%g" (value term)
  | _ -> "error: something is left over"
  | exception Bad reason -> "error: " ^ reason

let () =
  [ "1 + 2 * 3"; "-(1.5 - 4) / 2"; "10 - 3 - 2"; "2 * (3 + 4"; "2 ^ 3" ]
  |> List.iter (fun text -> Printf.printf "%-16s %s\n" text (answer text))

(* The names that need no module, beyond those of the core library. *)

let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)
let raise_notrace = raise
let ignore _ = ()
let fst (first, _) = first
let snd (_, second) = second
let ( |> ) x f = f x
let ( @@ ) f x = f x
let ( && ) a b = a && b
let ( || ) a b = a || b
let ( & ) a b = a && b
let ( or ) a b = a || b
let incr cell = cell := !cell + 1
let decr cell = cell := !cell - 1

let float = float_of_int
let truncate = int_of_float
let neg_infinity = -. infinity
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52
let ldexp x n = x *. (2. ** float (n / 2)) *. (2. ** float (n - (n / 2)))
let modf x =
  let whole = Float.trunc x in
  (copysign (if abs_float x = infinity then 0. else x -. whole) x, whole)

let int_of_char = Char.code
let char_of_int code =
  if code < 0 || code > 255 then invalid_arg "char_of_int" else Char.unsafe_chr code
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string text =
  match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"
let int_of_string_opt text = try Some (int_of_string text) with Failure _ -> None
let float_of_string_opt text = try Some (float_of_string text) with Failure _ -> None
let ( ^^ ) a b = a ^ "%," ^ b

let flush _ = ()
let flush_all () = ()
let output_char channel c = output_string channel (String.make 1 c)
let print_endline text = print_string (text ^ "\n")
let print_bytes bytes = print_string (Bytes.to_string bytes)
let prerr_string text = output_string stderr text
let prerr_char c = output_char stderr c
let prerr_int n = prerr_string (string_of_int n)
let prerr_float x = prerr_string (string_of_float x)
let prerr_endline text = prerr_string (text ^ "\n")
let prerr_newline () = prerr_string "\n"
let input_line _ = read_line ()
let read_int_opt () = int_of_string_opt (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

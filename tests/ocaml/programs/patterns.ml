(* The patterns of chapter 6 in programs, and the rest of OCaml's. *)
type shape = | Dot | Circle of int | Box of int * int
type point = { x : int; y : int }
let area = function | Dot | Circle 0 | Box (0, _) | Box (_, 0) -> 0 | Circle r -> 3 * r * r | Box (w, h) -> w * h;;
area Dot, area (Circle 2), area (Box (2, 0)), area (Box (2, 3));;
let (a, (b : int), c) as all = 1, 2, 3
let [ d; e; ] = [ 4; 5 ] and { y = f; x = _; } = { x = 0; y = 6; } and g :: _ = [ 7 ];;
let Circle r = Dot;;
(function "" -> 0 | "a" -> 1 | _ -> 2) "a", (function [] -> 0 | [ 'a' ] -> 1 | _ -> 2) [ 'a' ];;
(function 0. -> "zero" | _ -> "other") (-0.), (function -1 -> true | _ -> false) (-1);;
let sign = function n when n > 0 -> 1 | n when n < 0 -> -1 | _ -> 0;;
sign 5, sign (-5), sign 0, (match Dot with Circle r when r > 0 -> 1 | _ -> 2);;
match 1, 2 with (x, _) | (_, x) when x = 2 -> "retried" | _ -> "not retried";;
let kind = function 'a' .. 'z' -> 1 | 'Z' .. 'A' -> 2 | _ -> 3;;
kind 'm', kind 'M', kind '0', kind '~';;
let first = function [||] -> 0 | [| a |] -> a | [| a; _; |] -> a | _ -> -1;;
first [||], first [| 1 |], first [| 2; 3 |], first [| 1; 2; 3 |];;
let sum { x; y } = x + y and left { x; _ } = x and right { y = it; _; } = it;;
let x = 1 and y = 2 in let p = { x; y } in sum p, left p, right p, { p with y = 5; };;
let name = function `A -> "a" | `B n -> string_of_int n | `C (_, s) -> s;;
name `A, name (`B 1), name (`C (1, "c")), [ `A; `B (-1) ];;
match ( :: ) (1, []) with ( :: ) (n, _) -> n | [] -> 0 | _ -> .;;
(fun (Circle r) (Box (w, _)) -> r + w) Dot;;
match Dot with
| Circle _ -> 1;;

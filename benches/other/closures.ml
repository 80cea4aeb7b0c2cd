(* Higher-order functions: an expression compiled to closures, continuations and list combinators. *)
type expr = Var | Const of int | Add of expr * expr | Scale of int * expr
let rec compile = function
  | Var -> fun x -> x
  | Const n -> fun _ -> n
  | Add (a, b) -> let f = compile a and g = compile b in fun x -> (f x + g x) land 0xffff
  | Scale (k, a) -> let f = compile a in fun x -> k * f x
let rec grow n = if n = 0 then Var else Add (Scale (n, grow (n - 1)), Add (Const n, grow (n / 2)))
let rec count n k = if n < 2 then k n else count (n - 1) (fun a -> count (n - 2) (fun b -> k (a + b)))
let () =
  let f = compile (grow 12) and numbers = List.init 2000 (fun i -> i) in
  let pass total _ = numbers |> List.map (fun x -> x + total) |> List.filter (fun x -> x land 1 = 0) |> List.fold_left (fun a x -> (a + x) land 0xffff) 1 in
  print_int (List.fold_left (fun a x -> a + f x) 0 numbers + count 27 (fun n -> n) + List.fold_left pass 0 (List.init 300 succ));
  print_newline ()

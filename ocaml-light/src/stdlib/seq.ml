(* Sequences that are computed on demand. *)

let empty () = Seq.Nil
let cons x rest () = Seq.Cons (x, rest)
let return x = Seq.cons x Seq.empty
let rec unfold step state () =
  match step state with Some (x, state) -> Seq.Cons (x, unfold step state) | None -> Seq.Nil
let rec append a b () =
  match a () with Seq.Cons (x, a) -> Seq.Cons (x, append a b) | Seq.Nil -> b ()
let rec flat_map f seq () =
  match seq () with Seq.Cons (x, rest) -> Seq.append (f x) (flat_map f rest) () | Seq.Nil -> Seq.Nil
let rec filter_map f seq () =
  match seq () with
  | Seq.Nil -> Seq.Nil
  | Seq.Cons (x, rest) -> (
      match f x with Some y -> Seq.Cons (y, filter_map f rest) | None -> filter_map f rest ())
let map f seq = Seq.filter_map (fun x -> Some (f x)) seq
let filter test seq = Seq.filter_map (fun x -> if test x then Some x else None) seq
let rec fold_left f total seq =
  match seq () with Seq.Cons (x, rest) -> fold_left f (f total x) rest | Seq.Nil -> total
let iter f seq = Seq.fold_left (fun () x -> f x) () seq

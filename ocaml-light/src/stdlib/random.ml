(* The lagged Fibonacci generator of OCaml 4, which gives the same numbers from the same seed. *)

let init seed = Internal.random_state := (Array.of_list (Internal.seed_words seed), ref 0)
let self_init () = ()
let bits () =
  let words, last = !Internal.random_state in
  let i = (!last + 1) mod 55 in
  last := i;
  words.(i) <- (words.((i + 24) mod 55) + (words.(i) lxor (words.(i) lsr 25))) land 0x3fffffff;
  words.(i)

(* Draws again from the last, partial, run of `bound` numbers, so that all are equally likely. *)
let rec int bound =
  if bound <= 0 || bound >= 0x40000000 then invalid_arg "Random.int"
  else
    let n = Random.bits () in
    if n - (n mod bound) + bound > 0x40000000 then int bound else n mod bound
let bool () = Random.bits () land 1 = 0
let float bound =
  let low = float (Random.bits ()) in
  ((low /. 0x1p30) +. float (Random.bits ())) /. 0x1p30 *. bound

(* Records print in the order of their type; mutable fields and references. *)
type person = { name : string; mutable age : int; alive : bool }
type holder = { cell : int ref }
let ann = { alive = true; age = 30; name = "Ann" }
let older = { ann with age = 31 } and renamed = { ann with name = "Bea" };;
ann.age <- 40; ann.age, older.age, renamed.age, ann.name;;
let { age; _ } = ann in ann.age <- 41; age;;
(function { age = 41; name } -> name | _ -> "nobody") ann;;
let h = { cell = ref 1 };;
h.cell := 2; h.cell, h;;
let r = { contents = 1 };;
r.contents <- r.contents + 1; !r, (match r with { contents = 2 } -> true | _ -> false), { r with contents = 5 }, r;;
type message = Move of { dx : int; mutable dy : int } | Stop
exception Bad of { code : int }
let m = Move { dy = 2; dx = 1 };;
(match m with Move r -> r.dy <- 3 | Stop -> ()); m;;
try raise (Bad { code = 7 }) with Bad { code } -> code;;
type box = { contents : int };;
match { contents = 1 } with { contents } -> contents;;

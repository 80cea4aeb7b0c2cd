(* Floats and mutable record fields: bodies under gravity, and escape times. *)
type body = { mutable x : float; mutable y : float; mutable vx : float; mutable vy : float; mass : float }
let bodies = Array.init 6 (fun i ->
  let angle = float_of_int i in
  { x = (1. +. angle) *. cos angle; y = (1. +. angle) *. sin angle; vx = 0.; vy = 0.1; mass = 1. /. (1. +. angle) })
let advance dt =
  let n = Array.length bodies in
  for i = 0 to n - 1 do
    let a = bodies.(i) in
    for j = i + 1 to n - 1 do
      let b = bodies.(j) in
      let dx = a.x -. b.x and dy = a.y -. b.y in
      let squared = (dx *. dx) +. (dy *. dy) +. 0.01 in
      let pull = dt /. (squared *. sqrt squared) in
      a.vx <- a.vx -. (dx *. b.mass *. pull);
      a.vy <- a.vy -. (dy *. b.mass *. pull);
      b.vx <- b.vx +. (dx *. a.mass *. pull);
      b.vy <- b.vy +. (dy *. a.mass *. pull)
    done
  done;
  Array.iter (fun b -> b.x <- b.x +. (dt *. b.vx); b.y <- b.y +. (dt *. b.vy)) bodies
let rec escape cx cy x y n =
  if n = 100 || (x *. x) +. (y *. y) > 4. then n
  else escape cx cy ((x *. x) -. (y *. y) +. cx) ((2. *. x *. y) +. cy) (n + 1)
let () =
  for _ = 1 to 20000 do advance 0.001 done;
  let total = ref 0 in
  for i = 0 to 39999 do
    total := !total + escape ((float (i mod 200) /. 80.) -. 2.) ((float (i / 200) /. 100.) -. 1.) 0. 0. 0
  done;
  Printf.printf "%.6f %d\n" bodies.(0).x !total

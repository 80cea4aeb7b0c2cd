(* Search: all ways to place nine queens, and a subset sum that backs out by exceptions. *)
let rec safe column distance = function
  | [] -> true
  | other :: rest -> other <> column && abs (other - column) <> distance && safe column (distance + 1) rest
let rec queens n row placed =
  if row = n then 1
  else begin
    let found = ref 0 in
    for column = 0 to n - 1 do
      if safe column 1 placed then found := !found + queens n (row + 1) (column :: placed)
    done;
    !found
  end
exception Dead_end
let rec pick goal = function
  | _ when goal = 0 -> []
  | [] -> raise Dead_end
  | x :: rest -> (try x :: pick (goal - x) rest with Dead_end -> pick goal rest)
let () =
  let picked = try List.length (pick 1001 (List.init 20 (fun i -> 6 * (i + 1)))) with Dead_end -> -1 in
  Printf.printf "%d %d\n" (queens 9 0 []) picked

(* Backtracking: the ways to place eight queens so that none attacks another. *)

let size = 8

let is_safe column placed =
  let rec from distance = function
    | [] -> true
    | other :: _ when other = column || abs (other - column) = distance -> false
    | _ :: rest -> from (distance + 1) rest
  in
  from 1 placed

let rec solutions placed =
  if List.length placed = size then [ List.rev placed ]
  else
    List.init size Fun.id
    |> List.filter (fun column -> is_safe column placed)
    |> List.concat_map (fun column -> solutions (column :: placed))

let draw =
  List.iter (fun queen ->
      print_endline (String.concat " " (List.init size (fun column -> if column = queen then "Q" else "."))))

let () =
  match solutions [] with
  | [] -> print_endline "There is no solution."
  | first :: _ as all ->
      Printf.printf "%d solutions. The first:\n" (List.length all);
      draw first

(* Strings, hash tables and polymorphic comparison. *)
let word n = String.init (1 + (n mod 7)) (fun i -> Char.chr (97 + ((n / (i + 1)) mod 26)))
let () =
  let counts = Hashtbl.create 16 and text = Buffer.create 16 in
  for n = 1 to 100000 do
    let key = word (n * 7919) in
    Hashtbl.replace counts key (1 + try Hashtbl.find counts key with Not_found -> 0)
  done;
  let sorted = List.sort compare (Hashtbl.fold (fun key count all -> (count, key) :: all) counts []) in
  List.iter (fun (count, key) -> Buffer.add_string text (key ^ string_of_int count)) sorted;
  print_int (Buffer.length text);
  print_newline ()

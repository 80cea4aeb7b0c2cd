(* Options. `value` and `fold` take labels, and so are left out. *)

let none = None
let some x = Some x
let get = function Some x -> x | None -> invalid_arg "option is None"
let bind option f = match option with Some x -> f x | None -> None
let join option = Option.bind option (fun inner -> inner)
let map f = function Some x -> Some (f x) | None -> None
let iter f = function Some x -> f x | None -> ()
let is_none = function None -> true | Some _ -> false
let is_some option = not (Option.is_none option)
let to_list = function Some x -> [ x ] | None -> []
let equal same a b = List.equal same (Option.to_list a) (Option.to_list b)
let compare order a b = List.compare order (Option.to_list a) (Option.to_list b)

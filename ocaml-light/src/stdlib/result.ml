(* Results. *)

let ok x = Ok x
let error e = Error e
let get_ok = function Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_error = function Error e -> e | Ok _ -> invalid_arg "result is Ok _"
let bind result f = match result with Ok x -> f x | error -> error
let join result = Result.bind result (fun inner -> inner)
let map f = function Ok x -> Ok (f x) | error -> error
let map_error f = function Error e -> Error (f e) | ok -> ok
let iter f = function Ok x -> f x | Error _ -> ()
let is_ok = function Ok _ -> true | Error _ -> false
let is_error result = not (Result.is_ok result)
let to_option = function Ok x -> Some x | Error _ -> None

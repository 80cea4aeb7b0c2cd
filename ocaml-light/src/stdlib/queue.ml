(* A queue is its length, its front, and its back in reverse. *)

let create () = Internal.seal (ref 0, ref [], ref [])
let length queue = let length, _, _ = Internal.unseal queue in !length
let is_empty queue = Queue.length queue = 0
let add x queue =
  let length, _, back = Internal.unseal queue in
  incr length;
  back := x :: !back
let push = Queue.add
let peek_opt queue =
  let _, front, back = Internal.unseal queue in
  (match !front with [] -> front := List.rev !back; back := [] | _ -> ());
  List.nth_opt !front 0
let take_opt queue =
  let length, front, _ = Internal.unseal queue in
  match Queue.peek_opt queue with
  | None -> None
  | first -> decr length; front := List.tl !front; first
let peek queue = match Queue.peek_opt queue with Some x -> x | None -> raise Queue.Empty
let take queue = match Queue.take_opt queue with Some x -> x | None -> raise Queue.Empty
let top = Queue.peek
let pop = Queue.take
let clear queue =
  let length, front, back = Internal.unseal queue in
  length := 0;
  front := [];
  back := []
let copy queue =
  let length, front, back = Internal.unseal queue in
  Internal.seal (ref !length, ref !front, ref !back)
let fold f total queue =
  let _, front, back = Internal.unseal queue in
  List.fold_left f total (!front @ List.rev !back)
let iter f queue = Queue.fold (fun () x -> f x) () queue

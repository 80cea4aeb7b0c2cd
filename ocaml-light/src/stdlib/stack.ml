(* A stack is a reference to a list. *)

let create () = Internal.seal (ref [])
let push x stack = let items = Internal.unseal stack in items := x :: !items
let top_opt stack = match !(Internal.unseal stack) with x :: _ -> Some x | [] -> None
let pop_opt stack =
  let items = Internal.unseal stack in
  match !items with x :: rest -> items := rest; Some x | [] -> None
let top stack = match Stack.top_opt stack with Some x -> x | None -> raise Stack.Empty
let pop stack = match Stack.pop_opt stack with Some x -> x | None -> raise Stack.Empty
let clear stack = Internal.unseal stack := []
let copy stack = Internal.seal (ref !(Internal.unseal stack))
let is_empty stack = Option.is_none (Stack.top_opt stack)
let length stack = List.length !(Internal.unseal stack)
let iter f stack = List.iter f !(Internal.unseal stack)
let fold f total stack = List.fold_left f total !(Internal.unseal stack)

(* The primitives under the standard library, each used once. *)
Char.code 'a', Char.chr 98, Char.escaped '\n', String.escaped "a\n\233", String.length "abc";;
String.concat ", " [ "a"; "b" ], String.sub "hello" 1 3, String.make 2 'x', String.init 1 Char.unsafe_chr;;
Array.to_list (Array.append [| 1 |] (Array.of_list [ 2 ])), List.rev [ 1; 2 ];;
let b = Bytes.of_string "ab";;
b.[0] <- 'x'; Stack.length (Stack.create ()), Some b, Bytes.length b, stdin, stderr;;
Printf.printf "%d %s\n" 1 "a";;
prerr_string "to standard error";;
Hashtbl.hash 1, Hashtbl.hash "key", Hashtbl.hash 1.5, Hashtbl.hash (1, [ 'a' ]), Hashtbl.hash b;;
type point = { y : int; x : int };;
Hashtbl.hash [| 1; 2 |], Hashtbl.hash (ref 1), Hashtbl.hash { x = 1; y = 2 }, Hashtbl.hash (1, (2, (3, (4, (5, 6)))));;
read_line ();;
read_int ();;
read_float ();;
Either.Left 1 < Either.Right 0, Seq.Cons (1, fun () -> Seq.Nil), (Seq.Nil : int Seq.node), Random.bits ();;

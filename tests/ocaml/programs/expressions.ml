(* Binding, functions, conditionals and loops. *)
1;;
let x = 1 let x = x + 1 and y = x
let _ = x + y
let () = print_string "a"; print_char 'b'; print_float 1.5; print_newline ();
;;
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1);;
even 4, (let x = 5 in let f () = x in let x = 6 in f () + x);;
let add a b c = a + b + c in let partly = add 1 2 in partly 3, (fun (a, b) c -> a - b - c) (9, 1) 2;;
let ( +++ ) a b = a * 10 + b and ( !! ) n = -n and ( mod ) = ( - ) and ( @@@ ) a b = a - b and ( **. ) a b = a - b;;
1 +++ 2 +++ 3, !!1, 7 mod 2, 9 @@@ 3 @@@ 1, 9 **. 3 **. 1;;
if x > 1 then print_string "yes"; if x < 1 then 1 else 2;;
let count = ref 0;;
while !count < 3 do count := !count + 1 done; !count;;
for i = 3 downto 1 do print_int i done; for _ = 1 to 2 do print_int 0 done; for i = 1 to 0 do print_int i done;;
for i = max_int - 1 to max_int do print_int (i land 3) done;;
begin [ 1; 2; ], [| 1; 2; |], 1 :: 2 :: [] @ [ 3 ], "a" ^ "b" end;;
let table = Array.make 2 0;;
table.(1) <- 5; table, table.(1), Array.length table, "abc".[1];;
table.(2);;
table.(-1) <- 0;;
"abc".[3];;
"abc".[-1];;
Array.make (-1) 0;;
assert (x = 2);;
assert (x = 3);;
let compare _ _ = 0 in Stdlib.compare 1 2, Stdlib.( + ) 1 2, Stdlib.List.length [ 1 ];;

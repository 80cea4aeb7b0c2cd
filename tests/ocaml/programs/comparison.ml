(* Structural comparison goes by the order of definitions; physical equality by identity. *)
type suit = Spades | Hearts | Joker of int | Clubs | Ace of int
type pair = { second : int; first : int };;
compare Spades Hearts, compare Clubs Hearts, compare (Joker 0) Clubs, compare (Ace 0) (Joker 9), compare (Ace 1) (Ace 2);;
compare { second = 1; first = 2 } { second = 2; first = 1 }, compare None (Some 0), compare (Error 0) (Ok 1);;
compare `Pear `Apple, compare `B (`A 1), compare 2 1, compare () (), compare true false, compare 'a' 'b';;
compare "b" "ab", compare [ 1; 2 ] [ 1 ], compare [] [ 1 ], compare [| 2 |] [| 1; 1 |], compare (1, 2) (1, 3);;
compare nan nan, compare nan 1., compare 0. (-0.), nan = nan, [ nan ] = [ nan ], nan < 1., [ nan ] >= [ 1. ], 1. <= 1.;;
() = (), [ 1 ] = [], 1 = 1, 'a' <> 'a', "a" = "a", Some 1 = Some 1, Some 1 = None, Hearts = Hearts, [ 1 ] = [ 1 ], ref 1 = ref 1;;
1 < 2, "a" > "b", 1 >= 2, [ 1 ] <= [ 1 ], min "a" "b", max (1, 2) (1, 3), 1.5 > 1.;;
Bytes.of_string "b" > Bytes.of_string "ab", stdout == stdout, Stack.create () = Stack.create (), lazy 1 = lazy 1;;
let f x = x;;
f = f;;
compare f f, (1, f) = (2, f);;
lazy 1 = lazy (f 1), lazy (f 1) = lazy 1;;
lazy (f 1) = lazy (f 1);;
let l = [ 1 ] and r = ref 1 and a = [| 1 |] and s = "s";;
1 == 1, 'a' == 'a', None == None, Hearts != Clubs, [] == [], l == l, r == r, a == a, s == s, f == f;;
f [ 1 ] == [ 1 ], r == ref 1, a == [| 1 |], s == "s";;
type cell = { mutable value : int };;
let c = { value = 1 } in c == c, c == { value = 1 }, c == { c with value = 1 };;

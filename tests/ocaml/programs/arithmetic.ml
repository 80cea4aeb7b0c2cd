(* Integers have 63 bits, and division rounds towards zero. *)
1 + 2 * 3 - 4, 2 - 1 - 1, - 2 * 3, ( ~- ) 1, ( ~+ ) 1, succ 1, pred 1, abs (-3);;
max_int + 1, min_int - 1, max_int * 3, abs min_int, - min_int, min_int / -1;;
7 / 2, -7 / 2, 7 / -2, -7 / -2, 7 mod 2, -7 mod 2, 7 mod -2, -7 mod -2;;
1 / 0;;
1 mod 0;;
12 land 10, 12 lor 10, 12 lxor 10, lnot 0, 1 lsl 62, -1 lsr 1, -8 asr 1, -1 lsr 0;;
1. +. 2. *. 3. -. 4. /. 8., 2. ** 3. ** 2., -. 2. ** 2., ( ~+. ) 1., abs_float (-1.5);;
sqrt 2., exp 1., log 2., log10 1000., sqrt (-1.), log 0.;;
cos 1., sin 1., tan 1., acos 0.5, asin 0.5, atan 1., atan2 1. 2., cosh 1., sinh 1., tanh 1.;;
ceil 1.2, floor (-1.2), Float.round 2.5, mod_float 5.5 (-2.), copysign 2. (-1.), hypot 3. 4.;;
int_of_float 2.9, int_of_float (-2.9), int_of_float nan, float_of_int 3, float max_int;;
string_of_int (-5), string_of_float 1., string_of_float 0.1, string_of_float 1e20, string_of_float (1. /. 3.);;
int_of_string "0x1F", int_of_string "-1_0", float_of_string "1e3", float_of_string "-inf";;
int_of_string "4611686018427387904";;
float_of_string "x";;
not true, true && false, true || false, (true & true), (false or true);;

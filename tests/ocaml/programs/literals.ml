(* Every form of literal (* with a nested comment, "*)" and '"' in it *) and how it prints. *)
0, 42, 1_000, 0xff, 0XFF, 0o17, 0b101, -7, + 7, - (3);;
4611686018427387903, -4611686018427387904, 4611686018427387904, 0x7fffffffffffffff;;
1l, -1L, 0xffn, Some (-2l), 0xffffffffl, compare 1L 2L;;
1.5, 1., 1e3, 1E3, 1.5e-3, 2.E+2, 1_0.2_5, -0., -(2.5), -. 1., +. 1., + (1), 0x1.8p1, 0x1p-1074;;
0.1 +. 0.2, 1e100, 1e-5, 123456789012345.678, 1. /. 3., infinity, neg_infinity, nan;;
Some (-1), Some (-1.), Some neg_infinity, Some nan, [-1], (-1, -2.);;
'a', '\n', '\t', '\b', '\r', '\\', '\'', '\"', '"', '\ ', '\065', '\x41', '\o101', '\233', '\000';;
"", "plain", "a\n\t\\\"\'\ \065\x41\o101", "\127\001", "\u{e9}\u{1F600}", "é", "\q";;
"one \
 two", "three
four";;
{|raw "\n"|}, {end|a |} b|end}, {||};;
(), begin end, true, false, [], [||], ['a'] [@ignored];;

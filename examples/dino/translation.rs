//! What Dino's patterns, expressions and declarations mean.

use funcon_core::prelude::*;

use crate::patterns::*;
use crate::values::*;

funcon! {
    Language "Dino"
    Chapter translation

    /// A phrase as a pattern. Parentheses make an expression of it.
    Semantics pattern[[ _:expr ]] : =>patterns
    Rule pattern[[ "_" ]] = pattern-any
    Rule pattern[[ "..." ]] = Reject "`...` can only end a vector, table or object pattern"
    Rule pattern[[ I ]] = pattern-bind(text(I))
    Rule pattern[[ "[" Es "]" ]] = pattern-vector(vector-parts[[ Es ]])
    Rule pattern[[ "tab" "[" Es "]" ]] = pattern-table(table-parts[[ Es ]])
    Rule pattern[[ E "(" Es ")" ]] = pattern-object(value[[ E ]], object-parts[[ Es ]])
    Otherwise pattern[[ E ]] = pattern-equal(value[[ E ]])

    Semantics vector-parts[[ _:elements ]] : (=>parts)*
    Rule vector-parts[[ ]] =
    Rule vector-parts[[ "..." ]] = others
    Rule vector-parts[[ E ]] = repeated(1, pattern[[ E ]])
    Rule vector-parts[[ E ":" "_" ]] = skipped(whole-number value[[ E ]])
    Rule vector-parts[[ E1 ":" E2 ]] = repeated(whole-number value[[ E1 ]], pattern[[ E2 ]])
    Rule vector-parts[[ "..." CE+ ]] = pattern[[ "..." ]]
    Rule vector-parts[[ EL1 "," EL2 CE* ]] = vector-parts[[ EL1 ]], vector-parts[[ EL2 CE* ]]

    Semantics table-parts[[ _:elements ]] : (=>parts)*
    Rule table-parts[[ ]] =
    Rule table-parts[[ "..." ]] = others
    Rule table-parts[[ E ]] = keyed(value[[ E ]], pattern-any)
    Rule table-parts[[ E1 ":" E2 ]] = keyed(value[[ E1 ]], pattern[[ E2 ]])
    Rule table-parts[[ "..." CE+ ]] = pattern[[ "..." ]]
    Rule table-parts[[ EL1 "," EL2 CE* ]] = table-parts[[ EL1 ]], table-parts[[ EL2 CE* ]]

    Semantics object-parts[[ _:elements ]] : (=>parts)*
    Rule object-parts[[ ]] =
    Rule object-parts[[ "..." ]] = others
    Rule object-parts[[ E ]] = repeated(1, pattern[[ E ]])
    Rule object-parts[[ E1 ":" E2 ]] = Reject "a parameter takes no count"
    Rule object-parts[[ "..." CE+ ]] = pattern[[ "..." ]]
    Rule object-parts[[ EL1 "," EL2 CE* ]] = object-parts[[ EL1 ]], object-parts[[ EL2 CE* ]]

    /// A phrase as an expression.
    Semantics value[[ _:expr ]] : =>values
    Rule value[[ "_" ]] = Reject "`_` can be used only in a pattern, not in an expression"
    Rule value[[ "..." ]] = Reject "`...` can be used only in a pattern, not in an expression"
    Rule value[[ I ]] = declared(text(I))
    Rule value[[ "nil" ]] = null-value
    Rule value[[ DEC ]] = numeral(text(DEC))
    Rule value[[ "0" OCT ]] = octal-natural(text(OCT))
    Rule value[[ "0x" HEX ]] = hexadecimal-natural(text(HEX))
    Rule value[[ "0X" HEX ]] = hexadecimal-natural(text(HEX))
    Rule value[[ "'" PC "'" ]] = head(text(PC))
    Rule value[[ "'" ESC "'" ]] = escaped[[ ESC ]]
    Rule value[[ '"' SC* '"' ]] = [characters[[ SC* ]]]
    Rule value[[ "(" E ")" ]] = value[[ E ]]
    Rule value[[ "[" Es "]" ]] = [vector-values[[ Es ]]]
    Rule value[[ "tab" "[" Es "]" ]] = table(table-entries[[ Es ]])
    Rule value[[ E "(" Es ")" ]] = instantiate(value[[ E ]], [call-values[[ Es ]]])
    Rule value[[ E1 "[" E2 "]" ]] = element(value[[ E1 ]], value[[ E2 ]])
    Rule value[[ "+" E ]] = number value[[ E ]]
    Rule value[[ "-" E ]] = calculate("*", -1, number value[[ E ]])
    Rule value[[ "!" E ]] = truth not is-nonzero value[[ E ]]
    Rule value[[ "#" E ]] = size value[[ E ]]
    Rule value[[ E1 MUL E2 ]] = calculate(text(MUL), number value[[ E1 ]], number value[[ E2 ]])
    Rule value[[ E1 ADD E2 ]] = calculate(text(ADD), number value[[ E1 ]], number value[[ E2 ]])
    Rule value[[ E1 "@" E2 ]] = [elements spelling value[[ E1 ]], elements spelling value[[ E2 ]]]
    Rule value[[ E1 "<" E2 ]] = truth compare("<", number value[[ E1 ]], number value[[ E2 ]])
    Rule value[[ E1 "<=" E2 ]] = truth compare("<=", number value[[ E1 ]], number value[[ E2 ]])
    Rule value[[ E1 "==" E2 ]] = truth equals(value[[ E1 ]], value[[ E2 ]])
    Rule value[[ E1 "?" E2 ":" E3 ]] = if-true-else(is-nonzero value[[ E1 ]], value[[ E2 ]], value[[ E3 ]])
    Rule value[[ E1 "&&" E2 ]] = if-true-else(is-nonzero value[[ E1 ]], truth is-nonzero value[[ E2 ]], 0)
    Rule value[[ E1 "||" E2 ]] = if-true-else(is-nonzero value[[ E1 ]], 1, truth is-nonzero value[[ E2 ]])

    Rule [[ N LONG ]] : expr = [[ N ]]
    Rule [[ E1 ">" E2 ]] : expr = [[ E2 "<" E1 ]]
    Rule [[ E1 ">=" E2 ]] : expr = [[ E2 "<=" E1 ]]
    Rule [[ E1 "!=" E2 ]] : expr = [[ "!" ( E1 "==" E2 ) ]]

    Semantics vector-values[[ _:elements ]] : (=>values*)*
    Rule vector-values[[ ]] =
    Rule vector-values[[ E ]] = value[[ E ]]
    Rule vector-values[[ E1 ":" E2 ]] = copies(whole-number value[[ E1 ]], value[[ E2 ]])
    Rule vector-values[[ EL1 "," EL2 CE* ]] = vector-values[[ EL1 ]], vector-values[[ EL2 CE* ]]

    Semantics table-entries[[ _:elements ]] : (=>tuples(values, values))*
    Rule table-entries[[ ]] =
    Rule table-entries[[ E ]] = tuple(value[[ E ]], null-value)
    Rule table-entries[[ E1 ":" E2 ]] = tuple(value[[ E1 ]], value[[ E2 ]])
    Rule table-entries[[ EL1 "," EL2 CE* ]] = table-entries[[ EL1 ]], table-entries[[ EL2 CE* ]]

    Semantics call-values[[ _:elements ]] : (=>values)*
    Rule call-values[[ ]] =
    Rule call-values[[ E ]] = value[[ E ]]
    Rule call-values[[ E1 ":" E2 ]] = Reject "an argument takes no count"
    Rule call-values[[ EL1 "," EL2 CE* ]] = call-values[[ EL1 ]], call-values[[ EL2 CE* ]]

    Semantics characters[[ _:string-character* ]] : (=>characters)*
    Rule characters[[ ]] =
    Rule characters[[ PSC SC* ]] = head(text(PSC)), characters[[ SC* ]]
    Rule characters[[ ESC SC* ]] = escaped[[ ESC ]], characters[[ SC* ]]

    Semantics escaped[[ _:escape ]] : =>characters
    Rule escaped[[ '\\' OC ]] = unicode-character octal-natural(text(OC))
    Rule escaped[[ '\\' EC ]] = else(
        checked map-lookup(
            { "a" |-> '\x07', "b" |-> '\x08', "f" |-> '\x0c', "n" |-> '\n', "r" |-> '\r',
              "t" |-> '\t', "v" |-> '\x0b' },
            text(EC)),
        head(text(EC)))

    /// The bindings of a file of declarations.
    Semantics declare[[ _:declarations ]] : =>environments
    Rule declare[[ D* ]] = accumulate(bindings[[ D* ]])

    Semantics bindings[[ _:declaration* ]] : (=>environments)*
    Rule bindings[[ ]] =
    Rule bindings[[ "var" V CV* ";" D* ]] = variables[[ V CV* ]], bindings[[ D* ]]
    Rule bindings[[ "class" I "(" Ps ")" "{" M* "}" D* ]] =
        bind-value(text(I), dino-class(text(I), [parameters[[ Ps ]]], set-unite({text(I)}, used[[ M* ]]))),
        bindings[[ D* ]]

    Rule [[ "val" V CV* ";" ]] : declaration = [[ "var" V CV* ";" ]]
    Rule [[ "class" I "{" M* "}" ]] : declaration = [[ "class" I "(" ")" "{" M* "}" ]]
    /// A function that returns `this` gives its own instance, as a class does.
    Rule [[ "fun" I "(" Ps ")" "{" M* "return" "this" ";" "}" ]] : declaration =
        [[ "class" I "(" Ps ")" "{" M* "}" ]]

    Semantics variables[[ _:(variable comma-variable*) ]] : (=>environments)+
    Rule variables[[ I "=" E ]] = bind-value(text(I), value[[ E ]])
    Rule variables[[ V1 "," V2 CV* ]] = variables[[ V1 ]], variables[[ V2 CV* ]]

    Semantics parameters[[ _:parameters ]] : (=>parameters)*
    Rule parameters[[ ]] =
    Rule parameters[[ "..." ]] = variadic
    Rule parameters[[ Q* I ]] = required
    Rule parameters[[ Q* I "=" E ]] = optional(value[[ E ]])
    Rule parameters[[ P "," Ps ]] = parameters[[ P ]], parameters[[ Ps ]]

    /// The classes that a body uses. No pattern can see its other members.
    Semantics used[[ _:member* ]] : (=>sets(identifiers))*
    Rule used[[ ]] =
    Rule used[[ "use" I O ";" M* ]] = ancestry declared(text(I)), used[[ M* ]]
    Rule used[[ D M* ]] = used[[ M* ]]
}

// Declarations to try patterns with.
class leaf (value) {}
class node (left, right) {}
class coloured (left, right, colour = "red") { use node former left, right; }
class weighted (left, right, colour, weight) { use coloured former left, right, colour; }
class forest (name, ...) {}
class empty {}
fun frame (depth) { return this; }
val three = 3, key = "k" @ three;

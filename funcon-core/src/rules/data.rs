//! Declarations and rules as static data: what the macros emit.
//!
//! This one form serves both engines, traces, error reports and coverage. It is
//! plain data, so that `const fn`s can check a use against its declaration.

use crate::convert::Fault;
use crate::term::Term;

/// Where something was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The value of `module_path!()`, whose first segment is the crate.
    pub module: &'static str,
    pub file: &'static str,
    pub line: u32,
    /// Orders rules that share a line.
    pub column: u32,
}

impl Place {
    /// The name of the crate.
    pub fn krate(&self) -> &'static str {
        self.module.split("::").next().unwrap_or(self.module)
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// How many terms something stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    One,
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
}

impl Repeat {
    /// The least and the greatest number of terms.
    pub const fn bounds(self) -> (usize, usize) {
        match self {
            Self::One => (1, 1),
            Self::Optional => (0, 1),
            Self::Star => (0, usize::MAX),
            Self::Plus => (1, usize::MAX),
        }
    }
}

/// A declared name: a funcon, constructor, type or entity.
pub struct Decl {
    pub name: &'static str,
    pub kind: Kind,
    pub params: &'static [Param],
    /// How many values an application computes, by its signature.
    pub result: Repeat,
    /// The result type of a funcon, or a type that includes all of a type (what follows its
    /// `<:` or `~>`, where `Var(i)` is parameter `i`). Otherwise `_*`. Only `checks` needs it.
    pub bound: Expr,
    pub auxiliary: bool,
    /// The declaration as written, without its rules.
    pub signature: &'static str,
    pub doc: &'static str,
    pub place: Place,
}

/// A Rust function over values. Its result may be a sequence.
pub type Native = fn(&[Term]) -> Result<Term, Fault>;

/// What a name is declared as.
pub enum Kind {
    /// `Funcon`: defined by its rules.
    Funcon,
    /// `Built-in Funcon`. Only `abstraction` has no body: it is part of the term language.
    Builtin(Option<Native>),
    /// An alternative of a `Datatype`.
    Constructor,
    /// `Datatype`. In `includes`, the `{ _: T }` alternatives, and in the parameter types of
    /// its constructors, `Var(i)` is the datatype's own parameter `i`.
    Datatype {
        constructors: &'static [&'static Decl],
        includes: &'static [Expr],
    },
    /// `Built-in Type`, or `Type` without `~>`. The test is given the value and then the
    /// type's arguments. The types that the engine itself tests have none.
    Type(Option<Native>),
    /// `Type t ~> ...`: defined by a rule, as a funcon is.
    Abbreviation,
    Entity(EntityKind),
}

/// How an entity travels through a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntityKind {
    Contextual,
    Mutable,
    Input,
    Output,
    Control,
}

/// A parameter of a signature.
pub struct Param {
    /// The type of the whole parameter, with its `*`, `+` or `?`.
    pub ty: Expr,
    /// How many arguments it takes: `Star` for `values*` and for `(=>T)*`.
    pub repeat: Repeat,
    /// For a computation, how many values each argument computes: `Star` for
    /// `(=>(T)*)*`, `One` for `=>T`. `None` for a strict parameter.
    pub computes: Option<Repeat>,
}

/// A pattern, a type or a term with meta-variables.
pub enum Expr {
    /// The meta-variable with this index in the rule's `variables`.
    Var(u16),
    /// `_`, `_?`, `_*` or `_+`, in a pattern or in a type.
    Any(Repeat),
    /// `P: T`. A type variable that the rule does not bind is replaced by its bound.
    Typed(&'static Expr, &'static Expr),
    Apply(&'static Decl, &'static [Expr]),
    /// `(A, B)` or `( )`, which splices.
    Sequence(&'static [Expr]),
    List(&'static [Expr]),
    Set(&'static [Expr]),
    /// `{K |-> V, ...}`
    Map(&'static [(Expr, Expr)]),
    Operator(Operator, &'static [Expr]),
    /// In decimal, with an optional `-`.
    Integer(&'static str),
    Float(f64),
    Character(char),
    String(&'static str),
    /// Filled in by whoever builds the term: a Rust value in `term!`, or `f[[ ... ]]` and
    /// `text(X)` in a translation.
    Hole(u16),
}

/// An operator on types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Star,
    Plus,
    Optional,
    /// `T^N`
    Power,
    Complement,
    Union,
    Intersection,
    /// `=>T` with one operand, `A => B` with two.
    Computes,
}

/// A meta-variable of a rule.
pub struct Variable {
    /// As written, with its `*`, `+` or `?`.
    pub name: &'static str,
    pub repeat: Repeat,
}

/// An entity with its arguments, as in `store(Sigma)`.
pub struct Mention {
    pub entity: &'static Decl,
    pub args: &'static [Expr],
}

/// The entities that a step mentions.
pub struct Labels {
    /// Left of `|-`.
    pub context: &'static [Mention],
    /// In `< ... >` left of the arrow.
    pub before: &'static [Mention],
    /// On the arrow: input, output and signals.
    pub arrow: &'static [Mention],
    /// In `< ... >` right of the arrow.
    pub after: &'static [Mention],
}

/// What a premise asks.
pub enum Condition {
    /// `term ~> pattern`
    Rewrites(Expr, Expr),
    /// `term ---> pattern`
    Steps(Expr, Labels, Expr),
    Equal(Expr, Expr),
    Unequal(Expr, Expr),
    /// `term : type`
    HasType(Expr, Expr),
}

/// A premise, with its text for reports.
pub struct Premise {
    pub condition: Condition,
    pub text: &'static str,
}

/// A rule. The `~>` in a declaration is one too: its parameters are the patterns,
/// less their computation types.
pub struct Rule {
    pub funcon: &'static Decl,
    pub args: &'static [Expr],
    pub premises: &'static [Premise],
    /// `None` for `~>`.
    pub step: Option<Labels>,
    pub target: Expr,
    /// A meta-variable that occurs twice in patterns must match equal terms.
    pub variables: &'static [Variable],
    /// As written, with a line break before and after the bar.
    pub text: &'static str,
    pub place: Place,
}

/// `Assert left == right`, or `=/=`. Its meta-variables range over their `Typed` types.
pub struct Assertion {
    pub left: Expr,
    pub right: Expr,
    pub equal: bool,
    pub variables: &'static [Variable],
    pub text: &'static str,
    pub place: Place,
}

/// What a macro invocation adds to the program. Collected at link time.
pub enum Entry {
    Decl(&'static Decl),
    Alias(&'static str, &'static Decl, Place),
    Rule(&'static Rule),
}

/// The entries of one macro invocation.
pub struct Block(pub &'static [Entry]);

inventory::collect!(Block);

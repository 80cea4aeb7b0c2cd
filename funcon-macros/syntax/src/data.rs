//! Declarations and rules as static data: what the macros emit, and what text is loaded as.
//!
//! This one form serves both engines, traces, error reports and coverage. It is
//! plain data, so that `const fn`s can check a use against its declaration.

/// The program that runs the rules. The front end knows nothing of its terms.
pub trait Host: Copy + 'static {
    /// A Rust function over values.
    type Native: Copy;
    /// The head of a term.
    type Symbol;

    /// The head of the applications of a name.
    fn symbol(decl: &Decl<Self>) -> Self::Symbol;
}

/// The crate of the funcon library.
const LIBRARY: &str = "funcon_core";

/// The module of all that is loaded from text.
pub const LOADED: &str = "<specification>";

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

    pub fn is_in_library(&self) -> bool {
        self.krate() == LIBRARY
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
    pub fn suffix(self) -> &'static str {
        match self {
            Self::One => "",
            Self::Optional => "?",
            Self::Star => "*",
            Self::Plus => "+",
        }
    }

    pub fn allows_none(self) -> bool {
        matches!(self, Self::Optional | Self::Star)
    }

    pub fn allows_many(self) -> bool {
        matches!(self, Self::Star | Self::Plus)
    }

    pub fn allowing(none: bool, many: bool) -> Self {
        match (none, many) {
            (false, false) => Self::One,
            (true, false) => Self::Optional,
            (true, true) => Self::Star,
            (false, true) => Self::Plus,
        }
    }

    /// The least repeat that allows all that either does.
    pub fn or(self, other: Self) -> Self {
        Self::allowing(
            self.allows_none() || other.allows_none(),
            self.allows_many() || other.allows_many(),
        )
    }

    /// The operator that makes a type of this many terms.
    pub fn operator(self) -> Option<Operator> {
        match self {
            Self::One => None,
            Self::Optional => Some(Operator::Optional),
            Self::Star => Some(Operator::Star),
            Self::Plus => Some(Operator::Plus),
        }
    }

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
pub struct Decl<H: Host> {
    pub name: &'static str,
    pub kind: Kind<H>,
    pub params: &'static [Param<H>],
    /// How many values an application computes, by its signature.
    pub result: Repeat,
    /// The result type of a funcon, or a type that includes all of a type (what follows its
    /// `<:` or `~>`, where `Var(i)` is parameter `i`). Otherwise `_*`. Only `check` needs it.
    pub bound: Expr<H>,
    pub auxiliary: bool,
    /// The declaration as written, without its rules.
    pub signature: &'static str,
    pub doc: &'static str,
    pub place: Place,
}

impl<H: Host> Decl<H> {
    /// Whether the funcon library declares it.
    pub fn is_in_library(&self) -> bool {
        self.place.is_in_library()
    }

    /// The head of its applications.
    pub fn symbol(&self) -> H::Symbol {
        H::symbol(self)
    }
}

/// What a name is declared as.
pub enum Kind<H: Host> {
    /// `Funcon`: defined by its rules.
    Funcon,
    /// `Built-in Funcon`. Only `abstraction` has no body: it is part of the term language.
    Builtin(Option<H::Native>),
    /// An alternative of a `Datatype`.
    Constructor,
    /// `Datatype`. In `includes`, the `{ _: T }` alternatives, and in the parameter types of
    /// its constructors, `Var(i)` is the datatype's own parameter `i`.
    Datatype {
        constructors: &'static [&'static Decl<H>],
        includes: &'static [Expr<H>],
    },
    /// `Built-in Type`, or `Type` without `~>`. The test is given the value and then the
    /// type's arguments. The types that the engine itself tests have none.
    Type(Option<H::Native>),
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
#[derive(Clone, Copy)]
pub struct Param<H: Host> {
    /// The type of the whole parameter, with its `*`, `+` or `?`.
    pub ty: Expr<H>,
    /// How many arguments it takes: `Star` for `values*` and for `(=>T)*`.
    pub repeat: Repeat,
    /// For a computation, how many values each argument computes: `Star` for
    /// `(=>(T)*)*`, `One` for `=>T`. `None` for a strict parameter.
    pub computes: Option<Repeat>,
}

/// A pattern, a type or a term with meta-variables.
#[derive(Clone, Copy)]
pub enum Expr<H: Host> {
    /// The meta-variable with this index in the rule's `variables`.
    Var(u16),
    /// `_`, `_?`, `_*` or `_+`, in a pattern or in a type.
    Any(Repeat),
    /// `P: T`. A type variable that the rule does not bind is replaced by its bound.
    Typed(&'static Expr<H>, &'static Expr<H>),
    Apply(&'static Decl<H>, &'static [Expr<H>]),
    /// `(A, B)` or `( )`, which splices.
    Sequence(&'static [Expr<H>]),
    List(&'static [Expr<H>]),
    Set(&'static [Expr<H>]),
    /// `{K |-> V, ...}`
    Map(&'static [(Expr<H>, Expr<H>)]),
    Operator(Operator, &'static [Expr<H>]),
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
pub struct Mention<H: Host> {
    pub entity: &'static Decl<H>,
    pub args: &'static [Expr<H>],
}

/// The entities that a step mentions.
pub struct Labels<H: Host> {
    /// Left of `|-`.
    pub context: &'static [Mention<H>],
    /// In `< ... >` left of the arrow.
    pub before: &'static [Mention<H>],
    /// On the arrow: input, output and signals.
    pub arrow: &'static [Mention<H>],
    /// In `< ... >` right of the arrow.
    pub after: &'static [Mention<H>],
}

/// What a premise asks.
pub enum Condition<H: Host> {
    /// `term ~> pattern`
    Rewrites(Expr<H>, Expr<H>),
    /// `term ---> pattern`
    Steps(Expr<H>, Labels<H>, Expr<H>),
    Equal(Expr<H>, Expr<H>),
    Unequal(Expr<H>, Expr<H>),
    /// `term : type`
    HasType(Expr<H>, Expr<H>),
}

/// A premise, with its text for reports.
pub struct Premise<H: Host> {
    pub condition: Condition<H>,
    pub text: &'static str,
}

/// A rule. The `~>` in a declaration is one too: its parameters are the patterns,
/// less their computation types.
pub struct Rule<H: Host> {
    pub funcon: &'static Decl<H>,
    pub args: &'static [Expr<H>],
    pub premises: &'static [Premise<H>],
    /// `None` for `~>`.
    pub step: Option<Labels<H>>,
    pub target: Expr<H>,
    /// A meta-variable that occurs twice in patterns must match equal terms.
    pub variables: &'static [Variable],
    /// As written, with a line break before and after the bar.
    pub text: &'static str,
    pub place: Place,
}

impl<H: Host> Rule<H> {
    /// Whether it stands in another file than its funcon. Such a rule comes after those that do not.
    pub fn is_elsewhere(&self) -> bool {
        self.place.file != self.funcon.place.file
    }
}

/// `Assert left == right`, or `=/=`. Its meta-variables range over their `Typed` types.
pub struct Assertion<H: Host> {
    pub left: Expr<H>,
    pub right: Expr<H>,
    pub equal: bool,
    pub variables: &'static [Variable],
    pub text: &'static str,
    pub place: Place,
}

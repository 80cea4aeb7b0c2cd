//! Random well-typed programs and patterns. Every program ends.

use fastrand::Rng;

/// What a generated program starts with.
const PRELUDE: &str = "\
type shape = Dot | Line of int | Pair of shape * bool
type cell = { key : int; mutable load : int list }
exception Stop of int
";

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Text,
    Float,
    Shape,
    Cell,
    List(Box<Type>),
    Tuple(Box<Type>, Box<Type>),
    Ref(Box<Type>),
    Array(Box<Type>),
    Function(Box<Type>, Box<Type>),
}

pub struct Generator {
    rng: Rng,
    scope: Vec<(String, Type)>,
    names: usize,
}

fn integers() -> Type {
    Type::List(Box::new(Type::Int))
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), scope: Vec::new(), names: 0 }
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn bind(&mut self, ty: &Type) -> String {
        self.names += 1;
        let name = format!("v{}", self.names);
        self.scope.push((name.clone(), ty.clone()));
        name
    }

    /// Forgets the names that `work` binds.
    fn locally(&mut self, work: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.len();
        let text = work(self);
        self.scope.truncate(outer);
        text
    }

    /// A type with no function in it, so that no program can recur through the store.
    pub fn data_type(&mut self, depth: u32) -> Type {
        let inner = |this: &mut Self| Box::new(this.data_type(depth - 1));
        match self.rng.u8(..if depth == 0 { 7 } else { 14 }) {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::Text,
            4 => Type::Float,
            5 => Type::Shape,
            6 => Type::Cell,
            7 | 8 => Type::List(inner(self)),
            9..=11 => Type::Tuple(inner(self), inner(self)),
            12 => Type::Ref(inner(self)),
            _ => Type::Array(inner(self)),
        }
    }

    fn any_type(&mut self) -> Type {
        match self.rng.u8(..4) {
            0 => Type::Function(Box::new(self.data_type(1)), Box::new(self.any_type())),
            _ => self.data_type(1),
        }
    }

    fn constant(&mut self, ty: &Type) -> String {
        self.pick(match ty {
            Type::Int => &["0", "1", "1", "2", "(-3)", "4611686018427387903"],
            Type::Bool => &["true", "false"],
            Type::Text => &["\"\"", "\"a\"", "\"b\\n\""],
            _ => &["0.", "1.5", "(-2e30)"],
        })
    }

    /// A pattern, whose names come into scope if it `binds`.
    pub fn pattern(&mut self, ty: &Type, depth: u32, binds: bool) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 12 }) {
            0 | 1 if binds => return self.bind(ty),
            0..=2 => return "_".into(),
            3 if binds => {
                return format!("({} as {})", self.pattern(ty, below, true), self.bind(ty));
            }
            4 => {
                return format!(
                    "({} | {})",
                    self.pattern(ty, below, false),
                    self.pattern(ty, below, false)
                );
            }
            _ => {}
        }
        let choice = self.rng.u8(..4);
        let mut part = |ty: &Type| self.pattern(ty, below, binds);
        match (ty, choice) {
            (Type::Shape, 0) => "Dot".into(),
            (Type::Shape, 1) => format!("(Line {})", part(&Type::Int)),
            (Type::Shape, _) => format!("(Pair ({}, {}))", part(ty), part(&Type::Bool)),
            (Type::Cell, 0) => format!("{{key = {}; _}}", part(&Type::Int)),
            (Type::Cell, _) => {
                format!("{{load = {}; key = {}}}", part(&integers()), part(&Type::Int))
            }
            (Type::List(_), 0) => "[]".into(),
            (Type::List(element), 1) => format!("[{}; {}]", part(element), part(element)),
            (Type::List(element), _) => format!("({} :: {})", part(element), part(ty)),
            (Type::Tuple(left, right), 0) if binds && left == right => {
                let (name, other) = (self.bind(left), self.pattern(left, below, false));
                format!("(({name}, {other}) | (_, {name}))")
            }
            (Type::Tuple(left, right), _) => format!("({}, {})", part(left), part(right)),
            (Type::Ref(content), _) => format!("{{contents = {}}}", part(content)),
            (Type::Array(element), _) => format!("[|{}; {}|]", part(element), part(element)),
            (Type::Function(..), _) => "_".into(),
            _ => self.constant(ty),
        }
    }

    /// A value of the type, built from the parts that `part` makes.
    fn built(
        &mut self,
        ty: &Type,
        choice: u8,
        part: &dyn Fn(&mut Self, &Type) -> String,
    ) -> String {
        match (ty, choice) {
            (Type::Shape, 0) => "Dot".into(),
            (Type::Shape, 1) => format!("(Line {})", part(self, &Type::Int)),
            (Type::Shape, _) => format!("(Pair ({}, {}))", part(self, ty), part(self, &Type::Bool)),
            (Type::Cell, _) => {
                format!("{{load = {}; key = {}}}", part(self, &integers()), part(self, &Type::Int))
            }
            (Type::List(_), 0) => "[]".into(),
            (Type::List(element), 1) => {
                format!("[{}; {}]", part(self, element), part(self, element))
            }
            (Type::List(element), _) => format!("({} :: {})", part(self, element), part(self, ty)),
            (Type::Tuple(left, right), _) => {
                format!("({}, {})", part(self, left), part(self, right))
            }
            (Type::Ref(content), _) => format!("(ref {})", part(self, content)),
            (Type::Array(element), _) => {
                format!("[|{}; {}|]", part(self, element), part(self, element))
            }
            (Type::Function(from, to), _) => {
                self.locally(|this| format!("(fun {} -> {})", this.bind(from), part(this, to)))
            }
            _ => self.constant(ty),
        }
    }

    /// An expression with no effect and no name in it.
    pub fn value(&mut self, ty: &Type) -> String {
        let choice = self.rng.u8(..3);
        self.built(ty, choice, &Self::value)
    }

    fn cases(&mut self, from: &Type, to: &Type, depth: u32) -> String {
        let mut cases = String::new();
        for _ in 0..self.rng.u8(1..=2) {
            cases += &self.locally(|this| {
                let pattern = this.pattern(from, 2, true);
                let guard = match this.rng.u8(..4) {
                    0 => format!(" when {}", this.expression(&Type::Bool, depth.min(1))),
                    _ => String::new(),
                };
                format!(" | {pattern}{guard} -> {}", this.expression(to, depth))
            });
        }
        if self.rng.u8(..8) > 0 {
            cases += &format!(" | _ -> {}", self.expression(to, 0));
        }
        cases
    }

    fn command(&mut self, depth: u32) -> String {
        let ty = self.data_type(0);
        let choice = self.rng.u8(..6);
        let mut of = |ty: &Type| self.expression(ty, depth);
        match choice {
            0 => format!("{} := {}", of(&Type::Ref(Box::new(ty.clone()))), of(&ty)),
            1 => format!("{}.load <- {}", of(&Type::Cell), of(&integers())),
            2 => format!(
                "{}.({} land 3) <- {}",
                of(&Type::Array(Box::new(ty.clone()))),
                of(&Type::Int),
                of(&ty)
            ),
            3 => format!("if {} then raise (Stop {})", of(&Type::Bool), of(&Type::Int)),
            4 => self.locally(|this| {
                format!("for {} = 1 to 2 do {} done", this.bind(&Type::Int), this.command(depth))
            }),
            _ => format!("print_int {}", of(&Type::Int)),
        }
    }

    fn operation(&mut self, ty: &Type, depth: u32) -> String {
        let (operand, operator) = match ty {
            Type::Int => (Type::Int, self.pick(&["+", "-", "*", "/", "mod", "land"])),
            Type::Bool if self.rng.bool() => (Type::Bool, self.pick(&["&&", "||"])),
            Type::Bool => (self.data_type(1), self.pick(&["=", "<>", "<", ">="])),
            Type::Text => (Type::Text, "^".into()),
            Type::Float => (Type::Float, self.pick(&["+.", "*.", "/."])),
            Type::List(_) => (ty.clone(), "@".into()),
            Type::Cell => {
                let (cell, key) = (self.expression(ty, depth), self.expression(&Type::Int, depth));
                return format!("{{({cell}) with key = {key}}}");
            }
            _ => {
                return format!("(!{})", self.expression(&Type::Ref(Box::new(ty.clone())), depth));
            }
        };
        format!(
            "({} {operator} {})",
            self.expression(&operand, depth),
            self.expression(&operand, depth)
        )
    }

    fn expression(&mut self, ty: &Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let fitting: Vec<_> = self.scope.iter().filter(|(_, its)| its == ty).collect();
            return match self.rng.choice(fitting).filter(|_| self.rng.u8(..5) > 0) {
                Some((name, _)) => name.clone(),
                None => self.value(ty),
            };
        };
        let other = match self.rng.choice(&self.scope).filter(|_| self.rng.bool()) {
            Some((_, known)) => known.clone(),
            None => self.any_type(),
        };
        let choice = self.rng.u8(..13);
        let mut of = |ty: &Type| self.expression(ty, depth);
        match choice {
            0 => format!("(if {} then {} else {})", of(&Type::Bool), of(ty), of(ty)),
            1 => {
                let value = of(&other);
                self.locally(|this| {
                    format!(
                        "(let {} = {value} in {})",
                        this.bind(&other),
                        this.expression(ty, depth)
                    )
                })
            }
            2 | 3 => format!("(match {} with{})", of(&other), self.cases(&other, ty, depth)),
            4 => format!(
                "({} {})",
                of(&Type::Function(Box::new(other.clone()), Box::new(ty.clone()))),
                of(&other)
            ),
            5 => format!("(try {} with Stop _ | Division_by_zero -> {})", of(ty), of(ty)),
            6 => {
                let (value, handler) = (of(&other), of(ty));
                format!(
                    "(match {value} with exception Stop 1 -> {handler}{})",
                    self.cases(&other, ty, depth)
                )
            }
            7 | 8 => format!("({}; {})", self.command(depth), self.expression(ty, depth)),
            9 => {
                let start = of(ty);
                self.locally(|this| {
                    let (count, total) = (this.bind(&Type::Int), this.bind(ty));
                    let step = format!("loop ({count} - 1) {}", this.expression(ty, depth));
                    format!("(let rec loop {count} {total} = if {count} = 0 then {total} else {step} in loop 2 {start})")
                })
            }
            10 => self.built(ty, 2, &|this, ty| this.expression(ty, depth)),
            _ => self.operation(ty, depth),
        }
    }

    /// A few definitions, each of which has a value even if its first expression raises.
    pub fn program(&mut self) -> String {
        let mut text = PRELUDE.to_owned();
        for _ in 0..3 {
            let ty = self.any_type();
            let (value, fallback) = (self.expression(&ty, 3), self.value(&ty));
            text += &format!("let {} = try {value} with _ -> {fallback}\n", self.bind(&ty));
        }
        let ty = self.data_type(1);
        text + &format!("let _ = {}\n", self.expression(&ty, 3))
    }
}

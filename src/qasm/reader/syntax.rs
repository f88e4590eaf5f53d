//! The syntax tree of one statement.

use super::diagnostic::Span;
use super::names::Symbol;
use super::value::{Kind, Value};
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

impl Statement {
    /// Whether it, or a statement inside it, is of a wanted kind.
    pub fn contains(&self, wanted: fn(&StatementKind) -> bool) -> bool {
        let any = |body: &[Statement]| body.iter().any(|statement| statement.contains(wanted));
        match &self.kind {
            StatementKind::If(_, then, otherwise) => any(then) || any(otherwise),
            StatementKind::Switch(_, cases, default) => cases.iter().any(|case| any(&case.body)) || any(default),
            StatementKind::For(each) => each.contains(wanted),
            StatementKind::Block(body) => any(body),
            other => wanted(other),
        }
    }

    /// Whether it may leave the block around it early.
    pub fn may_jump(&self) -> bool {
        self.contains(|kind| matches!(kind, StatementKind::Break | StatementKind::Continue | StatementKind::Return(_)))
    }
}

pub enum StatementKind {
    Version(u8),
    Include(String),
    Declare(Box<Declaration>),
    Alias(Name, Expr),
    Gate(Rc<GateDefinition>),
    Subroutine(Rc<Subroutine>),
    Apply(GateCall),
    /// `target = value`, or `target += value` and the like. `measure q -> c` is parsed as one too.
    Assign(Box<Expr>, Option<Binary>, Box<Expr>),
    /// A measurement whose result is dropped.
    Measure(Expr),
    Reset(Vec<Expr>),
    Barrier(Vec<Expr>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Switch(Expr, Vec<Case>, Vec<Statement>),
    For(Box<Loop>),
    Block(Vec<Statement>),
    Break,
    Continue,
    Return(Option<Expr>),
    ZeroMark(Vec<Expr>),
    InternalMark(Vec<Expr>),
}

pub struct Declaration {
    pub name: Name,
    pub of_type: Type,
    pub constant: bool,
    pub value: Option<Expr>,
}

pub struct Type {
    pub kind: Kind,
    pub width: Option<Expr>,
    /// The length, for a one-dimensional array of this type.
    pub array: Option<Expr>,
}

pub struct GateDefinition {
    pub name: Name,
    pub angles: Vec<Name>,
    pub qubits: Vec<Name>,
    /// `None` for `opaque`.
    pub body: Option<Vec<Statement>>,
}

pub struct Subroutine {
    pub name: Name,
    pub parameters: Vec<(Type, Name)>,
    pub result: Option<Type>,
    pub body: Vec<Statement>,
}

/// A use of a gate, or of a subroutine as a statement.
pub struct GateCall {
    pub modifiers: Vec<(Modifier, Span)>,
    pub name: Name,
    pub arguments: Vec<Expr>,
    /// The values of `arguments`, kept if they are all literal, since a gate body may run millions of times.
    pub literal_arguments: OnceCell<Box<[Value]>>,
    pub operands: Vec<Expr>,
}

pub enum Modifier {
    Inverse,
    Power(Expr),
    /// The value that the controls must have, and their number.
    Control(bool, Option<Expr>),
}

pub struct Case {
    pub labels: Vec<Expr>,
    pub body: Vec<Statement>,
}

pub struct Loop {
    pub of_type: Option<Type>,
    pub variable: Name,
    /// `One` stands for the items of an array or a register.
    pub over: Selector,
    pub body: Vec<Statement>,
}

impl Loop {
    pub fn contains(&self, wanted: fn(&StatementKind) -> bool) -> bool {
        self.body.iter().any(|statement| statement.contains(wanted))
    }
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Value),
    Name(Symbol),
    Physical(usize),
    Unary(Unary, Box<Expr>),
    /// Operations applied from left to right. A list, so that a long sum makes no deep tree.
    Chain(Box<Expr>, Vec<(Binary, Expr)>),
    Index(Box<Expr>, Box<Selector>),
    Call(Symbol, Vec<Expr>),
    Cast(Box<Type>, Box<Expr>),
    Measure(Box<Expr>),
    List(Vec<Expr>),
}

impl Expr {
    /// Whether it is arithmetic on literals alone.
    pub fn is_literal(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Unary(_, operand) => operand.is_literal(),
            ExprKind::Chain(first, rest) => first.is_literal() && rest.iter().all(|(_, next)| next.is_literal()),
            _ => false,
        }
    }
}

pub enum Selector {
    One(Expr),
    Range { first: Option<Expr>, step: Option<Expr>, last: Option<Expr> },
    Set(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Minus,
    Not,
    Complement,
}

macro_rules! operators {
    ($($operator:ident $text:literal $precedence:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Binary { $($operator),* }

        impl Binary {
            pub fn parse(text: &str) -> Option<Self> {
                match text { $($text => Some(Self::$operator),)* _ => None }
            }

            pub fn text(self) -> &'static str {
                match self { $(Self::$operator => $text),* }
            }

            /// Higher binds tighter.
            pub fn precedence(self) -> u8 {
                match self { $(Self::$operator => $precedence),* }
            }
        }
    };
}

operators! {
    Join "++" 0,
    Or "||" 1,
    And "&&" 2,
    BitOr "|" 3,
    Xor "^" 4,
    BitAnd "&" 5,
    Equal "==" 6,
    Unequal "!=" 6,
    Less "<" 7,
    AtMost "<=" 7,
    Greater ">" 7,
    AtLeast ">=" 7,
    ShiftLeft "<<" 8,
    ShiftRight ">>" 8,
    Add "+" 9,
    Subtract "-" 9,
    Multiply "*" 10,
    Divide "/" 10,
    Remainder "%" 10,
    Power "**" 11,
}

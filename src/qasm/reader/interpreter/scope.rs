//! What names stand for, in nested scopes.

use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::value::{Scalar, Value};

/// A classical type with its width worked out.
#[derive(Clone, Copy)]
pub struct Shape {
    pub item: Scalar,
    /// The length, for an array.
    pub array: Option<usize>,
}

pub struct Binding {
    pub value: Value,
    /// For a variable: its type, and how many tests of measured bits enclose its declaration.
    pub variable: Option<(Shape, usize)>,
    level: usize,
}

/// Each name has a stack of bindings, so that a look-up takes constant time in a gate with thousands of arguments.
#[derive(Default)]
pub struct Scopes {
    bindings: Vec<Vec<Binding>>,
    declared: Vec<Symbol>,
    level: usize,
    /// The level of the innermost call. Between it and the global level lie the caller's names, which are hidden.
    floor: usize,
}

/// What [`Scopes::leave`] goes back to.
pub struct Outer {
    declared: usize,
    floor: usize,
}

impl Binding {
    pub fn is_global(&self) -> bool {
        self.level == 0
    }
}

impl Scopes {
    pub fn is_global(&self) -> bool {
        self.level == 0
    }

    pub fn enter_block(&mut self) -> Outer {
        self.level += 1;
        Outer { declared: self.declared.len(), floor: self.floor }
    }

    pub fn enter_call(&mut self) -> Outer {
        let outer = self.enter_block();
        self.floor = self.level;
        outer
    }

    pub fn leave(&mut self, outer: Outer) {
        for symbol in self.declared.drain(outer.declared..) {
            self.bindings[symbol.index()].pop();
        }
        self.level -= 1;
        self.floor = outer.floor;
    }

    /// Returns false if this scope has the name already.
    pub fn bind(&mut self, symbol: Symbol, value: Value, variable: Option<(Shape, usize)>) -> bool {
        if self.bindings.len() <= symbol.index() {
            self.bindings.resize_with(symbol.index() + 1, Vec::new);
        }
        let stack = &mut self.bindings[symbol.index()];
        if stack.last().is_some_and(|binding| binding.level == self.level) {
            return false;
        }
        stack.push(Binding { value, variable, level: self.level });
        self.declared.push(symbol);
        true
    }

    fn position(&self, symbol: Symbol) -> Option<usize> {
        let stack = self.bindings.get(symbol.index())?;
        if stack.last()?.level >= self.floor { Some(stack.len() - 1) } else { stack[0].is_global().then_some(0) }
    }

    pub fn get(&self, symbol: Symbol) -> Option<&Binding> {
        self.position(symbol).map(|at| &self.bindings[symbol.index()][at])
    }

    /// Gives a name that is bound another value, and returns the old one.
    pub fn replace(&mut self, symbol: Symbol, value: Value) -> Value {
        match self.position(symbol) {
            Some(at) => std::mem::replace(&mut self.bindings[symbol.index()][at].value, value),
            None => value,
        }
    }

    pub fn visible(&self) -> impl Iterator<Item = Symbol> {
        self.declared.iter().copied().filter(|symbol| self.position(*symbol).is_some())
    }
}

//! Identifiers as small numbers.

use super::diagnostic::shortened;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Names {
    symbols: FxHashMap<Rc<[u8]>, Symbol>,
    texts: Vec<Box<str>>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text.as_bytes()).unwrap_or_else(|| {
            let symbol = Symbol(self.texts.len() as u32);
            self.symbols.insert(text.as_bytes().into(), symbol);
            self.texts.push(text.into());
            symbol
        })
    }

    pub fn find(&self, text: &[u8]) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }

    /// The name as a message shows it.
    pub fn quoted(&self, symbol: Symbol) -> String {
        format!("`{}`", shortened(self.text(symbol)))
    }
}

/// The candidate that `wrong` is most likely a slip for.
pub fn closest<'a>(wrong: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 40;
    if wrong.len() > LONGEST {
        return None;
    }
    let wrong = wrong.to_lowercase();
    let scored =
        candidates.filter(|name| name.len() <= LONGEST).map(|name| (edits(&wrong, &name.to_lowercase()), name));
    scored.filter(|(edits, _)| 3 * edits <= wrong.len()).min().map(|(_, name)| name)
}

/// The Levenshtein distance.
fn edits(from: &str, to: &str) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for (i, a) in from.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, b) in to.bytes().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[to.len()]
}

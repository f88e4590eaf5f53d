//! A time for each of many qubits, read and written a register at a time.

use super::Reg;
use std::ops::Range;

const PAGE: usize = 256;

/// Every level starts at 0. A page whose qubits are level with each other is one number, so a wide register is cheap.
pub struct Levels(Vec<Page>);

#[derive(Clone)]
enum Page {
    Even(u64),
    Uneven(Box<[u64; PAGE]>),
}

/// Each page that `reg` meets, with the places in it.
fn pages(reg: Reg) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (start, end) = (reg.start() as usize, reg.start() as usize + reg.len());
    let met = if reg.is_empty() { 0..0 } else { start / PAGE..end.div_ceil(PAGE) };
    met.map(move |page| (page, start.saturating_sub(page * PAGE)..(end - page * PAGE).min(PAGE)))
}

impl Levels {
    pub fn new(qubits: usize) -> Self {
        Self(vec![Page::Even(0); qubits.div_ceil(PAGE)])
    }

    pub fn at(&self, qubit: usize) -> u64 {
        match &self.0[qubit / PAGE] {
            Page::Even(level) => *level,
            Page::Uneven(levels) => levels[qubit % PAGE],
        }
    }

    pub fn highest(&self, reg: Reg) -> u64 {
        let highest = |(page, places): (usize, Range<usize>)| match &self.0[page] {
            Page::Even(level) => *level,
            Page::Uneven(levels) => levels[places].iter().copied().fold(0, u64::max),
        };
        pages(reg).map(highest).fold(0, u64::max)
    }

    pub fn set_at(&mut self, qubit: usize, level: u64) {
        self.uneven(qubit / PAGE)[qubit % PAGE] = level;
    }

    pub fn set(&mut self, reg: Reg, level: u64) {
        for (page, places) in pages(reg) {
            match places.len() {
                PAGE => self.0[page] = Page::Even(level),
                _ => self.uneven(page)[places].fill(level),
            }
        }
    }

    fn uneven(&mut self, page: usize) -> &mut [u64; PAGE] {
        let page = &mut self.0[page];
        if let Page::Even(level) = *page {
            *page = Page::Uneven(Box::new([level; PAGE]));
        }
        let Page::Uneven(levels) = page else { unreachable!("it was just made uneven") };
        levels
    }
}

//! Monomials as small numbers, and multiplying them by a variable.

use super::reach::beyond;
use super::state::{Polynomial, Variable};
use super::su2::Su2;
use crate::error::Result;
use smallvec::SmallVec;

/// A product of variables, largest first. φ_x is x, and U_yx is [`entry`]`(y, x)`.
pub type Product = SmallVec<[u32; 8]>;

/// Places in four tables: the products of entries of φ, of conj(φ), of U and of conj(U).
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(u64);

#[derive(Clone, Copy)]
pub enum Part {
    State,
    StateConjugate,
    Unitary,
    UnitaryConjugate,
}

impl Part {
    pub const OF_STATE: [Part; 2] = [Part::State, Part::StateConjugate];
    pub const OF_UNITARY: [Part; 2] = [Part::Unitary, Part::UnitaryConjugate];
}

/// The widest register whose values fit half a variable.
pub const MAX_WIDTH: usize = 16;
const MAX_PRODUCTS: usize = 1 << 16;

pub fn entry(row: usize, column: usize) -> u32 {
    (row << MAX_WIDTH | column) as u32
}

pub fn row_and_column(entry: u32) -> [u32; 2] {
    [entry >> MAX_WIDTH, entry & ((1 << MAX_WIDTH) - 1)]
}

pub fn joined(first: &[u32], second: &[u32]) -> Product {
    let mut product: Product = first.iter().chain(second).copied().collect();
    product.sort_unstable_by(|a, b| b.cmp(a));
    product
}

/// The number of ways to permute a product's factors among equal ones.
pub fn symmetries(product: &[u32]) -> f64 {
    product.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len()).map(|factor| factor as f64).product()
}

impl Monomial {
    pub fn get(self, part: Part) -> usize {
        usize::from((self.0 >> (16 * part as u32)) as u16)
    }

    pub fn with(self, part: Part, place: u16) -> Self {
        let shift = 16 * part as u32;
        Self(self.0 & !(0xFFFF << shift) | u64::from(place) << shift)
    }
}

/// What the parts of a monomial stand for at this point of the program.
pub struct Variables {
    tables: [Vec<Product>; 4],
    pub state: Measure,
    pub unitary: Measure,
}

/// How φ, or U, is integrated.
pub enum Measure {
    /// The program never asks for it.
    Unused,
    /// By nodes, which give its two parts of a monomial another meaning.
    OneQubit(Box<Su2>),
    /// By the moments of products of its entries, in this dimension.
    Moments(usize),
}

impl Measure {
    pub fn dimension(&self) -> usize {
        match self {
            Measure::Unused => 1,
            Measure::OneQubit(_) => 2,
            Measure::Moments(dimension) => *dimension,
        }
    }
}

/// Where each old place of a table goes when it is multiplied by a variable.
pub struct Shifts {
    part: Part,
    /// Ascending. `None` is the factor 1.
    variables: Vec<Option<u32>>,
    places: Vec<Vec<u16>>,
}

impl Shifts {
    pub fn by(&self, variable: Option<u32>) -> Variable<'_> {
        let places = &self.places[self.variables.partition_point(|known| *known < variable)];
        Variable { part: self.part, places, moduli: None }
    }
}

impl Variables {
    pub fn new(state: Measure, unitary: Measure) -> Self {
        Self { tables: std::array::from_fn(|_| vec![Product::new()]), state, unitary }
    }

    /// The constant 1.
    pub fn one(&self) -> Polynomial {
        [&self.state, &self.unitary].iter().fold(
            vec![(Monomial::default(), 1.0.into())],
            |one, measure| match measure {
                Measure::OneQubit(su2) => su2.embed(&one),
                _ => one,
            },
        )
    }

    pub fn table(&self, part: Part) -> &[Product] {
        &self.tables[part as usize]
    }

    pub fn product(&self, monomial: Monomial, part: Part) -> &[u32] {
        &self.table(part)[monomial.get(part)]
    }

    /// Replaces a table by the products in use times each variable.
    ///
    /// The table is in a monomial order, so multiplying a sorted polynomial by a variable leaves it sorted.
    pub fn grow(
        &mut self,
        part: Part,
        in_use: impl Iterator<Item = Monomial>,
        variables: impl Iterator<Item = Option<u32>>,
    ) -> Result<Shifts> {
        let too_many = || beyond(format_args!("its amplitudes have more than {MAX_PRODUCTS} products of entries"));
        let mut variables: Vec<_> = variables.take(MAX_PRODUCTS + 1).collect();
        variables.sort_unstable();
        let old = &self.tables[part as usize];
        let mut used = vec![false; old.len()];
        in_use.for_each(|monomial| used[monomial.get(part)] = true);
        let used: Vec<usize> = (0..old.len()).filter(|place| used[*place]).collect();
        if used.len() * variables.len() > 16 * MAX_PRODUCTS {
            return Err(too_many());
        }
        let times = |place: usize, variable: &Option<u32>| joined(&old[place], variable.as_slice());
        let mut new: Vec<Product> =
            variables.iter().flat_map(|v| used.iter().map(move |place| times(*place, v))).collect();
        new.sort_unstable();
        new.dedup();
        if new.len() > MAX_PRODUCTS || old.len() * variables.len() > 256 * MAX_PRODUCTS {
            return Err(too_many());
        }
        let shift = |variable: &Option<u32>| {
            let mut places = vec![0; old.len()];
            for place in &used {
                let product = times(*place, variable);
                places[*place] = new.partition_point(|known| *known < product) as u16;
            }
            places
        };
        let places = variables.iter().map(shift).collect();
        self.tables[part as usize] = new;
        Ok(Shifts { part, variables, places })
    }
}

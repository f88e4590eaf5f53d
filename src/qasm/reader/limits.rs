//! The limits on a program. docs/input.md states them for users.

pub const QUBITS: usize = 1 << 22;
pub const BITS: usize = 1 << 25;
/// Brackets, blocks and calls inside one another. It keeps the recursion within a small stack.
pub const NESTING: usize = 200;
/// Statements run and gates written. Plain gate lines at the top level are free: the file size bounds them.
pub const STEPS: u64 = 50_000_000;
/// The size of an integer, or of the parts of an exact fraction, in bits.
pub const NUMBER_BITS: usize = 4096;
/// The bits of a register that are read or set at once, and the product of the widths in a measured product or quotient.
pub const VALUE_BITS: usize = 1 << 16;
/// An angle that is not exact is right to this many decimals, 20 more than the least ε has, or it is refused.
pub const DECIMALS: usize = 110;
/// `include` statements that read a file.
pub const INCLUDES: usize = 1000;
pub const INCLUDE_DEPTH: usize = 16;
pub const INCLUDED_BYTES: usize = 256 << 20;

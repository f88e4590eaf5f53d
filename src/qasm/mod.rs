//! Writing and reading OpenQASM.

pub mod reader;

//! constructions

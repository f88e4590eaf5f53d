//! Files as people save them: text in any common encoding, amplitudes and matrices.

pub mod text;

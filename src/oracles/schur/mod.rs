//! schur

//! Classical values and conditions, against the OpenQASM specification.

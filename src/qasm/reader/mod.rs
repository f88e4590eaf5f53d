//! Reading OpenQASM.

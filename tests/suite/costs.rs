//! Depth, width and gate counts against their targets.

//! What `verify` checks at full size, and the wrong files that it must not pass.

//! Drawing circuits.

//! The Haar averages of `--ideal`, and the check of a program's view.

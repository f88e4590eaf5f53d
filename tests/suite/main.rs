//! Tests of the command and the public library, in one binary so that they link once.

mod bad_input;
mod clifford_t;
mod command;
mod constructions;
mod corrections;
mod costs;
mod formats;
mod ideal;
mod lemmas;
mod manual;
mod monitor;
mod other_readers;
mod output;
mod polar;
mod programs;
mod reports;
mod snapshots;
mod values;
mod verification;

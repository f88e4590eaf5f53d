//! Progress and cancellation in the library.

use haarc::command::{self, RunOptions, VerifyOptions};
use haarc::{Basis, Construction, Memory, Monitor, Result, Source, Subject, Target};
use std::sync::{Arc, OnceLock};

/// Cancels from within the listener, as soon as `stage` has made a step.
fn cancelled_in<T>(stage: &'static str, work: impl FnOnce(&Monitor) -> Result<T>) -> bool {
    let own = Arc::new(OnceLock::<Monitor>::new());
    let heard = own.clone();
    let monitor = own.get_or_init(|| {
        Monitor::new(move |progress| {
            if progress.stage == stage && progress.done > 0 {
                heard.get().unwrap().cancel();
            }
        })
    });
    work(monitor).is_err_and(|error| error.is_cancelled())
}

#[test]
fn each_long_stage_is_heard_and_can_be_cancelled() {
    let copies = |n, t| Subject::from(Construction::Gen { n, t, memory: Memory::Sorted });
    let (usual, mut words, mut ideal) = (Target::default(), Target::default(), RunOptions::default());
    (words.basis, ideal.ideal) = (Basis::CliffordT, true);
    let program = Source::new("qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;");
    // Hours of work, if it did not stop.
    let sweep = vec![copies(1024, 2048); 10_000];
    assert!(cancelled_in("counting", |monitor| command::report(&sweep, &[Target::default()], false, monitor)));
    assert!(cancelled_in("synthesising", |monitor| command::compile(&copies(2, 3), &words, monitor)));
    assert!(cancelled_in("simulating", |monitor| command::verify(
        &copies(2, 3),
        &usual,
        &VerifyOptions::default(),
        monitor
    )));
    assert!(cancelled_in("integrating", |monitor| command::run(&program, &ideal, monitor)));
    assert!(!cancelled_in("counting", |monitor| command::run(&program, &ideal, monitor)));
    assert!(haarc::verify(&Construction::Sym { n: 2, t: 2 }, &usual).unwrap().passed);
}

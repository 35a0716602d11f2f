//! Seeded random formulas, whose certificates go through the checker.

mod answers;
mod decide;
mod generator;

use realqe_formula::Vocabulary;
use realqe_proof::Conclusion;
use std::ops::Range;

/// `REALQE_SEEDS=from..to` replaces a test's own seeds.
fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("REALQE_SEEDS") else { return 0..count };
    let (from, to) = range.split_once("..").expect("REALQE_SEEDS is from..to");
    from.parse().unwrap()..to.parse().unwrap()
}

fn assert_checks(conclusion: &Conclusion, vocabulary: &Vocabulary, about: impl Fn() -> String) {
    if let Err(failure) = realqe_checker::inspect::check_steps(&conclusion.certificate(vocabulary, &[])) {
        panic!("{failure}: {}", about());
    }
}

//! What the fuzzers call. Each takes any bytes, must not panic, and says whether they could be read.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use realqe_certificate::{Certificate, Conclusion, Variable};
use realqe_checker::{Claim, Division, Failure, Options, check};
use realqe_formula::Vocabulary;
use realqe_syntax::{Dialect, Reading, decode, lower, print, read, read_about, read_archive, read_problem};

const PROBLEM: &str = "(declare-const x Real) (declare-const a Real) (declare-const b Bool) (declare-fun f (Real) Real)
(assert (or b (< (f (/ a x)) (^ x 0.5)) (= (* x x) 2)))";

/// Stops the checker after about 50 ms of work. One changed exponent can ask for minutes, within its own limits.
pub fn impatient() -> Options {
    let (mut options, polls) = (Options::default(), AtomicU32::new(0));
    options.interrupt = Some(Arc::new(move || polls.fetch_add(1, Ordering::Relaxed) >= 50));
    options
}

/// The decoder, and the checker on whatever decodes. The claim is false.
pub fn certificate(bytes: &[u8]) -> bool {
    assert!(check(bytes, &Claim::new(PROBLEM, "unsat"), &impatient()).is_err());
    let Ok(certificate) = Certificate::from_bytes(bytes) else { return false };
    assert_eq!(Certificate::from_bytes(&certificate.to_bytes()).as_ref(), Ok(&certificate));
    true
}

/// The checker's reader, with the text in each place of a claim.
pub fn claim(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let variables = vec![Variable { name: String::new(), free: false }; 16];
    let conclusion = Conclusion::Refutation { fact: 0 };
    let empty = Certificate { variables, binders: (0..16).collect(), items: Vec::new(), conclusion }.to_bytes();
    let claims = [
        Claim::new(&text, "unsat"),
        Claim::new(&text, "sat").division(Division::False),
        Claim::new(PROBLEM, &text).partial(),
        Claim::new(PROBLEM, "valid").assuming(&text).division(Division::Zero),
        Claim::new(PROBLEM, PROBLEM).at(&text),
    ];
    let failures = claims.map(|claim| check(&empty, &claim, &impatient()).expect_err("there is no proof"));
    failures.iter().any(|failure| matches!(failure, Failure::Rejected { .. }))
}

/// Every dialect's reader, and the guess. What is read is also lowered, and printed in one dialect.
pub fn dialects(bytes: &[u8]) -> bool {
    let Ok(text) = decode(bytes) else { return false };
    let problem = read(PROBLEM, None).expect("the problem is well formed");
    drop(read_archive(&text));
    let readings = Dialect::all().map(|dialect| read(&text, Some(dialect)));
    let guesses = [read_problem(&text, None), read_about(&text, None, &problem)];
    let target = Dialect::all().nth(bytes.len() % Dialect::all().count()).unwrap_or(Dialect::Infix);
    let mut is_readable = false;
    for reading in readings.chain(guesses) {
        match reading {
            Err(error) => assert!(!error.to_string().is_empty()),
            Ok(document) => {
                drop(lower(&document, &mut Vocabulary::default(), Reading::default()));
                drop((print(&document, target), document.smtlib()));
                is_readable = true;
            }
        }
    }
    is_readable
}

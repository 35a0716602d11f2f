//! Running one entrant alone. Every answer that comes back has passed the checker.

use realqe_library::{
    Decision, Elimination, Error, ErrorKind, Formula, Options, Verdict, audit, eliminate, prove, solve,
};

pub fn alone(entrant: &str) -> Options {
    let mut options = Options::default();
    options.single_out(entrant).unwrap();
    // Many entrants would search for ever.
    (options.limits.threads, options.limits.work) = (1, Some(10_000_000_000));
    options
}

pub fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap()
}

/// None if the entrant gives up.
pub fn unless_declined<T>(outcome: Result<T, Error>, text: &str) -> Option<T> {
    outcome.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Degree, "{text}: {error}")).ok()
}

pub fn solved(entrant: &str, text: &str) -> Option<Decision> {
    unless_declined(solve(&formula(text), &alone(entrant)), text)
}

pub fn verdict(entrant: &str, text: &str) -> Option<Verdict> {
    solved(entrant, text).map(|decision| decision.verdict)
}

pub fn is_proved(entrant: &str, text: &str) -> bool {
    unless_declined(prove(&formula(text), &alone(entrant)), text)
        .is_some_and(|decision| decision.verdict == Verdict::Valid)
}

pub fn eliminated(entrant: &str, text: &str) -> Option<Elimination> {
    unless_declined(eliminate(&formula(text), &alone(entrant)), text)
}

/// For an entrant that only makes an elimination easier: None if it does not apply.
pub fn reduced(entrant: &str, text: &str) -> Option<Elimination> {
    eliminated(entrant, text).filter(|found| found.proof.statistics.winners.contains(&entrant))
}

pub fn assert_equivalent(answer: &Formula, expected: &str) {
    let found = audit(answer, expected, &Options::default()).unwrap();
    assert!(found.passed(), "{answer} is not {expected}");
}

#[test]
fn the_statistics_name_the_winner_and_its_work() {
    let decision = solved("simplex", "x < y and y < x").unwrap();
    let statistics = decision.proof.statistics;
    assert_eq!(statistics.winners, ["simplex"]);
    assert!(matches!(statistics.entrants[..], [("simplex", 1..)]));
}

#[test]
fn a_name_that_is_no_entrant_is_refused() {
    assert_eq!(Options::default().single_out("context").unwrap_err().to_string(), "there is no entrant `context`");
    assert_eq!(Options::default().switch_off("nobody").unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn the_order_of_conjuncts_does_not_change_the_work_of_a_race() {
    let work = |text| solved("cells-reduced", text).unwrap().proof.statistics.entrants;
    let declared = "x + y + z > 0 and ";
    assert_eq!(
        work(&format!("{declared} x^2 + y^2 + z^2 < 1 and x*y*z > 1 and x*y < z")),
        work(&format!("{declared} x*y < z and x*y*z > 1 and x^2 + y^2 + z^2 < 1"))
    );
}

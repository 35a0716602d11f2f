use crate::draft::*;
use realqe_certificate::{Conclusion, DecodeError, Item, Literal, MAGIC, Node, Part, Rule, Side};
use realqe_checker::{Claim, Established, Failure, Limit, Options, Reason, check};
use std::sync::Arc;

fn doubling(start: &str, step: &str, times: usize) -> String {
    script(&format!("(let ((t {start})) {}(> t 0){})", format!("(let ((t {step})) ").repeat(times), ")".repeat(times)))
}

#[test]
fn explosions_are_refused_and_not_rejected() {
    let functions: String =
        (1..60).map(|i| format!("(define-fun f{i} ((t Real)) Real (f{0} (f{0} t)))", i - 1)).collect();
    for (problem, limit) in [
        (script("(> (^ x 1000000000) 0)"), Limit::Degree),
        (script("(> x 1E999999999)"), Limit::Coefficient),
        (script("(> (^ 1000 1000000) 0)"), Limit::Coefficient),
        (doubling("x", "(* t t)", 100), Limit::Degree),
        (doubling("3", "(* t t)", 100), Limit::Coefficient),
        (doubling("(/ 1 3)", "(* t t)", 100), Limit::Expansion),
        (doubling("(+ x y z a b c)", "(* t t)", 100), Limit::Expansion),
        (format!("(define-fun f0 ((t Real)) Real t) {functions} (assert (> (f59 1) 0))"), Limit::Expansion),
    ] {
        assert_eq!(Draft::new().check(Claim::new(&problem, "unsat")), Err(Failure::Limit(limit)));
    }
}

#[test]
fn a_stated_length_is_not_allocated() {
    let huge = [&[253][..], &(1u64 << 60).to_le_bytes()].concat();
    let (refused, truncated) =
        (Err(Failure::Limit(Limit::FileSize)), rejected(Reason::Damaged(DecodeError::Truncated)));
    // The counts of variables, binders and items; the length of a name; the count of a polynomial's terms.
    for (before, expected) in
        [(&[][..], &refused), (&[0], &refused), (&[0, 0], &refused), (&[1], &truncated), (&[0, 0, 1, 1], &truncated)]
    {
        let bytes = [&MAGIC[..], &[1, 0, 0, 0], before, &huge].concat();
        let outcome = check(&bytes, &Claim::new("", "unsat"), &Options::default());
        assert_eq!(outcome, *expected);
    }
}

#[test]
fn a_check_can_be_interrupted() {
    let mut options = Options::default();
    options.interrupt = Some(Arc::new(|| true));
    let problem = doubling("(+ x y z 1)", "(* t t)", 4);
    let outcome = check(&Draft::new().0.to_bytes(), &Claim::new(&problem, "unsat"), &options);
    assert_eq!(outcome, Err(Failure::Limit(Limit::Interrupted)));
}

#[test]
fn depth_overflows_no_stack() {
    const DEPTH: u32 = 100_000;
    let mut d = Draft::new();
    let [x, y] = d.atoms(["x > 0", "y > 0"]);
    let mut formula = x;
    for level in 0..DEPTH {
        d.0.items.push(Item::Node(Node::And(vec![y, not(formula)])));
        formula = Literal((level + 2) << 3 | 4);
    }
    let (premise, substitution) = (d.resolve(&[formula, not(formula)], &[]), vec![(id("x"), d.polynomial("z"))]);
    d.step(Rule::Instantiate { premise, substitution });
    d.step(Rule::Split { variable: id("x"), formula, side: Side::Left, part: Part::Far });
    let point = d.point("x = 1, y = 1");
    d.0.conclusion = Conclusion::Example { point, problem_holds: true, condition: formula, fact: premise };
    let nest = |open: &str, core: &str, close: &str| {
        [open.repeat(DEPTH as usize), core.into(), close.repeat(DEPTH as usize)].concat()
    };
    let problem = script(&nest("(and (> y 0) (not ", &format!("(> {} 0)", nest("(- ", "x", ")")), "))"));
    let outcome = std::thread::Builder::new().stack_size(1 << 18).spawn(move || d.check(Claim::new(&problem, "sat")));
    assert_eq!(outcome.unwrap().join().unwrap(), Ok(Established::Satisfiable));
}

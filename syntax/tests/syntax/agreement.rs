//! The checker reads a text as `lower` does, and reads what `raise` gives as the node that it came from.

use realqe_checker::{Claim, Options};
use realqe_formula::Vocabulary;
use realqe_proof::{Conclusion, Fact};
use realqe_syntax::{Division, Document, Reading, lower, raise};

use crate::generate::{Features, Generator};
use crate::parsed;

/// Offers the raised formula as the answer, with a proof that only says `F → F`.
fn check(problem: &Document) -> Result<String, String> {
    let mut vocabulary = Vocabulary::default();
    let lowered = lower(problem, &mut vocabulary, Reading::default()).map_err(|error| error.to_string())?;
    let raised = raise(&lowered.formula, &vocabulary);
    let (answer, binders) = (Document::of(raised.formula), raised.binders);
    let same = Fact::resolve([!&lowered.formula, lowered.formula.clone()], []);
    let conclusion = Conclusion::Equivalence { forward: same.clone(), backward: same };
    let certificate = conclusion.certificate(&vocabulary, &[lowered.binders, binders].concat()).to_bytes();
    let (problem, answer) = (problem.smtlib(), answer.smtlib());
    let outcome = realqe_checker::check(&certificate, &Claim::new(&problem, &answer).partial(), &Options::default());
    outcome.map(|_| answer.to_string()).map_err(|failure| format!("{problem}{answer}{failure}"))
}

/// A convention would be applied again to a raised answer. So this claims that `P ∧ S` is P under S, by steps that
/// name the nodes as `lower` made them.
fn check_convention(problem: &Document, division: Division) -> Result<String, String> {
    let extra = realqe_syntax::Expr::variable("extra", realqe_syntax::Sort::Bool);
    let answer = Document::of(realqe_syntax::Expr::and([problem.formula(), extra.clone()]));
    let (mut vocabulary, assumption) = (Vocabulary::default(), Document::of(extra));
    let [p, s, a] = [problem, &assumption, &answer]
        .map(|text| lower(text, &mut vocabulary, Reading { division, functions: &[] }).unwrap().formula);
    if p.as_constant().is_some() {
        return Ok(String::new());
    }
    let meaning = || [realqe_proof::Hint::Meaning(a.clone())];
    let (forward, backward) =
        (Fact::resolve([!&s, !&p, a.clone()], meaning()), Fact::resolve([!&a, p.clone()], meaning()));
    let certificate = Conclusion::Equivalence { forward, backward }.certificate(&vocabulary, &[]).to_bytes();
    let texts = [problem, &assumption, &answer].map(Document::smtlib);
    let division =
        if division == Division::Zero { realqe_checker::Division::Zero } else { realqe_checker::Division::False };
    let claim = Claim::new(&texts[0], &texts[2]).assuming(&texts[1]).division(division);
    let outcome = realqe_checker::check(&certificate, &claim, &Options::default());
    outcome.map(|_| String::new()).map_err(|failure| format!("{}{failure}", texts[0]))
}

#[test]
fn generated_formulas() {
    for seed in 0..600 {
        let formula = Generator::new(seed, Features { quantifiers: true, quotients: true, opaque: true }).formula(3);
        check(&Document::of(formula)).unwrap_or_else(|failure| panic!("seed {seed}:\n{failure}"));
    }
}

#[test]
fn conventions_for_division() {
    for (seed, division) in (0..600).zip([Division::Zero, Division::False].into_iter().cycle()) {
        let formula = Generator::new(seed, Features { quantifiers: false, quotients: true, opaque: true }).formula(2);
        check_convention(&Document::of(formula), division)
            .unwrap_or_else(|failure| panic!("seed {seed}, {division:?}:\n{failure}"));
    }
}

#[test]
fn scripts_as_they_are_written() {
    let declarations =
        "(declare-const x Real) (declare-fun y () Real) (declare-const p Bool) (declare-fun g (Real) Bool)";
    for commands in [
        "(define-fun unused () Bool (exists ((z Real)) (> z x))) (assert (forall ((z Real) (z Real)) (> z y)))",
        "(assert (> x 0)) (define-fun d () Bool (exists ((z Real)) (> z x))) (assert (and d (or p d)))",
        "(define-fun h ((y Real)) Bool (exists ((z Real)) (< x y z))) (assert (forall ((x Real)) (or (h x) (h 2.5E-7))))",
        "(assert (let ((t x)) (exists ((x Real)) (< x t))))",
        "(assert (! (equiv p (g (abs x))) :named first)) (assert (distinct (min x y) (max x y) (pow x 2.0) -3))",
        "(assert (=> p (xor p (g x) (= p (> x 1.))) (< (^ x (- 1)) (^ 2 (- 2)) (^ x (/ 1 2)) (^ x y) (/ x y 2 0))))",
        "(assert (exists ((b Bool)) (ite b (> (to_real x) 0) (= b p)))) (check-sat) (exit)",
    ] {
        let text = format!("{declarations} {commands}");
        let problem = parsed(&text, None);
        assert_eq!(problem.smtlib(), text);
        check(&problem).unwrap_or_else(|failure| panic!("{failure}"));
    }
}

#[test]
fn sharing_is_kept_where_it_matters() {
    let doubling = |binding: &str, body: &str| {
        let lets: String =
            (0..60).map(|level| format!("(let ({}) ", binding.replace('N', &level.to_string()))).collect();
        let script = format!(
            "(declare-const t Real) (declare-const p Bool) (assert (exists ((x Real)) {lets}{body}{}))",
            ")".repeat(60)
        );
        check(&parsed(&script, None)).unwrap_or_else(|failure| panic!("{failure}"))
    };
    assert!(doubling("(p (or (and p (> x N)) (and p (< t N))))", "p").len() < 20_000);
    assert!(doubling("(t (ite (> x N) (+ t 1) (* 2 t)))", "(> t 0)").len() < 20_000);
    assert!(!check(&parsed("(a > 0 or b > 0) <-> (c > 0 or d > 0)", None)).unwrap().contains("let"));
}

//! Runs a decider, and has what it finds checked.

use realqe_algebra::Poly;
use realqe_formula::{Formula, Vocabulary};
use realqe_proof::{Conclusion, Decision, Fact};
use realqe_work::{MILLISECOND, try_limit};

pub type Decider = fn(&Formula) -> Option<Decision>;

pub fn variables(count: usize) -> (Vocabulary, Vec<Poly>) {
    let mut vocabulary = Vocabulary::default();
    let variables = (0..count).map(|index| vocabulary.free(&format!("x{index}")).into()).collect();
    (vocabulary, variables)
}

/// Whether the formula is satisfiable, if the decider finds out within the budget.
pub fn certify(decider: Decider, vocabulary: &Vocabulary, formula: &Formula, milliseconds: u64) -> Option<bool> {
    let conclusion = match try_limit(milliseconds * MILLISECOND, || decider(formula))? {
        Decision::Satisfiable(mut example) => {
            // As a step, the checker evaluates the formula at the sample.
            let exists = Fact::introduce(formula.variables(), formula).witness(example.sample.clone());
            example.fact = exists;
            Conclusion::Example { example, problem_holds: true }
        }
        Decision::Unsatisfiable(fact) => {
            assert!(fact.clause().iter().all(|literal| *literal == !formula), "{fact:?} does not refute {formula:?}");
            Conclusion::Refutation(fact)
        }
    };
    if let Err(failure) = realqe_checker::inspect::check_steps(&conclusion.certificate(vocabulary, &[])) {
        panic!("{failure:?} for {formula:?}");
    }
    Some(matches!(conclusion, Conclusion::Example { .. }))
}

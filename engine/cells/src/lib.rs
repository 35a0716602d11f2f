//! The complete method of realqe's engine: model-guided search, explained by cylindrical cells.
//!
//! It takes any degree and any alternation of quantifiers, and fails only by running out of work.
//! `docs/internals/search.md` describes it.

mod answer;
mod bezout;
mod cover;
pub mod decomposition;
mod ideal;
mod identities;
mod line;
mod order;
mod polynomials;
mod projection;
mod sample;
mod solver;
mod tuning;

pub use answer::{Tunable, Tuner, eliminate, minimise, separate};
pub use tuning::Tuning;

use realqe_formula::{Formula, View, deep};
use realqe_proof::{Decision, Example, Fact};
use solver::{Purpose, Solver};

/// Whether the formula holds for some values of its free variables.
///
/// An example's sample has all of those, and the variables of the existential quantifiers in front.
pub fn decide(formula: &Formula, tuning: &Tuning) -> Decision {
    if let View::Exists(variables, body) = formula.view() {
        return match deep(|| decide(&body, tuning)) {
            Decision::Unsatisfiable(fact) => Decision::Unsatisfiable(fact.generalise(variables, &body)),
            Decision::Satisfiable(example) => {
                let hints = [example.fact.into(), Fact::introduce(variables, &body).into()];
                let fact = Fact::resolve([!&example.condition, formula.clone()], hints);
                Decision::Satisfiable(Example { fact, ..example })
            }
        };
    }
    tuning.run(|tuning| search(formula, tuning))
}

/// `premises → conclusion`, for a small lemma of another method. The verified checker covers its proof.
///
/// # Panics
/// If it does not hold.
pub fn lemma(premises: &[Formula], conclusion: &Formula) -> Fact {
    let denial = Formula::and(premises.iter().cloned().chain([!conclusion]));
    match decide(&denial, &Tuning::BROWN.verifiable(true)) {
        Decision::Unsatisfiable(fact) => fact,
        Decision::Satisfiable(_) => panic!("{conclusion:?} does not follow from {premises:?}"),
    }
}

fn search(formula: &Formula, tuning: &Tuning) -> Decision {
    let mut solver = Solver::new(formula, &[], Vec::new(), tuning);
    match solver.solve(&Formula::constant(true), Purpose::Point) {
        Err(fact) => Decision::Unsatisfiable(fact),
        Ok(_) if !formula.is_quantified() => Decision::Satisfiable(Example::evident(formula, solver.written_model())),
        Ok(implicant) => {
            let condition = Formula::and(implicant.atoms);
            let hints = [realqe_proof::Hint::Meaning(condition.clone())].into_iter().chain(implicant.hints);
            let fact = Fact::resolve([!&condition, formula.clone()], hints);
            Decision::Satisfiable(Example { sample: solver.written_model(), condition, fact })
        }
    }
}

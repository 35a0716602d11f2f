//! The bookkeeping of a proof whose steps are propositional, once the right facts are at hand.

use crate::propositional::{entail, sign_conditions};
use realqe_algebra::{Poly, Sign, Var};
use realqe_formula::Formula;
use realqe_proof::{Fact, Rewrite, Side, Split};

/// Facts, and premises that every conclusion denies.
#[derive(Clone)]
pub struct Knowledge {
    premises: Vec<Formula>,
    facts: Vec<Fact>,
}

impl Knowledge {
    pub fn new(premises: &[Formula]) -> Self {
        Self { premises: premises.to_vec(), facts: Vec::new() }
    }

    pub fn assuming(&self, premises: impl IntoIterator<Item = Formula>) -> Self {
        Self { premises: self.premises.iter().cloned().chain(premises).collect(), facts: self.facts.clone() }
    }

    pub fn with(&self, facts: impl IntoIterator<Item = Fact>) -> Self {
        Self { premises: self.premises.clone(), facts: self.facts.iter().cloned().chain(facts).collect() }
    }

    /// The premises alone. A fact that is not needed can only lead a search astray.
    pub fn without_facts(&self) -> Self {
        Self::new(&self.premises)
    }

    /// The clause, with the negated premises.
    ///
    /// # Panics
    /// If it does not follow from the facts by signs alone.
    pub fn prove(&self, clause: impl IntoIterator<Item = Formula>) -> Fact {
        entail(self.premises.iter().map(|premise| !premise).chain(clause).collect(), &self.facts)
    }

    /// `¬∃x̄ F`, for variables that no premise has free.
    pub fn refute(&self, variables: &[Var], formula: &Formula) -> Fact {
        self.prove([!formula]).generalise(variables, formula)
    }

    /// `¬F`, by induction along x: it fails at the infinity on one side, and nowhere starts to hold.
    pub fn refute_by_induction(&self, x: Var, formula: &Formula, side: Side) -> Fact {
        let split = Split::new(x, formula, side);
        let starts = [split.closed_start(), split.open_start()].map(|start| self.refute(&[x], &start));
        self.with(starts).with([split.cases()]).prove([!formula])
    }

    /// Every way for the polynomials to have signs that the premises and facts allow, each with a truth value that the
    /// formula can then have. No polynomial is constant.
    pub fn sign_conditions(&self, polynomials: &[Poly], formula: &Formula) -> Vec<(Vec<Sign>, bool)> {
        sign_conditions(polynomials, formula, &self.premises, &self.facts)
    }

    pub fn equate(&self, from: &Formula, to: &Formula) -> Rewrite {
        Rewrite::by_facts(from.clone(), to.clone(), self.prove([!from, to.clone()]), self.prove([!to, from.clone()]))
    }
}

//! The contextual simplifier, after Dolzmann and Sturm (1997): each part of a conjunction is simplified under the
//! implicit theory of the others, and a disjunction is a negated conjunction.

mod atom;
mod deduce;
mod junction;
mod theory;

pub use junction::flatten;
pub(crate) use theory::{Reasons, Theory};

use crate::quantifiers::trim;
use crate::{Refinement, Refinements};
use realqe_algebra::{Factorisation, Poly, Var};
use realqe_formula::{Formula, Kind, Signs, deep};
use realqe_proof::{Label, Rewrite};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Shared parts are simplified anew in each context, so a formula that is larger than this as a tree is left alone.
const MAX_SIZE: u32 = 2_000_000;
const MAX_DEPTH: u32 = 200;

#[derive(Clone, Default)]
pub struct Simplifier {
    without: Refinements,
    theory: Theory,
    factorisations: FxHashMap<u128, Arc<Factorisation>>,
    /// Those of the simplifier that this one was forked from.
    inherited: Arc<FxHashMap<u128, Arc<Factorisation>>>,
    depth: u32,
    /// Whether the result is for eliminating from, and not for reading.
    prepares: bool,
}

impl Simplifier {
    pub fn new(without: Refinements) -> Self {
        Self { without, ..Self::default() }
    }

    /// A simplifier for jobs that run beside each other. It is cheap to clone.
    pub(crate) fn fork(&self) -> Self {
        Self { inherited: Arc::new(self.factorisations.clone()), ..Self::new(self.without) }
    }

    pub(crate) fn uses(&self, refinement: Refinement) -> bool {
        !self.without.contains(refinement)
    }

    /// An equivalent formula, wherever the context's formulas hold.
    pub fn simplify(&mut self, formula: &Formula, context: &[Formula]) -> Rewrite {
        (self.depth, self.prepares) = (0, false);
        self.within(formula, context, true).sealed(context, Label::Simplify, None)
    }

    /// Simplifies for a further elimination: the cases of a disjunction stay apart, and a vanishing sum of squares
    /// becomes several equations of lower degree.
    pub fn prepare(&mut self, formula: &Formula, context: &[Formula]) -> Rewrite {
        (self.depth, self.prepares) = (0, true);
        self.within(formula, context, true).sealed(context, Label::Simplify, None)
    }

    fn within(&mut self, formula: &Formula, context: &[Formula], positive: bool) -> Rewrite {
        let theory = Theory::of(if self.uses(Refinement::Context) { context } else { &[] });
        let outer = std::mem::replace(&mut self.theory, theory);
        let rewrite = self.conjunction(formula, positive);
        self.theory = outer;
        rewrite
    }

    /// A disjunction or a quantifier. `positive` is false under an odd number of negations.
    fn compound(&mut self, formula: &Formula, positive: bool) -> Rewrite {
        if let Some(value) = self.theory.truth(formula) {
            return Rewrite::evident(formula.clone(), Formula::constant(value));
        }
        if formula.size() > MAX_SIZE || self.depth > MAX_DEPTH {
            return Rewrite::same(formula);
        }
        self.depth += 1;
        let negated = formula.signs() != Signs::POSITIVE;
        let rewrite = deep(|| match formula.node().kind() {
            Kind::And(_) => self.conjunction(&formula.negated_if(negated), positive != negated).negated_if(negated),
            Kind::Exists(variables, body) => self.quantifier(variables, body).negated_if(negated),
            Kind::Polynomial(_) | Kind::Root(_) => Rewrite::same(formula),
        });
        self.depth -= 1;
        rewrite
    }

    fn quantifier(&mut self, variables: &[Var], body: &Formula) -> Rewrite {
        let mut context = self.theory.atoms_about(body.variables());
        context.retain(|atom| !atom.mentions_any(variables));
        let inside = self.within(body, &context, true);
        let trimmed = trim(variables, &inside.to);
        inside.under_exists(variables, &context).then(trimmed)
    }

    /// None where the polynomial is irreducible, or is left whole.
    pub(crate) fn factors(&mut self, polynomial: &Poly) -> Option<Arc<Factorisation>> {
        // Most factors pay at once; a hard polynomial must not hold up everything else.
        const BUDGET: u64 = 200 * realqe_work::MILLISECOND;
        if polynomial.total_degree() < 2 || !self.uses(Refinement::Factorisation) {
            return None;
        }
        let known = self.factorisations.entry(polynomial.fingerprint()).or_insert_with(|| {
            let whole = || Factorisation { unit: 1.into(), factors: vec![(polynomial.clone(), 1)] };
            let factorise = || Arc::new(realqe_work::limit(BUDGET, || polynomial.factor()).unwrap_or_else(whole));
            self.inherited.get(&polynomial.fingerprint()).cloned().unwrap_or_else(factorise)
        });
        (!matches!(known.factors[..], [(_, 1)])).then(|| known.clone())
    }

    /// The product of distinct irreducible polynomials, which then never needs factorising.
    pub(crate) fn product(&mut self, factors: &[Poly]) -> Poly {
        let product = Poly::product(factors.iter().cloned());
        let factors = factors.iter().map(|factor| (factor.clone(), 1)).collect();
        self.factorisations.insert(product.fingerprint(), Arc::new(Factorisation { unit: 1.into(), factors }));
        product
    }
}

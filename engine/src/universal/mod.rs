//! Universal hypotheses and their instances. An instance is far cheaper to reason with than the quantifier.

mod applications;
mod matching;

pub(crate) use applications::refute_by_axioms;
pub(crate) use matching::matches;

use crate::skolem::Skolemised;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Fraction, Signs};
use realqe_proof::{Decision, Fact, Hint, Label};
use realqe_rewrite::{Eliminator, Equations, Tactics, flatten};

/// A formula with its universal quantifiers taken off.
pub(crate) struct Universal {
    pub whole: Formula,
    pub variables: Vec<Var>,
    /// The formula without them.
    pub matrix: Formula,
    /// `whole → matrix`.
    fact: Fact,
}

/// A consequence of a universal formula.
#[derive(Clone)]
pub(crate) struct Instance {
    pub formula: Formula,
    /// `whole → formula`.
    pub fact: Fact,
}

impl Instance {
    /// For all values of these variables, which the whole does not have free.
    pub fn for_all(self, variables: &[Var]) -> Self {
        let fact = self.fact.generalise(variables, &!&self.formula);
        Self { formula: Formula::forall(variables.to_vec(), self.formula), fact }
    }
}

impl Universal {
    fn of(whole: &Formula) -> Option<Self> {
        let failure = Skolemised::new(&!whole);
        let matrix = Some(!failure.formula()).filter(|matrix| !matrix.is_quantified())?;
        let mut variables = whole.bound_variables();
        variables.sort_unstable();
        variables.dedup();
        Some(Self { whole: whole.clone(), variables, matrix, fact: failure.implies_original() })
    }

    /// `∀ variables. matrix`. Quantifiers in the matrix stay there.
    pub fn of_block(variables: &[Var], matrix: &Formula) -> Self {
        let (whole, fact) = (Formula::forall(variables.to_vec(), matrix.clone()), Fact::introduce(variables, &!matrix));
        Self { whole, variables: variables.to_vec(), matrix: matrix.clone(), fact }
    }

    /// For a matrix without opaque terms in its variables. One that gets no value stays free.
    pub fn at(&self, values: Vec<(Var, Fraction)>) -> Instance {
        let equations: Equations = values.into_iter().collect();
        self.under(&equations, &equations, Vec::new())
    }

    /// [`Self::at`], but a variable that the matrix defines by an equation keeps its quantifier, which is then eliminated.
    /// That is exact, where a matched value may be one for which the equation fails and the instance says nothing.
    pub fn partly_at(&self, mut values: Vec<(Var, Fraction)>, tactics: Tactics) -> Instance {
        let atoms = self.matrix.atoms();
        let is_defined = |&x: &Var| {
            let defines = |(p, signs): &(Poly, Signs)| {
                *signs == Signs::NON_ZERO && p.degree(x) == 1 && p.leading_coefficient(x).is_constant()
            };
            atoms.iter().any(defines)
        };
        let defined: Vec<Var> = self.variables.iter().copied().filter(is_defined).collect();
        values.retain(|(variable, _)| !defined.contains(variable));
        let Instance { formula, fact } = self.at(values).for_all(&defined);
        let rewrite = Eliminator::new(tactics, None).eliminate(&formula, &[]);
        let hints = [fact.into(), Hint::Rewrite(rewrite.clone())];
        Instance { fact: Fact::resolve([!&self.whole, rewrite.to.clone()], hints), formula: rewrite.to }
    }

    /// The hints derive the further equations in `all` from those of the variables.
    fn under(&self, of_variables: &Equations, all: &Equations, hints: Vec<Hint>) -> Instance {
        let rewrite = all.rewrite(&self.matrix);
        let formula = rewrite.to.clone();
        let clause = of_variables.atoms().iter().chain([&self.whole]).map(|known| !known).chain([formula.clone()]);
        let conditional =
            Fact::resolve(clause, hints.into_iter().chain([Hint::from(&self.fact), Hint::Rewrite(rewrite)]));
        let fact = of_variables.discharge(conditional).labelled(
            Label::Instance,
            None,
            vec![self.whole.clone(), formula.clone()],
        );
        Instance { formula, fact }
    }
}

/// A conjunction, taken apart.
pub(crate) struct Conjuncts {
    pub whole: Formula,
    /// Those without quantifiers.
    pub plain: Vec<Formula>,
    pub universals: Vec<Universal>,
    /// Whether there are no others.
    pub is_complete: bool,
    /// They make each conjunct true where the whole is, and in reverse the whole where each conjunct is.
    pub openings: Vec<Hint>,
}

impl Conjuncts {
    /// None if no conjunct is universal.
    pub fn of(whole: &Formula) -> Option<Self> {
        let (parts, openings) = flatten(whole);
        let (quantified, plain): (Vec<Formula>, Vec<Formula>) = parts.into_iter().partition(Formula::is_quantified);
        let universals: Vec<Universal> = quantified.iter().filter_map(Universal::of).collect();
        let is_complete = universals.len() == quantified.len();
        (!universals.is_empty()).then(|| Self { whole: whole.clone(), plain, universals, is_complete, openings })
    }

    /// The plain conjuncts with some instances: a consequence of the whole.
    pub fn weakened(&self, instances: &[Instance]) -> Formula {
        Formula::and(self.plain.iter().chain(instances.iter().map(|instance| &instance.formula)).cloned())
    }

    /// From a refutation of the weakened formula.
    pub fn refuted(&self, instances: &[Instance], refutation: Fact) -> Decision {
        let derivations = instances.iter().map(|instance| Hint::from(&instance.fact));
        let last = [Hint::Meaning(self.weakened(instances)), refutation.into()];
        Decision::Unsatisfiable(Fact::resolve(
            [!&self.whole],
            self.openings.iter().cloned().chain(derivations).chain(last),
        ))
    }
}

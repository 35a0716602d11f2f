//! Equivalences that hold in a context, and compose without naming it.

use crate::{Fact, Hint, Identity, Label};
use realqe_algebra::Var;
use realqe_formula::{Formula, deep};
use std::sync::Arc;

/// `from ↔ to`, by hints that refute `from ∧ ¬to` when taken in order, and `to ∧ ¬from` when taken in reverse.
///
/// The hints may rely on whatever is known where they are replayed. That is the context: the siblings in enclosing
/// conjunctions, and the literals given to [`Self::forward`].
#[derive(Clone)]
pub struct Rewrite {
    pub from: Formula,
    pub to: Formula,
    script: Option<Arc<Script>>,
    reversed: bool,
}

enum Script {
    Listed(Vec<Hint>),
    /// Told whether the direction is forward.
    Deferred(Box<dyn Fn(bool) -> Vec<Hint> + Send + Sync>),
}

impl Rewrite {
    /// The two differ at most by what the context says of their own nodes.
    pub fn evident(from: Formula, to: Formula) -> Self {
        Self { from, to, script: None, reversed: false }
    }

    pub fn same(formula: &Formula) -> Self {
        Self::evident(formula.clone(), formula.clone())
    }

    pub fn new(from: Formula, to: Formula, hints: Vec<Hint>) -> Self {
        Self::scripted(from, to, Script::Listed(hints))
    }

    /// The hints for one direction are built only if it is needed, and are never reversed.
    pub fn deferred(from: Formula, to: Formula, hints: impl Fn(bool) -> Vec<Hint> + Send + Sync + 'static) -> Self {
        Self::scripted(from, to, Script::Deferred(Box::new(hints)))
    }

    fn scripted(from: Formula, to: Formula, script: Script) -> Self {
        Self { script: (from != to).then(|| Arc::new(script)), from, to, reversed: false }
    }

    /// By `from → to` and `to → from`.
    pub fn by_facts(from: Formula, to: Formula, forward: Fact, backward: Fact) -> Self {
        Self::deferred(from, to, move |ahead| vec![Hint::from(if ahead { &forward } else { &backward })])
    }

    /// By case splits on signs, for small formulas.
    pub fn by_signs(
        from: Formula,
        to: Formula,
        identities: impl Fn() -> Vec<Identity> + Send + Sync + 'static,
    ) -> Self {
        let formulas = [from.clone(), to.clone()];
        Self::deferred(from, to, move |_| {
            vec![Hint::Search { formulas: formulas.to_vec(), facts: Vec::new(), identities: identities() }]
        })
    }

    /// The conjunction of the parts' sources, rewritten to that of their results.
    /// Each part may rely on the results of those before it, and on the sources of those after it.
    pub fn and(parts: Vec<Self>) -> Self {
        let from = Formula::and(parts.iter().map(|part| part.from.clone()));
        let to = Formula::and(parts.iter().map(|part| part.to.clone()));
        Self::conjunction(from, to, parts.into_iter().filter(Self::changes).map(Hint::Rewrite))
    }

    pub fn or(parts: Vec<Self>) -> Self {
        Self::and(parts.into_iter().map(Self::negated).collect()).negated()
    }

    /// One conjunction to another, by moves that replace or open their parts.
    pub fn conjunction(from: Formula, to: Formula, moves: impl IntoIterator<Item = Hint>) -> Self {
        if from == to {
            return Self::evident(from, to);
        }
        let hints = [Hint::Meaning(from.clone())].into_iter().chain(moves).chain([Hint::Meaning(to.clone())]).collect();
        Self::new(from, to, hints)
    }

    pub fn changes(&self) -> bool {
        self.from != self.to
    }

    pub fn then(self, next: Self) -> Self {
        debug_assert!(self.to == next.from, "{:?} is not {:?}", self.to, next.from);
        match (self.changes(), next.changes()) {
            (false, _) => next,
            (_, false) => self,
            _ => Self::new(self.from.clone(), next.to.clone(), vec![Hint::Rewrite(self), Hint::Rewrite(next)]),
        }
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, script: self.script, reversed: !self.reversed }
    }

    /// `¬from ↔ ¬to`.
    pub fn negated(self) -> Self {
        Self { from: !self.from, to: !self.to, script: self.script, reversed: !self.reversed }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    /// `context ∧ from → to`.
    pub fn forward(&self, context: &[Formula]) -> Fact {
        let clause = context.iter().map(|literal| !literal).chain([!&self.from, self.to.clone()]);
        Fact::resolve(clause, [Hint::Rewrite(self.clone())])
    }

    /// `context ∧ to → from`.
    pub fn backward(&self, context: &[Formula]) -> Fact {
        self.clone().reversed().forward(context)
    }

    pub fn both_ways(&self, context: &[Formula]) -> [Fact; 2] {
        [self.forward(context), self.backward(context)]
    }

    /// The same rewrite as two labelled steps of its own, which are proved once however often it is used.
    pub fn sealed(self, context: &[Formula], label: Label, variable: Option<Var>) -> Self {
        if !self.changes() {
            return self;
        }
        let label = |fact: Fact| fact.labelled(label, variable, vec![self.from.clone(), self.to.clone()]);
        let (forward, backward) = (label(self.forward(context)), label(self.backward(context)));
        Self::by_facts(self.from, self.to, forward, backward)
    }

    /// `∃x̄ from ↔ ∃x̄ to`. The variables must not be free in the context.
    pub fn under_exists(self, variables: &[Var], context: &[Formula]) -> Self {
        if variables.is_empty() {
            return self;
        }
        let bind = |body: &Formula| Formula::exists(variables.iter().copied(), body.clone());
        let (from, to) = (bind(&self.from), bind(&self.to));
        let (variables, context) = (variables.to_vec(), context.to_vec());
        Self::deferred(from, to, move |ahead| {
            let step = if ahead { self.clone() } else { self.clone().reversed() };
            let hints = [Hint::Rewrite(step.clone()), Fact::introduce(&variables, &step.to).into()];
            let target = Formula::exists(variables.iter().copied(), step.to.clone());
            let clause = context.iter().map(|literal| !literal).chain([!&step.from, target]);
            vec![Fact::resolve(clause, hints).generalise(&variables, &step.from).into()]
        })
    }

    /// Takes each hint that refutes `from ∧ ¬to`, until the consumer has its conflict.
    pub(crate) fn refute(&self, consume: &mut dyn FnMut(&Hint) -> bool) -> bool {
        match self.script.as_deref() {
            None => false,
            Some(Script::Deferred(hints)) => hints(!self.reversed).iter().any(consume),
            Some(Script::Listed(hints)) if !self.reversed => hints.iter().any(consume),
            Some(Script::Listed(hints)) => hints.iter().rev().any(|hint| match hint {
                Hint::Rewrite(part) => consume(&Hint::Rewrite(part.clone().reversed())),
                _ => consume(hint),
            }),
        }
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        match self {
            Self::Listed(hints) => deep(|| hints.clear()),
            Self::Deferred(hints) => deep(|| *hints = Box::new(|_| Vec::new())),
        }
    }
}

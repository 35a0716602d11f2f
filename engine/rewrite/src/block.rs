//! Eliminating the quantifiers of a formula, one existential block at a time.

use crate::components::dissect;
use crate::plan::{Plan, plans, structural_split, weight};
use crate::quantifiers::{distribute, exists, merge, miniscope, regroup, split_on, trim};
use crate::surroundings::Surroundings;
use crate::{Reach, Refinement, Simplifier, Tactics, components};
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs, View, deep};
use realqe_proof::{Hint, Label, Rewrite};
use realqe_work::MILLISECOND;
use rustc_hash::FxHashMap;

/// Another method, for what rewriting leaves. Its rewrites may rely on the context.
pub trait Method: Sync {
    /// Eliminates the quantifiers of `∃x̄ F`, or declines.
    fn finish(&self, block: &Formula, context: &[Formula]) -> Option<Rewrite>;

    /// Shortens an inner result, before the quantifiers around it are eliminated.
    fn polish(&self, formula: &Formula, _context: &[Formula]) -> Rewrite {
        Rewrite::same(formula)
    }
}

#[derive(Clone)]
pub struct Eliminator<'a> {
    reach: Reach,
    simplifier: Simplifier,
    method: Option<&'a dyn Method>,
    /// Results by formula and context, since a formula may be shared.
    results: FxHashMap<(Formula, u128), Rewrite>,
    /// Polynomials in these variables alone may be assumed not to be zero.
    parameters: Vec<Var>,
    assumed: Vec<Formula>,
    /// The reading of the work meter at which to stop, leaving quantifiers.
    deadline: Option<u64>,
    may_fork: bool,
}

impl<'a> Eliminator<'a> {
    pub fn new(tactics: Tactics, method: Option<&'a dyn Method>) -> Self {
        let simplifier = Simplifier::new(tactics.without);
        let (results, parameters, assumed) = Default::default();
        Self { reach: tactics.reach, simplifier, method, results, parameters, assumed, deadline: None, may_fork: true }
    }

    /// Leaves the quantifiers that are still there after this much work.
    pub fn within(self, budget: u64) -> Self {
        Self { deadline: Some(realqe_work::spent().saturating_add(budget)), may_fork: false, ..self }
    }

    /// The leading coefficients in the free variables alone that, if they are not zero, spare the elimination a case.
    pub fn generic_assumptions(mut self, formula: &Formula, context: &[Formula]) -> Vec<Formula> {
        (self.parameters, self.may_fork) = (formula.variables().to_vec(), false);
        self.eliminate(formula, context);
        self.assumed
    }

    /// An equivalent formula, wherever the context holds. Quantifiers beyond the reach remain.
    pub fn eliminate(&mut self, formula: &Formula, context: &[Formula]) -> Rewrite {
        const ROUNDS: usize = 8;
        let mut rewrite = self.simplifier.prepare(formula, context);
        // A block that was stuck may have been simplified since, by the results beside it.
        for _ in 0..if self.reach == Reach::Quadratic { ROUNDS } else { 1 } {
            let round = self.formula(&rewrite.to, context);
            if !round.changes() {
                break;
            }
            rewrite = rewrite.then(round);
        }
        rewrite
    }

    /// The formula is simplified.
    fn formula(&mut self, formula: &Formula, context: &[Formula]) -> Rewrite {
        if !formula.is_quantified() {
            return Rewrite::same(formula);
        }
        let key = (formula.clone(), context.iter().fold(0, |sum: u128, known| sum.wrapping_add(known.fingerprint())));
        if let Some(known) = self.results.get(&key) {
            return known.clone();
        }
        let rewrite = deep(|| match formula.view() {
            View::Exists(variables, body) => self.block(variables, &body, context, false),
            View::And(_) => self.conjunction(formula, context),
            _ => self.formula(&!formula, context).negated(),
        });
        let rewrite = rewrite.sealed(context, Label::Eliminate, None);
        self.results.insert(key, rewrite.clone());
        rewrite
    }

    /// Each quantified part goes under the atoms beside it, the smallest first.
    fn conjunction(&mut self, conjunction: &Formula, context: &[Formula]) -> Rewrite {
        let (mut pending, plain): (Vec<_>, Vec<_>) =
            conjunction.conjuncts().iter().partition(|part| part.is_quantified());
        pending.sort_by_key(|part| part.size());
        let mut known = Surroundings::default();
        known.extend(context.iter().chain(plain));
        let mut moves = Vec::new();
        let mut results = FxHashMap::default();
        for part in pending {
            let rewrite = self.formula(part, &known.about(part));
            let is_false = rewrite.to.as_constant() == Some(false);
            known.extend(rewrite.to.conjuncts());
            results.insert(part, rewrite.to.clone());
            moves.extend([Hint::Rewrite(rewrite.clone()), Hint::Meaning(rewrite.to)]);
            if is_false {
                break;
            }
        }
        let parts = conjunction.conjuncts().iter().flat_map(|part| results.get(part).unwrap_or(part).conjuncts());
        let whole = Rewrite::conjunction(conjunction.clone(), Formula::and(parts.cloned()), moves);
        self.simplified(whole, context)
    }

    fn simplified(&mut self, rewrite: Rewrite, context: &[Formula]) -> Rewrite {
        let simplified = self.simplifier.simplify(&rewrite.to, context);
        rewrite.then(simplified)
    }

    fn prepared(&mut self, rewrite: Rewrite, context: &[Formula]) -> Rewrite {
        let prepared = self.simplifier.prepare(&rewrite.to, context);
        rewrite.then(prepared)
    }

    /// Goes on with a block whose body has just changed.
    fn resume(&mut self, variables: &[Var], change: Rewrite, context: &[Formula], inner_done: bool) -> Rewrite {
        let change = self.prepared(change, context);
        let rest = deep(|| self.block(variables, &change.to, context, inner_done));
        change.under_exists(variables, context).then(rest)
    }

    /// From `∃x̄ body`, for a simplified body. With `inner_done`, quantifiers inside it are there to stay.
    fn block(&mut self, variables: &[Var], body: &Formula, context: &[Formula], inner_done: bool) -> Rewrite {
        if variables.is_empty() {
            return if inner_done { Rewrite::same(body) } else { self.formula(body, context) };
        }
        if let Some(reshaped) = self.reshape(variables, body, context, inner_done) {
            return reshaped;
        }
        let stay = Rewrite::same(&exists(variables, body));
        if self.remaining() == Some(0) {
            return stay;
        }
        let mut plans = plans(&mut self.simplifier, variables, body, context, self.reach);
        let is_lucky = plans.first().is_some_and(|plan| plan.reach <= Reach::Lucky);
        if body.is_quantified() && !inner_done && !(is_lucky && self.simplifier.uses(Refinement::Reach)) {
            let mut inner = self.formula(body, context);
            if let Some(method) = self.method.filter(|_| !inner.to.is_quantified()) {
                inner = inner.clone().then(method.polish(&inner.to, context));
            }
            return self.resume(variables, inner, context, true);
        }
        if !is_lucky
            && self.reach >= Reach::Linear
            && self.simplifier.uses(Refinement::Structural)
            && let Some(disjunction) = structural_split(variables, body, self.reach)
        {
            return self.resume(variables, split_on(body, disjunction), context, inner_done);
        }
        plans.truncate(if is_lucky || !self.simplifier.uses(Refinement::VariableOrder) { 1 } else { 3 });
        if let Some((variable, step)) = self.bounded(|this| this.best_step(&plans, variables, body, context)).flatten()
        {
            let rest: Vec<Var> = variables.iter().copied().filter(|&other| other != variable).collect();
            let after = deep(|| self.block(&rest, &step.to, context, false));
            return regroup(variables, &rest, &[variable], body).then(step.under_exists(&rest, context)).then(after);
        }
        let method = self.method;
        method.and_then(|method| self.bounded(|_| method.finish(&stay.from, context))).flatten().unwrap_or(stay)
    }

    /// Moves the quantifiers to where they bind least, and merges nested blocks.
    fn reshape(&mut self, variables: &[Var], body: &Formula, context: &[Formula], inner_done: bool) -> Option<Rewrite> {
        let used: Vec<Var> = variables.iter().copied().filter(|&variable| body.mentions(variable)).collect();
        if used.len() < variables.len() {
            return Some(trim(variables, body).then(self.block(&used, body, context, inner_done)));
        }
        if matches!(body.view(), View::Or(_)) {
            return Some(self.disjunction(variables, body, context, inner_done));
        }
        if !inner_done
            && self.simplifier.uses(Refinement::Reach)
            && let Some((all, merged, rewrite)) = merge(variables, body, context)
        {
            return Some(rewrite.then(self.resume(&all, Rewrite::same(&merged), context, false)));
        }
        if !inner_done && let Some((shared, rewrite, halves)) = dissect(variables, body) {
            let inner = self.formula(&halves, context);
            return Some(rewrite.then(self.resume(&shared, inner, context, true)));
        }
        let groups = components(variables, body);
        (groups.len() > 1).then(|| {
            let apart = miniscope(body, groups);
            let rest = self.formula(&apart.to, context);
            apart.then(rest)
        })
    }

    fn disjunction(&mut self, variables: &[Var], body: &Formula, context: &[Formula], inner_done: bool) -> Rewrite {
        let mut cases = body.disjuncts();
        // A small case is the likeliest to be true outright, which ends the search.
        cases.sort_by_key(Formula::size);
        let is_true = |rewrite: &Rewrite| rewrite.to.as_constant() == Some(true);
        let job = |this: &mut Self, case: &Formula| {
            this.block(variables, case, context, inner_done).sealed(context, Label::Case, None)
        };
        let start = realqe_work::spent();
        let mut done: Vec<Rewrite> = Vec::new();
        // Threads pay only once the cases have shown that they take time.
        while done.len() < cases.len() && !done.last().is_some_and(is_true) {
            if self.may_fork && realqe_work::spent() - start > MILLISECOND && cases.len() - done.len() > 1 {
                let (results, parameters, assumed) = Default::default();
                let fork =
                    Self { simplifier: self.simplifier.fork(), results, parameters, assumed, may_fork: false, ..*self };
                done.extend(realqe_work::map(
                    cases[done.len()..].iter().collect(),
                    |case| job(&mut fork.clone(), case),
                    is_true,
                ));
            } else {
                done.push(job(self, &cases[done.len()]));
            }
        }
        let mut results: FxHashMap<Formula, Rewrite> =
            done.into_iter().map(|result| (result.from.clone(), result)).collect();
        let in_order = body.disjuncts().into_iter().map(|case| {
            let case = exists(variables, &case);
            results.remove(&case).unwrap_or_else(|| Rewrite::same(&case))
        });
        self.simplified(distribute(variables, body).then(Rewrite::or(in_order.collect())), context)
    }

    /// Takes each plan's step, and keeps the one that leaves least to do.
    fn best_step(
        &mut self,
        plans: &[Plan],
        variables: &[Var],
        body: &Formula,
        context: &[Formula],
    ) -> Option<(Var, Rewrite)> {
        let start = realqe_work::spent();
        let first = plans.first()?;
        let mut best = (first.variable, self.step(first, body, context));
        let allowance = 2 * (realqe_work::spent() - start) + MILLISECOND;
        for plan in &plans[1..] {
            let other = realqe_work::limit(allowance, || self.step(plan, body, context));
            if let Some(other) = other.filter(|other| weight(variables, &other.to) < weight(variables, &best.1.to)) {
                best = (plan.variable, other);
            }
        }
        Some(best)
    }

    fn step(&mut self, plan: &Plan, body: &Formula, context: &[Formula]) -> Rewrite {
        let context = [context, &self.assumed].concat();
        let step = plan.apply(&mut self.simplifier, body, &context);
        let is_generic =
            |coefficient: &&Poly| coefficient.variables().iter().all(|variable| self.parameters.contains(variable));
        let assumption = step
            .may_vanish
            .iter()
            .find(is_generic)
            .map(|coefficient| Formula::atom(coefficient.clone(), Signs::NON_ZERO));
        if let Some(assumption) = assumption.filter(|new| !self.assumed.contains(new)) {
            self.assumed.push(assumption);
            return self.step(plan, body, &context);
        }
        self.prepared(step.rewrite, &context)
    }

    fn remaining(&self) -> Option<u64> {
        self.deadline.map(|deadline| deadline.saturating_sub(realqe_work::spent()))
    }

    /// Under a deadline, no one job may take more than a share of what is left.
    fn bounded<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> Option<T> {
        match self.remaining() {
            Some(remaining) => realqe_work::limit(remaining / 3, || job(self)),
            None => Some(job(self)),
        }
    }
}

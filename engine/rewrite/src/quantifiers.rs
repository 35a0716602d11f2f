//! Equivalences that move quantifiers, derived from `introduce` and `generalise`.

use crate::flatten;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Kind, Signs, View, deep};
use realqe_proof::{Fact, Hint, Label, Rewrite};
use rustc_hash::FxHashMap;

pub(crate) fn exists(variables: &[Var], body: &Formula) -> Formula {
    Formula::exists(variables.iter().copied(), body.clone())
}

/// `∃x̄ F ↔ ∃ȳ ∃z̄ F`, where both prefixes bind the same variables of F.
pub(crate) fn regroup(whole: &[Var], outer: &[Var], inner: &[Var], body: &Formula) -> Rewrite {
    let middle = exists(inner, body);
    let (from, to) = (exists(whole, body), exists(outer, &middle));
    let (whole, outer, inner, body) = (whole.to_vec(), outer.to_vec(), inner.to_vec(), body.clone());
    Rewrite::deferred(from, to.clone(), move |ahead| {
        let fact = if ahead {
            let hints = [Fact::introduce(&inner, &body), Fact::introduce(&outer, &middle)];
            Fact::resolve([!&body, to.clone()], hints.map(Hint::Fact)).generalise(&whole, &body)
        } else {
            Fact::introduce(&whole, &body).generalise(&inner, &body).generalise(&outer, &middle)
        };
        vec![fact.into()]
    })
}

/// Drops the variables that the body does not mention.
pub(crate) fn trim(variables: &[Var], body: &Formula) -> Rewrite {
    let used: Vec<Var> = variables.iter().copied().filter(|&variable| body.mentions(variable)).collect();
    regroup(variables, &used, &[], body)
}

/// The same conjunction, with its parts in groups of the given size.
pub(crate) fn group(conjunction: &Formula, size: usize) -> Rewrite {
    let grouped = Formula::and(conjunction.conjuncts().chunks(size).map(|parts| Formula::and(parts.iter().cloned())));
    Rewrite::conjunction(conjunction.clone(), grouped.clone(), meanings(&grouped))
}

fn meanings(conjunction: &Formula) -> Vec<Hint> {
    conjunction.conjuncts().iter().cloned().map(Hint::Meaning).collect()
}

/// `∃x̄ (F ∨ G) ↔ ∃x̄ F ∨ ∃x̄ G`.
pub(crate) fn distribute(variables: &[Var], disjunction: &Formula) -> Rewrite {
    let (variables, body, cases) = (variables.to_vec(), disjunction.clone(), disjunction.disjuncts());
    // Each case's step reads the whole disjunction, so a long one is taken in groups.
    const WIDTH: usize = 16;
    if cases.len() > 2 * WIDTH {
        let grouped = group(&!disjunction, cases.len().div_ceil(WIDTH)).negated();
        let each = Rewrite::or(grouped.to.disjuncts().iter().map(|part| distribute(&variables, part)).collect());
        let spread = Formula::and(cases.iter().map(|case| !exists(&variables, case)));
        let flat = Rewrite::conjunction(spread, !&each.to, meanings(&!&each.to)).negated().reversed();
        return grouped
            .clone()
            .under_exists(&variables, &[])
            .then(distribute(&variables, &grouped.to))
            .then(each)
            .then(flat);
    }
    let (from, to) = (exists(&variables, &body), Formula::or(cases.iter().map(|case| exists(&variables, case))));
    Rewrite::deferred(from.clone(), to.clone(), move |ahead| {
        if ahead {
            let each = cases.iter().map(|case| Fact::introduce(&variables, case).into());
            let hints = [Hint::Meaning(to.clone())].into_iter().chain(each).chain([Hint::Meaning(body.clone())]);
            return vec![Fact::resolve([!&body, to.clone()], hints).generalise(&variables, &body).into()];
        }
        let hints = [Fact::introduce(&variables, &body).into(), Hint::Meaning(body.clone())];
        let each =
            |case: &Formula| Fact::resolve([!case, from.clone()], hints.clone()).generalise(&variables, case).into();
        cases.iter().map(each).chain([Hint::Meaning(to.clone())]).collect()
    })
}

/// `∃x̄ȳ (F ∧ G) ↔ ∃x̄ F ∧ ∃ȳ G`, where no group has another's variables free. A group may bind nothing.
/// The body's parts are the groups' bodies, or the parts of those.
pub(crate) fn miniscope(body: &Formula, groups: Vec<(Vec<Var>, Formula)>) -> Rewrite {
    let all: Vec<Var> = groups.iter().flat_map(|group| group.0.iter().copied()).collect();
    let body = body.clone();
    let (from, to) = (exists(&all, &body), Formula::and(groups.iter().map(|(bound, part)| exists(bound, part))));
    Rewrite::deferred(from.clone(), to.clone(), move |ahead| {
        let openings = || groups.iter().map(|group| Hint::Meaning(group.1.clone()));
        if ahead {
            let each = groups.iter().map(|(bound, part)| Fact::introduce(bound, part).into());
            let hints = [Hint::Meaning(body.clone())].into_iter().chain(openings()).chain(each);
            let fact = Fact::resolve([!&body, to.clone()], hints.chain([Hint::Meaning(to.clone())]));
            return vec![fact.generalise(&all, &body).into()];
        }
        let hints = openings().chain([Hint::Meaning(body.clone()), Fact::introduce(&all, &body).into()]);
        let mut fact = Fact::resolve(groups.iter().map(|group| !&group.1).chain([from.clone()]), hints);
        /// Generalising so few groups one at a time is shorter than by halves.
        const FEW_GROUPS: usize = 8;
        if groups.len() > FEW_GROUPS {
            return vec![Hint::Meaning(to.clone()), generalise_in_halves(&groups, &from, fact).into()];
        }
        for (bound, part) in &groups {
            fact = fact.generalise(bound, part);
        }
        vec![Hint::Meaning(to.clone()), fact.into()]
    })
}

/// Generalises over every group of `¬F₁ ∨ … ∨ ¬Fₙ ∨ goal`. One at a time, the clauses would take quadratic space.
fn generalise_in_halves(groups: &[(Vec<Var>, Formula)], goal: &Formula, fact: Fact) -> Fact {
    let halves = groups.chunks(groups.len().div_ceil(2)).map(|half| {
        let body = Formula::and(half.iter().map(|group| group.1.clone()));
        (
            half.iter().flat_map(|group| group.0.iter().copied()).collect::<Vec<_>>(),
            miniscope(&body, half.to_vec()),
            body,
        )
    });
    let halves: Vec<_> = halves.collect();
    let hints = halves.iter().map(|half| Hint::Meaning(half.2.clone())).chain([fact.into()]);
    let joined = Fact::resolve(halves.iter().map(|half| !&half.2).chain([goal.clone()]), hints);
    let joined = halves.iter().fold(joined, |fact, (bound, _, body)| fact.generalise(bound, body));
    let hints =
        halves.iter().flat_map(|half| [Hint::Meaning(half.1.to.clone()), Hint::Rewrite(half.1.clone().reversed())]);
    let clause = groups.iter().map(|(bound, part)| !exists(bound, part)).chain([goal.clone()]);
    Fact::resolve(clause, hints.chain([joined.into()]))
}

/// `∃x̄ (F ∧ ∃ȳ G) ↔ ∃x̄ȳ (F ∧ G)`: the variables, the body and the rewrite.
pub(crate) fn merge(variables: &[Var], body: &Formula, context: &[Formula]) -> Option<(Vec<Var>, Formula, Rewrite)> {
    let mut inner: Vec<Var> = Vec::new();
    let parts = body.conjuncts();
    let open = |(index, part): (usize, &Formula)| match part.view() {
        View::Exists(bound, inside) => {
            let elsewhere =
                parts.iter().enumerate().filter(|other| other.0 != index).map(|other| other.1).chain(context);
            let clashes = bound.iter().any(|x| variables.contains(x))
                || elsewhere.into_iter().any(|other| {
                    other.mentions_any(bound) || other.bound_variables().iter().any(|x| bound.contains(x))
                });
            if clashes {
                return (Vec::new(), part.clone());
            }
            inner.extend(bound);
            (bound.to_vec(), inside)
        }
        _ => (Vec::new(), part.clone()),
    };
    let groups: Vec<(Vec<Var>, Formula)> = parts.iter().enumerate().map(open).collect();
    if inner.is_empty() {
        return None;
    }
    let merged = Formula::and(groups.iter().map(|group| group.1.clone()));
    let mut all = [variables, &inner].concat();
    all.sort_unstable();
    let pulled = miniscope(&merged, groups).reversed().under_exists(variables, &[]);
    let rewrite = pulled.then(regroup(&all, variables, &inner, &merged).reversed());
    Some((all, merged, rewrite))
}

/// An existential block, with those that are conjuncts of its body at any depth merged into it.
pub fn merged(block: &Formula, context: &[Formula]) -> Rewrite {
    let View::Exists(variables, body) = block.view() else { return Rewrite::same(block) };
    let (parts, openings) = flatten(&body);
    realqe_work::spend(200 * parts.len() as u64);
    let flat = Rewrite::conjunction(body.clone(), Formula::and(parts), openings);
    let step =
        merge(variables, &flat.to, context).map(|(_, _, step)| step.clone().then(deep(|| merged(&step.to, context))));
    step.into_iter().fold(flat.under_exists(variables, &[]), Rewrite::then)
}

/// `A ∧ (B ∨ C) ↔ A ∧ B ∨ A ∧ C`.
pub(crate) fn split_on(conjunction: &Formula, disjunction: &Formula) -> Rewrite {
    let with = |case: Formula| {
        Formula::and(conjunction.conjuncts().iter().map(|part| if part == disjunction { &case } else { part }).cloned())
    };
    let cases: Vec<Formula> = disjunction.disjuncts().into_iter().map(with).collect();
    let (from, to, disjunction) = (conjunction.clone(), Formula::or(cases.clone()), disjunction.clone());
    Rewrite::deferred(from.clone(), to.clone(), move |ahead| {
        let open = |formulas: &[&Formula]| formulas.iter().map(|&f| Hint::Meaning(f.clone())).collect::<Vec<_>>();
        if ahead {
            return [open(&[&from, &to]), open(&cases.iter().collect::<Vec<_>>()), open(&[&disjunction])].concat();
        }
        let each = cases.iter().map(|case| Hint::Case(case.clone(), open(&[case, &disjunction, &from])));
        each.chain(open(&[&to])).collect()
    })
}

/// `∃x̄ (A ∧ (B ∨ C)) ↔ ∃x̄ (A ∧ B) ∨ ∃x̄ (A ∧ C)`.
pub fn split_block(variables: &[Var], body: &Formula, disjunction: &Formula) -> Rewrite {
    let cases = split_on(body, disjunction);
    let apart = distribute(variables, &cases.to);
    cases.under_exists(variables, &[]).then(apart)
}

/// Rewrites each atom that mentions one of the variables, under quantifiers too.
///
/// The atoms come as the nodes hold them, which is how the checker replaces them.
/// Their rewrites may rely on the context, which no binder may capture.
pub fn rewrite_atoms(
    formula: &Formula,
    variables: &[Var],
    context: &[Formula],
    leaf: &mut dyn FnMut(&Poly, Signs) -> Rewrite,
) -> Rewrite {
    let variables = &mut variables.to_vec();
    variables.sort_unstable();
    Walk { variables, context, leaf, done: FxHashMap::default() }.rewrite(formula)
}

struct Walk<'a> {
    variables: &'a [Var],
    context: &'a [Formula],
    leaf: &'a mut dyn FnMut(&Poly, Signs) -> Rewrite,
    done: FxHashMap<Formula, Rewrite>,
}

impl Walk<'_> {
    fn rewrite(&mut self, formula: &Formula) -> Rewrite {
        // Hints are replayed as a tree, so a large part, which may be shared, gets steps of its own.
        const SEALED_FROM: u32 = 256;
        realqe_work::spend(60);
        if !formula.mentions_one_of(self.variables) {
            return Rewrite::same(formula);
        }
        if let Some(known) = self.done.get(formula) {
            return known.clone();
        }
        let negated = formula.signs() != Signs::POSITIVE;
        let rewrite = match formula.node().kind() {
            Kind::Polynomial(polynomial) => (self.leaf)(polynomial, formula.signs()),
            Kind::Root(_) => Rewrite::same(formula),
            Kind::And(parts) => {
                let whole = Rewrite::and(parts.iter().map(|part| deep(|| self.rewrite(part))).collect());
                let whole =
                    if formula.size() < SEALED_FROM { whole } else { whole.sealed(self.context, Label::Part, None) };
                whole.negated_if(negated)
            }
            Kind::Exists(bound, body) => {
                let inside = deep(|| self.rewrite(body));
                let context: Vec<Formula> =
                    self.context.iter().filter(|known| !known.mentions_any(bound)).cloned().collect();
                inside.under_exists(bound, &context).negated_if(negated)
            }
        };
        self.done.insert(formula.clone(), rewrite.clone());
        rewrite
    }
}

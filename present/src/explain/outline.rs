//! Which steps a reader is shown, and under which others.
//!
//! The two directions of a rewrite have one label, and make one entry. Steps that only keep the books make none.

use realqe_certificate::{Conclusion, Hint, Literal, Rule, Step, StepId};
use realqe_formula::{Formula, View};
use realqe_proof::Label;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tables::{Result, Tables, is_substitution, is_test_point, label_of};

const WORK_PER_STEP: u64 = 20;

/// An entry. In reading order, it comes before the deeper ones that explain it.
pub(super) struct Placed {
    pub depth: usize,
    pub step: StepId,
    /// Whether it was explained further up.
    pub is_repeat: bool,
}

pub(super) fn premises(step: &Step) -> impl DoubleEndedIterator<Item = StepId> {
    let (hints, premise) = match &step.rule {
        Rule::Resolve { hints, .. } => (&hints[..], None),
        Rule::Generalise { premise, .. }
        | Rule::Instantiate { premise, .. }
        | Rule::Witness { premise, .. }
        | Rule::Project { premise, .. } => (&[][..], Some(*premise)),
        _ => (&[][..], None),
    };
    hints.iter().filter_map(|hint| if let Hint::Fact(id) = hint { Some(*id) } else { None }).chain(premise)
}

struct Outline<'a> {
    tables: &'a Tables<'a>,
    /// For each step, the first that has its label.
    first: Vec<StepId>,
    /// By that first step, all that have the label.
    twins: FxHashMap<StepId, Vec<StepId>>,
    visited: Vec<bool>,
}

/// Steps whose derivations would tell a reader nothing more.
const LEAVES: [Label; 8] = [
    Label::Simplify,
    Label::RootExists,
    Label::DegreeShift,
    Label::SumOfSquares,
    Label::Sturm,
    Label::Symmetry,
    Label::Hurwitz,
    Label::Ends,
];

pub(super) fn outline(tables: &Tables, conclusion: &Conclusion) -> Result<Vec<Placed>> {
    let roots = match *conclusion {
        Conclusion::Equivalence { forward, backward } => vec![forward, backward],
        Conclusion::Refutation { fact } | Conclusion::Example { fact, .. } => vec![fact],
    };
    roots.iter().try_for_each(|&id| tables.step(id).map(drop))?;
    let mut outline = Outline::new(tables);
    let top = outline.gather(roots.into_iter().map(|root| vec![root]), true);
    let mut pending: Vec<(usize, StepId)> = top.into_iter().rev().map(|step| (0, step)).collect();
    let (mut placed, mut explained) = (Vec::new(), FxHashSet::default());
    while let Some((depth, step)) = pending.pop() {
        let name = outline.name(step);
        let is_leaf =
            outline.label(step).is_none() || is_substitution(name) || name.is_some_and(|name| LEAVES.contains(&name));
        let is_repeat = !is_leaf && !explained.insert(step);
        let parts = if is_leaf || is_repeat { Vec::new() } else { outline.parts(step, name) };
        // These are steps only for the checker's sake: a large subformula, and a formula around one other.
        let is_wrapper =
            name == Some(Label::Part) || matches!(parts[..], [only] if outline.is_around(step, only, depth));
        placed.extend((!is_wrapper).then_some(Placed { depth, step, is_repeat }));
        pending.extend(parts.into_iter().rev().map(|part| (depth + usize::from(!is_wrapper), part)));
    }
    Ok(placed)
}

impl<'a> Outline<'a> {
    fn new(tables: &'a Tables<'a>) -> Self {
        let mut labels: FxHashMap<(&str, Option<u32>, &[Literal]), StepId> = FxHashMap::default();
        let (mut first, mut twins) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for (id, step) in (0..).zip(&tables.steps) {
            first.push(step.label.as_ref().map_or(id, |label| {
                let first = *labels.entry((&label.name, label.variable, &label.formulas)).or_insert(id);
                twins.entry(first).or_default().push(id);
                first
            }));
        }
        Self { tables, first, twins, visited: vec![false; tables.steps.len()] }
    }

    fn label(&self, step: StepId) -> Option<&'a realqe_certificate::Label> {
        self.tables.steps[step as usize].label.as_ref()
    }

    fn name(&self, step: StepId) -> Option<Label> {
        label_of(self.tables.steps[step as usize])
    }

    fn is_around(&self, outer: StepId, inner: StepId, depth: usize) -> bool {
        let [outer_formulas, inner_formulas] = [outer, inner].map(|step| self.label(step).map(|label| &label.formulas));
        let eliminates = |step| self.name(step) == Some(Label::Eliminate);
        eliminates(inner) && (outer_formulas == inner_formulas || (eliminates(outer) && depth > 0))
    }

    fn parts(&mut self, step: StepId, name: Option<Label>) -> Vec<StepId> {
        let steps = &self.tables.steps;
        let starts: Vec<Vec<StepId>> =
            self.twins[&step].iter().map(|&twin| premises(steps[twin as usize]).collect()).collect();
        self.gather(starts.into_iter(), matches!(name, Some(Label::Eliminate | Label::Case | Label::Minimise)))
    }

    /// The entries that lie nearest under each list of steps, without repeats.
    fn gather(&mut self, starts: impl Iterator<Item = Vec<StepId>>, with_lemmas: bool) -> Vec<StepId> {
        let mut lists: Vec<Vec<StepId>> = starts.map(|start| self.nearest(start, with_lemmas)).collect();
        lists.iter_mut().for_each(|list| self.orient(list));
        // What only the other direction needs goes before the next entry that both have.
        let mut merged: Vec<StepId> = Vec::new();
        for list in lists {
            let known: FxHashSet<StepId> = merged.iter().copied().collect();
            let (mut before, mut waiting) = (FxHashMap::default(), Vec::new());
            for step in list {
                match known.contains(&step) {
                    true => _ = before.insert(step, std::mem::take(&mut waiting)),
                    false => waiting.push(step),
                }
            }
            let with_earlier = |step| before.remove(&step).unwrap_or_default().into_iter().chain([step]);
            merged = merged.into_iter().flat_map(with_earlier).chain(waiting).collect();
        }
        merged
    }

    /// Premises come before what they give, and a labelled step hides its own.
    fn nearest(&mut self, start: Vec<StepId>, with_lemmas: bool) -> Vec<StepId> {
        let (mut found, mut listed) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(StepId, bool)> = start.into_iter().rev().map(|id| (id, false)).collect();
        while let Some((id, is_done)) = pending.pop() {
            realqe_work::spend(WORK_PER_STEP);
            let step = self.tables.steps[id as usize];
            if step.label.is_some() || is_done {
                found.extend(listed.insert(self.first[id as usize]).then_some(self.first[id as usize]));
            } else if !std::mem::replace(&mut self.visited[id as usize], true) {
                pending.extend(self.is_shown(step, with_lemmas).then_some((id, true)));
                pending.extend(premises(step).rev().map(|premise| (premise, false)));
            }
        }
        found
    }

    fn is_shown(&self, step: &Step, with_lemmas: bool) -> bool {
        let is_atom = |&literal: &Literal| self.tables.formula(literal).is_ok_and(|part| part.as_atom().is_some());
        match &step.rule {
            Rule::Project { .. } | Rule::Cover { .. } | Rule::Witness { .. } => true,
            Rule::Resolve { clause, identities, .. } => {
                with_lemmas && !identities.is_empty() && clause.iter().all(is_atom)
            }
            _ => false,
        }
    }

    /// A proof from the answer to the problem meets the rewrites in reverse. Each should start where the last ended.
    fn orient(&self, list: &mut [StepId]) {
        let ends = |&step: &StepId| {
            let label = self.label(step).filter(|_| !is_test_point(self.name(step)))?;
            let [before, after] = [0, 1].map(|place| self.tables.formula(*label.formulas.get(place)?).ok());
            Some([core(before?), core(after?)])
        };
        let ends: Vec<[Formula; 2]> = list.iter().filter_map(ends).collect();
        let links = |end: usize| ends.windows(2).filter(|pair| pair[0][end].node() == pair[1][1 - end].node()).count();
        if links(0) > links(1) {
            list.reverse();
        }
    }
}

/// What lies under the leading quantifiers.
fn core(mut formula: Formula) -> Formula {
    while let View::Exists(_, body) | View::Forall(_, body) = formula.clone().view() {
        formula = body;
    }
    formula
}

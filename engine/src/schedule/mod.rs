//! The one schedule. A contest takes the rows of the table that do its job, gives some a short trial in turn, and then
//! races them all.

pub(crate) mod budgets;
mod selection;
mod shape;
mod table;

pub use selection::Selection;
pub(crate) use shape::Shape;

use crate::compare::Difference;
use crate::decide::Readings;
use crate::{Obstacle, Options};
use realqe_cells::{Tunable, Tuning};
use realqe_formula::Formula;
use realqe_proof::{Decision, Rewrite};
use realqe_work::{Entrant, race, trial};
use table::TABLE;

/// What an entrant is given.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub formula: &'a Formula,
    /// The rewriting that has led to the formula.
    preparation: &'a Rewrite,
    /// What an elimination may rely on.
    pub context: &'a [Formula],
    pub options: &'a Options,
    /// The tunings of cells that differ on the formula. An entrant with another would only repeat a rival's work.
    pub tunings: &'a [Tuning],
    /// Whether every row takes part, so that an entrant may leave to a rival what it would only repeat.
    pub has_all_rivals: bool,
}

impl Goal<'_> {
    /// Runs an entrant on the formula as it was before rewriting, which can break up a template or a symmetry. The
    /// rewrite that comes with its result leads from the goal back to that formula.
    fn unrewritten<T>(&self, entrant: fn(&Goal) -> Option<T>) -> Option<(Rewrite, T)> {
        let outcome = entrant(&Goal { formula: &self.preparation.from.sorted(), ..*self })?;
        Some((self.preparation.clone().reversed(), outcome))
    }

    fn decide_unrewritten(&self, entrant: fn(&Goal) -> Option<Decision>) -> Option<Decision> {
        self.unrewritten(entrant).map(|(back, decision)| decision.before(&back))
    }

    /// For an entrant that also has a row for the goal itself.
    fn decide_unrewritten_too(&self, entrant: fn(&Goal) -> Option<Decision>) -> Option<Decision> {
        (self.preparation.changes() || !self.has_all_rivals).then(|| self.decide_unrewritten(entrant))?
    }

    fn reduce_unrewritten(&self, entrant: fn(&Goal) -> Option<Rewrite>) -> Option<Rewrite> {
        self.unrewritten(entrant).map(|(back, rewrite)| back.then(rewrite))
    }
}

/// What a row does. Each kind has a contest of its own. An entrant that does not apply, or gives up, returns `None`.
enum Job {
    /// Decides a formula without quantifiers.
    Decide(fn(&Goal) -> Option<Decision>),
    /// Decides a formula with quantifiers.
    Alternate(fn(&Goal) -> Option<Decision>),
    /// Makes an elimination easier for every method. It has only a trial, since a rival would waste its work.
    Reduce(fn(&Goal) -> Option<Rewrite>),
    /// Eliminates all quantifiers, and shortens the result: a method whose answer is long pays for that.
    Eliminate(fn(&Goal) -> Option<Rewrite>),
    /// Eliminates one quantifier by cells.
    Order(Tuning),
    /// Decides a formula with quotients, by one without.
    Quotients(fn(&Readings, &Options) -> Option<Result<Decision, Obstacle>>),
    /// Decides one direction of a comparison.
    Compare(fn(&Difference, &Options) -> Option<Result<Decision, Obstacle>>),
}

/// An entrant gets one unit of work for so many that a favourite gets, or stays out of the race.
type Share = Option<u64>;

struct Row {
    name: &'static str,
    /// The work that it gets alone, before the race.
    trial: u64,
    linear: Share,
    multilinear: Share,
    general: Share,
    job: Job,
}

/// The rows that take part in one contest, each with what it runs.
struct Field<F> {
    rows: Vec<(&'static Row, F)>,
    is_singled_out: bool,
}

impl<F: Copy + Send> Field<F> {
    fn of(selection: Selection, pick: impl Fn(&'static Job) -> Option<F>) -> Self {
        let places = || (0..TABLE.len()).filter(|&place| selection.admits(place) && pick(&TABLE[place].job).is_some());
        let is_singled_out = places().any(|place| selection.singles_out(place));
        let chosen = places().filter(|&place| !is_singled_out || selection.singles_out(place));
        let rows = chosen.filter_map(|place| Some((&TABLE[place], pick(&TABLE[place].job)?))).collect();
        Self { rows, is_singled_out }
    }

    fn trials<T>(&self, run: impl Fn(F) -> Option<T>) -> Option<T> {
        let mut tried = self.rows.iter().filter(|(row, _)| row.trial > 0);
        tried.find_map(|&(row, job)| trial(row.name, row.trial, || run(job)))
    }

    fn entrants<'a, T>(&self, shape: Shape, run: impl Fn(F) -> Option<T> + Copy + Send + 'a) -> Vec<Entrant<'a, T>>
    where
        F: 'a,
    {
        let enter = |&(row, job): &(&Row, F)| {
            let share = match shape {
                _ if self.is_singled_out => Some(1),
                Shape::Linear => row.linear,
                Shape::Multilinear => row.multilinear,
                Shape::General => row.general,
            };
            Some(Entrant::new(row.name, share?, move || run(job)))
        };
        self.rows.iter().filter_map(enter).collect()
    }

    /// The trials, on the formula as it is given, and then the race.
    fn contest<T: Send>(
        &self,
        preparation: &Rewrite,
        context: &[Formula],
        options: &Options,
        run: impl Fn(F, &Goal) -> Option<T> + Sync,
    ) -> Option<T> {
        let has_all_rivals = options.selection == Selection::default();
        let options = &Options { selection: options.selection.for_subproblems(), ..options.clone() };
        let formula = &preparation.to;
        let given = Goal { formula, preparation, context, options, tunings: &[Tuning::BROWN], has_all_rivals };
        self.trials(|job| run(job, &given)).or_else(|| {
            let shape = Shape::of(formula);
            let formula = &in_racing_order(formula, shape);
            // Working the orders out takes a while on a long linear formula, where they hardly matter.
            let has_orders = shape != Shape::Linear || formula.is_quantified() || self.is_singled_out;
            let tunings = &if has_orders { Tuning::rivals(formula) } else { vec![Tuning::BROWN] };
            let goal = Goal { formula, tunings, ..given };
            race(self.entrants(shape, |job| run(job, &goal)))
        })
    }
}

/// The same formula with its parts sorted by content, since the searches on polynomials break ties by position, and
/// their time swings widely with that. A linear formula keeps its order, in which chains of constraints are local.
pub(crate) fn in_racing_order(formula: &Formula, shape: Shape) -> Formula {
    if shape == Shape::Linear { formula.clone() } else { formula.sorted() }
}

pub(crate) fn decide(formula: &Formula, options: &Options) -> Option<Decision> {
    decide_prepared(&Rewrite::same(formula), options)
}

/// Decides what the preparation has led to.
pub(crate) fn decide_prepared(preparation: &Rewrite, options: &Options) -> Option<Decision> {
    let formula = &preparation.to;
    let field = Field::of(options.selection, |job| match job {
        Job::Decide(decide) if !formula.is_quantified() => Some(*decide),
        Job::Alternate(decide) if formula.is_quantified() => Some(*decide),
        _ => None,
    });
    field.contest(preparation, &[], options, |decide, goal| decide(goal))
}

/// An easier formula than the one that the preparation has led to, unless that is linear, or is meant for an entrant
/// that is to run alone.
pub(crate) fn reduce(preparation: &Rewrite, context: &[Formula], options: &Options) -> Option<Rewrite> {
    let field = Field::of(options.selection, |job| if let Job::Reduce(run) = job { Some(*run) } else { None });
    let is_wanted = !options.selection.singles_out_any() && Shape::of(&preparation.to) != Shape::Linear;
    (field.is_singled_out || is_wanted).then_some(())?;
    let goal = Goal { formula: &preparation.to, preparation, context, options, tunings: &[], has_all_rivals: false };
    field.trials(|reduce| reduce(&goal))
}

/// Eliminates the quantifiers of what the preparation has led to.
pub(crate) fn eliminate(preparation: &Rewrite, context: &[Formula], options: &Options) -> Option<Rewrite> {
    let field = Field::of(options.selection, |job| if let Job::Eliminate(run) = job { Some(*run) } else { None });
    field.contest(preparation, context, options, |eliminate, goal| eliminate(goal))
}

/// Runs the elimination of one quantifier by cells, in the variable order that does best.
pub(crate) fn order(formula: &Formula, options: &Options, search: Tunable) -> Rewrite {
    let field = Field::of(options.selection, |job| if let Job::Order(tuning) = job { Some(tuning) } else { None });
    let search = |tuning: &Tuning| search(&options.tuned(tuning));
    let winner = field.contest(&Rewrite::same(formula), &[], options, |tuning, goal| {
        goal.tunings.contains(tuning).then(|| search(tuning))
    });
    winner.unwrap_or_else(|| search(&Tuning::BROWN))
}

pub(crate) fn terms(readings: &Readings, options: &Options) -> Option<Result<Decision, Obstacle>> {
    let field = Field::of(options.selection, |job| if let Job::Quotients(run) = job { Some(*run) } else { None });
    let run = |decide: fn(&Readings, &Options) -> _| decide(readings, options);
    field.trials(run).or_else(|| race(field.entrants(Shape::General, run)))
}

/// Decides whichever of the differences takes least work, and gives its place in the list.
pub(crate) fn compare(differences: &[&Difference], options: &Options) -> Option<(usize, Result<Decision, Obstacle>)> {
    let field = Field::of(options.selection, |job| if let Job::Compare(run) = job { Some(*run) } else { None });
    let entrants = differences.iter().enumerate().flat_map(|(place, &difference)| {
        field.entrants(Shape::General, move |decide| Some((place, decide(difference, options)?)))
    });
    race(entrants.collect())
}

#[cfg(test)]
mod tests;

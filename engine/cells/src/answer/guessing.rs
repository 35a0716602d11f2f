//! Finds an equivalent formula by guessing one that fits the points seen, and asking for a point where it is wrong.

use super::closure::Closure;
use super::evidence::Evidence;
use super::oracle::Oracle;
use super::separator::cost;
use crate::Tuning;
use crate::polynomials::irreducible_factors;
use realqe_algebra::{Point, Poly, Rational};
use realqe_formula::Formula;
use realqe_proof::Rewrite;
use realqe_work::spent;

/// Random points that a formula is tried at before the first guess: one for each atom, up to so many.
const MOST_PROBES: u32 = 48;
/// Their coordinates are fractions over a prime that a problem's own roots seldom have, up to a range that grows.
const PROBE_DENOMINATOR: i64 = 13;
const FIRST_PROBE_RANGE: i64 = 16;

/// Guessing afresh costs nothing to speak of below this much work.
const NEGLIGIBLE: u64 = 300_000;

/// In atoms.
const LARGE: u32 = 40;

pub(super) struct Guesser {
    formula: Formula,
    oracle: Oracle,
    /// A large formula without quantifiers has a second oracle for its negation, whose clauses would be in the way.
    opposite: Option<Oracle>,
    pub evidence: Evidence,
    closure: Closure,
    /// The truth value at the last counterexample. The next is sought on the same side first.
    side: bool,
}

impl Guesser {
    pub fn new(formula: &Formula, context: &[Formula], tuning: &Tuning) -> Self {
        let oracle = Oracle::new(formula, context, tuning);
        let mut evidence = Evidence::default();
        let mut polynomials: Vec<Poly> = formula.polynomials();
        polynomials.retain(|polynomial| polynomial.variables().iter().all(|&variable| formula.mentions(variable)));
        for polynomial in polynomials {
            irreducible_factors(&polynomial).iter().for_each(|factor| evidence.add_polynomial(&factor.0));
            evidence.add_polynomial(&polynomial);
        }
        let closure = Closure::new(oracle.solver.order().to_vec());
        let opposite =
            (formula.size() > LARGE && !formula.is_quantified()).then(|| Oracle::new(formula, context, tuning));
        Self { formula: formula.clone(), oracle, opposite, evidence, closure, side: true }
    }

    /// For a formula without quantifiers, notes its truth at random points of all magnitudes.
    /// Counterexamples alone tend to lie just beyond the last guess.
    pub fn probe(&mut self) {
        let mut rng = fastrand::Rng::with_seed(0);
        for round in 0..self.formula.size().min(MOST_PROBES) {
            let point = self.formula.variables().iter().fold(Point::empty(), |point, &variable| {
                let range = FIRST_PROBE_RANGE << rng.u32(..=round / 3);
                point.extended(variable, Rational::new(rng.i64(-range..=range).into(), PROBE_DENOMINATOR.into()).into())
            });
            if let Some(holds) = self.truth(&point) {
                self.evidence.add_point(point, holds);
            }
        }
    }

    /// Nothing outside the context, or where a quantifier decides.
    fn truth(&self, point: &Point) -> Option<bool> {
        let holds = |formula: &Formula| {
            realqe_work::spend(40 * u64::from(formula.size().min(100_000)));
            formula.evaluate(&mut |polynomial| point.sign(polynomial))
        };
        self.oracle.context.iter().all(|part| holds(part) == Some(true)).then(|| holds(&self.formula))?
    }

    /// Bisects from a point towards one with the other truth value, and notes the last point on each side.
    /// Among many atoms, guesses would otherwise creep towards a boundary one atom at a time.
    fn approach_boundary(&mut self, point: Point, holds: bool) -> Option<()> {
        const STEPS: usize = 12;
        let others = if holds { &self.evidence.reject } else { &self.evidence.accept };
        let other = others.iter().nth(self.evidence.points.len() % others.len().max(1) as usize)?;
        let mut ends = [point, self.evidence.points[other].clone()];
        for _ in 0..STEPS {
            let middle = self.formula.variables().iter().try_fold(Point::empty(), |middle, &variable| {
                let sum = ends[0].value(variable)?.as_rational()? + ends[1].value(variable)?.as_rational()?;
                Some(middle.extended(variable, (sum / Rational::from(2)).into()))
            })?;
            let side = usize::from(self.truth(&middle)? != holds);
            ends[side] = middle;
        }
        let [near, far] = ends;
        self.evidence.add_point(near, holds);
        self.evidence.add_point(far, !holds);
        Some(())
    }

    /// An equivalent formula, unless the guesses come to cost as much as `ceiling`.
    pub fn run(&mut self, ceiling: Option<(u32, usize)>) -> Option<Rewrite> {
        let (mut guess, mut patched) = (self.evidence.guess(), false);
        let (mut guessed_at, mut price) = (spent(), 0);
        loop {
            if !patched && ceiling.is_some_and(|ceiling| cost(&guess) >= ceiling) {
                return None;
            }
            let (point, holds) = match self.compare(&guess) {
                Ok(rewrite) => return Some(rewrite),
                Err(counterexample) => counterexample,
            };
            self.record(point.clone(), holds);
            // Guessing takes at most about half of the work. In between, the last guess is mended.
            patched = price > NEGLIGIBLE && spent() - guessed_at < price;
            if patched {
                guess = self.mended(&guess, holds);
            } else {
                let start = spent();
                if self.opposite.is_some() {
                    self.approach_boundary(point, holds);
                }
                guess = self.evidence.guess();
                (guessed_at, price) = (spent(), spent() - start);
            }
        }
    }

    fn compare(&mut self, guess: &Formula) -> Result<Rewrite, (Point, bool)> {
        let mut facts = Vec::new();
        for holds in [self.side, !self.side] {
            self.side = holds;
            let oracle = self.opposite.as_mut().filter(|_| !holds).unwrap_or(&mut self.oracle);
            match oracle.find(&[guess.negated_if(holds), self.formula.negated_if(!holds)]) {
                Ok(point) => return Err((point, holds)),
                Err(fact) => facts.insert(if holds { 0 } else { facts.len() }, fact),
            }
        }
        Ok(Rewrite::by_facts(self.formula.clone(), guess.clone(), facts[0].clone(), facts[1].clone()))
    }

    fn record(&mut self, point: Point, holds: bool) {
        let solver = &self.oracle.solver;
        self.evidence.add_point(point, holds);
        for polynomial in solver.boundaries() {
            self.evidence.add_polynomial(&polynomial);
        }
        let last = self.evidence.points.len() - 1;
        while let Some(twin) = self.evidence.twin(last) {
            self.evidence.polynomials().chain(&solver.projection_factors()).for_each(|known| self.closure.add(known));
            for polynomial in self.closure.separate(&self.evidence.points[last], &self.evidence.points[twin]) {
                self.evidence.add_polynomial(&polynomial);
            }
        }
    }

    fn mended(&self, guess: &Formula, holds: bool) -> Formula {
        let Evidence { accept, reject, points, .. } = &self.evidence;
        let (same, other) = if holds { (accept, reject) } else { (reject, accept) };
        let patch = self.evidence.separator().around(points.len() - 1, same, other).formula;
        Formula::or(guess.negated_if(!holds).disjuncts().into_iter().chain([patch])).negated_if(!holds)
    }
}

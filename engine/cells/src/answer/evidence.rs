//! Points at which the truth is known, and the signs there of the polynomials that an answer may use.

use super::bits::Bits;
use super::separator::{Feature, Separator};
use realqe_algebra::{Point, Poly, Sign};
use realqe_formula::{Formula, Signs};
use rustc_hash::FxHashSet;

struct Column {
    polynomial: Poly,
    /// Where it is negative, zero and positive.
    signs: [Bits; 3],
}

impl Column {
    fn new(polynomial: &Poly, signs: impl Iterator<Item = Sign>) -> Self {
        let mut column = Self { polynomial: polynomial.clone(), signs: Default::default() };
        signs.enumerate().for_each(|(index, sign)| column.push(index, sign));
        column
    }

    fn push(&mut self, index: usize, sign: Sign) {
        let place = (sign as i32 + 1) as usize;
        self.signs.iter_mut().enumerate().for_each(|(own, bits)| bits.push(index, own == place));
    }

    fn with(&self, sign: Sign) -> &Bits {
        &self.signs[(sign as i32 + 1) as usize]
    }
}

#[derive(Default)]
pub(super) struct Evidence {
    pub points: Vec<Point>,
    pub accept: Bits,
    pub reject: Bits,
    /// The simplest first.
    columns: Vec<Column>,
    known: FxHashSet<Poly>,
}

pub(super) fn weight(polynomial: &Poly) -> (usize, u64) {
    (polynomial.len() + polynomial.total_degree() as usize, polynomial.coefficient_bits())
}

impl Evidence {
    /// From sign conditions in place of points.
    pub fn of_signs(polynomials: &[Poly], conditions: &[(Vec<Sign>, bool)]) -> Self {
        let mut evidence = Self::default();
        for (index, (_, holds)) in conditions.iter().enumerate() {
            evidence.accept.push(index, *holds);
            evidence.reject.push(index, !holds);
        }
        for (place, polynomial) in polynomials.iter().enumerate() {
            evidence.add_column(Column::new(polynomial, conditions.iter().map(|(signs, _)| signs[place])));
        }
        evidence
    }

    pub fn add_point(&mut self, point: Point, holds: bool) {
        let index = self.points.len();
        self.accept.push(index, holds);
        self.reject.push(index, !holds);
        self.columns.iter_mut().for_each(|column| column.push(index, point.sign(&column.polynomial)));
        self.points.push(point);
    }

    /// For a normalised polynomial.
    pub fn add_polynomial(&mut self, polynomial: &Poly) {
        if !self.known.insert(polynomial.clone()) {
            return;
        }
        self.add_column(Column::new(polynomial, self.points.iter().map(|point| point.sign(polynomial))));
    }

    fn add_column(&mut self, column: Column) {
        let own = weight(&column.polynomial);
        self.columns.insert(self.columns.partition_point(|other| weight(&other.polynomial) <= own), column);
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.columns.iter().map(|column| &column.polynomial)
    }

    /// A point with the same signs as this one, and the other truth value.
    pub fn twin(&self, index: usize) -> Option<usize> {
        let mut twins = if self.accept.contains(index) { &self.reject } else { &self.accept }.clone();
        for column in &self.columns {
            twins = twins.and(column.signs.iter().find(|bits| bits.contains(index))?);
        }
        twins.iter().next()
    }

    /// A short formula that is right at all points.
    pub fn guess(&self) -> Formula {
        /// Parts down to this depth get the choice between a disjunctive and a conjunctive form.
        const EFFORT: u32 = 3;
        self.separator().separate(&self.accept, &self.reject, EFFORT).formula
    }

    /// Of atoms that agree at all points, only the simplest is offered.
    pub fn separator(&self) -> Separator {
        let everything = self.accept.or(&self.reject);
        let mut seen = FxHashSet::from_iter([everything.clone(), everything.without(&everything)]);
        let mut atoms = Vec::new();
        for column in &self.columns {
            realqe_work::spend(400);
            for sign in [Sign::Positive, Sign::Negative, Sign::Zero] {
                let (holds, signs) = (column.with(sign), Signs::from(sign));
                for (holds, signs) in [(holds.clone(), signs), (everything.without(holds), !signs)] {
                    if seen.insert(holds.clone()) {
                        atoms.push(Feature { formula: Formula::atom(column.polynomial.clone(), signs), holds });
                    }
                }
            }
        }
        Separator { atoms, everything }
    }
}

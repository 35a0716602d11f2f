//! The complex plane, as two real variables. A polynomial in `z = x + iy` is written as one in x.

use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs};
use realqe_proof::{Fact, Identity};

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub x: Var,
    pub y: Var,
}

impl Plane {
    pub fn variables(self) -> [Var; 2] {
        [self.x, self.y]
    }

    /// The real and the imaginary part, by Horner's rule.
    pub fn parts(self, polynomial: &Poly) -> [Poly; 2] {
        let (x, y) = (Poly::var(self.x), Poly::var(self.y));
        let step = |[u, v]: [Poly; 2], coefficient: Poly| [&x * &u - &y * &v + coefficient, &x * &v + &y * &u];
        polynomial.coefficients(self.x).into_iter().rev().fold(Default::default(), step)
    }

    pub fn is_root(self, polynomial: &Poly) -> Formula {
        Formula::and(self.parts(polynomial).map(|part| Formula::atom(part, Signs::ZERO)))
    }

    /// That the point is a root, and does not lie left of the margin.
    pub fn is_root_from(self, polynomial: &Poly, margin: &Poly) -> Formula {
        Formula::and([self.is_root(polynomial), Formula::atom(Poly::var(self.x) - margin, Signs::NON_NEGATIVE)])
    }

    pub fn has_root_from(self, polynomial: &Poly, margin: &Poly) -> Formula {
        Formula::exists(self.variables(), self.is_root_from(polynomial, margin))
    }

    /// That a root at this point is a root somewhere.
    pub fn witness(self, polynomial: &Poly, margin: &Poly, point: [Poly; 2]) -> Fact {
        let fact = Fact::introduce(&self.variables(), &self.is_root_from(polynomial, margin));
        fact.instantiate(self.variables().into_iter().zip(point).collect())
    }

    /// That the polynomial has the same roots as its terms below the given degree, if the other coefficients are zero.
    pub fn truncation(self, polynomial: &Poly, degree: u32) -> (Poly, Fact) {
        let term = |(power, coefficient): (u32, Poly)| (coefficient, Poly::var(self.x).pow(power));
        let dropped: Vec<(Poly, Poly)> =
            (0..).zip(polynomial.coefficients(self.x)).skip(degree as usize).map(term).collect();
        let rest = polynomial - Poly::sum(dropped.iter().map(|(coefficient, power)| coefficient * power));
        let identity = |part: usize| {
            let ends = Identity::new().plus(-1, [&self.parts(polynomial)[part]]).plus(1, [&self.parts(&rest)[part]]);
            dropped.iter().fold(ends, |sum, (coefficient, power)| sum.plus(1, [coefficient, &self.parts(power)[part]]))
        };
        let clause = dropped.iter().map(|(coefficient, _)| Formula::atom(coefficient.clone(), Signs::NON_ZERO));
        let clause = clause.chain([self.is_root(polynomial).iff(&self.is_root(&rest))]).collect();
        let fact = Fact::signs(clause, vec![identity(0), identity(1)]);
        (rest, fact)
    }
}

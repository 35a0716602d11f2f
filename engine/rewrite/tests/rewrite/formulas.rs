//! Random formulas, and checking what is derived about them.

use fastrand::Rng;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs, Vocabulary};
use realqe_proof::{Conclusion, Rewrite};

pub const VARIABLES: u32 = 4;

pub fn polynomial(rng: &mut Rng, degree: u32) -> Poly {
    if degree > 1 && rng.u8(..6) == 0 {
        return polynomial(rng, 1) * polynomial(rng, degree - 1);
    }
    Poly::sum((0..rng.u32(1..5)).map(|_| {
        let monomial = Poly::product((0..rng.u32(..=degree)).map(|_| Poly::var(Var(rng.u32(..VARIABLES)))));
        monomial.scale(&[-2, -1, -1, 1, 1, 1, 3][rng.usize(..7)].into())
    }))
}

pub fn formula(rng: &mut Rng, depth: u32, degree: u32) -> Formula {
    if depth == 0 || rng.u8(..5) == 0 {
        return Formula::atom(polynomial(rng, degree), Signs::from_bits([1, 2, 2, 3, 4, 5, 6][rng.usize(..7)]));
    }
    let parts: Vec<Formula> = (0..rng.u32(2..4)).map(|_| formula(rng, depth - 1, degree)).collect();
    if rng.u8(..3) == 0 { Formula::or(parts) } else { Formula::and(parts) }
}

pub fn vocabulary() -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    for index in 0..101 {
        vocabulary.bound(&format!("x{index}"));
    }
    vocabulary
}

pub fn check_steps(conclusion: &Conclusion) -> Result<(), String> {
    realqe_checker::inspect::check_steps(&conclusion.certificate(&vocabulary(), &[]))
        .map_err(|failure| failure.to_string())
}

pub fn check(rewrite: &Rewrite, context: &[Formula]) -> Result<(), String> {
    check_steps(&Conclusion::Equivalence { forward: rewrite.forward(context), backward: rewrite.backward(context) })
}

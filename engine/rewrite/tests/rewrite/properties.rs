use crate::formulas::{VARIABLES, check, check_steps, formula, polynomial};
use fastrand::Rng;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs};
use realqe_proof::{Conclusion, Decision, point_of};
use realqe_rewrite::{DepthFirst, Eliminator, Reach, Refinement, Refinements, Simplifier, Tactics};
use realqe_work::{MILLISECOND, limit};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs each seed, and says how many gave true. `REALQE_SEEDS` multiplies their number.
fn seeds(count: u64, test: impl Fn(&mut Rng) -> bool) -> u64 {
    let factor = std::env::var("REALQE_SEEDS").map_or(1, |text| text.parse().unwrap());
    let run = |seed: &u64| {
        catch_unwind(AssertUnwindSafe(|| test(&mut Rng::with_seed(*seed))))
            .unwrap_or_else(|_| panic!("seed {seed} fails"))
    };
    (0..count * factor).filter(run).count() as u64 / factor
}

fn tactics(rng: &mut Rng) -> Tactics {
    let some_off = rng.bool();
    let off = Refinement::ALL.into_iter().filter(|_| some_off && rng.u8(..4) == 0);
    Tactics { reach: Reach::Quadratic, without: off.fold(Refinements::default(), Refinements::with) }
}

fn context(rng: &mut Rng, variables: u32) -> Vec<Formula> {
    let bound = |index, rng: &mut Rng| {
        Formula::atom(
            Poly::var(Var(index)) - Poly::from(rng.i64(-1..2) * rng.i64(0..2)),
            Signs::from_bits(rng.u8(1..7)),
        )
    };
    let chosen: Vec<u32> = (0..variables).filter(|_| rng.bool()).collect();
    chosen.into_iter().map(|index| bound(index, rng)).collect()
}

#[test]
fn simplifications_check() {
    let changed = seeds(400, |rng| {
        let (degree, context) = (rng.u32(1..4), context(rng, VARIABLES));
        let rewrite = Simplifier::new(tactics(rng).without).simplify(&formula(rng, 3, degree), &context);
        assert_eq!(check(&rewrite, &context), Ok(()), "{:?}", rewrite.from);
        rewrite.changes()
    });
    assert!(changed > 200, "{changed}");
}

#[test]
fn eliminations_check() {
    let eliminated = seeds(400, |rng| {
        let (depth, degree, context) = (rng.u32(1..3), rng.u32(1..5), context(rng, 2));
        let inner = Formula::exists([Var(3)], formula(rng, depth, degree)).negated_if(rng.bool());
        let problem = match rng.u8(..4) {
            0 => Formula::exists([Var(2)], Formula::and([inner, formula(rng, 0, 2)])),
            _ => inner,
        };
        let mut eliminator = Eliminator::new(tactics(rng), None);
        limit(5 * MILLISECOND, || eliminator.eliminate(&problem, &context)).is_some_and(|rewrite| {
            assert_eq!(check(&rewrite, &context), Ok(()), "{problem:?}");
            !rewrite.to.is_quantified()
        })
    });
    assert!(eliminated > 250, "{eliminated}");
}

/// Quadratics with general coefficients, under each relation and each known sign, reach every entry of the tables.
#[test]
fn pairs_of_quadratics_check() {
    let eliminated = seeds(150, |rng| {
        let x = Poly::var(Var(9));
        let mut quadratic = |first: u32| {
            let coefficient = |power, rng: &mut Rng| {
                if rng.u8(..3) == 0 { rng.i64(-2..3).into() } else { Poly::var(Var(first + power)) }
            };
            Formula::atom(
                Poly::sum((0..3).map(|power| coefficient(power, rng) * x.pow(power))),
                Signs::from_bits(rng.u8(1..7)),
            )
        };
        let problem = Formula::exists([Var(9)], Formula::and([quadratic(0), quadratic(3)]));
        let context = context(rng, 6);
        let rewrite = Eliminator::new(tactics(rng), None).eliminate(&problem, &context);
        assert_eq!(check(&rewrite, &context), Ok(()), "{problem:?}");
        !rewrite.to.is_quantified()
    });
    assert_eq!(eliminated, 150);
}

#[test]
fn the_depth_first_search_gives_models_and_refutations() {
    let refuted = seeds(400, |rng| {
        let degree = rng.u32(1..3);
        let problem = Formula::and((0..rng.u32(2..7)).map(|_| formula(rng, 1, degree)));
        let reach = [Reach::Gauss, Reach::Lucky, Reach::Quadratic, Reach::Quadratic][rng.usize(..4)];
        let mut search = DepthFirst::new(Tactics { reach, ..tactics(rng) }, &|_| None);
        match limit(5 * MILLISECOND, || search.decide(&problem)).flatten() {
            Some(Decision::Satisfiable(example)) => {
                let point = point_of(&example.sample);
                assert_eq!(problem.evaluate(&mut |polynomial| point.sign(polynomial)), Some(true), "{problem:?}");
                false
            }
            Some(Decision::Unsatisfiable(fact)) => {
                assert!(fact.clause().iter().all(|literal| *literal == !&problem));
                assert_eq!(check_steps(&Conclusion::Refutation(fact)), Ok(()), "{problem:?}");
                true
            }
            None => false,
        }
    });
    assert!(refuted > 50, "{refuted}");
}

/// Brown's Theorem 12: with total degree M, and degree d in x, no factor of the result exceeds `(d + 2)M − 2d`.
#[test]
fn degrees_stay_within_browns_bound() {
    let tested = seeds(100, |rng| {
        let (x, degree) = (Var(3), rng.u32(2..6));
        let (f, g) = (
            polynomial(rng, 3) + Poly::var(x).pow(2) * polynomial(rng, 1),
            polynomial(rng, degree) + Poly::var(x).pow(degree),
        );
        if f.degree(x) != 2 {
            return false;
        }
        let (m, d) = (f.total_degree().max(g.total_degree()), g.degree(x).max(2));
        let body = Formula::and([Formula::atom(f, Signs::ZERO), Formula::atom(g, Signs::from_bits(rng.u8(1..7)))]);
        let tactics =
            Tactics { reach: Reach::Equations, without: Refinements::default().with(Refinement::DegreeShift) };
        let answer = Eliminator::new(tactics, None).eliminate(&Formula::exists([x], body), &[]).to;
        for (factor, _) in answer.polynomials().iter().flat_map(|polynomial| polynomial.factor().factors) {
            assert!(factor.total_degree() <= (d + 2) * m - 2 * d, "{factor:?}");
        }
        true
    });
    assert!(tested > 40, "{tested}");
}

/// Long formulas take paths of their own: early dropping of bounds, grouping, and dissection.
#[test]
fn long_formulas_check() {
    let eliminated = seeds(12, |rng| {
        let x = |index: u32| Poly::var(Var(index));
        let length = rng.u32(40..100);
        let mut relate = |difference: Poly| {
            Formula::atom(difference + Poly::from(rng.i64(-50..50)), Signs::from_bits([1, 3, 1, 2][rng.usize(..4)]))
        };
        let problem = match length % 3 {
            0 => Formula::exists([Var(1)], Formula::and((0..length).map(|index| relate(x(1) - x(2 + index % 3))))),
            1 => Formula::exists(
                [Var(0)],
                Formula::or(
                    (1..length).map(|index| Formula::and([relate(x(0) - x(index)), relate(x(index + 1) - x(0))])),
                ),
            ),
            _ => Formula::exists(
                (1..length).map(Var),
                Formula::and((0..length).map(|index| relate(x(index) - x(index + 1)))),
            ),
        };
        let rewrite = Eliminator::new(Tactics { reach: Reach::Linear, without: Refinements::default() }, None)
            .eliminate(&problem, &[]);
        assert_eq!(check(&rewrite, &[]), Ok(()), "{problem:?}");
        !rewrite.to.is_quantified()
    });
    assert_eq!(eliminated, 12);
}

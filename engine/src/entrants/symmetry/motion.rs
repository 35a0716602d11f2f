//! Translations and rotations that leave each polynomial alone, and can take any point to one with a variable at zero.

use super::direction::{Direction, by_degree, cancel, directions};
use realqe_algebra::{Poly, Sign, Var};
use realqe_cells::Tuning;
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_proof::{Decision, Fact, Hint, Identity, Rewrite};
use realqe_rewrite::rewrite_atoms;
use rustc_hash::FxHashSet;

pub(super) enum Motion {
    Translation(Direction),
    /// By one angle in each of these planes, which share no variable. The first plane's second variable goes to zero.
    Rotation(Vec<[Var; 2]>),
}

impl Motion {
    /// One that moves only these variables.
    pub fn find(formula: &Formula, movable: &[Var]) -> Option<Self> {
        let movable: Vec<Var> = by_degree(formula, movable).into_iter().filter(|&x| formula.mentions(x)).collect();
        translation(formula, &movable)
            .map(Self::Translation)
            .or_else(|| rotation(&with_norms(formula).to, &movable).map(Self::Rotation))
    }

    pub fn fixed(&self) -> Var {
        match self {
            Self::Translation(direction) => direction.fixed,
            Self::Rotation(planes) => planes[0][1],
        }
    }

    /// From `C ∨ x ≠ 0 ∨ ¬F` for the fixed variable x, `C ∨ ¬F`. No variable that moves is free in C.
    pub fn without_loss_of_generality(&self, fact: &Fact, formula: &Formula) -> Fact {
        match self {
            Self::Translation(Direction { fixed, entries }) => {
                let moved = entries.iter().map(|(x, entry)| (*x, Poly::var(*x) - Poly::var(*fixed).scale(entry)));
                fact.instantiate(moved.collect())
            }
            Self::Rotation(planes) => rotated(fact, &with_norms(formula), planes),
        }
    }
}

/// A direction d with `Σ dᵢ·∂p/∂xᵢ = 0` for each polynomial.
fn translation(formula: &Formula, movable: &[Var]) -> Option<Direction> {
    let invariance = |p: Poly| cancel(movable.iter().map(move |&x| (x, p.derivative(x))));
    directions(movable, formula.polynomials().into_iter().flat_map(invariance).collect()).next()
}

/// A conjunct which says that a vector is not zero, as one on its length. A rotation mixes the coordinates.
fn with_norms(formula: &Formula) -> Rewrite {
    let by_norm = |conjunct: &Formula| {
        let coordinate =
            |case: &Formula| case.as_atom().filter(|atom| atom.1 == Signs::NON_ZERO).map(|atom| atom.0.clone());
        let vector: Vec<Poly> = conjunct.disjuncts().iter().map(coordinate).collect::<Option<_>>()?;
        let norm = (vector.len() > 1).then(|| Poly::sum(vector.iter().map(|p| p * p)))?;
        let identity = vector.iter().fold(Identity::new().plus(-1, [&norm]), |sum, p| sum.plus(1, [p, p]));
        Some(Rewrite::by_signs(conjunct.clone(), Formula::atom(norm, Signs::NON_ZERO), move || vec![identity.clone()]))
    };
    Rewrite::and(formula.conjuncts().iter().map(|part| by_norm(part).unwrap_or_else(|| Rewrite::same(part))).collect())
}

/// Planes with `Σ (xᵢ·∂p/∂yᵢ − yᵢ·∂p/∂xᵢ) = 0` for each polynomial.
fn rotation(formula: &Formula, movable: &[Var]) -> Option<Vec<[Var; 2]>> {
    let polynomials = formula.polynomials();
    // A quarter turn exchanges the two variables of a plane, so they have the same degree everywhere.
    let is_plane = |&[x, y]: &[Var; 2]| polynomials.iter().all(|p| p.degree(x) == p.degree(y));
    let pairs = movable.iter().enumerate().flat_map(|(place, &x)| movable[place + 1..].iter().map(move |&y| [x, y]));
    let planes: Vec<[Var; 2]> = pairs.filter(is_plane).collect();
    let unknowns: Vec<Var> = fresh_variables(&[]).take(planes.len()).collect();
    let turn = |p: &Poly, [x, y]: [Var; 2]| Poly::var(x) * p.derivative(y) - Poly::var(y) * p.derivative(x);
    let invariance = |p| cancel(unknowns.iter().zip(&planes).map(move |(&unknown, &plane)| (unknown, turn(p, plane))));
    directions(&unknowns, polynomials.iter().flat_map(invariance).collect()).find_map(|direction| {
        let mut turning: Vec<_> =
            direction.entries.iter().zip(&planes).filter(|((_, speed), _)| !speed.is_zero()).collect();
        turning.sort_by_key(|((unknown, _), _)| *unknown != direction.fixed);
        let mut seen = FxHashSet::default();
        let oriented = turning.into_iter().map(|((_, speed), &[x, y])| {
            let is_simple = speed.abs().is_one() && seen.insert(x) && seen.insert(y);
            is_simple.then_some(if speed.sign() == Sign::Positive { [x, y] } else { [y, x] })
        });
        oriented.collect()
    })
}

/// Instantiates the fact at the point turned by an angle with the cosine c and the sine s, which exist.
fn rotated(fact: &Fact, norms: &Rewrite, planes: &[[Var; 2]]) -> Fact {
    let mentioned: Vec<Var> = fact
        .clause()
        .iter()
        .flat_map(|literal| [literal.variables().to_vec(), literal.bound_variables()].concat())
        .collect();
    let angle: Vec<Var> = fresh_variables(&mentioned).take(2).collect();
    let (c, s) = (Poly::var(angle[0]), Poly::var(angle[1]));
    let turn =
        |&[x, y]: &[Var; 2]| [(x, &c * Poly::var(x) + &s * Poly::var(y)), (y, &c * Poly::var(y) - &s * Poly::var(x))];
    let turned: Vec<(Var, Poly)> = planes.iter().flat_map(turn).collect();
    let circle = &c * &c + &s * &s - Poly::one();
    let is_angle = [Formula::atom(circle.clone(), Signs::ZERO)];
    let keeps_values = rewrite_atoms(&norms.to, planes.as_flattened(), &is_angle, &mut |polynomial, signs| {
        let image = polynomial.substitute(&turned);
        let multiple = (&image - polynomial).divide_exact(&circle).expect("a rotation leaves the polynomial alone");
        let identity = Identity::new().plus(-1, [&image]).plus(1, [polynomial]).plus(1, [&multiple, &circle]);
        Rewrite::by_signs(Formula::atom(polynomial.clone(), signs), Formula::atom(image, signs), move || {
            vec![identity.clone()]
        })
    });

    let fits = Formula::and([is_angle[0].clone(), Formula::atom(turned[1].1.clone(), Signs::ZERO)]);
    let Decision::Unsatisfiable(exists) =
        realqe_cells::decide(&!Formula::exists(angle.clone(), fits.clone()), &Tuning::BROWN.verifiable(true))
    else {
        unreachable!("any point can be turned onto an axis")
    };
    let off_axis = Formula::atom(planes[0][1].into(), Signs::NON_ZERO);
    let clause: Vec<Formula> = fact.clause().iter().filter(|literal| **literal != off_axis).cloned().collect();
    let stays = [Hint::Meaning(fits.clone()), Hint::Rewrite(norms.clone()), Hint::Rewrite(keeps_values)];
    let instances = [norms.backward(&[]), fact.clone()].map(|fact| fact.instantiate(turned.clone()).into());
    let conditional = Fact::resolve(clause.iter().cloned().chain([!&fits]), stays.into_iter().chain(instances));
    Fact::resolve(clause, [exists.into(), conditional.generalise(&angle, &fits).into()])
}

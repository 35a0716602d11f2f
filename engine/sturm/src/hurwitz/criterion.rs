//! Hurwitz's criterion for the general polynomial of one degree, proved in both directions.
//!
//! That a stable table leaves no root on the right is a matter of signs. The converse must find a root. It moves the
//! margin in from the far right, where the table is positive, to the first place where it is not. There a whole row
//! vanishes, and the row above it divides the polynomial. That row is even or odd, so one of half the degree gives it
//! a root.

use super::plane::Plane;
use super::routh::Table;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Identity, Side, Split};
use realqe_rewrite::Equations;

/// The variables that the proofs speak of, which no problem has.
pub(super) struct Symbols {
    pub plane: Plane,
    pub margin: Var,
    /// A margin that moves.
    shift: Var,
    /// A square root.
    other: Plane,
    coefficients: Vec<Var>,
}

/// For a positive leading coefficient: the table at the margin is positive if and only if all roots lie left of it.
pub(super) struct Criterion {
    pub is_stable: Formula,
    pub facts: [Fact; 2],
}

impl Symbols {
    pub fn new(plane: Plane, beyond: &[Var], degree: u32) -> Self {
        let fresh: Vec<Var> = fresh_variables(beyond).take(degree as usize + 5).collect();
        let [margin, shift, x, y, ref coefficients @ ..] = fresh[..] else { unreachable!("there are more than four") };
        Self { plane, margin, shift, other: Plane { x, y }, coefficients: coefficients.to_vec() }
    }

    /// The criterion for a polynomial of positive degree in x.
    pub fn criterion(&self, polynomial: &Poly, margin: &Poly) -> Criterion {
        let Criterion { is_stable, facts } = self.general(polynomial.degree(self.plane.x));
        let values = [self.coefficients_of(polynomial), vec![(self.margin, margin.clone())]].concat();
        Criterion {
            is_stable: is_stable.substitute(&values),
            facts: facts.map(|fact| fact.instantiate(values.clone())),
        }
    }

    fn coefficients_of(&self, polynomial: &Poly) -> Vec<(Var, Poly)> {
        self.coefficients.iter().copied().zip(polynomial.coefficients(self.plane.x)).collect()
    }

    fn general(&self, degree: u32) -> Criterion {
        let (plane, x, margin) = (self.plane, Poly::var(self.plane.x), Poly::var(self.margin));
        let coefficients: Vec<Poly> = self.coefficients[..=degree as usize].iter().map(|&a| a.into()).collect();
        let p = Poly::from_coefficients(plane.x, &coefficients);
        let table = Table::new(plane, &p);
        let at_margin = self.coefficients_of(&p.substitute(&[(plane.x, &x + &margin)]));

        let signs = Knowledge::new(&[table.is_positive_from(0)])
            .with(table.facts_on_roots())
            .with(table.facts_on_the_right_half_plane());
        let no_root = signs.prove([!plane.is_root_from(&p, &Poly::zero())]);
        let no_root = no_root.instantiate([at_margin.clone(), vec![(plane.x, x - &margin)]].concat());
        let suffices = no_root.generalise(&plane.variables(), &plane.is_root_from(&p, &margin));
        Criterion {
            is_stable: table.is_positive_from(0).substitute(&at_margin),
            facts: [suffices, self.is_necessary(&p, &table)],
        }
    }

    /// By induction along the shift, from the far right down to the margin.
    fn is_necessary(&self, p: &Poly, table: &Table) -> Fact {
        let (plane, shift, margin) = (self.plane, Poly::var(self.shift), Poly::var(self.margin));
        let (x, leading) = (Poly::var(plane.x), table.lead(table.degree()));
        let shifted = p.substitute(&[(plane.x, &x + &shift)]);
        let at_shift = self.coefficients_of(&shifted);
        let [is_stable, is_non_negative] =
            [table.is_positive_from(0), table.is_non_negative()].map(|formula| formula.substitute(&at_shift));
        let knowledge =
            Knowledge::new(&[Formula::atom(leading.clone(), Signs::POSITIVE), !plane.has_root_from(p, &margin)]);

        // A table that is positive just right of a point has no negative entry at the point.
        let entries = Knowledge::new(&[table.is_positive_from(0)])
            .with(table.facts_on_entries())
            .prove([table.is_non_negative()]);
        let absurd = Formula::and([is_stable.clone(), !is_non_negative]);
        let nowhere = Knowledge::new(&[]).with([entries.instantiate(at_shift.clone())]).refute(&[self.shift], &absurd);
        let in_the_limit = [nowhere, Split::new(self.shift, &absurd, Side::Left).after_suffices()];

        // A root of the shifted polynomial is one of p.
        let (beyond, moved) = (&shift - &margin, &x + &shift - &margin);
        let is_beyond = Formula::atom(beyond.clone(), Signs::NON_NEGATIVE);
        let clause = vec![
            !&is_beyond,
            Formula::atom(x.clone(), Signs::NEGATIVE),
            Formula::atom(moved.clone(), Signs::NON_NEGATIVE),
        ];
        let sum = Fact::signs(clause, vec![Identity::new().plus(-1, [&moved]).plus(1, [&x]).plus(1, [&beyond])]);
        let moving =
            knowledge.assuming([is_beyond.clone()]).with([sum, plane.witness(p, &margin, [x + shift, plane.y.into()])]);
        let none_shifted = moving.refute(&plane.variables(), &plane.is_root_from(&shifted, &Poly::zero()));

        // Far right, each lead has the sign of a power of the leading coefficient.
        let powers = (2..=table.degree() as u32).map(|exponent| {
            let power = leading.pow(exponent);
            let identity = Identity::new().plus(-1, [&power]).plus_powers(1, [(leading.clone(), exponent)]);
            Fact::signs(
                vec![Formula::atom(leading.clone(), Signs::NON_POSITIVE), Formula::atom(power, Signs::POSITIVE)],
                vec![identity],
            )
        });

        let at_boundary = self.has_root_at_boundary(p, table).instantiate(at_shift);
        let knowledge = knowledge.with(in_the_limit).with([none_shifted, at_boundary]).with(powers);
        let never_fails =
            knowledge.refute_by_induction(self.shift, &Formula::and([is_beyond, !is_stable]), Side::Right);
        never_fails.instantiate(vec![(self.shift, margin)])
    }

    /// A table without negative entries is positive, or else the polynomial has a root that is not on the left.
    fn has_root_at_boundary(&self, p: &Poly, table: &Table) -> Fact {
        let (plane, zero) = (self.plane, Poly::zero());
        let premises =
            [table.is_positive_from(table.degree()), table.is_non_negative(), !plane.has_root_from(p, &zero)];
        let knowledge = Knowledge::new(&premises);
        let here = plane.variables().map(Poly::var);
        let recurrence =
            knowledge.with(table.facts_on_entries()).with(table.facts_on_roots()).with([plane.witness(p, &zero, here)]);
        let first_to_vanish = |row: usize| {
            let (divisor, (_, vanishes)) = (&table.rows[row + 1], plane.truncation(&table.rows[row], 0));
            let case = [table.is_positive_from(row + 1), Formula::atom(table.lead(row), Signs::ZERO)];
            let shares_roots = recurrence.assuming(case).with([vanishes]);
            [
                shares_roots.refute(&plane.variables(), &plane.is_root_from(divisor, &zero)),
                self.has_symmetric_root(divisor),
            ]
        };
        knowledge.with((0..table.degree()).flat_map(first_to_vanish)).prove([table.is_positive_from(0)])
    }

    /// An odd polynomial has the root 0. An even one is `±h(−z²)`. If its first two coefficients are positive and not
    /// negative, then h is not stable, and of the square roots of a root of h one is not on the left.
    fn has_symmetric_root(&self, row: &Poly) -> Fact {
        let (plane, zero, degree) = (self.plane, Poly::zero(), row.degree(self.plane.x));
        if degree % 2 == 1 {
            return plane.witness(row, &zero, Default::default());
        }
        let signed = |k: u32| {
            row.coefficient(plane.x, 2 * k).scale(&if (degree / 2 - k).is_multiple_of(2) { 1 } else { -1 }.into())
        };
        let half = Poly::from_coefficients(plane.x, &(0..=degree / 2).map(signed).collect::<Vec<_>>());
        let root = self.other.variables().map(Poly::var);
        let square = self.other.parts(&-root[0].pow(2));
        let equations: Equations = plane.variables().into_iter().zip(square.map(Into::into)).collect();
        let is_square_root = Formula::and(
            equations.atoms().iter().cloned().chain([Formula::atom(root[0].clone(), Signs::NON_NEGATIVE)]),
        );
        let exists = realqe_cells::lemma(&[], &Formula::exists(self.other.variables(), is_square_root.clone()));

        let rootless = Knowledge::new(&[!plane.has_root_from(row, &zero)]);
        let carried = equations.rewrite(&plane.is_root(&half)).both_ways(equations.atoms());
        let at_root_of_half =
            rootless.assuming([plane.is_root(&half)]).with(carried).with([plane.witness(row, &zero, root)]);
        let absurd = at_root_of_half.refute(&self.other.variables(), &is_square_root);
        let half_is_rootless =
            rootless.with([absurd, exists]).refute(&plane.variables(), &plane.is_root_from(&half, &zero));
        let denied = [(degree, Signs::NON_POSITIVE), (degree - 2, Signs::NEGATIVE)]
            .map(|(power, signs)| Formula::atom(row.coefficient(plane.x, power), signs));
        rootless.with([half_is_rootless]).with(self.criterion(&half, &zero).facts).prove(denied)
    }
}

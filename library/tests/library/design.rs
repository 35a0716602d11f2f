//! Sums of squares, templates, instances, and the structure of a goal.

use crate::entrants::{assert_equivalent, eliminated, formula, is_proved, reduced, solved, verdict};
use fastrand::Rng;
use realqe_library::{Options, Verdict, prove, solve};

const MOTZKIN: &str = "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1";

#[test]
fn sums_of_squares_are_found_inside_the_cone_and_on_its_boundary() {
    for goal in [
        "2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4 + 1 > 0",
        "a^4 + b^4 + c^4 + d^4 >= 4*a*b*c*d",
        "(a^2 + b^2 + c^2)*(x^2 + y^2 + z^2) >= (a*x + b*y + c*z)^2",
        "x^2 + y^2 + z^2 <= 1 -> x*y*z + x + y < 2",
        "x^2 + y^2 = 1 and z = x*y -> 2*z <= 1",
        "x^2 + y^2 <= 1/1000000 and x^2 + y^2 > 0 -> x^2 - 40*x*y^2 + y^2 > 0",
        "a > 0 and b > 0 and c > 0 -> (a + b)*(b + c)*(c + a) >= 8*a*b*c",
        "x^2 <= 1 and y^2 <= 1 -> x*y <= 1 and x*y >= -1",
        &format!("{MOTZKIN} >= 0"),
    ] {
        assert!(is_proved("squares", goal), "{goal}");
    }
}

#[test]
fn random_sums_of_squares_are_proved_and_nothing_false_is() {
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        let mut term = || {
            format!(
                "{}*{}*{}",
                random.i32(-3..=3),
                ["1", "x", "y"][random.usize(..3)],
                ["1", "y", "z"][random.usize(..3)]
            )
        };
        let squares: Vec<String> = (0..3).map(|_| format!("({} + {} + {})^2", term(), term(), term())).collect();
        assert!(is_proved("squares", &format!("{} + x^4 + y^4 + z^4 + 1 > 0", squares.join(" + "))), "seed {seed}");
        assert!(is_proved("written-products", &format!("{} + (x + y)^2 >= 0", squares.join(" + "))), "seed {seed}");
    }
    assert_eq!(verdict("squares", "x^4 - x^2 + 1/5 < 0"), None);
}

#[test]
fn an_inequality_with_quotients_and_a_zero_is_proved() {
    let goal =
        "a>0 and b>0 and c>0 and a*b*c>=1 -> 1/(a^3+b^2+c^2) + 1/(b^3+c^2+a^2) + 1/(c^3+a^2+b^2) <= 3/(a^2+b^2+c^2)";
    let mut options = crate::entrants::alone("squares");
    options.single_out("quotients-cleared").unwrap();
    assert_eq!(prove(&formula(goal), &options).unwrap().verdict, Verdict::Valid);
}

#[test]
fn templates_and_counterexamples_find_parameters() {
    let lyapunov = "forall x, y. 0 < x^2 + y^2 <= 1/100 -> p*x^2 + q*x*y + r*y^2 > 0 and \
                    (2*p*x + q*y)*(5*y - x + x*y) + (q*x + 2*r*y)*(-y) < 0";
    assert_eq!(verdict("putinar", lyapunov), Some(Verdict::Sat));
    // A ranking function for `while x >= 1 { x -= y }`, with the invariant that it needs, from y = 1.
    let ranking = "s + t >= 0 and forall x, y. x >= 1 and s*y + t >= 0 -> c*x + d >= 0 and c*y >= 1";
    assert_eq!(verdict("handelman", ranking), Some(Verdict::Sat));
    let gain = solved("counterexamples", "forall m. 1 <= m <= 2 -> k*m^2 > m + 1").unwrap();
    assert_eq!(gain.verdict, Verdict::Sat);
    assert_eq!(verdict("counterexamples", "k < 1/2 and forall m. 1 <= m <= 2 -> k*m^2 > m + 1"), Some(Verdict::Unsat));
    assert_eq!(verdict("putinar", "k < 2 and forall m. 1 <= m <= 2 -> k*m^2 > m + 1"), None);
}

#[test]
fn a_universal_hypothesis_is_instantiated_by_matching() {
    let shifted = "d >= 0 and (forall t. t >= 0 -> r - v*t > 1 or h > t^2) -> forall s. s >= 0 -> r - v*d - v*s > 1 or h > (d + s)^2";
    assert!(is_proved("instances", shifted));
    assert!(is_proved("instances", "t >= 0 and (forall s. 0 <= s <= t -> v + a*s^3 >= 0) -> v + a*t^3 >= 0"));
}

#[test]
fn axioms_on_functions_are_instantiated() {
    let valid = |text| prove(&formula(text), &Options::default()).is_ok_and(|found| found.verdict == Verdict::Valid);
    assert!(valid("(forall v. f(v) = v^2 + 1) -> f(f(a/2)) >= 2"));
    assert!(valid("(forall u, v. u <= v -> f(u) <= f(v)) -> f(2*a) <= f(a^2 + 1)"));
    assert!(valid("(forall v. v >= 0 -> g(v) >= 0 and g(v)^2 = v) -> g(a^2 + b^2) >= a"));
    assert!(valid("(forall v. f(2*v + 1) = abs(v)/max(v, 3)) -> f(-5) = 1"));
    assert!(valid("(forall v. f(v + 1) > f(v)) -> f(a + 2) > f(a)"));
    assert!(!valid("(forall v. f(v + 1) > f(v)) -> f(a + 1/2) > f(a)"));
    assert!(
        solve(&formula("(forall v. f(v) >= 0) and f(a) <= 0"), &Options::default())
            .is_ok_and(|found| found.verdict == Verdict::Sat)
    );
}

#[test]
fn symmetry_cases_and_relevance_give_both_verdicts() {
    for (entrant, unsatisfiable, satisfiable) in [
        ("symmetry", "(x - y)^2 + (y - z)^2 < 1 and (x - z)^2 > 2", "(x - y)^2 + (y - z)^2 < 1 and (x - z)^2 > 1"),
        ("symmetry", "x^4 + y^2 < x^2*y", "x^4 + y^2 < -3*x^2*y and x < 0"),
        ("symmetry", "(x - w)^2 + (y - w)^2 < (x - w)*(y - w)", "x*y = 0 and x + y < 0"),
        ("cases", "x^2 + y^2 < 1 and (x*y > 1 or x^3 > 1)", "x^2 + y^2 < 1 and (x*y > 1 or 9*x^3 > 1)"),
        (
            "relevance",
            "x > 1 and y > x and z*w > 3 and w > 0 and x^2*y < 1",
            "x > 1 and y > x and z*w > 0 and z^2 >= 0 and w > -9 and x^2*y > 9",
        ),
    ] {
        assert_eq!(verdict(entrant, unsatisfiable), Some(Verdict::Unsat), "{entrant}");
        assert_ne!(verdict(entrant, satisfiable), Some(Verdict::Unsat), "{entrant}");
    }
    assert_eq!(verdict("symmetry", "x^4 + y^2 < -3*x^2*y and x < 0"), Some(Verdict::Sat));
    assert_eq!(verdict("symmetry", "x^2 + y^3 + x*y < 1"), None);
}

#[test]
fn compound_coefficients_are_named() {
    let found = eliminated("coefficients", "forall x. x^2 + 2*(a*b + c)*x + a^2*c >= 0").unwrap();
    assert_equivalent(&found.answer, "(a*b + c)^2 <= a^2*c");
    assert!(eliminated("coefficients", "forall x. x^2 + a*x + b >= 0").is_none());
}

#[test]
fn a_box_goes_to_its_corners_only_where_they_suffice() {
    for (problem, expected) in [
        ("forall u, v. 0 <= u <= 1 and 1 <= v <= 2 -> a*u*v + b*v > 1", "b > 1 and a + b > 1"),
        ("a > 0 and forall u. c <= u <= 1 -> b > a*u^4", "a > 0 and (c > 1 or b > a and b > a*c^4)"),
        ("exists u. u >= 2 and u^3 + a^2*u < b", "8 + 2*a^2 < b"),
        // The ends suffice for v alone.
        ("forall u, v. -1 <= u <= 1 and 1 <= v <= 2 -> u^2 + a*v^3 > 0", "a > 0"),
    ] {
        assert_equivalent(&eliminated("corners", problem).unwrap().answer, expected);
    }
    assert!(eliminated("corners", "forall u. -1 <= u <= 1 -> u^4 + a*u + b > 0").is_none());
    assert!(eliminated("corners", "forall u. 0 < u < 1 -> a*u^3 + u + b > 0").is_none());
}

#[test]
fn bound_variables_are_fixed_by_translations_and_rotations() {
    let triangle =
        "exists a, b, c. a^2 + b^2 + c^2 = 1 and exists u, v, w. u^2 + v^2 + w^2 = 4 and a*u + b*v + c*w = p";
    for (problem, expected) in [
        (triangle, "-2 <= p <= 2"),
        ("forall x, y. (x - y)^2 + p*(x - y) + 1 > 0", "-2 < p < 2"),
        ("q > 0 and exists x, y, u, v. (x != u or y != v) and (x - u)^2 + (y - v)^2 <= p", "q > 0 and p > 0"),
        ("exists x, y, u, v. (x != 0 or y != 0) and x*v - y*u = p and x^2 + y^2 = q", "q > 0"),
    ] {
        assert_equivalent(&reduced("symmetry", problem).unwrap().answer, expected);
    }
    // A parameter cannot be moved.
    assert!(reduced("symmetry", "exists x, y. x^2 + y^2 < 1 and p*x + q*y > 1").is_none());
}

#[test]
fn a_rotation_gives_both_verdicts() {
    let with_product =
        |least| format!("x^2 + y^2 = 1 and u^2 + v^2 = 2 and (x != u or y != v) and x*u + y*v > {least}");
    assert_eq!(verdict("symmetry", &with_product("3/2")), Some(Verdict::Unsat));
    assert_eq!(verdict("symmetry", &with_product("7/5")), Some(Verdict::Sat));
}

#[test]
fn even_powers_are_halved_beside_bounds() {
    for (problem, expected) in [
        ("forall w. 1 <= w <= 2 -> w^4 + a*w^2 > 0", "a > -1"),
        ("exists w. -3 < w <= 1/2 and w^8 = a", "0 <= a < 6561"),
        ("exists w. b*w > 1 and w^4 <= 16", "b > 1/2 or b < -1/2"),
        ("exists v, w. w >= v and v >= a and w^4 + v < 1 and a >= 0", "a >= 0 and a^4 + a < 1"),
    ] {
        assert_equivalent(&reduced("even-powers", problem).unwrap().answer, expected);
    }
    assert!(reduced("even-powers", "exists w. w > 1 and w^4 + w < a").is_none());
}

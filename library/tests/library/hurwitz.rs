//! Stability that is stated by complex roots. Each answer has passed the checker.

use crate::entrants::{assert_equivalent, eliminated, reduced, verdict};
use realqe_library::Verdict;

/// That `x + iy` is a root of the polynomial with these coefficients, the leading one first.
fn is_root(coefficients: &[&str]) -> String {
    let horner = |(u, v): (String, String), coefficient: &&str| {
        (format!("(x*{u} - y*{v} + ({coefficient}))"), format!("(x*{v} + y*{u})"))
    };
    let (real, imaginary) = coefficients.iter().fold(("0".into(), "0".into()), horner);
    format!("{real} = 0 and {imaginary} = 0")
}

fn is_stable(coefficients: &[&str], margin: &str) -> String {
    format!("forall x, y. {} -> x < {margin}", is_root(coefficients))
}

#[test]
fn the_textbook_conditions_come_out() {
    for (coefficients, expected) in [
        (&["-2", "a", "b"][..], "a < 0 and b < 0"),
        (&["1", "a", "b", "c"], "a > 0 and c > 0 and a*b > c"),
        (&["1", "a", "b", "c", "d"], "a > 0 and c > 0 and d > 0 and a*b*c > c^2 + a^2*d"),
        // (z + 1)^6 + k has its roots on a circle around -1.
        (&["1", "6", "15", "20", "15", "6", "1 + k"], "-1 < k < 64/27"),
        (&["1", "0", "a", "1", "b"], "false"),
    ] {
        assert_equivalent(&reduced("hurwitz", &is_stable(coefficients, "0")).unwrap().answer, expected);
    }
}

#[test]
fn a_margin_and_a_leading_coefficient_may_have_parameters() {
    for (problem, expected) in [
        (is_stable(&["1", "a", "b"], "-1/2"), "a > 1 and 4*b > 2*a - 1"),
        (is_stable(&["1", "2", "2"], "t/3"), "t > -3"),
        (is_stable(&["m", "c", "1"], "0"), "m > 0 and c > 0 or m = 0 and c >= 0"),
        (is_stable(&["m", "0", "k"], "0"), "m = 0 and k != 0"),
    ] {
        assert_equivalent(&reduced("hurwitz", &problem).unwrap().answer, expected);
    }
}

/// Its two equations are linear, and need no criterion.
#[test]
fn a_polynomial_of_degree_one_is_stable_by_its_signs() {
    for (coefficients, expected) in [(["1", "a"], "a > 0"), (["m", "k"], "m*k > 0 or m = 0 and k != 0")] {
        assert_equivalent(&eliminated("hurwitz", &is_stable(&coefficients, "0")).unwrap().answer, expected);
    }
}

#[test]
fn uncertain_constants_are_eliminated_afterwards() {
    let robust = format!("forall m, x, y. 1 <= m <= 2 and {} -> x < 0", is_root(&["m", "1", "kp", "ki"]));
    assert_equivalent(&reduced("hurwitz", &robust).unwrap().answer, "ki > 0 and kp > 2*ki");
    assert_eq!(verdict("hurwitz", &format!("ki > 1 and kp < 2 and {robust}")), Some(Verdict::Unsat));
    assert_eq!(verdict("hurwitz", &format!("ki > 1 and kp < 3 and {robust}")), Some(Verdict::Sat));
}

#[test]
fn other_systems_and_other_regions_are_declined() {
    let root = is_root(&["1", "a", "b"]);
    for problem in [
        "exists x, y. x^2 + y^2 + a*x + b = 0 and 2*x*y + a*y = 0 and x >= 0",
        &format!("exists x, y. {root} and x > 0"),
        &format!("exists x, y. {root} and x >= y"),
        &format!("exists x, y. {root} and x >= 0 and y > 0"),
    ] {
        assert!(reduced("hurwitz", problem).is_none(), "{problem}");
    }
}

//! One variable of a degree beyond virtual substitution. Each answer has passed the checker.

use crate::entrants::{alone, assert_equivalent, eliminated, formula, is_proved, verdict};
use fastrand::Rng;
use realqe_library::{Verdict, eliminate};

#[test]
fn the_classical_conditions_come_out() {
    for (problem, expected) in [
        ("exists x. x > 0 and x^3 + a*x + b = 0", "b < 0 or a < 0 and 4*a^3 + 27*b^2 <= 0"),
        ("forall x. x^4 + a*x + b > 0", "256*b^3 > 27*a^4"),
        ("forall x. x^4 + a*x + b >= 0", "256*b^3 >= 27*a^4"),
        ("exists x. a*x^5 + b*x^3 + x + c = 0", "true"),
        ("exists x. 0 < x < a and b*x^3 + c*x + d != 0", "a > 0 and (b != 0 or c != 0 or d != 0)"),
        ("forall x. -1 <= x <= 1 -> -1 <= 4*x^3 + a*x <= 1", "a = -3"),
    ] {
        assert_equivalent(&eliminated("sturm", problem).unwrap().answer, expected);
    }
}

#[test]
fn multiple_roots_and_roots_at_open_ends_count_rightly() {
    for (problem, expected) in [
        // A triple root at 1 where a = 0, and one that crosses it elsewhere.
        ("exists x. x > 1 and (x - 1)^3 + a = 0", "a < 0"),
        ("exists x. x >= 1 and (x - 1)^3 + a = 0", "a <= 0"),
        ("exists x. x > 0 and (x - 1)^2*(x - 2)^2 + a < 0", "a < 0"),
        ("exists x. x > 0 and (x - 1)^2*(x - 2)^2 + a <= 0", "a <= 0"),
        ("exists x. b <= x <= 2 and (x - 1)^4 + a = 0 and a >= 0", "a = 0 and b <= 1"),
    ] {
        assert_equivalent(&eliminated("sturm", problem).unwrap().answer, expected);
    }
}

#[test]
fn a_general_quintic_is_sign_definite_by_a_short_condition() {
    let mut options = alone("sturm");
    options.simplify = 0;
    let found = eliminate(&formula("forall x. x >= 0 -> x^5 + a*x^4 + b*x^3 + c*x^2 + d*x + e > 0"), &options).unwrap();
    let atoms = found.answer.to_string().split(" and ").flat_map(|part| part.split(" or ")).count();
    assert!(found.proof.checked && atoms <= 30, "{atoms} atoms");
}

/// Zeros and repeated parameters among the coefficients reach the gaps in a sequence.
#[test]
fn random_conditions_on_intervals_are_certified() {
    const COEFFICIENTS: [&str; 10] = ["0", "0", "1", "-1", "2", "a", "b", "-a", "(a + 1)", "a*b"];
    const ENDS: [&str; 6] = ["0", "1", "-2/3", "a", "d", "(d + 1)/2"];
    let mut options = alone("sturm");
    options.simplify = 0;
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let degree = random.usize(3..=4);
        let mut terms: Vec<String> =
            (0..degree).map(|power| format!("{}*x^{power}", random.choice(COEFFICIENTS).unwrap())).collect();
        terms.push(format!("{}*x^{degree} + c", random.choice(&COEFFICIENTS[2..]).unwrap()));
        let mut parts =
            vec![format!("{} {} 0", terms.join(" + "), random.choice(["=", "<", "<=", ">", "!="]).unwrap())];
        for _ in 0..random.usize(..=2) {
            let relation = random.choice(["<", "<=", ">", ">=", "!="]).unwrap();
            parts.push(format!("x {relation} {}", random.choice(ENDS).unwrap()));
        }
        let problem = format!("exists x. {}", parts.join(" and "));
        let found = eliminate(&formula(&problem), &options).unwrap_or_else(|error| panic!("{problem}: {error}"));
        assert!(found.proof.checked, "{problem}");
    }
}

#[test]
fn alternations_are_decided_after_the_inner_variable_is_gone() {
    assert_eq!(verdict("sturm", "b < 1 and forall x. x^4 + 3*x + b > 0"), Some(Verdict::Unsat));
    assert_eq!(verdict("sturm", "b < 3 and forall x. x^4 + 3*x + b > 0"), Some(Verdict::Sat));
    assert!(is_proved("sturm", "c < 0 -> exists x. x > 0 and x^3 + a*x + c = 0"));
}

#[test]
fn the_plain_entrant_declines_anything_but_bounds() {
    assert!(eliminated("sturm", "exists x. x^3 + a*x + b > 0 and x^3 + c*x^2 + d < 0").is_none());
    assert!(eliminated("sturm", "exists x. x^3 + a*x + b > 0 and x^2 + c < 0").is_none());
    assert!(eliminated("sturm", "exists x. x^3 + a*x + b = 0 and c*x > 1").is_none());
}

#[test]
fn side_conditions_of_low_degree_become_intervals() {
    for (problem, expected) in [
        ("exists x. x^3 + x = a and c*x > 1", "a*c^3 > c^2 + 1"),
        ("exists x. x^3 + x = a and x^2 <= r", "a^2 <= r*(r + 1)^2 and r >= 0"),
        ("exists x. x^3 + x = a and x^2 > r", "a^2 > r*(r + 1)^2 or r < 0"),
        ("exists x. x^3 + x = a and c*x^2 + x != 0", "a != 0 and a*c^3 + c^2 + 1 != 0"),
        // The leading coefficient has two factors, and either may vanish.
        ("forall x. b*c*x^2 + 1 <= 0 -> x^3 + x != a", "b*c >= 0 or a^2*(b*c)^3 + (b*c - 1)^2 > 0"),
    ] {
        assert_equivalent(&eliminated("sturm-sides", problem).unwrap().answer, expected);
    }
}

#[test]
fn an_equation_lowers_the_degree_of_the_other_conditions() {
    for (problem, expected) in [
        ("exists x. x^3 + x = a and x^5 + x^3 < b", "exists x. x^3 + x = a and a*x^2 < b"),
        ("exists x. x^3 + x = a and x^4 + x^2 = b", "a^4 = b^3 + a^2*b and (a != 0 or b = 0)"),
        // The equation says nothing where c = 0.
        ("exists x. c*x^3 + c*x = c and x^4 + x^2 - x < b", "b > 0 or c = 0 and exists x. x^4 + x^2 - x < b"),
    ] {
        let expected = eliminate(&formula(expected), &Default::default()).unwrap().answer;
        assert_equivalent(&eliminated("sturm-sides", problem).unwrap().answer, &expected.to_string());
    }
}

#[test]
fn random_side_conditions_are_certified() {
    const COEFFICIENTS: [&str; 8] = ["0", "0", "1", "-2", "a", "-b", "(a + 1)", "a*b"];
    const RELATIONS: [&str; 6] = ["=", "<", "<=", ">", ">=", "!="];
    let mut options = alone("sturm-sides");
    options.simplify = 0;
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let [relation, side_relation] = [(); 2].map(|()| random.choice(RELATIONS).unwrap());
        let degree = random.usize(1..=if relation == "=" { 4 } else { 2 });
        let mut terms: Vec<String> =
            (0..degree).map(|power| format!("{}*x^{power}", random.choice(COEFFICIENTS).unwrap())).collect();
        terms.push(format!("{}*x^{degree}", random.choice(&COEFFICIENTS[2..]).unwrap()));
        let slope = random.choice(COEFFICIENTS).unwrap();
        let problem = format!("exists x. x^3 + {slope}*x + c {relation} 0 and {} {side_relation} 0", terms.join(" + "));
        let found = eliminate(&formula(&problem), &options).unwrap_or_else(|error| panic!("{problem}: {error}"));
        assert!(found.proof.checked, "{problem}");
    }
}

#[test]
fn two_inequalities_of_high_degree_are_declined() {
    assert!(eliminated("sturm-sides", "exists x. x^3 + a*x + b > 0 and x^3 + c*x^2 + d < 0").is_none());
    assert!(eliminated("sturm-sides", "exists x. (x^3 + a*x > b or x^3 + c*x > d) and x^4 + e*x < 1").is_none());
}

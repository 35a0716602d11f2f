"""The verified checker and the Rust one must agree, on fuzzed steps and on real and damaged certificates.

REALQE_CASES sets the number of cases in each comparison, and REALQE_SEED the first seed.
"""

import os
import subprocess
import sys
import unittest
from collections import Counter
from collections.abc import Callable
from unittest import mock

from harness import ACCEPTED, NOT_CHECKED, TRUE, UNREADABLE, Outcome, encode, resolve, verify

from fact_scripts import refutation_script
from second_checker import check_steps
from second_checker.cell import Cell
from second_checker.claim import Claim
from second_checker.items import Json
from test_second_checker import cases

CASES = int(os.environ.get("REALQE_CASES", "1500"))
SECONDS_FOR_EACH = 5
OBLIGATIONS = ("a root inside a sector", "is the zero polynomial", "vanishes identically")
"""How the Rust checker says that a cell fails its own table, which the verified checker does not share."""


def count(items: list[Json], kind: str) -> int:
    return sum(kind in item for item in items)


class Renumbering:
    """Moves the items in which the Rust checker lists its facts to the end of the certificate that gave them."""

    def __init__(self, certificate: Json) -> None:
        self.variables = len(certificate["variables"])
        self.terms, self.polynomials, self.nodes = (
            count(certificate["items"], k) for k in ("Term", "Polynomial", "Node")
        )

    def indeterminate(self, x: int) -> int:
        return x if x < self.variables else x + self.terms

    def literal(self, code: int) -> int:
        return code + 8 * self.nodes

    def move(self, data: Json, field: str = "") -> Json:
        """The names of the text form's fields tell what each number refers to."""
        match data, field:
            case {"numerator": polynomial, "denominator": dict()}, _:
                return {**data, "numerator": polynomial + self.polynomials}
            case dict(), _:
                return {name: self.move(part, name) for name, part in data.items()}
            case list(), "powers":
                return [[self.indeterminate(x), exponent] for x, exponent in data]
            case list(), _:
                return [self.move(member, field) for member in data]
            case int(), "variable" | "variables":
                return self.indeterminate(data)
            case int(), "And" | "body" | "condition":
                return self.literal(data)
            case int(), "Polynomial" | "polynomial":
                return data + self.polynomials
        return data


def steps_alone(case: Json) -> Outcome:
    """Checks the steps under a claim that needs no fact, and that the last one gives Rust's fact or a stronger one."""
    certificate, renumbering = case["certificate"], Renumbering(case["certificate"])
    items = list(certificate["items"])
    if case["verdict"] == "accepted" and (steps := count(items, "Step")):
        items += [renumbering.move(item) for item in case["facts"] if "Step" not in item]
        clause = [item for item in case["facts"] if "Step" in item][-1]["Step"]["rule"]["Resolve"]["clause"]
        items.append(resolve(list(map(renumbering.literal, clause)), [{"Fact": steps - 1}]))
    items += [{"Node": {"And": []}}, resolve([TRUE + 8 * count(items, "Node")], [])]
    variables = [{**variable, "free": False} for variable in certificate["variables"]]
    closed = {**certificate, "variables": variables, "items": items, "conclusion": {"Refutation": {"fact": 0}}}
    return verify(encode(closed), Claim("(assert false)", "unsat"), seconds=SECONDS_FOR_EACH)


def z3_on_last_fact(certificate: Json) -> str:
    """`sat` refutes the fact. The Python checker states it, with the obligations on cells switched off."""
    obligations = ["sign_invariant", "stays_outside", "delineable", "keep_order"]
    with mock.patch.multiple(Cell, **dict.fromkeys(obligations, mock.DEFAULT)):
        items = check_steps(certificate)
    script = refutation_script(items.store, items.facts[-1])
    return subprocess.run(
        ["z3", "-in", "-t:2000"], input=script, capture_output=True, text=True, check=True
    ).stdout.strip()


def whole(case: Json) -> Outcome:
    return verify(bytes(case["bytes"]), Claim(**case["claim"]), seconds=SECONDS_FOR_EACH)


class Agreement(unittest.TestCase):
    def compare(self, campaign: str, job: Callable[[Json], Outcome]) -> None:
        counts: Counter[str] = Counter()
        differences = []
        for case in cases(campaign, CASES):
            try:
                outcome = job(case)
            except subprocess.TimeoutExpired:
                outcome = Outcome(NOT_CHECKED, "out of time")
            self.assertIn(outcome.status, range(4), f"seed {case['seed']}: {outcome.message}")
            ours = "accepted" if outcome.status == ACCEPTED else "refused"
            if outcome.status == NOT_CHECKED and case["verdict"] == "accepted":
                print(f"seed {case['seed']}: accepted by Rust, but {outcome.message}", file=sys.stderr)
            if "not covered" in outcome.message:
                counts[f"not covered, and {case['verdict']} by Rust"] += 1
            elif outcome.status > UNREADABLE or case["verdict"] == "limit":
                counts[f"past a limit, and {case['verdict']} by Rust"] += 1
            elif ours == case["verdict"]:
                counts[ours] += 1
            elif ours == "accepted" and any(words in case["reason"] for words in OBLIGATIONS):
                answer = z3_on_last_fact(case["certificate"])
                self.assertNotEqual(answer, "sat", f"seed {case['seed']}: z3 refutes an accepted fact")
                counts[f"a cell that only the verified table admits, {answer} by z3"] += 1
            else:
                differences.append(f"seed {case['seed']}: {case['verdict']} ({case['reason']}), but {outcome.message}")
        print(f"{campaign}: {dict(counts)}, {len(differences)} differences", file=sys.stderr)
        self.assertFalse(differences, "\n".join(differences[:20]))
        self.assertGreater(min(counts["accepted"], counts["refused"]), CASES // 50)
        self.assertLess(counts["past a limit, and accepted by Rust"], CASES // 200)

    def test_fuzzed_steps_get_the_same_verdicts_and_give_the_same_facts(self) -> None:
        self.compare("steps", steps_alone)

    def test_real_and_damaged_certificates_get_the_same_verdicts(self) -> None:
        self.compare("mutants", whole)


if __name__ == "__main__":
    unittest.main()

"""The program, on stored and fresh certificates, on texts that it must refuse, and on large inputs."""

import json
import subprocess
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from harness import (
    ACCEPTED,
    NOT_CHECKED,
    PROGRAMS,
    REFUTATION,
    REJECTED,
    ROOT,
    TRUE,
    UNREADABLE,
    VERIFY,
    Outcome,
    certify,
    encode,
    example,
    resolve,
    run,
    verify,
)

from second_checker.claim import Claim
from second_checker.items import Json

CHECKER_TESTS = ROOT / "checker/tests/checker"
FALSE = "(declare-const é Real) (assert (< é é))"


def deep_formula(depth: int) -> bytes:
    """Takes `x > 0 and not (x > 0 and not ...)` through each rule that walks a formula."""

    def step(name: str, **fields: Json) -> Json:
        return {"Step": {"rule": {name: fields}, "label": None}}

    one = {"Small": 1}
    x, constant = [{"coefficient": one, "powers": [[0, 1]]}], [{"coefficient": one, "powers": []}]
    items: list[Json] = [{"Polynomial": x}, {"Polynomial": constant}, {"Node": {"Polynomial": 0}}]
    items += [{"Node": {"And": [4, 8 * node + 3]}} for node in range(depth)]
    items += [
        {"Node": {"Exists": {"variables": [0], "body": 8 * depth + 4}}},
        {"Point": {"parent": None, "variable": 0, "value": {"Rational": {"numerator": one, "denominator": one}}}},
        step("Introduce", exists=depth + 1),
        step("Instantiate", premise=0, substitution=[[0, 1]]),
        step("Split", variable=0, formula=8 * depth + 4, side="Left", part="Far"),
        step("Witness", premise=0, point=0),
    ]
    variables = [{"name": "x", "free": False}]
    return encode({"variables": variables, "binders": [], "items": items, "conclusion": {"Refutation": {"fact": 0}}})


class Certificates(unittest.TestCase):
    def test_the_stored_samples_of_format_1_are_accepted(self) -> None:
        paths = sorted((CHECKER_TESTS / "samples/v1").glob("*.cert"))
        self.assertGreaterEqual(len(paths), 5)
        for path in paths:
            claim = Claim(path.with_suffix(".smt2").read_text(), path.with_suffix(".answer.smt2").read_text())
            outcome = verify(path.read_bytes(), claim)
            self.assertEqual(outcome.status, ACCEPTED, f"{path}: {outcome}")

    def test_the_papers_examples_are_accepted_by_rewriting(self) -> None:
        lines = (ROOT / "corpus/problems/papers.txt").read_text().splitlines()
        examples = [[field.strip() for field in line.split("|")] for line in lines if line and line[0] != "#"]
        self.assertGreater(len(examples), 40)
        for name, problem, assumption, _, method in examples:
            if method != "cells":
                flags = ["--method", "rewrite", *(["--assume", assumption] if assumption else [])]
                found = certify("qe", problem, *flags)
                assert found, name
                self.assertEqual(verify(*found).status, ACCEPTED, name)

    def test_cells_that_are_not_covered_are_accepted_when_made_verifiable(self) -> None:
        # The two tables differ only where a resultant vanishes, as it does where these quadratics share a root.
        problems = [
            "exists x. x^2 + a*b*x + a*b = 0 and x^2 + c*x + a <= 0",
            "exists x. x^2 + c*x + a*b = 0 and x^2 + (a-1)*x + a = 0",
            "exists x. x^2 + (b-c)*x + a*b = 0 and x^2 + b*x + a <= 0",
        ]

        def outcomes(*flags: str) -> list[Outcome]:
            found = [certify("qe", problem, "--method", "cells", *flags) for problem in problems]
            return [verify(*pair) for pair in found if pair]

        self.assertIn("not covered at step", " ".join(o.message for o in outcomes() if o.status == NOT_CHECKED))
        self.assertEqual([outcome.status for outcome in outcomes("--verifiable")], [ACCEPTED] * len(problems))

    def test_each_kind_of_claim_gets_the_words_of_realqe_check(self) -> None:
        true, false = "(assert true)", "(assert false)"
        quantified = certify("qe", "exists x. x^2 = a")
        assert quantified
        for certificate, claim in [
            quantified,
            (quantified[0], replace(quantified[1], partial=True, division="zero")),
            (REFUTATION, Claim(false, "unsat", division="false")),
            (REFUTATION, Claim(false, "valid", assumption=false)),
            (example(True), Claim(true, "sat")),
            (example(False), Claim(false, "invalid")),
            (example(True), Claim(true, false, at="")),
            (example(False), Claim(false, true, at="()")),
        ]:
            outcome = verify(certificate, claim)
            self.assertEqual(outcome, verify(certificate, claim, PROGRAMS / "realqe-check"))
            self.assertEqual(outcome.status, ACCEPTED, claim)

    def test_a_rejection_names_the_step(self) -> None:
        items: list[Json] = [{"Node": {"And": []}}, resolve([TRUE], []), resolve([], [{"Fact": 0}])]
        certificate = encode(
            {"variables": [], "binders": [], "items": items, "conclusion": {"Refutation": {"fact": 1}}}
        )
        expected = Outcome(REJECTED, "rejected at step 1: the hints do not refute the negated clause")
        self.assertEqual(verify(certificate, Claim("(assert true)", "unsat")), expected)


class Texts(unittest.TestCase):
    def test_what_the_rust_reader_refuses_is_refused(self) -> None:
        for problem in (CHECKER_TESTS / "refused.txt").read_text().split("\n"):
            self.assertEqual(verify(REFUTATION, Claim(problem, "unsat")).status, UNREADABLE, problem)

    def test_an_error_names_its_place(self) -> None:
        message = 'realqe-verify: "problem": cannot read the problem at line 2, column 14: "y" is not declared'
        self.assertIn(message, verify(REFUTATION, Claim("; é\r\n(assert (< 0 y))", "unsat")).message)

    def test_deep_and_long_texts_do_not_overflow_the_stack(self) -> None:
        size = 300_000
        for formula in ["(not " * size + "false" + ")" * size, "(and " + "true " * size + "false)"]:
            self.assertEqual(verify(REFUTATION, Claim(f"(assert {formula})", "unsat")).status, ACCEPTED)
        too_deep = "(assert " + "(not " * 3 * size + "false" + ")" * 3 * size + ")"
        self.assertEqual(verify(REFUTATION, Claim(too_deep, "unsat")).status, NOT_CHECKED)

    def test_a_long_certificate_does_not_overflow_the_stack(self) -> None:
        size = 200_000
        steps = [resolve([TRUE], [])] * size
        items: list[Json] = [{"Node": {"And": []}}, *steps]
        certificate = {"variables": [], "binders": [], "items": items, "conclusion": {"Refutation": {"fact": size - 1}}}
        self.assertEqual(verify(encode(certificate), Claim("(assert false)", "unsat")).status, ACCEPTED)

    def test_a_deep_formula_does_not_overflow_the_stack(self) -> None:
        self.assertEqual(verify(deep_formula(100_000), Claim("(assert false)", "unsat")).status, ACCEPTED)

    def test_texts_built_to_explode_reach_a_limit(self) -> None:
        def squared(start: str) -> str:
            return f"(let ((y {start})) " + "(let ((y (* y y))) " * 60 + "y" + ")" * 61

        for term in ["(^ x 1000000000)", "(^ 10 1000000)", "1e999999999", squared("3"), squared("(+ x 1)")]:
            outcome = verify(REFUTATION, Claim(f"(declare-const x Real) (assert (< {term} 0))", "unsat"))
            self.assertEqual(outcome.status, NOT_CHECKED, outcome.message)


class CommandLine(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        for name, data in {"cert": REFUTATION, "problem": FALSE.encode(), "answer": b"unsat"}.items():
            Path(self.folder, name).write_bytes(data)

    def test_flags_give_the_exit_codes_of_realqe_check(self) -> None:
        files = "cert --problem problem --answer answer"
        for words in [
            *[
                f"{files} {more}"
                for more in ["", "--threads 4", "--threads x", "--partial=1", "--frob", "--at", "cert"]
            ],
            *[f"{files} --division {name}" for name in ["zero", "false", "other", "zero --division zero"]],
            *["", "--help", "-V", "cert --problem=problem --answer=answer", "- --problem - --answer answer"],
            *["missing --problem problem --answer answer", "answer --problem problem --answer answer"],
            "cert --problem . --answer answer",
        ]:
            ours, theirs = (run(p, *words.split(), folder=self.folder) for p in (VERIFY, PROGRAMS / "realqe-check"))
            self.assertEqual(ours.status, theirs.status, f"{words}: {ours.message}")

    def test_each_encoding_is_read_from_standard_input(self) -> None:
        marked = "\ufeff" + FALSE
        for text in [marked.encode(), marked.encode("utf-16-le"), marked.encode("utf-16-be"), FALSE.encode("latin-1")]:
            command = [str(VERIFY), "cert", "--problem", "-", "--answer", "answer", "--json"]
            done = subprocess.run(command, input=text, cwd=self.folder, capture_output=True, check=True)
            self.assertEqual(json.loads(done.stdout)["verdict"], "accepted")

    def test_a_name_with_control_characters_stays_text(self) -> None:
        Path(self.folder, "problem").write_text('(assert |\x1b"\x9b|)')
        outcome = run(VERIFY, "cert", "--problem", "problem", "--answer", "answer", "--json", folder=self.folder)
        self.assertEqual((outcome.status, json.loads(outcome.message)["verdict"]), (UNREADABLE, "error"))
        self.assertTrue(outcome.message.isprintable())


if __name__ == "__main__":
    unittest.main()

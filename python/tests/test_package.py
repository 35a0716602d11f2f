"""Tests of the installed wheel. Run them with the Python of an environment that has it, and SymPy."""

import _thread
import signal
import subprocess
import sysconfig
import tempfile
import threading
import unittest
from fractions import Fraction
from pathlib import Path

import sympy

import realqe

HARD = "forall x. x^12 + a*x^11 + b*x^10 + c*x^9 + d*x^8 + f*x^7 + g*x^6 + h*x^5 + k*x^4 + m*x + n >= 0"


class Strings(unittest.TestCase):
    def test_an_answer_is_checked(self) -> None:
        problem = "exists x. 2x^2 + c <= 5"
        found = realqe.qe(problem)
        self.assertEqual((found.answer, found.proof.checked), ("c <= 5", True))
        realqe.check(found.proof.certificate, problem, "c <= 5")
        with self.assertRaisesRegex(realqe.Rejected, "not this claim"):
            realqe.check(found.proof.certificate, problem, "c < 5")

    def test_models_are_exact(self) -> None:
        found = realqe.solve("x^2 = 2 and 3*y = -1", assume="x > 0")
        self.assertEqual(found.model, {"x": realqe.Root((-2, 0, 1), 2, ""), "y": Fraction(-1, 3)})
        self.assertTrue(realqe.prove("x^2 >= 0"))
        self.assertFalse(realqe.prove("x^2 > 0"))

    def test_optima_and_audits(self) -> None:
        best = realqe.optimize("x^2 + y^2 <= 1", maximize="x + y")
        self.assertEqual((best.kind, best.value), ("attained", realqe.Root((-2, 0, 1), 2, "")))
        self.assertTrue(realqe.audit("exists x. x^2 = c", "not c < 0"))
        wrong = realqe.audit("exists x. x^2 = c", "c > 0")
        self.assertEqual((wrong.verdict, wrong.counterexamples[0].point), ("too strong", {"c": 0}))

    def test_errors_name_their_cause(self) -> None:
        with self.assertRaisesRegex(realqe.InputError, "sin"):
            realqe.solve("sin(x) > 0")
        with self.assertRaisesRegex(TypeError, "timout"):
            realqe.solve("x > 0", timout=1)  # type: ignore[call-arg]
        with self.assertRaises(realqe.Unknown) as caught:
            realqe.qe(HARD, timeout=0.05)
        self.assertEqual(caught.exception.reason, "time")

    def test_ctrl_c_from_another_thread_stops_a_call(self) -> None:
        # A background job inherits an ignored SIGINT, and then Python sets no handler.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Timer(0.2, _thread.interrupt_main).start()
        with self.assertRaises(KeyboardInterrupt):
            realqe.qe(HARD, timeout=60)


class Expressions(unittest.TestCase):
    def test_symbols_come_back_as_they_went(self) -> None:
        x, odd = sympy.symbols("x"), sympy.Symbol(r"\alpha b", real=True)
        self.assertEqual(realqe.qe(realqe.exists(x, 2 * x**2 + odd <= 5)).answer, odd <= 5)
        self.assertEqual(
            realqe.qe((x < 1) & ~realqe.forall([odd], odd**2 > x + 1)).answer.as_set(), sympy.Interval.Ropen(-1, 1)
        )

    def test_declared_signs_are_assumed(self) -> None:
        x, p = sympy.Symbol("x"), sympy.Symbol("p", positive=True)
        found = realqe.qe(realqe.exists(x, sympy.Eq(p * x, 1)))
        self.assertIs(found.answer, sympy.true)
        self.assertIn("(> p 0)", found.proof.assumption or "")
        self.assertEqual(realqe.qe(realqe.exists(p, sympy.Eq(p, x))).answer, x > 0)
        with self.assertRaisesRegex(realqe.InputError, "reals"):
            realqe.solve(sympy.Symbol("n", integer=True) > 0)

    def test_values_are_exact(self) -> None:
        x, y, b = sympy.symbols("x y b")
        found = realqe.solve(sympy.Eq(x**2, 2) & (x < 0) & sympy.Eq(1 / y, 0.25) & sympy.Ne(y, 0) & b)
        self.assertEqual(found.model, {x: -sympy.sqrt(2), y: 4, b: sympy.true})
        self.assertEqual(realqe.optimize(x**2 + y**2 <= 1, minimize=x + y).value, -sympy.sqrt(2))
        self.assertTrue(realqe.audit(realqe.exists(x, sympy.Eq(x**2, y)), y >= 0))


class Programs(unittest.TestCase):
    def test_both_are_installed(self) -> None:
        scripts = Path(sysconfig.get_path("scripts"))
        with tempfile.TemporaryDirectory() as folder:
            for command in (
                [str(scripts / "realqe"), "qe", "-e", "exists x. a*x^2 + b*x + c = 0", "--cert", "c", "--claim", "q"],
                [str(scripts / "realqe-check"), "c", "--problem", "q.smt2", "--answer", "q.answer.smt2"],
            ):
                run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        self.assertIn("accepted", run.stdout)

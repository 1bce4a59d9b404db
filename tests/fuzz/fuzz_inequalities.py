"""Feed damaged inequalities to the checker, and damaged answers to the marking.

python tests/fuzz/fuzz_inequalities.py --runs 20000 --seed 1
"""

import argparse
import random
import re
import warnings
from collections import Counter

import lotlab
from lotlab.classroom import KINDS, check_inequality, make_exercise
from lotlab.classroom.questions.exercise import MAX_ANSWER

INSTANCE = lotlab.Instance(
    ["Plant", 'a, "b"', "Shop"],
    [None, "Plant", 'a, "b"'],
    setup_cost=50,
    holding_cost=1,
    demand=[[0, 0, 0], [0, 0, 0], [10, 0.5, 30]],
    periods=["2025-01-06", "2025-01-13", "2025-01-20"],
)
SAMPLES = (
    'x[Plant,1] + 30.5 y["a, ""b""",2025-01-13] + x[Shop,3] >= 40.5',
    "2*(s[Shop,1] - x(Plant,2))/3 \u2264 1e2 \u2212 y_{Shop,3}",
    "s[Shop,1] + x[Shop,2] = 1/2 + s[Shop,2]",
    "x[Plant,Shop,1] + 0.5 y[Shop,2] >= 10.5",
    r"x_{\text{Shop},1} + \frac{1}{2} \cdot 10^{0}\, y_{Shop,2} \ge D_{1,2}^{Shop} - 0,5 d_1",
)
WORDS = [
    *"+-*/()[]{},\"'=<>xys_.e:;#\0\n\u2265\u00b2\u0663\ud800",
    *["0", "1", "7", "1e99", "1e-99", "1e999999999", "nan", "inf", "1,5", ">="],
    *["\\", "$", "^", "D", "\\frac", "\\text{", "l=", "a=", "S={", "F(1)=", "1/0"],
    *["Shop", "Plant", "W53", "31/02/2025", "0000-00-00"],
    *["9" * 30, "9" * 5000, "(" * 2000, "*-" * 2000, "*1e99" * 9, "__import__('os')", ""],
]


def damaged(text, dice):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(dice.choice([1, 1, 2, 5])):
        at = dice.randrange(len(parts))
        word = dice.choice(dice.choice([WORDS, parts]))
        parts[at] = dice.choice([word, word + parts[at]])
    return "".join(parts)


def fuzz_checker(runs, seed):
    """Each text gets a verdict that holds up, or an InputError that points at a place."""
    dice, outcomes = random.Random(seed), Counter()
    point = lotlab.lp_point(INSTANCE, "3lf")
    for _ in range(runs):
        text = damaged(dice.choice(SAMPLES), dice)
        try:
            with warnings.catch_warnings(action="error"):
                verdict = check_inequality(text, INSTANCE, point=point)
                assert verdict._repr_html_()
                assert str(verdict).encode()
            if not verdict.valid:
                assert lotlab.check_plan(INSTANCE, verdict.counterexample.orders).feasible
            outcomes["valid" if verdict.valid else "not valid"] += 1
        except lotlab.InputError as error:
            if not str(error).startswith("column "):
                raise AssertionError(f"no place is named for {text!r}") from error
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"while checking {text!r}")
            raise
    return outcomes


def fuzz_marking(runs, seed):
    """Each answer gets a score and a reason. No code is run."""
    dice, outcomes = random.Random(seed), Counter()
    exercises = [make_exercise(kind, seed=seed) for kind in KINDS if kind != "separator"]
    samples = [(exercise, exercise.solution().answer) for exercise in exercises]
    samples += [(exercises[KINDS.index("two-level")], "l=4, a=2, S North={2}, S[Shop A]={3, 4}")]
    samples += [(exercises[0], "F(1)=1, F(2)=2,5, F(3)=3, F(4)=4, F(5)=5")]
    for _ in range(runs):
        exercise, answer = dice.choice(samples)
        text = damaged(answer, dice)
        try:
            with warnings.catch_warnings(action="error"):
                mark = exercise.mark(text)
                warned = exercise.unreadable_parts(text) or len(text) > MAX_ANSWER
            assert warned or not mark.unreadable
            assert 0 <= mark.score <= 1
            assert mark.feedback
        except Exception as error:
            error.add_note(f"while marking {text!r} as {exercise.kind}")
            raise
        outcomes["right" if mark.correct else "wrong"] += 1
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5000, help="texts for each of the two")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    for fuzz in (fuzz_checker, fuzz_marking):
        print(fuzz.__name__, dict(fuzz(arguments.runs, arguments.seed)), flush=True)

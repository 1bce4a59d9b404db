import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lotlab
from lotlab import InputError, Instance
from lotlab.cuts import Inequality
from lotlab.cuts.validity.parser import parse

SHOPS = lotlab.example()


def read(text, instance=SHOPS):
    return parse(text, instance).inequality()


@pytest.mark.parametrize(
    "text",
    [
        "x[Plant,1]+40y[Shop A,2]>=55",
        "55 <= 40 * y[ Shop A , 2 ] + x[Plant,1]",
        "x[Plant,1] \u2265 55 \u2212 40\u00b7y[Shop A,2]",
        "X(plant,1) + 80/2 Y(SHOP A,2) => 5.5e1",
        "x_{Plant,1} - 15 >= 40 (1 - y['Shop A',2])",
        "-x[Plant,1] - y[\u201cShop A\u201d,2] * 40 =< -55",
        "(3 x[Plant,1] + 120 y[Shop A,2]) / 3 + s[North,3]\n>=\xa055 + s[North,3]",
        "x[Plant,1] + 0,5 * 80 y[ShopA,2] >= 27,5 + 27{,}50",
        r"$x_{\text{Plant},1} + 40\, y_{\text{Shop A}, 2} \geq 55$",
        r"\[ 55 \le x_{Plant,1} + \frac{80}{2} \cdot y_{\mathrm{Shop\ A},2} \]",
        r"x[Plant,1] - 15 \geqslant 40 \left( 1 - y[Shop_A,2] \right)",
        r"x[Plant,1] + d[Shop C,2] y[shop-a,2] \ge D_{1,2}^{\text{Shop C}} - 5",
        "x^{Plant}_1 + 40 y_{2}^{Shop A} >= 55",
        "x[Plant,1] + 40 y[Shop A,2] >= D[North,1,2] - D^{Shop A}_{13}",
    ],
)
def test_ordinary_variations_read_the_same(text):
    assert str(read(text)) == "x[Plant,1] + 40 y[Shop A,2] >= 55"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("x[Plant,1] + y[Nort,2] >= 5", "Nort", "'North'"),
        ("x[Plant,9] >= 5", "9", "no period '9'"),
        ("x[Plant,0] >= 5", "0", "no period '0'"),
        ("x[Plant,1] > 5", ">", "strict"),
        ("x[Plant,1] y[Plant,1] >= 5", "y", "not linear"),
        ("1/x[Plant,1] >= 5", "x", "not linear"),
        ("x[Plant,1]/0 >= 5", "0", "zero"),
        ("1,500 x[Plant,1] >= 5", "1", "decimal point"),
        ("1.234,5 x[Plant,1] >= 5", "1", "thousands"),
        ("x[Plant,1] >= D_{1,2}", "D", "takes a facility"),
        (r"\frac{1}{x[Plant,1]} >= 5", "{x", "not linear"),
        ("0 <= y[Plant,1] >= 1", ">", "one inequality at a time"),
        ("x[Plant,1 >= 5", "[", "not closed"),
        ("x[3] >= 5", "x", "a facility and a period"),
        ("x[South,Shop A,1] >= 5", "Shop", "no retailer at or below 'South'"),
        ("x[Plant,1] >= 1e999", "1e", "too large"),
        ("x[Plant,1] >= exit(3)", "exit", "found 'exit'"),
    ],
)
def test_errors_point_at_the_place(text, place, words):
    with pytest.raises(InputError) as caught:
        read(text)
    problem, shown, pointer = str(caught.value).split("\n")
    assert words in problem
    assert problem.startswith(f"column {text.index(place) + 1}:")
    assert shown[pointer.index("^") :].startswith(place)


def test_a_label_comes_before_a_number():
    shop = Instance(["Shop"], [None], 1, 1, [[1, 1, 1]], periods=["2", "W7", "W8"])
    assert read("x[2] + 5 x[Shop,w7] + 7 x_3 >= 1", shop).x.tolist() == [[1, 5, 7]]


def test_a_term_of_std_in_3lf_stands_for_its_sum():
    cut = read("x[North,1] >= x[North,Shop A,1] + 1")
    assert str(cut) == "x[North,Shop B,1] >= 1"


def test_a_backslash_and_a_brace_are_two_names():
    odd = Instance(["\\", "{"], [None, "\\"], 1, 1, [[0], [1]])
    assert read(r"x_{\{,1} + 2 x_{{\backslash},1} >= 1", odd).x.tolist() == [[2], [1]]


LABELS = st.text(" ab1,\"'[](){}=>+$&_^\\\x1b\u0141\u201c\u201d", min_size=1, max_size=5).filter(
    str.strip
)


@given(
    st.lists(LABELS, min_size=3, max_size=3, unique=True),
    st.lists(LABELS, min_size=2, max_size=2, unique=True),
    st.sampled_from([("std", 3), ("3lf", 4)]),
    st.integers(0, 1000),
)
def test_what_an_inequality_prints_reads_back(names, periods, model, seed):
    demand = [[0, 0], [1, 2], [3, 4]]
    instance = Instance(names, [None, names[0], names[0]], 1, 1, demand, periods=periods)
    (formulation, rows), random = model, np.random.default_rng(seed)
    x, y, s = (random.choice([1, -1, 2.5, -1e-7, 3e20], (n, 2)) for n in (rows, 3, rows))
    cut = Inequality(instance, x=x, y=y, s=s, rhs=-seed, formulation=formulation)
    assert read(str(cut), instance) == cut
    assert read(cut.latex(), instance) == cut


def test_a_name_is_not_guessed_between_two():
    twins = Instance(["Shop A", "Shop_A"], [None, "Shop A"], 1, 1, [[0], [1]])
    assert read("x[Shop_A,1] >= 1", twins).x.tolist() == [[0], [1]]
    with pytest.raises(InputError, match="no facility 'ShopA'"):
        read("x[ShopA,1] >= 1", twins)

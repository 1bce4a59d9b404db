"""Reads a typed inequality. The text is parsed by this grammar, and never run.

relation = sum ("<=" | ">=" | "=") sum
sum      = product {("+" | "-") product}
product  = {"+" | "-"} factor {["*" | "/"] factor}
factor   = number | variable | "(" sum ")"
"""

import re
from fractions import Fraction
from typing import NoReturn

import numpy as np

from lotlab.cuts.flows import Flows
from lotlab.cuts.validity.claim import Claim, is_long
from lotlab.io.matching import match_facilities, match_periods, no_such
from lotlab.io.text import printable, quoted
from lotlab.model import InputError, Instance

MAX_LENGTH = 1_000_000
MAX_DEPTH = 30
MAX_NUMBER = 10**100  # of a numerator or a denominator
CONTEXT = 40  # characters shown on each side of a mistake

_SPACE = re.compile(r"[\s\u200b\ufeff]*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_PLUS = re.compile(r"\+")
_MINUS = re.compile("[-\u2010-\u2014\u2212]")
_TIMES = re.compile("[*\u00b7\u00d7\u2217\u2219\u22c5]")
_OVER = re.compile("[/\u00f7\u2044\u2215]")
_AT_LEAST = re.compile("> ?=|=>|[\u2265\u2267\u2a7e]")
_AT_MOST = re.compile("< ?=|=<|[\u2264\u2266\u2a7d]")
_EQUAL = re.compile("==?")
_OPEN, _CLOSE, _COMMA = re.compile(r"\("), re.compile(r"\)"), re.compile(",")
_LETTER = re.compile("[xysXYS](?![A-Za-z])")
_SUBSCRIPTS = re.compile(r"_?[\[({]")
_BARE_PERIOD = re.compile("_?([0-9]+)")
_QUOTED = re.compile(
    r""""((?:[^"]|"")*+)"|'([^']*)'|[\u201c\u201e]([^\u201c\u201d]*)[\u201c\u201d]"""
)
_UNQUOTED = re.compile(r"[^\[\](){},]*")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}

# A letter, a facility, a period, and in 3LF a retailer. None stands for the constant term.
Variable = tuple[str, int, int, int | None]
Linear = dict[Variable | None, Fraction]


def parse(text: str, instance: Instance) -> Claim:
    """Read an inequality or an equation. It is one of 3LF if some term names a retailer too."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the inequality is longer than {MAX_LENGTH:,} characters")
    return _Parser(text, instance).relation()


class _Parser:
    def __init__(self, text: str, instance: Instance) -> None:
        self.text, self.instance = text, instance
        self.at = 0
        self.rounded = False
        labels = (*instance.names, *instance.periods)
        self.labels = {printable(label) for label in labels if label[0] not in "\"'"}
        self.found: dict[tuple[str, str], int] = {}

    def fail(self, problem: str, at: int | None = None) -> NoReturn:
        at = self.at if at is None else at
        before, after = (
            printable(re.sub(r"\s", " ", part))
            for part in (self.text[max(at - CONTEXT, 0) : at], self.text[at : at + CONTEXT])
        )
        pointer = " " * len(before) + "^"
        raise InputError(f"column {at + 1}: {problem}\n    {before}{after}\n    {pointer}")

    def expected(self, what: str) -> NoReturn:
        found = re.match(r"\w+|.", self.text[self.at :], re.DOTALL)
        self.fail(f"expected {what}, but " + (f"found {quoted(found[0])}" if found else "it ends"))

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if space := _SPACE.match(self.text, self.at):
            self.at = space.end()
        return pattern.match(self.text, self.at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := self.peek(pattern):
            self.at = match.end()
        return match

    def relation(self) -> Claim:
        left = self.sum(0)
        sense = next((s for s in (_AT_LEAST, _AT_MOST, _EQUAL) if self.take(s)), None)
        if sense is None:
            if self.text.startswith(("<", ">"), self.at):
                self.fail("a strict inequality describes no polyhedron; write >= or <=")
            self.expected("+, -, >=, <= or =")
        right = self.sum(0)
        if self.text.startswith(tuple("<>=\u2264\u2265"), self.at):
            self.fail("this is a second comparison; give one inequality at a time")
        if self.at < len(self.text):
            self.expected("+, - or the end")
        larger, smaller = (right, left) if sense is _AT_MOST else (left, right)
        self.add(larger, self.scaled(smaller, Fraction(-1)))
        return self.claim(larger, equation=sense is _EQUAL)

    def claim(self, linear: Linear, equation: bool) -> Claim:
        variables = {key: value for key, value in linear.items() if key is not None}
        split = any(retailer is not None for *_, retailer in variables)
        flows = Flows(self.instance, "3lf" if split else "std")
        terms: dict[int, Fraction] = {}
        for (letter, facility, period, retailer), value in variables.items():
            rows = [facility]
            if split and letter != "y":
                meant = True if retailer is None else flows.retailer == retailer
                rows = np.flatnonzero((flows.facility == facility) & meant).tolist()
            for row in rows:
                column = flows.first[letter] + row * self.instance.n_periods + period
                terms[column] = terms.get(column, 0) + value
        terms = {column: value for column, value in terms.items() if value}
        return Claim(flows, terms, -linear.get(None, Fraction(0)), equation, self.rounded)

    def sum(self, depth: int) -> Linear:
        total = self.product(depth)
        while self.peek(_PLUS) or self.peek(_MINUS):
            self.add(total, self.product(depth))
        return total

    def product(self, depth: int) -> Linear:
        sign = 1
        while (minus := self.take(_MINUS)) or self.take(_PLUS):
            sign = -sign if minus else sign
        value = self.scaled(self.factor(depth), Fraction(sign))
        while True:
            dividing = self.take(_OVER)
            if not (dividing or self.take(_TIMES) or self.peek(_LETTER) or self.peek(_OPEN)):
                return value
            start = self.at
            other = self.factor(depth)
            if other.keys() == {None}:
                if dividing and not other[None]:
                    self.fail("this divides by zero", start)
                value = self.scaled(value, 1 / other[None] if dividing else other[None])
            elif dividing:
                self.fail("dividing by a variable is not linear", start)
            elif value.keys() == {None}:
                value = self.scaled(other, value[None])
            else:
                self.fail("a product of two variables is not linear; is a + missing?", start)

    def factor(self, depth: int) -> Linear:
        if number := self.take(_NUMBER):
            if len(number[0]) > 100 or abs(int(number[1] or 0)) > 100:
                self.fail("this number is too long, too large or too small", number.start())
            if re.match(",[0-9]", self.text[self.at : self.at + 2]):
                self.fail("write numbers with a decimal point, and without thousands separators")
            self.rounded |= is_long(float(number[0]))
            return {None: self.bounded(Fraction(number[0]))}
        if letter := self.take(_LETTER):
            return {self.variable(letter[0].lower(), letter.start()): Fraction(1)}
        if depth >= MAX_DEPTH:
            self.fail("the brackets are nested too deeply")
        if self.take(_MINUS):
            return self.scaled(self.factor(depth + 1), Fraction(-1))
        if not self.take(_OPEN):
            self.expected(f"a number or a variable such as {self.sample('x')}")
        inner = self.sum(depth + 1)
        if not self.take(_CLOSE):
            self.expected("+, - or )")
        return inner

    def sample(self, letter: str) -> str:
        return f"{letter}[{printable(self.instance.names[0])},1]"

    def variable(self, letter: str, start: int) -> Variable:
        instance, subscripts = self.instance, self.subscripts(letter)
        if len(subscripts) == 1 and instance.n_facilities == 1:
            return letter, 0, self.find("period", *subscripts[0]), None
        if len(subscripts) != 2 and (len(subscripts) != 3 or letter == "y"):
            self.fail(f"{letter} takes a facility and a period, as in {self.sample(letter)}", start)
        facility, *others = (self.find("facility", *name) for name in subscripts[:-1])
        retailer = others[0] if others else None
        if retailer is not None and (
            retailer not in instance.retailers or facility not in instance.path(retailer)
        ):
            name, at = subscripts[1]
            self.fail(f"{quoted(name)} is no retailer at or below {quoted(subscripts[0][0])}", at)
        return letter, facility, self.find("period", *subscripts[-1]), retailer

    def subscripts(self, letter: str) -> list[tuple[str, int]]:
        """Return each subscript with its place."""
        if bare := _BARE_PERIOD.match(self.text, self.at):
            self.at = bare.end()
            return [(bare[1], bare.start(1))]
        opener = self.take(_SUBSCRIPTS)
        if opener is None:
            self.expected(f"subscripts, as in {self.sample(letter)}")
        subscripts: list[tuple[str, int]] = []
        while not subscripts or self.take(_COMMA):
            plain = self.peek(_UNQUOTED)
            is_label = plain and plain[0] in self.labels  # one may begin with a curly quote
            if not is_label and (name := self.take(_QUOTED)):
                text = name[1].replace('""', '"') if name[1] else name[2] or name[3] or ""
            elif (name := self.take(_UNQUOTED)) and name[0]:
                text = name[0].rstrip()
            else:
                self.expected("a name or a period")
            subscripts.append((text, name.start()))
        closer = _CLOSERS[opener[0][-1]]
        if not self.text.startswith(closer, self.at):
            self.fail(f"this bracket is not closed by {closer}", opener.end() - 1)
        self.at += 1
        return subscripts

    def find(self, what: str, text: str, at: int) -> int:
        if (what, text) not in self.found:
            known = self.instance.names if what == "facility" else self.instance.periods
            match = match_facilities if what == "facility" else match_periods
            (index,) = match([text], known)
            if index < 0:
                (index,) = match_facilities([text], [printable(name) for name in known])
            if index < 0 and what == "period" and re.fullmatch("[0-9]{1,9}", text):
                index = int(text) - 1
            if not 0 <= index < len(known):
                self.fail(no_such(what, text, known), at)
            self.found[what, text] = index
        return self.found[what, text]

    def bounded(self, value: Fraction) -> Fraction:
        if max(abs(value.numerator), value.denominator) > MAX_NUMBER:
            self.fail("the numbers before this place are too large or too small")
        return value

    def scaled(self, linear: Linear, factor: Fraction) -> Linear:
        return {key: self.bounded(value * factor) for key, value in linear.items()}

    def add(self, total: Linear, other: Linear) -> None:
        for key, value in other.items():
            total[key] = self.bounded(total.get(key, 0) + value)

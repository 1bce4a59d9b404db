"""Finds a table's header, and decides what each column is for."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np

from lotlab.io.cells.numbers import is_number
from lotlab.io.cells.sheet import ROWS_SEARCHED, Sheet
from lotlab.io.options import ReadOptions, note
from lotlab.io.problems import Problems
from lotlab.io.text import listed, quoted, tidy
from lotlab.io.vocabulary.labels import identity, parse_label
from lotlab.io.vocabulary.misspelling import period_meant
from lotlab.io.vocabulary.titles import (
    AMOUNTS,
    Title,
    folded,
    is_total,
    may_be_summer,
    not_modelled,
    parse_title,
)
from lotlab.model import InputError
from lotlab.model.limits import require_size
from lotlab.model.network import suggestion


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table. Its quantity is what a column per period holds."""

    quantity: str
    costs: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def roles(self) -> tuple[str, ...]:
        return ("facility", *self.optional, "period", *self.costs, self.quantity)

    @property
    def full_score(self) -> int:
        """The least score of a header that has what is needed."""
        return 3 + len(self.costs)

    def rate(self, rows: Sequence[Sequence[str]]) -> int:
        return find_header(rows, self)[0]

    def score(self, row: Sequence[str]) -> int:
        """Rate how much a row looks like the header."""
        roles = {parse_title(text).role for text in row if text}
        found = 2 * ("facility" in roles) + len(roles.intersection(self.costs))
        by_period = found and "period" not in roles and any(map(_is_period_title, row))
        return found + bool(self.quantity in roles or by_period)


INSTANCE = Schema("demand", costs=("setup_cost", "holding_cost"), optional=("supplier",))
PLAN = Schema("order", costs=(), optional=())


def find_header(rows: Iterable[Sequence[str]], schema: Schema) -> tuple[int, int]:
    """Return the score and the position of the row that is most like a header."""
    best = (0, 0)
    for position, row in enumerate(islice(rows, ROWS_SEARCHED)):
        if (score := schema.score(row)) > best[0]:
            best = (score, position)
        if score >= schema.full_score:
            break
    return best


def _is_period_title(text: str) -> bool:
    return parse_label(text).is_period and not is_total(text)


class Header:
    """The columns of a sheet.

    Attributes
    ----------
    titles : list of str
    first_row : int
        Where the data starts.
    single : dict
        The column of each role that has one.
    by_period : dict
        In the wide layout, each role's columns under their period's label.
    year : int or None
        A column of years beside one of weeks or months.
    """

    def __init__(self, sheet: Sheet, schema: Schema, options: ReadOptions) -> None:
        self._sheet, self._schema, self._problems = sheet, schema, Problems()
        self._ignore_flag = options.flag("ignore-column")
        score, self.row = find_header(map(sheet.row, range(len(sheet.lengths))), schema)
        if not score:
            raise InputError(
                f"{sheet.where}: found no header; expected a row with the columns "
                + ", ".join(schema.roles)
            )
        self.first_row = self.row + 1
        self.titles = self._read_titles()
        self.single: dict[str, int] = {}
        self.by_period: dict[str, dict[str, int]] = {}
        self._refuse_other_kind(options.ignore_columns)
        meanings = self._meanings(options.ignore_columns)
        self._assign_single(meanings)
        if "period" not in self.single or schema.quantity not in self.single:
            self._assign_by_period(meanings)
        else:
            self._require_long(meanings)
        years = (c for c in meanings if folded(self.titles[c]) == "year")
        self.year = next((c for c in years if c != self.single.get("period")), None)
        self._require_roles(meanings)
        self._problems.raise_any()

    @property
    def wide(self) -> bool:
        return bool(self.by_period)

    def place(self, row: int, column: int | None = None) -> str:
        where = f"{self._sheet.where}, {self._sheet.row_name(row)}"
        if column is None:
            return where
        title = self.titles[column]
        return f"{where}, column {quoted(title) if title else column + 1}"

    def _complain(self, column: int, message: str, remedy: str = "delete the column") -> None:
        way_out = f"{remedy}, or leave it out with {self._ignore_flag} "
        way_out += quoted(self.titles[column] or str(column + 1))
        advice = f" {way_out[0].upper()}{way_out[1:]}" if message.endswith("?") else f"; {way_out}"
        self._problems.add(column, f"{self.place(self.row, column)}: {message}{advice}")

    def _read_titles(self) -> list[str]:
        """Read the header, which takes two rows where a word spans a run of periods."""
        sheet = self._sheet
        titles = [tidy(text) for text in sheet.row(self.row)]
        require_size(1, len(titles) // 4, sheet.where)
        roles = [parse_title(text).role for text in titles]
        if "period" in roles or "facility" not in roles:
            return titles
        below = sheet.row(self.first_row) if self.first_row < len(sheet.lengths) else []
        key = roles.index("facility")
        pairs = zip(titles, below, strict=False)
        data = any(parse_title(a).role in self._schema.costs and is_number(b) for a, b in pairs)
        spanned = "" in titles[key:] or len(below) > len(titles)
        unnamed = below[key : key + 1] in ([""], [titles[key]])
        if unnamed and (spanned or not data) and any(map(_is_period_title, below)):
            self.first_row += 1
            return _stacked(titles, [tidy(text) for text in below])
        above = sheet.row(self.row - 1) if self.row else []
        # Here the row above may be a mere title, so only its words over periods count.
        over_periods = [a * _is_period_title(b) for a, b in zip(above, titles, strict=False)]
        return _stacked(over_periods, titles)

    def _refuse_other_kind(self, ignored: Sequence[str]) -> None:
        """Tell a plan from an instance first, as advice about single columns would mislead."""
        unwanted = set(map(folded, ignored))
        texts = [text for text in self.titles if folded(text) not in unwanted]
        titles = [(text, parse_title(text)) for text in texts]
        titles = [(text, t) for text, t in titles if not t.period or not not_modelled(text)]
        roles = {title.role for _, title in titles}
        where = self._sheet.where
        if self._schema is PLAN:
            if "order" not in roles and roles.issuperset(INSTANCE.costs):
                raise InputError(
                    f"{where} looks like an instance, not a plan: it has setup and holding costs; "
                    "expected a column 'order', or orders by period without those costs"
                )
            return
        # "Quantity" may as well be meant as the demand.
        orders = [t for _, t in titles if t.role == "order" and t.rank < 2]
        placed = any(_is_period_title(t.period) if t.period else "period" in roles for t in orders)
        if placed and not roles & {"demand", "supplier"} and not any(map(_is_period_title, texts)):
            raise InputError(
                f"{where} looks like a plan, not an instance: it has orders; "
                "expected a column 'demand'"
            )

    def _meanings(self, ignored: Sequence[str]) -> dict[int, Title]:
        """Recognise the columns that are not to be ignored, and refuse what is not modelled."""
        keys = [folded(text) or str(column + 1) for column, text in enumerate(self.titles)]
        for name in ignored:
            if folded(name) not in keys:
                hint = suggestion(name, self.titles)
                note(f"{self._sheet.where} has no column {quoted(name)} to ignore{hint}")
        unwanted = set(map(folded, ignored))
        meanings = {}
        for column, text in enumerate(self.titles):
            if keys[column] in unwanted:
                continue
            title = parse_title(text)
            sure = title.role in self._schema.roles and not title.period
            if self._schema.costs and not sure and (feature := not_modelled(text)):
                self._complain(column, f"the model has no {feature}")
            elif title.role in self._schema.costs and "%" in text:
                self._problems.add(
                    column, f"{self.place(self.row, column)}: expected money, not a percentage"
                )
                meanings[column] = title
            elif title.role in self._schema.roles or not title.role:
                meanings[column] = title
        return meanings

    def _assign_single(self, meanings: dict[int, Title]) -> None:
        for role in self._schema.roles:
            ranked = sorted(
                (title.rank, column)
                for column, title in meanings.items()
                if title.role == role and not title.period
            )
            if not ranked:
                continue
            rank, self.single[role] = ranked[0]
            for other_rank, column in ranked[1:]:
                if other_rank == rank:
                    rival = self.single[role]
                    message = f"column {rival + 1}, {quoted(self.titles[rival])}, gives the {role}"
                    self._complain(column, message + " too")

    def _require_long(self, meanings: dict[int, Title]) -> None:
        """A wide table with a date of entry and a total demand must not pass for a long one."""
        column = self.single["period"]
        others = [c for c in meanings if not meanings[c].role and _is_period_title(self.titles[c])]
        if meanings[column].rank and len(others) > 1:
            rivals = listed([self.titles[c] for c in others])
            self._complain(column, f"the periods may be here, or be the columns {rivals}")

    def _assign_by_period(self, meanings: dict[int, Title]) -> None:
        quantity = self._schema.quantity
        spare = [c for c in meanings if not meanings[c].role and not is_total(self.titles[c])]
        named = {
            column: title.period
            for column, title in meanings.items()
            if title.role == quantity and title.period and not is_total(title.period)
        }
        periods = {c: self.titles[c] for c in spare if _is_period_title(self.titles[c])}
        if any(map(_is_period_title, named.values())) or not periods:
            periods |= named
        if not periods and ("period" in self.single or quantity in self.single):
            return
        numeric = [c for c in spare if c not in periods and self._holds_numbers(c)]
        periods = periods or self._free_periods(numeric, meanings)
        if not periods:
            return
        require_size(1, len(periods), self._sheet.where)
        self.single.pop("period", None)
        self.single.pop(quantity, None)
        self._require_one_kind(periods)
        self._account_for([column for column in numeric if column not in periods], periods)
        self.by_period[quantity] = self._without_repeats(periods)
        for role in self._schema.costs:
            self._assign_costs(role, meanings)

    def _free_periods(self, numeric: Sequence[int], meanings: dict[int, Title]) -> dict[int, str]:
        """Where no title is clearly a period, take a series such as S1, S2, or else all numbers."""
        labels = {c: parse_label(self.titles[c]) for c in numeric if self.titles[c]}
        if not labels:
            return {}
        kind, count = Counter(label.kind for label in labels.values()).most_common(1)[0]
        if count > len(labels) / 2:
            return {c: self.titles[c] for c, label in labels.items() if label.kind == kind}
        first, last = min(labels), max(labels)
        summer = [c for c in meanings if first < c < last and may_be_summer(self.titles[c])]
        return {column: self.titles[column] for column in (*labels, *summer)}

    def _holds_numbers(self, column: int) -> bool:
        rows = np.arange(self.first_row, len(self._sheet.lengths))
        cells = [self._sheet.cells[c] for c in np.unique(self._sheet.column(rows, column)) if c]
        return 2 * sum(map(is_number, cells)) > len(cells)

    def _require_one_kind(self, periods: dict[int, str]) -> None:
        """Refuse a subtotal such as Q1 among months, which would count demand twice."""
        sure = {c: parse_label(text).kind for c, text in periods.items() if _is_period_title(text)}
        if len(set(sure.values())) > 1:
            usual = Counter(sure.values()).most_common(1)[0][0]
            example = next(periods[column] for column, kind in sure.items() if kind == usual)
            for column, kind in sure.items():
                if kind != usual:
                    self._complain(column, f"expected a period like {quoted(example)}")

    def _account_for(self, strays: Sequence[int], periods: dict[int, str]) -> None:
        """A column of numbers that is no period may be a misspelt one, so it is never silent."""
        first, last = min(periods), max(periods)
        expected, beside = f"expected a period like {quoted(periods[first])}", []
        # A year at each end shows the kind of label, however long the horizon.
        ordered = [periods[column] for column in sorted(periods)]
        ends = dict.fromkeys(ordered[:12] + ordered[-12:])
        for column in strays:
            title = self.titles[column]
            if meant := period_meant(title, ends):
                message = f"{expected}; did you mean {quoted(meant)}?"
                self._complain(column, message, "correct the title")
            elif first < column < last or (column == last + 1 and not title):
                self._complain(column, expected, "title it as one")
            elif title:
                beside.append(title)
        if beside:
            note(
                f"{self._sheet.where}: left out {listed(beside)}; if that is a period, title it "
                f"{quoted(f'{self._schema.quantity} {beside[0]}')}"
            )

    def _without_repeats(self, periods: dict[int, str]) -> dict[str, int]:
        seen: dict[str, int] = {}
        for column in sorted(periods):
            first = seen.setdefault(identity(periods[column]), column)
            if first != column:
                message = f"column {first + 1} has the same period; give each its own label"
                self._problems.add(column, f"{self.place(self.row, column)}: {message}")
        return {periods[column]: column for column in seen.values()}

    def _assign_costs(self, role: str, meanings: dict[int, Title]) -> None:
        """Match the columns of a cost that varies, such as "setup_cost Jan", to the periods."""
        labels = {identity(label): label for label in self.by_period[self._schema.quantity]}
        found = {
            column: title.period
            for column, title in meanings.items()
            if title.role == role
            and title.period
            and (identity(title.period) in labels or _is_period_title(title.period))
        }
        if not found:
            return
        if role in self.single:
            self._complain(self.single.pop(role), f"the {role} is also given by period")
        columns = {}
        for label, column in self._without_repeats(found).items():
            if identity(label) in labels:
                columns[labels[identity(label)]] = column
            else:
                self._complain(column, f"no column has the demand of {quoted(label)}")
        if missing := [f"{role} {label}" for label in labels.values() if label not in columns]:
            self._problems.add(0, f"{self.place(self.row)}: no column {listed(missing)}")
        self.by_period[role] = columns

    def _require_roles(self, meanings: dict[int, Title]) -> None:
        spare = [self.titles[c] for c in meanings if c not in self.single.values()]
        for role in self._schema.roles:
            present = role in self.single or role in self.by_period
            if present or role in self._schema.optional or (role == "period" and self.wide):
                continue
            hint = suggestion(role, spare[:200])
            hint = hint.replace("did you mean", "is it misspelt as") or (
                f"; the columns are {listed([text for text in self.titles if text], 12)}"
            )
            self._problems.add(-1, f"{self.place(self.row)}: expected a column {role!r}{hint}")


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Join two rows of titles. A word above periods spans them, as a merged cell does."""
    titles, spanning = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        if above:
            meaningful = parse_title(above).role in AMOUNTS or not_modelled(above)
            spans = meaningful and _is_period_title(below)
            spanning = (parse_title(above).role or above) if spans else ""
        if spanning and _is_period_title(below):
            titles.append(f"{spanning} {below}")
        else:
            titles.append(
                above if parse_title(above).role and not _names(below) else below or above
            )
    return titles


def _names(text: str) -> bool:
    """Whether a title means something by itself, unlike a unit."""
    return bool(parse_title(text).role or not_modelled(text) or _is_period_title(text))

"""The units in a title that change what its numbers mean, and the length of a period."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from lotlab.io.options import DATE_ORDERS
from lotlab.io.vocabulary.labels import CYCLES, Label, parse_label

TIME_ADJECTIVE = r"annual(?:ly)?|yearly|quarterly|monthly|weekly|daily|p\.a\.?"
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}  # a year has no exact number of weeks

_TIMES = {
    "year": r"years?|yearly|yrs?|annum|annual(ly)?|p\.? ?a|jahr|(?<=/)[ay]|jaar|a[ñn]n?o"
    r"|jährlich|annuel(le)?|anual|année"
    r"|(?:(?<=par )|(?<=/))an",
    "quarter": "quarters?|quarterly|qtr|quartal|trimestre",
    "month": "months?|monthly|mo|mth|monat|maand|mois|m[eê]se?|monatlich|mensu[ae]l|mensal",
    "week": "weeks?|weekly|wks?|woche|semaine|semanal?|wöchentlich|hebdomadaire",
    "day": "days?|daily|tag|jour|d[ií]a",
    "fortnight": "fortnight(ly)?|biweekly",
    "hour": "hours?|hourly|hr",
    **{unit: f"{unit}s?" for unit in ("minute", "shift", "season", "semester")},
}
_LENGTHS = {word: {52: "week", 12: "month", 4: "quarter"}[n] for word, n in CYCLES.items()}
_LENGTHS |= {"d": "day", "day": "day", "y": "year", "year": "year", "fy": "year"}
_DAYS = {"day": (1, 1), "week": (7, 7), "month": (28, 31), "quarter": (89, 92), "year": (365, 366)}
_SEASONS = {"spring", "summer", "autumn", "fall", "winter"}
_CURRENCIES = {"USD": r"\$", "EUR": "€|euros?", "GBP": "£", "JPY": "¥", "CHF": "chf", "PLN": "zł"}
_HOLDING_IS = re.compile(
    r"(?:holding|carrying|storage) (?:costs?|rates?)[^.;,]*?((?:\bper |/|\b(?:is|are) )[^.;,]*)",
    re.IGNORECASE,
)
# These say when, not how long.
_DATED = re.compile(r"\b(this|last|next|previous|current) \w+|\byear 20[0-9]{2}|\bof \w+ 1\b")
_PERCENT = re.compile(
    r"[%\uff05]|\b(per|pour|por) ?ci?ent|\bprozent|\bpct\b|\bfraction"
    r"|(holding|carrying|cost) (rate|charge|factor)"
    r"|\bof (the )?(unit |item |stock )?(cost|value|price)|"
    r"per ([$€£]|dollar|euro)|[$€£] ?/ ?[$€£]",
    re.IGNORECASE,
)
_SCALE = re.compile(
    r"000|¢|\b(tausend|tsd|millier|miles|milhare|thousand|million|hundred|dozen|cent)s?\b"
    r"|\b(per|x) ?10+\b|/ ?10+\b"
    r"|\b([kmt]|(?-i:k) )([$€£]|eur|usd)"
    r"|[$€£][km]\b|(per |/ ?)(pallet|case|box|carton|container)",
    re.IGNORECASE,
)


@lru_cache(maxsize=256)  # a column per period repeats one wording
def time_unit(text: str) -> str:
    """Return the unit of time that a title names, if any.

    >>> time_unit("Holding cost ($/unit/yr)"), time_unit("cost per 2 weeks"), time_unit("cost")
    ('year', '2 weeks', '')
    """
    words = _DATED.sub("", spaced(text).casefold())
    for unit, names in _TIMES.items():
        if found := re.search(rf"(\d+[ -]?|half[ -]|semi-|bi-)?(?<![^\W\d])({names})\b", words):
            return found[0] if found[1] else unit
    return ""


def is_percentage(text: str) -> bool:
    return bool(_PERCENT.search(spaced(text)))


def is_scaled(text: str) -> bool:
    """Whether a title counts in thousands, or the like."""
    return bool(_SCALE.search(spaced(text)))


def is_in_cents(text: str) -> bool:
    return bool(re.search(r"¢|(?<!per )\b(cents?|pence)\b", spaced(text), re.IGNORECASE))


def currency(text: str) -> str:
    """Return the code of the first currency that a title names, if any."""
    words = spaced(text).casefold()
    for code, sign in _CURRENCIES.items():
        if re.search(rf"(?<![a-z])({code.casefold()}|{sign})(?![a-z])", words):
            return code
    return ""


def holding_unit(sentence: str) -> str:
    """Return what a note says that the holding costs are, if it is a rate or a percentage.

    >>> holding_unit("Setup cost per order, holding costs are per unit and year")
    'per year'
    """
    if not (found := _HOLDING_IS.search(sentence)):
        return ""
    if is_percentage(found[1]):
        return "%"
    return f"per {unit}" if (unit := time_unit(found[1])) else ""


def spaced(text: str) -> str:
    """Part the words of lead_time and LeadTime."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", text)


def period_length(periods: Sequence[str], title: str) -> str:
    """Tell how long the periods are from their labels, in order, or else from their title.

    >>> period_length(["Jan", "Apr", "Jul"], ""), period_length(["1", "2"], "Week")
    ('quarter', 'week')
    """
    labels = [parse_label(text) for text in periods]
    first = labels[0]
    if not first.fields:
        return "season" if periods[0].casefold() in _SEASONS else time_unit(title)
    if any(label.kind != first.kind for label in labels):
        return ""
    if first.kind == "date":
        return _length_of_dates(labels)
    named = [(n, _LENGTHS[word]) for n, word in first.words if word in _LENGTHS]
    if len(named) == 1:
        field, unit = named[0]
        return unit if _steps(labels, min(field, len(first.fields) - 1)) <= {1} else ""
    if "M" in first.shape:
        steps = {step % 12 for step in _steps(labels, first.shape.index("M"), wrap=False)}
        if unit := "month" if steps <= {1} else "quarter" if steps == {3} else "":
            return unit
        return time_unit(title) if "N" in first.shape else ""
    if _steps(labels, -1 if first.shape[0] == "Y" else 0) - {1}:
        return ""
    monthly = first.shape in ("YN", "NY") and all(min(label.fields) <= 12 for label in labels)
    return time_unit(title) or ("month" if monthly else "day" if first.shape == "D" else "")


def _steps(labels: Sequence[Label], field: int, *, wrap: bool = True) -> set[int]:
    """Return the steps of one field. A fall back to 1 is a step of 1, into the next year."""
    values = [label.fields[field] for label in labels]
    return {1 if wrap and b == 1 < a else b - a for a, b in pairwise(values)}


def _length_of_dates(labels: Sequence[Label]) -> str:
    units = set()
    for order in DATE_ORDERS:
        dates = [date for label in labels if (date := label.date(order))]
        if len(dates) == len(labels) > 1:
            days = [(b - a).days for a, b in pairwise(dates)]
            units |= {
                u for u, (low, high) in _DAYS.items() if low <= min(days) <= max(days) <= high
            }
    return units.pop() if len(units) == 1 else ""

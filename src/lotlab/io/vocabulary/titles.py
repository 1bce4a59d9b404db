"""What the title of one column means."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from lotlab.io.vocabulary.labels import parse_label

# The names of each column, best first. A space stands for any spacing or punctuation, or none.
_NAMES = {
    "facility": ("facility", "facility (name|id|code)|facilities", "location|site|node|name"),
    "supplier": ("supplier", "supplier (name|id|code)|suppliers|supplied (by|from)", "parent"),
    "period": (
        "period",
        "periods|time period|period (name|id)",
        "week|month|date|day|quarter|t",
        "year",
    ),
    "setup_cost": ("set up cost", "set up costs|set up", "(fixed )?(order|ordering|fixed) costs?"),
    "holding_cost": (
        "holding cost",
        "(unit |inventory |stock )?holding( costs?)?",
        "(inventory )?(carrying|storage|inventory) costs?",
    ),
    "demand": ("demand", "demands|(forecast|customer) demand|demand forecast", "forecast"),
    "order": ("order", "order (quantity|qty|size)|orders|ordered", "quantity|qty|amount"),
    "stock": ("stock", "(closing|ending) (stock|inventory)|inventory"),
}
AMOUNTS = ("setup_cost", "holding_cost", "demand", "order", "stock")

_NOT_MODELLED = {
    "capacities": r"capacit|kapazit|\bcap\b|\bmax(imum)?\b|\blimit\b",
    "lead times": "lead time|^lead$|(transit|delivery|set up) (time|days)|lieferzeit",
    "opening stock": (
        "(open|opening|init|initial|start|starting|begin|beginning|current) "
        r"(stock|inv\b|inventory|balance)|^opening$|on hand|"
        r"\b(in )?(stock|inventory)( level)?$|anfangsbestand"
    ),
    "safety stock": r"(safety|buffer|min|minimum|final|ending|closing|target) (stock|inventory)",
    "backlogging": "back (log|order)|shortage|stock out|lost sales|penalty",
    "minimum orders or batch sizes": r"\bmoq\b|min(imum)? (order|lot|q)|(lot|batch|pack) size",
    "costs per unit ordered": (
        "(unit|variable|production|purchase|purchasing|transport|transportation|shipping|freight)"
        " costs?"
    ),
    "shelf life": "shelf life|expir",
}
_TOTAL = re.compile(r"\b(sub|grand)?(totals?|sum|summe|gesamt|average|avg|mean)\b", re.IGNORECASE)
_UNIT = re.compile(
    r"(per|in)[ _].*|/.*|[$€£¥%].*|units?|qty|quantity|pcs|kg|(eur|usd|gbp|chf|pln)([\W_].*)?",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r"[(\[](.*)[)\]]", re.DOTALL)
_SEPARATORS = " _:.*\t\r\n"
_LONGEST_TITLE = 300


def _loose(pattern: str) -> str:
    return pattern.replace(" ", r"[\W_]{0,3}")


_PATTERNS = [
    (role, rank, re.compile(rf"(?:{_loose(names)})(?![^\W\d_])", re.IGNORECASE))
    for role, ranked in _NAMES.items()
    for rank, names in enumerate(ranked)
]
_NOT_MODELLED_PATTERNS = {
    feature: re.compile(_loose(pattern), re.IGNORECASE)
    for feature, pattern in _NOT_MODELLED.items()
}


@dataclass(frozen=True)
class Title:
    """A column's role, if it has one, and its period if it is one of a column per period."""

    role: str = ""
    rank: int = 0
    period: str = ""


@lru_cache(maxsize=4096)
def parse_title(text: str) -> Title:
    """Recognise a title.

    >>> parse_title("Set-up Cost (EUR)").role
    'setup_cost'
    >>> parse_title("Demand W1")
    Title(role='demand', rank=0, period='W1')
    """
    if len(text) > _LONGEST_TITLE or not any(map(str.isalpha, text)):
        return Title()
    text = unicodedata.normalize("NFC", text).lstrip("#" + _SEPARATORS)
    per_period = Title()
    for role, rank, pattern in _PATTERNS:
        if not (match := pattern.search(text)):
            continue
        before, after = text[: match.start()], text[match.end() :].lstrip(_SEPARATORS)
        if before:
            label = before.strip(_SEPARATORS + "-")
            if role in AMOUNTS and not after and parse_label(label).is_period:
                per_period = Title(role, rank, label)
            continue
        inner = _BRACKETED.fullmatch(after)
        if not after or _UNIT.fullmatch(after) or (inner and not _is_bracketed_period(inner[1])):
            return Title(role, rank)
        if role in AMOUNTS and not per_period.role:
            label = inner[1] if inner else after.removeprefix("- ")
            per_period = Title(role, rank, label.strip() or after)
    return per_period


def _is_bracketed_period(text: str) -> bool:
    return parse_label(text).is_period and "000" not in text  # "(1,000)" is a unit


def not_modelled(text: str) -> str:
    """Name what a column stands for, if that is something which the model does not have.

    >>> not_modelled("LeadTime_days")
    'lead times'
    """
    words = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", text[:_LONGEST_TITLE])
    words = re.sub(r"[(\[].*[)\]]$", "", words).strip() or words
    return next((name for name, found in _NOT_MODELLED_PATTERNS.items() if found.search(words)), "")


def is_total(text: str) -> bool:
    return bool(_TOTAL.search(text.replace("_", " ")))


def may_be_summer(text: str) -> bool:
    return text.casefold() == "sum"


def folded(text: str) -> str:
    """Return a title without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold()) or text

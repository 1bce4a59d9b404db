"""What the title of one column means."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from lotlab.io.vocabulary import translations
from lotlab.io.vocabulary.labels import parse_label
from lotlab.io.vocabulary.units import TIME_ADJECTIVE

# The names of each column, best first.
_NAMES = {
    "facility": ("facility", "facility (name|id|code)|facilities", "location|site|node|name"),
    "supplier": ("supplier", "supplier (name|id|code)|suppliers|supplied (by|from)", "parent"),
    "item": ("(item|product|sku|part|article|material)s?( (name|id|code|number|no|nr))?",),
    "period": (
        "period",
        "periods|time period|period (name|id)",
        "week|month|date|day|quarter|t",
        "(period|week|wk|month|day|quarter) (number|no|nr)|planning period",
        "year",
        "weeks|months|days|quarters|(time )?bucket|time|wk|qtr",
    ),
    "setup_cost": (
        "set up cost",
        "set up costs|set up",
        "(fixed )?(order|ordering|fixed) costs?",
        "(fixed|production) set up costs?|costs? (per|of) (order|set up)|replenishment costs?"
        "|fixed (production costs?|charge)|cost (to place|of placing) an order|ordering"
        "|cost of ordering|(order set up|change over) costs?",
    ),
    "holding_cost": (
        "holding cost",
        "(unit |inventory |stock )?holding( costs?)?",
        "(unit )?(inventory )?(carrying|storage|inventory|stocking) costs?",
        "unit (inventory|stock) holding costs?|(hold|carry|inv) costs?"
        "|cost (to hold|to carry|of holding|of carrying)( (one|a) unit( for (one|a) period)?)?",
        "(inventory )?(holding|carrying)( cost)? (rate|charge|factor)",  # refused as percentages
    ),
    "unit_cost": (
        "(unit |per unit )?(variable )?(unit|variable|production|purchase|purchasing|procurement"
        "|acquisition|manufacturing|material) costs?|(unit )?(purchase|purchasing|buying) prices?"
        "|(item|product|prod|var) costs?|costs? (per )?(unit|item|piece)"
        "|unit (transport|transportation|shipping|freight) costs?"
        "|(transport|transportation|shipping|freight) costs? (per )?unit",
        "unit prices?|prices? (per )?(unit|item|piece)",
    ),
    "demand": (
        "demand",
        "demands|demand (qty|quantity|units)|(forecast|customer) demand|demand forecast",
        "gross (requirements?|re?q(m?n?t)?s?|demand|needs?)",
        "forecast",
        "requirements?|(units|qty|quantity) (required|demanded|needed)|required (qty|quantity)",
        "(forecasted|expected|product|independent|actual) demand"
        "|sales forecast|forecast sales|usage",
        "net (requirements?|re?q(m?n?t)?s?|demand|needs?)",
    ),
    "opening_stock": (
        "(open|opening|init?|initial|start|starting|beg|begin|beginning|current) "
        "(on hand )?(stock|inventory|inv|balance|on hand)( (level|on hand))?"
        "|(stock|inventory|inv) (init?|initial)"
        "|((stock|inventory|quantity|qty|units) )?on hand( (stock|inventory|balance))?"
        "|(stock|inventory)( on hand)? at (the )?(start|beginning|time 0)"
        "( of (period|week|month) 1)?",
    ),
    "receipts": (
        "(scheduled |sched |expected |confirmed )?receipts?|(scheduled|expected) deliveries"
        "|open (purchase )?orders|on order|(goods |stock )?in transit|arrivals",
    ),
    "order": (
        "order",
        "order (quantity|qty|size)|orders|ordered",
        "quantity|qty|amount",
        "planned orders?( receipts?)?|production( quantity)?|replenishments?",
    ),
    "stock": (
        "stock",
        "(closing|ending|end) (stock|inventory)|inventory( level)?",
        "(proj(ected)? (on hand|available|ending|stock|inventory)|available)"
        "( (balance|inventory|stock))?",
    ),
}
COSTS = ("setup_cost", "holding_cost", "unit_cost")
AMOUNTS = (*COSTS, "demand", "opening_stock", "receipts", "order", "stock")

# Letters of textbooks and MRP, and loose words. They count only for one item, or as a label.
_SYMBOLS = {
    "period": "(?:t|(?i:season))",
    "demand": "(?:[dDrR]|GR|(?i:dem|sales|consumption))",
    "setup_cost": "(?:[KkSAfF]|SC|sc)",
    "holding_cost": "(?:[hH]|(?i:hc|hold|carry(?:ing)?))",
    "unit_cost": "(?:[cvV]|[pP](?![ijIJ]))",
    "opening_stock": r"(?:(?i:(?:[is]|inv)[_^(\[]?\{?(?:[0₀]|init?|initial|start)[)\]}]?)|OH)",
    "receipts": "SR",
    "stock": "(?:POH|PAB)",
}
_LETTERS = {
    role: re.compile(
        rf"(?<![^\W_]){symbol}(?:_?[tij]|_[nkT]|_\{{[tij]\}}|[(\[][tij][)\]]|[ₜᵢⱼ])?(?![^\W_])"
    )
    for role, symbol in _SYMBOLS.items()
}
# Books differ in their letters, so after its words a title may have any.
_ANY_SYMBOL = re.compile(r"[ ,]+[A-Za-z](?:_?t|_[ijnk]|_\{[tij]\}|\([tij]\)|[ₜᵢⱼ])(?!\w)")
_TOTAL = re.compile(r"\b(sub|grand)?(totals?|sum|summe|gesamt|average|avg|mean)\b", re.IGNORECASE)
_UNIT = re.compile(
    r"(p[aeo]r|pro|je|in|e[nm])[ _].*|/.*|[$€£¥%].*|units?|qty|quantity|pcs|kg"
    rf"|(eur|usd|gbp|chf|pln)([\W_].*)?|{TIME_ADJECTIVE}",
    re.IGNORECASE,
)
_LEADING_TIME = re.compile(rf"(?:{TIME_ADJECTIVE})[ _]+", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[](.*)[)\]]", re.DOTALL)
_SEPARATORS = " _:.*\t\r\n"
LONGEST_TITLE = 300
_NUMBERS = re.compile("[0-9]{2,}|[2-9]")  # a name may hold 0 or 1
_BASE_LETTERS = {
    accented: f"(?:{accented}|{base}{'e?' * (accented in 'äöü')})"
    for accented, base in zip("áãäçéêíñóöûü", "aaaceeinoouu", strict=True)
}
_LOOSELY = str.maketrans({" ": r"[\W_]{0,3}", **_BASE_LETTERS})


def loose(pattern: str) -> str:
    """Make accents optional, and let each space stand for any spacing or punctuation, or none."""
    return pattern.translate(_LOOSELY)


_PATTERNS = [
    (role, rank, re.compile(rf"(?:{loose(names)})(?![^\W\d_])", re.IGNORECASE))
    for role, ranked in _NAMES.items()
    for rank, names in enumerate(ranked + translations.NAMES[role])
]


@lru_cache(maxsize=4096)
def _patterns_in(text: str) -> list[tuple[str, int, re.Pattern[str]]]:
    return [entry for entry in _PATTERNS if entry[2].search(text)]


def _may_be_title(text: str) -> bool:
    return len(text) <= LONGEST_TITLE and any(map(str.isalpha, text))


@dataclass(frozen=True)
class Title:
    """A column's role, if it has one, and its period if it is one of a column per period."""

    role: str = ""
    rank: int = 0
    period: str = ""

    @property
    def whole(self) -> str:
        """The role, if the column gives it for no period in particular."""
        return "" if self.period else self.role


@lru_cache(maxsize=4096)
def parse_title(text: str) -> Title:
    """Recognise a title.

    >>> parse_title("Set-up Cost (EUR)").role
    'setup_cost'
    >>> parse_title("Demand W1")
    Title(role='demand', rank=0, period='W1')
    """
    if not _may_be_title(text):
        return Title()
    text = unicodedata.normalize("NFC", text).lstrip("#" + _SEPARATORS)
    if (time := _LEADING_TIME.match(text)) and not _LEADING_TIME.match(text, time.end()):
        title = parse_title(text[time.end() :])
        sure = title.role in AMOUNTS and not title.period
        return Title(title.role, title.rank + 10) if sure else Title()
    per_period = Title()
    # Titles that differ only in a number, one for each period, share the search through all names.
    for role, rank, pattern in _patterns_in(_NUMBERS.sub("9", text)):
        if not (match := pattern.search(text)):
            continue
        before, after = text[: match.start()], text[match.end() :].lstrip(_SEPARATORS)
        if before:
            label = before.strip(_SEPARATORS + "-")
            if role in AMOUNTS and not after and parse_label(label).is_period:
                per_period = Title(role, rank, label)
            continue
        inner = _BRACKETED.fullmatch(after)
        if (
            not after
            or _UNIT.fullmatch(after.lstrip(", "))
            or (inner and not _is_bracketed_period(inner[1]))
        ):
            return Title(role, rank)
        if role in AMOUNTS and not per_period.role:
            label = inner[1] if inner else after.removeprefix("- ")
            per_period = Title(role, rank, label.strip() or after)
    return per_period


def _is_bracketed_period(text: str) -> bool:
    return parse_label(text).is_period and "000" not in text  # "(1,000)" is a unit


def spelled_out(text: str) -> str:
    """Put its role before a title that is, or has, a textbook's letter.

    >>> spelled_out("K"), spelled_out("Demand d_t"), spelled_out("Demand A")
    ('setup_cost (K)', 'demand (Demand d_t)', 'Demand A')
    """
    if not _may_be_title(text) or parse_title(text).whole:
        return text
    for role, letter in _LETTERS.items():
        rest, found = letter.subn(" ", text, count=1)
        if not found:
            continue
        bare = rest.strip(_SEPARATORS + "(),=-")
        roles = (parse_title(words).whole for words in (bare, rest.replace(",", " ")))
        if not bare or is_unit(bare) or role in roles:
            return f"{role} ({text})"
    role = parse_title(_ANY_SYMBOL.sub("", text, count=1)).whole
    return f"{role} ({text})" if role in AMOUNTS else text


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text.strip("()[], ")))


def is_period_title(text: str) -> bool:
    return parse_label(text).is_period and not is_total(text)


def is_net_demand(text: str) -> bool:
    return bool(re.search(r"^\W*net|\b(nets?|netas|l[ií]quidas?)\b", text, re.IGNORECASE))


def is_total(text: str) -> bool:
    return bool(_TOTAL.search(text.replace("_", " ")))


def may_be_summer(text: str) -> bool:
    return text.casefold() == "sum"


def folded(text: str) -> str:
    """Return a title without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold()) or text

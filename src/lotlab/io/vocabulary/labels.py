"""What one period's label says: its numbers, its month, and the words around them."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

# English, German, French, Spanish, Italian, Portuguese, Dutch and Polish, without accents.
MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari styczen",
    "february februar fevrier febrero febbraio fevereiro februari luty",
    "march marz maerz mrz mars marzo marco maart mrt marzec",
    "april avril abril aprile kwiecien",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho czerwiec",
    "july juli juillet julio luglio julho lipiec",
    "august aout agosto augustus sierpien",
    "september septembre septiembre settembre setembro wrzesien",
    "october oktober octobre octubre ottobre outubro pazdziernik",
    "november novembre noviembre novembro listopad",
    "december dezember decembre diciembre dicembre dezembro grudzien",
)
MONTHS = {
    name[:letters]: month
    for month, names in enumerate(MONTH_NAMES, 1)
    for name in names.split()
    for letters in (3, 4, 5, None)
    if name[:letters] != "jui"  # juin or juillet
}
DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
WEEKDAYS = {
    name[:letters]: day for day, name in enumerate(DAY_NAMES, 1) for letters in (3, 4, 5, None)
}
# Words that number the parts of a year, with how many parts there are.
CYCLES = {
    **dict.fromkeys(["w", "wk", "week", "cw", "kw", "woche", "semaine", "semana"], 52),
    **dict.fromkeys(["m", "month", "monat", "mois", "mes"], 12),
    **dict.fromkeys(["q", "qtr", "quarter", "quartal"], 4),
}
_PERIOD_WORDS = {*CYCLES, "p", "per", "period", "periode", "t", "d", "day", "y", "year", "fy"}

_TOKEN = re.compile(r"([0-9]{1,18})(?:(?:st|nd|rd|th)\b)?|([^\W\d_]+)")
_TIME = re.compile(
    r"(?<=[0-9])[ t]([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.[0-9]+)?)? ?([ap]m)?"
    r"(?:z|[+-][0-9]{2}:?[0-9]{2})?$"
)
_NUMBER = re.compile(r"[+-]?[0-9]{1,18}(?:[.,][0-9]{1,18})?(?:e[+-]?[0-9]{1,2})?")


@dataclass(frozen=True)
class Label:
    """A label taken apart.

    Attributes
    ----------
    shape : str
        A letter per field: Y a number of four digits, N another number, M a month's name, and
        D the name of a weekday that stands alone.
    words : tuple of str
        The other words, each under the number of fields before it.
    number : float or None
        The value of a label that is a number and nothing else.
    """

    shape: str
    fields: tuple[int, ...]
    words: tuple[tuple[int, str], ...]
    seconds: int
    number: float | None

    @property
    def is_period(self) -> bool:
        """Whether this is a period beyond doubt, unlike "Address 2"."""
        known = all(word in _PERIOD_WORDS for _, word in self.words)
        dated = len(self.fields) > 2 or ("M" in self.shape and len(self.fields) > 1)
        return self.number is not None or dated or (bool(self.fields) and known)

    @property
    def kind(self) -> object:
        """What the labels of one horizon have in common."""
        if self.number is not None:
            return "number"
        if self.date("day-first") or self.date("month-first"):
            return "date"
        return self.shape.replace("Y", "N"), self.words

    def date(self, order: str) -> datetime.datetime | None:
        """Return the date that the label names in this order of day and month, if any."""
        if self.shape in ("YNN", "YMN"):
            year, month, day = self.fields
        elif self.shape in ("NMY", "NMN") or (self.shape in ("NNY", "NNN") and order[0] == "d"):
            day, month, year = self.fields
        elif self.shape in ("MNY", "MNN", "NNY", "NNN"):
            month, day, year = self.fields
        else:
            return None
        if year < 100:
            year += 1900 if year >= 69 else 2000
        try:
            return datetime.datetime(year, month, day) + datetime.timedelta(seconds=self.seconds)
        except (ValueError, OverflowError):
            return None


@lru_cache(maxsize=4096)
def parse_label(text: str) -> Label:
    """Take a label apart.

    >>> label = parse_label("Week 3, Sept 2025")
    >>> label.shape, label.fields, label.words
    ('NMY', (3, 9, 2025), ((0, 'week'),))
    """
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text, seconds = text.casefold(), 0
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[4] == "pm") if time[4] else int(time[1])
        text, seconds = text[: time.start()], 3600 * hour + 60 * int(time[2]) + int(time[3] or 0)
    tokens = _TOKEN.findall(text)
    shape, fields, words = "", [], []
    for digits, word in tokens:
        if digits:
            shape += "Y" if len(digits) == 4 else "N"
            fields.append(int(digits))
        elif word in MONTHS:
            shape += "M"
            fields.append(MONTHS[word])
        elif word not in WEEKDAYS:
            words.append((len(fields), word))
        elif len(tokens) == 1:
            shape, fields = "D", [WEEKDAYS[word]]
    number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
    return Label(shape, tuple(fields), tuple(words), seconds, number)


def identity(text: str) -> str:
    """Return the same text for all spellings of one period.

    >>> identity("W01") == identity("w 1"), identity("Sept") == identity("SEPTEMBER")
    (True, True)
    """
    label = parse_label(text)
    if label.number is not None and label.number.is_integer():
        return f"{label.number:.0f}"
    if label.shape == "M" and not label.words:
        return f"month {label.fields[0]}"
    if label.shape == "YNN" and not label.words:
        return f"date {label.fields} {label.seconds}"
    folded = unicodedata.normalize("NFKC", text).casefold()
    return "".join(re.sub(r"(?<![0-9.,])0+(?=[0-9])", "", folded).split())

"""Tells a misspelt period from a column that is about something else."""

import re
from collections.abc import Iterable, Iterator

from lotlab.io.vocabulary.labels import DAY_NAMES, MONTH_NAMES, MONTHS, Label, parse_label

_FULL_NAMES = (*" ".join(MONTH_NAMES).split(), *DAY_NAMES)
_SHORT_NAMES = (*(name[:3] for name in (*MONTH_NAMES, *DAY_NAMES)), "sept")
_SHORT_WORD = 4  # letters; one slip turns many such words into a month, as "day" into "may"
_LONGEST_TITLE = 60


def period_meant(title: str, periods: Iterable[str]) -> str:
    """Return a period of the same kind as these that is one slip from the title, or nothing.

    >>> period_meant("Apirl", ["Feb", "Mar"]), period_meant("Wek 3", ["Week 1", "Week 2"])
    ('April', 'Week 3')
    """
    if len(title) > _LONGEST_TITLE:
        return ""
    labels = list(map(parse_label, periods))
    kinds = {label.kind for label in labels}
    own_words = sorted({word for label in labels if label.fields for _, word in label.words})
    taken = {place for label in labels for place in _places(label)}
    for match in re.finditer(r"[^\W\d_]{2,}", title):
        word = match[0].casefold()
        swapped = (name for name in MONTHS if sorted(name) == sorted(word))
        for name in (*own_words, *_SHORT_NAMES, *_FULL_NAMES, *swapped):
            if not _one_slip(word, name):
                continue
            meant = title[: match.start()] + name.capitalize() + title[match.end() :]
            label = parse_label(meant)
            adjoins = any(
                n not in taken and not taken.isdisjoint({n % cycle + 1, (n - 2) % cycle + 1})
                for cycle in [7 if label.shape == "D" else 12]
                for n in _places(label)
            )
            sure = len(word) > _SHORT_WORD or name in own_words or sorted(name) == sorted(word)
            if label.fields and label.kind in kinds and (sure or adjoins or label.shape[1:]):
                return meant
    return ""


def _places(label: Label) -> Iterator[int]:
    """Yield the number of each month or weekday that a label names."""
    return (n for n, letter in zip(label.fields, label.shape, strict=True) if letter in "MD")


def _one_slip(a: str, b: str) -> bool:
    """Whether one letter was changed, added or dropped, or two neighbours were swapped."""
    while a and a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    swapped = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return a != b and (a[1:] in (b, b[1:]) or a == b[1:] or swapped)

"""Showing a user's text without letting it act."""

import re

# Controls, line separators, marks that reverse the direction of a line, and non-characters.
_ACTIVE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    r"""Spell out the characters that a terminal would obey, or that XML forbids.

    >>> print(printable("Łódź\x1b[2J"))
    Łódź\x1b[2J
    """
    return _ACTIVE.sub(lambda match: ascii(match[0])[1:-1], text)


def shortened(text: str, most: int) -> str:
    """Drop the middle of a long text: names often differ only at their ends.

    >>> shortened("Distribution centre 12", 12)
    'Distri…re 12'
    """
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-((most - 1) // 2) :]}"

"""The options that settle what a file leaves open."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from lotlab.model import InputError

DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The validated keywords of `lotlab.read` and `lotlab.read_plan`."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    periods: tuple[str, ...] = ()
    ignore_columns: tuple[str, ...] = ()
    flag_prefix: str = "--"  # how messages name an option: a plan's own start with --plan-

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMAL_MARKS:
            raise InputError(f"{self.flag('decimal')} must be point or comma, not {self.decimal!r}")
        if self.date_order is not None and self.date_order not in DATE_ORDERS:
            raise InputError(
                f"--date-order must be {' or '.join(DATE_ORDERS)}, not {self.date_order!r}"
            )

    def flag(self, name: str) -> str:
        return self.flag_prefix + name


def as_texts(values: str | Iterable[object] | None) -> tuple[str, ...]:
    """Take one text as a list of one, rather than as a list of letters."""
    if values is None:
        return ()
    return (values,) if isinstance(values, str) else tuple(map(str, values))


def note(message: str) -> None:
    """Say what a reader assumed or left out. The command line prints it as a warning."""
    warnings.warn(message, UserWarning, stacklevel=2)

"""The columns that a table of an instance, or of a plan, is expected to have."""

from collections.abc import Sequence
from dataclasses import dataclass

from lotlab.io.vocabulary.titles import is_period_title, parse_title


@dataclass(frozen=True)
class Schema:
    """Its quantity is what a column per period holds. Its extras are written only where used."""

    quantity: str
    costs: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    extras: tuple[str, ...] = ()

    @property
    def roles(self) -> tuple[str, ...]:
        return ("facility", *self.optional, "period", *self.costs, self.quantity)

    @property
    def amounts(self) -> tuple[str, ...]:
        return (*self.costs, self.quantity, *self.extras)

    @property
    def terms(self) -> tuple[str, ...]:
        """The amounts that a labelled cell can give."""
        return (*self.costs, *self.extras)

    @property
    def full_score(self) -> int:
        """The least score of a header that has what is needed."""
        return 3 + len(self.costs)

    def score(self, row: Sequence[str]) -> int:
        """Rate how much a row looks like the header."""
        roles = {parse_title(text).role for text in row if text}
        found = 2 * ("facility" in roles) + len(roles.intersection(self.costs))
        by_period = found and "period" not in roles and any(map(is_period_title, row))
        return found + bool(self.quantity in roles or by_period)


INSTANCE = Schema(
    "demand",
    costs=("setup_cost", "holding_cost"),
    optional=("supplier",),
    extras=("unit_cost", "opening_stock", "receipts"),
)
PLAN = Schema("order")

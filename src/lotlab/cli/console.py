"""Results go to standard output, everything else to standard error, and names stay text."""

import io
import json
import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from lotlab.io.text import printable


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with 1, which here means "infeasible"


def console(*, stderr: bool = False) -> Console:
    """Return a console that reads no markup, and does not wrap what goes to a file or pipe."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else 10_000
    return _Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def prepare_streams() -> None:
    """Let a stream that cannot encode a name spell it out instead of failing."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(line: str = "", style: str = "") -> None:
    """Print one line of a result."""
    console().print(Text(printable(line), style), soft_wrap=True)


def tell(line: str, style: str = "") -> None:
    """Print one line that is not part of the result."""
    console(stderr=True).print(Text(printable(line), style), soft_wrap=True)


def print_json(document: object) -> None:
    """Print one JSON document, in ASCII so that any stream carries it unchanged."""
    print(json.dumps(document, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], *, left: int = 1) -> None:
    """Print a table whose first `left` columns are text, and the rest figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for position, title in enumerate(header):
        table.add_column(
            Text(printable(title)), justify="left" if position < left else "right", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console().print(table)

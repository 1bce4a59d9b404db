"""Each text is written once, in Markdown. In HTML its formulas become MathML."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from lotlab.cuts.notation import number
from lotlab.io.text import printable

if TYPE_CHECKING:
    import jinja2

NO_BREAK = '<span style="white-space: nowrap">{}</span>'


@cache
def template(name: str) -> "jinja2.Template":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("lotlab.classroom", "texts"),
        autoescape=name.endswith(".html"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, text=printable)
    return environment.get_template(name)


def section(name: str, block: str, **values: Any) -> str:
    """Fill in one block of a text."""
    text = template(f"{name}.md")
    return "".join(text.blocks[block](text.new_context(values))).strip()


@lru_cache(maxsize=1000)  # a class's sheets share most of their formulas
def _mathml(formula: str, display: str) -> str:
    from latex2mathml.converter import convert

    # The converter does not know aligned, and would print its ampersands.
    formula = formula.replace(r"\begin{aligned}", r"\begin{array}{l}").replace("&", "")
    return convert(formula.replace("{aligned}", "{array}"), display=display)


def as_html(markdown: str) -> str:
    """Convert one of lotlab's own texts."""
    from markdown_it import MarkdownIt

    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        formula = _mathml(match[2], display="block" if match[1] == "$$" else "inline")
        # A browser would otherwise start a line with the comma after a formula.
        formulas.append(NO_BREAK.format(formula + match[3]) if match[3] else formula)
        return f"\ue000{len(formulas) - 1}\ue000"

    prose = re.sub(r"(\$\$?)([^$]+)\1([.,;:]?)", set_aside, markdown)
    html = MarkdownIt("commonmark", {"html": False}).enable("table").render(prose)
    return re.sub("\ue000([0-9]+)\ue000", lambda match: formulas[int(match[1])], html)

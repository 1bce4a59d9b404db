"""Turns the part of reStructuredText that the lessons use into Jupyter's Markdown."""

import re
from collections.abc import Collection
from textwrap import dedent, indent

HEADINGS = {"=": "#", "-": "##", "^": "###"}


def as_markdown(text: str, lessons: Collection[str]) -> str:
    """Convert a lesson's text. Links to `lessons` lead to the notebooks in the same folder."""
    # An indented paragraph belongs to the directive before it.
    parts = re.split(r"\n{2,}(?=\S)", text.strip())
    return "\n\n".join(_part(part, lessons) for part in parts)


def _part(part: str, lessons: Collection[str]) -> str:
    if heading := re.fullmatch(r"(.+)\n([=^-])\2{3,}(?:\n((?s:.+)))?", part):
        title = f"{HEADINGS[heading[2]]} {_inline(heading[1], lessons)}"
        return f"{title}\n\n{as_markdown(heading[3], lessons)}" if heading[3] else title
    directive = re.fullmatch(r"\.\. ([\w-]+):: *(.*)\n\n((?s:.+))", part)
    if directive is None:
        return _inline(re.sub(r"\n(?!- |\d+\. ) *", " ", part), lessons)
    name, argument, body = directive[1], directive[2], dedent(directive[3])
    if name == "math":
        return f"$$\n{body}\n$$"
    if name == "code-block":
        return f"```{argument}\n{body}\n```"
    if name == "admonition":
        # Some viewers would take a quote's marks into a formula of several lines.
        inner = re.sub(r"(?s)\$\$.+?\$\$", _on_one_line, as_markdown(body, lessons))
        return indent(f"**{_inline(argument, lessons)}**\n\n{inner}", "> ", lambda _: True)
    raise ValueError(f"a lesson uses the directive {name!r}, which has no form in a notebook")


def _on_one_line(formula: re.Match[str]) -> str:
    return " ".join(formula[0].split())


def _inline(text: str, lessons: Collection[str]) -> str:
    def convert(match: re.Match[str]) -> str:
        if match["code"]:
            return f"`{match['code']}`"
        if match["role"] == "math":
            return f"${match['content']}$"
        if match["role"] == "doc" and (link := re.fullmatch(r"(.+) <(.+)>", match["content"])):
            # The site's other pages are not beside a notebook.
            return f"[{link[1]}]({link[2]}.ipynb)" if link[2] in lessons else link[1]
        raise ValueError(f"a lesson uses {match[0]}, which has no form in a notebook")

    return re.sub(r"``(?P<code>.+?)``|:(?P<role>\w+):`(?P<content>.+?)`", convert, text)

"""The lessons as Jupyter notebooks."""

import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lotlab.course.lessons import Block, Lesson, read_lessons
from lotlab.course.markdown import as_markdown
from lotlab.io.atomic import PathLike, write_text
from lotlab.model import InputError

METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python"},
}


@dataclass(frozen=True)
class Delivery:
    written: list[Path]
    kept: list[Path]  # there already


def write_notebooks(folder: PathLike) -> Delivery:
    """Write the notebooks that a folder lacks: all of them, or none. No file is ever replaced."""
    folder, texts = Path(folder), notebook_texts()
    is_new = not os.path.lexists(folder)
    if is_new and not folder.parent.is_dir():
        raise InputError(f"{folder}: the folder {folder.parent} does not exist")
    if not is_new and not folder.is_dir():
        raise InputError(f"{folder} is not a folder; choose another name")
    paths = [folder / name for name in texts]
    kept = [path for path in paths if os.path.lexists(path)]
    written: list[Path] = []
    try:
        folder.mkdir(exist_ok=True)
        for path in paths:
            if not os.path.lexists(path):
                written.append(path)
                write_text(path, texts[path.name])
    except BaseException:
        with suppress(OSError):
            for path in written:
                path.unlink(missing_ok=True)
            if is_new:
                folder.rmdir()
        raise
    return Delivery(written, kept)


def notebook_texts() -> dict[str, str]:
    """Return each notebook by the name of its file."""
    lessons = read_lessons()
    names = [lesson.path.stem for lesson in lessons]
    texts = {}
    for lesson, following in zip(lessons, [*lessons[1:], None], strict=True):
        cells = list(_cells(lesson, names))
        if following is not None:
            link = f"[Lesson {following.title}]({following.path.stem}.ipynb)"
            cells.append(new_markdown_cell(f"---\n\nNext: {link}"))
        for n, cell in enumerate(cells, 1):
            cell["id"] = f"cell-{n}"  # random by default
        notebook = new_notebook(cells=cells, metadata=METADATA)
        texts[f"{lesson.path.stem}.ipynb"] = nbformat.writes(notebook) + "\n"
    return texts


def _cells(lesson: Lesson, names: Collection[str]) -> Iterator[nbformat.NotebookNode]:
    for block in [Block(lesson.introduction, ""), *lesson.blocks]:
        if block.text:
            yield new_markdown_cell(as_markdown(block.text, names))
        if block.code:
            yield new_code_cell(block.code)
        if block.exercise:
            yield new_markdown_cell(_folded(block.exercise, lesson, names))


def _folded(exercise: str, lesson: Lesson, names: Collection[str]) -> str:
    """A solution is text, so that running all cells neither shows it nor replaces an answer."""
    parts = [f"<details>\n<summary><b>Solution {exercise}</b> (click to open)</summary>"]
    for block in lesson.solutions[exercise]:
        if block.text:
            parts.append(as_markdown(block.text, names))
        if block.code:
            parts.append(f"```python\n{block.code}\n```")
    return "\n\n".join([*parts, "</details>"])

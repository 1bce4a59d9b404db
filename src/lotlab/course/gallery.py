"""The lessons as the site shows them: Sphinx-Gallery runs each with its solutions folded in."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent
from zipfile import ZipFile

from lotlab.course.lessons import SOURCES, Block, Lesson, read_lessons
from lotlab.course.notebooks import notebook_texts


def write_scripts(folder: Path) -> None:
    """Fill the folder that Sphinx-Gallery reads."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    shutil.copy(SOURCES / "GALLERY_HEADER.rst", folder)
    for lesson in read_lessons():
        parts = [f'r"""\n{lesson.introduction}\n"""', *map(_source, _with_solutions(lesson))]
        (folder / lesson.path.name).write_text("\n\n".join(parts) + "\n", encoding="utf-8")


def replace_downloads(folder: Path) -> None:
    """Offer the student's files in place of Sphinx-Gallery's, which would run the solutions."""
    for name, text in notebook_texts().items():
        notebook = folder / name
        notebook.write_text(text, encoding="utf-8")
        script = Path(shutil.copy(SOURCES / f"{notebook.stem}.py", folder))
        with ZipFile(notebook.with_suffix(".zip"), "w") as archive:
            for path in (notebook, script):
                archive.write(path, path.name)


def _with_solutions(lesson: Lesson) -> Iterator[Block]:
    for block in lesson.blocks:
        yield block
        if block.exercise:
            yield _html(f'<details class="solution"><summary>Solution {block.exercise}</summary>')
            yield from lesson.solutions[block.exercise]
            yield _html("</details>")


def _html(tags: str) -> Block:
    return Block(f".. raw:: html\n\n   {tags}", "")


def _source(block: Block) -> str:
    return f"# %%\n{indent(block.text, '# ', lambda _: True)}\n\n{block.code}".rstrip()

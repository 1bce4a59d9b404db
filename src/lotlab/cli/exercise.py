"""``lotlab exercise``"""

from pathlib import Path
from typing import Annotated

import typer

from lotlab.cli.console import print_table, say, tell
from lotlab.cli.options import Source, with_source
from lotlab.cli.progress import progress_line
from lotlab.model import InputError

NOT_VALID = 1

exercise = typer.Typer(help="Make and mark exercises. Check inequalities.", no_args_is_help=True)

EncodingOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The code page of text that is not Unicode.")
]


@exercise.command()
def kinds() -> None:
    """List the kinds of exercise."""
    from lotlab.classroom.kinds import BY_KIND

    print_table(["kind", "task"], [[name, cls.title] for name, cls in BY_KIND.items()], left=2)


@exercise.command()
def make(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new folder to write.")],
    students: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A name per line, or a .csv with a column 'student'."),
    ] = None,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="Without a list: how many sheets. Default 1.")
    ] = None,
    kind: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A question. May be repeated; by default one of each."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="By default, one that nobody can guess.")
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The sheets' heading.")] = None,
    encoding: EncodingOption = None,
) -> None:
    """Write exercises and worked solutions. Each student gets a sheet, answer file and notebook."""
    from lotlab.classroom import KINDS, make_assignment, write_handouts
    from lotlab.classroom.handouts.assignment import TITLE
    from lotlab.classroom.handouts.folder import require_new_folder
    from lotlab.classroom.handouts.roster import read_class_list

    if students is not None and count is not None:
        raise InputError("give --students or --count, not both")
    require_new_folder(folder)
    names = read_class_list(students, encoding) if students else 1 if count is None else count
    with progress_line("exercises") as update:
        assignment = make_assignment(names, kinds=kind or KINDS, seed=seed, title=title or TITLE)
        write_handouts(assignment, folder, on_progress=update)
    sheets = f"{len(assignment.sheets):,} sheet{'s' * (len(assignment.sheets) > 1)}"
    tell(f"Wrote {sheets} with --seed {assignment.seed}")
    tell(f"Hand out {folder / 'students'}; keep {folder / 'teacher'}")


@exercise.command()
def mark(
    key: Annotated[
        Path, typer.Argument(metavar="KEY", help="The folder that 'make' wrote, or its key.json.")
    ],
    answers: Annotated[
        Path, typer.Argument(metavar="ANSWERS", help="A folder of .txt and .ipynb files.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The marks, as .csv.")
    ] = Path("marks.csv"),
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace that file.")] = False,
    run_code: Annotated[
        bool, typer.Option("--run-code", help="Run the students' separators. This is no sandbox.")
    ] = False,
    time_limit: Annotated[
        float, typer.Option(metavar="S", help="Seconds for each student's code.")
    ] = 10.0,
    encoding: EncodingOption = None,
) -> None:
    """Mark a folder of answers into one CSV file."""
    from lotlab.classroom import mark_folder, read_assignment
    from lotlab.classroom.marking.gradebook import require_marks_file

    require_marks_file(output, overwrite)
    assignment = read_assignment(key)
    with progress_line("marking") as update:
        book = mark_folder(
            assignment,
            answers,
            run_code=run_code,
            time_limit=time_limit,
            encoding=encoding,
            on_progress=update,
        )
    book.write(output, overwrite=overwrite)
    rows = book.students.items()
    print_table(["student", "total"], [[n, f"{r.total:.2f} of {len(r.marks)}"] for n, r in rows])
    for name, row in rows:
        if row.notes:
            tell(f"{name}: {' '.join(row.notes)}", "yellow")
    for reason in book.unmatched.values():
        tell(reason, "yellow")
    if not run_code and any(e.takes_code for sheet in assignment.sheets.values() for e in sheet):
        tell("Separators are marked only with --run-code.")
    tell(f"Wrote {output}")


@exercise.command()
@with_source()
def check(
    source: Source,
    inequality: Annotated[
        str,
        typer.Option(
            "--inequality", "-i", metavar="TEXT", help="A linear inequality in x, s and y."
        ),
    ],
    time_limit: Annotated[float, typer.Option(metavar="S", help="The most seconds.")] = 20.0,
) -> None:
    """Say whether an inequality is valid. Also whether it is a facet; not valid exits with 1."""
    from lotlab.classroom import check_inequality

    verdict = check_inequality(inequality, source.read(), time_limit=time_limit)
    for line in str(verdict).split("\n"):
        say(line)
    if not verdict.valid:
        raise typer.Exit(NOT_VALID)

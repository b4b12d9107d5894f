"""`tvex report`."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import Engine, EngineOption, LangOption, build_path, language
from tvex.cli.output import one_line, print_table, progress
from tvex.cli.semester import counted, finish, open_classroom, report_open
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import CopyFlag
    from tvex.classroom.reports import Rows
    from tvex.classroom.sheet_results import Result
    from tvex.intake.collect import Problem

_BOM = "\ufeff"  # Without it, Excel takes a CSV file for Windows-1252.
_LOST = {
    "none": "at no loss",
    "exercises": "no points for these exercises",
    "sheet": "no points for the sheet",
}


class Format(StrEnum):
    table = "table"
    csv = "csv"
    xlsx = "xlsx"
    public = "public"
    moodle = "moodle"
    plots = "plots"


_BY_SUFFIX = {".csv": Format.csv, ".xlsx": Format.xlsx, ".pdf": Format.plots}


def report(
    wish: Annotated[
        Format | None,
        typer.Option(
            "--format",
            help="public is the pseudonymous list. By default the ending of --out decides.",
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option(help="The file to write.")] = None,
    worksheet: Annotated[
        Path | None, typer.Option(help="The grading worksheet downloaded from Moodle.")
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(help="The sheet for the worksheet or the plots.")
    ] = None,
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
) -> None:
    """Show points, admission and bonus, or write them to a file."""
    from tvex.classroom import copy_flags, overview, reports
    from tvex.classroom.plots import plots_document
    from tvex.files import write_file

    by_suffix = _BY_SUFFIX.get(out.suffix.lower()) if out else Format.table
    chosen = wish or (Format.moodle if worksheet else by_suffix)
    if chosen is None or (chosen is Format.public and by_suffix in (None, Format.plots)):
        raise InputError(f"{out}: let the name end in .csv or .xlsx, or in .pdf for the plots")
    if (chosen is Format.moodle) != (worksheet is not None):
        raise InputError("--format moodle goes with --worksheet FILE, as downloaded from Moodle")
    if sheet and chosen not in (Format.moodle, Format.plots):
        raise InputError("--sheet is for the worksheet and the plots; admission needs all sheets")
    room = open_classroom(sheet)
    if out and out.exists() and out.samefile(room.book.path):
        raise InputError(f"{out}: that is the gradebook")
    seen = overview(room)
    for warning in seen.warnings:
        progress(warning)
    results = [result for result in seen.results if sheet in (None, result.sheet)]
    flags = copy_flags(room, results)
    problems: Sequence[Problem] = ()
    if worksheet:
        problems = _fill_worksheet(worksheet, results, out)
    elif chosen is Format.plots:
        document = plots_document(room, results, language(room.course, lang))
        path = out or build_path("plots.pdf")
        write_file(path, room.typesetter(engine.value).render(document).pdf)
        print(path)
    elif chosen is Format.public:
        _write_rows(reports.public_rows(seen), by_suffix, out)
    else:
        _write_rows(reports.class_rows(seen, flags), chosen, out)
        if chosen is Format.table and not out:
            for flag in flags:
                print(one_line(f"{flag.student.id}, sheet {flag.sheet}: {_with_ruling(flag)}"))
    report_open(room, sheet, results, flags)
    finish(problems)


def _with_ruling(flag: "CopyFlag") -> str:
    if not (ruling := flag.ruling):
        return flag.message
    lost = f", {_LOST[ruling.consequence]}" if ruling.verdict == "upheld" else ""
    return f"{flag.message} ({ruling.verdict} by {ruling.author}{lost}: {ruling.reason})"


def _write_rows(rows: "Rows", chosen: Format | None, out: Path | None) -> None:
    from tvex.classroom import reports
    from tvex.files import write_file

    if chosen is Format.table:
        if out:
            raise InputError("the table is for the terminal; use --format csv or xlsx with --out")
        heads, *body = ([reports.shown(value) for value in row] for row in rows)
        numeric = [head for head in heads if head.startswith(("Sheet", "Points", "Open", "Max"))]
        print_table(heads, body, right=",".join(numeric))
    elif chosen is Format.csv and not out:
        print(reports.to_csv(rows), end="")
    else:
        path = out or build_path("points.xlsx")
        content = _BOM + reports.to_csv(rows) if chosen is Format.csv else reports.to_xlsx(rows)
        write_file(path, content)
        print(path)


def _fill_worksheet(
    worksheet: Path, results: list["Result"], out: Path | None
) -> Sequence["Problem"]:
    from tvex.classroom.worksheet import fill_worksheet
    from tvex.files import write_file

    if len({result.sheet for result in results}) > 1:
        raise InputError("say with --sheet which sheet the worksheet is for")
    filled = fill_worksheet(worksheet, results)
    path = out or build_path(f"{worksheet.stem}-filled.csv")
    write_file(path, _BOM + filled.text)
    print(f"{counted(filled.filled, 'grade')} in {path}")
    return filled.problems

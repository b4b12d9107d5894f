"""`tvex report`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import Engine, EngineOption, LangOption, build_path, language
from tvex.cli.output import one_line, print_table, progress
from tvex.cli.semester import counted, finish, one_sheet, open_classroom, report_open
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import Classroom, CopyFlag, ExamGrades
    from tvex.classroom.reports import Rows
    from tvex.intake.collect import Problem

_BOM = "\ufeff"  # Without it, Excel takes a CSV file for Windows-1252.
_NUMERIC = ("Sheet", "Points", "Open", "Max", "Total", "From", "Students")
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
        str | None,
        typer.Option(help="An exam, for its grades; or the sheet for the worksheet or the plots."),
    ] = None,
    group: Annotated[
        str | None, typer.Option(help="Only this group or tutor's students, from the roster.")
    ] = None,
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
) -> None:
    """Show points, admission and bonus, or an exam's grades, or write them to a file."""
    from tvex.classroom import copy_flags, exam_grades, overview, reports
    from tvex.files import write_file

    by_suffix = _BY_SUFFIX.get(out.suffix.lower()) if out else Format.table
    chosen = wish or (Format.moodle if worksheet else by_suffix)
    if chosen is None or (chosen is Format.public and by_suffix in (None, Format.plots)):
        raise InputError(f"{out}: let the name end in .csv or .xlsx, or in .pdf for the plots")
    if (chosen is Format.moodle) != (worksheet is not None):
        raise InputError("--format moodle goes with --worksheet FILE, as downloaded from Moodle")
    room = open_classroom(sheet)
    is_exam = bool(sheet and room.course.settings.exam(sheet))
    if sheet and not is_exam and chosen not in (Format.moodle, Format.plots):
        raise InputError(
            "--sheet is for the worksheet and the plots, or for an exam; admission needs all sheets"
        )
    if out and out.exists() and out.samefile(room.book.path):
        raise InputError(f"{out}: that is the gradebook")
    seen = overview(room, group=group)
    for warning in seen.warnings:
        progress(warning)
    results = [result for result in seen.results if sheet in (None, result.sheet)]
    flags = copy_flags(room, results)
    problems: Sequence[Problem] = ()
    if worksheet:
        problems = _fill_worksheet(room, sheet, worksheet, out, group)
    elif chosen is Format.plots:
        from tvex.classroom.plots import plots_document

        document = plots_document(room, results, language(room.course, lang))
        path = out or _default_path("plots", group, "pdf")
        write_file(path, room.typesetter(engine.value).render(document).pdf)
        print(path)
    else:
        is_public = chosen is Format.public
        form = by_suffix if is_public else chosen
        if sheet:
            exam = exam_grades(room, sheet)
            own = [each for each in exam.grades if group is None or each.student.is_in(group)]
            exam = replace(exam, grades=own)
            problems = _report_grades(room, exam, form, out, group, public=is_public)
        else:
            rows = reports.public_rows(seen) if is_public else reports.class_rows(seen, flags)
            _write_tables({"Points": rows}, form, out, _default_path("points", group))
            for name in seen.exams:
                progress(f"`tvex report --sheet {name}` gives the grades of that exam.")
    if chosen is Format.table:
        for flag in flags:
            print(one_line(f"{flag.student.id}, sheet {flag.sheet}: {_with_ruling(flag)}"))
    report_open(room, sheet, results, flags, group)
    finish(problems)


def _report_grades(
    room: "Classroom",
    exam: "ExamGrades",
    form: Format | None,
    out: Path | None,
    group: str | None,
    *,
    public: bool,
) -> list["Problem"]:
    from tvex.classroom import grade_rows, reports
    from tvex.classroom.feedback_folders import count_current
    from tvex.intake.collect import Problem

    rows = grade_rows.public_grade_rows(room, exam) if public else grade_rows.grade_rows(exam)
    spread, figures = grade_rows.distribution_rows(exam), grade_rows.summary(exam)
    line = ", ".join(f"{name}: {figure:g}" for name, figure in figures.items()).capitalize()
    if form is Format.table:  # Empty columns would only narrow the others.
        used = [any(map(reports.shown, column)) for _, *column in zip(*rows, strict=True)]
        rows = [list(compress(row, used)) for row in rows] if any(used) else rows
    elif form is Format.xlsx:
        spread += [[None] * 3, *([name.capitalize(), None, n] for name, n in figures.items())]
    default = _default_path(f"grades-{exam.sheet}", group)
    _write_tables({"Grades": rows, "Distribution": spread}, form, out, default)
    if form is Format.table:
        print(f"\n{line}")
    else:
        progress("Grades: " + ", ".join(f"{n} × {g.name}" for g, n in exam.distribution.items()))
        progress(line)
    folder = build_path("feedback")
    current, due = count_current(room, exam, folder)
    if due:
        advice = f"; `tvex feedback --sheet {exam.sheet}` writes them" * (current < due)
        place = folder / f"sheet-{exam.sheet}"
        progress(f"PDFs for the inspection: {current} of {due} are up to date in {place}{advice}.")
    return [Problem("course.toml", exam.problem)] if exam.problem else []


def _default_path(stem: str, group: str | None, ending: str = "xlsx") -> Path:
    """A group's file does not replace that of the class."""
    from tvex.intake.roster import safe_file_name

    return build_path(f"{stem}-{safe_file_name(group)}.{ending}" if group else f"{stem}.{ending}")


def _with_ruling(flag: "CopyFlag") -> str:
    if not (ruling := flag.ruling):
        return flag.message
    lost = f", {_LOST[ruling.consequence]}" if ruling.verdict == "upheld" else ""
    return f"{flag.message} ({ruling.verdict} by {ruling.author}{lost}: {ruling.reason})"


def _write_tables(
    tables: Mapping[str, "Rows"], chosen: Format | None, out: Path | None, default: Path
) -> None:
    """Prints or writes the tables. A CSV file holds only the first."""
    from tvex.classroom import reports
    from tvex.files import write_file

    rows = next(iter(tables.values()))
    if chosen is Format.table:
        if out:
            raise InputError("the table is for the terminal; use --format csv or xlsx with --out")
        for table in tables.values():
            if table is not rows:
                print()
            heads, *body = ([reports.shown(value) for value in row] for row in table)
            print_table(heads, body, right=",".join(h for h in heads if h.startswith(_NUMERIC)))
    elif chosen is Format.csv and not out:
        print(reports.to_csv(rows), end="")
    else:
        path = out or default
        content = _BOM + reports.to_csv(rows) if chosen is Format.csv else reports.to_xlsx(tables)
        write_file(path, content)
        print(path)


def _fill_worksheet(
    room: "Classroom", sheet: str | None, worksheet: Path, out: Path | None, group: str | None
) -> Sequence["Problem"]:
    from tvex.classroom.worksheet import fill_worksheet
    from tvex.classroom.worksheet_rows import WorksheetFile
    from tvex.files import write_file

    sheet = one_sheet(room, sheet, "worksheet")
    filled = fill_worksheet(room, sheet, WorksheetFile.at(worksheet), group=group)
    path = out or _default_path(f"{worksheet.stem}-filled", group, "csv")
    write_file(path, _BOM + filled.text)
    print(f"{counted(filled.filled, 'grade')} in {path}")
    for note in filled.notes:
        print(one_line(note))
    return filled.problems

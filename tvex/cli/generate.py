"""`tvex generate` and `tvex formulas`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import (
    Engine,
    EngineOption,
    LangOption,
    Language,
    OnlyOption,
    SheetOption,
    build_path,
    engine_name,
    language,
    looking_for_latex,
    open_course,
    plan_of,
    typesetter_for,
)
from tvex.cli.output import progress
from tvex.cli.semester import EmlOption, counted, finish, progress_bar, report_sweep
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.classroom import Classroom
    from tvex.classroom.issuing import Order
    from tvex.course.course import Course, SheetPlan
    from tvex.intake.collect import Problem


def generate(
    sheet: SheetOption,
    seed: Annotated[
        int | None, typer.Option(help="The variant; the same seed gives the same givens.")
    ] = None,
    original: Annotated[
        bool, typer.Option("--original", help="Use the course's own givens.")
    ] = False,
    roster: Annotated[
        Path | None,
        typer.Option(
            help="A CSV or XLSX list; its students get a personal sheet, or an exam if admitted."
        ),
    ] = None,
    enrolled: Annotated[
        bool,
        typer.Option(
            "--enrolled", help="All students in the gradebook, beside a roster or without one."
        ),
    ] = False,
    merged: Annotated[
        bool, typer.Option("--merged", help="Also join the roster's sheets, for printing.")
    ] = False,
    eml: EmlOption = False,
    everyone: Annotated[
        bool, typer.Option("--everyone", help="Give an exam also to those who are not admitted.")
    ] = False,
    only: OnlyOption = None,
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
    out: Annotated[Path | None, typer.Option(help="The folder; by default under build/.")] = None,
) -> None:
    """Make a fillable sheet, its worked solution and its key, or one for each student."""
    import secrets

    is_for_class = bool(roster or enrolled)
    if is_for_class and (original or seed is not None):
        raise InputError(
            f"{'--roster' if roster else '--enrolled'} cannot go with --seed or --original: each "
            "student's figures derive from the secret in the gradebook"
        )
    if not is_for_class and (merged or eml):
        raise InputError("--merged and --eml need --roster")
    with looking_for_latex(engine):
        course = open_course()
        plan = plan_of(course, sheet, only)
    is_exam = bool(course.settings.exam(sheet))
    if is_exam and eml:
        raise InputError(f"sheet {sheet} is an exam, which is not mailed; leave --eml out")
    if everyone and not (is_for_class and is_exam):
        raise InputError("--everyone needs --roster, and a sheet that is an exam")
    if is_exam:
        from tvex.sheets.exam_form import check_printable

        check_printable(course, plan)
    if is_for_class:
        folder = out or build_path(f"sheet-{sheet}")
        finish(
            _issue(
                course,
                plan,
                roster,
                lang,
                engine,
                folder,
                enrolled=enrolled,
                merged=merged,
                eml=eml,
                everyone=everyone,
            )
        )
    if original:
        seed = None
    elif seed is None:
        seed = secrets.randbelow(1_000_000)
        progress(f"No seed was given, so this is seed {seed}.")
    folder = out or build_path(f"sheet-{sheet}-{'original' if original else f'seed-{seed}'}")

    from tvex.sheets import generating
    from tvex.sheets.sheet import Sheet
    from tvex.typeset.embedded import embedded

    if out and out.is_dir():  # Only then is the classroom worth loading.
        from tvex.classroom.sheet_folders import check_free_for_seed

        check_free_for_seed(out)
    typesetter = typesetter_for(course, engine)
    drawn = Sheet.draw(course, plan, language(course, lang), seed)
    for warning in generating.generate(course, drawn, seed, typesetter, folder):
        progress(f"Too wide for the page: {warning}")
    print(f"Typeset with {engine_name(typesetter.engine)}:")
    data = embedded((folder / "sheet.pdf").read_bytes())
    for name in ("sheet.pdf", "solution.pdf", "answers.txt", "key.json", *data):
        print(folder / name)
    if is_exam:
        progress("This is a sample, whose scans cannot be graded; --roster issues the exam.")


def _issue(
    course: "Course",
    plan: "SheetPlan",
    roster: Path | None,
    lang: Language | None,
    engine: Engine,
    folder: Path,
    *,
    enrolled: bool,
    merged: bool,
    eml: bool,
    everyone: bool,
) -> list["Problem"]:
    from tvex.intake.roster import Roster, load_roster

    listed = load_roster(roster) if roster else Roster()

    from tvex.classroom import Classroom, drafts, is_spare, issuing, logins, printing, sheet_folders
    from tvex.files import make_folder
    from tvex.intake.collect import Problem
    from tvex.lti.off_roster import off_roster

    room = Classroom(course)
    listed = logins.with_known_ids(room, listed)
    unlisted = off_roster(room, plan.name, listed.students, launched_only=not enrolled)
    students = listed.students + unlisted * enrolled
    if not (students or roster):
        raise InputError("nobody is enrolled yet; give a list of students with --roster")
    if unlisted and not enrolled:
        progress(
            f"{roster} lacks {counted(len(unlisted), 'student')} whom a learning platform has "
            "enrolled; --enrolled adds them."
        )
    typesetter = room.typesetter(engine.value)
    sheet_folders.check_free_for_class(room, folder, plan.name, students)
    make_folder(folder)
    before = sheet_folders.stamps(folder)
    spoken = language(course, lang) if lang else None
    order = issuing.order_sheet(room, plan, students, spoken, typesetter.engine, everyone=everyone)
    logins.remember_logins(room, listed)
    others = [each for each in listed.left_out if not each.may_be_student]
    for note in [*(f"{roster}: {each}." for each in [*others, *listed.notes]), *order.notes]:
        progress(note)
    if not order.students:
        raise InputError(
            f"{roster or 'the gradebook'}: nobody on it gets a copy, and the exam has no spares"
        )
    with progress_bar("Issuing") as show:
        problems = printing.print_order(room, order, folder, typesetter.engine, show)
    failed = {Path(problem.file).name for problem in problems}
    done = [s for s in order.students if printing.sheet_path(folder, s).name not in failed]
    is_exam, used = bool(course.settings.exam(plan.name)), engine_name(typesetter.engine)
    spares = sum(map(is_spare, done))
    made = counted(len(done), "sheet")
    if is_exam:
        made = f"{counted(len(done) - spares, 'personal exam')} and {counted(spares, 'spare')}"
    print(f"{made} ({order.new} new), typeset with {used}:")
    for name in ("sheets", "solutions", "keys", *([] if is_exam else ["answers"])):
        print(folder / name)
    if done and printing.data_folder(folder, done[0]).is_dir():
        print(printing.data_folder(folder, done[0]).parent)
    if is_exam and done:
        _print_exam(room, order, done, folder, typesetter.engine)
    elif merged and done:
        joined = folder / sheet_folders.MERGED
        printing.merge((printing.sheet_path(folder, s) for s in done), joined)
        print(joined)
    if eml and done:
        problems += drafts.sheet_drafts(room, plan.name, done, folder)
        print(folder / "mails")
        for warning in drafts.link_warnings(room, plan.name):
            progress(warning)
    sweep = sheet_folders.remove_outdated(
        room, folder, before, merged=(merged or is_exam) and bool(done)
    )
    problems += [Problem(str(roster), str(each)) for each in listed.left_out if each.may_be_student]
    return problems + report_sweep(sweep, "" if is_exam else "--eml and --merged write new ones")


def _print_exam(
    room: "Classroom", order: "Order", done: list[str], folder: Path, engine: str
) -> None:
    from tvex.classroom.exam_printing import print_exam

    run = print_exam(room, order, done, folder, engine)
    print(f"Print on both sides, once ({counted(run.leaves, 'sheet')} of paper): {run.whole}")
    if run.added:
        print(f"If you have printed it before, print only the new copies: {run.added}")
    print(f"Print the attendance list, which has the same order: {run.attendance}")
    print(
        "After the exam, scan both sides of all pages. Then run `tvex grade SCANS`, `tvex review` "
        f"and `tvex report --sheet {order.plan.name}`."
    )


def formulas(
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
    out: Annotated[
        Path | None, typer.Option(help="The folder, or the name of the PDF; by default build/.")
    ] = None,
) -> None:
    """Print the numbered formula book that the solutions cite."""
    from tvex.files import write_file
    from tvex.sheets.formula_book import formula_book

    course = open_course()
    out = out or build_path()
    path = out if out.suffix.lower() == ".pdf" else out / "formulas.pdf"
    typesetter = typesetter_for(course, engine)
    write_file(path, typesetter.render(formula_book(course, language(course, lang))).pdf)
    print(f"Typeset with {engine_name(typesetter.engine)}:\n{path}")

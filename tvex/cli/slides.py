"""`tvex slides`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import (
    Engine,
    EngineOption,
    LangOption,
    OnlyOption,
    SheetOption,
    build_path,
    engine_name,
    language,
    looking_for_latex,
    open_course,
    plan_of,
)
from tvex.cli.output import progress
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.course.course import Course
    from tvex.document.deck import Slide
    from tvex.sheets.documents import SheetDocuments


def slides(
    sheet: SheetOption,
    seed: Annotated[
        int | None, typer.Option(help="A variant; by default the course's own givens.")
    ] = None,
    only: OnlyOption = None,
    handout: Annotated[
        bool, typer.Option("--handout", help="Each slide once, without steps.")
    ] = False,
    with_class: Annotated[
        bool,
        typer.Option("--class", help="End each exercise on how the class did, without names."),
    ] = False,
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
    out: Annotated[Path | None, typer.Option(help="The folder; by default under build/.")] = None,
) -> None:
    """Make a sheet's tasks and derivations into slides for the lecture hall."""
    with looking_for_latex(engine, slides=True):
        course = open_course()
        plan = plan_of(course, sheet, only)

        from tvex.sheets.deck import deck
        from tvex.sheets.documents import SheetDocuments, Stamp
        from tvex.sheets.generating import variant_label, write_rendered
        from tvex.sheets.sheet import Sheet
        from tvex.typeset.slides import SlideSetter

    setter = SlideSetter(engine.value, course.template_dirs)
    drawn = Sheet.draw(course, plan, language(course, lang), seed)
    documents = SheetDocuments(course, drawn, Stamp(variant_label(seed, drawn), ""))
    endings = _class_slides(course, documents) if with_class else None
    rendered = setter.render(deck(documents, handout=handout, endings=endings))
    name = f"slides-{sheet}" + ("" if seed is None else f"-seed-{seed}") + "-handout" * handout
    folder = out or build_path(name)
    write_rendered(rendered, folder, "slides")
    print(f"Typeset with {engine_name(setter.engine)}:\n{folder / 'slides.pdf'}")


def _class_slides(course: "Course", documents: "SheetDocuments") -> dict[str, list["Slide"]]:
    from tvex import classroom
    from tvex.classroom.class_slides import class_slide
    from tvex.cli.semester import progress_bar

    sheet = documents.sheet.plan.name
    room = classroom.Classroom.open(course)
    for warning in room.catch_up(collecting=progress_bar):
        progress(warning)
    room.sheets(sheet)
    results = classroom.results(room, sheet)
    statistics = classroom.sheet_statistics(results, sheet, documents.lang)
    if not statistics.handed_in:
        raise InputError(f"--class: no submission of sheet {sheet} counts yet; run `tvex grade`")
    for warning in classroom.stale_sheets(room, results):
        progress(warning)
    composers = {composer.script.id: composer for composer in documents.composers}
    if unseen := [name for name in composers if name not in statistics.exercises]:
        progress(f"The class's sheet {sheet} did not have {', '.join(unseen)}.")
    return {
        name: [class_slide(composer, statistics)]
        for name, composer in composers.items()
        if name not in unseen
    }

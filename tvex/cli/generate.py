"""`tvex generate` and `tvex formulas`."""

from pathlib import Path
from typing import Annotated

import typer

from tvex.cli.options import (
    Engine,
    EngineOption,
    LangOption,
    OnlyOption,
    engine_name,
    language,
    open_course,
    typesetter_for,
)
from tvex.cli.output import progress


def generate(
    sheet: Annotated[str, typer.Option(help="The sheet, such as 2; `tvex list` shows them.")],
    seed: Annotated[
        int | None, typer.Option(help="The variant; the same seed gives the same figures.")
    ] = None,
    original: Annotated[
        bool, typer.Option("--original", help="Use the course's own figures.")
    ] = False,
    only: OnlyOption = None,
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
    out: Annotated[Path | None, typer.Option(help="The folder; by default under build/.")] = None,
) -> None:
    """Make a fillable sheet, its worked solution and its key."""
    import secrets

    course = open_course()
    plan = course.sheet(sheet)
    if only is not None:
        plan = plan.only(only.replace(",", " ").split())
    if original:
        seed = None
    elif seed is None:
        seed = secrets.randbelow(1_000_000)
        progress(f"No seed was given, so this is seed {seed}.")
    folder = out or Path("build", f"sheet-{sheet}-{'original' if original else f'seed-{seed}'}")

    from tvex.sheets import generating
    from tvex.sheets.sheet import Sheet

    typesetter = typesetter_for(course, engine)
    drawn = Sheet.draw(course, plan, language(course, lang), seed)
    for warning in generating.generate(course, drawn, seed, typesetter, folder):
        progress(f"Too wide for the page: {warning}")
    print(f"Typeset with {engine_name(typesetter)}:")
    for name in ("sheet.pdf", "solution.pdf", "answers.txt", "key.json"):
        print(folder / name)


def formulas(
    lang: LangOption = None,
    engine: EngineOption = Engine.auto,
    out: Annotated[Path, typer.Option(help="The folder, or the name of the PDF.")] = Path("build"),
) -> None:
    """Print the numbered formula book that the solutions cite."""
    from tvex.files import write_file
    from tvex.sheets.formula_book import formula_book

    course = open_course()
    path = out if out.suffix.lower() == ".pdf" else out / "formulas.pdf"
    typesetter = typesetter_for(course, engine)
    write_file(path, typesetter.render(formula_book(course, language(course, lang))).pdf)
    print(f"Typeset with {engine_name(typesetter)}:\n{path}")

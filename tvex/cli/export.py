"""`tvex export moodle`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import LangOption, OnlyOption, build_path, language, open_course, plan_of
from tvex.cli.output import one_line, print_table, progress
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.moodle.export import Category

_MOST_VARIANTS = 1000

app = typer.Typer(
    help="Write exercises for another system.", no_args_is_help=True, rich_markup_mode=None
)


@app.command()
def moodle(
    sheet: Annotated[str, typer.Option(help="The sheet, such as 2; `tvex list` shows them.")],
    variants: Annotated[int, typer.Option(help="How many questions each exercise gets.")] = 50,
    only: OnlyOption = None,
    lang: LangOption = None,
    seed: Annotated[int, typer.Option(help="The first variant; the others follow on.")] = 1,
    out: Annotated[
        Path | None, typer.Option(help="The XML file, or a folder for it; by default build/.")
    ] = None,
) -> None:
    """Write a sheet as Moodle XML: a category for each exercise, a question for each variant."""
    if not 1 <= variants <= _MOST_VARIANTS:
        raise InputError(f"--variants is {variants}; it must be from 1 to {_MOST_VARIANTS}")
    course = open_course()
    plan = plan_of(course, sheet, only)
    path = out or build_path()
    if out is None or path.is_dir():
        path /= f"sheet-{sheet}-moodle.xml"

    from tvex.files import make_folder, write_file
    from tvex.moodle.export import categories
    from tvex.moodle.moodle_xml import document

    make_folder(path.parent)
    found = []
    for category in categories(course, plan, language(course, lang), variants, seed):
        found.append(category)
        if variants >= 10:
            progress(f"{category.listing.exercise}: done ({len(found)} of {len(plan.listings)})")
    content = document(element for category in found for element in category.elements)
    write_file(path, content)
    _report(found, variants)
    count = sum(category.variants for category in found)
    print(f"\nQuestions: {count}, in {len(content) / 1e6:.1f} MB of Moodle XML:\n{path}")


def _report(found: Sequence["Category"], wanted: int) -> None:
    heads = ["Exercise", "Questions", "Points in Moodle", "Points on the sheet"]
    rows = ([c.listing.exercise, c.variants, f"{c.points:g}", f"{c.sheet_points:g}"] for c in found)
    print_table(heads, rows, right=",".join(heads[1:]))
    print("In a quiz, give each exercise's random question its points in Moodle.")
    _print_list(
        "Moodle cannot mark these answers; their questions say so:",
        [
            f"{c.listing.exercise} {label}: {reason}"
            for c in found
            for label, reason in c.unmarked.items()
        ],
    )
    _print_list(
        "With nothing for Moodle to mark, these are essay questions for a person:",
        [c.listing.exercise for c in found if c.is_essay],
    )
    _print_list(
        f"Fewer than {wanted} different variants were found; none is exported twice:",
        [f"{c.listing.exercise}: {c.variants}" for c in found if c.variants < wanted],
    )
    places: dict[str, list[str]] = {}
    for category in found:
        for label, difference in category.differences:
            places.setdefault(difference, []).append(f"{category.listing.exercise} {label}")
    _print_list(
        "Moodle's marks differ from tvex's:",
        [
            "follow-through is not carried over, so an error also costs what builds on it",
            *(f"{difference}: {', '.join(labels)}" for difference, labels in places.items()),
        ],
    )


def _print_list(heading: str, lines: Sequence[str]) -> None:
    if lines:
        print(f"\n{heading}", *(f"  {one_line(line)}" for line in lines), sep="\n")

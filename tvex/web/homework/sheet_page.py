"""The page of a sheet that is open or closed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fastapi.responses import Response
from markupsafe import Markup
from starlette.concurrency import run_in_threadpool

from tvex.classroom.online import saving
from tvex.classroom.online.saving import Outcome, Typing
from tvex.intake.roster import team_title
from tvex.sheets.instructions import HOW_TO_TYPE_NUMBERS
from tvex.web.homework.papers import Paper, Papers
from tvex.web.homework.sendings import sealed, versions
from tvex.web.homework.states import Place


@dataclass(frozen=True)
class Unsaved:
    """An answer that a form without a script could not save."""

    name: str
    label: Markup
    mine: str
    theirs: str
    refusal: str  # "" for a conflict


async def sheet_page(
    place: Place, papers: Papers, typed: Mapping[str, Typing] = {}, outcome: Outcome | None = None
) -> Response:
    """Returns the page. With an outcome, the fields keep what was typed and not stored."""
    own, pages = place.visit.assignment(place.sheet), place.door.pages
    paper = await papers.paper(own)
    place = Place(place.door, place.visit, place.sheet, paper.lang)
    holding, outcome = await run_in_threadpool(place.read), outcome or Outcome()
    left = {name: each.text for name, each in typed.items() if name not in outcome.stored}
    saved = holding.latest.fields
    return pages.page(
        "homework/sheet",
        paper.lang,
        409 if left else 200,
        visit=place.visit,
        place=place,
        paper=paper,
        code=own.code,
        team=team_title(paper.team),
        is_team=len(own.team_codes) > 1,
        tasks=list(zip(paper.exercises, await papers.filled(paper, saved | left), strict=True)),
        tables=await papers.tables(paper),
        numbers=pages.inline(HOW_TO_TYPE_NUMBERS[paper.lang]),
        state=place.state(holding),
        form=sealed(place.visit, place.sheet, paper.answers),
        versions=versions(holding.latest),
        drafts=place.visit.derived("drafts", own.code),
        left=list(left),
        unsaved=_unsaved(paper, left, saved, outcome),
        limits=saving,
        most_bytes=place.door.room.course.settings.web.upload_bytes,
    )


def _unsaved(
    paper: Paper, left: Mapping[str, str], saved: Mapping[str, str], outcome: Outcome
) -> list[Unsaved]:
    def unsaved(label: Markup, names: Sequence[str], mine: str, theirs: str) -> Unsaved:
        refusal = outcome.refused.get(names[0])
        return Unsaved(names[0], label, mine, theirs, refusal[paper.lang] if refusal else "")

    known = [
        unsaved(
            exercise.heading + ", " + r.label,
            r.fields,
            r.text(left),
            r.text(saved),
        )
        for exercise in paper.exercises
        for r in exercise.answers
        if r.fields[0] in left
    ]
    names = {name for names in paper.answers for name in names}
    return known + [unsaved(Markup.escape(n), [n], left[n], "") for n in left if n not in names]

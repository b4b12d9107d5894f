"""A sheet as the slides of a lecture."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from tvex.compose.problems import ProblemComposer
from tvex.compose.slides import exercise_slides
from tvex.document.deck import Deck, Section, Slide, Topic
from tvex.document.markup import escaped
from tvex.sheets.documents import TABLES, SheetDocuments
from tvex.text import Lang, Text

_ONE = Text("Aufgabe {}", "Exercise {}")
_SEVERAL = Text("Aufgaben {} bis {}", "Exercises {} to {}")


def deck(
    documents: SheetDocuments,
    *,
    handout: bool = False,
    endings: Mapping[str, Sequence[Slide]] | None = None,
) -> Deck:
    """Returns the sheet's exercises under their topics. `endings` has further slides for each."""
    lang, topics = documents.lang, []

    def section(composer: ProblemComposer) -> Section:
        exercise = composer.script.id
        slides = [*exercise_slides(composer), *(endings or {}).get(exercise, ())]
        return Section(
            f"{escaped(composer.number)}\xa0{composer.script.title[lang]}", slides, exercise
        )

    listed = zip(documents.sheet.plan.listings, documents.composers, strict=True)
    for title, group in groupby(listed, lambda pair: pair[0].topic):
        composers = [composer for _, composer in group]
        sections = list(map(section, composers))
        topics.append(Topic(title[lang] if title else "", _numbers(composers, lang), sections))
    if tables := list(documents.appendices()):
        topics.append(Topic("", "", [Section(TABLES[lang], [Slide(TABLES[lang], tables)])]))
    return Deck(documents.cover(), topics, handout)


def _numbers(composers: Sequence[ProblemComposer], lang: Lang) -> str:
    first, last = (escaped(composer.number) for composer in (composers[0], composers[-1]))
    return _ONE[lang].format(first) if first == last else _SEVERAL[lang].format(first, last)

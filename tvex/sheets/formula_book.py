"""The formula book as a document."""

from collections.abc import Iterator

from tvex.compose.derivation import formula_equation
from tvex.course.course import Course
from tvex.document.model import Block, Document, Heading, Legend, Part
from tvex.graph.formulas import Chapter
from tvex.text import Lang, Text, localized

_TITLE = Text("Formelsammlung", "Formula book")


def formula_book(course: Course, lang: Lang) -> Document:
    settings = course.settings
    return Document(
        lang=lang,
        course=settings.title[lang],
        title=_TITLE[lang],
        byline=" · ".join(filter(None, [settings.lecturer, settings.term[lang]])),
        footer=_TITLE[lang],
        blocks=_chapters(course, lang),
    )


def formula_appendix(course: Course, lang: Lang) -> list[Block]:
    """Returns the formula book as the end of another document."""
    return [Heading(_TITLE[lang]), *_chapters(course, lang)]


def _chapters(course: Course, lang: Lang) -> list[Block]:
    chapters = (chapter for library in course.libraries for chapter in library.chapters())
    return [block for chapter in dict.fromkeys(chapters) for block in _chapter(chapter, lang)]


def _chapter(chapter: Chapter, lang: Lang) -> Iterator[Block]:
    yield Heading(f"{chapter.number}\u2002{Text(chapter.de, chapter.en)[lang]}")
    for formula in chapter.formulas:
        yield Part("", formula.title[lang], "", [formula_equation(formula, lang)])
    yield Legend([(localized(s.tex, lang), s.meaning[lang]) for s in chapter.symbols.values()])

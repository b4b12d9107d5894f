"""Does an exercise say everything in its languages, with nothing unresolved or doubled?"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from functools import cache, lru_cache, partial
from itertools import product
from typing import Any

from tvex.authoring.lint import lost_backslash, prose_faults, source_faults
from tvex.checking.sizes import too_large
from tvex.compose.notation import Notation
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import slots
from tvex.document.formula import FormulaError, parse_formula
from tvex.document.markup import Span, parse_markup, plain_text
from tvex.document.model import Code, Equation, Field, Figure, Legend, Markup, Plain, Problem
from tvex.graph.placeholders import placeholders, run_together
from tvex.graph.script import Say, Script
from tvex.graph.values import flat
from tvex.reading.normalize import normalize
from tvex.text import LANGUAGES, Text, localized
from tvex.variants.variant import Variant

_NO_MARKUP = ("origin", "name", "exercise", "align", "style")


def missing_translations(variant: Variant) -> Iterator[str]:
    """Yields a fault for each text that is empty, or has one language where the title has two."""
    is_bilingual = variant.script.title.languages == LANGUAGES
    for text, origin in (*_fixed_texts(variant.script), *_drawn_texts(variant)):
        if not text.languages:
            yield f"{origin}: a text is missing in de and en; write one"
        elif is_bilingual and len(text.languages) == 1:
            (lang,) = set(LANGUAGES) - set(text.languages)
            yield (
                f'{text.origin or origin}: a text is missing in {lang}; add {lang}="…", '
                f"or leave {lang}= out of Exercise(…) to write in one language"
            )


def misprints(script: Script) -> Iterator[str]:
    """Yields what runs and prints without an error, but not as its author meant."""
    quantities = script.graph.quantities
    for text, origin in _fixed_texts(script):
        for written in dict.fromkeys((text.de, text.en)):
            yield from (f"{origin}: {fault}" for fault in prose_faults(written, quantities))
    for quantity in quantities.values():
        if localized(quantity.tex, "de").startswith("$"):
            yield f"{quantity.origin}: tex= is math already; leave out the $"
        if fault := lost_backslash(localized(quantity.tex, "de")):
            yield f"{quantity.origin}: {fault}"
    yield from source_faults(script.origin.rpartition(":")[0], quantities)


def factors_as_digits(variant: Variant) -> Iterator[str]:
    """Yields a fault for each value that touches digits, and whose value shows it is a factor."""
    for lang in LANGUAGES:
        notation = cache(partial(Notation, variant.key, lang))
        for text, origin in _told_texts(variant.script):
            for name in run_together(text[lang], lambda name: notation().tex(name)):  # noqa: B023
                yield (
                    rf"{origin}: \val{{{name}}} touches digits and prints as a part of that "
                    "number, but it may be negative, fractional or long; for a product put a "
                    "space between them, and otherwise compute the whole number in a step"
                )


def _told_texts(script: Script) -> Iterator[tuple[Text, str]]:
    """Those that take values."""
    yield from ((question.text, question.origin) for question in script.questions)
    for item in (*script.intro, *(item for q in script.questions for item in q.items)):
        if isinstance(item, Say):
            yield item.text, item.origin


def options_alike(variant: Variant) -> Iterator[str]:
    """Yields a fault for each two options, or prompts, that a student could not tell apart."""
    for slot, lang in product(slots(variant), LANGUAGES):
        for what in ("options", "prompts"):
            seen = Counter(_as_printed(text[lang]) for text in getattr(slot.form, what, ()))
            for printed in (printed for printed, count in seen.items() if printed and count > 1):
                yield (
                    f"{slot.answer.origin}: two {what} of {slot.answer.name} print alike "
                    f"in {lang}: {printed!r}; "
                    "reword one, or rule out such givens with ex.require(…)"
                )


@lru_cache(maxsize=4096)
def _as_printed(markup: Markup) -> str:
    """Without what changes only the type or the spacing; in a block of code, spacing counts."""
    return markup if "```" in markup else " ".join(normalize(plain_text(markup)).split())


def _fixed_texts(script: Script) -> Iterator[tuple[Text, str]]:
    yield script.title, script.origin
    yield from _told_texts(script)
    for item in script.graph.derived:
        yield from ((mistake.advice, mistake.origin) for mistake in item.mistakes)
        yield from ((way.note, way.origin) for way in item.ways)
    yield from ((q.meaning, q.origin) for q in script.graph.quantities.values() if q.meaning)


def _drawn_texts(variant: Variant) -> Iterator[tuple[Text, str]]:
    for slot in slots(variant):
        notes = slot.answer.notes.raw(variant.key.values) if slot.answer.notes else ()
        texts = [
            *getattr(slot.form, "options", ()),
            *getattr(slot.form, "prompts", ()),
            *getattr(slot.kind, "marking_points", ()),
            *(
                item
                for item in flat(variant.key.values[slot.answer.name])
                if isinstance(item, Text)
            ),
            *(note for note in notes if note.de or note.en),
        ]
        yield from ((text, slot.answer.origin) for text in texts)


def broken_pages(variant: Variant) -> Iterator[str]:
    """Yields what is wrong with the task and the solution as they would be printed."""
    for lang in LANGUAGES:
        composer = ProblemComposer(variant, lang)
        problems: list[Problem] = [composer.task(), composer.solution()]
        yield from (fault for problem in problems for fault in too_large(problem))
        advice = [
            (mistake.advice[lang], mistake.origin)
            for quantity in variant.script.graph.derived
            for mistake in quantity.mistakes
        ]
        for markup, origin in (*_markup_in(problems, ""), *advice):
            if names := placeholders(markup):
                yield (
                    f"{origin}: the placeholder {{{min(names)}}} is not resolved here; "
                    "only story, part and explain take values, so write this text without it"
                )
            elif fault := lost_backslash(markup):
                yield f"{origin}: {fault}"
            else:
                yield from (f"{origin}: {fault}" for fault in _faults(parse_markup(markup)))


def _markup_in(node: Any, origin: str) -> Iterator[tuple[str, str]]:
    origin = getattr(node, "origin", "") or origin
    if isinstance(node, str):
        yield node, origin
    elif isinstance(node, Equation):
        yield from ((f"${tex}$", origin) for tex in (node.left, *node.links) if tex)
    elif isinstance(node, Legend):
        yield from ((f"${tex}$ {meaning}", origin) for tex, meaning in node.items)
    elif isinstance(node, list | tuple):
        for child in node:
            yield from _markup_in(child, origin)
    elif is_dataclass(node) and not isinstance(node, Plain | Code | Figure | Field):
        children = [getattr(node, f.name) for f in fields(node) if f.name not in _NO_MARKUP]
        yield from _markup_in(children, origin)


def _faults(spans: Iterable[Span]) -> Iterator[str]:
    for span in spans:
        if span.kind in ("math", "display"):
            try:
                parse_formula(span.text)
            except FormulaError as error:
                yield f"{error}; mend the LaTeX, with the commands that docs/typesetting.md lists"
        yield from _faults(span.children)

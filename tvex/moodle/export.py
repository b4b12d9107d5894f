"""A sheet as a question bank: a category for each exercise, a question for each variant."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count, islice
from pathlib import Path
from xml.etree.ElementTree import Element

from tvex.compose.notation import points_text
from tvex.compose.slots import slots
from tvex.course.course import Course, Listing, SheetPlan
from tvex.document.markup import plain_text
from tvex.errors import TypesetError
from tvex.moodle import moodle_xml
from tvex.moodle.questions import Question
from tvex.parallel import in_parallel
from tvex.text import Lang, Text

# After this many known variants in a row, an exercise is taken to have no more.
_MOST_REPEATS = 60
_WORTH_PROCESSES = 100  # questions
_VARIANT = Text("Variante", "variant")
_INFO = Text("Punkte je Frage: {}", "Points for each question: {}")


@dataclass(frozen=True)
class Category:
    """An exercise's share of the file, and what the lecturer must know about it."""

    listing: Listing
    elements: list[Element]  # the category's own, then one for each question
    is_essay: bool
    points: float  # that each question can earn in Moodle
    sheet_points: float
    unmarked: dict[str, str]  # the reason, by the answer's part and name
    differences: list[tuple[str, str]]  # an answer's part and name, and how its credit differs

    @property
    def variants(self) -> int:
        return len(self.elements) - 1


def categories(
    course: Course, plan: SheetPlan, lang: Lang, variants: int, seed: int
) -> Iterator[Category]:
    """Returns a category of questions for each exercise of the sheet.

    Each has `variants` different questions from `seed` upwards, if there are so many.
    """
    work = partial(_category, course.folder, plan, lang, variants, seed)
    is_large = variants * len(plan.listings) >= _WORTH_PROCESSES
    return in_parallel(work, plan.listings) if is_large else map(work, plan.listings)


def _questions(
    course: Course, listing: Listing, lang: Lang, seed: int
) -> Iterator[tuple[int, Question]]:
    """The seeds from `seed` upwards that give a new question, each with that question."""
    exercise, rules = course.exercise(listing.exercise), course.rules(listing.exercise)
    seen: set[str] = set()
    last_new = seed
    for current in count(seed):
        if current - last_new > _MOST_REPEATS:
            return
        variant = exercise.variant(current)
        givens = json.dumps(variant.given, sort_keys=True)
        if givens in seen:
            continue
        seen.add(givens)
        question = Question(variant.marked_by(rules), lang, listing.number, course.template_dirs)
        # Different draws can still print the same.
        if question.text.html not in seen:
            seen.add(question.text.html)
            last_new = current
            yield current, question


def _category(
    folder: Path, plan: SheetPlan, lang: Lang, variants: int, seed: int, listing: Listing
) -> Category:
    course = Course(folder)
    script = course.exercise(listing.exercise).script
    title = f"{listing.number} {plain_text(script.title[lang])}"
    try:
        questions = dict(islice(_questions(course, listing, lang, seed), variants))
        reasons = _mark_alike(list(questions.values()))
        elements = [
            moodle_xml.question(question, f"{title}, {_VARIANT[lang]} {current:03}")
            for current, question in questions.items()
        ]
    except TypesetError as error:
        raise TypesetError(f"{script.origin}: exercise {script.id}: {error}") from error
    first = questions[seed]
    path = [course.settings.title[lang], plan.title[lang], title]
    info = _INFO[lang].format(points_text(first.points, lang))
    labels = {
        slot.answer.name: f"{slot.part}) " * (len(script.questions) > 1) + slot.answer.name
        for slot in slots(first.variant)
    }
    differences = {
        (labels[name], difference)
        for question in questions.values()
        for name, converted in question.converted.items()
        for difference in converted.differences
    }
    return Category(
        listing,
        [moodle_xml.category(path, info), *elements],
        not first.is_cloze,
        first.points,
        sum(first.variant.key.points.values()),
        {label: reasons[name] for name, label in labels.items() if name in reasons},
        sorted(differences),
    )


def _mark_alike(questions: Sequence[Question]) -> dict[str, str]:
    """Students must get equal tasks, so what one variant cannot mark, none does."""
    reasons = {}
    for name, reason in {k: v for q in questions for k, v in q.unmarked.items()}.items():
        is_always = all(name in question.unmarked for question in questions)
        reasons[name] = reason if is_always else f"in some variants, {reason}"
    for question in questions:
        question.leave_unmarked(reasons)
    return reasons

"""A sheet as a question bank: a category for each exercise, a question for each variant."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count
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


@dataclass
class Category:
    """An exercise's share of the file, and what the lecturer must know about it."""

    listing: Listing
    elements: list[Element] = field(default_factory=list)
    variants: int = 0
    essays: int = 0
    points: set[float] = field(default_factory=set)  # that a question can earn in Moodle
    sheet_points: float = 0
    # In how many variants an answer is not marked, by its label and the reason.
    unmarked: Counter[tuple[str, str]] = field(default_factory=Counter)
    differences: set[tuple[str, str]] = field(default_factory=set)  # label and difference

    def add(self, question: Question, name: str) -> None:
        self.elements.append(moodle_xml.question(question, name))
        self.variants += 1
        self.essays += not question.is_cloze
        self.points.add(round(question.points, 4))
        self.sheet_points = sum(question.variant.key.points.values())
        in_parts = len(question.variant.script.questions) > 1
        for slot in slots(question.variant):
            answer = slot.answer.name
            label = f"{slot.part}) {answer}" if in_parts else answer
            if answer in question.unmarked:
                self.unmarked[label, question.unmarked[answer]] += 1
            else:
                self.differences |= {(label, d) for d in question.converted[answer].differences}

    def points_text(self, lang: Lang) -> str:
        return " / ".join(points_text(points, lang) for points in sorted(self.points))


def categories(
    course: Course, plan: SheetPlan, lang: Lang, variants: int, seed: int
) -> Iterator[Category]:
    """Each has `variants` different questions from `seed` upwards, if there are so many."""
    work = partial(_category, course.folder, plan, lang, variants, seed)
    is_large = variants * len(plan.listings) >= _WORTH_PROCESSES
    return in_parallel(work, plan.listings) if is_large else map(work, plan.listings)


def questions(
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
        figures = json.dumps(variant.given, sort_keys=True)
        if figures in seen:
            continue
        seen.add(figures)
        question = Question(variant.marked_by(rules), lang, listing.number, course.template_dirs)
        # Different draws can still print the same.
        if question.text.html not in seen:
            seen.add(question.text.html)
            last_new = current
            yield current, question


def _category(
    folder: Path, plan: SheetPlan, lang: Lang, variants: int, seed: int, listing: Listing
) -> Category:
    course, found = Course(folder), Category(listing)
    script = course.exercise(listing.exercise).script
    title = f"{listing.number} {plain_text(script.title[lang])}"
    try:
        for current, question in questions(course, listing, lang, seed):
            found.add(question, f"{title}, {_VARIANT[lang]} {current:03}")
            if found.variants == variants:
                break
    except TypesetError as error:
        raise TypesetError(f"{script.origin}: exercise {script.id}: {error}") from error
    path = [course.settings.title[lang], plan.title[lang], title]
    found.elements.insert(0, moodle_xml.category(path, _INFO[lang].format(found.points_text(lang))))
    return found

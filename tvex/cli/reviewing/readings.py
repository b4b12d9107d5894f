"""A handwritten answer as a case: a person says what it reads."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path

from tvex import classroom
from tvex.classroom import Crop
from tvex.classroom.crop_typing import read_as, typed_fields
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import is_open, parsed_points, show_question
from tvex.cli.reviewing.step import Key, Sitting, Step, with_team
from tvex.document.markup import plain_text
from tvex.intake.readings import NOT_READ, Caution
from tvex.typeset.terminal import to_text

ACCEPTED = "accepted"


def reading_name(crop: Crop) -> str:
    return f"reading/{crop.ref.file}/{crop.ref.exercise}/{crop.ref.name}"


def reading_steps(sitting: Sitting, question: Sequence[Crop]) -> list["ReadingStep"]:
    """Returns a case for each answer. They share a picture of all, to keep open in a viewer."""
    overview = cache(lambda: sitting.folder.contact_sheets("open", question))
    return [ReadingStep(sitting, crop, overview if question[1:] else list) for crop in question]


class ReadingStep(Step):
    """Enter only goes on, as everywhere, so a key that is held down confirms nothing."""

    def __init__(
        self, sitting: Sitting, crop: Crop, overview: Callable[[], Iterable[Path]] = list
    ) -> None:
        super().__init__(sitting, reading_name(crop))
        self._crop, self._overview = crop, overview

    def students(self) -> set[str | None]:
        return self.sitting.team(self._crop.case.sheet, self._crop.case.student.id)

    def reload(self) -> bool:
        crops = classroom.crops_led_by(self.room, self._crop.ref.file)
        now = next((crop for crop in crops if reading_name(crop) == self.name), None)
        self._crop = now or self._crop
        return bool(now and now.is_open)

    def headline(self) -> str:
        case = self._crop.case
        return self.talk.text(
            texts.READING, mark=case.mark, student=with_team(case.student, case.team)
        )

    def show(self) -> None:
        crop, talk = self._crop, self.talk
        detail = classroom.case_detail(self.room, crop.case)
        show_question(talk, detail)
        with self.sitting.telling():
            for path in self._overview():
                talk.say(texts.ALL_OPEN, 2, path=path)
        self.sitting.offer_crop(crop)
        self._show_mark()
        cautions = [reading.caution for reading in crop.readings.values()]
        # Elsewhere the key would suggest what to see in the handwriting.
        if Caution.NOT_LEGIBLE in cautions or not self._is_read:
            talk.say(texts.KEY, 2, key=plain_text(detail.key))
            for point in detail.marking_points:
                talk.say(f"- {plain_text(point)}", 4)
        if not self._is_read:
            talk.say(texts.NOT_READ, 2)
        elif reading := read_as(crop):
            talk.say(texts.CONFIRMED_AS if crop.is_confirmed else texts.READ_AS, 2)
            talk.quote(reading, 4)
        else:
            talk.say(texts.READ_AS_EMPTY, 2)

    def keys(self) -> list[Key]:
        crop = self._crop
        correct = texts.CORRECT_BOXES if ";" in read_as(crop) else texts.CORRECT
        part_marks = self.talk.text(texts.PART_MARKS, most=float(crop.case.mark.max_points))
        # A bare number could be the answer or its points, so it is neither.
        keys = [
            Key(correct, r"=\s*(.+)", self._correct),
            Key(part_marks, r"p\s*([-+.,]?\d\S*)(?:\s+(.*))?", self._give_points),
            Key(texts.SOLUTION, "s", self._show_solution, stores=False),
            Key(texts.ALL_PAGES, "o", self._offer_pages, stores=False),
        ]
        if self._is_read:
            # Not kept: after a conflict, `r` would confirm another reading than was meant.
            keys.insert(0, Key(texts.CONFIRM_READING, "[yYjJ]", self._confirm, stores=False))
        if crop.is_confirmed or crop.case.unopened != crop.case.automatic:
            keys.append(Key(texts.UNCONFIRM, "b", self._take_back, stores=False))
        return keys

    @property
    def _is_read(self) -> bool:
        return NOT_READ not in self._crop.fields.values()

    def _confirm(
        self, fields: dict[str, str] | None = None, points: float | None = None, comment: str = ""
    ) -> bool:
        ref, author = self._crop.ref, self.sitting.author
        self._crop = classroom.confirm(
            self.room, ref, fields, points=points, comment=comment, author=author
        )
        self._show_mark()
        return True

    def _correct(self, line: str) -> bool:
        return self._confirm(typed_fields(self.room, self._crop, "" if line == "-" else line))

    def _give_points(self, typed: str, comment: str) -> bool:
        points = parsed_points(self.talk, typed, float(self._crop.case.mark.max_points))
        return self._confirm(points=points, comment=comment)

    def _take_back(self) -> None:
        classroom.unconfirm(self.room, self._crop.ref, author=self.sitting.author)
        self.refresh()

    def _show_mark(self) -> None:
        mark = self._crop.case.mark
        state = texts.WHY_OPEN if is_open(mark) else texts.MARK_NOW
        self.talk.say(state, 2, mark=mark, verdict=texts.VERDICTS[mark.verdict])

    def _show_solution(self) -> None:
        self.talk.say(to_text([classroom.case_detail(self.room, self._crop.case).solution]))

    def _offer_pages(self) -> None:
        self.sitting.offer_pages(self._crop.pages)


class AcceptedStep(Step):
    """The answers to one question that earn their points by a machine's reading alone."""

    def __init__(self, sitting: Sitting, question: Sequence[Crop]) -> None:
        self._case = case = question[0].case
        super().__init__(sitting, ACCEPTED, case.sheet, case.ref.exercise, case.ref.name)
        self._crops = [crop for crop in question if crop.is_accepted]

    def students(self) -> set[str | None]:
        return {s for c in self._crops for s in self.sitting.team(c.case.sheet, c.case.student.id)}

    def reload(self) -> bool:
        steps = accepted_steps(self.sitting, self._case.sheet)
        self._crops = next((step._crops for step in steps if step.name == self.name), [])
        return False

    def headline(self) -> str:
        return self.talk.text(texts.ACCEPTED, case=self._case, count=len(self._crops))

    def show(self) -> None:
        with self.sitting.telling():
            for path in self.sitting.folder.contact_sheets(ACCEPTED, self._crops):
                self.talk.say(texts.PICTURE, 2, path=path)

    def keys(self) -> list[Key]:
        return [Key(texts.GO_TO_READING, r"(.+)", self._visit, stores=False)] if self._crops else []

    def _visit(self, student: str) -> None:
        if crop := next((c for c in self._crops if c.case.student.id == student), None):
            self.visit(ReadingStep(self.sitting, crop))
        else:
            self.talk.say(texts.NO_SUCH_KEY)


def accepted_steps(sitting: Sitting, sheet: str | None) -> list[AcceptedStep]:
    questions = classroom.crops(sitting.room, sheet, group=sitting.group)
    return [AcceptedStep(sitting, q) for q in questions if any(crop.is_accepted for crop in q)]

"""The rule that makes handwriting safe: no reading costs points before a person has seen it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from tvex.intake.readings import Caution, Reading
from tvex.kinds.verdicts import WILL_LOOK, Reason, Verdict, for_review
from tvex.marking.marks import MISSED, Mark

if TYPE_CHECKING:
    from tvex.compose.slots import Slot

UNCONFIRMED = for_review(
    "unconfirmed-reading",
    "Die Handschrift wurde bisher nur maschinell gelesen",
    "So far only a machine has read the handwriting",
    WILL_LOOK,
)
WORKING_ONLY = for_review(
    "working-only",
    "Das Feld ist leer, aber bei der Aufgabe steht etwas geschrieben",
    "The box is empty, but there is writing near the exercise",
)
WRITING_NEARBY = for_review(
    "writing-nearby",
    "Bei der Aufgabe steht etwas von Hand geschrieben",
    "There is handwriting near the exercise",
)
READING_AWAITED = for_review(
    "reading-awaited",
    "Das hängt von einer anderen handschriftlichen Antwort ab",
    "This depends on another handwritten answer",
    WILL_LOOK,
)
_CAUTIONS = {
    Caution.UNSURE: UNCONFIRMED,
    Caution.CROSSED_OUT: for_review(
        "crossed-out", "Hier ist etwas durchgestrichen", "Something is crossed out here"
    ),
    Caution.BESIDE: for_review(
        "beside-the-box", "Neben dem Feld steht etwas", "There is writing beside the box"
    ),
    Caution.NOT_LEGIBLE: for_review(
        "handwritten",
        "Diese Art Antwort wird nicht maschinell gelesen",
        "No machine reads this kind of answer",
        WILL_LOOK,
    ),
}
# With these, a person has to say what the answer's own fields hold.
TO_CONFIRM = (WORKING_ONLY.code, *(reason.code for reason in _CAUTIONS.values()))


def held_back(
    slots: Sequence["Slot"],
    marks: Sequence[Mark],
    readings: Mapping[str, Reading],
    worked: Collection[str],
    missing: Collection[str],
) -> Iterator[Reason | None]:
    """Yields for each mark why it stays open, or None if it stands."""
    own = [
        _own_reason(mark, [readings[f] for f in slot.field_names if f in readings], worked)
        for slot, mark in zip(slots, marks, strict=True)
    ]
    first_open: dict[str, int] = {}
    for place, (slot, mark) in enumerate(zip(slots, marks, strict=True)):
        if own[place] and slot.kind.automatic:  # Nothing follows from an essay.
            first_open.setdefault(mark.exercise, place)
    for place, mark in enumerate(marks):
        first = first_open.get(mark.exercise)
        # A later answer can bear on lost points too: it may rule out a mistake that earns some.
        depends = first is not None and (
            mark.verdict in MISSED or (mark.verdict is Verdict.FOLLOW_THROUGH and first < place)
        )
        # A typed answer may have been corrected by pen, and no crop would show that.
        is_overwritten = (
            mark.exercise in worked
            and mark.verdict in (*MISSED, Verdict.BLANK)
            and readings.keys().isdisjoint(slots[place].field_names)
            and set(missing).isdisjoint(slots[place].field_names)
        )
        if own[place] or depends:
            yield own[place] or READING_AWAITED
        else:
            yield WRITING_NEARBY if is_overwritten else None


def _own_reason(mark: Mark, readings: Sequence[Reading], worked: Collection[str]) -> Reason | None:
    unconfirmed = [reading for reading in readings if not reading.is_confirmed]
    if not unconfirmed:
        return None
    if cautions := [reading.caution for reading in unconfirmed if reading.caution]:
        return _CAUTIONS[max(cautions, key=list(Caution).index)]
    if mark.verdict is Verdict.BLANK and not any(reading.has_ink for reading in unconfirmed):
        return WORKING_ONLY if mark.exercise in worked else None
    return None if mark.verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH) else UNCONFIRMED

"""Which of the stored states of a team's sheet in the browser are in play.

Each collection adds a file with the whole state, and none is ever changed for a later one. The
last state replaces the others of its period: on time or late, before the solutions or after. So
a deadline can move either way, and nothing is lost.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from tvex.classroom.online.saves import Change, Save
from tvex.classroom.records import BROWSER, Choice, StoredFile
from tvex.classroom.sent_mails import SolutionsMail

_HANDLED = (
    "a person has retyped or set aside answers from the browser, and the student has saved "
    "others before or after"
)


@dataclass(frozen=True)
class InPlay:
    files: Sequence[StoredFile]  # those that can lead a submission, from any source
    photos: Sequence[StoredFile]  # that hold no answers, and go with the states that list them
    question: str


def state_identity(last: Change) -> str:
    return f"{BROWSER} {last.id} {int(last.time.timestamp())}"


def photo_identity(photo: Save) -> str:
    return f"{BROWSER} {photo.id} {photo.name}"


def in_play(
    marked: Sequence[StoredFile],
    set_aside: Sequence[StoredFile],
    deadline: datetime | None,
    solutions: SolutionsMail | None,
    choice: Choice | None,
) -> InPlay:
    """Sorts a team's marked files. What a person has chosen or retyped is never replaced."""
    if not any(file.is_from_browser for file in marked):
        return InPlay(marked, (), "")
    photos = {f.arrival.identity: f for f in marked if f.is_from_browser and not f.is_state}
    periods: dict[tuple[bool, bool], list[StoredFile]] = defaultdict(list)
    for file in sorted((f for f in [*marked, *set_aside] if f.is_state), key=_age):
        periods[period_of(file, deadline, solutions)].append(file)

    states, is_contested = [], False
    for (is_late, _), files in periods.items():
        if not (own := [file for file in files if file.outcome.state == "marked"]):
            continue
        *earlier, last = own
        kept = [f for f in earlier if f.filled.is_typed_in or (choice and choice.file == f.id)]
        has_photos = not photos.keys().isdisjoint(last.filled.photos)
        if kept or has_photos or last.filled.is_typed_in or last.filled.fields:
            states += [*kept, last]
            is_contested |= not is_late and (bool(kept) or len(own) < len(files))

    listed = {identity for state in states for identity in state.filled.photos}
    bare = [photo for name, photo in photos.items() if name in listed and not photo.filled.fields]
    retyped = [photo for photo in photos.values() if photo.filled.fields]
    is_contested |= any(photo.arrival.identity not in listed for photo in retyped)
    leading = {file.id for file in [*states, *retyped]}
    is_settled = choice and (choice.file is None or any(f.id == choice.file for f in marked))
    return InPlay(
        [file for file in marked if file.id in leading or not file.is_from_browser],
        bare,
        _HANDLED if is_contested and not is_settled else "",
    )


def period_of(
    file: StoredFile, deadline: datetime | None, solutions: SolutionsMail | None
) -> tuple[bool, bool]:
    """Tells whether the file was saved late, and whether after the solutions."""
    sent = file.arrival.sent
    return bool(deadline and sent > deadline), bool(solutions and solutions.precedes(file))


def _age(state: StoredFile) -> tuple[datetime, int]:
    """An earlier state is stored after a later one if the deadline moves back."""
    return state.arrival.sent, int(state.arrival.identity.split()[1])

"""Which of a student's files count, and when a person has to say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, Literal

from tvex.classroom.answers import Answer, Circumstances
from tvex.classroom.joining import Joined, Pile
from tvex.classroom.records import SENDING_TIMES, Arrival, Choice, Marking, StoredFile, Team
from tvex.classroom.sent_mails import SolutionsMail
from tvex.classroom.sights import Sight
from tvex.compose.overruled import OVERRULED
from tvex.marking.marks import Mark
from tvex.sheets.graded import Graded
from tvex.sheets.unseen import name_of

# Only a mail's time or a save's proves lateness. That of a file may be the download's.
Timing = Literal["on time", "maybe late", "late"]
ONE_DOWNLOAD = timedelta(minutes=1)
_LATENESS = {"on time": 0, "maybe late": 1, "late": 2}
_AFTER_SOLUTIONS = "a file with other answers came after the solutions were mailed"
_AFTER_SHOWN = "a file with other answers came after the solutions were shown"


@dataclass(frozen=True, kw_only=True)
class Submission(Graded):
    """A marked file, completed from the student's other files. Its marks include decisions."""

    stored: StoredFile
    timing: Timing
    marking: Marking  # of the answers together
    circumstances: Circumstances = field(repr=False, compare=False)
    team: Team
    solutions: SolutionsMail | None = None  # if it came when they had been mailed or shown
    brings_photos: bool = False  # from the browser, which an earlier part of it cannot have
    counts: bool = False
    joined_to: int | None = None  # the file that is taken, if this one completes it

    @property
    def id(self) -> int:
        return self.stored.id

    @property
    def is_after_solutions(self) -> bool:
        return self.solutions is not None

    @property
    def joined(self) -> Joined:
        return self.circumstances.joined

    @cached_property
    def answers(self) -> list[Answer]:
        return list(map(self.circumstances.answer, self.marking.marks))

    @property
    def sources(self) -> list[StoredFile | None]:
        """Returns the file that holds each answer, and None for a blank."""
        return [answer.source for answer in self.answers]

    @property
    def parts(self) -> list[StoredFile]:
        """Returns this file, and the others that give it an answer, a page or working."""
        lead, *others = files = self.joined.files
        giving = {claim.file.id for claim in self.joined.claims.values()} if others else set()
        giving |= {*{page.number: f.id for f in files[::-1] for page in f.filled.scans}.values()}
        giving |= {file.id for file in others if file.filled.is_typed_in and file.filled.findings}
        giving |= {file.id for file in others if file.filled.photos}
        return [lead, *(file for file in others if file.id in giving)]

    @property
    def sights(self) -> list[Sight]:
        return self.circumstances.sights(self.answers) if self.circumstances.doubts else []

    @property
    def answered(self) -> int:
        """Returns how many answers the file itself gives."""
        if len(self.joined.files) == 1 and not self.circumstances.doubts:
            return sum(bool(mark.typed) or _earns(mark) for mark in self.marks)
        return sum(a.source.id == self.id if a.source else _earns(a.mark) for a in self.answers)

    @cached_property
    def is_blank(self) -> bool:
        if len(self.joined.files) == 1 and any(mark.typed for mark in self.marks):
            return False
        if self.answered:
            return False
        _, *others = self.parts
        if self.stored.is_state and others and all(map(_is_bare_photo, others)):
            return False
        return bool(others) or not self.open_points

    @property
    def from_another(self) -> bool:
        return is_from_outside(self.stored, self.team)

    def as_json(self) -> dict[str, Any]:
        graded = super().as_json()
        for answer, source in zip(graded["answers"], self.sources, strict=True):
            answer["source"] = source and source.id
        sent = self.stored.arrival.sent.isoformat()
        own = {"id": self.id, "sent": sent, "timing": self.timing, "counts": self.counts}
        team = {"name": self.team.name, "members": self.team.members} if self.team.name else None
        return graded | own | {"joined_to": self.joined_to, "team": team}


@dataclass(frozen=True)
class Pick:
    shown: Submission | None  # the one that counts, or would if a person accepted it
    counts: bool
    question: str = ""
    late: str = ""


def timing_of(arrival: Arrival, deadline: datetime | None) -> Timing:
    if deadline is None or arrival.sent <= deadline:
        return "maybe late" if arrival.is_named_late else "on time"
    return "late" if arrival.time_source in SENDING_TIMES else "maybe late"


def completed(
    files: Sequence[StoredFile],
    deadline: datetime | None,
    team: Team,
    solutions: SolutionsMail | None,
    photos: Sequence[StoredFile] = (),
) -> list[Joined]:
    """Returns each of a team's files for a sheet, completed by those that may complete it.

    Such a file is no later against the deadline or the solutions, and is not from outside the team.
    Only one state from the browser takes part, and it brings those of the `photos` that it lists.
    """

    def lateness(file: StoredFile) -> int:
        return _LATENESS[timing_of(file.arrival, deadline)]

    def completes(other: StoredFile, lead: StoredFile) -> bool:
        return (
            other is not lead
            and not (other.is_migrated and lead.is_migrated)
            and lateness(other) <= lateness(lead)
            and not (solutions and solutions.precedes(other) and not solutions.precedes(lead))
            and (not is_from_outside(other, team) or other.arrival.senders == lead.arrival.senders)
        )

    def joined(lead: StoredFile) -> Joined:
        parts = [lead, *(file for file in newest if completes(file, lead))]
        state = next((file for file in parts if file.is_state), None)
        listed = state.filled.photos if state else ()
        own = [photo for photo in photos if photo.arrival.identity in listed]
        return Joined(pile, [*(f for f in parts if f is state or not f.is_state), *own])

    pile = Pile([*files, *photos])
    newest = sorted(files, key=lambda file: (file.arrival.sent, file.id), reverse=True)
    return list(map(joined, files))


def pick(submissions: Sequence[Submission], choice: Choice | None) -> Pick:
    if not submissions:
        return Pick(None, False)
    chosen = next((s for s in submissions if choice and s.id == choice.file), None)
    if choice and (chosen or choice.file is None):
        known = [_typed(s) for s in submissions if s.id in choice.among]
        news = [s for s in submissions if s.id not in choice.among]
        is_news = any(s.timing != "late" or _typed(s) not in known or _shows_more(s) for s in news)
        question = "another file came after a person had chosen" if is_news else ""
        return Pick(chosen, chosen is not None, question)
    # A late file needs a person's word anyway.
    informed = [s for s in submissions if s.is_after_solutions and s.timing != "late"]
    if not informed:
        return _by_rank(submissions)
    was_shown = informed[0].solutions and informed[0].solutions.was_shown
    question = _AFTER_SHOWN if was_shown else _AFTER_SOLUTIONS
    others = [s for s in submissions if not s.is_after_solutions or s.timing == "late"]
    if not others:
        return Pick(max(informed, key=_rank), False, question)
    picked = _by_rank(others)
    assert picked.shown
    is_news = any(_typed(s) != _typed(picked.shown) or _shows_more(s) for s in informed)
    return replace(picked, question=question) if is_news else picked


def _by_rank(submissions: Sequence[Submission]) -> Pick:
    best = max(submissions, key=_rank)
    if best.timing == "late":
        return Pick(best, False, "it came after the deadline, and counts only if a person says so")
    if best.timing == "maybe late" and any(s.timing == "late" for s in submissions):
        return Pick(best, True, "it is dated after the deadline, and a mail came late too")
    rivalries = list(_rivals(best, submissions))
    doubts = [_doubt_alone(best), *(_doubt(*each) for each in rivalries)]
    is_late = any(rival.timing == "late" for _, rival, _ in rivalries)
    late = "a file with other answers came after the deadline" if is_late else ""
    return Pick(best, True, next(filter(None, doubts), ""), late)


def _earns(mark: Mark) -> bool:
    return mark.points > 0 and mark.reason not in OVERRULED


def is_from_outside(file: StoredFile, team: Team) -> bool:
    senders = file.arrival.senders
    return bool(senders) and not any(member in senders for member in team.members)


def _rank(submission: Submission) -> tuple[Any, ...]:
    file = submission.stored
    claims = submission.joined.pile.said_by(file).values() if file.filled.quoted else None
    return (
        not submission.is_blank,
        submission.timing != "late",
        not submission.from_another,
        submission.timing == "on time",
        claims is None or not all(claim.is_quoted for claim in claims),
        file.arrival.sent,
        file.id,
    )


def _typed(submission: Submission) -> list[str]:
    return [mark.typed for mark in submission.marks]


def _shows_more(submission: Submission) -> bool:
    file = submission.stored
    return submission.brings_photos or (bool(file.filled.findings) and not file.is_migrated)


def _is_bare_photo(file: StoredFile) -> bool:
    return file.is_from_browser and not file.is_state and not file.filled.fields


def _rivals(
    best: Submission, submissions: Sequence[Submission]
) -> Iterator[tuple[Submission, Submission, timedelta]]:
    """Yields each file that says something else than what counts, behind the one that is taken.

    With them comes by how much the taken answers are newer, at the least.
    """
    by_id = {submission.id: submission for submission in submissions}
    joined = best.joined
    inside = {file.id for file in joined.files}
    for rival in submissions:
        # The older answers of a state in the browser yield to a mail.
        if rival is best and (len(submissions) == 1 or not best.stored.is_state):
            continue
        head_start = best.stored.arrival.sent - rival.stored.arrival.sent
        if best.stored.is_migrated and rival.stored.is_migrated:
            own, other = ([mark.typed for mark in s.stored.marks] for s in (best, rival))
            if not rival.is_blank and own != other:
                yield best, rival, head_start
            continue
        against: dict[int, list[timedelta]] = defaultdict(list)
        if rival.id not in inside and _shows_more(rival):
            against[best.id].append(head_start)
        for place, claim in joined.pile.news_in(rival.stored).items():
            taken = joined.claims.get(place)
            if taken is None:
                against[best.id].append(head_start)
            elif taken.words != claim.words:
                has_yielded = rival.id in inside and claim.is_quoted and not taken.is_quoted
                if not has_yielded:
                    against[taken.file.id].append(taken.time - claim.time)
        yield from ((by_id[file], rival, min(gaps)) for file, gaps in against.items())


def _doubt_alone(best: Submission) -> str:
    if best.is_blank:
        return "no field is filled; the student's viewer may not have saved the answers"
    return "it was handed in by another student" if best.from_another else ""


def _doubt(taken: Submission, rival: Submission, head_start: timedelta) -> str:
    own, other = taken.stored.arrival, rival.stored.arrival
    if rival.timing == "late" or (taken.stored.is_state and rival.stored.is_state):
        return ""
    if taken.stored.is_state and rival.stored.is_from_browser:
        return "a person has typed other answers from a photo than were saved in the browser"
    if rival.from_another:
        return "another student handed in this sheet too, with other answers"
    if rival.timing != taken.timing:
        return "a file with other answers is dated after the deadline, perhaps by its download"
    if taken.answered * 2 < rival.answered and not _only_corrects(taken, rival):
        return "the last file has less than half the answers of an earlier one"
    by_mail = [arrival.time_source in SENDING_TIMES for arrival in (own, other)]
    close = head_start <= (timedelta() if all(by_mail) else ONE_DOWNLOAD)
    if close or by_mail == [False, True]:
        return "the times do not tell for sure which file is the last"
    return ""


def _only_corrects(taken: Submission, rival: Submission) -> bool:
    """Tells whether all that it changes is right. Otherwise it may be a draft, sent by mistake."""
    earlier = {name_of(mark): mark.typed for mark in rival.marks}
    changed = (m for m in taken.marking.marks if m.typed != earlier.get(name_of(m)))
    is_joined = any(file.id == rival.id for file in taken.joined.files)
    return is_joined and all(m.points == m.max_points for m in changed)

"""All that the gradebook holds on one student's sheet, and the submissions that follow from it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property, partial
from typing import TypeVar

from tvex.classroom import joined_marks
from tvex.classroom.answers import Circumstances
from tvex.classroom.choice_timings import read_timings
from tvex.classroom.counting import Submission, completed, timing_of
from tvex.classroom.exceptions import Drop, SheetExceptions, due, read_exceptions
from tvex.classroom.flag_rulings import RuledFlag, ruled_flags
from tvex.classroom.joining import Joined
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.backlog import uncollected
from tvex.classroom.online.states import InPlay, in_play, period_of
from tvex.classroom.overruling import Overruling, exercise_points
from tvex.classroom.records import Choice, Decision, Issue, Marking, StoredFile, Team, Topic
from tvex.classroom.room import Classroom
from tvex.classroom.sent_mails import SolutionsMail, solutions_mails
from tvex.classroom.sights import Doubt, doubts_about, seen_topics
from tvex.course.settings import SheetSettings
from tvex.sheets.filled import Filled
from tvex.sheets.unseen import FILE_WAITS, Unseen
from tvex.text import Lang

_Key = tuple[str | None, str | None]
_Item = TypeVar("_Item")
_USUAL = SheetSettings()


@dataclass
class Dossier:
    """It reads on from the ledger, so use it inside that transaction.

    Files, deadline and people's words on them are the whole team's. Exceptions are personal.
    """

    room: Classroom
    ledger: Ledger
    sheet: str
    student: str
    team: Team
    max_points: float  # without the void exercises
    marked: Sequence[StoredFile]  # the oldest first
    waiting: Sequence[StoredFile]  # the student's, for this sheet or an unknown one
    unclaimed: Sequence[StoredFile]  # those that wait, from nobody known
    set_aside: Sequence[StoredFile]
    choice: Choice | None
    was_late: Mapping[int, bool]  # each file, at that choice
    decisions: Sequence[Decision]
    seen: Sequence[str]
    flags: Sequence[RuledFlag]
    markings: dict[Topic, Marking]  # of joined answers
    deadline: datetime | None
    exceptions: SheetExceptions
    overruling: Overruling
    drop: Drop | None
    solutions: SolutionsMail | None  # the first one to any member
    is_uncollected: bool  # the team has saved more in the browser
    is_unjoined: bool = False  # the files could not be marked together

    @cached_property
    def issue(self) -> Issue:
        return self.ledger.issue(self.sheet, self.student)

    @cached_property
    def in_play(self) -> InPlay:
        return in_play(self.marked, self.set_aside, self.deadline, self.solutions, self.choice)

    @property
    def files(self) -> Sequence[StoredFile]:
        """Returns the marked files that can lead a submission."""
        return self.in_play.files

    @cached_property
    def joins(self) -> list[Joined]:
        return completed(self.files, self.deadline, self.team, self.solutions, self.in_play.photos)

    def joined_answers(self) -> dict[Topic, tuple[Issue, Filled]]:
        """Returns the sets of answers that no single file has, and so need marks of their own."""
        answers = (joined.filled for joined in self.joins if joined.filled)
        return {self._topic_of(filled): (self.issue, filled) for filled in answers}

    def _topic_of(self, filled: Filled) -> Topic:
        return joined_marks.topic_of(self.sheet, self.team.first, filled)

    def submissions(self) -> list[Submission]:
        """Returns for each file what would count if it were chosen."""
        return list(map(self._submission, self.joins)) if self.files else []

    def _submission(self, joined: Joined) -> Submission:
        file, deadline = joined.files[0], self.deadline
        timing = timing_of(file.arrival, deadline)
        marking = self._marking(joined)
        doubts = list(doubts_about(joined, marking.marks, self.seen))
        doubts += [
            Doubt(other, Unseen(FILE_WAITS))
            for other in self.waiting
            if not other.is_migrated
            and (timing == "late" or timing_of(other.arrival, deadline) != "late")
        ]
        marks, overruling = marking.marks, self.overruling
        lang: Lang = self.issue.record["lang"] if doubts or self.flags or overruling else "en"
        states = [each for each in self.marked if each.is_state]
        around = Circumstances(
            joined, doubts, self.decisions, self.flags, lang, overruling, marks, states
        )
        if around.change_marks:
            marks = [around.answer(mark).mark for mark in marks]
        return Submission(
            *(file.arrival.name, self.student, self.sheet, marks),
            stored=file,
            timing=timing,
            marking=marking,
            circumstances=around,
            team=self.team,
            solutions=self.solutions if self.solutions and self.solutions.precedes(file) else None,
            brings_photos=self._brings_photos(file),
        )

    def _brings_photos(self, file: StoredFile) -> bool:
        period = partial(period_of, deadline=self.deadline, solutions=self.solutions)
        listed = (p for p in self.in_play.photos if p.arrival.identity in file.filled.photos)
        return any(period(photo) == period(file) for photo in listed)

    def _marking(self, joined: Joined) -> Marking:
        own = joined.files[0].outcome.marking
        assert own
        if joined.filled is None:
            return own
        topic = self._topic_of(joined.filled)
        # Writers store these marks, but a changed deadline joins other files without one.
        job = self.issue, joined.filled
        if marking := self.markings.get(topic) or joined_marks.mark_joined(self.room, job):
            return self.markings.setdefault(topic, marking)
        self.is_unjoined = True
        return own


def read_dossiers(
    room: Classroom, ledger: Ledger, sheet: str | None = None, student: str | None = None
) -> Iterator[Dossier]:
    """Yields a dossier for each issued sheet of each student, handed in or not."""

    teams = ledger.teams(sheet)
    mates = (m for (_, each), team in teams.items() if each == student for m in team.members)
    who = None if student is None else tuple({student, *mates})

    def team_key(name: str | None, owner: str | None) -> _Key:
        return (name, teams[name, owner].first) if name and owner and teams else (name, owner)

    def by_owner(files: Iterable[StoredFile]) -> Mapping[_Key, list[StoredFile]]:
        return _grouped(files, lambda file: team_key(file.outcome.sheet, file.outcome.student))

    def by_issue(topics: Iterable[Topic]) -> Mapping[_Key, list[Topic]]:
        return _grouped(topics, lambda topic: team_key(topic.sheet, topic.student))

    @cache
    def void_points(name: str) -> float:
        void = room.course.settings.sheets.get(name, _USUAL).void
        listings = ledger.sheets()[name].plan.listings if void else ()
        return sum(exercise_points(room.course, x.exercise) for x in listings if x.exercise in void)

    exceptions = read_exceptions(ledger, who)
    marked = by_owner(ledger.files(sheet, who, "marked"))
    waiting = by_owner(ledger.files(state="waiting"))
    dismissed = by_owner(ledger.files(None, who, "dismissed"))
    chosen = sorted(ledger.choices(sheet, who).items(), key=lambda item: item[1].id)
    choices = {team_key(*issue): choice for issue, choice in chosen}
    was_late = read_timings(ledger, sheet, who) if choices else {}
    decisions = _grouped(ledger.decisions(sheet, who), lambda d: team_key(d.sheet, d.student))
    seen = by_issue(seen_topics(ledger, sheet, who))
    flags = ruled_flags(ledger, sheet, who)
    flagged = by_issue(flags)
    markings = joined_marks.stored_markings(ledger, sheet, who)
    joined = by_issue(markings)
    solutions = solutions_mails(ledger, sheet, who)
    mailed = by_issue(solutions)
    behind = {(each.sheet, each.team.first) for each in uncollected(room, ledger, sheet, student)}
    for (name, owner), max_points in ledger.max_points(sheet, student).items():
        team = teams[name, owner]
        key = name, team.first
        ids = {file.id for file in marked[key]}
        own, settings = (
            exceptions[owner].sheets[name],
            room.course.settings.sheets.get(name, _USUAL),
        )
        yield Dossier(
            *(room, ledger, name, owner, team, round(max(max_points - void_points(name), 0), 2)),
            marked=sorted(marked[key], key=lambda file: (file.arrival.sent, file.id)),
            waiting=waiting[key] + [file for m in team.members for file in waiting[None, m]],
            unclaimed=waiting[name, None] + waiting[None, None],
            set_aside=dismissed[key] + dismissed[None, owner],
            choice=choices.get(key),
            was_late=was_late,
            decisions=decisions[key],
            seen=[topic.subject for topic in seen[key]],
            flags=[flags[topic] for topic in flagged[key] if flags[topic].file in ids],
            markings={topic: markings[topic] for topic in joined[key]},
            deadline=due(room, name, *(exceptions[m].sheets[name] for m in team.members)),
            exceptions=own,
            overruling=Overruling(settings.void, settings.full_marks, own.points),
            drop=exceptions[owner].drop,
            solutions=min((solutions[topic] for topic in mailed[key]), default=None),
            is_uncollected=key in behind,
        )


def store_joins(room: Classroom, sheet: str | None, student: str | None = None) -> None:
    """Marks and stores the joined answers that have no marks yet. Call it after files change."""
    with room.book.reading() as ledger:
        wanted = {
            topic: job
            for dossier in read_dossiers(room, ledger, sheet, student)
            for topic, job in dossier.joined_answers().items()
            if topic not in dossier.markings
        }
    if markings := joined_marks.mark_all(room, wanted):
        with room.book.writing() as ledger:
            joined_marks.store_markings(ledger, markings)


def refresh_joins(room: Classroom, ledger: Ledger, issue: Issue) -> None:
    """Does as `store_joins` inside a transaction, and drops the marks that are no longer needed."""
    first = ledger.team(issue.sheet, issue.student)[0]
    for dossier in read_dossiers(room, ledger, issue.sheet, first):
        wanted = dossier.joined_answers()
        kept = {topic: marking for topic, marking in dossier.markings.items() if topic in wanted}
        new = joined_marks.mark_all(room, {t: job for t, job in wanted.items() if t not in kept})
        joined_marks.replace_markings(ledger, dossier.issue, kept | new)


def _grouped(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> Mapping[_Key, list[_Item]]:
    groups: dict[_Key, list[_Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups

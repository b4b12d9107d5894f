"""Students' queries of their marks, and the tutors' replies.

A query is about a place on the sheet and not about a file, so only a reply closes it.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from tvex.classroom.codes import digest
from tvex.classroom.decisions import check_comment, within
from tvex.classroom.encoding import dump
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.joining import wording
from tvex.classroom.ledger import Ledger, Who, storable_text
from tvex.classroom.letters import is_held_back
from tvex.classroom.online.assignments import Assignment, server_time
from tvex.classroom.records import Topic, answer_key
from tvex.classroom.review import Case, cases_in, is_overruled, store_decision
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, read_results
from tvex.errors import InputError
from tvex.intake.roster import Student
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark

QUERY = "query"  # the rulings, under the student who asks; the subject is the query's number
MOST_LENGTH, MOST_OPEN, MOST_AT_ONE_PLACE = 1000, 10, 2
Place = tuple[str, str]  # an exercise and the name of its answer
WHOLE_SHEET: Place = ("", "")
_FORMAT = 1
_AUTHOR = "browser"


class QueryError(InputError):
    """A query is refused. The message is for the student."""


@dataclass(frozen=True)
class Seen:
    """An answer and its mark at one time."""

    typed: str
    points: float | None  # None while a person has yet to decide
    max_points: float

    @classmethod
    def of(cls, mark: Mark) -> "Seen":
        points = None if mark.verdict is Verdict.REVIEW else mark.points
        return cls(mark.typed, points, mark.max_points)


@dataclass(frozen=True)
class Reply:
    time: datetime
    author: str
    words: str
    points: float | None  # None if the mark was kept


@dataclass(frozen=True)
class Query:
    sheet: str
    student: str
    number: int  # among this student's on this sheet, from 1
    place: Place
    time: datetime
    words: str
    seen: Seen | None  # when it was asked; None for the whole sheet
    reply: Reply | None = None

    @property
    def about(self) -> str:
        return answer_key(*self.place).strip()


@dataclass(frozen=True)
class QueryCase:
    """A query with what it is about, as that is now."""

    query: Query
    asker: Student
    result: Result  # the asker's, or a team mate's if the asker was dropped
    case: Case | None  # None for the whole sheet, and if no submission has the answer any more
    earlier: Sequence[Query]  # at the same place

    @property
    def version(self) -> str:
        return digest(repr(self.query), self.result.version, self.case and repr(self.case.ref))

    @property
    def has_changed(self) -> bool:
        """Tells whether the answer or its mark is another than the student asked about."""
        return self.query.seen != (self.case and Seen.of(self.case.mark))

    @property
    def takes_points(self) -> bool:
        return bool(self.case and not is_overruled(self.case))


def team_queries(ledger: Ledger, sheet: str, student: str) -> list[Query]:
    """Returns the queries of the student and their team on this sheet, the oldest first."""
    return _read(ledger, sheet, ledger.team(sheet, student))


def why_not(queries: Sequence[Query], place: Place) -> str:
    """Returns why a team with these queries cannot add one at this place, or nothing."""
    same = [query for query in queries if query.place == place]
    if any(not query.reply for query in same):
        return "a query of this is open already; wait for its reply"
    if len(same) >= MOST_AT_ONE_PLACE:
        return f"this was queried {MOST_AT_ONE_PLACE} times; please talk to your tutor"
    if sum(not query.reply for query in queries) >= MOST_OPEN:
        return f"{MOST_OPEN} queries on this sheet are open; wait for a reply"
    return ""


def ask(room: Classroom, own: Assignment, place: Place, words: str, now: datetime) -> Query:
    """Stores a student's query and returns it. One that is sent twice is stored once."""
    words = storable_text(words).strip()
    if own.phase(now) != "released":
        raise QueryError("marks can be queried only once they are released")
    if not words:
        raise QueryError("write what should be looked at again")
    if len(words) > MOST_LENGTH:
        raise QueryError(f"a query may have {MOST_LENGTH} characters at most")
    with room.book.writing() as ledger:
        ledger.issue(own.sheet, own.student)
        queries = team_queries(ledger, own.sheet, own.student)
        for query in queries:
            if (query.student, query.place, query.words) == (own.student, place, words):
                return query
        if refusal := why_not(queries, place):
            raise QueryError(refusal)
        result = read_results(room, ledger, own.sheet, own.student)[0]
        case = None if is_held_back(result) else _case_at(result, place)
        if not case and place != WHOLE_SHEET:
            raise QueryError("this answer has no mark now; ask about the sheet as a whole")
        number = 1 + max((q.number for q in queries if q.student == own.student), default=0)
        seen = Seen.of(case.mark) if case else None
        query = Query(own.sheet, own.student, number, place, now, words, seen)
        _store(ledger, query)
        what = f"the mark of {query.about} was queried" if case else "the sheet was queried"
        _log(ledger, query, _AUTHOR, what, words)
    return query


def reply(
    room: Classroom,
    query: Query,
    words: str,
    points: float | None = None,
    *,
    version: str,
    author: str,
) -> None:
    """Answers the query, or replaces its reply. Without `points`, the mark stays as it is.

    Raises `ConflictError`, and stores nothing, unless `version` is still that of the `QueryCase`.
    """
    words = storable_text(words).strip()
    check_comment(words)
    if not words:
        raise InputError("write a reply for the student")
    with room.book.writing() as ledger:
        now = _query_case(room, ledger, query.sheet, query.student, query.number)
        if now.version != version:
            raise ConflictError("the query or its answer has changed meanwhile; look again")
        if points is not None:
            if not now.case:
                raise InputError("this query has no marked answer to give points for")
            store_decision(ledger, now.case, points, words, author)
            points = within(points, now.case.mark.max_points)
        elif (first := now.query.reply) and now.case and first.points == now.case.mark.points:
            points = first.points  # New words do not take them back.
        _store(ledger, replace(now.query, reply=Reply(server_time(), author, words, points)))
        about = now.query.about
        what = f"the query of {about} was answered" if about else "the sheet's query was answered"
        _log(ledger, now.query, author, what, words)


def query_case(room: Classroom, sheet: str, student: str, number: int) -> QueryCase:
    """Returns this query, open or answered."""
    with room.book.reading() as ledger:
        return _query_case(room, ledger, sheet, student, number)


def query_cases(ledger: Ledger, results: Iterable[Result]) -> list[QueryCase]:
    """Returns the queries on these results, open or answered, the oldest first."""
    known = {(result.sheet, result.student.id): result for result in results}
    sheets = {sheet for sheet, _ in known}
    found = []
    for sheet in sheets:
        queries = _read(ledger, sheet, None)
        teams = ledger.teams(sheet) if queries else {}
        for query in queries:
            members = teams[sheet, query.student].members
            views = (known.get((sheet, each)) for each in (query.student, *members))
            if result := next(filter(None, views), None):
                found.append(_placed(query, result, (q for q in queries if q.student in members)))
    return sorted(found, key=lambda each: (each.query.time, each.query.sheet))


def open_queries(ledger: Ledger, results: Iterable[Result]) -> list[QueryCase]:
    return [each for each in query_cases(ledger, results) if not each.query.reply]


def _query_case(
    room: Classroom, ledger: Ledger, sheet: str, student: str, number: int
) -> QueryCase:
    queries = team_queries(ledger, sheet, student)
    members = dict.fromkeys([student, *ledger.team(sheet, student)])
    results = [result for each in members for result in read_results(room, ledger, sheet, each)]
    for query in queries:
        if results and (query.student, query.number) == (student, number):
            return _placed(query, min(results, key=lambda result: result.is_dropped), queries)
    raise InputError(f"there is no query {number} of {student} on sheet {sheet}")


def _placed(query: Query, result: Result, of_team: Iterable[Query]) -> QueryCase:
    asker = next(each for each in (result.student, *result.mates) if each.id == query.student)
    same = [each for each in of_team if each.place == query.place]
    return QueryCase(query, asker, result, _case_at(result, query.place), same[: same.index(query)])


def _case_at(result: Result, place: Place) -> Case | None:
    cases = cases_in(result.student, result.shown) if result.shown else ()
    return next((case for case in cases if (case.ref.exercise, case.ref.name) == place), None)


def _log(ledger: Ledger, query: Query, author: str, what: str, words: str) -> None:
    """The words stand only in the asker's history, so that they are erased with the asker."""
    for member in ledger.team(query.sheet, query.student):
        text = f"{what}: {wording(words)}" if member == query.student else what
        ledger.log(author, query.sheet, member, text)


def _store(ledger: Ledger, query: Query) -> None:
    reply = query.reply
    stored = {
        "format": _FORMAT,
        "place": query.place,
        "time": query.time.isoformat(),
        "words": query.words,
        "seen": query.seen and asdict(query.seen),
        "reply": reply and asdict(reply) | {"time": reply.time.isoformat()},
    }
    ledger.add_ruling(Topic(QUERY, query.sheet, query.student, str(query.number)), dump(stored))


def _read(ledger: Ledger, sheet: str, student: Who) -> list[Query]:
    return [
        replace(query, sheet=sheet, student=topic.student or "", number=int(topic.subject))
        for topic, query in ledger.rulings(QUERY, sheet, student, _load).items()
    ]


def _load(text: str) -> Query:
    """Returns the query without what its topic says."""
    stored = json.loads(text)
    if stored["format"] != _FORMAT:
        raise ValueError("it needs a newer tvex")
    (exercise, name), seen, reply = stored["place"], stored["seen"], stored["reply"]
    return Query(
        *("", "", 0, (exercise, name), datetime.fromisoformat(stored["time"]), stored["words"]),
        seen=seen and Seen(**seen),
        reply=reply and Reply(**reply | {"time": datetime.fromisoformat(reply["time"])}),
    )

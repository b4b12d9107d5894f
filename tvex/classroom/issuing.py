"""Enrols a roster, and draws and stores each student's givens."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from tvex.classroom import codes
from tvex.classroom.admitting import admit
from tvex.classroom.encoding import dump
from tvex.classroom.exceptions import dropped, read_exceptions
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.backlog import uncollected
from tvex.classroom.online.publishing import OPENED, RELEASED, sheets_that_are
from tvex.classroom.records import WITHDRAWN, Issue, IssuedSheet, Topic
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import alphabetical, loose_id
from tvex.classroom.sent_mails import SOLUTIONS
from tvex.classroom.sheet_changes import earlier_forms, remarks_on_givens
from tvex.classroom.sheet_marking import key_numbers
from tvex.classroom.stand_ins import is_spare, spare_id
from tvex.classroom.teaming import line_up
from tvex.course.course import SheetPlan
from tvex.errors import InputError
from tvex.intake.roster import Student
from tvex.sheets.sheet import Sheet, drawn_otherwise
from tvex.text import Lang

PRINT_RUNS = "print run"  # memos on whose copies each run has added to an exam
_ISSUED_AS_EXAM = "issued as exam"


@dataclass(frozen=True)
class Withdrawals:
    codes: set[str]
    without_codes: dict[str, float]  # when tvex 0.1 last withdrew each sheet; it kept no codes


@dataclass(frozen=True)
class Order:
    """Who is to get which sheet."""

    plan: SheetPlan
    lang: Lang  # for those who do not have it yet
    students: Sequence[str]  # their IDs in the gradebook, in the order of printing
    new: int
    notes: Sequence[str]  # that the gradebook is new, or where it overruled the call
    teams: Mapping[str, str]  # of those who are new, by ID


def order_sheet(
    room: Classroom,
    plan: SheetPlan,
    roster: Sequence[Student],
    lang: Lang | None,
    engine: str,
    *,
    everyone: bool = False,
) -> Order:
    """Enrols the roster, stores the sheet's plan, and returns the order to print.

    Who has the sheet keeps it. Latecomers get its exercises, in `lang` if that is given. An exam
    goes to those who are admitted, or to `everyone`, and to the stand-ins for its spares. It
    knows no teams.
    """
    exam = room.course.settings.exam(plan.name)
    notes = [] if room.book.exists() else [f"Started a new gradebook: {room.book.path}"]
    room.check_term()
    room.book.create()
    notes += room.catch_up(plan)
    with room.book.writing() as ledger:
        if exam and ledger.teams(plan.name):
            raise InputError(
                f"sheet {plan.name} was issued to teams, which share their points; "
                "give the exam another name"
            )
        enrolled = _enrol(ledger, roster, notes)
        ids = [student.id for student in enrolled]
        students, gone = ledger.students(), dropped(ledger)
        notes += [f"{full_name(students[i])} is left out: dropped." for i in ids if i in gone]
        if not ledger.max_points(plan.name, None):
            _forget(ledger, plan.name)  # An earlier run ended before it had drawn anything.
            ledger.set_memo(Topic(_ISSUED_AS_EXAM, plan.name, None, ""), "" if exam else None)
        if bool(exam) != bool(ledger.memos(_ISSUED_AS_EXAM, plan.name, None, str)):
            notes.append(_changed_kind(plan.name, is_exam=bool(exam)))
        ledger.save_sheet(IssuedSheet(plan, lang or room.course.settings.language, engine))
        sheet = ledger.sheets()[plan.name]
        issues = ledger.issues(plan.name)
        lineup = line_up(ledger, plan.name, [s for s in enrolled if not exam and s.id not in gone])
    notes += lineup.notes
    known = {issue.printed_for: issue for issue in issues}
    # Who has written on a spare, and had no copy before, needs none now.
    on_spares = {issue.student for issue in issues} - known.keys()
    ids = [student for student in ids if student not in on_spares | gone]
    if exam:
        ids = _candidates(room, ids, [i for i in known if i not in gone], notes, everyone=everyone)
        ids += _spares(room, exam.spares, known)
    notes += _overruled(room, plan, lang, sheet, [known[i] for i in ids if i in known])
    # Loaded here, the exercises and their units serve every worker that is forked.
    Sheet.draw(room.course, sheet.plan, sheet.lang, None)
    new = sum(student not in known for student in ids)
    return Order(sheet.plan, lang or sheet.lang, ids, new, notes, lineup.teams)


def issue_missing(room: Classroom, order: Order, students: Sequence[str]) -> dict[str, Sheet]:
    """Draws sheets for those who have none yet, stores them in one transaction, returns them.

    A team has one draw. Who joins it later gets what is stored, in that language.
    """
    plan, secret = order.plan, room.book.secret
    with room.book.reading() as ledger:
        served = {each for _, *both in ledger.holders(plan.name) for each in both}
        missing = [student for student in students if student not in served]
        teams = {student: order.teams.get(student, "") for student in missing}
        stored = _team_records(ledger, plan.name, teams.values())
    if not missing:
        return {}
    seeds = {
        s: _seed(secret, plan.name, s, team) for s, team in teams.items() if team not in stored
    }
    new = list(dict.fromkeys(seeds.values()))
    drawn = dict(zip(new, Sheet.draw_many(room.course, plan, order.lang, new), strict=True))
    sheets = {
        student: Sheet.restore(room.course, stored[team])
        if team in stored
        else drawn[seeds[student]]
        for student, team in teams.items()
    }
    rows = [
        _row(secret, student, team, sheets[student], stored.get(team) or sheets[student].record())
        for student, team in teams.items()
    ]
    with room.book.writing() as ledger:
        now, stored = ledger.sheets(), _team_records(ledger, plan.name, teams.values())
        differs = any(i.team in stored and dump(stored[i.team]) != dump(i.record) for i, *_ in rows)
        if plan.name not in now or now[plan.name].plan != plan or differs:
            raise InputError(f"another command has just issued sheet {plan.name} differently")
        for row in rows:
            ledger.add_issue(*row)
    return sheets


def withdraw(room: Classroom, sheet: str, *, author: str) -> None:
    """Forgets a sheet that was issued by mistake. Raises if it was handed in, or has points."""
    room.sheets(sheet)
    with room.book.writing() as ledger:
        if files := ledger.files(sheet, state="marked") + ledger.files(sheet, state="waiting"):
            raise InputError(
                f"sheet {sheet} cannot be withdrawn: it was handed in ({files[0].arrival.name})"
            )
        for saved in uncollected(room, ledger, sheet):
            raise InputError(
                f"sheet {sheet} cannot be withdrawn: {saved.team.first} has saved answers in the "
                "browser"
            )
        for student, own in read_exceptions(ledger).items():
            if own.sheets[sheet].points:  # They may stand for work on paper.
                raise InputError(
                    f"sheet {sheet} cannot be withdrawn: points were set for {student}; "
                    "`tvex student points --undo` takes them back"
                )
        # The codes stay on record, so that the sheet's files are still known as this gradebook's.
        for issue in ledger.issues(sheet):
            text = f"the sheet was withdrawn; its code was {issue.code}"
            ledger.log(author, sheet, issue.student, text)
        _forget(ledger, sheet)


def withdrawals(ledger: Ledger) -> Withdrawals:
    events = [event for event in ledger.events() if event.text.startswith(WITHDRAWN)]
    return Withdrawals(
        {code for event in events for code in codes.find_codes(event.text)},
        # An event's time is cut to the second.
        {e.sheet: e.time.timestamp() + 1 for e in events if e.sheet and e.text == WITHDRAWN},
    )


def was_issued(room: Classroom, exercise: str, given: Mapping[str, Any]) -> bool:
    """Tells whether anyone has these givens (`Variant.given`) as homework or in an exam.

    Without a gradebook, nobody has.
    """
    if not room.book.exists():
        return False
    with room.book.reading() as ledger:
        forms = earlier_forms(room.course, exercise, given)
        return any(ledger.has_givens(_givens_digest(exercise, each)) for each in forms)


def _forget(ledger: Ledger, sheet: str) -> None:
    ledger.remove_sheet(sheet)
    for name in (PRINT_RUNS, _ISSUED_AS_EXAM, SOLUTIONS):
        for topic in ledger.memos(name, sheet, None, str):
            ledger.set_memo(topic, None)
    for state in (OPENED, RELEASED):
        if sheet in sheets_that_are(ledger, state):
            ledger.add_ruling(Topic(state, sheet, None, ""), "")


def _changed_kind(sheet: str, *, is_exam: bool) -> str:
    kept = "Its givens, codes and submissions stay, and the earlier PDFs can still be graded."
    if is_exam:
        return (
            f"Sheet {sheet} was issued as homework, and is now an exam: it no longer counts "
            f"towards admission. {kept} If students have seen it, give the exam another name."
        )
    return (
        f"Sheet {sheet} was issued as an exam, and is now homework: everyone on the roster gets "
        f"it, and it gives no grades. {kept}"
    )


def _candidates(
    room: Classroom,
    roster: Sequence[str],
    known: Collection[str],
    notes: list[str],
    *,
    everyone: bool,
) -> list[str]:
    """Returns who is to sit the exam, by name. A roster of latecomers takes nobody off the list."""
    students = room.students()
    earlier = [each for each in known if each in students and each not in roster]
    listed = sorted((students[each] for each in [*roster, *earlier]), key=alphabetical)
    admissions = admit(room, listed, with_copy=known, everyone=everyone)
    notes += admissions.notes
    if staying := len(set(earlier).intersection(admissions.students)):
        notes.append(f"Not on this roster, but on the list from an earlier run: {staying}.")
    return list(admissions.students)


def _spares(room: Classroom, wanted: int, known: Collection[str]) -> list[str]:
    """Enrols the stand-ins, and returns their IDs. A spare that was issued stays."""
    numbered = [spare_id(number) for number in range(1, wanted + 1)]
    ids = sorted({*numbered, *filter(is_spare, known)}, key=lambda each: (len(each), each))
    with room.book.writing() as ledger:
        ledger.save_students(map(Student, ids))
    return ids


def _givens_digest(exercise: str, given: Mapping[str, Any]) -> str:
    return codes.digest(exercise, given)


def _seed(secret: bytes, sheet: str, student: str, team: str) -> str:
    # No student's ID has this kind of space.
    return codes.variant_seed(secret, sheet, f"team\N{NO-BREAK SPACE}{team}" if team else student)


def _team_records(
    ledger: Ledger, sheet: str, names: Collection[str]
) -> dict[str, Mapping[str, Any]]:
    teams = {team for team in ledger.teams(sheet).values() if team.name in names}
    return {team.name: ledger.issue(sheet, team.first).record for team in teams}


def _row(
    secret: bytes, student: str, team: str, sheet: Sheet, record: Mapping[str, Any]
) -> tuple[Issue, dict[str, float], list[str]]:
    code = codes.sheet_code(secret, student, record)
    digests = [_givens_digest(entry["id"], entry["given"]) for entry in record["exercises"]]
    issue = Issue(sheet.plan.name, student, code, sheet.max_points, record, student, team)
    return issue, key_numbers(sheet), digests


def _enrol(ledger: Ledger, roster: Sequence[Student], notes: list[str]) -> list[Student]:
    """The roster with the gradebook's IDs. Names and addresses are brought up to date."""
    known = ledger.students()
    listed = {student.id for student in roster}
    absent = [student for student in known.values() if student.id not in listed]
    by_loose_id = {loose_id(student.id): student for student in absent}
    by_address = {student.email.casefold(): student for student in absent if student.email}
    has_groups, enrolled = any(student.group for student in roster), []
    for student in roster:
        old = known.get(student.id)
        if old is None and (alike := by_loose_id.get(loose_id(student.id))):
            same_file_name = alike.id.casefold() == student.id.casefold()
            if same_file_name or student.name in ("", alike.name):
                old = by_loose_id.pop(loose_id(student.id))
                notes.append(f"{student.id} is taken for {full_name(old)} in the gradebook.")
        if old is None and (twin := by_address.get(student.email.casefold())):
            notes.append(f"{full_name(student)} is new, but has the address of {full_name(twin)}.")
        if old is not None:
            if student.name and old.name and student.name != old.name:
                notes.append(f"{full_name(old)} is now called {student.name}.")
            named = student if student.name else old
            email, group = student.email or old.email, (student if has_groups else old).group
            student = replace(named, id=old.id, email=email, group=group, team=student.team)
        enrolled.append(student)
    ledger.save_students(enrolled)
    return enrolled


def _overruled(
    room: Classroom, plan: SheetPlan, lang: Lang | None, sheet: IssuedSheet, kept: Sequence[Issue]
) -> Iterator[str]:
    issued = sheet.plan.exercises
    # `catch_up` has spoken of exercises that have left the sheet's list.
    if plan.exercises != [each for each in issued if each in room.course.listed(plan.name)]:
        yield (
            f"Sheet {plan.name} keeps the exercises it was issued with: {', '.join(issued)}. "
            f"`tvex withdraw --sheet {plan.name}` takes back a sheet that nobody has handed in."
        )
    if others := sum(lang not in (None, issue.record["lang"]) for issue in kept):
        yield f"{others} of the sheets were issued in the other language, and stay in it."
    yield from remarks_on_givens(room.course, kept)
    for issue in kept[:1]:
        seed = _seed(room.book.secret, plan.name, issue.student, issue.team)
        if changed := drawn_otherwise(room.course, issue.record, seed):
            yield f"The draws of {', '.join(changed)} have changed; issued figures stay."

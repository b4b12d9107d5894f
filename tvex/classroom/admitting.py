"""Who gets a personal copy of an exam."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from tvex.classroom.room import Classroom, full_name
from tvex.classroom.standings import Standing, overview
from tvex.intake.roster import Student


@dataclass(frozen=True)
class Admissions:
    students: Sequence[str]  # those who get a copy
    notes: Sequence[str]  # a line for each who is left out, or gets one without being admitted


def admit(
    room: Classroom, students: Sequence[Student], *, with_copy: Collection[str], everyone: bool
) -> Admissions:
    """Leaves out those who can no longer reach admission, unless `everyone` is to get a copy.

    In doubt a student gets one: a copy too many costs only paper.
    """
    found, share = overview(room), room.course.settings.admission.share
    counted = list(filter(room.course.settings.counts, found.sheets))
    if not any(found.sheets[name] for name in counted):
        note = "No homework counts in this gradebook, so everyone on the roster is admitted."
        return Admissions([student.id for student in students], [note])
    standings = {standing.student.id: standing for standing in found.standings}
    admitted, notes = [], list(found.warnings)
    for student in students:
        standing, name = standings.get(student.id), full_name(student)
        if standing and standing.exceptions.admission:
            notes.append(f"{name} gets a copy, admitted from an earlier year.")
        elif standing is None or standing.results.keys().isdisjoint(counted):
            notes.append(f"{name} gets a copy, but has no homework here; check their admission.")
        elif standing.admitted == "open":
            notes.append(f"{name} gets a copy, but admission is open: {_points(standing, share)}.")
        elif standing.admitted == "no" and everyone:
            notes.append(f"{name} gets a copy, but is not admitted: {_points(standing, share)}.")
        elif standing.admitted == "no":
            earlier = " Take out the copy of an earlier run." * (student.id in with_copy)
            notes.append(f"{name} is left out, not admitted: {_points(standing, share)}.{earlier}")
            continue
        admitted.append(student.id)
    listed = {student.id for student in students}
    notes += [
        f"{full_name(each.student)} is admitted from an earlier year, but is not on this roster."
        for each in found.standings
        if each.exceptions.admission and each.student.id not in listed
    ]
    if len(admitted) < len(students):
        notes.append("--everyone gives a copy to all on the roster.")
    return Admissions(admitted, notes)


def _points(standing: Standing, share: float) -> str:
    undecided = f" and {standing.open_points:g} open" if standing.open_points else ""
    needed = round(share * standing.max_points, 2)
    return f"{standing.points:g} points{undecided}, of {needed:g} needed"

"""Counts an exercise for nobody, or gives it to all who handed in. `course.toml` holds that."""

from tvex.classroom.remembered import Remembered, take_note
from tvex.classroom.room import Classroom
from tvex.course.course import SETTINGS_FILE
from tvex.course.editing import set_settings
from tvex.course.settings import RULES, Rule, SheetSettings
from tvex.errors import InputError


def rules_of(room: Classroom, sheet: str) -> dict[str, Rule | None]:
    """Returns each exercise of the sheet as it was issued, with its rule if it has one."""
    entry = room.course.settings.sheets.get(sheet, SheetSettings())
    ruled = {exercise: rule for rule in RULES for exercise in getattr(entry, rule)}
    return {exercise: ruled.get(exercise) for exercise in room.sheets(sheet)[sheet].plan.exercises}


def set_rule(room: Classroom, sheet: str, exercise: str, rule: Rule | None, *, author: str) -> None:
    """Makes the exercise void or gives it full marks, in place of the other. None takes it back.

    The points follow at once, and no mark or decision is touched.
    """
    if rule not in (*RULES, None):
        raise InputError(f"there is no rule {rule}; there are {' and '.join(RULES)}")
    room.check_term()
    room.sheets(sheet)[sheet].plan.only([exercise])
    course = room.course
    # The gradebook's lock also keeps two people from editing the file at once.
    with room.book.writing() as ledger:
        course.refresh()
        take_note(ledger, Remembered.of(course), SETTINGS_FILE)
        entry = course.settings.sheets.get(sheet, SheetSettings())
        changes: dict[tuple[str, ...], list[str] | None] = {}
        for name in RULES:
            listed: list[str] = getattr(entry, name)
            if (exercise in listed) != (name == rule):
                others = [each for each in listed if each != exercise]
                changes["sheets", sheet, name] = others + [exercise] * (name == rule) or None
        if changes and sheet not in course.sheet_names:  # Its entry was removed.
            changes["sheets", sheet, "exercises"] = ledger.sheets()[sheet].plan.exercises
        if changes:
            set_settings(course.folder / SETTINGS_FILE, changes)
            course.refresh()
            take_note(ledger, Remembered.of(course), author)

"""Recognises the folders in which the platforms' downloads keep each student's files."""

import re
from dataclasses import dataclass
from typing import Literal

# "studip" is a folder that has just a student's name or ID, which only a roster can tell.
Platform = Literal["moodle", "ilias", "vips", "aufgaben", "studip"]

# Moodle has a folder for a student's files, and another for their online text.
_MOODLE = re.compile(r"(.+?)_\d+(?=_assignsubmission_)")
_VIPS = re.compile(r"([^\d]+), ([^,\d]+) \(([^\s()]+)\)")
_ILIAS = re.compile(r"([^_\d]+)_([^_\d]+)_(.+)_\d+")
_ILIAS_WITH_LOST_LETTERS = re.compile(r"(?=[^_\d]*__)\D{3,}_.+_\d+")
_AUFGABEN = re.compile(r"(?=.*[_ ])\D+")
_AUFGABEN_ANSWER, _AUFGABEN_FEEDBACK = "Answer", "Feedback"
_LONGEST_NAME = 255


@dataclass(frozen=True)
class Folder:
    platform: Platform
    name: str  # Moodle's ends before "_assignsubmission_"
    path: str  # up to and with the name
    hints: tuple[str, ...] = ()  # the student's name, and then any login or number
    holds_feedback: bool = False  # the path goes on to the teachers' files


def student_folders(path: str) -> list[Folder]:
    """Returns the platforms' folders in a file's path, the outermost first."""
    parts = split_path(path)
    found = (_folder(parts, place) for place in range(len(parts)))
    return [folder for folder in found if folder]


def split_path(path: str) -> list[str]:
    return re.split(r"[/\\]", path)


def _folder(parts: list[str], place: int) -> Folder | None:
    part, below = parts[place], parts[place + 1 :]

    def folder(platform: Platform, name: str, *hints: str, feedback: bool = False) -> Folder:
        return Folder(platform, name, "/".join([*parts[:place], name]), hints, feedback)

    if found := _MOODLE.match(part):
        return folder("moodle", found[0], found[1].replace("_", " "))
    if not below or len(part) > _LONGEST_NAME:
        return None
    if found := _ILIAS.fullmatch(part):
        return folder("ilias", part, f"{found[2]} {found[1]}", found[3])
    if _ILIAS_WITH_LOST_LETTERS.fullmatch(part):
        return folder("ilias", part, part)
    if found := _VIPS.fullmatch(part):
        return folder("vips", part, f"{found[2]} {found[1]}", found[3])
    if below[0] in (_AUFGABEN_ANSWER, _AUFGABEN_FEEDBACK) and _AUFGABEN.fullmatch(part):
        is_feedback = below[0] == _AUFGABEN_FEEDBACK
        return folder("aufgaben", part, part.replace("_", " "), feedback=is_feedback)
    return None

"""Shorthand for the tests of the kinds without numbers."""

from tvex.kinds.base import Target
from tvex.text import Text


def texts(*words):
    return tuple(Text(*word.split("|")) if "|" in word else Text(word, word) for word in words)


def judge(kind, key, typed, lang="en", **target):
    return kind.judge(typed, Target(key, **target), lang)


def outcome(kind, key, typed):
    """The verdict, or the credit of a partial one."""
    found = judge(kind, key, typed)
    return round(found.credit, 2) if found.verdict == "partial" else found.verdict.value


def cases(table):
    """Rows of (typed, outcome) from a mapping of outcomes to what was typed."""
    return [(typed, expected) for expected, rows in table.items() for typed in rows]

"""A statement about variables: comparisons, joined by "and", "or" and "not"."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from tvex.reading.formulas import as_text, names_in
from tvex.reading.syntax import Node
from tvex.text import Lang, Text

Joint: TypeAlias = Literal["and", "or", "not"]

# For each sign, the signs of left minus right with which it holds.
HOLDS_WITH = {"<": (-1,), "≤": (-1, 0), "=": (0,), "≠": (-1, 1), "≥": (0, 1), ">": (1,)}
JOINT_WORDS = {"and": Text("und", "and"), "or": Text("oder", "or"), "not": Text("nicht", "not")}


class Comparison(NamedTuple):
    """It is false where a side has no value."""

    left: Node
    sign: str  # a key of `HOLDS_WITH`
    right: Node


class Joined(NamedTuple):
    joint: Joint
    parts: tuple["Comparison | Joined", ...]


Statement: TypeAlias = Comparison | Joined

ALWAYS = Joined("and", ())
NEVER = Joined("or", ())
_ALWAYS_WORDS = Text("alle Werte", "all values")
_NEVER_WORDS = Text("keine Lösung", "no solution")


def joined(joint: Joint, parts: Iterable[Statement]) -> Statement:
    """Joins statements by "and" or "or", without needless nesting."""
    flat: list[Statement] = []
    for part in parts:
        flat += part.parts if isinstance(part, Joined) and part.joint == joint else [part]
    return flat[0] if len(flat) == 1 else Joined(joint, tuple(flat))


def negated(statement: Statement) -> Statement:
    """Returns the statement that holds wherever this one does not."""
    if isinstance(statement, Comparison):
        is_plain = not (statement.left.operands or names_in(statement.right))
        if is_plain and statement.sign == "=":
            return statement._replace(sign="≠")
    elif statement.joint == "or":
        return joined("and", map(negated, statement.parts))
    return NEVER if statement == ALWAYS else Joined("not", (statement,))


def comparisons(statement: Statement) -> Iterator[Comparison]:
    if isinstance(statement, Comparison):
        yield statement
    else:
        for part in statement.parts:
            yield from comparisons(part)


def with_comparisons(statement: Statement, change: Callable[[Comparison], Statement]) -> Statement:
    if isinstance(statement, Comparison):
        return change(statement)
    return statement._replace(parts=tuple(with_comparisons(p, change) for p in statement.parts))


def statement_text(statement: Statement, lang: Lang) -> str:
    """Writes the statement as it was read. A set becomes the conditions that it stands for."""
    if isinstance(statement, Comparison):
        left, sign, right = statement
        return f"{as_text(left, lang)} {sign} {as_text(right, lang)}"
    if not statement.parts:
        return (_ALWAYS_WORDS if statement == ALWAYS else _NEVER_WORDS)[lang]
    word = JOINT_WORDS[statement.joint][lang]
    if statement.joint == "not":
        return f"{word} ({statement_text(statement.parts[0], lang)})"
    texts: list[str] = []
    for before, part in zip((NEVER, *statement.parts), statement.parts, strict=False):
        text = statement_text(part, lang)
        if statement.joint == "and" and isinstance(part, Comparison) and _goes_on(before, part):
            texts[-1] += f" {part.sign} {as_text(part.right, lang)}"
        else:
            is_mixed = any(f" {JOINT_WORDS[joint][lang]} " in text for joint in ("and", "or"))
            texts.append(f"({text})" if is_mixed else text)
    return f" {word} ".join(texts)


def _goes_on(before: Statement, part: Comparison) -> bool:
    return isinstance(before, Comparison) and before.right == part.left

"""How a text would be read. Nothing here sees the key's value, so nothing can give it away."""

import re
from dataclasses import dataclass

import sympy

from tvex.compose.slots import Slot
from tvex.graph.values import flat
from tvex.kinds.base import Kind, Target
from tvex.kinds.bits import Bits
from tvex.kinds.discrete import Discrete, NotRead, is_blank
from tvex.kinds.forms import Grid, Line
from tvex.kinds.formula import Formula
from tvex.kinds.interval import Interval
from tvex.kinds.number import Scalar
from tvex.kinds.verdicts import OVER_LIMIT, UNREADABLE, Judgement, Verdict
from tvex.logic.problems import Problem
from tvex.marking.key import cell_kind
from tvex.marking.wording import wording
from tvex.reading.limits import MAX_TEXT_LENGTH, OverLimitError
from tvex.text import Lang

_NOBODYS_ANSWER = -7_919_104_729
_REFERRAL = re.compile(r"[;.] (?:[Ee]in Mensch|[Aa] person) [^.]*\.")


@dataclass(frozen=True)
class Echo:
    read_as: str = ""
    problem: str = ""  # why the text was not understood


@dataclass(frozen=True)
class Reader:
    kind: Kind
    # Some kinds read as they judge, and favour a reading that is right. They get a false key.
    decoy: Target

    def __call__(self, text: str, lang: Lang) -> Echo:
        if len(text) > MAX_TEXT_LENGTH:
            return _problem(OVER_LIMIT(lang))
        if is_blank(text):
            return Echo()
        if isinstance(self.kind, Discrete):
            return _read_discrete(self.kind, text, lang)
        judged = self.kind.judge(text, self.decoy, lang)
        if judged.read_as:
            return Echo(judged.read_as)
        return _problem(judged if judged.verdict is Verdict.REVIEW else UNREADABLE(lang))


def readers(slot: Slot) -> dict[str, Reader]:
    """By field. Options and free text have none, nor has a kind that may need its key to read."""
    kind = cell_kind(slot.kind)
    if not isinstance(slot.form, Line | Grid):
        return {}
    keys: list[object]
    if isinstance(kind, Bits):  # The task states how many bits it wants.
        keys = ["0" * len(word) for word in flat(slot.variant.key.values[slot.answer.name])]
    elif isinstance(kind, Interval):
        keys = [[_NOBODYS_ANSWER, _NOBODYS_ANSWER + 2]]
    elif isinstance(kind, Formula):
        keys = [sympy.Integer(_NOBODYS_ANSWER)]
    elif isinstance(kind, Scalar | Discrete):
        keys = [_NOBODYS_ANSWER]
    else:
        return {}
    words = wording(slot.variant.script, slot.answer.name)
    found = [Reader(kind, Target(key, unit=slot.answer.unit, wording=words)) for key in keys]
    return {name: found[place % len(found)] for place, name in enumerate(slot.field_names)}


def without_referral(message: str) -> str:
    """In practice, no person will look at an answer."""
    return _REFERRAL.sub(".", message)


def _read_discrete(kind: Discrete, text: str, lang: Lang) -> Echo:
    try:
        if len(text) > kind.max_length:
            raise OverLimitError
        return Echo(kind.read(text, lang)[0].shown)
    except NotRead as problem:
        return _problem(problem.judgement(lang))
    except OverLimitError:
        return _problem(OVER_LIMIT(lang))
    except Problem as problem:
        return Echo(problem=problem.explanation[lang])


def _problem(judged: Judgement) -> Echo:
    return Echo(problem=without_referral(judged.message))

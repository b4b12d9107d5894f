"""Gives the same answers to an exported question and to tvex, and compares the credit."""

import itertools
import re

import pytest

from tvex.compose.slots import slots
from tvex.kinds.choice import Choice, Selection
from tvex.kinds.forms import LETTERS
from tvex.kinds.interval import Interval
from tvex.kinds.matching import Matching, Ordering
from tvex.kinds.number import Number
from tvex.kinds.patterns import Patterns
from tvex.kinds.table import Table
from tvex.kinds.verdicts import Verdict
from tvex.kinds.whole import Whole
from tvex.numeric.precision import mp, real

# Offsets from a value, as shares of what its tolerance refers to.
OFFSETS = [0, *(sign * off for off in (0.00998, 0.01002, 0.051) for sign in (1, -1))]


def compare(question, variant, unmarked, lang, most_cells=None):
    """Asserts that Moodle and tvex mark alike, and returns how many responses were compared.

    `unmarked` names answers without gaps. After `most_cells` of a table, its cells get only their
    key.
    """
    gaps = iter(enumerate(question.gaps, 1))
    compared, worth = 0, []
    for slot in slots(variant):
        name, kind = slot.answer.name, slot.kind
        if name in unmarked:
            continue
        target = variant.key.target(name)
        cells = kind.cell_targets(target) if isinstance(kind, Table) else [target]
        kind = kind.cell if isinstance(kind, Table) else kind
        own = []
        for place, cell in enumerate(cells):
            taken = list(itertools.islice(gaps, _gap_count(kind)))
            own += [gap for _, gap in taken]
            as_distance = f"\\(1 -\\) {{#{taken[0][0]}}}" in question.text
            most = 1 if most_cells and place >= most_cells else None
            for responses, typed in itertools.islice(_trials(kind, cell, lang, as_distance), most):
                compared += _check([g for _, g in taken], responses, kind, typed, cell, lang)
        assert all(gap.credit(gap.right_response()) == pytest.approx(1) for gap in own)
        assert len({gap.weight for gap in own}) == 1
        worth.append(sum(gap.weight for gap in own) / variant.key.points[name])
    assert next(gaps, None) is None
    assert worth == pytest.approx(worth[:1] * len(worth))
    return compared


def _gap_count(kind):
    if isinstance(kind, Matching | Ordering):
        return len(kind.prompts if isinstance(kind, Matching) else kind.options)
    return 2 if isinstance(kind, Interval) else kind.count if isinstance(kind, Patterns) else 1


def _check(gaps, responses, kind, typed, target, lang):
    judgement = kind.judge(typed, target, lang)
    if judgement.verdict is Verdict.REVIEW:
        return 0
    credits = [gap.credit(response, lang) for gap, response in zip(gaps, responses, strict=True)]
    is_named = judgement.reason == "named-mistake"
    if is_named and isinstance(kind, Selection | Matching | Ordering):
        return 0  # the export lists this difference
    if isinstance(kind, Ordering) or (isinstance(kind, Interval) and not is_named):
        assert (min(credits) == 1) == (judgement.credit == 1), typed
    else:
        # tvex gives a range or a pair of patterns all or nothing.
        credit = sum(credits) / len(credits) if isinstance(kind, Matching) else min(credits)
        assert credit == pytest.approx(judgement.credit, abs=1e-5), (typed, judgement, gaps)
    if is_named and len(gaps) == 1:
        assert gaps[0].match(responses[0], lang), (typed, judgement, gaps)
        feedback = gaps[0].match(responses[0], lang).feedback
        assert re.sub(r"&[#\w]+;|\W", "", feedback) == re.sub(r"\W", "", judgement.message)
    return 1


def _trials(kind, target, lang, as_distance):
    """Pairs of what goes into Moodle's gaps and what goes into tvex's field."""
    values = [target.key, *target.ways, *(mistake.value for mistake in target.mistakes)]

    def written(value):
        numeral = re.sub(r"\.0(?!\d)", "", mp.nstr(real(value), 30))  # tvex would count that zero
        return numeral.replace(".", "," if lang == "de" else ".")

    def entered(value):
        return written(1 - value if as_distance else value)

    if isinstance(kind, Number):
        for value in _numbers(values, as_distance):
            yield [entered(value)], written(value)
    elif isinstance(kind, Interval):
        for low, high in (map(real, value) for value in values):
            for off, (left, right) in itertools.product(OFFSETS, [(1, 0), (0, 1), (-1, 1)]):
                shift = real(off) * (high - low) / 2
                ends = low + left * shift, high + right * shift
                yield map(entered, ends), f"[{written(ends[0])}; {written(ends[1])}]"
    elif isinstance(kind, Choice):
        yield from (([place], LETTERS[place]) for place in range(len(kind.options)))
    elif isinstance(kind, Selection):
        places = range(len(kind.options))
        for ticks in (t for size in places for t in itertools.combinations(places, size + 1)):
            yield [ticks], ", ".join(LETTERS[place] for place in ticks)
    elif isinstance(kind, Matching | Ordering):
        for letters in [target.key, target.key[::-1], *kind.wrong_examples(target, lang)]:
            yield [LETTERS.index(letter) for letter in letters], list(letters)
    elif isinstance(kind, Patterns):
        key = kind.spell(target.key, lang).replace("*", "1").split("; ")
        for place, bits in itertools.product(range(kind.count), range(2**kind.width)):
            words = [*key[:place], f"{bits:0{kind.width}b}", *key[place + 1 :]]
            yield words, "; ".join(words)
    else:
        spelled = [kind.spell(value, lang) for value in values if kind.is_possible(value)]
        for text in [*spelled, *kind.wrong_examples(target, lang)]:
            bare = text.removeprefix("0x").removeprefix("0b").replace(" ", "").lower()
            yield from (([typed], typed) for typed in (text, bare))
        if isinstance(kind, Whole) and target.key is None:
            yield ["-"], "-"


def _numbers(values, as_distance):
    key = real(values[0])
    for value in dict.fromkeys(map(real, values)):
        near_one = 0.9 < value < 1
        for size in {abs(value), 1 - value if near_one else abs(value)}:
            yield from (value + size * real(off) for off in OFFSETS[: None if value == key else 4])
        for digits in (1, 2):
            yield mp.mpf(mp.nstr(value, digits))
            if near_one:
                yield 1 - mp.mpf(mp.nstr(1 - value, digits))
    yield from (0, 1, 1 - key, mp.ceil(key))
    if not as_distance:
        yield from (100 * key * (1 + real(off)) for off in OFFSETS[:4])

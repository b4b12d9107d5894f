"""Sorts the names of a list into groups, by the marks and brackets between them."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, pairwise

from tvex.logic.names import Found

# What may stand between two names, from what binds tightest to what divides most.
_EQUALS, _SPACE, _PLUS, _AND, _COMMA, _WRAPPED, _BAR, _SEMICOLON, _LINE = range(9)
_MARKS = {
    "[=≡~↔⇔]|<->": _EQUALS,
    ",\n": _WRAPPED,
    "\n": _LINE,
    ";": _SEMICOLON,
    "[|/]": _BAR,
    ",": _COMMA,
    "[a-zA-Z]": _AND,
    "[+&]": _PLUS,
}

Groups = list[list[str]]
# The ways to read one stretch of the text, the likeliest first.
_Ways = list[Groups]
_BRACKET = re.compile(r"[(){}\[\]]")
_LONGEST_RUN = 8  # of pieces that are tried as one group


def groupings(found: list[Found]) -> list[Groups]:
    """Returns the ways to read the names as groups, the likeliest first.

    Each line, and each stretch between dividing marks, is read by its own marks. So the way in
    which one is written never changes what the others say.
    """
    if any(_BRACKET.search(item.gap) for item in found[1:]):
        stretches = list(_around_brackets(found))
        others = [list(chain.from_iterable(ways[-1] for ways in stretches))]
    else:
        stretches, others = list(_stretches(found, is_all=True)), _by_one_mark(found)
        others += _with_a_run_joined(found)
    likeliest = [ways[0] for ways in stretches]
    if len(_marks(found)) > 1:
        others += [*_divided_by_one_mark(found), *_with_neighbours_joined([*chain(*likeliest)])]
    with_one_changed = (
        [*likeliest[:place], way, *likeliest[place + 1 :]]
        for place, ways in enumerate(stretches)
        for way in ways[1:]
    )
    return [list(chain.from_iterable(each)) for each in (likeliest, *with_one_changed)] + others


def _stretches(found: list[Found], *, is_all: bool = False) -> Iterator[_Ways]:
    """Cuts at line breaks, or else at the loosest mark of the whole answer if that is a divider."""
    marks = _marks(found)
    is_enclosed = is_all and bool(found) and _BRACKET.search(found[0].gap)
    if marks == [_LINE] and is_enclosed:
        yield [[_names(found)]]
    elif _LINE in marks or (is_all and marks[1:] and marks[-1] >= _BAR):
        for piece in _pieces(found, marks[-1]):
            yield from _stretches(piece)
    else:
        by_one_mark = _by_one_mark(found)[:-1] if marks[1:] else []
        yield [_likeliest(found), *by_one_mark, *_with_a_run_joined(found)]


def _likeliest(found: list[Found]) -> Groups:
    """In "a, b c, d" a comma is missing, but in "a b, c d" and "a = b, c" it divides."""
    marks = _marks(found)
    pieces = _pieces(found, marks[-1]) if marks[1:] else []
    if pieces and (_EQUALS in marks or sum(len(piece) > 1 for piece in pieces) > 1):
        return [group for piece in pieces for group in _likeliest(piece)]
    return [_names(found)]


def _by_one_mark(found: list[Found]) -> _Ways:
    """For each mark, the groups if it joins and the looser ones divide; last, none joins."""
    marks = _marks(found)
    is_joined = marks == [_EQUALS] or (len(marks) == 1 and _BRACKET.search(found[0].gap))
    return [_joined_by(found, mark) for mark in (marks if is_joined else [*marks, -1])]


def _divided_by_one_mark(found: list[Found]) -> Iterator[Groups]:
    """Some write "a; b, c; d", where the mark that is usually the tighter one divides."""
    for mark in _marks(found):
        cuts = (
            place
            for place, item in enumerate(found[1:], 1)
            if _rank(item.gap) in (mark, _WRAPPED, _LINE) or _BRACKET.search(item.gap)
        )
        yield [_names(found[start:end]) for start, end in pairwise([0, *cuts, len(found)])]


def _with_a_run_joined(found: list[Found]) -> Iterator[Groups]:
    """In "a b, c d, e" the mark that divides may also join, since lists usually have that one.

    One run at a time is enough: if joining several fares better, so does one of them.
    """
    marks = _marks(found)
    if len(marks) < 2 or marks[-2] >= _COMMA or marks[-1] == _LINE:
        return
    if _is_repetitive(_names(found)):
        return
    pieces = list(map(_likeliest, _pieces(found, marks[-1])))
    for start, end in _runs(len(pieces)):
        run = [name for piece in pieces[start:end] for group in piece for name in group]
        yield [*chain(*pieces[:start]), run, *chain(*pieces[end:])]


def _with_neighbours_joined(groups: Groups) -> Iterator[Groups]:
    """Names that were left alone side by side may be meant as a group: all of them, or some."""
    runs = groupby(groups, lambda group: len(group) == 1)
    yield [each for alone, run in runs for each in ([list(chain(*run))] if alone else run)]
    if not _is_repetitive([*chain(*groups)]):
        for start, end in _runs(len(groups)):
            if all(len(group) == 1 for group in groups[start:end]):
                yield [*groups[:start], [*chain(*groups[start:end])], *groups[end:]]


def _runs(count: int) -> Iterator[tuple[int, int]]:
    """Yields the start and end of each short run of two or more among so many pieces."""
    for start in range(count):
        yield from ((start, end) for end in range(start + 2, min(start + _LONGEST_RUN, count) + 1))


def _is_repetitive(names: Sequence[str]) -> bool:
    """No grouping repeats so much, and trying its runs would take long."""
    return len(names) > 2 * len(set(names))


def _around_brackets(found: list[Found]) -> Iterator[_Ways]:
    """Innermost brackets hold a group, and so does a line. Beside brackets, only "=" joins."""
    starts = [place for place, item in enumerate(found) if not place or _BRACKET.search(item.gap)]
    for start, end in pairwise([*starts, len(found)]):
        run, after = found[start:end], found[end].gap if end < len(found) else None
        is_opened = re.search(r"[({\[][^)}\]]*$", run[0].gap)
        if is_opened and (after is None or re.match(r"[^({\[]*[)}\]]", after)):
            marks = _marks(run)
            inner = [_joined_by(run, mark) for mark in marks[:-1]]
            yield [[_names(run)], *inner, [_names(run)]]
            continue
        lines = _pieces(run, _LINE)
        for line in lines:
            starts_line = line[0] is found[0] or _rank(line[0].gap) == _LINE
            ends_line = line is not lines[-1] or after is None or _rank(after) == _LINE
            grouped = [group for ways in _stretches(line, is_all=True) for group in ways[0]]
            alone = _joined_by(line, _EQUALS)
            others = [_joined_by(line, mark) for mark in _marks(line)]
            others += _with_a_run_joined(line)
            yield [grouped if starts_line and ends_line else alone, grouped, *others, alone]


def _rank(gap: str) -> int:
    return next((rank for mark, rank in _MARKS.items() if re.search(mark, gap)), _SPACE)


def _marks(found: Sequence[Found]) -> list[int]:
    return sorted({_rank(item.gap) for item in found[1:]})


def _pieces(found: list[Found], mark: int) -> list[list[Found]]:
    """Cuts at this mark and at all looser ones."""
    cuts = (place for place, item in enumerate(found) if place and _rank(item.gap) >= mark)
    return [found[start:end] for start, end in pairwise([0, *cuts, len(found)])]


def _joined_by(found: list[Found], mark: int) -> Groups:
    return list(map(_names, _pieces(found, mark + 1)))


def _names(found: Sequence[Found]) -> list[str]:
    return [item.name for item in found]

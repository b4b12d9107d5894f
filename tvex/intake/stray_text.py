"""Decides what a person has to see of the text outside an answer file's values."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from tvex.intake.answer_file import TICKET, AnswerFile, FieldNames, Stray
from tvex.intake.findings import Finding
from tvex.intake.quoting import Line
from tvex.intake.small_talk import doubtful_lines

_WHAT = {
    "text": "text outside the answers",
    "comment": "text behind a #",
    "second value": "a second value",
}
STRAY_KINDS = tuple(_WHAT.values())
_ORNAMENT = re.compile(r"[\s#\-–—_*=~]*")
_MOST_FINDINGS = 50
_MOST_CHARACTERS = 2_000


def may_hold_answers(lines: Sequence[Line], names: Collection[str]) -> bool:
    """Returns whether a mail's text has to be read. `names` are the sender's.

    One with a ticket has, even if its fields are blank: only its sheet tells what was added.
    """
    fields = FieldNames(None)
    if any(fields.field_of(line.text) == TICKET for line in lines):
        return True
    quoted = (fields.entry(line.text) for line in lines if line.depth)
    is_filled = any(entry and entry[0][0].isdigit() and entry[1] for entry in quoted)
    return is_filled or bool(doubtful_lines(lines, names))


def own_words(lines: Iterable[Line]) -> list[str]:
    """Returns the lines that the sender has written, but for quotes and answers."""
    fields = FieldNames(None)
    written = (line.text for line in lines if not (line.depth or line.is_heading))
    return [text for text in written if text.strip() and not fields.entry(text)]


def asides(answers: AnswerFile) -> list[str]:
    """Returns all that was written outside the values, be it small talk or not."""
    strays = (s.line if s.kind == "text" else Line(0, s.line.text) for s in answers.stray)
    return own_words(strays)


def prose_findings(lines: Sequence[Line], names: Collection[str]) -> list[Finding]:
    """Returns what may be answers in lines that belong to no answer file."""
    doubtful = doubtful_lines(lines, names)
    return [_finding([Stray(line, "text") for line in doubtful])] if doubtful else []


def stray_findings(answers: AnswerFile, names: Collection[str]) -> list[Finding]:
    """Returns a finding for each run of stray lines that is more than small talk."""
    runs = [found for run in _runs(answers.stray) if (found := _doubtful(run, answers, names))]
    if len(runs) > _MOST_FINDINGS:
        runs[_MOST_FINDINGS - 1 :] = [
            [stray for run in runs[_MOST_FINDINGS - 1 :] for stray in run]
        ]
    return [_finding(run) for run in runs]


def _runs(strays: Sequence[Stray]) -> Iterator[list[Stray]]:
    run: list[Stray] = []
    for stray in strays:
        if run and (stray.kind, stray.line.number) != (run[-1].kind, run[-1].line.number + 1):
            yield run
            run = []
        run.append(stray)
    if run:
        yield run


def _doubtful(run: Sequence[Stray], answers: AnswerFile, names: Collection[str]) -> list[Stray]:
    entries, kind = answers.entries, run[0].kind
    is_inside = bool(entries) and entries[0].first <= run[0].line.number < entries[-1].first
    if kind == "second value":
        return list(run)
    if kind == "comment" and (is_inside or any(stray.field for stray in run)):
        return [stray for stray in run if not _says_nothing(stray, answers)]
    lines = [stray.line for stray in run]
    is_exchange = any(line.is_heading for line in lines)
    if kind == "comment" or (is_inside and not is_exchange):
        # Typed into the file, even if that is quoted.
        lines = [Line(line.number, line.text) for line in lines]
    doubtful = {line.number for line in doubtful_lines(lines, names)}
    return [stray for stray in run if stray.line.number in doubtful]


def _says_nothing(comment: Stray, answers: AnswerFile) -> bool:
    """Returns whether it is a rule, or an answer line that is blank or repeats the answer."""
    if entry := FieldNames([comment.field]).entry(comment.line.text):
        return entry[0] == TICKET or entry[1] in ("", answers.fields.get(entry[0]))
    return bool(_ORNAMENT.fullmatch(comment.line.text))


def _finding(run: Sequence[Stray]) -> Finding:
    text = "\n".join(stray.line.text.strip() for stray in run)[:_MOST_CHARACTERS]
    fields = tuple(dict.fromkeys(stray.field for stray in run if stray.field))
    return Finding(_WHAT[run[0].kind], text, line=run[0].line.number, fields=fields)

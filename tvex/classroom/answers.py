"""From an automatic mark to the one that counts: what is unseen, and all that people have said."""

from collections.abc import Sequence
from dataclasses import dataclass

from tvex.classroom.decisions import decided, decision_on
from tvex.classroom.flag_rulings import RuledFlag, voided
from tvex.classroom.joining import Joined
from tvex.classroom.overruling import Overruling
from tvex.classroom.records import Decision, StoredFile
from tvex.classroom.sights import Doubt, Sight
from tvex.marking.marks import EARLIER_ANSWER_OPEN, Mark
from tvex.sheets.unseen import kept_open, name_of
from tvex.text import Lang


@dataclass(frozen=True)
class Answer:
    source: StoredFile | None  # None for a blank
    automatic: Mark  # before any decision, and so perhaps open because of a doubt
    decision: Decision | None
    unopened: Mark  # what it gets once no doubt is left
    doubts: Sequence[Doubt]  # those that keep it open
    settles: Sequence[Doubt]  # those that a person had before them when deciding it
    mark: Mark


@dataclass(frozen=True)
class Circumstances:
    """All that bears on the automatic marks of one submission."""

    joined: Joined
    doubts: Sequence[Doubt]
    decisions: Sequence[Decision]
    flags: Sequence[RuledFlag]
    lang: Lang
    overruling: Overruling
    marks: Sequence[Mark]  # all the automatic ones
    states: Sequence[StoredFile] = ()  # all from the browser, even the replaced ones

    @property
    def change_marks(self) -> bool:
        return bool(self.doubts or self.decisions or self.flags or self.overruling)

    def answer(self, mark: Mark) -> Answer:
        files = self.joined.files
        source = None
        if mark.typed:
            source = files[0] if len(files) == 1 else self.joined.sources.get(name_of(mark))
        ids = [source.id] if source else [file.id for file in files]
        if self.decisions and source and source.is_state:
            ids += [s.id for s in self.states if _judged(s, mark) == _judged(source, mark)]
        elif not source and any(file.is_state for file in files):
            ids += [state.id for state in self.states]
        decision = decision_on(ids, mark, self.decisions)
        unopened = decided(mark, decision)
        known = decision.newest_file if decision else 0
        raised = [doubt for doubt in self.doubts if doubt.unseen.opens(mark)]
        doubts = [d for d in self.doubts if d.file.id > known and d.unseen.opens(unopened)]
        if any(flag.voids(mark) for flag in self.flags):
            unopened, doubts = voided(mark, self.lang), []
        if self.overruling.covers(mark.exercise):
            unopened, doubts = self.overruling.applied(unopened, self.marks, self.lang), []
        settles = [doubt for doubt in raised if doubt.file.id <= known]
        automatic = kept_open(mark, (doubt.unseen for doubt in raised), self.lang)
        final = kept_open(unopened, (doubt.unseen for doubt in doubts), self.lang)
        return Answer(source, automatic, decision, unopened, doubts, settles, final)

    def sights(self, answers: Sequence[Answer]) -> list[Sight]:
        """Returns what is left to look at. Deciding all that a doubt has opened settles it."""
        if self.overruling.whole:
            return []
        return [
            sight
            for doubt in self.doubts
            if any(_among(doubt, answer.doubts) for answer in answers)
            or not any(_among(doubt, answer.settles) for answer in answers)
            for sight in doubt.sights
        ]


def _judged(file: StoredFile, mark: Mark) -> list[tuple[str, str]]:
    """Returns what a person had before them who decided this answer in this file."""
    exercise = [each for each in file.marks if each.exercise == mark.exercise]
    own = [each for each in exercise if each.name == mark.name]
    depends = any(each.reason == EARLIER_ANSWER_OPEN.code for each in own)
    return [(each.typed, each.reason) for each in (exercise if depends else own)]


def _among(doubt: Doubt, doubts: Sequence[Doubt]) -> bool:
    return any(doubt is other for other in doubts)

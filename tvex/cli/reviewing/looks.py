"""What a submission holds beside its fields, or lacks, as a case: a person looks at it."""

import re
from dataclasses import replace
from itertools import groupby

from tvex import classroom
from tvex.classroom import Case, Sight
from tvex.classroom.sights import BESIDE_THE_NAME, advice_on
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import AnswerStep, awaiting, list_awaiting, points_key
from tvex.cli.reviewing.retyping import Retyping, mention_draft
from tvex.cli.reviewing.step import Key, walk, with_text
from tvex.cli.reviewing.submissions import ResultStep

_MOST_SHOWN = 20  # of one file's findings


class LookStep(ResultStep):
    kind = "look"

    def needs_person(self) -> bool:
        return bool(self.result.sights)

    def headline(self) -> str:
        kinds = dict.fromkeys(self.talk.phrase(each.finding.what) for each in self.result.sights)
        return f"{super().headline()}: {', '.join(kinds) or self.talk.text(texts.ALL_SEEN)}"

    def show(self) -> None:
        talk = self.talk
        for _, of_file in groupby(self.result.sights, lambda sight: sight.file.id):
            sights = list(of_file)
            talk.say(self.sitting.title(sights[0].file), 2)
            self.sitting.offer_original(sights[0].file.id, 4)
            for sight in sights[:_MOST_SHOWN]:
                self._show_sight(sight)
            if len(sights) > _MOST_SHOWN:
                talk.say(texts.AND_MORE, 4, count=len(sights) - _MOST_SHOWN)
        for advice in advice_on(self.result.sheet, (each.finding for each in self.result.sights)):
            talk.say(texts.NOTE, 2, note=talk.phrase(advice))
        list_awaiting(self.sitting, self._awaiting())
        if self.result.shown:
            mention_draft(self.sitting, self.result.shown.id, "t")

    def keys(self) -> list[Key]:
        shown, cases = self.result.shown, self._awaiting()
        if not shown:
            return []
        exercises = "|".join({re.escape(mark.exercise) for mark in shown.marks})
        example = cases[0].mark if cases else shown.marks[0]
        decide_one = self.talk.text(texts.DECIDE_ONE, mark=example)
        keys = [
            Key(texts.RETYPE, "t", self._retype, stores=False),
            # Before the points: a mistyped "1.3 x" must not give 1.3 points.
            Key(decide_one, with_text(f"({exercises})"), self.visit_answer, stores=False),
        ]
        if self.result.sights:
            keys.insert(0, Key(texts.CHANGES_NOTHING, with_text("n"), self._account_for))
        if cases:
            keys.append(Key(texts.EACH_ALONE, "e", self._each_alone, stores=False))
        if empty := [case for case in cases if case.unopened.verdict == "blank"]:
            key = points_key(self.sitting, empty, texts.POINTS_FOR_EMPTY)
            keys.append(replace(key, act=lambda *typed: key.act(*typed) and self._is_settled()))
        return keys

    def _awaiting(self) -> list[Case]:
        return awaiting(self.room, self.result)

    def _show_sight(self, sight: Sight) -> None:
        talk, finding = self.talk, sight.finding
        place = ""
        if finding.page is not None:
            place = talk.text(texts.ON_PAGE, page=finding.page + 1)
        elif finding.line is not None:
            place = talk.text(texts.IN_LINE, line=finding.line)
        talk.say(": ".join(filter(None, [place, talk.phrase(finding.what)])), 4)
        talk.quote(finding.text, 6)
        if finding.what == BESIDE_THE_NAME:
            self.sitting.offer_pages((p for p in sight.file.filled.scans if not p.number), 6)
        if finding.page is not None and sight.index is not None:
            with self.sitting.telling():
                path = self.sitting.folder.picture(sight.file.id, sight.index)
                talk.say(texts.PICTURE, 6, path=path)

    def _account_for(self, comment: str) -> bool:
        result, author = self.result, self.sitting.author
        where = (result.sheet, result.student.id)
        classroom.account_for(self.room, *where, comment, version=result.version, author=author)
        return True

    def _retype(self) -> bool:
        """The answers go into the leading file, since no other file can outrank them there."""
        result = self.result
        assert result.shown
        issue = classroom.issue_of(self.room, result.sheet, result.student.id)
        Retyping(self.sitting, result.shown.stored, issue).run()
        return self._is_settled()

    def _each_alone(self) -> bool:
        walk([AnswerStep(self.sitting, [case]) for case in self._awaiting()])
        return self._is_settled()

    def _is_settled(self) -> bool:
        """Returns whether nothing is left to look at, and otherwise shows what is."""
        if not self.reload():
            return True
        self.refresh()
        return False

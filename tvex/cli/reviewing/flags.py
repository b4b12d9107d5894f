"""A copy flag as a case: a person dismisses or upholds it, or takes that back."""

from functools import partial

from tvex import classroom
from tvex.classroom import CopyFlag
from tvex.classroom.flag_rulings import Consequence, FlagVerdict
from tvex.cli.output import one_line
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.dialogue import Back
from tvex.cli.reviewing.step import Key, Sitting, Step, with_team, with_text

_CONSEQUENCES: dict[str, Consequence] = {"n": "none", "e": "exercises", "s": "sheet"}


def flags_of(sitting: Sitting, sheet: str, student: str) -> list[CopyFlag]:
    return classroom.copy_flags(sitting.room, [classroom.result_of(sitting.room, sheet, student)])


class FlagStep(Step):
    def __init__(self, sitting: Sitting, flag: CopyFlag) -> None:
        super().__init__(sitting, "flag", flag.sheet, flag.student.id, flag.source.id)
        self._flag = flag

    def reload(self) -> bool:
        for flag in flags_of(self.sitting, self._flag.sheet, self._flag.student.id):
            if flag.source.id == self._flag.source.id:
                self._flag = flag
                return flag.ruling is None
        return False

    def students(self) -> set[str | None]:
        return self.sitting.team(self._flag.sheet, self._flag.student.id)

    def headline(self) -> str:
        flag = self._flag
        student, source = (
            with_team(flag.student, flag.team),
            with_team(flag.source, flag.source_team),
        )
        return self.talk.text(texts.FLAG, student=student, sheet=flag.sheet, source=source)

    def show(self) -> None:
        flag, talk = self._flag, self.talk
        talk.say(texts.EVIDENCE, 2)
        for each in flag.evidence:
            talk.say(f"{each.exercise} {each.name} = {one_line(each.typed[:80])}", 4)
        talk.say(texts.NO_PROOF, 2)
        self.sitting.offer_original(flag.file)
        if ruling := flag.ruling:
            ruled = texts.UPHELD if ruling.verdict == "upheld" else texts.FLAG_DISMISSED
            talk.say(ruled, 2, ruling=ruling, cost=texts.CONSEQUENCES[ruling.consequence])

    def keys(self) -> list[Key]:
        keys = [
            Key(texts.DISMISS_FLAG, with_text("d"), self._dismiss),
            Key(texts.UPHOLD_FLAG, with_text("u"), self._uphold),
        ]
        if self._flag.ruling:
            keys.append(Key(texts.REOPEN_FLAG, with_text("b"), partial(self._rule, "open")))
        return keys

    def _dismiss(self, reason: str) -> bool:
        return self._rule("dismissed", reason or self._ask_reason("d"))

    def _uphold(self, reason: str) -> bool:
        reason = reason or self._ask_reason("u")
        exercises = ", ".join(dict.fromkeys(each.exercise for each in self._flag.evidence))
        while answer := self.talk.ask(texts.WHICH_CONSEQUENCE, exercises=exercises):
            if answer in _CONSEQUENCES:
                return self._rule("upheld", reason, _CONSEQUENCES[answer])
            self.talk.say(texts.NO_SUCH_KEY)
        raise Back

    def _ask_reason(self, letter: str) -> str:
        self.keep("")
        if not (reason := self.talk.ask(texts.REASON)):
            raise Back
        self.keep(f"{letter} {reason}")
        return reason

    def _rule(self, verdict: FlagVerdict, reason: str, consequence: Consequence = "none") -> bool:
        author = self.sitting.author
        classroom.rule_on(self.room, self._flag, verdict, reason, consequence, author=author)
        return True

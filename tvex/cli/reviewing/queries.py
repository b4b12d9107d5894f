"""A student's query as a case: a person keeps the mark with a reply, or gives other points."""

from collections.abc import Sequence

from tvex import classroom
from tvex.classroom import Case, Result
from tvex.classroom.online.queries import QueryCase, query_case, query_cases, reply
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import crop_of, is_open, parsed_points, show_question
from tvex.cli.reviewing.step import Key, Sitting, Step, with_team, with_text
from tvex.document.markup import plain_text
from tvex.typeset.terminal import to_text


def queries_on(sitting: Sitting, results: Sequence[Result]) -> list[QueryCase]:
    with sitting.room.book.reading() as ledger:
        return query_cases(ledger, results)


class QueryStep(Step):
    def __init__(self, sitting: Sitting, found: QueryCase) -> None:
        query = found.query
        super().__init__(sitting, "query", query.sheet, query.student, query.number)
        self._found = found

    def reload(self) -> bool:
        query = self._found.query
        self._found = query_case(self.room, query.sheet, query.student, query.number)
        return not self._found.query.reply

    def students(self) -> set[str | None]:
        return self.sitting.team(self._found.query.sheet, self._found.query.student)

    def headline(self) -> str:
        found, query = self._found, self._found.query
        student, about = (
            with_team(found.asker, found.result.team),
            query.about or texts.WHOLE_SHEET_QUERIED,
        )
        return self.talk.text(texts.QUERY, student=student, sheet=query.sheet, about=about)

    def show(self) -> None:
        found, talk, seen = self._found, self.talk, self._found.query.seen
        for query in [*found.earlier, found.query]:
            talk.say(texts.ASKED_ON, 2, time=self.room.local_time(query.time))
            talk.quote(query.words, 4)
            if query.reply:
                talk.say(texts.ANSWERED_BY, 2, author=query.reply.author)
                talk.quote(query.reply.words, 4)
        if found.case:
            self._show_answer(found.case)
        else:
            talk.say(texts.SHEET_NOW, 2, result=found.result)
        if seen and found.has_changed and not found.query.reply:
            points = "?" if seen.points is None else seen.points
            talk.say(texts.CHANGED_SINCE_QUERY, 2, points=points, most=seen.max_points)
            talk.quote(seen.typed, 4)
        if found.result.shown and not found.result.shown.counts:
            talk.say(texts.DOES_NOT_COUNT, 2, student=found.result.student.id)
        if not found.takes_points:
            talk.say(texts.QUERY_TAKES_NO_POINTS, 2, student=found.result.student.id)

    def keys(self) -> list[Key]:
        keys, case = [Key(texts.KEEP_THE_MARK, with_text("k"), self._reply)], self._found.case
        if not case:
            return keys
        most = float(case.mark.max_points)

        def give(points: str, words: str) -> bool:
            return self._reply(words, parsed_points(self.talk, points, most))

        def show_solution() -> None:
            self.talk.say(to_text([classroom.case_detail(self.room, case).solution]))

        if self._found.takes_points:
            keys.append(
                Key(
                    self.talk.text(texts.OTHER_POINTS, most=most),
                    with_text(r"([-+.,]?\d\S*)"),
                    give,
                )
            )
        return [
            *keys,
            Key(texts.SOLUTION, "s", show_solution, stores=False),
            Key(texts.ORIGINAL, "o", lambda: self.sitting.offer_original(case.source.id), False),
        ]

    def _show_answer(self, case: Case) -> None:
        talk, mark = self.talk, case.mark
        talk.say(texts.TYPED, 2)
        talk.quote(mark.typed, 4)
        state = texts.WHY_OPEN if is_open(mark) else texts.MARK_NOW
        talk.say(state, 2, mark=mark, verdict=texts.VERDICTS[mark.verdict])
        if case.source.filled.readings and (crop := crop_of(self.room, case)):
            self.sitting.offer_crop(crop)
        with self.sitting.telling():
            detail = classroom.case_detail(self.room, case)
            show_question(talk, detail)
            talk.say(texts.KEY, 2, key=plain_text(detail.key))
            for point in detail.marking_points:
                talk.say(f"- {plain_text(point)}", 4)

    def _reply(self, words: str, points: float | None = None) -> bool:
        found, author = self._found, self.sitting.author
        reply(self.room, found.query, words, points, version=found.version, author=author)
        return True

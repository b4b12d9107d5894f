"""Explain, then charge: the first answer that shows a slip loses its points, and no later one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tvex.kinds.bits import BITS_INVERTED, BITS_REVERSED
from tvex.kinds.complex_diagnoses import CONJUGATE, LOCATING
from tvex.kinds.diagnoses import COMPLEMENT, DISTANCE_FROM_ONE, RECIPROCAL, SIGN
from tvex.kinds.measured import PERCENT_SIGN
from tvex.kinds.verdicts import NAMED_MISTAKE, WRONG, Judgement, Verdict
from tvex.marking.attempt import Attempt, cells_of, is_miss
from tvex.marking.estimates import Estimates
from tvex.marking.follow_through import FOLLOW_THROUGH, best_of, with_cells
from tvex.marking.laws import Laws
from tvex.marking.marks import EARLIER_ANSWER_OPEN, MISSED
from tvex.marking.own_routes import all_ways, own_keys, used
from tvex.marking.real_work import is_possible
from tvex.marking.search import Finding, Search
from tvex.marking.slips import FORMULA_SLIP, Slip, general_cause, label, sentences, together
from tvex.marking.trace import Along
from tvex.text import Text

SAME_SLIP = replace(
    FOLLOW_THROUGH,
    message=Text(
        "Folgerichtig: Das ist derselbe Fehler wie bei {first}, und er kostet nur einmal.",
        "Follows through: this is the same error as in {first}, and it costs only once.",
    ),
)
_EARLIER = Text("einer früheren Antwort", "an earlier answer")
_MOST_RIVALS = 4
_SAYS_NO_CAUSE = (WRONG.code, DISTANCE_FROM_ONE.code, *LOCATING)
_SAYS_THE_CHANGE = (SIGN.code, RECIPROCAL.code, COMPLEMENT.code, CONJUGATE.code)
# A result that is right but for one of these shows the same slip in any formula.
_HABITS = {*_SAYS_THE_CHANGE, PERCENT_SIGN.code, BITS_REVERSED.code, BITS_INVERTED.code}


class Charges:
    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._estimates = Estimates(attempt)
        self._laws = Laws(self._estimates)
        self._search = Search(self._estimates, self._laws)
        self._charged: dict[str, Finding] = {}  # by the answer that has paid for it
        self._habits: dict[str, str] = {}  # each with the answer that has paid for it

    def once(self, name: str) -> Judgement:
        """Returns the final judgement on an answer that misses. Call it in the answers' order."""
        attempt = self._attempt
        self._estimates.seen(name)
        with np.errstate(all="ignore", divide="raise"):
            best = self._without_habits(name, attempt.judged[name])
            for first, slip in self._earlier_slips(name):
                if best.verdict in MISSED:
                    keys, same = own_keys(attempt, name, slip), self._same_slip(first, name)
                    best = best_of(attempt, name, best, keys, same, Along.EARLIER_SLIP, slip)
            if best.verdict in MISSED:
                followed = FOLLOW_THROUGH(attempt.lang)
                best = best_of(attempt, name, best, self._laws.own_keys(name), followed, Along.LAW)
            if best.verdict not in MISSED:
                return best
            if self._may_follow_from_unread(name):
                return EARLIER_ANSWER_OPEN(attempt.lang, read_as=best.read_as, value=best.value)
            attempt.judged[name] = best
            self._habits |= dict.fromkeys(filter(None, map(_habit, cells_of(best))), name)
            return self._explained(name, best, self._search.findings(name))

    def _earlier_slips(self, name: str) -> Iterator[tuple[str, Slip]]:
        ancestors = self._attempt.graph.ancestors[name]
        slips = {
            first: found.slip
            for first, found in self._charged.items()
            if found.slip.reaches(name, ancestors)
            and (found.exact or not self._estimates.repeats_an_error(name))
        }
        yield from slips.items()
        if len(slips) > 1:
            yield next(iter(slips)), together(list(slips.values()))

    def _same_slip(self, first: str, name: str) -> Judgement:
        lang, answers = self._attempt.lang, self._attempt.graph.answers
        there, here = (label(answers[each], lang) for each in (first, name))
        return SAME_SLIP(lang, first=there if there and there != here else _EARLIER[lang])

    def _without_habits(self, name: str, judged: Judgement) -> Judgement:
        """Forgives what an earlier answer has paid for, such as a second forgotten "1 -"."""
        if not any(_habit(cell) in self._habits for cell in cells_of(judged)):
            return judged

        def forgiven(cell: Judgement) -> Judgement:
            first = self._habits.get(_habit(cell))
            value = [cell.value] if judged.cells else cell.value
            if not first or not is_possible(self._attempt.key, name, value):
                return cell
            return replace(self._same_slip(first, name), read_as=cell.read_as, value=cell.value)

        return with_cells(self._attempt, name, list(map(forgiven, cells_of(judged))), judged)

    def _may_follow_from_unread(self, name: str) -> bool:
        graph, earlier = self._attempt.graph, self._attempt.earlier(name)
        unread = {
            source
            for source, judged in earlier.items()
            if judged.verdict is Verdict.REVIEW and not is_miss(judged)
        }
        if not unread:
            return False
        if any(unread & {*used(graph, name, earlier, way)} for way in all_ways(graph, name)):
            return True
        # A law leads on from an answer that rests on nothing but what this one rests on.
        return bool(self._estimates.seen(name)) and any(
            self._attempt.key.kinds[source].scalar
            and graph.ancestors[source] <= graph.ancestors[name]
            for source in unread
        )

    def _explained(self, name: str, judged: Judgement, findings: list[Finding]) -> Judgement:
        plausible = [finding for finding in findings if not finding.contradicted]
        # A slip that recurs costs once, even if the student did not make it everywhere.
        if charged := [f for f in findings if f.confirmations or not f.contradicted]:
            self._charged[name] = charged[0]
        best = [finding.slip for finding in plausible if finding.weight == plausible[0].weight]
        likeliest = {slip.about: slip for slip in reversed(best) if slip.words}
        slips = [slip for slip in best if likeliest.get(slip.about) is slip][:_MOST_RIVALS]
        if not slips or any(slip.reason is NAMED_MISTAKE for slip in best):
            return judged
        confirmed = plausible[0].confirmations + (not slips[0].solved) > 1
        sure = confirmed and len(slips) == 1 and (plausible[0].exact or slips[0].solved)
        cause = sentences(slips, self._attempt.lang, sure=sure)
        return _with_cause(judged, slips, cause, confirmed=confirmed)


def _habit(cell: Judgement) -> str:
    """What is equal for two answers that show the same slip by themselves; else empty."""
    if cell.reason == NAMED_MISTAKE.code:
        return cell.message
    return cell.reason if cell.reason in _HABITS else ""


def _with_cause(judged: Judgement, slips: list[Slip], cause: str, *, confirmed: bool) -> Judgement:
    """The points stay as they are. A cause that is only likely leaves other advice standing."""
    cells = cells_of(judged)
    if any(cell.reason == PERCENT_SIGN.code for cell in cells):
        return judged
    replaces = confirmed or all(cell.reason in _SAYS_NO_CAUSE for cell in cells)
    if replaces and all(cell.credit < 1 for cell in cells):
        reason = slips[0].reason.code if judged.verdict is Verdict.WRONG else judged.reason
        return replace(judged, reason=reason, message=cause, causes=general_cause(slips[0]))
    has_advice = any(0 < cell.credit < 1 for cell in cells) and not confirmed
    repeats = judged.reason in _SAYS_THE_CHANGE and all(s.reason is FORMULA_SLIP for s in slips)
    if has_advice or repeats:
        return judged
    causes = judged.causes or general_cause(slips[0])
    return replace(judged, message=f"{judged.message} {cause}", causes=causes)

"""Looks for the single slip that reproduces a wrong answer, and asks the other answers about it.

Hundreds of slips are estimated in floats. Only the few that come near are calculated exactly.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from tvex.errors import UndefinedKeyError
from tvex.graph.estimating import Estimator, rough
from tvex.graph.solving import UNDEFINED, mistaken_routes
from tvex.kinds.formula import Formula
from tvex.kinds.verdicts import Verdict
from tvex.marking.attempt import cells_of, shows_named_mistake
from tvex.marking.estimates import Estimates, Fit, Seen, estimated
from tvex.marking.formula_slips import formula_slips, named_slip
from tvex.marking.key import as_plain
from tvex.marking.laws import Laws
from tvex.marking.marks import MISSED
from tvex.marking.misreadings import misreadings, unconverted_results
from tvex.marking.own_routes import own_keys
from tvex.marking.slips import Slip
from tvex.marking.trace import Guess

_MOST_ESTIMATES = 600
_MOST_FINDINGS = 8


@dataclass(frozen=True)
class Finding:
    slip: Slip
    confirmations: int  # later answers that miss, and that the slip reproduces
    exact: bool  # it gives the very digits that were typed
    contradicted: bool  # by an answer that is right, and would not be with the slip

    @property
    def weight(self) -> tuple[int, bool, bool]:
        return self.confirmations, self.exact, self.slip.solved


class Search:
    def __init__(self, estimates: Estimates, laws: Laws) -> None:
        self._estimates, self._laws, self._attempt = estimates, laws, estimates.attempt
        self._graph = self._attempt.graph
        self._before = dict(self._attempt.judged)  # as they stand without any slip

    def findings(self, name: str) -> list[Finding]:
        """Returns the slips that reproduce `name`: the best confirmed first, then the likeliest."""
        answers = list(self._before)
        after = answers[answers.index(name) + 1 :]
        later = [other for other in after if self._before[other].verdict in MISSED]
        found = []
        for slip, exact in (*self._named(name), *self._near(name, later)):
            if exact or self._places(name, *MISSED) <= self._reproduced(slip, name):
                witnesses = self._witnesses(later, exact=exact)
                confirmations = sum(self._confirms(other, slip) for other in witnesses)
                if exact or confirmations:
                    found.append(Finding(slip, confirmations, exact, self._is_contradicted(slip)))
        found.sort(key=lambda finding: finding.weight, reverse=True)
        if (trace := self._attempt.trace) is not None:
            trace[name].fitting = [each.slip for each in found if not each.contradicted]
            trace[name].ruled_out = [each.slip for each in found if each.contradicted]
        return found

    def _witnesses(self, later: list[str], *, exact: bool) -> list[str]:
        """The same wrong number again may be a mere guess, unless a slip gives its very digits."""
        return [name for name in later if exact or not self._estimates.repeats_an_error(name)]

    def _confirms(self, name: str, slip: Slip) -> bool:
        return bool(self._places(name, *MISSED) & self._reproduced(slip, name))

    def _named(self, name: str) -> Iterator[tuple[Slip, bool]]:
        judged = self._attempt.judged[name]
        if not shows_named_mistake(judged):
            return
        for step, mistake, _ in mistaken_routes(self._graph.leading_to(name)):
            if as_plain(mistake.advice)[self._attempt.lang] in judged.message:
                slip = named_slip(self._graph, step, mistake)
                yield from ((each, True) for each in (slip, *slip.recurring))

    def _near(self, name: str, later: list[str]) -> list[tuple[Slip, bool]]:
        """The slips that fit as typed, or that come near both this answer and a later one."""
        estimates, missed = self._estimates, self._estimates.missed(name)
        if estimates.repeats_an_error(name):
            return []
        fresh = self._witnesses(later, exact=False)
        if not missed:
            # A formula has no estimate, but it may have a count in it that is off by one or two.
            is_formula = isinstance(self._attempt.key.kinds[name], Formula)
            counts = self._laws.solved_slips(name, fresh) if is_formula else ()
            return [(slip, False) for slip in islice(counts, _MOST_FINDINGS)]
        starts = estimates.departed(name), list(self._attempt.own_values(name))
        near = []
        for slip, estimate in self._estimated(name, missed[0], fresh):
            if not all(seen.fits(estimate, Fit.NEAR) for seen in missed):
                continue
            exact = not slip.solved and any(
                all(seen.fits(result, Fit.AS_TYPED) for seen in missed)
                for result in (estimates.with_slip(name, own, slip) for own in starts)
            )
            others = later if exact else fresh
            hints = self._hints(slip, others)
            if exact or hints:
                near.append((hints, slip, exact))
            for recurring in slip.recurring if others else ():
                if (more := self._hints(recurring, others)) > hints:
                    near.append((hints := more, recurring, exact))
        near.sort(key=lambda entry: (entry[0], entry[2]), reverse=True)
        return [entry[1:] for entry in near[:_MOST_FINDINGS]]

    def _estimated(self, name: str, seen: Seen, later: list[str]) -> Iterator[tuple[Slip, Any]]:
        """Yields the slips that may come near the number `seen`, each with its result."""
        departed = self._estimates.departed(name)
        estimator = self._estimates.estimator(name, departed)
        # Without an earlier error they depend on the key alone, as on each try in practice.
        kept = {} if departed else self._attempt.key.cache
        if (entry := ("slips", name, seen.place)) not in kept:
            slips = islice(self._candidates(name, estimator), _MOST_ESTIMATES)
            pairs = [(slip, estimated(estimator, name, slip)) for slip in slips]
            kept[entry] = pairs, np.array([seen.of(estimate) for _, estimate in pairs])
        pairs, numbers = kept[entry]
        if (trace := self._attempt.trace) is not None:
            distances = abs(numbers - seen.value)
            trace[name].guesses = [
                Guess(slip, estimate, distance)
                for (slip, estimate), distance in zip(pairs, distances, strict=True)
            ]
        for index in np.flatnonzero(abs(numbers - seen.value) <= seen.reach[Fit.NEAR]):
            yield pairs[index]
        for slip in self._laws.solved_slips(name, later):
            yield slip, estimated(estimator, name, slip)

    def _candidates(self, name: str, estimator: Estimator) -> Iterator[Slip]:
        yield from misreadings(self._attempt.key.script, self._estimates.usual, estimator.inputs)
        yield from unconverted_results(self._graph, name)
        for step in reversed(estimator.steps):
            for slip in formula_slips(self._graph, step):
                yield slip
                for twice in slip.recurring if len(estimator.steps) > 1 else ():
                    if len(estimator.inputs & twice.rules.keys()) > 1:
                        yield twice

    def _hints(self, slip: Slip, later: list[str]) -> int:
        """How many of the `later` answers come near what the slip makes of them."""
        estimates = self._estimates
        return sum(
            any(
                seen.fits(estimate, Fit.NEAR)
                for own in ((), estimates.departed(name))
                for estimate in [estimates.with_slip(name, own, slip)]
                for seen in estimates.missed(name)
            )
            for name in later
            if slip.reaches(name, self._graph.ancestors[name])
        )

    def _is_contradicted(self, slip: Slip) -> bool:
        for name, judged in self._before.items():
            # A table's own recurrence is no route that a slip is tried on.
            full = [Verdict.CORRECT] if judged.cells else [Verdict.CORRECT, Verdict.FOLLOW_THROUGH]
            right = self._places(name, *full)
            reached = right and slip.reaches(name, self._graph.ancestors[name])
            if reached and not right <= self._reproduced(slip, name):
                return True
        return False

    def _places(self, name: str, *verdicts: Verdict) -> set[int]:
        cells = enumerate(cells_of(self._before[name]))
        return {place for place, cell in cells if cell.verdict in verdicts}

    def _reproduced(self, slip: Slip, name: str) -> set[int]:
        """The cells of `name` that are right for a student who makes the slip."""
        places: set[int] = set()
        if not slip.reaches(name, self._graph.ancestors[name]):
            return places
        attempt, numbers = self._attempt, self._estimates.seen(name)
        for key in own_keys(attempt, name, slip):
            if (result := key.results[name]) is UNDEFINED:
                continue
            if numbers and not any(seen.fits(rough(result), Fit.NEAR) for seen in numbers):
                continue
            with suppress(UndefinedKeyError):
                cells = cells_of(attempt.judge_on(key, name))
                places |= {place for place, cell in enumerate(cells) if cell.credit == 1}
            if len(places) == len(cells_of(self._before[name])):
                break
        return places

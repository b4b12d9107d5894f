"""A share that is the ratio of two small counts, such as a coverage."""

from dataclasses import dataclass, replace
from typing import Any

from tvex.kinds.base import DEFAULT_TOLERANCE, Target
from tvex.kinds.diagnoses import COMPLEMENT
from tvex.kinds.measured import Writing
from tvex.kinds.number import Number, Probability
from tvex.kinds.tolerances import Acceptance
from tvex.kinds.verdicts import WRONG, Reason
from tvex.text import Text

_RECOUNT = replace(
    WRONG,
    message=Text(
        "Das stimmt nicht. Zählen Sie Zähler und Nenner nach, und geben Sie den Bruch an oder "
        "runden Sie ihn auf drei Stellen.",
        "That is not right. Count the numerator and the denominator again, and give the fraction "
        "or round it to three digits.",
    ),
)
_THE_REST = replace(
    COMPLEMENT,
    message=Text(
        "Das ist der übrige Anteil; gefragt ist eins minus dieser Wert.",
        "That is the remaining share; the question asks for one minus this value.",
    ),
)
_TOLERANCE = replace(DEFAULT_TOLERANCE, relative=0.002)  # 11/12 is within 1 % of 10/11


@dataclass(frozen=True)
class Ratio(Number):
    """Asks for a share of a few things. It passes as a fraction, or rounded to two digits or more.

    Unlike a `Probability`, it is not judged by its distance from one.
    """

    def without_percent_sign(self, number: Any) -> Any:
        return Probability().without_percent_sign(number)

    def is_possible(self, value: Any) -> bool:
        return Probability().is_possible(value)

    def diagnose(self, value: Any, target: Target) -> Reason:
        return _THE_REST if self.matches(1 - value, target) else _RECOUNT

    def diagnose_as_written(self, value: Any, target: Target, writing: Writing) -> Reason:
        return self.diagnose(value, target)

    def _acceptance(self, target: Target) -> Acceptance:
        if "number" not in target.cache and target.tolerance == DEFAULT_TOLERANCE:
            tight = replace(target, tolerance=_TOLERANCE)
            target.cache["number"] = super()._acceptance(tight)
        return super()._acceptance(target)

"""A statement with its solutions, ready to be compared with others."""

from functools import cached_property

from tvex.kinds.base import Tolerance
from tvex.kinds.solutions import line, space
from tvex.kinds.solutions.line import Mismatch
from tvex.kinds.solutions.ranges import Range
from tvex.kinds.solutions.terms import in_floats, parts
from tvex.kinds.solutions.zeros import EndlessError, Solutions
from tvex.reading.statements import Statement, comparisons


class Solved:
    """Its methods raise `UnsettledError` and `OverLimitError`."""

    def __init__(self, statement: Statement, ranges: tuple[Range, ...]) -> None:
        self._floats, self._ranges = in_floats(statement), ranges
        sides = (side for each in comparisons(statement) for side in (each.left, each.right))
        written = (part.written for side in sides for part in parts(side) if part.written)
        self._is_exact = all(number == number.to_integral_value() for number in written)

    @cached_property
    def listed(self) -> Solutions | None:
        """Returns the solutions in one variable, unless there are too many edges to list."""
        if len(self._ranges) > 1:
            return None
        try:
            return line.solutions(self._floats, self._ranges[0])
        except EndlessError:
            return None

    def mismatch(self, typed: "Solved", tolerance: Tolerance) -> Mismatch | None:
        """Returns a point that solves only one of this key and `typed`, if there is one."""
        if self.listed is not None and typed.listed is not None:
            return line.mismatch(
                self.listed, typed.listed, self._ranges[0], tolerance, exact=typed._is_exact
            )
        return space.mismatch(self._floats, typed._floats, self._ranges, tolerance)

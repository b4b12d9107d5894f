"""Marks a kind whose values the sheet tells students to take from a printed table."""

from abc import ABC, abstractmethod
from decimal import Decimal

from tvex.numeric.precision import Real


class Tabulated(ABC):
    """Marks a kind whose values students look up in a printed table.

    The worked solution prints the table's entries and goes on from them; the key stays exact.
    """

    @abstractmethod
    def entry(self, value: Real) -> Decimal:
        """Returns `value` as the table prints it, with its trailing zeros."""

"""A variable's domain by its ends."""

import math
from typing import NamedTuple

from tvex.errors import AuthorError
from tvex.kinds.domains import Between, Domain, Natural, Positive, RealLine


class Range(NamedTuple):
    """The ends themselves do not belong to it."""

    name: str
    low: float = -math.inf
    high: float = math.inf
    is_whole: bool = False


def range_of(name: str, domain: Domain) -> Range:
    if isinstance(domain, Between):
        return Range(name, float(domain.low), float(domain.high))
    if isinstance(domain, Natural):
        return Range(name, 0.75, is_whole=True)
    if isinstance(domain, Positive):
        return Range(name, 0.0)
    if isinstance(domain, RealLine):
        return Range(name)
    raise AuthorError(
        f"The variable {name} needs a domain: Real(), Positive(), Natural() or Between(low, high)."
    )

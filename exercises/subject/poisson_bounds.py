"""Bounds for the mean of a Poisson count from one observation k, and their printed table.

They follow the course's definition; Garwood's interval, which textbooks use, is wider.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import cache, lru_cache, partial

from tvex.authoring import (
    Block,
    Exercise,
    Expr,
    Interval,
    Lang,
    Paragraph,
    Real,
    Table,
    Tabulated,
    Text,
    between,
    function,
    math,
    real,
)

from .table_reading import READINGS, Reading, entry_tex

COUNTS = range(1, 7)
ALPHAS = (0.005, 0.01, 0.02, 0.1, 0.2)

_Bound = Callable[[Real, Real], float]


@lru_cache(maxsize=1024)
def _lowest(k: Real, alpha: Real) -> float:
    """The mean at which P[X ≤ k] = 1 - alpha."""
    from scipy.special import gammaincinv

    return float(gammaincinv(float(k) + 1, float(alpha)))


@lru_cache(maxsize=1024)
def _highest(k: Real, alpha: Real) -> float:
    """The mean at which P[X ≤ k - 1] = alpha."""
    from scipy.special import gammainccinv

    return float(gammainccinv(float(k), float(alpha)))


def _entry(mean: Real) -> str:
    # Small bounds keep three digits too, since a reliability divides by them.
    return f"{float(mean):.{3 if mean < 1 else 2}f}"


class BoundsFromTable(Interval, Tabulated):
    def entry(self, value: Real) -> Decimal:
        return Decimal(_entry(value))


@cache
def _printed_row(bound: _Bound, k: int) -> dict[float, str]:
    return {alpha: _entry(bound(k, alpha)) for alpha in ALPHAS}


def _read(bound: _Bound, read: Reading, k: Real, alpha: Real) -> Real:
    found = read(_printed_row(bound, int(k)), alpha) if k in COUNTS else None
    return real(bound(k, alpha)) if found is None else found


def _tabled(name: str, tex: str, bound: _Bound) -> Expr:
    return function(name, tex, bound, [partial(_read, bound, read) for read in READINGS])


lowest_mean = _tabled("lowest_mean", r"\lambda_{\min}", _lowest)
highest_mean = _tabled("highest_mean", r"\lambda_{\max}", _highest)


def bounds_table(lang: Lang) -> list[Block]:
    caption = Text(
        r"**Poisson-Grenzen $[\lambda_{\min};\ \lambda_{\max}]$** für den Erwartungswert beim Zählwert $k$ und der "
        r"Irrtumswahrscheinlichkeit $\alpha$ je Seite. Bei $\lambda_{\min}$ ist $\mathrm{P}[X > k] = \alpha$, bei "
        r"$\lambda_{\max}$ ist $\mathrm{P}[X < k] = \alpha$:",
        r"**Poisson bounds $[\lambda_{\min};\ \lambda_{\max}]$** for the mean, given the count $k$ and the error "
        r"probability $\alpha$ on each side. At $\lambda_{\min}$, $\mathrm{P}[X > k] = \alpha$; at $\lambda_{\max}$, "
        r"$\mathrm{P}[X < k] = \alpha$:",
    )

    def ends(k: int, alpha: float) -> str:
        low, high = (entry_tex(_printed_row(bound, k)[alpha], lang) for bound in (_lowest, _highest))
        return rf"$[{low};\ {high}]$"

    heads = ["$k$", *(rf"$\alpha = {math(alpha, lang, percent=True)}$" for alpha in ALPHAS)]
    rows = ([f"${k}$", *(ends(k, alpha) for alpha in ALPHAS)] for k in COUNTS)
    return [Paragraph(caption[lang]), Table([heads, *rows])]


def name_typical_mistakes(ex: Exercise, lam_range: Expr, k: Expr, alpha: Expr) -> None:
    ex.mistake(
        lam_range,
        between(lowest_mean(k, alpha / 2), highest_mean(k, alpha / 2)),
        de=r"$\alpha$ gilt hier schon je Seite und wird nicht halbiert.",
        en=r"Here $\alpha$ already applies to each side, and is not halved.",
    )
    ex.mistake(
        lam_range,
        between(lowest_mean(k - 1, alpha), highest_mean(k + 1, alpha)),
        de="Das ist das breitere Intervall nach Garwood. Verlangt sind die Grenzen aus der Tabelle des Blatts.",
        en="That is Garwood's wider interval. The bounds in the sheet's table are asked for.",
    )

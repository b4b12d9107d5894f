"""The standard normal distribution: Φ, its inverse, and their printed tables."""

from functools import cache, partial
from math import erfc, sqrt
from statistics import NormalDist

from tvex.authoring import Block, Lang, Paragraph, Real, Table, Text, function, number, one_of, real

from .table_reading import READINGS, Reading, entry_tex

TAILS = (0.2, 0.1, 0.05, 0.04, 0.025, 0.02, 0.01, 0.005, 0.0025, 0.002, 0.001, 0.0005)
# Draws of an error probability whose quantile is in the table.
alpha_each_side = one_of(0.05, 0.04, 0.025, 0.02, 0.01, 0.005, 0.002, 0.001)
alpha_both_sides = one_of(0.1, 0.05, 0.04, 0.02, 0.01, 0.005, 0.002, 0.001)

_WHOLE_Z = range(4)
_TENTHS = range(10)


def _cdf(z: Real) -> Real:
    # By way of the smaller tail, so that 1 - Φ(z) keeps its digits too.
    tail = real(erfc(float(abs(z)) / sqrt(2)) / 2)
    return tail if z < 0 else 1 - tail


def _quantile(p: Real) -> Real:
    # A float holds the smaller tail more precisely than a probability near one.
    z = real(NormalDist().inv_cdf(float(min(p, 1 - p))))
    return z if p < 0.5 else -z


@cache
def _printed_cdf() -> dict[float, str]:
    arguments = ((10 * whole + tenth) / 10 for whole in _WHOLE_Z for tenth in _TENTHS)
    return {z: f"{float(_cdf(z)):.4f}" for z in arguments}


@cache
def _printed_quantiles() -> dict[float, str]:
    return {tail: f"{-NormalDist().inv_cdf(tail):.2f}" for tail in TAILS}


def _read_cdf(read: Reading, z: Real) -> Real:
    found = read(_printed_cdf(), abs(z))
    if found is None:
        return _cdf(z)
    return 1 - found if z < 0 else found


def _read_quantile(read: Reading, p: Real) -> Real:
    found = read(_printed_quantiles(), min(p, 1 - p))
    if found is None:
        return _quantile(p)
    return -found if p < 0.5 else found


Phi = function("Phi", r"\Phi", _cdf, [partial(_read_cdf, read) for read in READINGS])
Phi_inverse = function("Phi_inverse", r"\Phi^{-1}", _quantile, [partial(_read_quantile, read) for read in READINGS])


def _cell(entry: str, lang: Lang) -> str:
    return f"${entry_tex(entry, lang)}$"


def cdf_table(lang: Lang) -> list[Block]:
    caption = Text(
        r"**Verteilungsfunktion $\Phi(z)$ der Standardnormalverteilung.** $z$ ist die Summe aus Zeilen- und "
        r"Spaltenkopf. Für negative Werte gilt $\Phi(-z) = 1 - \Phi(z)$:",
        r"**Distribution function $\Phi(z)$ of the standard normal distribution.** $z$ is the sum of the heads of row "
        r"and column. For negative values, $\Phi(-z) = 1 - \Phi(z)$:",
    )
    heads = ["$z$", *(_cell(f"{tenth / 10:.1f}", lang) for tenth in _TENTHS)]
    rows = (
        [f"${whole}$", *(_cell(_printed_cdf()[(10 * whole + tenth) / 10], lang) for tenth in _TENTHS)]
        for whole in _WHOLE_Z
    )
    return [Paragraph(caption[lang]), Table([heads, *rows])]


def quantile_table(lang: Lang) -> list[Block]:
    caption = Text(
        r"**Quantile $\Phi^{-1}(1 - q)$ der Standardnormalverteilung.** $q$ ist die Irrtumswahrscheinlichkeit auf "
        r"*einer* Seite:",
        r"**Quantiles $\Phi^{-1}(1 - q)$ of the standard normal distribution.** $q$ is the error probability on *one* "
        r"side:",
    )
    rows = [
        [r"$q$ in $\%$", *(number(100 * real(tail), lang) for tail in TAILS)],
        [r"$\Phi^{-1}(1 - q)$", *(_cell(z, lang) for z in _printed_quantiles().values())],
    ]
    return [Paragraph(caption[lang]), Table(rows)]

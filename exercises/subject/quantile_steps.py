"""The step from an error probability to its quantile `z`, with the table and the typical mistake."""

from tvex.authoring import Exercise, Expr, Text

from ..formulas.ranges import one_sided_quantile, two_sided_quantile
from .normal import Phi_inverse, quantile_table

ONE_SIDE_ONLY = Text(
    "Die Irrtumswahrscheinlichkeit gilt für beide Seiten zusammen; auf jede Seite entfällt ihre Hälfte.",
    "The error probability covers both sides together; each side takes half of it.",
)


def z_for_each_side(ex: Exercise, alpha: Expr) -> Expr:
    ex.appendix(quantile_table)
    z = ex.step("z", one_sided_quantile(alpha=alpha))
    ex.mistake(
        z,
        Phi_inverse(1 - alpha / 2),
        de="Die Irrtumswahrscheinlichkeit gilt hier schon je Seite und wird nicht halbiert.",
        en="Here the error probability already applies to each side, and is not halved.",
    )
    return z


def z_for_both_sides(ex: Exercise, alpha: Expr) -> Expr:
    ex.appendix(quantile_table)
    z = ex.step("z", two_sided_quantile(alpha=alpha))
    ex.mistake(z, Phi_inverse(1 - alpha), de=ONE_SIDE_ONLY.de, en=ONE_SIDE_ONLY.en)
    return z

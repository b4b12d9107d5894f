"""A complex number as two numerical gaps, for its real and its imaginary part."""

from dataclasses import replace

from tvex.kinds.base import Target
from tvex.kinds.complex_number import Complex
from tvex.kinds.complex_tolerance import parts
from tvex.kinds.number import Number
from tvex.moodle.cloze import Gap
from tvex.moodle.numbers import number_gaps
from tvex.numeric.precision import precise
from tvex.text import Lang, Text

COMPLEX_HINT = Text(
    "Geben Sie Real- und Imaginärteil einzeln an, jeweils mit Vorzeichen und ohne ${}$.",
    "Give the real and the imaginary part separately, each with its sign and without ${}$.",
)
COMPLEX_DIFFERENCE = (
    "each part of a complex number earns half of its points, also if the other is wrong"
)
_LABELS = (Text("Realteil", "real part"), Text("Imaginärteil", "imaginary part"))


def complex_gaps(kind: Complex, target: Target, lang: Lang) -> list[Gap]:
    """Returns a gap for each part. It takes what passes in tvex while the other part is right."""
    right, gaps = kind.acceptance(target), []
    for place, label in enumerate(_LABELS):
        part = Target(
            parts(right.key)[place],
            ways=tuple(parts(way)[place] for way in right.ways),
            mistakes=tuple(
                replace(mistake, value=parts(precise(mistake.value))[place])
                for mistake in target.mistakes
                if kind.is_possible(mistake.value)
            ),
            unit=target.unit,
            tolerance=right.tolerance_of(place),
        )
        gaps += [replace(gap, before=label[lang]) for gap in number_gaps(Number(), part, lang)]
    return gaps

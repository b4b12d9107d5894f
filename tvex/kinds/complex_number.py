"""A complex number, typed by its parts or by its magnitude and angle."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Target, Typed
from tvex.kinds.complex_diagnoses import diagnose_complex
from tvex.kinds.complex_tolerance import BY_PARTS, ComplexAcceptance, Style, parts
from tvex.kinds.forms import Form, Line
from tvex.kinds.measured import Measured, Writing
from tvex.kinds.number import in_any_language
from tvex.kinds.unit_fit import Fit, fit
from tvex.kinds.verdicts import Judgement, Reason, Verdict
from tvex.kinds.written import OTHER_QUANTITY
from tvex.numeric.complex_printing import Letter, PrintedComplex, by_parts
from tvex.numeric.precision import Real, is_real_or_complex, mp, precise, round_decimal, to_decimal
from tvex.numeric.printing import Printed, rounded
from tvex.numeric.units import Unit, asked_unit
from tvex.reading.complex_numbers import (
    ComplexQuantity,
    meant_in_degrees,
    other_readings,
    read_complex,
)
from tvex.reading.zeros import has_final_zero, written_zeros
from tvex.text import Lang, Text

_HINT = Text(
    "Komplexe Zahlen etwa so: `1,5 - 2{0}`, oder mit Betrag und Winkel `2,5 < -53,1°`.",
    "Type a complex number like `1.5 - 2{0}`, or by magnitude and angle, `2.5 < -53.1°`.",
)


@dataclass(frozen=True)
class Complex(Measured[ComplexQuantity]):
    """Asks for a complex number, in any form. Students may write i or j."""

    letter: Letter = "j"  # of the imaginary unit, as the sheet and the solution print it
    polar: bool = False  # the solution gives magnitude and angle too

    scalar: ClassVar[bool] = True
    takes_complex: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.letter not in ("i", "j"):
            raise AuthorError(f'the imaginary unit is letter="i" or "j", not {self.letter!r}')

    def read(
        self, text: str, expected: Unit, lang: Lang
    ) -> tuple[ComplexQuantity, Iterable[ComplexQuantity], Reason | None]:
        reading = read_complex(text, lang, expected)
        doubt = OTHER_QUANTITY if reading.doubtful else None
        return reading.quantity, other_readings(reading, lang, expected), doubt

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        found = super().judge_text(text, target, lang)
        if found.verdict is not Verdict.WRONG:
            return found
        # Later answers follow through from what the student meant by 5∠40.
        expected = asked_unit(target.unit, target.wording)
        meant = meant_in_degrees(read_complex(text, lang, expected), lang, expected)
        if meant is None or fit(meant.unit, expected) is not Fit.FITS:
            return found
        writing = self._writing(meant, text, expected, lang)
        return self._fault(meant, meant.value_in(expected), writing, target, lang)

    def is_content(self, word: str) -> bool:
        return word.lower() in ("i", "j", "im", "cis", "angle", "winkel", "grad", "rad")

    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        return self.acceptance(target).accepts(precise(value), factor)

    def diagnose(self, value: Any, target: Target) -> Reason:
        return diagnose_complex(value, self.acceptance(target), BY_PARTS)

    def diagnose_as_written(self, value: Any, target: Target, writing: Writing) -> Reason:
        return diagnose_complex(value, self.acceptance(target), writing.zeros or BY_PARTS)

    def acceptance(self, target: Target) -> ComplexAcceptance:
        """Returns what tells the values that pass for the target's key."""
        if "complex" not in target.cache:
            target.cache["complex"] = ComplexAcceptance(target.key, target.tolerance, target.ways)
        found: ComplexAcceptance = target.cache["complex"]
        return found

    def digits_needed(self, target: Target) -> int:
        """Returns how many significant digits are sure to pass, in each of the two numbers."""
        return self.acceptance(target).digits_needed

    def to_digits(self, value: Any, digits: int, unit_name: str) -> PrintedComplex:
        """Rounds both parts of `value` as the sheet says."""

        def printed(part: Real) -> Printed:
            return Printed(round_decimal(to_decimal(part), digits), exact=False)

        return by_parts(value, printed, self.letter)

    def form(self, key: Any) -> Form:
        return Line(hint=Text(*(hint.format(self.letter) for hint in (_HINT.de, _HINT.en))))

    def spell(self, value: Any, lang: Lang) -> str:
        def printed(digits: int) -> Any:
            return by_parts(value, partial(rounded, digits=digits), self.letter)

        return in_any_language(printed, lang)

    def show(self, value: Any, lang: Lang) -> Markup:
        return f"${by_parts(value, letter=self.letter).tex(lang)}$"

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the key 10 % too large, turned by a tenth of a radian, and its conjugate."""
        key = self.acceptance(target).key
        if not key:
            return [self.spell(max(0.1, 2 * (target.tolerance.absolute or 0)), lang)]
        wrong = [key * mp.mpf("1.1"), key * mp.expj("0.1")]
        if abs(key.imag) > (target.tolerance.absolute or 0):
            wrong.append(mp.conj(key))
        return [self.spell(value, lang) for value in wrong]

    def is_possible(self, value: Any) -> bool:
        return is_real_or_complex(value) and bool(mp.isfinite(value))

    def _writing(self, typed: ComplexQuantity, text: str, expected: Unit, lang: Lang) -> Writing:
        style = Style(tuple(angle.radians for angle in typed.angles))
        if has_final_zero(text):
            along, across, size = (
                written_zeros(text, abs(number), lang)
                for number in (*parts(typed.number), typed.number)
            )
            style = style._replace(zeros=(along, across, size))
        return Writing(expected.factor / typed.unit.factor if typed.unit else 1, style)

    def _is_right(self, value: Any, target: Target, writing: Writing) -> bool:
        return self.acceptance(target).accepts(value, writing.factor, writing.zeros or BY_PARTS)

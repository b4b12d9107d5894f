"""Complex numbers as the page shows them: by their parts, or by magnitude and angle."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

from tvex.numeric.precision import Precise, is_complex, mp, precise
from tvex.numeric.printing import Printed, rounded
from tvex.text import Lang

Letter: TypeAlias = Literal["i", "j"]


class PrintedComplex(NamedTuple):
    """It offers what a `Printed` does for a real number."""

    real: Printed
    imaginary: Printed
    letter: Letter = "j"

    @property
    def exact(self) -> bool:
        return self.real.exact and self.imaginary.exact

    @property
    def value(self) -> Precise:
        return precise(mp.mpc(self.real.value, self.imaginary.value))

    @property
    def is_sum(self) -> bool:
        return bool(self.real.numeral and self.imaginary.numeral) or self.real.is_sum

    @property
    def is_negative(self) -> bool:
        return not self.is_sum and (self.real.is_negative or self.imaginary.is_negative)

    @property
    def shape(self) -> Literal["atom", "product", "sum"]:
        if not self.imaginary.numeral:
            return self.real.shape
        return "sum" if self.is_sum or self.is_negative else "product"

    def tex(self, lang: Lang) -> str:
        """Returns LaTeX, with j before its number as engineers have it, and i after it."""
        sign, size = letter_tex(self.letter), self._size.tex(lang)
        size = f"({size})" if self._size.is_sum else size
        term = rf"{sign}\,{size}" if self.letter == "j" else rf"{size}\,{sign}"
        return self._joined(self.real.tex(lang), sign if size == "1" else term)

    def plain(self, lang: Lang) -> str:
        """Returns the number as a student would type it."""
        size = self._size.plain(lang)
        size = f"({size})" if self._size.is_sum or self._size.denominator != 1 else size
        return self._joined(self.real.plain(lang), size + self.letter)

    @property
    def _size(self) -> Printed:
        return self.imaginary._replace(numeral=self.imaginary.numeral.copy_abs())

    def _joined(self, real: str, imaginary: str) -> str:
        if not self.imaginary.numeral:
            return real
        if not self.real.numeral:
            return f"-{imaginary}" if self.imaginary.is_negative else imaginary
        return f"{real} {'-' if self.imaginary.is_negative else '+'} {imaginary}"


def letter_tex(letter: Letter) -> str:
    return rf"\mathrm{{{letter}}}"


def by_parts(
    number: Any, printed: Callable[[Any], Printed] = rounded, letter: Letter = "j"
) -> PrintedComplex:
    """Returns a real or complex number for printing, with each part as `printed` gives it."""
    number = precise(number)
    return PrintedComplex(printed(number.real), printed(number.imag), letter)


def real_or_by_parts(number: Any, printed: Callable[[Any], Printed], letter: Letter = "j") -> Any:
    """Returns a real number as `printed` gives it, and a complex one `by_parts`."""
    return by_parts(number, printed, letter) if is_complex(number) else printed(number)


def polar_tex(number: Precise, digits: int, unit_tex: str, lang: Lang) -> tuple[str, bool]:
    """Returns the magnitude with its unit and the angle in degrees, and whether both are exact."""
    size, angle = rounded(abs(number), digits), rounded(mp.degrees(mp.arg(number)), digits)
    with_unit = size.tex(lang) + (unit_tex and rf"\,{unit_tex}")
    # The braces make the minus a sign, not a subtraction.
    tex = rf"{with_unit} \,\angle\, {{{angle.tex(lang)}{{}}^{{\circ}}}}"
    return tex, size.exact and angle.exact

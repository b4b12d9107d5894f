"""Rewrites a complex answer for the grammar: as it is surely meant, and as it may be."""

import re
from collections.abc import Callable, Iterator, Mapping

from tvex.reading.arguments import other_arguments
from tvex.reading.markup import repeated

_Replacement = str | Callable[[re.Match[str]], str]


def _rewritings(table: Mapping[str, _Replacement]) -> list[tuple[re.Pattern[str], _Replacement]]:
    return [(re.compile(pattern), replacement) for pattern, replacement in table.items()]


_OF_ANGLE = r"(?<!arc)(?<!a)(?i:sin|cos|tan|cis)"
_PI = r"(?:π|[pP]i)"
_SHARE = r"(?:\d[\d.,]*+(?: ?/ ?\d++)?+|\(\(\d+\)/\(\d+\)\)|(?<=[ -])\(\d+/\d+\))"
_ANGLE_ENDS = rf"(?= ?(?:$|[)\]=≈]|[-+](?![\d/ *]*{_PI})|\*? ?(?!{_PI})[^\W\d]))"
_SPELLINGS = _rewritings(
    {
        r"\\(?:underline|underbar|hat|vec|tilde) ?|[\u0302\u0332\u0331]|\bcmath\.": "",
        r"\\([ij])math": r" \1 ",
        r"\\(?:measured)?angle|\\phase|[∡∢⦟⦠]|[/|]_|@|(?<=\d) ?L(?= ?-?\d)": "∠",
        r"(\d[^<=≈]{0,24})<(?!=)": r"\1∠",
        r"\^ ?(?:[({] ?(?:\\circ|[∘°o]) ?[)}]|\\circ|[∘°o](?![^\W\d]))": "°",
        r"\\(?:circ|(?:text)?degree)|[º∘˚]": "°",
        r"(?:[⌊⌞∟]| (?:at(?: an angle of)?|bei|mit(?: dem)? Winkel) )(?=-?[\d.,]+ ?°)": "∠",
        r"(\^[({]?[ij]) ?-(?=[\d.,]+ ?°)": r"\1*-",  # e^(j-53°)
        r"\bcomplex(?:64|128)?\(([^(),]+), ?([^(),]+)\)": r"((\1)+(\2)j)",
        r"\bcomplex(?:64|128)?(?=\()": "",
        r"(?<=\d) ?[xX] ?(?=10\^)": "*",
        r"(10\^(?:-?\d+|[({]-?\d+[)}]))(?= ?(?:°|Grad|deg|[kM]\b))": r"(\1)",
        r"(?<=\d)\.(?=[ij]\b|[-+])": "",  # NumPy's 3.-4.j
        # Nobody means cos(π)/3 by cos π/3, so this leaves no second reading.
        rf"({_OF_ANGLE}) ?(-? ?(?:{_SHARE} ?\*? ?)?{_PI}(?: ?/ ?\d++)?+){_ANGLE_ENDS}": r"\1(\2)",
    }
)
# Slips of the keyboard and of the clipboard. None of them earns points without a person.
_SLIPS = _rewritings(
    {
        r"([ij]) ?- ?(?=[\d.])": r"\1*-",  # 3 + j-4
        r"(?<![^\W\d])e ?(?=[-+]? ?(?:[ij]|[\d.,]+ ?[ij]\b|\())": "e^",  # a lost superscript
        r"(?<=\d)( ?\* ?10)(?=-?\d)": r"\1^",
        r"(?<![\d.,])10(?=-\d)": "10^",
        r"(?<![\d.,])10[eE](?=[-+]?\d)": "1e",
        r"(?<=\d) ?\*? ?[eE] ?\^?(?:[({]([-+]?\d+)[)}]|([-+]?) ?(\d+))(?![\d.,])": r"e\1\2\3",
        r"(\d[.,]\d+)\^(?=[({]?-?\d)|(?<![\d.,])(?!10\^)(\d+)\^(?=[({]?-\d)": r"\1\2*10^",
        r"(?<![\d.,])([2-9])e(?=[-+]\d)": r"\1*e ",  # Euler's number
        r"/ ?([\d.,]+ ?\* ?10\^(?:-?\d+|[({]-?\d+[)}]))": r"/(\1)",
        r"(?<![\d.,/^])(\d+) ?(\(\(\d+\)/\(\d+\)\)|\(\d+/\d+\))": r"(\1+\2)",  # a mixed number
        r"(\d[.,]\d*)\((\d+)\)": lambda period: repeated(period[1], period[2]),
        r"\blog\b": "lg",
        r"\blog\b(?=.)": "ld",
        # The brackets of cos (2π)/3 and of e^(2πi)/3 may hold only a part of the angle.
        rf"({_OF_ANGLE} ?|e\^)(\([^()]*{_PI}[^()]*\) ?/ ?\d+|\(\d+/\d+\) ?{_PI})": r"\1(\2)",
        r"(?<=\d) ?K\b": "k",
        r"^(.+\d) ?([kM])$": r"(\1)\2",
        r"^(.+) \([^()]+\)$": r"\1",  # a remark, not a factor
        r"^- ": "",
    }
)
_IS = r"(?: ?[({]\w{1,3}[)}]| [zZ]\b)?(?: ?[=:≈] ?| (?:ist |is )?)"
_THEN = r"(?:[,;] ?|,? (?:und |and )?)"
_VALUE = r"([^=:≈;]+?)"
_REAL = r"\\?(?:Re|ℜ|(?i:real(?:teil| part)?))"
_IMAGINARY = r"\\?(?:Im|ℑ|(?i:imag(?:inärteil|inary(?: part)?)?))"
_MAGNITUDE = r"(?:\|\w{1,3}\||r|(?i:betrag|magnitude|modulus))"
_ANGLE = r"(?:[φϕθ]|(?i:phi|theta|arg(?:ument)?|(?:phasen)?winkel|phase|angle))"
_BY_PARTS = re.compile(rf"{_REAL}{_IS}{_VALUE}{_THEN}{_IMAGINARY}{_IS}{_VALUE}\.?")
_IN_POLAR_FORM = re.compile(rf"{_MAGNITUDE}{_IS}{_VALUE}{_THEN}{_ANGLE}{_IS}{_VALUE}\.?")
_LETTER = re.compile(r"(?<![^\W\d])[ijI](?![^\W\d])")
# Beside a space or another fraction, the i of 1/2 i is not below the bar.
_SPACED_FACTOR = re.compile(r"(/ ?\d+) (?=[ij]\b(?! ?[\d(]))")
_TWO_FRACTIONS = re.compile(r"^(-?[√\d]+/(\d+) ?[-+] ?[√\d]+/\2)(?=[ij]$)")


def as_meant(text: str) -> str:
    """Returns plain math with one spelling for each sign, and one number for "Re = 3, Im = -4"."""
    for spelling, replacement in _SPELLINGS:
        text = spelling.sub(replacement, text)
    if named := _BY_PARTS.fullmatch(text):
        return f"({named[1]}) + {'' if _LETTER.search(named[2]) else 'j*'}({named[2]})"
    if named := _IN_POLAR_FORM.fullmatch(text):
        return f"({named[1]})∠({named[2]})"
    return text


def with_slips(text: str) -> Iterator[str]:
    """Yields what else `text` may stand for."""
    rewritten = [slip.sub(replacement, text) for slip, replacement in _SLIPS]
    yield from (other for other in dict.fromkeys(rewritten) if other != text)
    yield from other_arguments(text)


def with_plain_factors(text: str) -> str:
    """Writes out the products that no reading puts below a fraction's bar."""
    return _TWO_FRACTIONS.sub(r"\1*", _SPACED_FACTOR.sub(r"\1*", text))

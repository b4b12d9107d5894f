"""Turns LaTeX and raised or lowered characters into the plain spelling of the same math."""

import re
import unicodedata

from tvex.reading.errors import UnreadableError
from tvex.reading.limits import MAX_LENGTH, check_size
from tvex.reading.normalize import normalize

GREEK = {
    spelling: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda')}".upper())
    for name in re.findall(
        r"\w+",
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi "
        "chi psi omega",
    )
    for spelling, case in ((name, "small"), (name.title(), "capital"))
}
_COMMANDS = {
    **GREEK,
    **{"varepsilon": "ε", "varphi": "φ", "cdot": "*", "times": "*", "ast": "*", "div": "/"},
    **{"pm": "±", "mp": "±", "approx": "≈", "sim": "≈", "simeq": "≈", "in": "∈", "infty": "∞"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">", "euro": "€"},
    **{"to": "→", "rightarrow": "→", "Rightarrow": "→", "implies": "→", "permil": "‰"},
    **{"lceil": "⌈", "rceil": "⌉", "lfloor": "⌊", "rfloor": "⌋", "%": "%", "_": "_"},
    **{"{": "(", "}": ")", "\\": "\\\\"},
    **{name: name for name in ("kilo", "milli", "micro", "nano", "pico", "centi", "mega")},
    **{name: f"{name} " for name in ("second", "minute", "hour", "day", "meter", "metre", "gram")},
    **{"percent": "%", "per": "/", "ohm": "ohm", "farad": "farad"},
    **dict.fromkeys(("dots", "ldots", "cdots"), "..."),
    **dict.fromkeys((",", ";", ":", " ", "quad", "qquad", "thinspace"), " "),
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "displaystyle", "rm"), ""),
    **dict.fromkeys("!()[]", ""),
    **{name: f" {name}" for name in ("exp", "ln", "log", "lg", "sgn", "sign")},
    **{
        name: f" {name}"
        for wave in ("sin", "cos", "tan", "cot", "sec", "csc")
        for name in (wave, f"arc{wave}", f"{wave}h", f"ar{wave}h", f"arc{wave}h")
    },
    **dict.fromkeys(("vert", "lvert", "rvert"), "|"),
    "int": "∫",
}
_WRAPPERS = ("mathrm", "mathit", "mathbf", "mathtt", "text", "textrm", "operatorname", "boxed")
_PATTERNS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "nicefrac"), (2, "(({})/({}))")),
    **dict.fromkeys((*_WRAPPERS, "num", "si", "unit"), (1, "{}")),
    **dict.fromkeys(("SI", "qty"), (2, "{} {}")),
    "binom": (2, " binomial({};{})"),
    "sqrt": (1, " sqrt({})"),
}
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_ROOT_INDEX = re.compile(r"\[(\w+)\]")
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵃᵇᵏᵗˣ", "0123456789+-()niabktx", strict=True))
_RAISED_RUN = re.compile(f"\\^?([{''.join(_RAISED)}]+)")
_LOWERED_RUN = re.compile("[₀-₉ₐ-ₜᵢ]+")
_VULGAR = re.compile(r"(?:(\d+) ?)?([¼-¾⅐-⅞])")
_RAISED_FRACTION = re.compile(r"\^\((\d+)\)/_(\d+)")
_BRITISH_POINT = re.compile(r"(?<![\w.,^])0·(?=\d)")
_BAR = "\u0304\u0305\u0307"
_PERIODS = re.compile(
    rf"(\d[.,]\d*?)(?:((?:\d[{_BAR}])+)(?![\d{_BAR}])|\\(?:overline|bar|dot) ?\{{(\d+)\}}"
    r"| ?(?i:periode) ?(\d+)|(?<=[.,])(\d) (?i:periode|periodisch|recurring|repeating)\b(?! ?\d))"
)
_MAY_REPEAT = re.compile(rf"[{_BAR}\\]|eriod|ing")
_PERIODIC_DIGITS = 45
_MAY_BE_CODE = re.compile(r"[hpy]\.|[lntxy24]\(")
_MODULE = re.compile(r"(?<![\w.])(?:np|numpy|math|sympy|sp|mp)\.(?=[A-Za-z])")
_WRAPPER = re.compile(r"(?<![\w.])(?:(?:float|int)(?:32|64)?|array|[Mm]atrix)\(([^()]*)\)")
_PYTHON_FRACTION = re.compile(r"\b(?:Fraction|Rational)\((-?\d+), ?(\d+)\)")
_LOG_WITH_BASE = re.compile(
    r"log(?:_\{(\w+)\}|_(\d+|[^\W\d_])|(2|10))"
    r"(?: ?\(([^();]+)\)| (\d[\d.,]*+)(?=$|[)⌉⌋]| ?[=≈]))"
)
_BOLD = re.compile(r"\*\*([^*]+)\*\*")


def plain_math(typed: str, length: int = MAX_LENGTH) -> str:
    """Normalises `typed`, checks its size, and resolves its markup."""
    check_size(typed.strip(), 2 * length)  # before any work; invisible characters drop out next
    text = normalize(typed)
    check_size(text, length)
    if "$" in text and text.count("$") % 2 == 0:
        text = text.replace("$", "")
    if "{" in text:
        text = text.replace("{,}", ",").replace("{.}", ".").replace(r"{}^{\circ}", "°")
    if _MAY_BE_CODE.search(text):
        text = without_code(text)
    if text.startswith("**") and (bold := _BOLD.fullmatch(text)):
        text = bold[1]
    if _MAY_REPEAT.search(text):
        text = _PERIODS.sub(_periodic, text)
    if "\\" in text:
        text = re.sub(" {2,}", " ", _without_commands(text.replace("~", " ")))
    if not text.isascii():
        text = _BRITISH_POINT.sub("0.", text) if "0·" in text else text
        text = text.replace("·", "*").replace("×", "*").replace("…", "...")
    if not text.replace("≈", "").isascii():
        text = _RAISED_RUN.sub(lambda run: f"^({''.join(map(_RAISED.__getitem__, run[1]))})", text)
        text = _LOWERED_RUN.sub(lambda run: "_" + unicodedata.normalize("NFKC", run[0]), text)
        text = _VULGAR.sub(_fraction, _RAISED_FRACTION.sub(r"(\1/\2)", text))
    if "log" in text:
        text = _LOG_WITH_BASE.sub(_logarithm, text)
    return text.replace("{}", "").replace("**", "^").strip()


def without_code(text: str) -> str:
    """Strips what Python prints around values and before functions: np.float64(0.4), math.exp."""
    text = _PYTHON_FRACTION.sub(r"(\1/\2)", _MODULE.sub("", text))
    return _WRAPPER.sub(lambda call: call[1] if "[" in call[1] else f"({call[1]})", text)


def repeated(start: str, period: str) -> str:
    """Writes out a periodic decimal, to more digits than any comparison looks at."""
    return start + (period * _PERIODIC_DIGITS)[:_PERIODIC_DIGITS]


def _logarithm(match: re.Match[str]) -> str:
    base, argument = match[1] or match[2] or match[3], match[4] or match[5]
    name = {"2": "ld", "10": "lg"}.get(base)
    return f"{name}({argument})" if name else f"log({argument};{base})"


def _periodic(match: re.Match[str]) -> str:
    period = next(filter(None, match.groups()[1:]))
    return repeated(match[1], "".join(filter(str.isdigit, period)))


def _fraction(match: re.Match[str]) -> str:
    fraction = unicodedata.normalize("NFKC", match[2]).replace("⁄", "/")
    return f"({match[1]}+{fraction})" if match[1] else f"({fraction})"


def _without_commands(text: str) -> str:
    position = 0
    while match := _COMMAND.search(text, position):
        name, end = match[1], match.end()
        if name in _PATTERNS:
            count, pattern = _PATTERNS[name]
            if name == "sqrt" and (index := _ROOT_INDEX.match(text, end)):
                pattern, end = f"(({{}})^(1/{index[1]}))", index.end()
            arguments = []
            for _ in range(count):
                argument, end = _argument(text, end)
                arguments.append(argument)
            # The arguments' own commands are next in line.
            replacement, position = pattern.format(*arguments), match.start()
        else:
            replacement = _COMMANDS.get(name, match[0])
            position = match.start() + len(replacement)
        text = text[: match.start()] + replacement + text[end:]
    return text


def _argument(text: str, start: int) -> tuple[str, int]:
    while text[start : start + 1] == " ":
        start += 1
    if command := _COMMAND.match(text, start):
        return command[0], command.end()
    depth = 0
    for position in range(start, len(text)):
        depth += (text[position] == "{") - (text[position] == "}")
        if depth <= 0:
            inner = text[start + 1 : position] if position > start else text[start]
            return inner, position + 1
    raise UnreadableError

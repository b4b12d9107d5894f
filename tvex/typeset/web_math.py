"""Math for browsers: MathML, or LaTeX that MathJax reads."""

import html
import re
from functools import lru_cache
from itertools import pairwise
from xml.etree import ElementTree

from tvex.document.formula import Row, parse_formula
from tvex.document.model import Tex
from tvex.typeset import breaks
from tvex.typeset.tex_math import TexMath

# Outside LaTeX, text inside math has no escapes; these characters would end it or be dropped.
_AS_MATH = {"\\": r"\backslash ", **{char: "\\" + char for char in "{}$%#&_"}}
_SPECIAL = re.compile(f"([{re.escape(''.join(_AS_MATH))}])")
_OVERLINE = "border-top: 0.06em solid; padding-top: 0.12em"
_NUMBER = "\ue001"
_TIGHT = {"lspace": "0", "rspace": "0"}
_FONTS = {"monospace": "font-family: monospace; font-size: 0.85em", "bold": "font-weight: bold"}
_BEFORE_A_SIGN = set("([{=≈<>≤≥,;")
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "munderover")


class _WebMath(TexMath):
    def words(self, command: str, text: str) -> str:
        pieces = (_AS_MATH.get(p) or rf"\{command}{{{p}}}" for p in _SPECIAL.split(text) if p)
        return f"{{{''.join(pieces)}}}"


class _ForMathml(_WebMath):
    def number(self, text: str) -> str:
        # The converter would cut a number at its comma, so numbers pass it as marked text.
        return rf"\text{{{_NUMBER}{text}}}"

    def environment(self, name: str, columns: str) -> tuple[str, str]:
        return ("array", "rl" * 8) if name == "aligned" else (name, columns)

    def upright(self, name: str) -> str:
        # Letter by letter, browsers would space a unit like a product.
        return rf"\text{{{name}}}"


web_tex = _WebMath().row


@lru_cache(maxsize=4096)
def mathml(tex: Tex, display: bool) -> str:
    """Returns the formula as MathML.

    Browsers break no line inside a <math> element, so a long formula becomes several.
    """
    link = breaks.link(parse_formula(tex))
    return " ".join(_element(row, display) for row in link.terms or [link.whole])


def _element(row: Row, display: bool) -> str:
    from latex2mathml.converter import convert_to_element

    root = convert_to_element(_ForMathml().row(row), display="block" if display else "inline")
    root.set("display", "inline")
    root.set("displaystyle", str(display).lower())
    for element in root.iter():
        # The converter leaves character references in the text, and "<" as it is.
        element.text = element.text and html.unescape(element.text)
    for element in list(root.iter()):
        _mend(element)
    for element in root.iter():
        _tighten(element)
    return ElementTree.tostring(root, encoding="unicode")


def _mend(element: ElementTree.Element) -> None:
    text = element.text or ""
    if text.startswith(_NUMBER):
        element.tag, element.text = "mn", text.removeprefix(_NUMBER)
    elif text == r"\arg":  # The converter does not know it.
        element.tag, element.text = "mi", "arg"
    elif element.tag == "mo" and text == "∞":
        element.tag, element.attrib = "mi", {"mathvariant": "normal"}
    elif element.tag == "mo" and text in ("[", "]") and element.get("fence"):
        element.attrib |= _TIGHT  # ]a; b[ would be spaced like two operators.
    elif element.tag == "mi" and text in ("±", "∓"):
        element.tag = "mo"
    elif element.tag == "mi" and len(text) == 1 and "Α" <= text <= "Ω":
        element.set("mathvariant", "normal")
    elif element.tag == "mo" and (
        element.get("minsize") or (text in ("|", "/") and not element.get("fence"))
    ):
        element.attrib |= _TIGHT
    elif element.tag == "msup" and element[-1].text == "′":
        element.tag = "mrow"  # The glyph is raised already.
    elif element.tag == "mover" and element[-1].text == "―":
        # Chromium does not stretch the bar, and a short one would negate the wrong term.
        element.tag, element.attrib = "mrow", {"style": _OVERLINE}
        del element[-1]
    if font := _FONTS.get(element.get("mathvariant", "")):
        # Chromium knows no variant but "normal".
        element.attrib |= {"mathvariant": "normal", "style": font}


def _is_space(element: ElementTree.Element) -> bool:
    return element.tag == "mspace" or (element.tag == "mtext" and not (element.text or "").strip())


def _tighten(element: ElementTree.Element) -> None:
    """Browsers space a sign like a difference, and operators in an index like any others."""
    if element.tag in _SCRIPTED:
        for script in element[1:]:
            for operator in script.iter("mo"):
                operator.attrib |= _TIGHT
    elif element.tag == "mrow":
        for before, sign in pairwise(child for child in element if not _is_space(child)):
            opens = before.text in _BEFORE_A_SIGN or before.get("form") == "prefix"
            if before.tag == "mo" and opens and sign.text in ("−", "+"):
                sign.attrib |= _TIGHT

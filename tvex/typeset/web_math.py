"""Math for browsers: MathML, or LaTeX that MathJax reads."""

import html
import re
from functools import lru_cache
from xml.etree import ElementTree

from tvex.document.formula import parse_formula
from tvex.document.model import Tex
from tvex.typeset.tex_math import TexMath

# Outside LaTeX, text inside math has no escapes; these characters would end it or be dropped.
_AS_MATH = {"\\": r"\backslash ", **{char: "\\" + char for char in "{}$%#&_"}}
_SPECIAL = re.compile(f"([{re.escape(''.join(_AS_MATH))}])")
_NUMBER = "\ue001"


class _WebMath(TexMath):
    def words(self, command: str, text: str) -> str:
        pieces = (_AS_MATH.get(p) or rf"\{command}{{{p}}}" for p in _SPECIAL.split(text) if p)
        return f"{{{''.join(pieces)}}}"


class _ForMathml(_WebMath):
    def number(self, text: str) -> str:
        # The converter would cut a number at its comma, so numbers pass it as marked text.
        return rf"\text{{{_NUMBER}{text}}}"

    def upright(self, name: str) -> str:
        # Letter by letter, browsers would space a unit like a product.
        return rf"\text{{{name}}}"


web_tex = _WebMath().row


@lru_cache(maxsize=4096)
def mathml(tex: Tex, display: bool) -> str:
    from latex2mathml.converter import convert_to_element

    root = convert_to_element(_ForMathml().row(parse_formula(tex)))
    for element in root.iter():
        # The converter leaves character references in the text, and "<" as it is.
        element.text = element.text and html.unescape(element.text)
        if element.text and element.text.startswith(_NUMBER):
            element.tag, element.text = "mn", element.text.removeprefix(_NUMBER)
    if display:
        root.set("displaystyle", "true")
    return ElementTree.tostring(root, encoding="unicode")

"""Categories and questions as a file in the format Moodle XML."""

import base64
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from tvex import __version__
from tvex.document.plain import visible
from tvex.moodle.questions import Page, Question

FORMAT = 1
_LONGEST_NAME = 240
# Moodle cuts whatever looks like a tag out of a name.
_NO_TAGS = str.maketrans("<>", "＜＞")


def category(path: Sequence[str], info: str) -> Element:
    """Returns the element that puts the questions after it into this category."""
    element = Element("question", type="category")
    # A doubled slash is a slash within a name; the spaces keep it apart from a separator.
    names = (_name(name).replace("/", "//") for name in path if name.strip())
    padded = (f" {name} " if "/" in (name[0], name[-1]) else name for name in names)
    _text(element, "category", "/".join(["$course$", "top", *padded]))
    _text(element, "info", info, format="plain_text")
    return element


def question(source: Question, name: str) -> Element:
    element = Element("question", type="cloze" if source.is_cloze else "essay")
    _text(element, "name", _name(name))
    _page(element, "questiontext", source.text)
    _page(element, "generalfeedback", source.solution)
    if not source.is_cloze:
        SubElement(element, "defaultgrade").text = f"{source.points:g}"
        SubElement(element, "responseformat").text = "editor"
        _page(element, "graderinfo", source.solution)
    return element


def document(elements: Iterable[Element]) -> bytes:
    quiz = Element("quiz")
    quiz.append(Comment(f" tvex {__version__}, export format {FORMAT} "))
    quiz.extend(elements)
    indent(quiz)
    content: bytes = tostring(quiz, encoding="UTF-8", xml_declaration=True)
    return content + b"\n"


def _name(text: str) -> str:
    name = " ".join(visible(text).split()).translate(_NO_TAGS)
    # The end tells variants apart.
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}"


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _page(parent: Element, tag: str, page: Page) -> None:
    element = _text(parent, tag, page.html, format="html")
    for name, content in page.files.items():
        file = SubElement(element, "file", name=name, path="/", encoding="base64")
        file.text = base64.b64encode(content).decode()

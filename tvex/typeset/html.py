"""Blocks as HTML with semantic class names and no styles of its own."""

import base64
import hashlib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from types import MappingProxyType
from typing import Literal
from xml.etree import ElementTree

from markupsafe import Markup, escape

from tvex.document import model
from tvex.document.data_file import DataFile
from tvex.document.formula import parse_formula
from tvex.document.markup import Span, parse_markup, plain_text
from tvex.document.plain import visible
from tvex.errors import TypesetError
from tvex.text import Lang
from tvex.typeset.grids import alignments
from tvex.typeset.spoken_names import figure_name, named_box, with_named_cells
from tvex.typeset.templating import Templates
from tvex.typeset.web_math import mathml, web_tex

_SVG = "{http://www.w3.org/2000/svg}"
_LINK = Markup('<a href="{}" download="{}">{}</a>')
_PIXELS = 96 / 72  # a point
_LOCAL_REFERENCE = re.compile(r"(?:^|(?<=url\())#")


def to_html(
    blocks: Sequence[model.Block],
    lang: Lang,
    values: Mapping[str, str] = MappingProxyType({}),
    template_dirs: Sequence[Path] = (),
    math: Literal["mathml", "tex"] = "mathml",
    flavour: str = "",
    drawn: Callable[[model.Figure], object] | None = None,
    address: Callable[[DataFile], str] | None = None,
) -> Markup:
    """Returns the blocks as HTML, with `values` in the inputs of those names.

    With `math="tex"`, formulas are left to MathJax. A `flavour` takes its macros from
    `blocks.FLAVOUR.html.j2`. What `drawn` makes of a figure goes to the macro in place of its SVG.
    A link to a data file holds the file, unless it has an `address`.
    """
    page = _Page(_templates(tuple(template_dirs), flavour), values, math, drawn, address, lang)
    return page.macro("blocks", page.blocks(blocks), lang)


def inline_html(
    text: model.Inline,
    template_dirs: Sequence[Path] = (),
    math: Literal["mathml", "tex"] = "mathml",
    flavour: str = "",
) -> Markup:
    """Returns a text as HTML, without a block around it."""
    return _Page(_templates(tuple(template_dirs), flavour), {}, math)._inline(text)


@lru_cache(maxsize=8)
def _templates(template_dirs: tuple[Path, ...], flavour: str = "") -> Templates:
    return Templates("html", f"{flavour}.html" if flavour else "html", template_dirs)


class _Page:
    def __init__(
        self,
        templates: Templates,
        values: Mapping[str, str],
        math: str,
        drawn: Callable[[model.Figure], object] | None = None,
        address: Callable[[DataFile], str] | None = None,
        lang: Lang = "en",
    ) -> None:
        self._lang, self._question = lang, ""
        self._templates, self._values, self._as_tex = templates, values, math == "tex"
        self._drawn = drawn or (lambda figure: _inline_svg(figure.svg))
        self._address = address or _as_address

    def macro(self, name: str, *arguments: object, **optional: object) -> Markup:
        return Markup(self._templates.macro(name, *arguments, **optional))

    def blocks(self, blocks: Iterable[model.Block]) -> Markup:
        return Markup().join(map(self._block, blocks))

    def _block(self, block: model.Block) -> Markup:
        macro, text = self.macro, self._inline
        match block:
            case DataFile():
                link = _LINK.format(self._address(block), block.name, block.name)
                named = text(block.text)
                code = self._spans(parse_markup(f"`{block.name}`"))
                return macro("paragraph", named.replace(code, link, 1), block.style)
            case model.Paragraph():
                return macro("paragraph", text(block.text), block.style)
            case model.Code():
                return macro("code", self._literal(block.text))
            case model.Equation():
                links = [self._math(tex, display=True) for tex in block.links]
                left = self._math(block.left, display=True)
                return macro("equation", left, links, block.result, block.tag)
            case model.Table():
                rows = [list(map(self._cell, row)) for row in with_named_cells(block, self._lang)]
                count = block.header_rows
                return macro("table", rows[:count], rows[count:], alignments(block))
            case model.Figure():
                return macro("figure", self._drawn(block), figure_name(block, self._lang))
            case model.Picture():
                return macro("picture_block", self._cell(block))
            case model.Entries():
                entries = [
                    (text(e.label), self._cell(named_box(e, self._question)), text(e.unit))
                    for e in block.entries
                ]
                return macro("entries", entries)
            case model.Choices():
                options = [self._option(block, option) for option in block.options]
                asked = block.tooltip or plain_text(self._question)
                return macro("choices", options, block.multiple, asked=asked)
            case model.WritingLine():
                return macro("paragraph", text(block.label) + ": " + block.text, "normal")
            case model.WorkingSpace() | model.NewPage() | model.SparePage():
                return Markup()
            case model.Legend():
                return macro("legend", [(self._math(tex), text(s)) for tex, s in block.items])
            case model.Heading():
                return macro("heading", text(block.text))
            case model.Part():
                self._question = block.question
                inner = self.blocks(block.blocks)
                return macro("part", block.label, text(block.question), block.points, inner)
            case model.Problem():
                inner = self.blocks(block.blocks)
                return macro("problem", block.exercise, text(block.heading), block.points, inner)

    def _option(self, block: model.Choices, option: model.Option) -> Markup:
        name, value = block.name, option.letter
        if name and block.multiple:
            name, value = f"{name}_{option.letter}", "Yes"
        ticked = self._values[name] == value if name in self._values else option.ticked
        text, note = self._inline(option.text), self._inline(option.note)
        return self.macro("option", option.letter, text, note, name, value, ticked, block.multiple)

    def _cell(self, cell: model.Cell) -> Markup:
        if isinstance(cell, model.Field):
            return self.macro("field", cell, self._values.get(cell.name, ""))
        if isinstance(cell, model.Picture):
            address = "data:image/jpeg;base64," + base64.b64encode(cell.jpeg).decode()
            size = (round(side * _PIXELS) for side in (cell.width, cell.height))
            return self.macro("picture", address, *size, visible(cell.description))
        return self._inline(cell)

    def _inline(self, text: model.Inline) -> Markup:
        if isinstance(text, model.Plain):
            return self.macro(
                "plain", [self._literal(line) for line in visible(text.text).split("\n")]
            )
        return self._spans(parse_markup(text))

    def _literal(self, text: str) -> Markup:
        escaped = escape(visible(text))
        # MathJax would take "\(" in the text for math, but does not look across elements.
        return escaped.replace("\\", Markup("<span>\\</span>")) if self._as_tex else escaped

    def _spans(self, spans: Sequence[Span]) -> Markup:
        return Markup().join(map(self._span, spans))

    def _span(self, span: Span) -> Markup:
        if span.kind in ("math", "display"):
            inner = self._math(span.text, display=span.kind == "display")
        else:
            inner = self._spans(span.children) if span.children else self._literal(span.text)
        first_label = span.children[0].text if span.children else ""
        return self.macro("span", span.kind, inner, first_label.rstrip("."))

    def _math(self, tex: model.Tex, display: bool = False) -> Markup:
        if not (row := parse_formula(tex)):
            return Markup()
        if self._as_tex:
            return escape(r"\(" + r"\displaystyle " * display + web_tex(row) + r"\)")
        return Markup(mathml(tex, display))


def _as_address(file: DataFile) -> str:
    return "data:text/csv;charset=utf-8;base64," + base64.b64encode(file.content.encode()).decode()


@lru_cache(maxsize=128)
def _inline_svg(svg: str) -> Markup:
    """Without its XML prolog, and with IDs that no other figure on the page has."""
    try:
        root = ElementTree.fromstring(svg)
    except ElementTree.ParseError as error:
        raise TypesetError(f"the figure is no SVG: {error}") from None
    prefix = f"f{hashlib.sha256(svg.encode()).hexdigest()[:8]}-"
    for element in root.iter():
        element.tag = element.tag.removeprefix(_SVG)
        attributes, element.attrib = element.attrib, {}
        for key, value in attributes.items():
            name = key.replace("{http://www.w3.org/1999/xlink}", "")
            if name == "href" or "url(#" in value:
                value = _LOCAL_REFERENCE.sub("#" + prefix, value)
            element.set(name, prefix + value if name == "id" else value)
    root.set("xmlns", _SVG.strip("{}"))
    return Markup(ElementTree.tostring(root, encoding="unicode"))

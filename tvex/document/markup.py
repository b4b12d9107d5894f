"""Authors' Markdown with `$…$` math, as a small tree and as plain text."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from tvex.document.formula import FormulaError, parse_formula
from tvex.document.formula_text import formula_text
from tvex.document.model import Markup, Tex

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode


class Span(NamedTuple):
    """Leaves are text, math, display, code, fence and hardbreak. The others are em, strong,
    paragraph, bullet_list, ordered_list and list_item, whose `text` is its label."""

    kind: str
    text: str = ""
    children: tuple["Span", ...] = ()


# Stands in for each formula and each piece of code, so that Markdown cannot touch it, and so that a
# sentence is parsed once for all the numbers that it is printed with.
_SLOT = "\ue000"
_SET_ASIDE = re.compile(
    r"\\.|`(?P<code>[^`\s]+(?: [^`\s]+)*)`(?!`)|(`+).+?\2"
    r"|\$\$(?P<display>.+?)\$\$|\$(?P<math>(?:\\.|[^$\\])+)\$",
    re.DOTALL,
)
_SPECIAL = re.compile(r"([\\`*_&\[\]<>$])")
_MARKDOWN = re.compile(r"[*_`\\&\n]")


@lru_cache(maxsize=8192)
def parse_markup(markup: Markup) -> tuple[Span, ...]:
    """Parses markup: a single paragraph into inline spans, else paragraphs, lists and fences."""
    formulas: list[Span] = []

    def set_aside(match: re.Match[str]) -> str:
        if match.lastgroup is None:
            return match[0]
        formulas.append(Span(match.lastgroup, match[match.lastgroup]))
        return _SLOT

    skeleton = _SET_ASIDE.sub(set_aside, markup.replace(_SLOT, "\ufffd")).strip(" \n")
    spans = _skeleton(skeleton) if _MARKDOWN.search(skeleton) else (Span("text", skeleton),)
    return tuple(_filled(spans, iter(formulas)))


@lru_cache(maxsize=8192)
def plain_text(markup: Markup) -> str:
    """Returns Markdown and math as readable Unicode text. Unreadable math stays as typed."""
    return _text(parse_markup(markup)).strip("\n")


def escaped(text: str) -> Markup:
    """Escapes the text, so that it prints as itself inside Markdown."""
    return _SPECIAL.sub(r"\\\1", text)


def math_text(tex: Tex) -> str:
    try:
        return formula_text(parse_formula(tex))
    except FormulaError:
        return tex


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    rules = ["emphasis", "backticks", "escape", "entity", "newline", "list", "fence"]
    return MarkdownIt("zero").enable(rules)


@lru_cache(maxsize=4096)
def _skeleton(text: str) -> tuple[Span, ...]:
    from markdown_it.tree import SyntaxTreeNode

    # A single line is never a list: a table's cell may well hold "1." or "*".
    tokens = _parser().parse(text) if "\n" in text else _parser().parseInline(text)
    spans = tuple(_spans(SyntaxTreeNode(tokens)))
    return spans[0].children if [span.kind for span in spans] == ["paragraph"] else spans


def _spans(parent: "SyntaxTreeNode") -> Iterator[Span]:
    for index, node in enumerate(parent.children):
        if node.type == "inline":
            yield from _spans(node)
        elif node.type == "softbreak":
            yield Span("text", " ")
        elif node.type == "list_item":
            number = int(parent.attrs.get("start", 1)) + index
            label = f"{number}." if parent.type == "ordered_list" else "•"
            yield Span(node.type, label, tuple(_spans(node)))
        elif node.token is None:
            yield Span(node.type, "", tuple(_spans(node)))
        else:
            yield Span(node.type.removesuffix("_inline"), node.content.removesuffix("\n"))


def _filled(spans: Sequence[Span], formulas: Iterator[Span]) -> Iterator[Span]:
    for span in spans:
        if span.children:
            yield Span(span.kind, span.text, tuple(_filled(span.children, formulas)))
            continue
        for index, text in enumerate(span.text.split(_SLOT)):
            if index:
                yield next(formulas, Span("text", "\ufffd"))
            if text or span.kind != "text":
                yield Span(span.kind, text)


def _text(spans: Sequence[Span]) -> str:
    return "".join(map(_span_text, spans))


def _span_text(span: Span) -> str:
    inner = _text(span.children)
    match span.kind:
        case "math" | "display":
            return math_text(span.text)
        case "list_item":
            indent = "\n" + " " * (len(span.text) + 1)
            return f"{span.text} {indent.join(inner.splitlines())}\n"
        case "paragraph" | "fence" | "hardbreak":
            return span.text + inner + "\n"
        case _:
            return span.text + inner

"""The text of an HTML mail or of Moodle's online text, line by line, and its pictures."""

import re
from dataclasses import dataclass
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "pre", "li", "tr", "blockquote", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
_HIDDEN = {"style", "script", "title"}
# Without its caret, 10<sup>3</sup> would read as 103.
_SCRIPTS = {"sup": ("^(", ")"), "sub": ("_", "")}
_INDENT = re.compile(r"border:\s*none")  # Gmail indents with a blockquote that has no bar
_SIGNATURE = re.compile("signature", re.IGNORECASE)
_WIDEST_ICON = 64
_DEEPEST_QUOTE = 20


@dataclass(frozen=True)
class Placed:
    """A picture's place in the text."""

    source: str  # "cid:…" or "data:…"
    label: str
    line: int  # from 1
    is_trimming: bool  # a link, or in what the mail program marks as the signature


@dataclass(frozen=True)
class Page:
    text: str  # a quote's lines start with ">", and a link's address follows it as "<https://…>"
    pictures: tuple[Placed, ...] = ()


def read_html(html: str) -> Page:
    parser = _TextParser()
    parser.feed(html)
    parser.close()
    return Page("".join(parser.pieces).replace("\xa0", " "), tuple(parser.pictures))


class _TextParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces = [""]
        self.pictures: list[Placed] = []
        self._line = 1
        self._hidden = False
        self._preformatted = False
        self._quotes = [0]  # the depth inside each open blockquote
        self._signatures = [False]  # whether each open div is in the signature
        self._lists: list[int | None] = []  # the next number of each open list
        self._link = ""
        self._link_start = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        self._boundary(tag, opening=True)
        match tag:
            case "br":
                self._write("\n")
            case "blockquote":
                is_quote = values.get("type") == "cite" or not _INDENT.search(
                    values.get("style", "")
                )
                self._quotes.append(min(self._quotes[-1] + is_quote, _DEEPEST_QUOTE))
            case "div":
                marked = _SIGNATURE.search(f"{values.get('class')} {values.get('id')}")
                self._signatures.append(self._signatures[-1] or bool(marked))
            case "ol" | "ul":
                self._lists.append(1 if tag == "ol" else None)
            case "li" if self._lists and (number := self._lists[-1]):
                self._write(f"{number}) ")
                self._lists[-1] = number + 1
            case "a" if values.get("href", "").startswith("http"):
                self._link, self._link_start = "".join(values["href"].split()), len(self.pieces)
            case "img":
                self._picture(values)

    def handle_endtag(self, tag: str) -> None:
        self._boundary(tag, opening=False)
        if tag == "blockquote" and len(self._quotes) > 1:
            self._quotes.pop()
        elif tag == "div" and len(self._signatures) > 1:
            self._signatures.pop()
        elif tag in ("ol", "ul") and self._lists:
            self._lists.pop()
        elif tag == "a" and self._link:
            if (shown := "".join(self.pieces[self._link_start :]).strip()) and shown != self._link:
                self._write(f"<{self._link}>")
            self._link = ""

    def handle_data(self, data: str) -> None:
        if not self._preformatted:
            data = re.sub(r"[ \t\r\n]+", " ", data)
            data = data.lstrip(" ") if self._at_line_start() else data
        if not self._hidden:
            self._write(data)

    def _picture(self, values: dict[str, str]) -> None:
        source, width = values.get("src", "").strip(), values.get("width", "")[:5]
        is_trimming = self._signatures[-1] or bool(self._link)
        if not source.startswith("http"):
            self.pictures.append(Placed(source, values.get("alt", ""), self._line, is_trimming))
        elif width.isdecimal() and int(width) > _WIDEST_ICON and not is_trimming:
            self._write(f"<{source}>")  # It is not in the mail, and tvex fetches nothing.

    def _write(self, text: str) -> None:
        for piece in re.findall(r"[^\n]+|\n", text):
            if self._quotes[-1] and self._at_line_start():
                self.pieces.append(">" * self._quotes[-1] + " ")
            self.pieces.append(piece)
            self._line += piece == "\n"

    def _boundary(self, tag: str, opening: bool) -> None:
        if tag in _HIDDEN:
            self._hidden = opening
        if tag == "pre":
            self._preformatted = opening
        if tag in _BLOCKS and not self._at_line_start():
            self._write("\n")
        elif tag in ("td", "th") and not opening:
            self._write(" ")
        elif tag in _SCRIPTS:
            self._write(_SCRIPTS[tag][not opening])

    def _at_line_start(self) -> bool:
        return self.pieces[-1][-1:] in ("", "\n")

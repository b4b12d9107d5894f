"""The text of an HTML mail or of Moodle's online text, line by line."""

import re
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "pre", "li", "tr", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_HIDDEN = {"style", "script", "title"}
# Without its caret, 10<sup>3</sup> would read as 103.
_SCRIPTS = {"sup": ("^(", ")"), "sub": ("_", "")}


def html_to_text(html: str) -> str:
    parser = _TextParser()
    parser.feed(html)
    parser.close()
    return "".join(parser.pieces).replace("\xa0", " ")


class _TextParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces = [""]
        self._hidden = False
        self._preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "br":
            self.pieces.append("\n")
        self._boundary(tag, opening=True)

    def handle_endtag(self, tag: str) -> None:
        self._boundary(tag, opening=False)

    def handle_data(self, data: str) -> None:
        if not self._preformatted:
            data = re.sub(r"[ \t\r\n]+", " ", data)
            data = data.lstrip(" ") if self._at_line_start() else data
        if data and not self._hidden:
            self.pieces.append(data)

    def _boundary(self, tag: str, opening: bool) -> None:
        if tag in _HIDDEN:
            self._hidden = opening
        if tag == "pre":
            self._preformatted = opening
        if tag in _BLOCKS and not self._at_line_start():
            self.pieces.append("\n")
        elif tag == "td" and not opening:
            self.pieces.append(" ")
        elif tag in _SCRIPTS and (mark := _SCRIPTS[tag][not opening]):
            self.pieces.append(mark)

    def _at_line_start(self) -> bool:
        return self.pieces[-1][-1:] in ("", "\n")

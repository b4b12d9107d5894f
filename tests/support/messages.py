"""Finds the English messages in the source, with `{}` for whatever is filled in."""

import ast
import re
from pathlib import Path

_PROSE = re.compile(r"(?:^|\s)[A-Za-z][a-z]*[,:]? (?:[a-z]+\b|\{\})|\{\},? [a-z]{2,}\b")
_SQL = re.compile(r"\b(?:SELECT|INSERT|UPDATE|DELETE|PRAGMA|CREATE|ALTER|BEGIN|WHERE)\b")
_NO_MESSAGES = {"Text", "compile", "match", "fullmatch", "search", "sub", "findall", "finditer"}
_NO_MESSAGES |= {"split", "execute", "executemany", "_select", "startswith", "endswith"}


def messages_in(path: Path):
    return list(dict.fromkeys(_messages(ast.parse(path.read_text("utf-8")))))


def _messages(node):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return  # a docstring
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        if name in _NO_MESSAGES:
            return
    text, inside = "", ast.iter_child_nodes(node)
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        text = re.sub(r"\{[^{}]*\}", "{}", node.value)
    elif isinstance(node, ast.JoinedStr):
        text = "".join(v.value if isinstance(v, ast.Constant) else "{}" for v in node.values)
        inside = [v.value for v in node.values if isinstance(v, ast.FormattedValue)]
    if _PROSE.search(text) and not _SQL.search(text):
        yield text
    for child in inside:
        yield from _messages(child)

"""Math in Typst's syntax, spaced as LaTeX would space it."""

from tvex.document.formula import (
    Command,
    Fenced,
    Group,
    Matrix,
    Node,
    Number,
    Row,
    Scripts,
    Sized,
    Words,
    name_in,
)
from tvex.document.formula_text import role_of
from tvex.document.plain import visible
from tvex.document.symbols import MATRIX_FENCES, Symbol
from tvex.typeset.typst.compiler import printable, string

_BY_COMMAND = {
    r"\,": "thin",
    r"\:": "med",
    r"\;": "thick",
    "\\ ": "#h(0.33em)",
    "~": "#h(0.33em)",
    r"\!": "#h(-0.17em)",
    r"\quad": "quad",
    r"\qquad": "wide",
    r"\mid": 'class("relation", \\|)',
    r"\colon": 'class("punctuation", \\:)',
    "/": 'class("normal", \\/)',
    ".": 'class("normal", \\.)',
    "!": 'class("normal", \\!)',
    r"\%": 'class("normal", \\%)',
}
# "{0}" is the first argument.
_COMMANDS = {
    "frac": "frac({0}, {1})",
    "dfrac": "display(frac({0}, {1}))",
    "tfrac": "inline(frac({0}, {1}))",
    "binom": "binom({0}, {1})",
    "mathrm": "upright({0})",
    "mathit": "italic({0})",
    "mathbf": "upright(bold({0}))",
    "mathtt": "mono({0})",
    "mathsf": "upright(sans({0}))",
    "mathbb": "bb({0})",
    "mathcal": "cal({0})",
    "boldsymbol": "bold({0})",
    "bar": "macron({0})",
    "widehat": "hat({0})",
    "widetilde": "tilde({0})",
    "vec": "arrow({0})",
    "ddot": "dot.double({0})",
    "boxed": "#box(stroke: 0.4pt, inset: 0.25em, ${0}$)",
    "overset": "attach(limits({1}), t: {0})",
    "underset": "attach(limits({1}), b: {0})",
    "xrightarrow": "attach(limits(stretch(→, size: #(100% + 0.6em))), t: {0})",
}
_TEXT_STYLES = {
    "textit": 'style: "italic", ',
    "textbf": 'weight: "bold", ',
}
# Without the space, the semicolon would only end a call such as #words(…).
_NEXT_ROW = " ; "
_SIZES = {"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3.0}
_CLASSES = {"l": "opening", "r": "closing", "m": "relation"}
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}


def typst_math(row: Row) -> str:
    # Typst would print a space beside quoted text, so spaces only keep names apart.
    text = ""
    for node in row:
        piece = _node(node)
        if isinstance(node, Command) and node.name == "mathit":
            # The italic correction, which Typst gives only to single letters.
            piece = f'class("normal", {piece}#h(0.08em))'
        if isinstance(node.base if isinstance(node, Scripts) else node, Matrix):
            # In running text, Typst lets tall math touch the lines above and below.
            piece = f'attach(limits(class("normal", {piece}#h(0pt))), t: #box(), b: #box())'
        text += " " + piece if text[-1:].isalnum() and piece[0].isalnum() else piece
    return text


def _argument(row: Row) -> str:
    return typst_math(row) or '""'


def _node(node: Node) -> str:
    match node:
        case Symbol():
            return _symbol(node)
        case Number():
            # A bare comma would end an argument, and be followed by a space.
            return f'class("normal", "{node.text}")' if "," in node.text else node.text
        case Scripts():
            return _scripts(node)
        case Command():
            return _command(node)
        case Words():
            return _words(node)
        case Group():
            alone = len(node.items) == 1 and role_of(node.items[0]) != "letter"
            return f'class("normal", {_argument(node.items)})' if alone else _argument(node.items)
        case Fenced():
            return _fenced(node)
        case Sized():
            size, side = _SIZES[node.command.rstrip("lrm")], node.command[-1]
            bracket = f"stretch(\\{node.delimiter.char}, size: #{size}em)"
            return f'class("{_CLASSES.get(side, "normal")}", {bracket})'
        case Matrix():
            return _matrix(node)


def _symbol(symbol: Symbol) -> str:
    if symbol.tex in _BY_COMMAND:
        return _BY_COMMAND[symbol.tex]
    if symbol.char in "|‖":
        return f'class("normal", \\{symbol.char})'
    if len(symbol.char) > 1:
        return f'class("relation", {string(symbol.char)})'
    if symbol.role in ("letter", "binary", "large") or symbol.char == "=":
        return symbol.char
    return "\\" + symbol.char


def _words(words: Words) -> str:
    text = string(printable(visible(words.text)))
    if words.command == "operatorname":
        return f"op({text}, limits: #true)" if words.limits else f"op({text})"
    if words.command == "texttt":
        return f'class("normal", mono({text}))'
    return f"#words({_TEXT_STYLES.get(words.command, '')}{text})"


def _scripts(node: Scripts) -> str:
    base = _node(node.base)
    if isinstance(node.base, Command) and node.base.name in ("underbrace", "overbrace"):
        base = f"limits({base})"
    elif role_of(node.base) == "relation":
        base = f"scripts({base})"
    below = f", b: {_argument(node.below)}" if node.below else ""
    above = f", t: {_argument(node.above)}" if node.above else ""
    return f"attach({base}{below}{above})"


def _command(node: Command) -> str:
    if node.name == "mathit" and len(name := name_in(node.arguments[0])) > 1:
        # A name such as MTBF is a word in italics, not a product of four letters.
        return _words(Words(name, "textit"))
    arguments = [_argument(row) for row in node.arguments]
    if node.name == "sqrt" and len(arguments) == 2:
        return f"root({arguments[1]}, {arguments[0]})"
    return _COMMANDS.get(node.name, node.name + "({0})").format(*arguments)


def _fenced(node: Fenced) -> str:
    left, right = (side.char if side else "" for side in (node.left, node.right))
    inner = _argument(node.items)
    opening = f'class("opening", \\{left})' if left in ("|", "‖", "]") else left and "\\" + left
    closing = f'class("closing", \\{right})' if right in ("|", "‖", "[") else right and "\\" + right
    return f"lr({opening or 'zws'} {inner} {closing or 'zws'})" if left or right else inner


def _matrix(node: Matrix) -> str:
    if node.environment == "aligned":
        lines = (" & ".join(map(_argument, row)) for row in node.rows)
        cells = _NEXT_ROW.join(f"display({line})" for line in lines)
        return f"mat(delim: #none, row-gap: #0.6em, {cells})"
    letters = "l" if node.environment == "cases" else node.columns.replace("|", "") or "c"
    options = "row-gap: #0.35em, column-gap: #0.9em, "
    options += f"align: #{_ALIGNMENTS[letters[0] if len(set(letters)) == 1 else 'c']}"
    groups = node.columns.strip("|").split("|")
    if bars := [len("".join(groups[: index + 1])) for index in range(len(groups) - 1)]:
        options += f", augment: #(vline: ({', '.join(map(str, bars))},))"
    cells = _NEXT_ROW.join(", ".join(map(_argument, row)) for row in node.rows)
    left, right = (string(side) if side else "none" for side in MATRIX_FENCES[node.environment])
    return f"display(mat(delim: #({left}, {right}), {options}, {cells}))"

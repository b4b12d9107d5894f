"""Math written back as LaTeX, so that pdflatex sees only commands that were understood."""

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
)
from tvex.document.plain import visible
from tvex.document.symbols import Symbol
from tvex.typeset.latex.text import latex_text


def latex_math(row: Row) -> str:
    return " ".join(map(_node, row))


def _node(node: Node) -> str:
    match node:
        case Symbol():
            return node.tex
        case Number():
            return node.text.replace(",", "{,}")
        case Scripts():
            below = f"_{{{latex_math(node.below)}}}" if node.below else ""
            return (
                _node(node.base) + below + (f"^{{{latex_math(node.above)}}}" if node.above else "")
            )
        case Command(name="sqrt", arguments=(radicand, degree)):
            return rf"\sqrt[{{{latex_math(degree)}}}]{{{latex_math(radicand)}}}"
        case Command():
            return f"\\{node.name}" + "".join(f"{{{latex_math(row)}}}" for row in node.arguments)
        case Words(command="operatorname"):
            name = node.text
            if not (name.isascii() and name.isalnum()):
                name = rf"\text{{{latex_text(visible(name))}}}"
            return rf"\operatorname{'*' * node.limits}{{{name}}}"
        case Words():
            text = latex_text(visible(node.text))
            return rf"\text{{{text}}}" if node.command == "text" else rf"\{node.command}{{{text}}}"
        case Group():
            return f"{{{latex_math(node.items)}}}"
        case Fenced():
            left, right = (side.tex if side else "." for side in (node.left, node.right))
            # As an opening and a closing atom, the pair gets no space after a function's name.
            return rf"\mathopen{{}}\mathclose{{\left{left} {latex_math(node.items)} \right{right}}}"
        case Sized():
            return rf"\{node.command}{node.delimiter.tex}"
        case Matrix():
            rows = r" \\\relax ".join(" & ".join(map(latex_math, row)) for row in node.rows)
            columns = f"{{{node.columns}}}" if node.columns else r"\relax"
            return rf"{{\begin{{{node.environment}}}{columns} {rows} \end{{{node.environment}}}}}"

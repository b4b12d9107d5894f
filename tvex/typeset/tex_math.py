"""Math written back as LaTeX, so that its reader sees only commands that were understood."""

from abc import ABC, abstractmethod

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
from tvex.document.plain import visible
from tvex.document.symbols import FUNCTIONS, FUNCTIONS_WITH_LIMITS, Symbol


class TexMath(ABC):
    @abstractmethod
    def words(self, command: str, text: str) -> str:
        """Returns text as it is written inside math, under a command such as `text`."""

    def number(self, text: str) -> str:
        return text.replace(",", "{,}")

    def upright(self, name: str) -> str:
        return rf"\mathrm{{{name}}}"

    def environment(self, name: str, columns: str) -> tuple[str, str]:
        return name, columns

    def matrix(self, matrix: Matrix, cells: list[list[str]]) -> str:
        rows = r" \\ ".join(" & ".join(row) for row in cells)
        name, columns = self.environment(matrix.environment, matrix.columns)
        columns = columns and f"{{{columns}}}"
        return rf"\begin{{{name}}}{columns} {rows} \end{{{name}}}"

    def fenced(self, pair: str) -> str:
        return pair

    def row(self, row: Row) -> str:
        return " ".join(map(self._node, row))

    def _node(self, node: Node) -> str:
        match node:
            case Symbol():
                return node.tex
            case Number():
                return self.number(node.text)
            case Scripts():
                below = f"_{{{self.row(node.below)}}}" if node.below else ""
                above = f"^{{{self.row(node.above)}}}" if node.above else ""
                return self._node(node.base) + below + above
            case Command():
                return self._command(node.name, node.arguments)
            case Words(command="operatorname"):
                if node.text in FUNCTIONS or node.text in FUNCTIONS_WITH_LIMITS:
                    return "\\" + node.text
                if node.text.isascii() and node.text.isalnum():
                    return rf"\operatorname{{{node.text}}}"
                return self.words("text", visible(node.text))
            case Words():
                return self.words(node.command, visible(node.text))
            case Group():
                return f"{{{self.row(node.items)}}}"
            case Fenced():
                left, right = (side.tex if side else "." for side in (node.left, node.right))
                return self.fenced(rf"\left{left} {self.row(node.items)} \right{right}")
            case Sized():
                return rf"\{node.command}{node.delimiter.tex}"
            case Matrix():
                cells = [list(map(self.row, row)) for row in node.rows]
                for row in cells:
                    # The empty group keeps a leading "[" from being read as an option.
                    row[0] = "{}" * row[0].startswith(("[", "*")) + row[0]
                return f"{{{self.matrix(node, cells)}}}"

    def _command(self, name: str, arguments: tuple[Row, ...]) -> str:
        if name == "sqrt" and len(arguments) == 2:
            return rf"\sqrt[{{{self.row(arguments[1])}}}]{{{self.row(arguments[0])}}}"
        if name == "mathrm" and (letters := name_in(arguments[0])):
            return self.upright(letters)
        return "\\" + name + "".join(f"{{{self.row(row)}}}" for row in arguments)

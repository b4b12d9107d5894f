"""Math as one line of Unicode text: ζ₁, 3,33·10⁻⁴, (a + b)/c."""

from tvex.document.formula import (
    FONTS,
    FRACTIONS,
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
from tvex.document.symbols import ACCENTS, MATRIX_FENCES, SUBSCRIPTS, SUPERSCRIPTS, Symbol

_NUMBER_SETS = dict(zip("NZQRC", "ℕℤℚℝℂ", strict=True))


def role_of(node: Node) -> str:
    """Returns a symbol's role, "function" for the likes of ln, or "" for anything compound."""
    if isinstance(node, Symbol):
        return node.role
    if isinstance(node, Scripts):
        return role_of(node.base)
    if isinstance(node, Sized):
        return node.delimiter.role
    if isinstance(node, Command) and node.name in ("overset", "underset") and node.arguments[1]:
        return role_of(node.arguments[1][0])
    if isinstance(node, Command) and node.name == "xrightarrow":
        return "relation"
    return "function" if isinstance(node, Words) and node.command == "operatorname" else ""


def is_infix(row: Row, index: int) -> bool:
    """Tells whether the item stands between two operands, unlike the sign in `= -1`."""
    role = role_of(row[index])
    if role != "binary":
        return role == "relation"
    before = next((r for node in reversed(row[:index]) if (r := role_of(node)) != "space"), "open")
    return before not in ("binary", "relation", "open", "punct")


def formula_text(row: Row) -> str:
    text = ""
    for index, node in enumerate(row):
        piece, role = _node(node), role_of(node)
        before = row[index - 1] if index else None
        after = row[index + 1] if index + 1 < len(row) else None
        multiplied = after is not None and role_of(after) in ("", "letter", "open", "function")
        if _is_fraction(node) and (_is_operand(before) or multiplied or text[-1:] == "/"):
            piece = f"({piece})"
        elif isinstance(node, Command) and node.name == "sqrt" and multiplied:
            piece += "·"
        if role in ("function", "large"):
            piece = " " * _is_operand(before) + piece
            bracket = after is None or isinstance(after, Fenced) or role_of(after) == "open"
            piece += "" if bracket and role == "function" else " "
        elif role == "punct":
            piece += " "
        elif is_infix(row, index) and piece != "·":
            piece = f" {piece} "
        elif isinstance(before, Scripts) and _is_operand(node) and role != "open":
            # Keeps "p_a b" from reading as one index.
            piece = " " * (text[-1:].isascii() and piece[:1].isalnum()) + piece
        text += piece[1:] if text[-1:] == " " == piece[:1] else piece
    return text.replace(" = = ", " == ").replace(" : = ", " := ").strip(" ")


def _is_fraction(node: Node) -> bool:
    return isinstance(node, Command) and node.name in FRACTIONS


def _is_operand(node: Node | None) -> bool:
    return node is not None and role_of(node) in ("", "letter")


def _node(node: Node) -> str:
    match node:
        case Symbol():
            return "·" if node.char == "⋅" else node.char
        case Number() | Words():
            return node.text
        case Group():
            spaced = " " if node.items and role_of(node.items[0]) == "space" else ""
            return spaced + formula_text(node.items) + (spaced and _trailing_space(node.items))
        case Sized():
            return node.delimiter.char
        case Fenced():
            left, right = (side.char if side else "" for side in (node.left, node.right))
            return left + formula_text(node.items) + right
        case Scripts():
            base = _operand((node.base,)) if node.above else _node(node.base)
            below = _script(node.below, "_", SUBSCRIPTS)
            return base + below + _script(node.above, "^", SUPERSCRIPTS | {"′": "′", "∘": "°"})
        case Matrix():
            left, right = MATRIX_FENCES[node.environment]
            texts = [list(map(formula_text, cells)) for cells in node.rows]
            has_sums = node.environment.endswith("matrix") and any(
                " " in c for r in texts for c in r
            )
            rows = map((" │ " if has_sums else " ").join, texts)
            return left + "; ".join(rows) + ("}" if left == "{" else right)
        case Command():
            return _command(node.name, *node.arguments)


def _trailing_space(row: Row) -> str:
    return " " if role_of(row[-1]) == "space" else ""


def _command(name: str, first: Row, second: Row = ()) -> str:
    if name in FRACTIONS:
        return f"{_operand(first)}/{_operand(second, divisor=True)}"
    if name == "sqrt":
        degree = _script(second or None, "^", SUPERSCRIPTS)
        return f"{degree}√{_operand(first, divisor=True)}"
    text = formula_text(first)
    if name in FONTS:
        return _NUMBER_SETS.get(text, text) if name == "mathbb" else text
    if name == "binom":
        return f"C({text}, {formula_text(second)})"
    if name in ("overset", "underset"):
        return f"{formula_text(second)}[{text}]"
    if name == "xrightarrow":
        return f"–{text}→"
    if name == "overline" and len(first) > 1:
        return f"¬({text})"
    if name in ACCENTS:
        return text[:1] + ACCENTS[name] + text[1:]
    return text


def _operand(row: Row, divisor: bool = False) -> str:
    """In brackets, unless it is one number, name or bracket."""
    if len(row) == 1 and isinstance(row[0], Group):
        return _operand(row[0].items, divisor)
    text = formula_text(row)
    depth, outside = 0, []
    for node in row:
        role = role_of(node)
        depth -= role == "close" and depth > 0
        if not depth and role != "close":
            outside.append(node)
        depth += role == "open"
    compound = any(
        _is_fraction(node) or _node(node) == "/" or role_of(node) in ("binary", "relation", "large")
        for node in outside
    )
    factors = sum(role_of(node) != "function" for node in outside)
    return f"({text})" if (compound and len(text) > 1) or (divisor and factors > 1) else text


def _script(row: Row | None, mark: str, small: dict[str, str]) -> str:
    if row is None:
        return ""
    text = formula_text(row).replace(" ", "")
    if all(char in small for char in text):
        return "".join(small[char] for char in text)
    simple = text.isalnum() and (mark == "_" or len(row) == 1)
    return mark + (text if simple or len(text) == 1 else f"({text})")

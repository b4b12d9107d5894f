"""Python and Markdown that run without an error, but not as their author meant."""

import ast
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from tvex.document.symbols import SYMBOLS
from tvex.graph.quantities import Quantity
from tvex.text import LANGUAGES

_CODE = re.compile(r"```.*?```|`[^`]*`", re.S)
_MATH = re.compile(r"(?<!\\)(\$\$[^$]+\$\$|\$[^$]*\$)")
# What Python makes of \alpha, \beta, \frac, \val, \rho and \times in a string that is not raw.
_ESCAPED = re.compile(r"[\a\b\f\v\r][a-zA-Z]+|\t(?:imes|heta|au|ext[a-z]*|anh?|ilde|frac)\b")
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\v": "v", "\r": "r", "\t": "t", "\n": "n"}
_LINE_BREAK = re.compile(r"\n(?:u|e|eq|abla|ot|otin|eg)(?![a-zA-Z])|\t(?:o|op)(?![a-zA-Z])")
_IN_BRACES = re.compile(r"(?P<before>\\frac\s*\w|\\[a-zA-Z]+\*?|\S|^)\s*(?=\{(?P<name>\w+)\})")
_DECLARING = ("given", "step", "answer")
_DISSECTING = ("numer", "denom", "fraction", "as_numer_denom", "as_ordered_terms", "factor_list")
_REWRITING = ("factor", "expand", "apart", "collect")
_TIDYING = ("simplify", "cancel", "together", "trigsimp", "expand_trig", "radsimp", "powsimp")
_IN_PROSE = {
    r"(?<![\\\w])\$[a-zA-Z\\]": r"a $ is never closed; close it, or write \$ for a dollar sign",
    r"!\[[^\]]*\]\(": 'Markdown pictures print as text; use ex.picture("file.png")',
    r"\\[a-zA-Z]{2,}": "{} is LaTeX outside math; put it between $…$, or use Markdown: **bold**",
}


def prose_faults(text: str, quantities: Collection[str]) -> Iterator[str]:
    """Yields what in a text would print otherwise than meant. Its placeholders are not filled."""
    if fault := lost_backslash(text):
        yield fault
        return
    pieces = _MATH.split(_CODE.sub(" ", text))
    prose = " ".join(pieces[::2])
    for pattern, fault in _IN_PROSE.items():
        if found := re.search(pattern, prose):
            yield fault.format(found[0])
            break
    for found in re.finditer(r"\{([^{}]*[:!+*/][^{}]*)\}", prose):
        names = re.findall(r"[A-Za-z]\w*", re.split(r"[:!]", found[1])[0])
        if names and set(names) <= set(quantities):
            yield (
                f"{found[0]} prints as it stands; a placeholder is a bare name, "
                "so compute anything else in an ex.step"
            )
    for math in pieces[1::2]:
        if not math.startswith("$$") and (fault := lost_backslash(math, _LINE_BREAK)):
            yield fault
        for found in _IN_BRACES.finditer(math):
            before, name = found["before"], found["name"]
            is_argument = before in ("^", "_", "}", "]") or (
                before.startswith("\\") and before not in SYMBOLS
            )
            if name in quantities and not is_argument:
                yield rf"{{{name}}} inside math prints the name; write \val{{{name}}} for its value"


def lost_backslash(text: str, pattern: re.Pattern[str] = _ESCAPED) -> str:
    """Returns the fault of a string that should have been raw, if it is one."""
    if not (found := pattern.search(text)):
        return ""
    command = f"\\{_ESCAPES[found[0][0]]}{found[0][1:]}"
    return f'Python took the backslash of {command} for an escape; write a raw string, r"…"'


def source_faults(file: str, quantities: Mapping[str, Quantity]) -> Iterator[str]:
    """Yields the faults of an exercise's source that raise nothing, each with its line."""
    source = Path(file).read_bytes()
    tree, lines = _parsed(source), source.splitlines()
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp) and _is_meant_as_power(node, lines):
            yield (
                f"{file}:{node.lineno}: ^ is no power in Python; write **, "
                "or for an exclusive or write the number in binary: 0b10"
            )
    symbols = dict(_declared(tree)).keys() & quantities.keys()
    for node in _at_top_level(tree):
        if isinstance(node, ast.keyword) and (names := _formatted(node) & symbols):
            yield (
                f"{file}:{node.lineno}: this f-string prints the name {min(names)}; "
                "leave out the f, and tvex puts in the value"
            )
        if isinstance(node, ast.If | ast.IfExp) and _compares_with_number(node.test, symbols):
            yield (
                f"{file}:{node.test.lineno}: this `if` is decided once, before anything is drawn; "
                "move it into a function, whose parameters get the values: `lambda x: …`"
            )
    for node, called, name in _idle_calls(tree, quantities):
        yield (
            f"{file}:{node.lineno}: {called} sees only the symbol {name}, and not its terms; "
            f"call it in a function, which gets the value: `lambda {name}: …`"
        )


def _idle_calls(
    tree: ast.Module, quantities: Mapping[str, Quantity]
) -> Iterator[tuple[ast.Call, str, str]]:
    """Calls that would take an expression apart or rewrite it, each with its name and quantity."""
    expressions = {
        variable: name
        for variable, name in _declared(tree)
        if name in quantities and quantities[name].has_variables
    }
    calls = [node for node in _at_top_level(tree) if isinstance(node, ast.Call)]
    # An answer is judged by its value, and printed in the form that it requires.
    in_answers = {
        inner: any(_called(each) == "in_form" for each in ast.walk(call))
        for call in calls
        if _called(call) == "answer"
        for inner in ast.walk(call)
    }
    for call in calls:
        called = _called(call)
        is_harmless = call in in_answers and (in_answers[call] or called in _TIDYING)
        if called in _DISSECTING or (called in (*_REWRITING, *_TIDYING) and not is_harmless):
            used = {node.id for node in _at_top_level(call) if isinstance(node, ast.Name)}
            if names := [name for variable, name in expressions.items() if variable in used]:
                yield call, called, names[0]


def _called(node: ast.AST) -> str:
    function = node.func if isinstance(node, ast.Call) else None
    return str(getattr(function, "id", "") or getattr(function, "attr", ""))


def _is_meant_as_power(node: ast.BinOp, lines: list[bytes]) -> bool:
    left, right = (_as_written(side, lines) for side in (node.left, node.right))
    return isinstance(node.op, ast.BitXor) and (
        left in (b"2", b"10") or right in (b"2", b"3", b"4")
    )


def _formatted(argument: ast.keyword) -> set[str]:
    """The names that a text's f-string puts in."""
    nodes = ast.walk(argument.value) if argument.arg in LANGUAGES else ()
    fields = (node.value for node in nodes if isinstance(node, ast.FormattedValue))
    return {field.id for field in fields if isinstance(field, ast.Name)}


def _compares_with_number(test: ast.expr, symbols: Collection[str]) -> bool:
    return (
        isinstance(test, ast.Compare)
        and getattr(test.left, "id", "") in symbols
        and isinstance(test.ops[0], ast.Eq | ast.NotEq)
        and isinstance(test.comparators[0], ast.Constant)
    )


def _parsed(source: bytes) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of escapes such as "\s"
        return ast.parse(source)


def _as_written(node: ast.expr, lines: list[bytes]) -> bytes:
    return lines[node.lineno - 1][node.col_offset : node.end_col_offset]


def _at_top_level(node: ast.AST) -> Iterator[ast.AST]:
    """Outside functions, a quantity's name stands for its symbol."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.Lambda | ast.FunctionDef | ast.ClassDef):
            yield child
            yield from _at_top_level(child)


def _declared(tree: ast.AST) -> Iterator[tuple[str, str]]:
    """The variables that hold a quantity's symbol, each with the quantity's name if it is plain."""
    for node in (each for each in _at_top_level(tree) if isinstance(each, ast.Assign)):
        call = node.value
        if isinstance(call, ast.Call) and getattr(call.func, "attr", "") in _DECLARING:
            name = getattr(call.args[0], "value", "") if call.args else ""
            yield from ((each.id, name) for each in node.targets if isinstance(each, ast.Name))

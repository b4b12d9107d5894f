"""Python's errors in an author's words: "cause; what to do".

Each function here knows one kind of mistake, and returns nothing for any other.
"""

import decimal
import difflib
import inspect
import re
import sys
import traceback
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

_AUTHORING, _BUNDLED = "tvex.authoring", "tvex.exercises"
_PUBLIC = (_AUTHORING, "tvex.figures")  # They are looked into only after an error.
_OTHER_NAMES = {"ln": "log", "e": "exp", "randint": "integer", "question": "part", "text": "de"}
_CALL = re.compile(
    r"(?P<name>[\w.]+)\(\) (?:got (?:an unexpected keyword argument '(?P<unknown>\w+)'|multiple)"
    r"|missing \d+ required [\w-]+ arguments?: (?P<missing>.*)|takes .* positional)"
)
_SYMBOL = r"(?:Symbol|MatrixSymbol|Named\w*|Amount|Add|Mul|Pow)"
_USES_OF_SYMBOLS = {
    r"truth value of Relational": (
        "`if`, `and`, `or`, `min`, `max` and `a < x < b` need numbers",
        "use Min, Max, one comparison at a time, or",
    ),
    r"Cannot convert (expression|symbols) to|Cannot round symbolic"
    rf"|ufunc .*(type {_SYMBOL}|not supported for the input)|{_SYMBOL}\.__format__"
    rf"|'{_SYMBOL}' object cannot be interpreted": (
        "math, NumPy, float, int, round and range need numbers",
        f"import sin, exp, floor and the like from {_AUTHORING}, or use",
    ),
    rf"'{_SYMBOL}' (object is not (iterable|subscriptable)|has no len)": (
        "loops, sum, len and [ ] need a list",
        "use total(x), item(x, 0), or",
    ),
}
_SYNTAX = {
    "unicodeescape": 'a backslash starts an escape here; write LaTeX in a raw string, r"…"',
    "invalid decimal literal": "a number touches a name; write the product with *, as in 2 * x",
    "invalid character": "{}; outside strings, use plain quotes and - * /",
    "never closed|unmatched|does not match": "{}; pair the brackets",
    "unterminated": "{}; close the quotes, and give each line of a long text its own",
    "indent": "{}; indent what belongs to a `with ex.part(…):` by four spaces, and nothing else",
    "comma": "a comma is missing; put one between the arguments",
    "repeated": "{}; give it once",
    "utf-8|encoding": "the file is not UTF-8; save it in that encoding",
    "": "{}; this is not Python, so check the line's operators, colons and commas",
}


def remedied(error: BaseException) -> str:
    """Returns an error's cause and remedy, or an empty string if it is of no known kind."""
    kinds = (
        _syntax,
        _call,
        _symbol_as_number,
        _operator,
        _unknown_name,
        _attribute,
        _import,
        _bounds,
        _not_stored,
        _exit,
    )
    return next(filter(None, (kind(error) for kind in kinds)), "")


def nearest(name: str, known: Iterable[str]) -> str:
    """Returns the known name that was most likely meant, if any."""
    by_case = {each.lower(): each for each in known if not each.startswith("_")}
    wish = _OTHER_NAMES[name] if _OTHER_NAMES.get(name) in by_case else name.lower()
    close = difflib.get_close_matches(wish, by_case, 1, 0.7)
    return by_case[close[0]] if close else ""


def graphs_among(names: Mapping[str, Any]) -> list[Any]:
    """Returns the graphs of the exercises that a file has bound to `names`."""
    return [each.script.graph for each in names.values() if type(each).__name__ == "Exercise"]


def _syntax(error: BaseException) -> str:
    if not isinstance(error, SyntaxError):
        return ""
    wording = next(text for pattern, text in _SYNTAX.items() if re.search(pattern, error.msg))
    return wording.format(error.msg)


def _call(error: BaseException) -> str:
    """A call that does not fit its signature."""
    found = _CALL.match(str(error)) if isinstance(error, TypeError) else None
    path = found["name"].removesuffix(".__init__") if found else ""
    if not found or (called := _resolved(path, _names_at(error))) is None:
        return ""
    name = path.replace("Exercise.", "ex.")
    parameters = [p for p in inspect.signature(called).parameters.values() if p.name != "self"]
    usage = f"write {name}({', '.join(map(_as_written, parameters))})"
    if unknown := found["unknown"]:
        meant = nearest(unknown, (parameter.name for parameter in parameters))
        return f"{name} has no option {unknown}=; " + (f"write {meant}=" if meant else usage)
    if missing := found["missing"]:
        return f"{name} lacks {missing.replace(chr(39), '')}; {usage}"
    if called is getattr(sys.modules.get(_AUTHORING), "Interval", None):
        return (
            "this Interval is a kind of answer, and takes no ends; write sympy.Interval(a, b) "
            "for a set, or between(a, b) for the key of kind=Interval()"
        )
    return f"{name} gets too many values without their names; {usage}"


def _as_written(parameter: inspect.Parameter) -> str:
    if parameter.kind is parameter.VAR_KEYWORD:
        return "x=Real(), …" if parameter.name == "variables" else "NAME=…"
    if parameter.kind is parameter.VAR_POSITIONAL:
        return f"{parameter.name}, …"
    is_named = parameter.kind is parameter.KEYWORD_ONLY or parameter.default is not parameter.empty
    return f"{parameter.name}=…" if is_named else parameter.name


def _resolved(path: str, names: dict[str, Any]) -> Any:
    first, *rest = path.split(".")
    spaces = [names, *(vars(sys.modules[name]) for name in _PUBLIC if name in sys.modules)]
    spaces.append({type(value).__name__: type(value) for value in names.values()})
    found = next((space[first] for space in spaces if first in space), None)
    for name in rest:
        found = getattr(found, name, None)
    return found if inspect.isfunction(found) or inspect.isclass(found) else None


def _names_at(error: BaseException) -> dict[str, Any]:
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    return {**frames[-1].f_globals, **frames[-1].f_locals} if frames else {}


def _symbol_as_number(error: BaseException) -> str:
    for pattern, (need, remedy) in _USES_OF_SYMBOLS.items():
        if isinstance(error, TypeError) and re.search(pattern, str(error)):
            return (
                f"{need}, but this is a symbol; {remedy} "
                "a function, whose parameters get the quantities' values: `lambda x: …`"
            )
    return ""


def _operator(error: BaseException) -> str:
    text = str(error) if isinstance(error, TypeError) else ""
    if "for ^:" in text or "expecting bool or Boolean" in text:
        return "^ is no power in Python; write **, as in x**2"
    if re.match(rf"'(int|float|Integer|Pi|{_SYMBOL})' object is not callable", text):
        return "a number or quantity stands right before a bracket; write the product with *"
    if "context manager" in text:
        return 'only a part opens a `with` block; write `with ex.part(de="…"):`'
    return ""


def _unknown_name(error: BaseException) -> str:
    if not isinstance(error, NameError) or not (name := error.name):
        return ""
    cause, names = f"name {name!r} is not defined", _names_at(error)
    if any(name in graph.quantities for graph in graphs_among(names)):
        return f'{cause}; keep the symbol that its call returns: {name} = ex.…("{name}", …)'
    if home := _home_of(name):
        return f"{cause}; add `from {home} import {name}`"
    if meant := nearest(name, [*names, *_exported(_AUTHORING)]):
        return f"{cause}; write {meant} if you mean that, or define {name} above"
    return f'{cause}; define it above, a variable of a formula as {name} = Symbol("{name}")'


def _attribute(error: BaseException) -> str:
    if not isinstance(error, AttributeError) or not (name := error.name):
        return ""
    owner, offered = error.obj, [each for each in dir(error.obj) if not each.startswith("_")]
    if inspect.isfunction(owner) and owner.__name__ == "math":
        return f"math from {_AUTHORING} prints numbers; write {name} without `math.`"
    if type(owner).__name__ not in ("Exercise", "Rng", "Chapter", "BookFormula"):
        return ""
    meant = nearest(name, offered)
    return f"{type(owner).__name__} has no {name}; use {meant or 'one of ' + ', '.join(offered)}"


def _import(error: BaseException) -> str:
    if not isinstance(error, ImportError):
        return ""
    if "relative import" in str(error):
        return (
            "this import leads out of the course's exercises; "
            f"write `from {_BUNDLED}.…` for a bundled module, `from .…` for one of yours"
        )
    module = re.sub(r"^tvex_course_\w+", "", error.name or "")
    if found := re.match(r"cannot import name '(\w+)'", str(error)):
        name, loaded = found[1], sys.modules.get(error.name or "")
        if home := _home_of(name):
            return f"{module} has no {name}; write `from {home} import {name}`"
        meant = nearest(name, dir(loaded))
        return f"{module} has no {name}; " + (f"import {meant}" if meant else "check its spelling")
    if not isinstance(error, ModuleNotFoundError):
        return ""
    beside = Path(_names_at(error).get("__file__", "")).parent / f"{module}.py"
    if module.startswith("."):
        return f"there is no exercises{module.replace('.', '/')}.py; add it, or mend the import"
    if beside.is_file():
        return f"{module} lies beside this file; write `from .{module} import …`, with the dot"
    return f"there is no module {module}; check its spelling, or install it beside tvex"


def _bounds(error: BaseException) -> str:
    if not isinstance(error, decimal.InvalidOperation) or "ConversionSyntax" not in str(error):
        return ""
    return "plain numbers are needed here; a function can use a quantity: `lambda x: steps(1, x)`"


def _not_stored(error: BaseException) -> str:
    found = re.search(r"Object of type (\w+) is not JSON|Out of range float", str(error))
    if not found:
        return ""
    return (
        f"a sheet cannot store this {found[1] or 'number'}; draw finite numbers, strings or lists "
        "of them, and build anything else from those in an ex.step"
    )


def _exit(error: BaseException) -> str:
    return "the file ends Python; remove the exit" if isinstance(error, SystemExit) else ""


def _home_of(name: str) -> str:
    return next((module for module in _PUBLIC if name in _exported(module)), "")


def _exported(module: str) -> list[str]:
    return list(import_module(module).__all__)

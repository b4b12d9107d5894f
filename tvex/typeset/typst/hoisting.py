"""Names what a run's sources repeat. Typst's cache tells equal content apart by its place."""

import re
from collections import Counter
from collections.abc import Iterable

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_MATH = rf'\$(?:[^$"\\]++|\\.|{_STRING})*+\$'
_TEXT = rf"\[(?:#{_STRING};|#typewriter\[#{_STRING};\];|#box\({_MATH}\);|{_MATH})++\]"
# Users' text is in strings, which are skipped. So a bracket or a comma is followed by code.
_ARGUMENT_OR_SKIPPED = re.compile(
    rf"(?=[\[$\"])(?:(?:(?<=\()|(?<=, ))({_MATH}|{_TEXT})|({_MATH}|{_STRING}))", re.DOTALL
)


def hoisted(sources: Iterable[str]) -> str:
    """Each formula or text that is an argument more than once is defined first, and set once."""
    parts: list[str | None] = []
    for source in sources:
        is_figure = "image(bytes(" in source  # long, and with nothing to share
        parts += [source] if is_figure else _ARGUMENT_OR_SKIPPED.split(source)
        parts += None, "\n"
    arguments = parts[1::3]
    repeated = [argument for argument, uses in Counter(arguments).items() if argument and uses > 1]
    names = {argument: f"tvex-{number}" for number, argument in enumerate(repeated)}
    parts[1::3] = [argument and names.get(argument, argument) for argument in arguments]
    definitions = [f"#let {name} = {argument}\n" for argument, name in names.items()]
    return "".join([*definitions, *filter(None, parts)])

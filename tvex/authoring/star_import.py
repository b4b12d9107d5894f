"""What `from tvex.authoring import *` brings into an exercise file.

The list of names grows, and a file may have bound one of them before, such as `re` or a `sin` in
degrees. Replacing that would silently change its key.
"""

from collections.abc import Collection, Iterable

# These have always replaced a file's own names.
_ALWAYS = {
    "Automaton", "Between", "Bits", "Block", "Boolean", "Chapter", "Choice", "Code", "Ebnf",
    "Equation", "Essay", "Exercise", "Figure", "Formula", "Grouping", "Interval", "Lang",
    "Matching", "Max", "Min", "NameSet", "Natural", "Number", "Ordering", "Paragraph", "Patterns",
    "Positive", "Probability", "Rng", "Selection", "Symbol", "Table", "Text", "Tolerance", "Whole",
    "YesNo", "amount", "between", "binomial", "ceiling", "each", "exp", "factorial", "floor",
    "function", "item", "log", "lower", "math", "number", "one_of", "pair", "pi", "plus_minus",
    "product", "right", "round_figures", "several", "sqrt", "stage", "steps", "total", "upper",
    "value_at", "wrong",
}  # fmt: skip


def starred(offered: Iterable[str], bound: Collection[str]) -> list[str]:
    """Returns the `offered` names without the later ones that the file has `bound` already."""
    return [name for name in offered if name in _ALWAYS or name not in bound]

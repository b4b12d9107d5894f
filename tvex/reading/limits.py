"""Bounds on a typed answer, all far above what an honest one needs."""

MAX_LENGTH = 400  # characters of one number, range, word or formula
MAX_TEXT_LENGTH = 4000  # characters of a set, grammar or automaton
MAX_TABLE_LENGTH = 1000  # characters of all cells together, or, if that allows more,
MAX_MEAN_CELL_LENGTH = 30  # this many for each cell
MAX_NESTING = 20  # brackets within brackets
MAX_DEPTH = 60  # operations within operations
MAX_MAGNITUDE = 10_000  # the power of ten of any value or intermediate result, up or down
MAX_FACTORIAL = 3000  # 3000! is about 10^9131
MAX_TOKENS = 200  # numbers, names and signs of one calculation
MAX_CALLS = 12  # functions and factorials in one calculation
MAX_LINKS = 8  # sides of a chain a = b = c
MAX_FORMULAS = 3  # equals signs in a chain of formulas
MAX_UNIT_WORDS = 6
MAX_UNIT_POWER = 9


class OverLimitError(Exception):
    """The text passes one of the limits."""


def check_size(text: str, length: int = MAX_LENGTH) -> None:
    """Raises `OverLimitError` if `text` is too long or its brackets nest too deeply."""
    if len(text) > length:
        raise OverLimitError
    if text.count("(") + text.count("[") + text.count("{") <= MAX_NESTING:
        return
    depth = 0
    for character in text:
        if character in "([{":
            depth += 1
            if depth > MAX_NESTING:
                raise OverLimitError
        elif character in ")]}" and depth:
            depth -= 1

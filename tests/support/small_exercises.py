"""Exercises of a few lines, for tests of what their units mean."""

from tvex.authoring import Exercise, one_of


def with_givens(**givens):
    """Returns an exercise and the symbols of its givens, each passed as a value and a unit."""
    ex = Exercise(de="T", en="T")
    symbols = [
        ex.given(name, one_of(value), course=value, unit=unit)
        for name, (value, unit) in givens.items()
    ]
    return ex, symbols


def asking(how, unit, name="y", **givens):
    """Returns an exercise with the one answer `how`, a function of the givens' symbols."""
    ex, symbols = with_givens(**givens)
    with ex.part(de="?", en="?"):
        ex.answer(name, how(*symbols), unit=unit)
    return ex

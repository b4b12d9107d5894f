"""Exercises of a few lines, for tests of what their units mean."""

from tvex.authoring import Exercise, one_of


def with_givens(**givens):
    """Each given is a figure and a unit. Returns the exercise and the symbols."""
    ex = Exercise(de="T", en="T")
    symbols = [
        ex.given(name, one_of(figure), course=figure, unit=unit)
        for name, (figure, unit) in givens.items()
    ]
    return ex, symbols


def asking(how, unit, name="y", **givens):
    """An exercise with the one answer `how`, which is a function of the givens' symbols."""
    ex, symbols = with_givens(**givens)
    with ex.part(de="?", en="?"):
        ex.answer(name, how(*symbols), unit=unit)
    return ex

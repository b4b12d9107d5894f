"""The transistor schematic of an `OpenGate`."""

from collections.abc import Sequence

from tvex.authoring import Figure, Lang, Text
from tvex.figures import Canvas

from .cmos import OpenGate
from .schematic import signal_label

_COLUMN = 62.0
_HEIGHT = 36.0  # of schemdraw's transistors
_LINK = 8.0
_CROSS = 7.0
_CROSS_OFFSET = 7.0  # from the leads towards the gate
_DESCRIPTION = Text(
    "CMOS-Gatter. Parallele Zweige aus n-Transistoren in Reihe: {groups}. "
    "Dieselben Gruppen aus parallelen p-Transistoren liegen in Reihe.",
    "CMOS gate. Parallel branches of n-transistors in series: {groups}. "
    "The same groups of parallel p-transistors lie in series.",
)


def cmos_schematic(gate: OpenGate, lang: Lang) -> Figure:
    """Draws the gate's transistors: the p-network above the output and the n-network below it, around x = 0."""
    canvas = Canvas()
    right = max(*_columns(len(gate.terms)), *_columns(max(map(len, gate.terms)))) + _COLUMN / 2
    _draw_pull_up(canvas, gate)
    _draw_pull_down(canvas, gate.terms)
    canvas.line([(0, 0), (right, 0)])
    canvas.dot((0, 0))
    canvas.text((right + 3, 0.5), "$y$", align="left")
    groups = "; ".join(", ".join(f"x{number}" for number in term) for term in gate.terms)
    return canvas.figure(_DESCRIPTION[lang].format(groups=groups))


def _columns(count: int) -> list[float]:
    return [(place - (count - 1) / 2) * _COLUMN for place in range(count)]


def _rail(canvas: Canvas, columns: Sequence[float], y: float) -> None:
    """Joins parallel branches with each other and with the wire at x = 0."""
    if len(columns) > 1:
        canvas.line([(columns[0], y), (columns[-1], y)])
        for x in sorted({0.0, *columns[1:-1]}):
            canvas.dot((x, y))


def _transistor(canvas: Canvas, number: int, x: float, top: float, *, is_p: bool) -> None:
    from schemdraw import elements

    element = elements.PFet() if is_p else elements.NFet()
    left, y = canvas.symbol(element.right().reverse(), (x, top))["gate"]
    canvas.text((left - 2, y + 0.5), signal_label(f"x{number}"), align="right")


def _draw_pull_up(canvas: Canvas, gate: OpenGate) -> None:
    top = 0.0
    for group, term in reversed(list(enumerate(gate.terms))):
        bottom, columns = top + _LINK, _columns(len(term))
        canvas.line([(0, top), (0, bottom)])
        top = bottom + _HEIGHT
        _rail(canvas, columns, bottom)
        _rail(canvas, columns, top)
        for number, x in zip(term, columns, strict=True):
            _transistor(canvas, number, x, top, is_p=True)
            if (group, number) == (gate.open_group, gate.open_input):
                y = (top + bottom) / 2
                for slope in (_CROSS, -_CROSS):
                    canvas.line(
                        [(x - _CROSS_OFFSET - _CROSS, y - slope), (x - _CROSS_OFFSET + _CROSS, y + slope)], width=1.2
                    )
    canvas.line([(0, top), (0, top + _LINK)])
    canvas.line([(-7, top + _LINK), (7, top + _LINK)], width=1.3)
    canvas.text((10, top + _LINK + 2), r"$U_\mathrm{DD}$ (1)", align="left")


def _draw_pull_down(canvas: Canvas, terms: Sequence[Sequence[int]]) -> None:
    columns = _columns(len(terms))
    bottom = -_LINK - _HEIGHT * max(map(len, terms))
    canvas.line([(0, 0), (0, -_LINK)])
    _rail(canvas, columns, -_LINK)
    for term, x in zip(terms, columns, strict=True):
        for row, number in enumerate(term):
            _transistor(canvas, number, x, -_LINK - row * _HEIGHT, is_p=False)
        if (end := -_LINK - len(term) * _HEIGHT) > bottom:
            canvas.line([(x, end), (x, bottom)])
    _rail(canvas, columns, bottom)
    canvas.line([(0, bottom), (0, bottom - _LINK)])
    canvas.line([(-7, bottom - _LINK), (7, bottom - _LINK)], width=1.3)
    canvas.text((10, bottom - _LINK - 2), "GND (0)", align="left")

"""Fault trees over independent events: their expressions, probabilities and drawings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from statistics import fmean

from tvex.authoring import Block, Equation, Figure, Lang, Text
from tvex.figures import GATE_LENGTH, Canvas, Point, draw_gate, label_size

from ..formulas.probabilities import all_events, any_event, exactly_one, only_first

# "INHIBIT" occurs if its first input does and its second does not.
_FORMULAS = {"AND": all_events, "OR": any_event, "XOR": exactly_one, "INHIBIT": only_first}
_OPERATORS = {"AND": " & ", "OR": " | ", "XOR": " xor ", "INHIBIT": " & !"}
_SIGNS = {"AND": "&", "OR": "$\\ge 1$", "XOR": "$=1$"}
_CITATION = Text("{title}, Formel ({number}):", "{title}, formula ({number}):")
_DIGITS = 6  # of an input, so that its rounding does not show in the result
_RADIUS, _PITCH, _BOX_HEIGHT, _WIRING, _STAGGER = 10.0, 34.0, 16.0, 6.0, 4.0


@dataclass(frozen=True)
class Event:
    """A basic event such as "B1", or what a gate makes of its inputs."""

    name: str
    gate: str = ""
    inputs: tuple["Event", ...] = ()
    caption: str = ""

    @property
    def tex(self) -> str:
        return f"{self.name[0]}_{{{self.name[1:]}}}"

    def expression(self) -> str:
        """Returns the event as an expression in the basic events, for a `Boolean` key."""
        operands = (f"({event.expression()})" if event.inputs else event.name for event in self.inputs)
        return _OPERATORS[self.gate].join(operands)


def basic_events(count: int) -> tuple[Event, ...]:
    return tuple(Event(f"B{place}") for place in range(1, count + 1))


def event_heads(p: Sequence[float]) -> list[Text]:
    return [Text(f"${event.tex}$", f"${event.tex}$") for event in basic_events(len(p))]


def gate_probability(gate: str, inputs: Sequence[float]) -> float:
    if gate not in _FORMULAS:
        raise ValueError(f"a gate is one of {', '.join(_FORMULAS)}, not {gate!r}")
    if not inputs:
        raise ValueError("each gate needs at least one event")
    return float(_FORMULAS[gate].value(p=list(inputs)))


def gate_working(event: Event, inputs: Sequence[float], lang: Lang) -> list[Block | str]:
    """Returns the book's formula for the event's gate, in symbols and in numbers."""
    formula = _FORMULAS[event.gate]
    in_symbols = formula.filled_in(lang, p=[_probability_of(source) for source in event.inputs])
    in_numbers = formula.filled_in(lang, _DIGITS, p=list(inputs))
    relation = "=" if all(float(f"{p:.{_DIGITS}g}") == p for p in inputs) else r"\approx"
    return [
        _CITATION[lang].format(title=formula.title[lang], number=formula.number),
        Equation(_probability_of(event), [f"= {in_symbols}", f"{relation} {in_numbers}"]),
    ]


def _probability_of(event: Event) -> str:
    return rf"p_{{\mathrm{{{event.name}}}}}"


@cache
def fault_tree(top: Event) -> Figure:
    canvas = Canvas()
    _draw(canvas, top, 0.0)
    return canvas.figure(f"{top.name} = {top.expression()}")


def _label(event: Event) -> str:
    return f"${event.tex}$" + (f": {event.caption}" if event.caption else "")


def _width(event: Event) -> float:
    return max(_PITCH, label_size(_label(event))[0] + 20, sum(map(_width, event.inputs)))


def _draw(canvas: Canvas, event: Event, left: float) -> Point:
    """Draws the event above its causes, with the basic events in one row. Returns its upper end."""
    if not event.inputs:
        x = left + _width(event) / 2
        canvas.circle((x, 0), _RADIUS, _label(event))
        return x, _RADIUS
    left += (_width(event) - sum(map(_width, event.inputs))) / 2
    ends = []
    for source in event.inputs:
        ends.append(_draw(canvas, source, left))
        left += _width(source)
    gate = event.gate
    if gate == "INHIBIT":
        gate, ends[1] = "AND", draw_gate(canvas, "NOT", ends[1], direction="up").output
    x = fmean((ends[0][0], ends[-1][0]))
    y = max(end[1] for end in ends) + _WIRING + _STAGGER * max(1, (len(ends) - 1) // 2)
    pins = draw_gate(canvas, gate, (x, y), inputs=len(ends), label=_SIGNS[gate], direction="up")
    for place, (end, pin) in enumerate(zip(ends, pins.inputs, strict=True)):
        # Inner wires turn lower, so that none runs along another.
        turn = y - _STAGGER * min(place, len(ends) - 1 - place)
        canvas.line([end, (end[0], turn), (pin[0], turn), pin])
    bottom = y + GATE_LENGTH - _WIRING
    canvas.box((x, bottom + _BOX_HEIGHT / 2), label_size(_label(event))[0] + 10, _BOX_HEIGHT, _label(event))
    return x, bottom + _BOX_HEIGHT

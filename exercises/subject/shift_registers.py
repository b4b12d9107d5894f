"""Shift registers with internal feedback. Bit i of a polynomial is its coefficient of x^i."""

from functools import lru_cache

from tvex.authoring import Figure, Lang, Table, Text
from tvex.figures import Canvas

from .codes import binary, bits_of

_STAGE = 22.0
_XOR_RADIUS = 5.5
_WIRE = 16.0
_FEEDBACK_HEIGHT = 30.0
_DESCRIPTION = Text(
    "Schieberegister mit {count} Stufen; die höchste wird über XOR-Gatter auf die Eingänge von {taps} zurückgeführt",
    "Shift register of {count} stages; the highest is fed back through XOR gates to the inputs of {taps}",
)


def degree(polynomial: int) -> int:
    if not isinstance(polynomial, int) or polynomial < 2:
        raise ValueError("a feedback polynomial is a whole number of at least 2")
    return polynomial.bit_length() - 1


def polynomial_tex(polynomial: int) -> str:
    powers = [power for power in range(degree(polynomial), -1, -1) if polynomial >> power & 1]
    return " + ".join({0: "1", 1: "x"}.get(power, f"x^{{{power}}}") for power in powers)


def register_states(polynomial: int, data: str, start: int = 0) -> list[int]:
    """Returns `start`, and the state after each bit of `data` has entered the lowest stage."""
    stages, states = degree(polynomial), [start]
    if not 0 <= start < 2**stages:
        raise ValueError(f"{start} is no state of {stages} stages")
    for bit in bits_of(data) if data else ():
        shifted = states[-1] << 1 | bit
        states.append(shifted ^ polynomial if shifted >> stages else shifted)
    return states


def state_table(polynomial: int, data: str, first: int, last: int, lang: Lang) -> Table:
    """Returns a table of the states from clock `first` to `last`, and the bits that lead from each to the next."""
    stages, states = degree(polynomial), register_states(polynomial, data)
    heads = Text("Takt|Datenbit|Rückführung", "Clock|Data bit|Feedback")[lang].split("|")
    rows = [[*heads, *(f"$s_{{{stage}}}$" for stage in reversed(range(stages)))]]
    for clock in range(first, last + 1):
        inputs = ["", ""] if clock == first else [data[clock - 1], str(states[clock - 1] >> (stages - 1))]
        rows.append([str(clock), *inputs, *binary(states[clock], stages)])
    return Table(rows, align="c" * len(rows[0]))


@lru_cache(maxsize=64)
def register_figure(polynomial: int, lang: Lang) -> Figure:
    """Draws the shift register.

    The data moves leftwards, so the stages stand in the order in which a state is written.
    """
    canvas, stages = Canvas(), degree(polynomial)
    x = 0.0
    taps: dict[int, float] = {}
    for stage in reversed(range(stages)):
        canvas.box((x + _STAGE / 2, 0), _STAGE, _STAGE, f"$s_{{{stage}}}$")
        x = _wire(canvas, x + _STAGE)
        if polynomial >> stage & 1:
            taps[stage] = x + _XOR_RADIUS
            _xor_gate(canvas, taps[stage])
            x = _wire(canvas, x + 2 * _XOR_RADIUS)
    canvas.text((x + 3, 0), Text("Daten", "data")[lang], align="left")
    if taps:
        *inner, last = taps.values()
        around = [(0, 0), (-_WIRE, 0), (-_WIRE, _FEEDBACK_HEIGHT), (last, _FEEDBACK_HEIGHT), (last, _XOR_RADIUS)]
        canvas.line(around, arrow=True)
        for tap in inner:
            canvas.line([(tap, _FEEDBACK_HEIGHT), (tap, _XOR_RADIUS)], arrow=True)
            canvas.dot((tap, _FEEDBACK_HEIGHT))
    return canvas.figure(_DESCRIPTION[lang].format(count=stages, taps=", ".join(f"s{stage}" for stage in taps) or "–"))


def _wire(canvas: Canvas, tip: float) -> float:
    """An arrow from the right; returns where it starts."""
    canvas.line([(tip + _WIRE, 0), (tip, 0)], arrow=True)
    return tip + _WIRE


def _xor_gate(canvas: Canvas, x: float) -> None:
    canvas.circle((x, 0), _XOR_RADIUS)
    canvas.line([(x - _XOR_RADIUS, 0), (x + _XOR_RADIUS, 0)])
    canvas.line([(x, -_XOR_RADIUS), (x, _XOR_RADIUS)])

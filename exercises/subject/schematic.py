"""The schematic of any netlist."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from tvex.authoring import Figure
from tvex.figures import GATE_LENGTH, GREY, PIN_PITCH, Canvas, draw_gate, label_size

from .circuits import Circuit, Gate, parse_netlist
from .placement import Channel, Placement

_ROW = PIN_PITCH / 2
_TRACK = 7.0
_PIN_SIZE = 7.5
_Run: TypeAlias = tuple[int, float, float]  # a level wire's row, left end and right end


def schematic(netlist: Sequence[str] | Circuit, *, pins: bool = True) -> Figure:
    """Draws a circuit from left to right, with named signals and the gates G1, G2, ….

    Pins are labelled a, b, c and y, unless `pins` is false. The description is the netlist.
    """
    return _drawn(parse_netlist(netlist), pins)


def signal_label(signal: str) -> str:
    """Returns a signal's name as it is printed: "$x_{1}$" for "x1"."""
    match = re.fullmatch(r"([A-Za-z])(\d*)", signal)
    if not match:
        return signal
    return f"${match[1]}_{{{match[2]}}}$" if match[2] else f"${signal}$"


@lru_cache(maxsize=256)
def _drawn(circuit: Circuit, pins: bool) -> Figure:
    placement, canvas = Placement(circuit), Canvas()
    gates = {gate.output: gate for gate in circuit.gates}
    runs: list[_Run] = []
    lefts, rights = [0.0], [4.0]
    for column, channel in enumerate(placement.channels, 1):
        lefts.append(_draw_channel(canvas, channel, rights[-1], runs))
        names = [
            label_size(signal_label(item.signal))[0]
            for item in placement.items
            if item.is_gate and column in item.columns
        ]
        rights.append(lefts[-1] + (GATE_LENGTH + max(0, round(max(names)) - 8) if names else 0))
    for item, row in zip(placement.items, placement.rows, strict=True):
        first, last, y = item.columns[0], item.columns[-1], -row * _ROW
        start = lefts[first]
        if item.is_gate:
            named = item.signal not in circuit.outputs
            _draw_gate(canvas, gates[item.signal], start, y, pins=pins, named=named)
            start += GATE_LENGTH
        if start < rights[last]:
            runs.append((row, start, rights[last]))
        if first == 0:
            canvas.text((-2, y + 0.5), signal_label(item.signal), align="right")
        if last == placement.columns - 1:
            canvas.text((rights[last] + 2, y + 0.5), signal_label(item.signal), align="left")
    for row, left, right in _joined(runs):
        canvas.line([(left, -row * _ROW), (right, -row * _ROW)])
    return canvas.figure("; ".join(f"{g.name}: {g.output} = {g.kind}({', '.join(g.inputs)})" for g in circuit.gates))


def _joined(runs: list[_Run]) -> list[_Run]:
    """Wires drawn on top of each other would look thicker on a screen."""
    joined: list[_Run] = []
    for row, left, right in sorted(runs):
        if joined and joined[-1][0] == row and left <= joined[-1][2]:
            _, left, end = joined.pop()
            right = max(right, end)
        joined.append((row, left, right))
    return joined


def _draw_gate(canvas: Canvas, gate: Gate, x: float, y: float, *, pins: bool, named: bool) -> None:
    ends = draw_gate(canvas, gate.kind, (x, y), inputs=len(gate.inputs), label=gate.name)
    if pins:
        indent = 1 if gate.kind in ("XOR", "XNOR") else 3  # clear of the second arc
        places = [*((x + indent, row) for _, row in ends.inputs), (x + GATE_LENGTH - 7, y + 1)]
        for pin, place in zip(gate.pins, places, strict=True):
            canvas.text(place, pin[-1], valign="bottom", size=_PIN_SIZE, color=GREY)
    if named:
        canvas.text((x + GATE_LENGTH - 10, y), signal_label(gate.output), align="left", valign="top")


def _draw_channel(canvas: Canvas, channel: Channel, left: float, runs: list[_Run]) -> float:
    """Adds the level wires to `runs`, and returns where the next column begins."""
    right = left + _TRACK * (max(channel.tracks) + 1)
    for (source, targets), track in zip(channel.links, channel.tracks, strict=True):
        if not track:
            runs.append((source, left, right))
            continue
        x = left + _TRACK * track
        top, bottom = min(source, *targets), max(source, *targets)
        runs.append((source, left, x))
        canvas.line([(x, -top * _ROW), (x, -bottom * _ROW)])
        runs += [(row, x, right) for row in targets]
        for row in sorted({source, *targets}):
            if (row == source) + (row in targets) + (row > top) + (row < bottom) > 2:
                canvas.dot((x, -row * _ROW))
    return right

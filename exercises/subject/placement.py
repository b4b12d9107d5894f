"""Where a schematic's gates and wires go: columns of gates, with channels of wires between them.

Heights are whole rows, counted downwards; two neighbouring pins are two rows apart.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

from .circuits import Circuit

# What a signal joins within one channel: the row it comes from and the rows it goes on in.
Link: TypeAlias = tuple[int, tuple[int, ...]]
# An item's number and a number of rows below its middle.
Terminal: TypeAlias = tuple[int, int]

_CROSSING, _BEND, _ROW, _SWAPPED_INPUTS, _UNROUTABLE = 14, 4, 1, 10, 500


@dataclass(frozen=True)
class Item:
    """A gate, or a lane: a signal's straight run past whole columns."""

    signal: str
    columns: range
    reach: int  # rows kept free above and below its middle
    is_gate: bool = False


@dataclass(frozen=True)
class Channel:
    links: tuple[Link, ...]
    tracks: tuple[int, ...]  # each link's vertical track, from 1 on; 0 if it runs straight
    crossings: int


class Placement:
    """Column 0 holds the inputs and the last one the outputs. Channel i follows column i."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        column = dict.fromkeys(circuit.inputs, 0)
        for gate in circuit.in_signal_order:
            column[gate.output] = 1 + max(column[signal] for signal in gate.inputs)
        self.columns = max(column.values()) + 2
        last = column | dict.fromkeys(circuit.outputs, self.columns - 1)
        for gate in circuit.gates:
            for signal in gate.inputs:
                last[signal] = max(last[signal], column[gate.output] - 1)
        self.items = [Item(signal, range(last[signal] + 1), 1) for signal in circuit.inputs]
        for gate in circuit.in_signal_order:
            signal, own = gate.output, column[gate.output]
            self.items.append(Item(signal, range(own, own + 1), max(len(gate.inputs), 2) + 1, True))
            if last[signal] > own:
                self.items.append(Item(signal, range(own + 1, last[signal] + 1), 1))
        self._nets = [self._nets_after(column) for column in range(self.columns - 1)]
        self.rows = self._compacted(self._routable(self._improved(self._first_rows())))
        self.channels = [channel for channel in self._channels(self.rows) if channel]
        assert len(self.channels) == self.columns - 1

    def _nets_after(self, column: int) -> list[tuple[Terminal, list[Terminal]]]:
        reads = {gate.output: gate.inputs for gate in self._circuit.gates}
        targets: dict[str, list[Terminal]] = {}
        for i, item in enumerate(self.items):
            if column + 1 in item.columns:
                signals = reads[item.signal] if item.is_gate else (item.signal,)
                for pin, signal in enumerate(signals):
                    targets.setdefault(signal, []).append((i, 2 * pin - len(signals) + 1))
        return [
            ((i, 0), targets[item.signal])
            for i, item in enumerate(self.items)
            if column in item.columns and item.signal in targets
        ]

    def _pulls(self) -> list[list[Terminal]]:
        """For each item, the places next to others at which one of its wires would be straight."""
        pulls: list[list[Terminal]] = [[] for _ in self.items]
        for nets in self._nets:
            for (source, _), targets in nets:
                for target, offset in targets:
                    if target != source:
                        pulls[source].append((target, offset))
                        pulls[target].append((source, -offset))
        return pulls

    def _first_rows(self) -> list[int]:
        """The inputs in their order, and everything else amid what it reads."""
        rows = [3 * i for i in range(len(self._circuit.inputs))]
        for i, pulls in list(enumerate(self._pulls()))[len(rows) :]:
            wishes = [rows[other] + offset for other, offset in pulls if other < i]
            rows = self._spread([*rows, sum(wishes) // len(wishes)], i)
        return rows

    def _spread(self, rows: list[int], fixed: int, yielding_down: bool = True) -> list[int]:
        """Push items up and down, away from a fixed one, until none overlap."""
        rows = list(rows)
        order = sorted(range(len(rows)), key=lambda i: (rows[i], (i == fixed) != yielding_down))
        place = order.index(fixed)
        for sign, outwards in ((1, order[place:]), (-1, order[::-1])):
            edge = [-(10**6)] * self.columns
            for i in outwards:
                item, row = self.items[i], sign * rows[i]
                for column in item.columns:
                    if row < edge[column] + item.reach:
                        row = edge[column] + item.reach
                for column in item.columns:
                    edge[column] = row + item.reach
                rows[i] = sign * row
        return rows

    def _improved(self, rows: list[int]) -> list[int]:
        """Straighten one wire at a time, for as long as that makes the drawing simpler."""
        pulls, cost, tried = self._pulls(), self._cost(rows), {tuple(rows)}
        for _ in range(3):
            before = cost
            for i in reversed(range(len(rows))):
                for other, offset in pulls[i]:
                    if rows[i] == rows[other] + offset:
                        continue
                    wish = [*rows[:i], rows[other] + offset, *rows[i + 1 :]]
                    moved = self._spread(wish, i, yielding_down=wish[i] < rows[i])
                    if tuple(moved) not in tried:
                        tried.add(tuple(moved))
                        if (new_cost := self._cost(moved, enough=cost)) < cost:
                            rows, cost = moved, new_cost
            if cost == before:
                break
        return rows

    def _routable(self, rows: list[int]) -> list[int]:
        """Two wires that swap their rows cannot share a channel; staggered items never do so."""
        if all(self._channels(rows)):
            return rows
        nudged = [
            self._spread([*rows[:i], rows[i] + step, *rows[i + 1 :]], i) for i in range(len(rows)) for step in (-1, 1)
        ]
        best = min(nudged, key=self._cost)
        if self._cost(best) < self._cost(rows):
            return self._routable(best)
        floor = 0
        for i in sorted(range(len(rows)), key=rows.__getitem__):
            rows[i] = floor + self.items[i].reach
            floor = rows[i] + self.items[i].reach
        return rows

    def _compacted(self, rows: list[int]) -> list[int]:
        """Close the gaps that pushing has left across the whole drawing."""
        for level in sorted(set(rows), reverse=True)[:-1]:
            while True:
                closer = [row - (row >= level) for row in rows]
                if self._spread(closer, 0) != closer or self._cost(closer) >= self._cost(rows):
                    break
                rows, level = closer, level - 1
        return rows

    def _channels(self, rows: list[int]) -> Iterator[Channel | None]:
        for nets in self._nets:
            links = [(rows[source], tuple([rows[i] + down for i, down in targets])) for (source, _), targets in nets]
            yield _routed(tuple(links))

    def _cost(self, rows: list[int], enough: float = math.inf) -> int:
        """It stops counting at `enough`. Crossings come last, since they need the routing."""
        swapped = sum(a > b for a, b in pairwise(rows[: len(self._circuit.inputs)]))
        cost = _SWAPPED_INPUTS * swapped + _ROW * (max(rows) - min(rows))
        for nets in self._nets:
            for (source, _), targets in nets:
                top = bottom = rows[source]
                for target, down in targets:
                    if (row := rows[target] + down) < top:
                        top = row
                    elif row > bottom:
                        bottom = row
                if top < bottom:
                    cost += _BEND * len(targets) + _ROW * (bottom - top)
        channels = self._channels(rows)
        for _ in self._nets:
            if cost >= enough:
                break
            channel = next(channels)
            cost += _CROSSING * channel.crossings if channel else _UNROUTABLE
        return cost


@lru_cache(maxsize=8192)
def _routed(links: tuple[Link, ...]) -> Channel | None:
    """Order the links' vertical runs from left to right, or find that it cannot be done."""
    spans = [(min(source, *targets), max(source, *targets)) for source, targets in links]
    bent = [i for i, (top, bottom) in enumerate(spans) if top < bottom]
    straight = [top for top, bottom in spans if top == bottom]
    crossed = 0
    penalty: dict[int, dict[int, int]] = {}  # for running left of another link
    for i in bent:
        (top, bottom), targets = spans[i], links[i][1]
        crossed += sum(top < row < bottom for row in straight)
        penalty[i] = {}
        for j in bent:
            if j != i and spans[j][0] <= bottom and top <= spans[j][1]:
                crossings = sum(spans[j][0] < row < spans[j][1] for row in targets)
                crossings += top < links[j][0] < bottom
                # A wire must leave its row before another one takes that row.
                penalty[i][j] = _UNROUTABLE if links[j][0] in targets else crossings
    tracks = [0] * len(links)
    while bent:
        ranked = [
            (sum(p - penalty[j][i] for j, p in penalty[i].items() if not tracks[j]), i)
            for i in bent
            if all(tracks[j] or p != _UNROUTABLE for j, p in penalty[i].items())
        ]
        if not ranked:
            return None
        _, i = min(ranked)
        bent.remove(i)
        crossed += sum(p for j, p in penalty[i].items() if not tracks[j])
        tracks[i] = 1 + max((tracks[j] for j in penalty[i]), default=0)
    return Channel(links, tuple(tracks), crossed)

"""The nodes and edges of a state graph, and where the nodes go."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from statistics import fmean
from typing import Literal

from tvex.figures.canvas import MAX_WIDTH, Dash, Point, bounds
from tvex.figures.labels import label_size

_COLUMN_PITCH, _ROW_PITCH = 44.0, 46.0
_SMALLEST_RADIUS = 10.0
_ROOM_BESIDE = 22.0  # for the entry arrow
RING = 2.2  # between the circles of a double one


@dataclass(frozen=True)
class Node:
    """Describes a state for `state_graph`.

    It shows its `name` unless it has a `label`, and is as large as that needs. `at` is (column,
    row), counted rightwards and downwards; halves are fine. Columns and rows move apart as far as
    the labels need. The shape "double" marks an accepting or absorbing state, and "text" has no
    outline.
    """

    name: str
    label: str | None = None
    at: tuple[float, float] | None = None
    shape: Literal["circle", "double", "box", "text"] = "circle"

    @property
    def text(self) -> str:
        """Returns what the node shows: its label, or else its name."""
        return self.name if self.label is None else self.label

    @property
    def is_round(self) -> bool:
        """Returns whether the node is a circle, single or double."""
        return self.shape in ("circle", "double")


@dataclass(frozen=True)
class Edge:
    """Describes an arrow between two nodes' names, or a loop if they are the same.

    `bend` overrides the automatic choice: so many points to the left of its direction, or to
    the right if negative.
    """

    source: str
    target: str
    label: str = ""
    dash: Dash = "solid"
    bend: float | None = None


def node_sizes(nodes: Sequence[Node]) -> dict[str, tuple[float, float]]:
    """Returns each node's width and height.

    Circles with labels of about the same length are equally large.
    """
    needs = {node.name: label_size(node.text) for node in nodes}
    radii = {
        node.name: max(_SMALLEST_RADIUS, math.hypot(*needs[node.name]) / 2 + 1.5)
        for node in nodes
        if node.is_round
    }
    sizes = {}
    for node in nodes:
        if node.is_round:
            radius = max(other for other in radii.values() if other <= radii[node.name] * 1.4)
            diameter = 2 * (radius + RING * (node.shape == "double"))
            sizes[node.name] = (diameter, diameter)
        else:
            padding = 11 if node.shape == "box" else 4
            sizes[node.name] = (needs[node.name][0] + padding, needs[node.name][1] + padding)
    return sizes


def node_centers(
    nodes: Sequence[Node], edges: Sequence[Edge], start: str | None
) -> dict[str, Point]:
    sizes = node_sizes(nodes)
    given = {node.name: node.at for node in nodes if node.at is not None}
    if len(given) == len(nodes):
        if len(set(given.values())) < len(given):
            raise ValueError("two nodes of a state graph are at the same place")
        return _spaced(given, sizes, edges)
    if given:
        raise ValueError("give a place to all nodes of a state graph, or to none")
    return _folded(_layers([node.name for node in nodes], edges, start), sizes, edges)


def _layers(names: list[str], edges: Sequence[Edge], start: str | None) -> list[list[str]]:
    """Each node lies behind all that lead to it, leaving aside the edges that close a cycle."""
    successors = {name: [e.target for e in edges if e.source == name] for name in names}
    finished: list[str] = []
    seen: set[str] = set()

    def visit(name: str) -> None:
        if name not in seen:
            seen.add(name)
            for successor in successors[name]:
                visit(successor)
            finished.append(name)

    for name in [start or names[0], *names]:
        visit(name)
    depth = dict.fromkeys(names, 0)
    for i, name in reversed(list(enumerate(finished))):
        for successor in successors[name]:
            if successor in finished[:i]:
                depth[successor] = max(depth[successor], depth[name] + 1)
    layers = [[name for name in names if depth[name] == d] for d in range(max(depth.values()) + 1)]
    height: dict[str, float] = {}
    for layer in layers:
        wishes = {
            name: fmean([h for other, h in height.items() if name in successors[other]] or [0])
            for name in layer
        }
        layer.sort(key=wishes.__getitem__)
        height |= {name: i - (len(layer) - 1) / 2 for i, name in enumerate(layer)}
    return layers


def _folded(
    layers: list[list[str]], sizes: dict[str, tuple[float, float]], edges: Sequence[Edge]
) -> dict[str, Point]:
    """Bands of layers that fit the page and run rightwards and leftwards in turn."""
    room = MAX_WIDTH - max(width for width, _ in sizes.values()) - _ROOM_BESIDE
    unfolded = _band(layers, sizes, edges)
    xs = [unfolded[layer[0]][0] for layer in layers]
    spans = [sorted((unfolded[edge.source][0], unfolded[edge.target][0])) for edge in edges]
    # The cheapest folds up to each layer: a fold costs more the more edges it cuts.
    best: list[tuple[float, list[int]]] = [(0.0, [0])]
    for end in range(1, len(layers) + 1):
        cut = sum(left <= xs[end - 1] < right for left, right in spans)
        firsts = [first for first in range(end) if xs[end - 1] - xs[first] <= room]
        cost, folds = min(best[first] for first in firsts)
        best.append((cost + 4 + cut**2 - end / 100, [*folds, end]))
    centers: dict[str, Point] = {}
    x, top, sign = 0.0, 0.0, 1
    for first, end in pairwise(best[-1][1]):
        band = _band(layers[first:end], sizes, edges)
        _, low, width, high = bounds(band.values())
        x = max(0.0, min(x, room - width)) if sign > 0 else min(room, max(x, width))
        # Turning the band upside down as well keeps parallel paths from crossing in the fold.
        shift = top - high if sign > 0 else top + low
        centers |= {name: (x + sign * p[0], shift + sign * p[1]) for name, p in band.items()}
        x, top, sign = x + sign * width, top - (high - low) - 1.3 * _ROW_PITCH, -sign
    return centers


def _band(
    layers: list[list[str]], sizes: dict[str, tuple[float, float]], edges: Sequence[Edge]
) -> dict[str, Point]:
    places = {
        name: (float(column), row - (len(layer) - 1) / 2)
        for column, layer in enumerate(layers)
        for row, name in enumerate(layer)
    }
    return _spaced(places, sizes, [e for e in edges if e.source in places and e.target in places])


def _spaced(
    places: dict[str, Point], sizes: dict[str, tuple[float, float]], edges: Sequence[Edge]
) -> dict[str, Point]:
    """Turn grid places into points."""
    labels: dict[frozenset[str], tuple[float, float]] = {}
    for edge in edges:
        pair = frozenset((edge.source, edge.target))
        labels[pair] = max(labels.get(pair, (0.0, 0.0)), label_size(edge.label))

    def overhang(name: str) -> float:
        """Returns the room that the labels of a node's loop and upright edges take beside it."""
        widths = [
            width / 2 if len(pair) == 1 else width - 8
            for pair, (width, _) in labels.items()
            if name in pair and len({places[end][0] for end in pair}) == 1
        ]
        return max([sizes[name][0] / 2, *widths])

    overhangs = {name: overhang(name) for name in places}

    def coordinates(axis: int, pitch: float) -> dict[float, float]:
        needs: dict[float, list[tuple[float, float]]] = {}
        for a, b in permutations(places, 2):
            if places[a][axis] < places[b][axis]:
                halves, need = (sizes[a][axis] + sizes[b][axis]) / 2, 0.0
                across = abs(places[a][1 - axis] - places[b][1 - axis])
                label = labels.get(frozenset((a, b)))
                if label and (across < 1 or places[b][axis] - places[a][axis] >= 1):
                    need = halves + label[axis] + (14 if across < 1 else 4)
                if across < 1:
                    need = max(need, (halves if axis else overhangs[a] + overhangs[b]) + 12)
                needs.setdefault(places[b][axis], []).append((places[a][axis], need))
        result: dict[float, float] = {}
        for line in sorted({place[axis] for place in places.values()}):
            result[line] = max(
                (result[other] + max(need, pitch * (line - other)) for other, need in needs[line])
                if result
                else [0.0]
            )
        return result

    xs, ys = coordinates(0, _COLUMN_PITCH), coordinates(1, _ROW_PITCH)
    return {name: (xs[column], -ys[row]) for name, (column, row) in places.items()}

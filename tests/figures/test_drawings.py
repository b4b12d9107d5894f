import io
import itertools
import json
import math
import re
from xml.etree import ElementTree

import pypdf
import pytest
import typst
from schemdraw import elements

from tvex.figures import (
    Axis,
    Canvas,
    Curve,
    Edge,
    Mark,
    Node,
    Note,
    Points,
    Shade,
    bar_chart,
    draw_gate,
    fitted_line,
    plot,
    state_graph,
    tabulate,
)


@pytest.fixture
def drawn(monkeypatch):
    """The labels with their boxes, and the black lines, of the canvas that was finished last."""
    result = {}
    text, line, figure = Canvas.text, Canvas.line, Canvas.figure

    def noting_text(self, at, label, **style):
        box = text(self, at, label, **style)
        vars(self).setdefault("labels", []).extend([(label, box)] * bool(label))
        return box

    def noting_line(self, points, **style):
        vars(self).setdefault("lines", []).extend([points] * ("color" not in style))
        line(self, points, **style)

    def noting_figure(self, description=""):
        result.update(vars(self))
        return figure(self, description)

    monkeypatch.setattr(Canvas, "text", noting_text)
    monkeypatch.setattr(Canvas, "line", noting_line)
    monkeypatch.setattr(Canvas, "figure", noting_figure)
    return result


def assert_labels_are_free(drawn):
    for (one, a), (other, b) in itertools.combinations(drawn["labels"], 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (one, other)
    points = [
        (x0 + (x1 - x0) * i / steps, y0 + (y1 - y0) * i / steps)
        for line in drawn["lines"]
        for (x0, y0), (x1, y1) in itertools.pairwise(line)
        for steps in [1 + int(math.dist((x0, y0), (x1, y1)))]
        for i in range(steps)
    ]
    for label, (left, bottom, right, top) in drawn["labels"]:
        assert not any(left < x < right and bottom < y < top for x, y in points), label


def texts(figure):
    return ["".join(t.itertext()) for t in ElementTree.fromstring(figure.svg).iterfind("{*}text")]


def width(figure):
    return float(ElementTree.fromstring(figure.svg).get("width").removesuffix("pt"))


def bell(x):
    return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)


RISKS = "B1234F"
GRAPHS = {
    "returns": [f"{a} {b} $0{{,}}1$" for a, b in itertools.pairwise(RISKS)]
    + [f"{a} {a} $0{{,}}15$" for a in RISKS]
    + [f"{a} B $0{{,}}8$" for a in "1234"],
    "numerals": [
        " ".join(edge)
        for edge in re.findall("...", "01X12X23X04I14I24I34I05V15V25V35V47I48V56I67I78I")
    ],
    "folded": [
        f"q{i} q{i + step} 0–{step}" for i in range(18) for step in (1, 2)[: 1 + (i % 4 == 0)]
    ],
    "complete": [f"{a} {b} $1-p_{{{a}{b}}}$" for a in "ABC" for b in "ABC"],
}


@pytest.mark.parametrize("name", GRAPHS)
def test_a_graph_shows_every_label_in_a_free_place(drawn, name):
    edges = [tuple(edge.split()) for edge in GRAPHS[name]]
    nodes = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    figure = state_graph(nodes, edges, start=nodes[0])
    assert sorted(label for label, _ in drawn["labels"]) == sorted(nodes + [e[2] for e in edges])
    assert_labels_are_free(drawn)
    assert width(figure) <= 440
    places = {
        label: ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) for label, box in drawn["labels"]
    }
    arrows = [
        tuple(
            min(nodes, key=lambda node: math.dist(places[node], end)) for end in (line[0], line[-1])
        )
        for line in drawn["lines"]
    ]
    assert sorted(arrows) == sorted([edge[:2] for edge in edges] + [(nodes[0], nodes[0])])


def test_given_places_are_kept_and_parallel_edges_joined(drawn):
    nodes = [Node("a", at=(1, 0), shape="box"), Node("b", at=(0, 0)), Node("c", at=(0, 1))]
    figure = state_graph(
        nodes, [("a", "b", "x"), ("a", "b", "a long label"), Edge("b", "c", bend=20)]
    )
    boxes = dict(drawn["labels"])
    assert boxes["b"][2] < boxes["x, a long label"][0] < boxes["x, a long label"][2] < boxes["a"][0]
    assert boxes["c"][3] < boxes["b"][1]
    assert figure.description == "a → b: x, a long label; b → c"


@pytest.mark.parametrize(
    ("nodes", "edges", "message"),
    [
        (["a"], [("a", "b")], "no node 'b'"),
        (["a", "a"], [], "different name"),
        (["a", Node("b", at=(0, 0))], [], "all nodes"),
        ([Node("a", at=(0, 0)), Node("b", at=(0, 0))], [], "same place"),
    ],
)
def test_bad_graphs_are_named(nodes, edges, message):
    with pytest.raises(ValueError, match=message):
        state_graph(nodes, edges)


def test_a_full_plot_keeps_its_labels_apart(drawn):
    plot(
        Curve(*tabulate(bell, -4, 4), label="the density of the first batch"),
        Curve(*tabulate(lambda x: bell(x - 1) / 2, -4, 4), label="that of the second batch"),
        Shade(*tabulate(bell, -4, -1), label="too small"),
        Mark(x=-1, label="lower limit"),
        Mark(x=-0.8, label="next limit"),
        Mark(x=0, label="the mean of the first batch"),
        Mark(x=0.2, label="the median of both batches"),
        Note(1, bell(1), "turning point", arrow=True),
        x="$z$",
        y="density",
        lang="en",
    )
    assert {"too small", "next limit", "turning point"} <= dict(drawn["labels"]).keys()
    assert_labels_are_free(drawn)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "ends",
    [(1, 2), (0.2, 0.9), (1e-9, 3e-4), (940, 1080), (10, 1e12), (3e5, 9e5), (5, 5), (0.999, 1)],
)
def test_every_range_gets_readable_ticks(drawn, ends, log):
    plot(Points(ends, ends), x=Axis(log=log), y=Axis(log=log), lang="de")
    below = [label for label, box in drawn["labels"] if box[3] < 0]
    beside = [label for label, box in drawn["labels"] if box[3] >= 0]
    for labels in (below, beside):
        assert len(set(labels)) == len(labels) >= 2
    assert_labels_are_free(drawn)


def test_ticks_follow_the_language():
    line = Curve([0, 1], [0, 0.4])
    assert "0,2" in texts(plot(line, lang="de")) and "0.2" in texts(plot(line, lang="en"))
    assert "40\u2009%" in texts(plot(line, y=Axis(percent=True), lang="de"))
    assert texts(plot(line, x=Axis("t", ticks=()), y=Axis(ticks={0.4: "top"}), lang="de")) == [
        "top",
        "t",
    ]


def test_curves_are_cut_at_the_limits_and_broken_at_gaps(drawn):
    curve = Curve([0, 1, 2, 3, 4], [0, 2, math.nan, 0.5, 0.5])
    plot(curve, y=Axis(limits=(0, 1)), width=200, height=100, lang="en")
    pieces = [[(round(x), round(y)) for x, y in line] for line in drawn["lines"][-2:]]
    assert pieces == [[(0, 0), (25, 100)], [(150, 50), (200, 50)]]


def test_bars_are_as_high_as_their_values():
    figure = bar_chart(["a", "b"], {"one": [0.1, 0.4], "two": [0.2, 0.3]}, height=100, lang="en")
    bars = list(ElementTree.fromstring(figure.svg).iterfind("{*}polygon"))[:4]
    assert [-float(bar.get("points").split()[1].split(",")[1]) for bar in bars] == [25, 100, 50, 75]
    assert {"a", "b", "one", "two"} <= set(texts(figure))


def test_a_fitted_line_recovers_a_power_law():
    line = fitted_line([1, 10, 100, 200], [50, 5, 0.5, 0])
    assert [*line.x, *line.y] == pytest.approx([1, 100, 50, 0.5])


@pytest.mark.parametrize(
    ("layer", "axis", "message"),
    [
        (Curve([1, 2], [1]), Axis(), "2 x values, but 1 y"),
        (Curve([1, 2], [0, -1]), Axis(log=True), "no value"),
        (Curve([1, 2], [1, 2]), Axis(limits=(3, 1)), "must rise"),
        (Note(1, 5, "far"), Axis(limits=(0, 1)), "outside"),
        (Mark(1, 1), Axis(), "either x or y"),
    ],
)
def test_bad_plots_are_named(layer, axis, message):
    with pytest.raises(ValueError, match=message):
        plot(layer, y=axis, lang="en")


def test_a_wide_canvas_shrinks_to_the_page():
    canvas = Canvas()
    canvas.line([(0, 0), (900, 0)], arrow=True)
    assert width(canvas.figure()) == 440


def test_typst_prints_own_drawings_with_their_text():
    canvas = Canvas()
    gate = draw_gate(canvas, "NOR", (0, 0), inputs=3, label="G7", direction="up")
    assert (gate.inputs, gate.output) == (((-12, 0), (0, 0), (12, 0)), (0, 54))
    anchors = canvas.symbol(elements.NFet().anchor("gate").label("$T_9$"), gate.output)
    assert anchors["gate"] == pytest.approx(gate.output)
    canvas.box((80, 0), 50, 20, "<a&b>")
    source = f'#image(bytes({json.dumps(canvas.figure().svg, ensure_ascii=False)}), format: "svg")'
    pdf = typst.compile(source.encode(), ignore_system_fonts=True)
    text = "".join(pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    assert all(label in text for label in ("G7", "T9", "<a&b>"))

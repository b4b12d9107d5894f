"""Figures as SVG: `plot`, `bar_chart`, `histogram`, `box_plot`, `state_graph`, and a `Canvas`.

A label is plain text, in lines split at "\\n", with light LaTeX math between dollar signs:
indices and powers, Greek letters, common operators, \\mathrm, \\text, \\overline, and \\frac and
\\sqrt, which are set in one line. Other commands raise ValueError.
"""

from tvex.figures.axes import Axis, number_label
from tvex.figures.canvas import GREY, LIGHT_GREY, Canvas, Point
from tvex.figures.gates import GATE_LENGTH, PIN_PITCH, Pins, draw_gate
from tvex.figures.graph_layout import Edge, Node
from tvex.figures.graphs import state_graph
from tvex.figures.labels import label_size, plain_label
from tvex.figures.plots import bar_chart, plot
from tvex.figures.samples import box_plot, histogram
from tvex.figures.series import Bars, Curve, Mark, Note, Points, Shade, fitted_line, tabulate

__all__ = [
    "GATE_LENGTH",
    "GREY",
    "LIGHT_GREY",
    "PIN_PITCH",
    "Axis",
    "Bars",
    "Canvas",
    "Curve",
    "Edge",
    "Mark",
    "Node",
    "Note",
    "Pins",
    "Point",
    "Points",
    "Shade",
    "bar_chart",
    "box_plot",
    "draw_gate",
    "fitted_line",
    "histogram",
    "label_size",
    "number_label",
    "plain_label",
    "plot",
    "state_graph",
    "tabulate",
]

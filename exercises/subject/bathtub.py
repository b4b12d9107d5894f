"""The failure rate over a unit's life, as a sketch without numbers."""

from functools import cache
from math import exp

from tvex.authoring import Figure, Lang, Text
from tvex.figures import Axis, Curve, Mark, Note, plot, tabulate


@cache
def bathtub_curve(lang: Lang) -> Figure:
    return plot(
        Curve(*tabulate(lambda age: 0.2 + 0.6 * exp(-1.5 * age) + 0.6 * exp(1.5 * (age - 10)), 0, 10)),
        Mark(x=2.6),
        Mark(x=7.4),
        Note(1.3, 0.85, Text("Frühausfälle", "early failures")),
        Note(5, 0.85, Text("Hauptnutzungsphase", "useful life")),
        Note(8.7, 0.85, Text("Verschleiß", "wear-out")),
        x=Axis(Text("Alter", "age"), limits=(0, 10), ticks=()),
        y=Axis(Text(r"Ausfallrate $\lambda$", r"failure rate $\lambda$"), limits=(0, 1.1), ticks=()),
        height=80,
        lang=lang,
        description=Text(
            "Badewannenkurve: Die Ausfallrate fällt zuerst, bleibt lange konstant und steigt am Ende.",
            "Bathtub curve: the failure rate falls at first, stays constant for long, and rises at the end.",
        ),
    )

"""Count graphs: how service requests split up into the outcomes that are counted."""

from itertools import pairwise

from tvex.authoring import Figure, Lang, Text, math
from tvex.figures import Node, state_graph


def availability_graph() -> Figure:
    """Draws the stages from request to delivery, with an exit to NS at each."""
    stages, exits = ["SR", "HA", "RA", "DR", "DS"], ["FL", "DA", "CR", "DM"]
    nodes = [Node(stage, at=(place, 0)) for place, stage in enumerate(stages)]
    nodes += [Node(name, at=(place, 1)) for place, name in enumerate(exits)]
    edges = []
    for (stage, following), name in zip(pairwise(stages), exits, strict=True):
        rate = rf"\zeta_\mathrm{{{name}}}"
        edges += [(stage, following, f"$1 - {rate}$"), (stage, name, f"${rate}$"), (name, "NS", "")]
    return state_graph([*nodes, Node("NS", at=(1.5, 2))], edges)


def monitor_graph(lang: Lang, **counts: float) -> Figure:
    """Draws the outcomes of a monitored system. A count that is not passed shows a question mark."""

    def counted(name: str, column: float, row: float) -> Node:
        shown = math(counts[name], lang) if name in counts else "?"
        return Node(name, rf"$\mathit{{{name}}} = {shown}$", at=(column, row), shape="box")

    flagged, passed = Text("gemeldet", "flagged")[lang], Text("nicht gemeldet", "not flagged")[lang]
    return state_graph(
        [
            counted("RA", 0, 0.5),
            counted("CR", 0, 1.7),
            counted("n", 1, 0.5),
            counted("CS", 2, 0),
            counted("MF", 2, 1),
            counted("PM", 3, 0),
            counted("DM", 3, 1),
            counted("NDM", 2, 2),
        ],
        [
            ("RA", "CR", Text("Absturz", "crash")[lang]),
            ("RA", "n"),
            ("n", "CS", Text("korrekt", "correct")[lang]),
            ("n", "MF", Text("falsch", "wrong")[lang]),
            ("CS", "PM", flagged),
            ("MF", "DM", flagged),
            ("MF", "NDM", passed),
        ],
    )


def vote_graph(lang: Lang) -> Figure:
    """Draws the outcomes of three units that either malfunction independently or all behave alike."""
    return state_graph(
        [
            Node("SR", at=(0, 1)),
            Node("diverse", Text("diversitär", "diverse")[lang], at=(1, 0), shape="box"),
            Node("alike", Text("gleich", "alike")[lang], at=(1, 2), shape="box"),
            Node("NS", at=(1, 1)),
            Node("DR", at=(2, 2)),
            Node("CS", at=(2, 0)),
            Node("NDM", at=(3, 2)),
        ],
        [
            ("SR", "diverse", r"$\eta_\mathrm{div}$"),
            ("SR", "alike", r"$1 - \eta_\mathrm{div}$"),
            ("diverse", "CS", r"$1 - 3\zeta^2 + 2\zeta^3$"),
            ("diverse", "NS", r"$3\zeta^2 - 2\zeta^3$"),
            ("alike", "NS", r"$\zeta_\mathrm{CR}$"),
            ("alike", "DR", r"$1 - \zeta_\mathrm{CR}$"),
            ("DR", "CS", r"$1 - \zeta$"),
            ("DR", "NDM", r"$\zeta$"),
        ],
    )

"""Random netlists that are small enough to be worked by hand."""

from collections.abc import Callable, Sequence

from tvex.authoring import Rng

from .circuits import Circuit, Gate
from .faults import detection_sets, simulate_faults

_BASIC_KINDS = ("AND", "OR", "NAND", "NOR")


def irredundant_netlist(rng: Rng) -> list[str]:
    """Picks a random circuit for collapsing faults, in which every fault can be detected.

    It has 4 to 7 gates (mostly 4 or 5), 3 to 5 inputs x1, x2, …, a signal with several readers,
    and the output y or the outputs y1 and y2.
    """

    def fits(circuit: Circuit) -> bool:
        read = [signal for gate in circuit.gates for signal in gate.inputs]
        branching = sum(read.count(signal) > 1 for signal in set(read))
        return 1 <= branching <= 3 and all(table for _, table in detection_sets(circuit))

    gates = rng.choice((4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 7))
    inputs = rng.choice({4: (3, 4, 4, 5), 5: (4, 4, 5), 6: (4, 5, 5), 7: (5,)}[gates])
    return _first_fitting(rng, gates, inputs, rng.integer(1, 2), (*_BASIC_KINDS * 4, "XOR"), fits)


def redundant_netlist(rng: Rng) -> list[str]:
    """Picks a random circuit with 1 to 8 redundant faults, but at least two thirds detectable ones.

    It has 3 to 5 gates and 3 or 4 inputs x1, x2, …. Its one output y depends on two or more of
    them and simplifies to at most five literals.
    """

    def fits(circuit: Circuit) -> bool:
        if len(circuit.support(circuit.outputs[0])) < 2:
            return False
        # Most redundant circuits are a plain AND or OR in disguise; thin those out.
        if "(" not in circuit.expression() and rng.chance(0.6):
            return False
        simulation = simulate_faults(circuit)
        most = min(8, len(simulation.faults) // 3)
        return 1 <= len(simulation.redundant) <= most and circuit.expression().count("x") <= 5

    gates = rng.choice((3, 4, 4, 4, 5))
    return _first_fitting(rng, gates, rng.integer(3, 4), 1, _BASIC_KINDS, fits)


def _first_fitting(
    rng: Rng, gates: int, inputs: int, outputs: int, kinds: Sequence[str], fits: Callable[[Circuit], bool]
) -> list[str]:
    while True:
        if wiring := _wiring(rng, gates, inputs, outputs):
            chosen = [rng.choice({1: ("NOT",), 2: kinds}.get(len(read), _BASIC_KINDS)) for read in wiring]
            if fits(_draft(wiring, inputs, outputs, chosen)):
                return _netlist(rng, wiring, inputs, chosen)


def _draft(wiring: list[list[int]], inputs: int, outputs: int, kinds: Sequence[str]) -> Circuit:
    """Most circuits are thrown away, so they are tried before their signals get their last names."""
    names = [f"{'x' if signal < inputs else 'z'}{signal}" for signal in range(inputs + len(wiring))]
    gates = [
        Gate(f"G{number}", kind, tuple([names[signal] for signal in read]), names[inputs + number])
        for number, (read, kind) in enumerate(zip(wiring, kinds, strict=True))
    ]
    return Circuit(tuple(gates), tuple(names[:inputs]), tuple(names[-outputs:]))


def _wiring(rng: Rng, gates: int, inputs: int, outputs: int) -> list[list[int]] | None:
    """The signals that each gate reads; the inputs are numbered first, then the gates."""
    sizes = [2] * gates
    for size, chance in ((1, 0.3), (3, 0.3)):
        if rng.chance(chance):
            sizes[rng.integer(0, gates - 1 - (outputs if size == 1 else 0))] = size
    wiring: list[list[int]] = [[] for _ in sizes]
    # Every signal but the outputs gets one reader; the pins left over make the fan-out.
    inner = inputs + gates - outputs
    for signal in reversed(range(inner)):
        later = range(max(0, signal - inputs + 1), gates)
        free = [gate for gate in later if len(wiring[gate]) < sizes[gate]]
        if not free:
            return None
        wiring[rng.choice(free)].append(signal)
    for gate, read in enumerate(wiring):
        while len(read) < sizes[gate]:
            read.append(rng.choice([s for s in range(min(inputs + gate, inner)) if s not in read]))
    distinct = len({frozenset(read) for read in wiring}) == gates
    return wiring if distinct and max(_depths(wiring, inputs)) <= 4 else None


def _depths(wiring: list[list[int]], inputs: int) -> list[int]:
    depths = [0] * inputs
    for read in wiring:
        depths.append(1 + max(depths[signal] for signal in read))
    return depths


def _netlist(rng: Rng, wiring: list[list[int]], inputs: int, kinds: Sequence[str]) -> list[str]:
    """Names run from top to bottom and from left to right, which keeps a drawing's wires apart."""
    depths = _depths(wiring, inputs)
    read = {signal for signals in wiring for signal in signals}
    outputs = [signal for signal in range(inputs, len(depths)) if signal not in read]
    heights: dict[int, float] = {}
    names: dict[int, str] = {}

    def place(signal: int) -> float:
        if signal not in heights and signal < inputs:
            heights[signal] = len(names)
            names[signal] = f"x{len(names) + 1}"
        elif signal not in heights:
            sources = [place(source) for source in rng.shuffled(wiring[signal - inputs])]
            heights[signal] = sum(sources) / len(sources)
        return heights[signal]

    for output in outputs:
        place(output)
    order = sorted(range(inputs, len(depths)), key=lambda gate: (depths[gate], heights[gate]))
    names |= {gate: f"z{n}" for n, gate in enumerate((g for g in order if g in read), 1)}
    for n, gate in enumerate(sorted(outputs, key=heights.__getitem__), 1):
        names[gate] = f"y{n}" if len(outputs) > 1 else "y"
    lines = []
    for gate in order:
        sources = [names[s] for s in sorted(wiring[gate - inputs], key=heights.__getitem__)]
        lines.append(f"{names[gate]} = {kinds[gate - inputs]}({', '.join(sources)})")
    return lines

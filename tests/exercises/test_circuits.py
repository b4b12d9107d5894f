import itertools
import re
from fractions import Fraction
from xml.etree import ElementTree

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tvex.exercises.subject.circuits import parse_netlist
from tvex.exercises.subject.faults import fault_aliases, simulate_faults
from tvex.exercises.subject.random_circuits import irredundant_netlist, redundant_netlist
from tvex.exercises.subject.schematic import schematic

from tvex.graph.randomness import Rng

NANDS = ["z1 = NAND(x1, x2)", "z2 = NAND(x3, x4)", "y1 = NAND(z1, z2)", "y2 = NAND(z2, x5)"]
ABSORBED = ["z1 = AND(x1, x2)", "z2 = AND(z1, x3)", "y = OR(z1, z2)"]
LOGIC = {
    "AND": all,
    "OR": any,
    "NAND": lambda bits: not all(bits),
    "NOR": lambda bits: not any(bits),
    "XOR": lambda bits: sum(bits) % 2 == 1,
    "XNOR": lambda bits: sum(bits) % 2 == 0,
    "NOT": lambda bits: not bits[0],
    "BUF": lambda bits: bits[0],
}


@st.composite
def netlists(draw):
    signals, lines = ["x1", "x2", "x3", "x4"], []
    for number in range(draw(st.integers(1, 8))):
        kind = draw(st.sampled_from(list(LOGIC)))
        count = 1 if kind in ("NOT", "BUF") else draw(st.integers(2, 4))
        read = [draw(st.sampled_from(signals)) for _ in range(count)]
        lines.append(f"z{number} = {kind}({', '.join(read)})")
        signals.append(f"z{number}")
    return draw(st.permutations(lines))


def naive_outputs(netlist, vector, fault=None):
    gates = {}
    for number, line in enumerate(netlist, 1):
        output, kind, *read = re.findall(r"\w+", line)
        gates[output] = (f"G{number}", kind, read)
    read = {signal for _, _, signals in gates.values() for signal in signals}
    levels = dict(zip(sorted(read - set(gates)), map(int, vector), strict=True))

    def at(pin, level):
        return int(fault[-1]) if fault and fault[:-2] == pin else int(level)

    def value(signal):
        if signal not in levels:
            name, kind, signals = gates[signal]
            bits = [at(name + "abcd"[i], value(s)) for i, s in enumerate(signals)]
            levels[signal] = at(name + "y", LOGIC[kind](bits))
        return levels[signal]

    return [value(signal) for signal in sorted(set(gates) - read)]


def all_vectors(circuit):
    return ["".join(bits) for bits in itertools.product("01", repeat=len(circuit.inputs))]


def test_collapsing_the_courses_circuit():
    simulation = simulate_faults(NANDS)
    assert (len(simulation.faults), len(simulation.groups), len(simulation.needed)) == (24, 14, 9)
    assert ("G1a/0", "G1b/0", "G1y/1", "G3a/1") in simulation.groups
    assert len(simulation.implicit) == 5


def test_redundancy_in_the_courses_circuit():
    simulation = simulate_faults(ABSORBED)
    assert simulation.redundant == ["G2a/0", "G2b/0", "G2b/1", "G2y/0", "G3b/0"]
    assert simulation.probability(simulation.hardest[0]) == Fraction(1, 8)
    assert simulation.circuit.expression() == "x1 & x2"
    assert simulation.circuit.support("y") == ["x1", "x2"]
    assert simulation.detects("110", "G3a/0") and not simulation.detects("111", "G3a/0")
    assert simulation.values("110", "G3a/0")["y"] == 0
    with pytest.raises(ValueError, match="one bit for each"):
        simulation.detects("11", "G3a/0")
    with pytest.raises(ValueError, match="no fault 'G9a/0'"):
        simulation.vectors("G9a/0")


@given(netlists())
def test_simulation_agrees_with_a_naive_one(netlist):
    simulation = simulate_faults(netlist)
    good = {vector: naive_outputs(netlist, vector) for vector in all_vectors(simulation.circuit)}
    sets = {}
    for fault in simulation.faults:
        found = [v for v, outputs in good.items() if naive_outputs(netlist, v, fault) != outputs]
        assert simulation.vectors(fault) == found
        sets[fault] = frozenset(found)
    distinct = set(sets.values()) - {frozenset()}
    assert len(simulation.groups) == len(distinct)
    needed = {found for found in distinct if not any(other < found for other in distinct)}
    assert {sets[group[0]] for group in simulation.needed} == needed


@given(netlists())
def test_the_expression_is_the_outputs_function(netlist):
    circuit = parse_netlist(netlist)
    products = [re.findall(r"(!?)(\w+)", term) for term in circuit.expression().split("|")]
    for vector in all_vectors(circuit):
        levels = dict(zip(circuit.inputs, map(int, vector), strict=True)) | {"0": 0, "1": 1}
        value = any(all(levels[name] != bool(no) for no, name in term) for term in products)
        assert value == naive_outputs(netlist, vector)[0]


def test_the_expression_is_minimal_where_no_product_is_essential():
    not_all_equal = ["a = XOR(x1, x2)", "b = XOR(x2, x3)", "y = OR(a, b)"]
    assert parse_netlist(not_all_equal).expression().count("|") == 2


def test_bench_files_are_read():
    lines = ["# half", "INPUT(x10)", "OUTPUT(z)", "", "y = buff(z)", "z = and( x10 ,x2 ) # both"]
    circuit = parse_netlist(lines)
    assert (circuit.inputs, circuit.outputs) == (("x2", "x10"), ("y", "z"))
    assert circuit.gates[1].pins == {"G2a": "x10", "G2b": "x2", "G2y": "z"}


@pytest.mark.parametrize(
    ("netlist", "message"),
    [
        ([], "no gate"),
        (["a = AND(x, b)", "b = NOT(a)"], "cycle"),
        (["a = NOT(x)", "b AND x"], "line 2.*expected a gate"),
        (["a = DFF(x)"], "gate kinds"),
        (["a = NOT(x, z)"], "one input"),
        (["a = AND(x)"], "2 to"),
        (["a = NOT(x)", "a = BUF(x)"], "already drives a"),
        (["INPUT(a)", "a = NOT(x)"], "a gate drives it"),
        (["OUTPUT(b)", "a = NOT(x)"], "no gate drives it"),
    ],
)
def test_bad_netlists_are_named(netlist, message):
    with pytest.raises(ValueError, match=message):
        parse_netlist(netlist)


def test_aliases_are_unambiguous():
    aliases = fault_aliases(["z = AND(x1, x2)", "y = OR(z, x2)"])
    assert {aliases[name] for name in ("sa0(G1a)", "G1a s-a-0", "x1/0")} == {"G1a/0"}
    assert aliases["z stuck-at-1"] == "G1y/1"
    assert "x2/0" not in aliases
    assert "a/0" not in fault_aliases(["y = AND(a, A)"])


def test_random_circuits_for_collapsing():
    drawn = [irredundant_netlist(Rng(seed)) for seed in range(40)]
    assert drawn[3] == irredundant_netlist(Rng(3))
    for simulation in map(simulate_faults, drawn):
        circuit = simulation.circuit
        assert 4 <= len(circuit.gates) <= 7 and 3 <= len(circuit.inputs) <= 5
        assert len(circuit.outputs) <= 2 and not simulation.redundant
    assert len({len(simulate_faults(netlist).groups) for netlist in drawn}) > 6


def test_random_circuits_with_a_redundancy():
    simulations = [simulate_faults(redundant_netlist(Rng(seed))) for seed in range(40)]
    for simulation in simulations:
        circuit = simulation.circuit
        assert 3 <= len(circuit.gates) <= 5 and 3 <= len(circuit.inputs) <= 4
        assert circuit.outputs == ("y",) and len(circuit.support("y")) >= 2
        assert simulation.redundant
    assert len({len(simulation.redundant) for simulation in simulations}) > 4


def read_schematic(svg):
    """The straight wires, the junction dots, the gates' boxes and the labels' places."""

    def points(text):
        numbers = list(map(float, re.findall(r"-?[\d.]+", text)))
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    root = ElementTree.fromstring(svg)
    paths = [points(line) for p in root.iterfind("{*}path") for line in p.get("d").split("M")]
    bodies = [list(zip(*points(p.get("points")), strict=True)) for p in root.iterfind("{*}polygon")]
    labels = [
        ("".join(text.itertext()), float(text.get("x")), float(text.get("y")))
        for text in root.iterfind("{*}text")
        if text.get("fill") == "black"  # not the grey letters of the pins
    ]
    boxes = [(min(xs), min(ys), max(xs), max(ys)) for xs, ys in bodies]
    circles = [c for c in root.iterfind("{*}circle") if "fill:black" in c.get("style")]
    dots = [(float(circle.get("cx")), float(circle.get("cy"))) for circle in circles]
    return [sorted(path) for path in paths if len(path) == 2], dots, boxes, labels


def touches(wire, point):
    return all(wire[0][axis] <= point[axis] <= wire[1][axis] for axis in (0, 1))


@given(netlists())
def test_the_drawn_wires_are_the_netlist(netlist):
    circuit = parse_netlist(netlist)
    wires, dots, boxes, labels = read_schematic(schematic(netlist).svg)
    assert all(a[0] == b[0] or a[1] == b[1] for a, b in wires)
    joins = networkx.empty_graph(len(wires))
    for (i, one), (j, other) in itertools.permutations(enumerate(wires), 2):
        if one[1][0] < other[0][0] or other[1][0] < one[0][0]:
            continue
        assert all(end in one + dots for end in other if touches(one, end))
        if set(one) & set(other) or any(touches(one, d) and touches(other, d) for d in dots):
            joins.add_edge(i, j)
    net = {i: n for n, joined in enumerate(networkx.connected_components(joins)) for i in joined}
    found = set()
    for gate in circuit.gates:
        x, y = next((x, y) for text, x, y in labels if text == gate.name)
        left, top, right, bottom = next(b for b in boxes if touches((b[:2], b[2:]), (x, y)))
        near = [
            i
            for i, (a, b) in enumerate(wires)
            if a[0] <= right + 0.1 and b[0] >= left - 5 and a[1] <= bottom and b[1] >= top
        ]
        near.sort(key=lambda i: (wires[i][0][0] > left, wires[i][0][1]))
        # Only its own pins come near a gate, so no wire runs through it.
        found |= set(zip(gate.pins.values(), (net[i] for i in near), strict=True))
    for text, x, y in labels:
        if text in circuit.inputs + circuit.outputs:
            ends = [
                (abs(p[0] - x) + abs(p[1] - y), i) for i, wire in enumerate(wires) for p in wire
            ]
            found.add((text, net[min(ends)[1]]))
    assert len(found) == len(dict(found)) == len({number for _, number in found})

"""Combinational circuits: netlists in the ISCAS bench notation, simulated for all inputs at once.

A *vector* is a string of bits, one for each of `Circuit.inputs` in that order, such as "110".
A *truth table* is an int whose bit v is set if the signal is one under the vector numbered v.
"""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from graphlib import CycleError, TopologicalSorter
from string import ascii_lowercase
from typing import TypeAlias

# A gate's kind: how it joins its inputs, and whether it negates the result.
_KINDS = {
    "AND": (operator.and_, False),
    "NAND": (operator.and_, True),
    "OR": (operator.or_, False),
    "NOR": (operator.or_, True),
    "XOR": (operator.xor, False),
    "XNOR": (operator.xor, True),
    "BUF": (operator.or_, False),
    "NOT": (operator.or_, True),
}
_OTHER_SPELLINGS = {"BUFF": "BUF", "INV": "NOT"}
_INPUT_LETTERS = ascii_lowercase[: ascii_lowercase.index("y")]
_MOST_INPUTS = 20
_GATE_LINE = re.compile(r"(\w+)\s*=\s*(\w+)\s*\(\s*(\w+(?:\s*,\s*\w+)*)\s*\)")
_PORT_LINE = re.compile(r"(INPUT|OUTPUT)\s*\(\s*(\w+)\s*\)", re.IGNORECASE)
# A gate for simulating: its operation, the bits it inverts, its input pins and their signals, its output.
_Step: TypeAlias = tuple[Callable[[int, int], int], int, list[tuple[str, str]], str, str]


@dataclass(frozen=True)
class Gate:
    name: str  # "G1"
    kind: str  # "NAND"
    inputs: tuple[str, ...]  # signal names
    output: str

    @cached_property
    def pins(self) -> dict[str, str]:
        """Returns the signal at each pin: "G1a", "G1b", … and last the output pin "G1y"."""
        pins = {self.name + _INPUT_LETTERS[i]: signal for i, signal in enumerate(self.inputs)}
        return pins | {self.output_pin: self.output}

    @property
    def output_pin(self) -> str:
        return self.name + "y"


@dataclass(frozen=True)
class Circuit:
    """`parse_netlist` makes one, and checks it."""

    gates: tuple[Gate, ...]  # in the netlist's order
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]

    @cached_property
    def in_signal_order(self) -> tuple[Gate, ...]:
        """Returns the gates, each after those that drive it."""
        driver = {gate.output: gate for gate in self.gates}
        place = {signal: place for place, signal in enumerate(driver)}
        if all(place.get(signal, -1) < place[gate.output] for gate in self.gates for signal in gate.inputs):
            return self.gates
        order = TopologicalSorter({gate.output: gate.inputs for gate in self.gates})
        return tuple(driver[signal] for signal in order.static_order() if signal in driver)

    @cached_property
    def all_vectors(self) -> int:
        """Returns the truth table of the constant one."""
        return (1 << (1 << len(self.inputs))) - 1

    @cached_property
    def _steps(self) -> list[_Step]:
        return [
            (join, self.all_vectors * negated, list(gate.pins.items())[:-1], gate.output_pin, gate.output)
            for gate in self.in_signal_order
            for join, negated in [_KINDS[gate.kind]]
        ]

    def readers(self, signal: str) -> list[str]:
        """Returns the input pins that a signal drives."""
        return [
            pin for gate in self.gates for pin, read in gate.pins.items() if read == signal and pin != gate.output_pin
        ]

    def truth_tables(self, forced: Mapping[str, int] | None = None) -> dict[str, int]:
        """Returns every signal's truth table, with the pins in `forced` held at other truth tables."""
        forced = forced or {}
        tables = dict(zip(self.inputs, _input_tables(len(self.inputs)), strict=True))
        for join, mask, reads, output_pin, output in self._steps:
            table = reduce(join, [forced[pin] if pin in forced else tables[signal] for pin, signal in reads])
            tables[output] = forced[output_pin] if output_pin in forced else table ^ mask
        return tables

    def values(self, vector: str, stuck: Mapping[str, int] | None = None) -> dict[str, int]:
        """Returns every signal's level under one vector, with the pins in `stuck` held at 0 or 1."""
        number = self.number(vector)
        forced = {pin: self.all_vectors * level for pin, level in (stuck or {}).items()}
        return {signal: table >> number & 1 for signal, table in self.truth_tables(forced).items()}

    def number(self, vector: str) -> int:
        """Returns a vector's place in a truth table."""
        if len(vector) != len(self.inputs) or vector.strip("01"):
            raise ValueError(f"{vector!r} is not one bit for each of {', '.join(self.inputs)}")
        return int(vector, 2)

    def vectors(self, table: int) -> list[str]:
        """Returns the vectors under which a truth table is one, in rising order."""
        width = len(self.inputs)
        return [f"{n:0{width}b}" for n, bit in enumerate(reversed(f"{table:b}")) if bit == "1"]

    def expression(self, signal: str | None = None) -> str:
        """Returns a minimal sum of products such as "(x1 & x2)

        !x3", by default of the first output.
        """
        table = self.truth_tables()[signal or self.outputs[0]]
        if table in (0, self.all_vectors):
            return "1" if table else "0"
        products = [
            [name if bit == "1" else f"!{name}" for name, bit in bits if bit != "-"]
            for cube in _minimal_cover(table, len(self.inputs))
            for bits in [zip(self.inputs, cube, strict=True)]
        ]
        return " | ".join(
            f"({' & '.join(factors)})" if len(factors) > 1 and len(products) > 1 else " & ".join(factors)
            for factors in products
        )

    def support(self, signal: str) -> list[str]:
        """Returns the inputs on which a signal's value really depends."""
        table, width = self.truth_tables()[signal], len(self.inputs)
        return [
            name
            for i, (name, ones) in enumerate(zip(self.inputs, _input_tables(width), strict=True))
            if (table & ones) >> (1 << (width - 1 - i)) != table & ~ones
        ]


def parse_netlist(netlist: Sequence[str] | Circuit) -> Circuit:
    """Reads a circuit from lines such as "z1 = NAND(x1, x2)", in any order. Raises ValueError for bad ones.

    Kinds are AND, OR, NAND, NOR, XOR, XNOR, NOT and BUF. The gates are named G1, G2, … in the
    order of their lines. Inputs are the signals that no gate drives, in natural order (x2 before
    x10). Outputs are those that no gate reads, and any that an OUTPUT(…) line names.
    """
    if isinstance(netlist, Circuit):
        return netlist
    return _parsed(tuple(netlist.splitlines() if isinstance(netlist, str) else netlist))


@lru_cache(maxsize=1024)
def _parsed(lines: tuple[str, ...]) -> Circuit:
    gates: dict[str, Gate] = {}
    ports: dict[str, set[str]] = {"INPUT": set(), "OUTPUT": set()}
    for number, line in enumerate(lines, 1):
        text = line.partition("#")[0].strip()
        if port := _PORT_LINE.fullmatch(text):
            ports[port[1].upper()].add(port[2])
        elif text:
            place = f"netlist line {number}, {line!r}"
            gate = _gate(f"G{len(gates) + 1}", text, place)
            if gates.setdefault(gate.output, gate) is not gate:
                raise ValueError(f"{place}: another gate already drives {gate.output}")
    if not gates:
        raise ValueError("the netlist has no gate")
    if driven := _natural(ports["INPUT"] & gates.keys()):
        raise ValueError(f"the netlist calls {driven[0]} an input, but a gate drives it")
    if undriven := _natural(ports["OUTPUT"] - gates.keys()):
        raise ValueError(f"the netlist calls {undriven[0]} an output, but no gate drives it")
    read = {signal for gate in gates.values() for signal in gate.inputs}
    inputs = _natural(ports["INPUT"] | (read - gates.keys()))
    if len(inputs) > _MOST_INPUTS:
        raise ValueError(f"the netlist has {len(inputs)} inputs; {_MOST_INPUTS} can be simulated")
    outputs = _natural(ports["OUTPUT"] | (gates.keys() - read))
    circuit = Circuit(tuple(gates.values()), inputs, outputs)
    try:
        _ = circuit.in_signal_order
    except CycleError as error:
        raise ValueError(f"the netlist has a cycle: {' → '.join(error.args[1])}") from None
    return circuit


def _gate(name: str, text: str, place: str) -> Gate:
    match = _GATE_LINE.fullmatch(text)
    if not match:
        raise ValueError(f"{place}: expected a gate such as 'z1 = NAND(x1, x2)'")
    kind = _OTHER_SPELLINGS.get(match[2].upper(), match[2].upper())
    if kind not in _KINDS:
        raise ValueError(f"{place}: the gate kinds are {', '.join(_KINDS)}")
    inputs = tuple(signal.strip() for signal in match[3].split(","))
    if kind in ("NOT", "BUF"):
        if len(inputs) != 1:
            raise ValueError(f"{place}: {kind} takes one input")
    elif not 2 <= len(inputs) <= len(_INPUT_LETTERS):
        raise ValueError(f"{place}: {kind} takes 2 to {len(_INPUT_LETTERS)} inputs")
    return Gate(name, kind, inputs, match[1])


def _natural(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(names, key=_padded))


@lru_cache
def _padded(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name), name


@lru_cache
def _input_tables(width: int) -> tuple[int, ...]:
    runs = [1 << i for i in reversed(range(width))]
    return tuple(int(("1" * run + "0" * run) * ((1 << width) // (2 * run)), 2) for run in runs)


def _prime_implicants(table: int, width: int) -> dict[str, int]:
    """Cubes such as "1-0" with their truth tables."""
    cubes = {f"{n:0{width}b}": 1 << n for n in range(1 << width) if table >> n & 1}
    primes: dict[str, int] = {}
    while cubes:
        larger, merged = {}, set()
        for cube, covered in cubes.items():
            for i in range(width):
                twin = f"{cube[:i]}1{cube[i + 1 :]}"
                if cube[i] == "0" and twin in cubes:
                    larger[f"{cube[:i]}-{cube[i + 1 :]}"] = covered | cubes[twin]
                    merged |= {cube, twin}
        primes |= {cube: covered for cube, covered in cubes.items() if cube not in merged}
        cubes = larger
    return primes


@lru_cache(maxsize=1024)
def _minimal_cover(table: int, width: int) -> Sequence[str]:
    """The fewest prime implicants, then the fewest literals. SymPy's SOPform is only greedy."""
    primes = _prime_implicants(table, width)
    choices = [[cube for cube in primes if primes[cube] >> n & 1] for n in range(1 << width)]
    hardest_first = sorted(range(1 << width), key=lambda n: len(choices[n]))
    best = list(primes)

    def cost(cover: list[str]) -> tuple[int, int]:
        return len(cover), -sum(cube.count("-") for cube in cover)

    def extend(cover: list[str], left: int) -> None:
        nonlocal best
        if not left:
            best = min(best, cover, key=cost)
        elif len(cover) < len(best):
            for cube in choices[next(n for n in hardest_first if left >> n & 1)]:
                extend([*cover, cube], left & ~primes[cube])

    extend([], table)
    return sorted(best, key=lambda cube: cube.translate(str.maketrans("10-", "abc")))

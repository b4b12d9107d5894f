"""Stuck-at faults of a circuit, and what simulating them shows.

Every gate pin has two faults, named like "G1a/0" and "G1a/1". One at an output pin acts on all
readers of its signal. Primary inputs have no faults of their own.
"""

import operator
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import TypeAlias

from .circuits import Circuit, parse_netlist

Group: TypeAlias = tuple[str, ...]

_SPELLINGS = (
    "{place}/{level}",
    "sa{level}({place})",
    "{place} sa{level}",
    "{place} s-a-{level}",
    "{place} stuck-at-{level}",
    "stuck-at-{level}({place})",
    "{place} ständig {level}",
)


@dataclass(frozen=True)
class FaultSimulation:
    """Made by `simulate_faults`. Faults and groups come in the order of gates, pins and levels."""

    circuit: Circuit
    detection_sets: dict[str, int]  # truth tables: one where an output differs

    @property
    def faults(self) -> list[str]:
        return list(self.detection_sets)

    @property
    def redundant(self) -> list[str]:
        """Returns the faults that no vector detects."""
        return [fault for fault, table in self.detection_sets.items() if not table]

    @property
    def detectable(self) -> list[str]:
        return [fault for fault, table in self.detection_sets.items() if table]

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        """Returns the detectable faults, grouped by equal detection sets; groups of one included."""
        members = defaultdict(list)
        for fault in self.detectable:
            members[self.detection_sets[fault]].append(fault)
        return tuple(map(tuple, members.values()))

    @cached_property
    def implicit(self) -> dict[Group, list[Group]]:
        """Returns each implicitly detected group, with the groups whose sets are proper subsets of its."""
        sets = {group: self.detection_sets[group[0]] for group in self.groups}
        subsets = {
            group: [other for other, part in sets.items() if part != whole and not part & ~whole]
            for group, whole in sets.items()
        }
        return {group: others for group, others in subsets.items() if others}

    @property
    def needed(self) -> list[Group]:
        """Returns the groups that are left without the implicitly detected ones."""
        return [group for group in self.groups if group not in self.implicit]

    @property
    def hardest(self) -> list[str]:
        """Returns the detectable faults with the lowest detection probability."""
        lowest = min(map(self.probability, self.detectable))
        return [fault for fault in self.detectable if self.probability(fault) == lowest]

    def probability(self, fault: str) -> Fraction:
        """Returns the probability that one vector detects `fault`, all vectors being equally likely."""
        return Fraction(self._set(fault).bit_count(), 1 << len(self.circuit.inputs))

    def vectors(self, fault: str) -> list[str]:
        """Returns the vectors that detect a fault, such as "110": bits in the order of `circuit.inputs`."""
        return self.circuit.vectors(self._set(fault))

    def detects(self, vector: str, fault: str) -> bool:
        """Returns whether `vector` detects `fault`. Raises ValueError unless it has one bit for each input."""
        return bool(self._set(fault) >> self.circuit.number(vector) & 1)

    def values(self, vector: str, fault: str) -> dict[str, int]:
        """Returns every signal's level in the faulty circuit; `circuit.values` has the fault-free ones."""
        self._set(fault)
        pin, level = fault.split("/")
        return self.circuit.values(vector, {pin: int(level)})

    def _set(self, fault: str) -> int:
        if fault not in self.detection_sets:
            raise ValueError(f"the circuit has no fault {fault!r}; names look like 'G1a/0'")
        return self.detection_sets[fault]


def simulate_faults(netlist: Sequence[str] | Circuit) -> FaultSimulation:
    """Simulates every fault under every vector. Results are cached, so call it freely."""
    return _simulated(parse_netlist(netlist))


@lru_cache(maxsize=1024)
def _simulated(circuit: Circuit) -> FaultSimulation:
    return FaultSimulation(circuit, dict(detection_sets(circuit)))


def detection_sets(circuit: Circuit) -> Iterator[tuple[str, int]]:
    """Yields each fault with its detection set, one at a time, for callers that may stop early."""
    good = circuit.truth_tables()
    for gate in circuit.gates:
        for pin, signal in gate.pins.items():
            # A fault shows where the pin's level is the other one, and inverting it shows.
            bad = circuit.truth_tables(forced={pin: good[signal] ^ circuit.all_vectors})
            observed = reduce(operator.or_, [good[name] ^ bad[name] for name in circuit.outputs])
            yield f"{pin}/0", observed & good[signal]
            yield f"{pin}/1", observed & ~good[signal]


def fault_aliases(netlist: Sequence[str] | Circuit) -> dict[str, str]:
    """Returns other spellings of each fault, such as "sa0(G1a)" and "x1/0", mapped to its name.

    A signal's name stands for the output pin that drives it; that of a primary input for its
    reader, if it has only one. No two faults share a spelling, even without regard to case,
    spaces and punctuation.
    """
    circuit = parse_netlist(netlist)
    pins = [pin for gate in circuit.gates for pin in gate.pins]
    places = [(pin, pin) for pin in pins] + [(g.output, g.output_pin) for g in circuit.gates]
    for signal in circuit.inputs:
        if len(readers := circuit.readers(signal)) == 1:
            places.append((signal, readers[0]))
    spellings = [spelling for place in places for spelling in _spellings(*place)]
    meanings = {bare: fault for _, bare, fault in spellings}
    ambiguous = {bare for _, bare, fault in spellings if meanings[bare] != fault}
    return {spelling: fault for spelling, bare, fault in spellings if spelling != fault and bare not in ambiguous}


@lru_cache(maxsize=1024)
def _spellings(place: str, pin: str) -> list[tuple[str, str, str]]:
    """Each spelling of the pin's two faults, its letters and digits alone, and the fault."""
    return [
        (spelling, re.sub(r"[\W_]", "", spelling.casefold()), f"{pin}/{level}")
        for level in (0, 1)
        for spelling in (pattern.format(place=place, level=level) for pattern in _SPELLINGS)
    ]

"""What the exercises on stuck-at faults say alike."""

from collections.abc import Iterable

from tvex.authoring import Text

FAULT_MODEL = Text(
    "Jeder Gatteranschluss der Schaltung kann ständig auf 0 (sa0) oder auf 1 (sa1) liegen. `G1a/0` "
    "bezeichnet sa0 am Eingang a von Gatter G1, `G2y/1` sa1 am Ausgang von G2. Die Nachweismenge "
    "eines Fehlers enthält die Eingaben, bei denen er mindestens einen Ausgang verfälscht; ist sie "
    "leer, ist er redundant.",
    "Each gate pin of the circuit can be stuck at 0 (sa0) or at 1 (sa1). `G1a/0` is sa0 at input a of gate G1, and "
    "`G2y/1` is sa1 at the output of G2. The inputs for which a fault changes at least one output form its detection "
    "set; if that set is empty, the fault is redundant.",
)


def listed(names: Iterable[str]) -> str:
    return f"`{', '.join(names)}`"

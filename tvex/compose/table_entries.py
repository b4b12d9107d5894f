"""Works a solution from the entries of a printed table, as its reader must."""

from tvex.compose.notation import Notation
from tvex.graph.solving import UNDEFINED, Route, recompute
from tvex.graph.values import map_items
from tvex.kinds.tabulated import Tabulated
from tvex.marking.key import Key, cell_kind
from tvex.numeric.precision import real
from tvex.numeric.printing import Printed
from tvex.text import Lang


def notation_by_tables(key: Key, lang: Lang) -> Notation:
    """Returns the key's notation, in which each `Tabulated` step has its table's digits."""
    entries = {
        name: map_items(tabulated.entry, key.values[name])
        for name, kind in key.step_kinds.items()
        if isinstance(tabulated := cell_kind(kind), Tabulated)
    }
    if not entries:
        return Notation(key, lang)
    read_off = {name: map_items(real, entry) for name, entry in entries.items()}
    results = recompute(key.script.graph, key.values, read_off, Route())
    if any(result is UNDEFINED for result in results.values()):
        return Notation(key, lang)  # Values beyond the table may round to zero.
    values = {**key.values, **results, **read_off}
    notation = Notation(Key(key.script, values, key.step_kinds, key.rules), lang)
    for name, entry in entries.items():
        notation.rounding.printed[name] = map_items(lambda e: Printed(e, exact=False), entry)
    return notation

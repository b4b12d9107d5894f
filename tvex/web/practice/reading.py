"""How a text would be read. No kind gets the key for that, so none can give it away."""

from dataclasses import dataclass
from itertools import cycle

from tvex.compose.slots import Slot
from tvex.graph.values import flat
from tvex.kinds.base import Asked, Echo, Kind
from tvex.kinds.table import Table
from tvex.kinds.verdicts import OVER_LIMIT
from tvex.marking.key import cell_kind
from tvex.marking.wording import wording
from tvex.reading.limits import MAX_TEXT_LENGTH
from tvex.text import Lang


@dataclass(frozen=True)
class Reader:
    kind: Kind
    asked: Asked

    def __call__(self, text: str, lang: Lang) -> Echo:
        if len(text) > MAX_TEXT_LENGTH:
            return Echo(problem=OVER_LIMIT(lang).without_referral)
        return self.kind.read_back(text, self.asked, lang) or Echo()


def readers(slot: Slot) -> dict[str, Reader]:
    """Returns a reader by field. Options have none, nor has a kind that reads nothing back."""
    kind, unit = cell_kind(slot.kind), slot.answer.unit
    if slot.form.by_letter or kind.read_back("", Asked(unit), "en") is None:
        return {}
    key = slot.variant.key.values[slot.answer.name]
    keys = list(flat(key)) if isinstance(slot.kind, Table) else [key]
    words = wording(slot.variant.script, slot.answer.name)
    found = (Reader(kind, Asked(unit, words, kind.stated_length(cell))) for cell in keys)
    return dict(zip(slot.field_names, cycle(found)))

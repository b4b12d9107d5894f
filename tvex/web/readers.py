"""How a text would be read. No kind gets the key for that, so none can give it away."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle

from tvex.compose.slots import Slot, slots
from tvex.graph.values import flat
from tvex.kinds.base import Asked, Echo, Kind
from tvex.kinds.table import Table
from tvex.kinds.verdicts import OVER_LIMIT
from tvex.marking.key import cell_kind
from tvex.marking.wording import wording
from tvex.reading.limits import MAX_TEXT_LENGTH
from tvex.text import Lang
from tvex.variants.variant import Variant
from tvex.web.pages import Refusal
from tvex.web.posts import BAD_FORM


@dataclass(frozen=True, slots=True)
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
    lengths = [kind.stated_length(cell) for cell in keys]
    found = {length: Reader(kind, _asked(unit, words, length)) for length in set(lengths)}
    return dict(zip(map(sys.intern, slot.field_names), cycle(map(found.__getitem__, lengths))))


def readers_of(variant: Variant) -> dict[str, Reader]:
    """Returns a reader by field. They do not hold the variant, so a whole class's can be kept."""
    return {name: reader for slot in slots(variant) for name, reader in readers(slot).items()}


def echo(known: Mapping[str, Reader], field: str, text: str, lang: Lang) -> Echo:
    """Returns how the text is read in that field. Raises if the field has no reader."""
    if field not in known:
        raise Refusal(400, BAD_FORM)
    return known[field](text, lang)


_asked = lru_cache(4096)(Asked)

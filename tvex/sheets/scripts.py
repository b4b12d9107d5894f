"""Which characters a box asks for, so that handwriting is read without the key."""

from tvex.compose.slots import Slot
from tvex.kinds.bits import Bits
from tvex.kinds.forms import Pairs
from tvex.kinds.measured import Measured
from tvex.kinds.whole import Whole
from tvex.marking.key import cell_kind
from tvex.scanning.model import Script


def script_of(slot: Slot) -> Script:
    """Returns the script of the slot's fields, from its kind and form alone."""
    kind = cell_kind(slot.kind)
    if slot.form.states:
        return "tick"
    if isinstance(slot.form, Pairs):
        return "letter"
    if slot.form.is_multiline:
        return "other"
    if isinstance(kind, Whole) and kind.base != 10:
        return "bits" if kind.base == 2 else "hex"
    if isinstance(kind, Bits):
        return "bits"
    return "number" if isinstance(kind, Measured) and not kind.takes_complex else "other"

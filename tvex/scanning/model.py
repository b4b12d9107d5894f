"""What the steps of reading a page hand to each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tvex.intake.findings import Box
from tvex.intake.places import Place
from tvex.intake.readings import Caution

DPI = 200  # of an aligned page

Grey: TypeAlias = NDArray[np.uint8]  # rows of pixels; 0 is black
Mask: TypeAlias = NDArray[np.bool_]
# What a box asks for. It follows from the kind of answer alone, never from the key.
Script = Literal["tick", "number", "letter", "bits", "hex", "other"]


@dataclass(frozen=True)
class Aligned:
    """A scanned page, laid over the issued one. All arrays have that page's size at `DPI`."""

    pixels: Grey  # evenly lit, with the paper at 255
    blank: Grey  # the issued page
    ink: Grey  # `pixels` with all that is printed turned white
    seen: Mask  # False where the picture lacks the page, or does not show what was printed there

    def window(self, box: Box, margin: float = 0) -> tuple[slice, slice]:
        """Returns the rows and columns of a box, grown by `margin` points."""
        scale, height = DPI / 72, self.pixels.shape[0]
        left, bottom, right, top = (edge * scale for edge in box)
        grow = margin * scale
        rows, columns = (height - top - grow, height - bottom + grow), (left - grow, right + grow)
        return slice(*(max(round(r), 0) for r in rows)), slice(*(max(round(c), 0) for c in columns))


@dataclass(frozen=True)
class Asked:
    place: Place
    script: Script


@dataclass(frozen=True)
class Written:
    """What one field holds, as in `Reading`."""

    text: str
    has_ink: bool
    caution: Caution | None = None


@dataclass(frozen=True)
class PageWriting:
    fields: Mapping[str, Written]  # by name, for each field on the page
    working: Sequence[Box]  # around the ink that is in no field

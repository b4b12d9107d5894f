"""What reading one scanned page yields, and what a sheet's pages hold together."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from tvex.intake.readings import Caution, Reading, ScannedPage
from tvex.sheets.filled import Filled


@dataclass(frozen=True)
class PageScan:
    ticket: str  # the sheet's code
    page: ScannedPage
    readings: Mapping[str, Reading]  # of each field on the page
    elsewhere: tuple[str, ...]  # the fields that this printing has on its other pages
    picture: bytes = field(default=b"", repr=False)  # a JPEG of the aligned page


@dataclass(frozen=True)
class UnreadPage:
    cause: str  # "it is too blurred to be read"; "" for a white page
    ticket: str = ""  # if it is known whose page it is


def scanned_part(scans: Sequence[PageScan]) -> Filled:
    """Returns what these pages of one sheet hold together."""
    found: dict[str, list[tuple[int, Reading]]] = defaultdict(list)
    for scan in scans:
        for name, reading in scan.readings.items():
            found[name].append((scan.page.number, reading))
    printed = dict.fromkeys(name for scan in scans for name in scan.elsewhere)
    # The options of a single choice can lie on two pages, and both may have a tick.
    split = {name for scan in scans for name in scan.elsewhere if name in scan.readings}
    readings = {name: _one_of(copies, name in split) for name, copies in found.items()}
    return Filled(
        scans[0].ticket,
        {name: reading.text for name, reading in readings.items()},
        missing=[name for name in printed if name not in readings],
        readings=readings,
        scans=[scan.page for scan in scans],
    )


def _one_of(copies: Sequence[tuple[int, Reading]], is_split: bool) -> Reading:
    """A page may have been scanned twice. The last copy with ink is taken."""
    inked = [reading for _, reading in copies if reading.is_marked]
    taken = inked[-1] if inked else copies[-1][1]
    is_partial = is_split and len({number for number, _ in copies}) < 2
    if is_partial or len({(reading.text, reading.caution) for reading in inked}) > 1:
        return replace(taken, caution=taken.caution or Caution.UNSURE)
    return taken

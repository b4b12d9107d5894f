"""A CSV file that goes with an exercise, and how it is known again by its name."""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from tvex.document.model import Block, Paragraph, Part, Problem

# Browsers and platforms add to a name at both ends.
_NAME = re.compile(r"data-[\w.-]+-[0-9a-f]{6}(?![0-9a-f])[^/]*\.csv", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True, kw_only=True)
class DataFile(Paragraph):
    """The paragraph that names a file. A PDF has the file attached, and a web page links to it."""

    name: str
    content: str = field(repr=False)
    # Makes the tables that an exam prints in its place.
    on_paper: Callable[[], Sequence[Block]] = field(repr=False, compare=False)


def data_name(exercise: str, content: str) -> str:
    """Returns a file name that depends on the content, so that no two variants share one."""
    stem = re.sub(r"[^A-Za-z0-9_.-]", "_", exercise) or "x"
    return f"data-{stem}-{_ending(content.encode())}"


def is_data_name(name: str) -> bool:
    """Returns whether a file's name, without its folder, is or holds one from `data_name`."""
    return bool(_NAME.search(name[-255:]))


def is_own_data(name: str, content: bytes) -> bool:
    """Returns whether a file is as tvex wrote it."""
    return is_data_name(name) and name.endswith(_ending(content))


def _ending(content: bytes) -> str:
    return f"{hashlib.sha256(content).hexdigest()[:6]}.csv"


def data_files(blocks: Iterable[Block]) -> dict[str, str]:
    """Returns the content of each file that the blocks name."""
    found: dict[str, str] = {}
    for block in blocks:
        if type(block) is DataFile:
            found[block.name] = block.content
        elif type(block) is Problem or type(block) is Part:
            found |= data_files(block.blocks)
    return found

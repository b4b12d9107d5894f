"""Blocks that many documents of a run have, as calls of the macros in `reuse.tex.j2`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from tvex.typeset.source import Source

# Keeping a rarer block costs TeX more than setting it again.
_FEWEST_USES = 5
_START = re.compile(r"\\tvexblock\{[^}]*\}(\{[^}]*\})")


def bodies_with_reuse(sources: Sequence[Source]) -> Iterator[str]:
    """Yields each source's body, rewritten so that LaTeX sets a frequent block only once.

    Each block keeps its lines, so that an error still names the right one.
    """
    uses = Counter(piece for source in sources for piece in source.pieces)
    calls: dict[str, str] = {}

    def rewritten(piece: str) -> str:
        if piece in calls:
            return calls[piece]
        start = _START.match(piece) if uses[piece] >= _FEWEST_USES else None
        # A long table is cut to the room on its page.
        if not start or r"\tvexlongtable" in piece:
            return piece
        number = len(calls)
        call = rf"\tvexagain{{{number}}}{start[1]}"
        calls[piece] = "%\n" * piece.count("\n") + call
        return rf"\tvexkeep{{{number}}}{{{piece}}}{call}"

    for source in sources:
        yield "\n".join(map(rewritten, source.pieces)) + "\n"

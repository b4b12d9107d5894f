"""Does an exercise print? Each engine that is installed typesets what its variants show."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.document.model import Block, Document, Part, Problem
from tvex.errors import TvexError
from tvex.graph.blame import blamed
from tvex.text import LANGUAGES, Lang
from tvex.typeset.typesetter import Typesetter, chosen_engine
from tvex.variants.variant import Variant

_NUMBER = re.compile(r"-?\d+(?:(?:\.|,|\{,\})\d+)*")
_WHICH_DOCUMENT = re.compile(r" \[[^\[\]]*\]$")


def unprintable(variants: Sequence[Variant], template_dirs: Sequence[Path]) -> Iterator[str]:
    """Yields the first error of each engine. Blocks that differ in numbers alone are set once."""
    seen: set[str] = set()
    documents = [
        Document(lang, "", "", blocks)
        for variant in variants
        for lang in LANGUAGES
        if (blocks := _unseen(_pages(variant, lang), seen))
    ]
    for engine in dict.fromkeys(["typst", chosen_engine("auto")]):
        try:
            _typesetter(engine, tuple(template_dirs)).render_many(documents)
        except TvexError as error:
            yield _WHICH_DOCUMENT.sub("", str(error))


def _pages(variant: Variant, lang: Lang) -> list[Block]:
    composer, script = ProblemComposer(variant, lang), variant.script
    try:
        tables = [rule.raw({}, lang=lang) for rule in script.appendices]
        appendix = as_blocks(tables, script.origin)
    except Exception as error:
        raise blamed(error, script.origin) from error
    return [composer.task(), composer.solution(), *appendix]


def _unseen(blocks: Sequence[Block], seen: set[str]) -> list[Block]:
    found: list[Block] = []
    for block in blocks:
        inner = _unseen(block.blocks, seen) if isinstance(block, Problem | Part) else []
        bare = replace(block, blocks=[]) if isinstance(block, Problem | Part) else block
        if (shape := _NUMBER.sub("", repr(bare))) not in seen or inner:
            seen.add(shape)
            found.append(
                replace(block, blocks=inner) if isinstance(block, Problem | Part) else bare
            )
    return found


@lru_cache(maxsize=4)
def _typesetter(engine: str, template_dirs: tuple[Path, ...]) -> Typesetter:
    return Typesetter(engine, template_dirs)

"""An exercise as a page asks it. Nothing here marks or shows an answer."""

from collections.abc import Mapping
from functools import lru_cache

from markupsafe import Markup

from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.compose.slots import slots
from tvex.document.model import Part
from tvex.graph.blame import blamed
from tvex.graph.script import Script
from tvex.kinds.base import Echo
from tvex.kinds.forms import LETTERS
from tvex.text import Lang
from tvex.variants.variant import Variant
from tvex.web.pages import Pages
from tvex.web.readers import echo, readers_of


class TaskView:
    """One variant in one language. Make and use it in the engine's thread.

    It holds the variant. Its `readers` and `field_names` do not, and may be kept without it.
    """

    def __init__(self, variant: Variant, lang: Lang, pages: Pages) -> None:
        self.variant, self._lang, self._pages = variant, lang, pages
        self._composer = ProblemComposer(variant, lang)
        problem = self._composer.task()
        self.title, self.worth = pages.inline(variant.script.title[lang]), problem.points
        self.field_names = frozenset(name for slot in slots(variant) for name in slot.field_names)
        self.readers = readers_of(variant)
        letters = iter(LETTERS)
        self._sections = [
            (next(letters) if isinstance(block, Part) else "", block, pages.blocks([block], lang))
            for block in problem.blocks
        ]

    def sections(self, fields: Mapping[str, str]) -> list[tuple[str, Markup]]:
        """Returns the task's blocks with `fields` filled in, each with its letter if a part."""
        is_filled = not self.field_names.isdisjoint(fields)
        return [
            (part, self._pages.blocks([block], self._lang, fields) if part and is_filled else blank)
            for part, block, blank in self._sections
        ]

    @property
    def tables(self) -> Markup:
        """Returns the tables that the exercise refers to, as HTML, or nothing."""
        return _tables(self.variant.script, self._lang, self._pages)

    def echo(self, field: str, text: str) -> Echo:
        return echo(self.readers, field, text, self._lang)


@lru_cache(256)
def _tables(script: Script, lang: Lang, pages: Pages) -> Markup:
    """They are large, and the same for all variants."""
    try:
        built = [rule.raw({}, lang=lang) for rule in script.appendices]
    except Exception as error:
        raise blamed(error, script.origin) from error
    return pages.blocks(as_blocks(built), lang) if built else Markup()

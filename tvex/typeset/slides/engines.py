"""A deck through one of the engines. It has no form, so their PDF is taken as it is."""

from collections.abc import Sequence
from pathlib import Path

from tvex.document.deck import Deck
from tvex.typeset.rendered import Rendered
from tvex.typeset.slides.writer import write_deck
from tvex.typeset.templating import Templates
from tvex.typeset.typesetter import chosen_engine


class SlideSetter:
    def __init__(self, engine: str = "auto", template_dirs: Sequence[Path] = ()) -> None:
        self.engine = chosen_engine(engine, slides=True)
        self._template_dirs = template_dirs

    def render(self, deck: Deck) -> Rendered:
        """Returns the deck's PDF, with a page for each step."""
        return self._with_beamer(deck) if self.engine == "latex" else self._with_typst(deck)

    def _with_beamer(self, deck: Deck) -> Rendered:
        from tvex.typeset.latex.dialect import LatexDialect
        from tvex.typeset.latex.engine import compile_alone

        templates = Templates("latex/slides", "tex", self._template_dirs)
        return compile_alone(write_deck(deck, LatexDialect(templates)))

    def _with_typst(self, deck: Deck) -> Rendered:
        from tvex.typeset.typst.dialect import TypstDialect
        from tvex.typeset.typst.engine import compile_alone

        templates = Templates("typst/slides", "typ", self._template_dirs)
        source = write_deck(deck, TypstDialect(templates))
        return Rendered(compile_alone(source), source.text, ".typ", source.pictures)

"""The choice of an engine, and the steps from documents to fillable PDFs."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Protocol

from tvex.document.model import Document, Entries, Entry, Field
from tvex.errors import AuthorError, TypesetError
from tvex.typeset.page_codes import NEEDED_MARGIN, right_margin
from tvex.typeset.rendered import Rendered


class _Engine(Protocol):
    has_own_templates: bool

    def render_each(self, documents: Sequence[Document], margin: float) -> Iterator[Rendered]: ...


class Typesetter:
    """Keep one for many documents: it holds the compiled templates."""

    def __init__(self, engine: str = "auto", template_dirs: Sequence[Path] = ()) -> None:
        self.engine = chosen_engine(engine)
        self._engine = _load(self.engine, tuple(map(Path, template_dirs)))

    def render(self, document: Document) -> Rendered:
        return self.render_many([document])[0]

    def render_many(self, documents: Iterable[Document]) -> list[Rendered]:
        """Returns each document's PDF.

        With LaTeX that is faster than one by one: they share a run, and their common blocks.
        """
        return list(self.render_each(list(documents)))

    def render_each(self, documents: Sequence[Document]) -> Iterator[Rendered]:
        """Yields each document's PDF, like `render_many`, without holding all in memory."""
        margin = self._margin if any(document.code for document in documents) else NEEDED_MARGIN
        return self._engine.render_each(documents, margin) if documents else iter(())

    @cached_property
    def _margin(self) -> float:
        """A course's own page may leave the pages' code too little room; a trial tells."""
        if self._engine.has_own_templates:
            trial = Document("en", "", "", [Entries([Entry("", Field("line", "full"))])])
            with suppress(AuthorError, TypesetError):  # The real documents will name the fault.
                return right_margin(self.render(trial).pdf)
        return NEEDED_MARGIN


def chosen_engine(wish: str, *, slides: bool = False) -> str:
    """Returns "latex" or "typst". Raises if LaTeX is asked for and cannot do the job."""
    if wish not in ("auto", "latex", "typst"):
        raise TypesetError(f"unknown engine {wish!r}: choose auto, latex or typst")
    if wish == "typst":
        return wish
    from tvex.typeset.latex.program import install_hint, obstacle

    reason = obstacle(slides=slides)
    if reason and wish == "latex":
        raise TypesetError(f"{reason}: {install_hint(slides=slides)}")
    return "typst" if reason else "latex"


def _load(engine: str, template_dirs: tuple[Path, ...]) -> _Engine:
    if engine == "latex":
        from tvex.typeset.latex.engine import LatexEngine

        return LatexEngine(template_dirs)
    from tvex.typeset.typst.engine import TypstEngine

    return TypstEngine(template_dirs)

"""The choice of an engine, and the steps from documents to fillable PDFs."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Protocol

from tvex.document.model import Document
from tvex.errors import TypesetError
from tvex.typeset.rendered import Rendered


class _Engine(Protocol):
    def render_each(self, documents: Sequence[Document]) -> Iterator[Rendered]: ...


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
        return self._engine.render_each(documents) if documents else iter(())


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

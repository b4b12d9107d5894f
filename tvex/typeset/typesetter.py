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
        if engine not in ("auto", "latex", "typst"):
            raise TypesetError(f"unknown engine {engine!r}: choose auto, latex or typst")
        if engine != "typst":
            from tvex.typeset.latex.program import INSTALL_HINT, obstacle

            reason = obstacle()
            if reason and engine == "latex":
                raise TypesetError(f"{reason}: {INSTALL_HINT}")
            engine = "typst" if reason else "latex"
        self.engine = engine
        self._engine = _load(engine, tuple(map(Path, template_dirs)))

    def render(self, document: Document) -> Rendered:
        return self.render_many([document])[0]

    def render_many(self, documents: Iterable[Document]) -> list[Rendered]:
        """Faster than one by one: they share a run of the engine, and their common blocks."""
        return list(self.render_each(list(documents)))

    def render_each(self, documents: Sequence[Document]) -> Iterator[Rendered]:
        """Like `render_many`, without holding all PDFs in memory."""
        return self._engine.render_each(documents) if documents else iter(())


def _load(engine: str, template_dirs: tuple[Path, ...]) -> _Engine:
    if engine == "latex":
        from tvex.typeset.latex.engine import LatexEngine

        return LatexEngine(template_dirs)
    from tvex.typeset.typst.engine import TypstEngine

    return TypstEngine(template_dirs)

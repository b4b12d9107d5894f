"""What typesetting gives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

_TOLERANCE = 4  # points; italic letters and hanging hyphens lean into the margin


@dataclass(frozen=True)
class Rendered:
    pdf: bytes = field(repr=False)
    source: str = field(repr=False)
    suffix: str
    # By relative file name. In one folder with them, the source compiles on its own.
    assets: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    warnings: Sequence[str] = ()  # the overfull boxes that the engine reported

    @cached_property
    def overfull(self) -> Sequence[str]:
        """Returns warnings about what is wider than the text.

        It reads the pages, so only on demand.
        """
        return self.warnings or tuple(_text_in_margin(self.pdf))


def _text_in_margin(pdf: bytes) -> Iterator[str]:
    """Takes the right margin to be as wide as the left one."""
    import pypdfium2

    with pypdfium2.PdfDocument(pdf) as document:
        pages = [(page.get_width(), page.get_textpage()) for page in document]
        runs = [[text.get_rect(i) for i in range(text.count_rects())] for _, text in pages]
        margin = min((run[0] for page in runs for run in page), default=0)
        for number, ((width, text), boxes) in enumerate(zip(pages, runs, strict=True), 1):
            for box in boxes:
                if (excess := box[2] - (width - margin)) > _TOLERANCE:
                    words = " ".join(text.get_text_bounded(*box).split())
                    yield f"page {number}: {excess:.0f} pt too wide: {words[:60]}"

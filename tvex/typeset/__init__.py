"""Documents as PDF through LaTeX or Typst. See `html` and `terminal` for the other outputs."""

from tvex.typeset.rendered import Rendered
from tvex.typeset.typesetter import Typesetter

__all__ = ["Rendered", "Typesetter"]

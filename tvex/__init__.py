"""Individual exercise sheets, worked solutions and fair automatic marking."""

from pathlib import Path

from tvex.errors import TvexError

__version__ = "0.1.0"
__all__ = ["TvexError", "__version__"]

# The wheel has exercises/ and templates/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent
BUNDLED = _PACKAGE if (_PACKAGE / "exercises").is_dir() else _PACKAGE.parent
if BUNDLED != _PACKAGE:
    __path__.append(str(BUNDLED))

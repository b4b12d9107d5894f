"""What an author's subclass changes about a bundled kind."""

from inspect import get_annotations

from tvex.kinds.base import Kind


def overridden(kind: Kind) -> set[str]:
    """Returns the methods of bundled kinds that the author's own classes replace in `kind`."""
    bundled = filter(_is_bundled, type(kind).__mro__)
    methods = {n for cls in bundled for n in vars(cls) if callable(getattr(cls, n, None))}
    return declared_by_author(kind) & methods


def declared_by_author(kind: Kind) -> set[str]:
    """Returns the methods, attributes and fields that the author's own classes give `kind`."""
    own = (cls for cls in type(kind).__mro__ if not _is_bundled(cls))
    names = (name for cls in own for name in (*vars(cls), *get_annotations(cls)))
    return {name for name in names if not name.startswith("__")}


def _is_bundled(cls: type) -> bool:
    return issubclass(cls, Kind) and cls.__module__.startswith("tvex.kinds.")

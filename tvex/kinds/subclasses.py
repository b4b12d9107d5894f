"""What an author's subclass changes about a bundled kind."""

from tvex.kinds.base import Kind


def overridden(kind: Kind) -> set[str]:
    """Returns the methods of bundled kinds that the author's own classes replace in `kind`."""
    bundled: set[str] = set()
    own: set[str] = set()
    for cls in type(kind).__mro__:
        if issubclass(cls, Kind) and cls.__module__.startswith("tvex.kinds."):
            bundled |= {name for name in vars(cls) if callable(getattr(cls, name, None))}
        else:
            own |= {name for name in vars(cls) if not name.startswith("__")}
    return own & bundled

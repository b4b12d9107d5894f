"""Imports an author's files from their text.

Python's bytecode cache goes by whole seconds and size, so it can miss a quick edit of one digit.
"""

import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Python warns of "\sqrt", which does no harm.
            return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _Finder:
    def __init__(self) -> None:
        self.packages: tuple[str, ...] = ()

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith(self.packages) else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path)
        return spec


_FINDER = _Finder()


def import_from_text(package: str) -> None:
    """Has the modules of `package` compiled on each import, with no cache read or written."""
    _FINDER.packages += (f"{package}.",)
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)

"""The basis of marks: a digest of all that decides them. Marks with another one may be stale."""

import re
import time
from functools import cached_property
from importlib import metadata
from pathlib import Path

import tvex
from tvex.classroom.codes import digest
from tvex.classroom.sources import Source, Sources
from tvex.course.course import Course

MARKER = "tvex.classroom.sheet_marking"
# The marker imports these, but no mark rests on them. `regrade` starts from the stored answers,
# so it could not apply a change to the intake.
NOT_MARKING = re.compile(r"tvex(\.classroom(\.room)?|\.(figures|intake|scanning|typeset)(\..+)?)?")
LIBRARIES = ("automata-lib", "lark", "markdown-it-py", "mpmath", "numpy", "pint", "scipy", "sympy")
_BUNDLED, _OWN = "tvex.exercises", "exercises"  # in the order of `Course.libraries`
# No import names a data file, so all in the package count.
_PACKAGE = re.compile(rf"(tvex\.\w+|{_OWN})(?=\.)")


class Bases:
    """Reads nothing until it is asked, and then each file once."""

    def __init__(self, course: Course) -> None:
        self._course = course
        self._libraries = dict(zip((_BUNDLED, _OWN), course.libraries, strict=False))
        roots = {package: library.folder for package, library in self._libraries.items()}
        roots["tvex"] = Path(tvex.__file__).parent
        if course.is_own:
            roots[""] = course.folder  # `python -m tvex` imports from there too.
        self._sources = Sources(roots, since=time.time())
        self._known: dict[tuple[str, ...], str] = {}

    def of(self, exercises: tuple[str, ...]) -> str:
        """Returns the basis of marks for these exercises.

        A file that was edited while this object existed may have been loaded before the edit.
        Then the basis is one that no later run has, so that such marks count as stale.
        """
        if exercises not in self._known:
            settings, files = self._course.settings, self.files(exercises)
            self._known[exercises] = digest(
                repr(settings.tolerance),
                [repr(settings.exercises.get(name)) for name in exercises],
                {name: source.digest for name, source in files.items()},
                any(source.changed_lately for source in files.values()),
                self._versions,
            )
        return self._known[exercises]

    def files(self, exercises: tuple[str, ...]) -> dict[str, Source]:
        """Returns the modules and data files that decide marks for these exercises."""
        sources = self._sources
        starts = [MARKER, *filter(None, map(self._module_of, exercises))]
        found = sources.reached(starts, NOT_MARKING)
        # tvex itself loads nothing unseen but the exercises.
        if any(source.loads_unseen and not _is_engine(name) for name, source in found.items()):
            starts += [name for package in self._libraries for name in sources.modules_in(package)]
            found = sources.reached(starts, NOT_MARKING)
        for package in {match[0] for match in map(_PACKAGE.match, found) if match}:
            found |= sources.data_in(package)
        return found

    def _module_of(self, exercise: str) -> str | None:
        for package, library in reversed(self._libraries.items()):
            if path := library.files.get(exercise):
                return ".".join([package, *path.relative_to(library.folder).with_suffix("").parts])
        return None

    @cached_property
    def _versions(self) -> list[str]:
        return [_version(library) for library in LIBRARIES]


def _is_engine(module: str) -> bool:
    return module.startswith("tvex.") and not module.startswith(_BUNDLED)


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""

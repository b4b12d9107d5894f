"""Finds and loads the exercise files of one folder, the bundled one or a lecturer's own.

`sheet_2/ex_04_yield.py` is exercise 2.4. Any other file at the top that makes an `Exercise`
goes by its name: `pendulum.py` is exercise `pendulum`.
"""

import hashlib
import importlib
import re
import sys
import traceback
from functools import cached_property
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from tvex import BUNDLED
from tvex.course.sources import import_from_text
from tvex.errors import AuthorError

if TYPE_CHECKING:
    from tvex.authoring.exercise import Exercise
    from tvex.graph.formulas import Chapter

EXERCISE_NAME = re.compile(r"[a-z][a-z0-9_]*")
_SHEET = re.compile(r"sheet_(\d+)")
_NUMBERED = re.compile(r"ex_(\d+)\w*")
_MAKES_EXERCISE = re.compile(rb"^\w+\s*(?::[^=\n]+)?=\s*(?:\w+\.)*Exercise\(", re.MULTILINE)
_MEND_LINE = "correct the values on this line"
_NO_EXERCISE = 'the file makes no Exercise; add `ex = Exercise(de="…")`, not indented'


class Library:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self._exercises: dict[str, Exercise] = {}

    @cached_property
    def files(self) -> dict[str, Path]:
        """Returns the exercise files by exercise ID, in the course's order."""
        numbered: dict[tuple[int, int], Path] = {}
        for path in self.folder.glob("sheet_*/ex_*.py"):
            sheet, number = _SHEET.fullmatch(path.parent.name), _NUMBERED.fullmatch(path.stem)
            if sheet and number:
                twin = numbered.setdefault((int(sheet[1]), int(number[1])), path)
                if twin != path:
                    raise AuthorError(f"{path}: {twin.name} has the same number")
        files = {f"{sheet}.{number}": path for (sheet, number), path in sorted(numbered.items())}
        for path in sorted(self.folder.glob("*.py")):
            if _MAKES_EXERCISE.search(path.read_bytes()):
                # A misnamed file is refused when it is loaded. A dot would make it a numbered one.
                files[path.stem.replace(".", " ")] = path
        return files

    def check_not_meant(self, name: str) -> None:
        """Raises if a file has this name, which is no exercise's."""
        if EXERCISE_NAME.fullmatch(name) and (path := self.folder / f"{name}.py").is_file():
            self._load(path)  # It may have an error of its own.
            raise AuthorError(f"{path}:1: {_NO_EXERCISE}")

    def exercise(self, exercise_id: str) -> "Exercise":
        if exercise_id not in self._exercises:
            self._exercises[exercise_id] = self._exercise_in_file(exercise_id)
        return self._exercises[exercise_id]

    def _exercise_in_file(self, exercise_id: str) -> "Exercise":
        from tvex.authoring.exercise import Exercise

        path = self.files[exercise_id]
        if path.parent == self.folder and not EXERCISE_NAME.fullmatch(path.stem):
            raise AuthorError(f"{path}: name the file with a-z, digits and underscores")
        found = [item for item in vars(self._load(path)).values() if isinstance(item, Exercise)]
        found = list(dict.fromkeys(found))
        if not found:
            raise AuthorError(f"{path}:1: {_NO_EXERCISE}")
        if len(found) > 1:
            raise AuthorError(
                f"{found[1].script.origin}: the file must make one Exercise, not {len(found)}; "
                "give each a file of its own"
            )
        if not found[0].script.graph.answers:
            raise AuthorError(
                f"{found[0].script.origin}: the exercise asks for no answer; "
                "add ex.answer(…) inside `with ex.part(…):`"
            )
        found[0].script.id = exercise_id
        return found[0]

    def sheet_module(self, sheet: str) -> ModuleType | None:
        """Loads the `__init__.py` of a sheet's folder, if there is one.

        It may define `TITLE`, and `TOPICS`: headings by the number of their first exercise.
        """
        path = self.folder / f"sheet_{sheet}" / "__init__.py"
        return self._load(path) if path.is_file() else None

    def chapters(self) -> list["Chapter"]:
        """Returns the formula book's chapters, from `formulas.py` or the files in `formulas/`."""
        from tvex.graph.formulas import Chapter

        paths = sorted([*self.folder.glob("formulas.py"), *self.folder.glob("formulas/*.py")])
        found = (item for path in paths for item in vars(self._load(path)).values())
        chapters = dict.fromkeys(item for item in found if isinstance(item, Chapter))
        return sorted(chapters, key=lambda chapter: str(chapter.number).rjust(9))

    @cached_property
    def _package(self) -> str:
        if self.folder == (BUNDLED / "exercises").resolve():
            return "tvex.exercises"
        name = f"tvex_course_{hashlib.sha256(bytes(self.folder)).hexdigest()[:12]}"
        if name not in sys.modules:
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = [str(self.folder)]
            sys.modules[name] = module_from_spec(spec)
            import_from_text(name)
        importlib.invalidate_caches()
        return name

    def _load(self, path: Path) -> ModuleType:
        parts = path.relative_to(self.folder).with_suffix("").parts
        name = ".".join([self._package, *parts]).removesuffix(".__init__")
        try:
            return importlib.import_module(name)
        except (Exception, SystemExit) as error:
            from tvex.graph.blame import with_remedy
            from tvex.graph.valueless import remedy_for_sympy

            frames = traceback.extract_tb(error.__traceback__)
            own = [f for f in frames if Path(f.filename).resolve().is_relative_to(self.folder)]
            place = f"{own[-1].filename}:{own[-1].lineno}" if own else f"{path}:1"
            if isinstance(error, SyntaxError):
                place = f"{error.filename or path}:{error.lineno or 1}"
            remedy = remedy_for_sympy(error) or _MEND_LINE
            raise AuthorError(f"{place}: {with_remedy(error, remedy)}") from error

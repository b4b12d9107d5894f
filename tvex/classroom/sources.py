"""Finds the files that a module depends on, by reading its imports. Nothing is run."""

import hashlib
import os
import re
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

# They also take a comment or a string for an import, which at worst adds a file.
_IMPORT = re.compile(r"import\b[ \t]*(\((?:[\w\s,]|#.*+)*+\)|[\w., \t*]*)")
_FROM = re.compile(r"\bfrom\b([\w. \t]+)$")
_COMMENT = re.compile(r"#.*")
_LOADS_UNSEEN = re.compile(r"importlib|__import__|runpy|sys\.path|exec\(")
# Left by editors, file managers and Python. The wheel has no ruff.toml.
_LITTER = re.compile(
    r"[.#~].*|.*(~|\.(bak|orig|rej|sw.|tmp|pyc))|__pycache__|Thumbs\.db|desktop\.ini|ruff\.toml"
)


@dataclass(frozen=True)
class Source:
    digest: str
    changed_lately: bool = False  # after `since`
    imports: frozenset[str] = frozenset()  # dotted names, of which some are no modules
    loads_unseen: bool = False  # it may load modules that no import statement names


class Sources:
    """Reads each file once. Files go by their modules' names, wherever those are installed."""

    def __init__(self, roots: Mapping[str, Path], since: float) -> None:
        """`roots` has the folders of packages by name; that of "" holds any other name."""
        self._since = since
        self._folders: dict[str, Path | None] = {"": None, **roots}
        self._listings: dict[Path, dict[str, bool]] = {}
        self._modules: dict[str, Source | None] = {}
        self._data: dict[str, dict[str, Source]] = {}

    def reached(self, starts: Iterable[str], ends: re.Pattern[str]) -> dict[str, Source]:
        """Returns the modules and all that they import, directly or not, except for `ends`."""
        found, seen, waiting = {}, set(), list(starts)
        while waiting:
            if (name := waiting.pop()) and name not in seen:
                seen.add(name)
                waiting.append(name.rpartition(".")[0])
                if not ends.fullmatch(name) and (source := self._module(name)):
                    found[name] = source
                    waiting += source.imports
        return found

    def modules_in(self, package: str) -> list[str]:
        """Returns the names of all modules in the package, at any depth."""
        names = (name for name, _ in self._walk(package, self._folder(package)))
        return [name[:-3].replace("/", ".") for name in names if name.endswith(".py")]

    def data_in(self, package: str) -> dict[str, Source]:
        """Returns the package's files that are no modules, at any depth."""
        if package not in self._data:
            files = self._walk(package, self._folder(package))
            self._data[package] = {
                name: Source(*self._read(path)[1:]) for name, path in files if path.suffix != ".py"
            }
        return self._data[package]

    def _module(self, name: str) -> Source | None:
        if name not in self._modules:
            outer, _, last = name.rpartition(".")
            inside, beside = self._folder(name), self._folder(outer)
            if inside and "__init__.py" in self._listing(inside):
                self._modules[name] = self._parsed(inside / "__init__.py", name)
            elif beside and f"{last}.py" in self._listing(beside):
                self._modules[name] = self._parsed(beside / f"{last}.py", outer)
            else:
                self._modules[name] = None
        return self._modules[name]

    def _folder(self, package: str) -> Path | None:
        if package not in self._folders:
            outer, _, last = package.rpartition(".")
            folder = self._folder(outer)
            inner = folder / last if folder and self._listing(folder).get(last) else None
            self._folders[package] = inner
        return self._folders[package]

    def _listing(self, folder: Path) -> dict[str, bool]:
        """Whether each entry is a folder. Asking for a path would ignore case on some systems."""
        if folder not in self._listings:
            try:
                with os.scandir(folder) as entries:
                    kept = (entry for entry in entries if not _LITTER.fullmatch(entry.name))
                    self._listings[folder] = {entry.name: entry.is_dir() for entry in kept}
            except OSError:
                self._listings[folder] = {}
        return self._listings[folder]

    def _walk(self, name: str, folder: Path | None, *outer: Path) -> Iterator[tuple[str, Path]]:
        if folder and (real := folder.resolve()) not in outer:  # Links may form a ring.
            for entry, is_folder in self._listing(folder).items():
                if is_folder:
                    yield from self._walk(f"{name}/{entry}", folder / entry, real, *outer)
                else:
                    yield f"{name}/{entry}", folder / entry

    def _parsed(self, path: Path, package: str) -> Source:
        content, digest, changed_lately = self._read(path)
        imports, loads_unseen = _scanned(content, package)
        for name in [name for name in imports if name.endswith(".*")]:
            imports = imports.union(self.modules_in(name[:-2]))  # `__all__` may name any of them.
        return Source(digest, changed_lately, imports, loads_unseen)

    def _read(self, path: Path) -> tuple[bytes, str, bool]:
        """Returns the content, its digest, and whether it has changed lately."""
        try:
            content = path.read_bytes() if path.is_file() else b""
            status = path.stat()
        except OSError:
            return b"", "unreadable", False
        if b"\0" not in content:  # Git may check text out with either ending.
            content = content.replace(b"\r\n", b"\n")
        # A time in the future comes from a wrong clock, not from an edit.
        lately = any(self._since < t <= time.time() for t in (status.st_mtime, status.st_ctime))
        return content, hashlib.sha256(content).hexdigest(), lately


@lru_cache(maxsize=1000)  # The desk asks anew for each page.
def _scanned(content: bytes, package: str) -> tuple[frozenset[str], bool]:
    """Returns what a module imports, and whether it may load more than that."""
    text = content.decode(errors="replace").replace("\\\n", " ")
    return frozenset(_imported(text, package)), bool(_LOADS_UNSEEN.search(text))


def _imported(text: str, package: str) -> Iterator[str]:
    """Yields `a.b` for both `import a.b` and `from a import b`."""
    for statement in _IMPORT.finditer(text):
        start = statement.start()
        named = _FROM.search(text, text.rfind("\n", 0, start) + 1, start)
        origin = "".join(named[1].split()) if named else ""
        if dots := len(origin) - len(origin.lstrip(".")):
            outer = package.rsplit(".", dots - 1)[0]
            origin = f"{outer}.{origin[dots:]}".strip(".")
        for item in _COMMENT.sub("", statement[1]).strip("()").split(","):
            if words := item.split():
                yield f"{origin}.{words[0]}".lstrip(".")

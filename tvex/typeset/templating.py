"""Jinja2 templates, a course's own before the bundled ones."""

import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2

from tvex import BUNDLED
from tvex.errors import AuthorError, TvexError

# Braces and "#" are everywhere in LaTeX and Typst.
_PRINT_SYNTAX: dict[str, Any] = {
    "block_start_string": "<%",
    "block_end_string": "%>",
    "variable_start_string": "<<",
    "variable_end_string": ">>",
    "comment_start_string": "<#",
    "comment_end_string": "#>",
}


class Templates:
    """The files `folder/NAME.extension.j2`, and the macros of the one named `blocks`.

    A folder inside another, such as `latex/slides`, starts from that one's bundled macros. A
    course's own may need commands that only its preamble for pages has.
    """

    def __init__(self, folder: str, extension: str, template_dirs: Sequence[Path]) -> None:
        self._pattern = f"{folder}/{{}}.{extension}.j2"
        self._roots = [*template_dirs, BUNDLED / "templates"]
        self.overridden = any(any((root / folder).glob("*.j2")) for root in template_dirs)
        self._environment = jinja2.Environment(
            autoescape=folder == "html",
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            **({} if folder == "html" else _PRINT_SYNTAX),
        )
        self._environment.loader = jinja2.FileSystemLoader(self._roots)
        self._environment.auto_reload = False
        self._macros: dict[str, Any] = {}
        # Macro by macro, so that an override holds only those that it changes.
        layers = [(root, folder) for root in reversed(self._roots)]
        outer = [(self._roots[-1], folder.rpartition("/")[0])] if "/" in folder else []
        for root, inside in outer + layers:
            name = f"{inside}/blocks.{extension}.j2"
            if (root / name).is_file():
                with _located(root / name):
                    template = jinja2.FileSystemLoader(root).load(self._environment, name)
                    self._macros |= vars(template.module)

    def render(self, name: str, /, **values: object) -> str:
        with _located(self._pattern.format(name)):
            return self._environment.get_template(self._pattern.format(name)).render(values)

    def macro(self, name: str, /, *arguments: object, **optional: object) -> str:
        """Calls a macro, with those of `optional` that it takes: a course's own may be older."""
        try:
            macro = self._macros[name]
            taken = {key: value for key, value in optional.items() if key in macro.arguments}
            text: str = macro(*arguments, **taken)
        except Exception:
            with _located(self._pattern.format("blocks")):
                # A macro called from Python has the compiled template's lines in its traceback.
                self._environment.handle_exception()
        return text


@contextmanager
def _located(template: Path | str) -> Iterator[None]:
    try:
        yield
    except TvexError:
        raise
    except jinja2.TemplateSyntaxError as error:
        raise AuthorError(
            f"{error.filename or template}:{error.lineno}: {error.message}"
        ) from error
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        places = [f"{f.filename}:{f.lineno}" for f in frames if f.filename.endswith(".j2")]
        cause = " ".join(str(error).split())
        raise AuthorError(f"{places[-1] if places else template}: {cause}") from error

"""The templates and static files of `templates/web/`, a course's own before the bundled ones."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from urllib.parse import urlencode

import jinja2
from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from markupsafe import Markup

from tvex import BUNDLED
from tvex.course.course import Course
from tvex.document.model import Block, Inline
from tvex.errors import AuthorError
from tvex.text import LANGUAGES, Lang, Text, localized
from tvex.typeset.html import inline_html, to_html
from tvex.web.logs import log_fault
from tvex.web.site import with_prefix

NOT_FOUND = Text("Diese Seite gibt es nicht.", "There is no such page.")
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_IMPORT = re.compile(rb'(from|import) "\./[\w-]+\.js(?=")')
_WISH = re.compile(r"\s*([a-z]+)[\w-]*\s*(?:;\s*q=([01](?:\.[0-9]*)?))?\s*")
_MATH_BEFORE_PUNCTUATION = re.compile(r"\(?<math(?:[^<]++|<(?!/math>))*+</math>[.,;:?!)]+")


class Refusal(Exception):
    """Ends a request with a page that says why. `retry` is a link that may help.

    `seconds` say when the same request may succeed.
    """

    def __init__(self, status: int, message: Text | str, retry: str = "", seconds: int = 0) -> None:
        self.status, self.message, self.retry, self.seconds = status, message, retry, seconds


class Pages:
    def __init__(self, course: Course) -> None:
        self._course = course
        folders = [root / "web" for root in (*course.template_dirs, BUNDLED / "templates")]
        self._static = {
            path.name: (path.read_bytes(), _MEDIA_TYPES[path.suffix])
            for folder in reversed(folders)
            for path in sorted(folder.glob("static/*"))
            if path.suffix in _MEDIA_TYPES
        }
        version = hashlib.sha256(repr(self._static).encode()).hexdigest()[:8]
        # Browsers keep static files for a day, and a new script must not meet an old module.
        self._static = {
            name: (_IMPORT.sub(rb"\g<0>?v=" + version.encode(), content), media_type)
            for name, (content, media_type) in self._static.items()
        }
        self._templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(folders),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )
        self._templates.globals |= {
            "course_title": course.settings.title,
            "static": lambda name: link(f"/static/{name}", v=version),
            "link": link,
        }
        self._templates.filters["points"] = _points
        self._own = [folder for folder in folders[:-1] if any(folder.rglob("*.j2"))]
        bundled = jinja2.FileSystemLoader(folders[-1])
        desk = jinja2.PrefixLoader({"desk": jinja2.FileSystemLoader(folders[-1] / "desk")})
        but_the_desk = jinja2.ChoiceLoader([desk, jinja2.FileSystemLoader(folders)])
        self._stand_ins = [self._templates.overlay(loader=each) for each in (but_the_desk, bundled)]

    def language(self, request: Request, *, or_browsers: bool = False) -> Lang:
        """Returns the language that the address names, or else the browser's or the course's."""
        wishes = [request.query_params.get("lang"), *(accepted(request) if or_browsers else [])]
        known = (lang for wish in wishes for lang in LANGUAGES if lang == wish)
        return next(known, self._course.settings.language)

    def page(self, name: str, lang: Lang, status: int = 200, /, **values: object) -> HTMLResponse:
        def say(de: str, en: str) -> str:
            return Text(de, en)[lang]

        html = self._render(f"{name}.html.j2", {**values, "lang": lang, "say": say})
        # A PDF's field can hold half a surrogate pair.
        return HTMLResponse(html.encode(errors="replace"), status)

    def _render(self, name: str, values: Mapping[str, object]) -> str:
        """Where a course's own templates fail, such as an older tvex's, the bundled ones stand in.

        The desk's go first, so that the course keeps the frame of its pages if that fits.
        """
        if not self._own:
            return self._templates.get_template(name).render(values)
        values = {key: list(v) if isinstance(v, Iterator) else v for key, v in values.items()}
        *tries, bundled = self._templates, *self._stand_ins
        for templates in tries:
            try:
                return templates.get_template(name).render(values)
            except (jinja2.TemplateError, TypeError, ValueError) as error:
                log_fault(_misfit(self._own[0], name, error))
        return bundled.get_template(name).render(values)

    def refusal(self, refusal: Refusal, lang: Lang, home: str) -> HTMLResponse:
        message, retry = localized(refusal.message, lang), link(refusal.retry)
        return self.page("refusal", lang, refusal.status, message=message, retry=retry, home=home)

    def static(self, name: str) -> Response:
        if name not in self._static:
            raise Refusal(404, NOT_FOUND)
        content, media_type = self._static[name]
        return Response(content, media_type=media_type, headers={"cache-control": "max-age=86400"})

    def blocks(
        self, blocks: Sequence[Block], lang: Lang, values: Mapping[str, str] | None = None
    ) -> Markup:
        return _unbroken(to_html(blocks, lang, values or {}, self._course.template_dirs))

    def inline(self, text: Inline) -> Markup:
        return _unbroken(inline_html(text, self._course.template_dirs))


def link(path: str, **query: object) -> str:
    """Returns the path under the prefix of `[web] url`, which it may have already, with a query.

    A list repeats its parameter, and None leaves it out.
    """
    path = with_prefix(path)
    given = {name: value for name, value in query.items() if value is not None}
    encoded = urlencode(given, doseq=True, safe="/")
    return f"{path}?{encoded}" if encoded else path


def redirect(path: str, **query: object) -> RedirectResponse:
    return RedirectResponse(link(path, **query), 303)


def accepted(request: Request) -> list[str]:
    """Returns the languages that the browser asks for, the most wanted first."""
    header = request.headers.get("accept-language", "")
    wishes = filter(None, map(_WISH.fullmatch, header.lower().split(",")))
    weighted = sorted(((float(wish[2] or 1), wish[1]) for wish in wishes), key=lambda w: -w[0])
    return [name for weight, name in weighted if weight]


def _misfit(folder: Path, name: str, error: Exception) -> AuthorError:
    return AuthorError(
        f"{folder}: the page {name} fails with these templates, so tvex's own stand in: {error}; "
        "copy them anew from this version of tvex"
    )


def _unbroken(html: Markup) -> Markup:
    """Browsers would start a line with the comma that follows a formula."""
    return Markup(_MATH_BEFORE_PUNCTUATION.sub(r'<span class="unbroken">\g<0></span>', str(html)))


@jinja2.pass_context
def _points(context: jinja2.runtime.Context, points: float, lang: Lang | None = None) -> str:
    text = f"{round(points, 2):g}"
    return text.replace(".", ",") if (lang or context.get("lang")) == "de" else text

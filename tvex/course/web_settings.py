"""`[web]` in `course.toml`: where students reach `tvex serve`."""

import re
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import BaseModel, BeforeValidator, ConfigDict

LOCAL_URL = "http://127.0.0.1:8000"
_URL = re.compile(r"https?://([a-z\d.-]+|\[[a-f\d:]+\])(:\d{1,5})?(/[\w~-][\w.~-]*)*", re.I | re.A)


def _url(value: Any) -> str:
    url = value.strip().rstrip("/") if isinstance(value, str) else ""
    if not _URL.fullmatch(url):
        raise ValueError('write the address that students open, such as "https://example.org/tvex"')
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.lower()}{parts.path}"


class WebSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    url: Annotated[str, BeforeValidator(_url)] | None = None  # without a slash at its end

    @property
    def base(self) -> str:
        """Returns what a link for students starts with."""
        return self.url or LOCAL_URL

    @property
    def prefix(self) -> str:
        """Returns the path that the app lies under, such as "/tvex", or ""."""
        return urlsplit(self.base).path

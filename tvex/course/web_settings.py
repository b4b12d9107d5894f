"""`[web]` in `course.toml`: where students reach `tvex serve`."""

import re
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, IPvAnyAddress

LOCAL_URL = "http://127.0.0.1:8000"
_URL = re.compile(r"https?://([a-z\d.-]+|\[[a-f\d:]+\])(:\d{1,5})?(/[\w~-][\w.~-]*)*", re.I | re.A)


def _url(value: Any) -> str:
    url = value.strip().rstrip("/") if isinstance(value, str) else ""
    if not _URL.fullmatch(url):
        raise ValueError('write the address that students open, such as "https://example.org/tvex"')
    parts = urlsplit(url)
    if parts.path in ("/tutor", "/health"):
        raise ValueError(
            f'tvex has a page {parts.path} itself; choose another path, such as "/tvex"'
        )
    return f"{parts.scheme}://{parts.netloc.lower()}{parts.path}"


class WebSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    url: Annotated[str, BeforeValidator(_url)] | None = None  # without a slash at its end
    # Whose X-Forwarded-For and X-Forwarded-Proto are believed, besides this machine's.
    proxies: list[IPvAnyAddress] = []
    requests_per_student: Annotated[int, Field(ge=1, strict=True)] = 900  # in a minute
    requests_per_address: Annotated[int, Field(ge=1, strict=True)] = 6000
    upload_mb: Annotated[float, Field(ge=0.1, le=100, strict=True)] = 15

    @property
    def upload_bytes(self) -> int:
        return round(self.upload_mb * 1_000_000)

    @property
    def host(self) -> str:
        """Returns the URL's host as a Host header has it, without the port. It may be empty."""
        return re.sub(r":\d+$", "", urlsplit(self.url or "").netloc)

    @property
    def base(self) -> str:
        """Returns what a link for students starts with."""
        return self.url or LOCAL_URL

    @property
    def prefix(self) -> str:
        """Returns the path that the app lies under, such as "/tvex", or ""."""
        return urlsplit(self.base).path

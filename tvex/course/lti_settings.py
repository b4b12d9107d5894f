"""`[lti.NAME]` in `course.toml`: a learning platform that may launch this course."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import BaseModel, BeforeValidator, ConfigDict

Claim = Literal["id", "login", "email"]
_CLAIMS = ("id", "login", "email")
_NEEDED = ("issuer", "client_id", "deployments", "auth_url", "token_url", "keyset_url")
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")
# Browsers and libraries disagree on the host of anything looser.
_URL = re.compile(
    r"https?://([a-z\d.-]+|\[[a-f\d:]+\])(:\d{1,5})?([/?#][!-\[\]-~]*)?", re.IGNORECASE | re.ASCII
)
_LOOPBACK = re.compile(r"localhost|.+\.localhost|127(\.\d+){3}|::1")
_USUAL_PORTS = {"http": 80, "https": 443}


def origin_of(url: object) -> str | None:
    """Returns a URL's scheme, host and port as browsers write them, or None for anything else."""
    if isinstance(url, str) and (match := _URL.fullmatch(url)):
        with suppress(ValueError):
            parts = urlsplit(url)
            port = "" if parts.port in (None, _USUAL_PORTS[parts.scheme]) else f":{parts.port}"
            return f"{parts.scheme}://{match[1].lower()}{port}"
    return None


def is_protected(url: str) -> bool:
    """Tells whether nobody on the way can read or change what goes to this URL."""
    parts = urlsplit(url)
    return parts.scheme == "https" or bool(_LOOPBACK.fullmatch(parts.hostname or ""))


def _url(value: Any) -> str:
    url = value.strip() if isinstance(value, str) else None
    if url == "":
        return url
    if url is None or not origin_of(url):
        raise ValueError('copy the whole address from the platform, starting with "https://"')
    if not is_protected(url):
        raise ValueError("the address must start with https://, unless it is on this computer")
    return url


def _id(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError('copy the ID from the platform, and put it in quotes: "…"')
    return str(value).strip()


def _one_or_more(value: Any) -> list[Any]:
    return [each for each in (value if isinstance(value, list) else [value]) if each != ""]


def _claims(value: Any) -> list[str]:
    if any(each not in _CLAIMS for each in _one_or_more(value)):
        raise ValueError('list what students cannot change, of "id", "login" and "email"')
    return _one_or_more(value)


Url = Annotated[str, BeforeValidator(_url)]
Id = Annotated[str, BeforeValidator(_id)]


class Platform(BaseModel):
    """Any key may be missing, since the platform gives some only at the end of registering."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    issuer: Url = ""
    client_id: Id = ""
    deployments: Annotated[tuple[Id, ...], BeforeValidator(_one_or_more)] = ()
    auth_url: Url = ""
    token_url: Url = ""
    keyset_url: Url = ""
    token_audience: Id = ""  # where it is not `token_url`
    other_origins: Annotated[tuple[Url, ...], BeforeValidator(_one_or_more)] = ()
    match: Annotated[tuple[Claim, ...], BeforeValidator(_claims)] = ("id", "email")

    @property
    def missing(self) -> list[str]:
        """Returns the keys without which no launch works."""
        return [key for key in _NEEDED if not getattr(self, key)]

    @property
    def origins(self) -> list[str]:
        """Returns where the platform's pages and services are."""
        urls = (self.issuer, self.auth_url, self.token_url, self.keyset_url, *self.other_origins)
        return list(dict.fromkeys(filter(None, map(origin_of, urls))))

    def owns(self, url: object) -> bool:
        """Tells whether a URL from a launch leads to this platform."""
        return origin_of(url) in self.origins


def tables_of_platforms(value: Any) -> Any:
    if not isinstance(value, dict) or not all(isinstance(v, dict) for v in value.values()):
        raise ValueError("give each platform a heading of its own, such as [lti.moodle]")
    if not all(map(_NAME.fullmatch, value)):
        raise ValueError("name a platform with letters, digits, - and _ only")
    return value


def each_once(platforms: Mapping[str, Platform]) -> Mapping[str, Platform]:
    first: dict[tuple[str, str], str] = {}
    for name, each in platforms.items():
        if not each.missing and first.setdefault((each.issuer, each.client_id), name) != name:
            raise ValueError(
                f"{first[each.issuer, each.client_id]} and {name} have the same issuer and "
                "client_id; list all deployments in one of them"
            )
    return platforms

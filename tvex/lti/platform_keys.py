"""The public keys with which platforms sign their launches."""

import json
import threading
import time
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import requests

from tvex.lti.refusals import UNREACHABLE, LaunchError

SECONDS_TO_KEEP = 600  # A key that the platform has withdrawn works no longer than this.
SECONDS_TO_WAIT = 8.0
_MOST_BYTES = 500_000
_ALGORITHMS = ("RS256", "RS384", "RS512")


@dataclass(frozen=True)
class _Fetched:
    time: float
    keys: list[dict[str, Any]]
    fault: str = ""


class PlatformKeys:
    """Launches that come at once share one request, and its failure too."""

    def __init__(self) -> None:
        self._fetched: dict[str, _Fetched] = {}
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def known(self, url: str) -> list[dict[str, Any]]:
        """Returns the keys that were fetched a short while ago, if any."""
        last = self._fetched.get(url)
        return last.keys if last and time.monotonic() - last.time < SECONDS_TO_KEEP else []

    def fetch(self, url: str) -> list[dict[str, Any]]:
        """Returns the keys as the platform has them now."""
        before = self._fetched.get(url)
        with self._locks[url]:
            if self._fetched.get(url) is before:
                try:
                    keys, fault = _download(url), ""
                except (requests.RequestException, ValueError, RecursionError) as error:
                    keys, fault = [], _cause(error)
                self._fetched[url] = _Fetched(time.monotonic(), keys, fault)
            now = self._fetched[url]
        if now.fault:
            raise LaunchError(UNREACHABLE, f"keyset_url {url}: {now.fault}", 502)
        return now.keys


def _download(url: str) -> list[dict[str, Any]]:
    body, until = b"", time.monotonic() + SECONDS_TO_WAIT
    with requests.get(url, timeout=SECONDS_TO_WAIT, allow_redirects=False, stream=True) as answer:
        if answer.status_code != 200:
            raise requests.HTTPError(f"it answers with status {answer.status_code}")
        for piece in answer.iter_content(1024):
            body += piece
            if time.monotonic() > until:
                raise requests.Timeout
            if len(body) > _MOST_BYTES:
                raise ValueError("too large")
    key_set = json.loads(body)
    if not isinstance(key_set, dict) or not isinstance(key_set.get("keys"), list):
        raise ValueError("no keys")
    # The library would take whatever algorithm a key names.
    return [
        key
        for key in key_set["keys"]
        if isinstance(key, dict)
        and key.get("kty") == "RSA"
        and key.get("alg", "RS256") in _ALGORITHMS
    ]


def _cause(error: Exception) -> str:
    match error:
        case requests.HTTPError():
            return str(error)
        case requests.Timeout():
            return "it does not answer in time"
        case requests.exceptions.SSLError():
            return "its certificate is not trusted; name a private authority in REQUESTS_CA_BUNDLE"
        case requests.RequestException():
            return "it cannot be reached"
    return "it holds no key set"

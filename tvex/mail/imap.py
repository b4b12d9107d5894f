"""One folder on the IMAP server. It is opened read-only, so no mail and no flag can change."""

import logging
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from difflib import get_close_matches
from typing import Any, Self
from unicodedata import normalize

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from tvex.classroom.codes import digest
from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.origin import printable
from tvex.intake.sniffing import HEAD_BYTES
from tvex.mail.access import SECONDS_TO_ANSWER, Access, ServerError

_UIDS_A_COMMAND = 500  # Servers limit the length of a line.
_MOST_FOLDERS = 8
_FAILURES = (IMAPClientError, OSError, ValueError)  # the last for an answer that makes no sense
_BYTES_SPELLED = re.compile(r"""\bb(['"])(.*)\1""")

# Without a handler, its warnings would reach stderr beside the one line that says it all.
logging.getLogger("imapclient").addHandler(logging.NullHandler())


class NotHandedOutError(Exception):
    """The server does not give this mail, but may give others."""


@dataclass(frozen=True)
class Listed:
    uid: int
    time: datetime | None  # when the server got it
    is_too_large: bool
    place: str  # which no other mail of the folder ever has


class Folder:
    """Connects in a `with`. Raises `ServerError` if the server or the folder is of no use."""

    def __init__(self, access: Access, name: str) -> None:
        self._access, self._client = access, None
        self._validity: int | None = None
        self.name = normalize("NFC", name)
        if printable(name) != self.name:  # A line break would start another command.
            raise InputError(f"{name!r} is no folder's name")
        server = access.server
        self.key = digest(server.host.lower(), server.port, server.user, self.name)

    def __enter__(self) -> Self:
        self._connected()
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if self._client and not kind:
            with suppress(*_FAILURES):
                self._client.logout()
        self._hang_up()

    def mails(self) -> list[Listed]:
        """Returns all mails, read or not, in the order in which the server got them."""
        client = self._connected()
        found: dict[int, dict[bytes, Any]] = {}
        try:
            uids = client.search()
            for start in range(0, len(uids), _UIDS_A_COMMAND):
                some = uids[start : start + _UIDS_A_COMMAND]
                found |= client.fetch(some, ["INTERNALDATE", "RFC822.SIZE"])
        except _FAILURES as error:
            raise self._error(error) from error
        listed = [self._listed(uid, found.get(uid, {})) for uid in uids]
        return sorted(listed, key=lambda m: (m.time.timestamp() if m.time else 0, m.uid))

    def download(self, mail: Listed) -> bytes:
        """Returns the mail, or its start if it is too large. A broken connection is made anew."""
        item = f"BODY.PEEK[]<0.{HEAD_BYTES}>" if mail.is_too_large else "BODY.PEEK[]"
        for _ in range(2):
            client = self._connected()
            try:
                answer = client.fetch([mail.uid], [item]).get(mail.uid, {})
            except _FAILURES as error:  # Dovecot hangs up on a mail that it cannot read.
                cause = self._said(error)
                self._hang_up()
                continue
            data = answer.get(b"BODY[]", answer.get(b"BODY[]<0>"))
            if isinstance(data, bytes) and mail.time:
                return data
            raise NotHandedOutError(
                "it may just have been moved" if mail.time else "it has no time"
            )
        self._connected()  # If that fails too, the mail is not at fault.
        raise NotHandedOutError(cause)

    def _listed(self, uid: int, facts: dict[bytes, Any]) -> Listed:
        time = None
        with suppress(OverflowError):
            if told := facts.get(b"INTERNALDATE"):
                time = told.replace(tzinfo=told.tzinfo or UTC).astimezone(UTC)
        # The time guards against a restored server that gives the same UIDs out again.
        place = f"{self._validity} {uid} {time.timestamp() if time else 0:.0f}"
        return Listed(uid, time, (facts.get(b"RFC822.SIZE") or 0) > limits.MAIL_BYTES, place)

    def _connected(self) -> Any:
        if self._client is None:
            try:
                self._open()
            except BaseException as error:
                self._hang_up()
                if isinstance(error, _FAILURES):
                    raise self._error(error) from error
                raise
        return self._client

    def _open(self) -> None:
        server, tls = self._access.server, self._access.tls
        is_implicit = server.tls == "implicit"
        self._client = client = IMAPClient(
            server.host, server.port, ssl=is_implicit, ssl_context=tls, timeout=SECONDS_TO_ANSWER
        )
        client.normalise_times = False  # Naive local times are ambiguous one hour a year.
        if server.tls == "starttls":
            if not client.has_capability("STARTTLS"):
                raise self._access.error("the server offers no STARTTLS, so nothing is fetched")
            client.starttls(tls)
        if server.user:
            self._log_in(client)
        elif not client.welcome.startswith(b"* PREAUTH"):
            raise self._access.error("the server needs a login; set mail.imap.user")
        validity = self._examine(client).get(b"UIDVALIDITY", 0)
        if self._validity not in (None, validity):
            raise self._access.error(f"the folder {self.name} was rebuilt meanwhile")
        self._validity = validity

    def _log_in(self, client: Any) -> None:
        user, password = self._access.server.user, self._access.password
        # LOGIN takes only a line of ASCII, but is the one way that all servers know.
        is_simple = (user + password).isascii() and (user + password).isprintable()
        try:
            if is_simple and not client.has_capability("LOGINDISABLED"):
                client.login(user, password)
            else:
                client.plain_login(user, password)
        except LoginError as error:
            cause = f"the server refuses the login of {user}: {self._said(error)}"
            raise self._access.error(cause) from error

    def _examine(self, client: Any) -> dict[bytes, Any]:
        try:
            return dict(client.select_folder(self.name, readonly=True))
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            names = [printable(str(name)) for _, _, name in client.list_folders()]
            if self.name in names:
                cause = f"the folder {self.name} cannot be opened: {self._said(error)}"
            else:
                near = get_close_matches(self.name, names, _MOST_FOLDERS, cutoff=0)
                more = ", …" * (len(names) > len(near))
                cause = f"there is no folder {self.name}; the account has {', '.join(near)}{more}"
            raise self._access.error(cause) from error

    def _hang_up(self) -> None:
        if self._client:
            with suppress(*_FAILURES):
                self._client.shutdown()
        self._client = None

    def _error(self, error: Exception) -> ServerError:
        if isinstance(error, OSError):
            return self._access.error(error)
        advice = "; check mail.imap.port and .tls" * (self._validity is None)
        return self._access.error(f"the connection has failed ({self._said(error)}){advice}")

    def _said(self, error: Exception) -> str:
        words = self._access.discreet(_BYTES_SPELLED.sub(r"\2", str(error))).split()
        return printable(" ".join(words))[:200]

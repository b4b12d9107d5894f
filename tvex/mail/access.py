"""What SMTP and IMAP share: the server's settings, its password, TLS, and words for a failure."""

import os
import socket
import ssl
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from tvex.course.course import Course
from tvex.course.mail_settings import PASSWORD_VARIABLE, Server
from tvex.errors import InputError, TvexError

SECONDS_TO_ANSWER = 60
_Server = TypeVar("_Server", bound=Server)
# Is given the server, and returns what a person has typed, or None if nobody can be asked.
AskPassword = Callable[[Server], str | None]


class ServerError(TvexError):
    """The server cannot be used, so no further mail is tried."""


class PasswordNeededError(InputError):
    """The server has a user, and neither the environment nor a person gave the password."""


@dataclass(frozen=True)
class Access:
    """All that it takes to connect and to log in."""

    server: Server
    tls: ssl.SSLContext | None  # None only where the settings turn it off, so on loopback
    password: str = field(repr=False)

    def error(self, cause: str | OSError) -> ServerError:
        """Returns the error that names the server and the cause."""
        text = cause if isinstance(cause, str) else _explained(cause, self.server)
        return ServerError(f"{self.server}: {self.discreet(text)}")

    def discreet(self, text: str) -> str:
        """Returns a server's words without the password, should it repeat that."""
        return text.replace(self.password, "…") if self.password else text


def configured(server: _Server | None, protocol: str) -> _Server:
    """Returns `settings.mail.smtp` or `.imap`. Raises if there is none, since none is assumed."""
    if server is None:
        raise InputError(
            f"course.toml names no {protocol.upper()} server; add [mail] with "
            f'{protocol}.host = "…" and {protocol}.user = "…"'
        )
    return server


def access_to(course: Course, server: Server, ask: AskPassword | None = None) -> Access:
    """Returns the access to one of the course's servers, without connecting to it.

    The password is the environment's. Only if that has none is `ask` called.
    """
    return Access(server, _tls(course, server), _password(server, ask) if server.user else "")


def password_from_environment(server: Server) -> str | None:
    return os.environ.get(_own_variable(server)) or os.environ.get(PASSWORD_VARIABLE) or None


def _own_variable(server: Server) -> str:
    return f"TVEX_{server.protocol.upper()}_PASSWORD"


def _password(server: Server, ask: AskPassword | None) -> str:
    if password := password_from_environment(server) or (ask and ask(server)):
        return password
    raise PasswordNeededError(
        f"{server}: the password of {server.user} is needed; "
        f"set {PASSWORD_VARIABLE}, or {_own_variable(server)} for this server alone"
    )


def _tls(course: Course, server: Server) -> ssl.SSLContext | None:
    if server.tls == "off":
        return None
    name = course.settings.mail.ca_file
    path = course.folder / os.path.expanduser(name) if name else None  # noqa: PTH111 (never raises)
    try:
        return ssl.create_default_context(cafile=path)
    except ssl.SSLError as error:
        raise InputError(f"mail.ca_file: {path} holds no certificate in PEM format") from error
    except OSError as error:
        raise InputError(f"mail.ca_file: {path}: {error.strerror}") from error


def _explained(error: OSError, server: Server) -> str:
    check = f"check mail.{server.protocol}.port and .tls"
    if isinstance(error, ssl.SSLCertVerificationError):
        return (
            f"its certificate is not trusted ({error.verify_message.rstrip('.')}); check the "
            "host's name, or name your institution's authority in mail.ca_file"
        )
    if isinstance(error, ssl.SSLError):
        return f"TLS has failed ({error.reason or error}); {check}"
    if isinstance(error, socket.gaierror):
        return "no server of this name is found; check the name and the network"
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return f"the server does not answer; {check}"
    if isinstance(error, ConnectionRefusedError):
        return f"no server takes connections there; check mail.{server.protocol}.host and .port"
    return f"the connection has failed ({error.strerror or error})"

"""`[mail]` in `course.toml`: the servers, and how to use them. It never holds a password."""

import ipaddress
import re
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

PASSWORD_VARIABLE = "TVEX_MAIL_PASSWORD"
PASSWORD_KEY = re.compile(r".*(passw|kennwort).*|pass|pwd?", re.IGNORECASE)
NO_PASSWORD = (
    "a password does not belong in this file; delete the line, and type the password when tvex "
    f"asks, or set {PASSWORD_VARIABLE}"
)
_HOST = re.compile(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?")
Tls = Literal["implicit", "starttls", "off"]


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    """Tells by its spelling alone whether the host is this computer. A lookup could be forged."""
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _host(value: Any) -> str:
    host = value.strip().removeprefix("[").removesuffix("]") if isinstance(value, str) else ""
    if not (_address(host) or _HOST.fullmatch(host)):
        raise ValueError('write the name alone, such as "mail.example.org"; the port has its key')
    return host


def _tls(value: Any) -> Any:
    mode = "off" if value is False else value.lower() if isinstance(value, str) else None
    if mode not in ("implicit", "starttls", "off"):
        raise ValueError('write "implicit" (which mail programs call SSL/TLS), "starttls" or "off"')
    return mode


class Server(BaseModel):
    """Of `port` and `tls`, each follows from the other if it is left out."""

    model_config = ConfigDict(extra="forbid", frozen=True)
    protocol: ClassVar[str]
    ports: ClassVar[dict[Tls, int]]
    plain_ports: ClassVar[tuple[int, ...]]  # where a connection starts without TLS

    host: Annotated[str, BeforeValidator(_host)]
    port: Annotated[int, Field(ge=1, le=65535, strict=True)] = 0
    tls: Annotated[Tls, BeforeValidator(_tls)] = "implicit"
    user: str = ""  # without one, there is no login

    @model_validator(mode="before")
    @classmethod
    def _completed(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        tls = given.get("tls", "starttls" if given.get("port") in cls.plain_ports else "implicit")
        return {"tls": tls, "port": cls.ports[_tls(tls)], **given}

    @model_validator(mode="after")
    def _is_private(self) -> Self:
        if self.tls == "off" and not is_loopback(self.host):
            raise ValueError(
                f'tls may be "off" only for localhost, 127.0.0.1 or ::1, and not for {self.host}'
            )
        return self

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class SmtpServer(Server):
    protocol = "smtp"
    ports: ClassVar[dict[Tls, int]] = {"implicit": 465, "starttls": 587, "off": 25}
    plain_ports = (25, 587)


class ImapServer(Server):
    protocol = "imap"
    ports: ClassVar[dict[Tls, int]] = {"implicit": 993, "starttls": 143, "off": 143}
    plain_ports = (143,)

    folder: Annotated[str, Field(min_length=1)] = "INBOX"


Seconds = Annotated[float, Field(ge=0, le=3600, strict=True)]


class MailSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    smtp: SmtpServer | None = None
    imap: ImapServer | None = None
    sender: str = ""  # by default the course's `email`
    ca_file: str = ""  # trusted in place of the system's authorities; relative to the course
    rate: Annotated[float, Field(ge=0.1, strict=True)] = 30  # mails a minute
    retry_after: list[Seconds] = [2, 10, 30]  # the wait before each new attempt
    receipts: bool = False

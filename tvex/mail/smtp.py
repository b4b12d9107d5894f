"""One connection to the SMTP server, and what its refusals mean."""

import base64
import re
import smtplib
import socket
import ssl
from collections.abc import Callable
from contextlib import suppress

from tvex.mail.access import SECONDS_TO_ANSWER, Access

_SECONDS_TO_ACCEPT = 600  # RFC 5321, 4.5.3.2.6: giving up sooner leaves the mail's fate unknown
_CLOSING, _LOGIN_NEEDED, _TOO_BIG = 421, 530, 552
# Postfix, Exim and Exchange refuse a sender only once they have the recipient or the whole mail.
_ABOUT_THE_SENDER = re.compile(
    r"^5\.1\.[78]\b|sender (address rejected|verify failed)|send ?as(denied)?\b"
    r"|authentication (is )?required|not authenticated",
    re.IGNORECASE,
)
_Reply = tuple[int, bytes]


class RefusedError(Exception):
    """The server has not taken this mail, but may take others."""

    def __init__(self, answer: str, *, is_temporary: bool) -> None:
        super().__init__(answer)
        self.is_temporary = is_temporary


class BusyError(Exception):
    """The server has not taken this mail, and takes none for now. The connection is closed."""


class FateUnknownError(Exception):
    """The whole mail has left, and the server's answer has not come."""


class Connection:
    """Raises `ServerError` where it is of no use to try again."""

    def __init__(self, access: Access) -> None:
        self._access = access
        self._smtp: smtplib.SMTP | None = None
        self._has_worked = False
        self.is_used = False  # a server may limit the mails, the errors or the time of a connection

    def open(self) -> None:
        try:
            self._open()
        except OSError as error:
            raise self._failure(error) from error

    def send(self, sender: str, recipient: str, data: bytes, commit: Callable[[], None]) -> None:
        """Hands over one mail, and connects first if need be.

        `commit` is called when all but the final dot has left. Up to then the server must discard
        the mail, as it does if `commit` raises.
        """
        try:
            smtp = self._smtp or self._open()
            self._start(smtp, sender, recipient, len(data))
            smtp.send(data.replace(b"\n.", b"\n.."))
        except OSError as error:  # smtplib's own errors are of this kind too.
            raise self._failure(error) from error
        try:
            commit()
            self._check(self._end(smtp))
        except RefusedError:
            raise
        except BaseException:
            self.drop()
            raise
        self.is_used = True

    def close(self) -> None:
        if self._smtp:
            with suppress(OSError):
                self._smtp.quit()
        self.drop()

    def drop(self) -> None:
        """Hangs up without a word, which in the midst of a mail would become part of it."""
        if self._smtp:
            self._smtp.close()
        self._smtp, self.is_used = None, False

    def _open(self) -> smtplib.SMTP:
        server, tls = self._access.server, self._access.tls
        # Given no name for this computer, smtplib would look it up, which can take long.
        place = server.host, server.port, "[127.0.0.1]"
        if server.tls == "implicit":
            smtp: smtplib.SMTP = smtplib.SMTP_SSL(*place, timeout=SECONDS_TO_ANSWER, context=tls)
        else:
            smtp = smtplib.SMTP(*place, timeout=SECONDS_TO_ANSWER)
        self._smtp = smtp
        if smtp.sock:
            smtp.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # for the lone dot
            own = smtp.sock.getsockname()[0]
            smtp.local_hostname = f"[IPv6:{own}]" if ":" in own else f"[{own}]"
        smtp.ehlo_or_helo_if_needed()
        if server.tls == "starttls":
            if not smtp.has_extn("starttls"):
                raise self._access.error("the server offers no STARTTLS, so nothing is sent")
            smtp.starttls(context=tls)
            smtp.ehlo_or_helo_if_needed()
        if server.user:
            self._log_in(smtp)
        self._has_worked = True
        return smtp

    def _log_in(self, smtp: smtplib.SMTP) -> None:
        """smtplib's own login takes only ASCII, and tries a wrong password once for each method."""
        user, password = self._access.server.user, self._access.password
        methods = smtp.esmtp_features.get("auth", "").upper().split()
        if "PLAIN" in methods:
            command, answers = "AUTH PLAIN", [f"\0{user}\0{password}"]
        elif "LOGIN" in methods:
            command, answers = "AUTH LOGIN", [user, password]
        else:
            advice = "if it needs none, remove mail.smtp.user"
            raise self._access.error(f"the server offers no login with a password; {advice}")
        code, text = smtp.docmd(command)
        for answer in answers:
            if code == 334:
                secret = base64.b64encode(answer.encode(errors="surrogateescape"))
                code, text = smtp.docmd(secret.decode())
                text = text.replace(secret, b"...")
        if code != 235:
            raise self._for_all((code, text), f"the login of {user}")

    def _start(self, smtp: smtplib.SMTP, sender: str, recipient: str, size: int) -> None:
        option = f" SIZE={size}" if smtp.has_extn("size") else ""
        reply = smtp.docmd(f"MAIL FROM:<{sender}>{option}")
        if reply[0] not in (250, _TOO_BIG):
            raise self._for_all(reply, f"the sender {sender}")
        try:
            self._check(reply)
            reply = smtp.docmd(f"RCPT TO:<{recipient}>")
            # On a new connection it may be about this recipient, who must not hold up the others.
            if reply[0] == _CLOSING and not self.is_used and not _is_about_the_sender(reply):
                self.drop()
                raise RefusedError(self._said(reply), is_temporary=True)
            self._check(reply)
            self._check(smtp.docmd("DATA"), expected=3)
        except RefusedError:
            self.is_used = True
            try:
                smtp.rset()
            except OSError:
                self.drop()
            raise

    def _end(self, smtp: smtplib.SMTP) -> _Reply:
        try:
            if smtp.sock:
                smtp.sock.settimeout(_SECONDS_TO_ACCEPT)
            reply = smtp.docmd(".")
            if smtp.sock:
                smtp.sock.settimeout(SECONDS_TO_ANSWER)
        except OSError as error:
            raise FateUnknownError("the connection broke before the server answered") from error
        if reply[0] // 100 not in (2, 4, 5):
            raise FateUnknownError(f"the server's answer makes no sense: {self._said(reply)}")
        return reply

    def _check(self, reply: _Reply, expected: int = 2) -> None:
        code = reply[0]
        if code // 100 == expected:
            return
        if code in (_CLOSING, _LOGIN_NEEDED) or _is_about_the_sender(reply):
            raise self._for_all(reply, "mails from this sender")
        raise RefusedError(self._said(reply), is_temporary=code // 100 != 5)

    def _for_all(self, reply: _Reply, what: str) -> Exception:
        is_final = reply[0] // 100 == 5 and not self.is_used
        self.drop()
        cause = f"the server refuses {what}: {self._said(reply)}"
        if reply[0] == _CLOSING and not _is_about_the_sender(reply):
            cause = f"the server takes no mail for now: {self._said(reply)}"
        return self._access.error(cause) if is_final else BusyError(cause)

    def _failure(self, error: OSError) -> Exception:
        if isinstance(error, smtplib.SMTPResponseException):
            text = error.smtp_error
            reply = error.smtp_code, text if isinstance(text, bytes) else text.encode()
            return self._for_all(reply, "the connection")
        self.drop()
        failure = self._access.error(error)
        if not self._has_worked or isinstance(error, ssl.SSLCertVerificationError):
            return failure
        return BusyError(str(failure).removeprefix(f"{self._access.server}: "))

    def _said(self, reply: _Reply) -> str:
        words = self._access.discreet(reply[1].decode(errors="replace")).split()
        return " ".join([str(reply[0]), *words])[:300]


def _is_about_the_sender(reply: _Reply) -> bool:
    return bool(_ABOUT_THE_SENDER.search(reply[1].decode("latin-1")))

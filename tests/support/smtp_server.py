"""A real SMTP server on loopback, which keeps what it accepts and refuses what it is told to."""

import asyncio
import email
import email.policy
import logging
import ssl
import threading
import warnings
from contextlib import contextmanager
from dataclasses import dataclass, field

from aiosmtpd.smtp import SMTP, AuthResult

USER, PASSWORD = "kim", "sésame ouvre-toi"
HANG_UP = "hang up"  # as a reply: the connection is cut instead


@dataclass
class Accepted:
    sender: str
    recipients: list[str]
    data: bytes

    @property
    def message(self):
        return email.message_from_bytes(self.data, policy=email.policy.default)


@dataclass
class SmtpServer:
    """`replies[STAGE, address]` lists the next replies to MAIL, RCPT or DATA; None accepts.

    A mail whose DATA gets `HANG_UP` is kept, as by a server whose answer is lost.
    """

    tls: str = "off"
    login: bool = False
    port: int = 0
    mails: list[Accepted] = field(default_factory=list)
    replies: dict[tuple[str, str], list[str | None]] = field(default_factory=dict)
    mails_a_connection: int | None = None
    logins: list[bool] = field(default_factory=list)
    connections: int = 0
    on_mail: object = None  # called with each mail that is kept, before the reply

    @property
    def recipients(self):
        return [address for mail in self.mails for address in mail.recipients]

    @property
    def settings(self):
        """Returns the lines that name this server under [mail], with no waiting."""
        user = f'smtp.user = "{USER}"\n' if self.login else ""
        return (
            f'smtp.host = "127.0.0.1"\nsmtp.port = {self.port}\nsmtp.tls = "{self.tls}"\n{user}'
            "rate = inf\nretry_after = [0, 0]\n"
        )

    def authenticate(self, server, session, envelope, mechanism, given):
        self.logins.append((given.login, given.password) == (USER.encode(), PASSWORD.encode()))
        return AuthResult(success=self.logins[-1], handled=False)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if getattr(session, "mails", 0) == self.mails_a_connection:
            return "421 4.7.0 too many messages in this connection"
        if refusal := self._reply(server, "MAIL", address):
            return refusal
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if refusal := self._reply(server, "RCPT", address):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        refusal = self._reply(server, "DATA", envelope.rcpt_tos[0])
        if refusal in (None, HANG_UP):
            self.mails.append(Accepted(envelope.mail_from, envelope.rcpt_tos, envelope.content))
            session.mails = getattr(session, "mails", 0) + 1
            if self.on_mail:
                self.on_mail(self.mails[-1])
        return refusal or "250 OK"

    def _reply(self, server, stage, address):
        planned = self.replies.get((stage, address))
        reply = planned.pop(0) if planned else None
        if reply == HANG_UP:
            server.transport.abort()
        return reply


@contextmanager
def running_smtp(tls="off", certificate=None, *, login=False, **options):
    """Yields an `SmtpServer`. With `tls`, `certificate` is one from trustme.

    With `login`, it takes mail only from `USER` with `PASSWORD`. `options` are aiosmtpd's.
    """
    state, context, loop = SmtpServer(tls, login), None, asyncio.new_event_loop()
    if tls != "off":
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        certificate.configure_cert(context)
    logging.getLogger("mail.log").disabled = True

    def session():
        state.connections += 1
        with warnings.catch_warnings(action="ignore"):  # It cannot see implicit TLS.
            return SMTP(
                state,
                hostname="localhost",
                tls_context=context if tls == "starttls" else None,
                require_starttls=tls == "starttls",
                authenticator=state.authenticate,
                auth_required=login,
                auth_require_tls=tls == "starttls",
                loop=loop,
                **options,
            )

    implicit = context if tls == "implicit" else None
    listener = loop.run_until_complete(loop.create_server(session, "127.0.0.1", 0, ssl=implicit))
    state.port = listener.sockets[0].getsockname()[1]
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    try:
        yield state
    finally:
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        listener.close()
        for task in (tasks := asyncio.all_tasks(loop)):
            task.cancel()
        loop.run_until_complete(asyncio.wait(tasks) if tasks else asyncio.sleep(0))
        loop.close()

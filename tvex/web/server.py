"""Listens on a socket, and runs the app on it with uvicorn."""

import errno
import gc
import ipaddress
import os
import socket
import sys
from collections.abc import Callable, Collection
from contextlib import nullcontext, suppress
from functools import partial

import uvicorn
from starlette.types import ASGIApp

from tvex.classroom.online.collecting import collect_due, is_anything_due
from tvex.course.course import Course
from tvex.errors import InputError
from tvex.web.app import LOOPBACK_NAMES, create_app
from tvex.web.background import Background, Chore

_THIS_MACHINE = ("127.0.0.1", "::1", "::ffff:127.0.0.1")
_CHORES = [Chore("collecting", is_anything_due, partial(collect_due, patient=True))]


class Listener:
    """It listens from the moment that it is made, so its URL works before `run` has begun."""

    def __init__(
        self,
        make_app: Callable[[Collection[str] | None], ASGIApp],
        host: str,
        port: int,
        proxies: Collection[str] = (),
    ) -> None:
        """`make_app` gets the names to answer to, or None for any.

        Only this machine and the addresses of `proxies` may say for whom they forward a request.
        """
        self._socket = _listening(host, port)
        bound, port = self._socket.getsockname()[:2]
        address = ipaddress.ip_address(bound)
        name = socket.gethostname() if address.is_unspecified else host
        name = f"[{name}]" if ":" in name else name
        self.url = f"http://{name}:{port}"
        self.is_local = address.is_loopback
        hosts = LOOPBACK_NAMES | {name.lower()} if self.is_local else None
        config = uvicorn.Config(
            make_app(hosts),
            log_level="warning",
            access_log=False,  # it would record the token and the keys
            forwarded_allow_ips=[*_THIS_MACHINE, *proxies],
            server_header=False,
            ws="none",
            lifespan="off",
            timeout_keep_alive=30,
            timeout_graceful_shutdown=5,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self) -> None:
        with self._socket, suppress(KeyboardInterrupt):
            self._uvicorn.run([self._socket])

    def is_stopping(self) -> bool:
        return self._uvicorn.should_exit

    def stop(self) -> None:
        """Asks the server to stop. Call it from another thread."""
        self._uvicorn.should_exit = True


class Server(Listener):
    """Serves what `create_app` makes, and does the work in the background."""

    def __init__(
        self, course: Course, host: str, port: int, token: str | None, *, students: bool = False
    ) -> None:
        self._background = Background(course, _CHORES)
        self._takes_homework = bool(token or students)
        is_failing = self._background.is_failing
        make_app = partial(create_app, course, token, students=students, is_failing=is_failing)
        super().__init__(make_app, host, port, list(map(str, course.settings.web.proxies)))

    def run(self) -> None:
        with self._background.running() if self._takes_homework else nullcontext():
            super().run()


def tune_process() -> None:
    """Sets the interpreter up for short answers. It is for a process that only serves."""
    # While the engine computes, each step of a save waits this long for its turn.
    sys.setswitchinterval(0.0005)
    # Nobody is answered while the collector walks SymPy's many objects.
    gc.freeze()
    # A desk's page leaves a class's marks behind in cycles, which must not pile up.
    gc.set_threshold(100_000, 1, 2)


def _listening(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
    except (OSError, UnicodeError):
        raise InputError(f"cannot listen on {host!r}: this is no known name or address") from None
    family, kind, protocol, _, address = found[0]
    # Only if the protocol is named does asyncio turn off Nagle's 40 ms of delay.
    listener = socket.socket(family, kind, protocol)
    try:
        if os.name == "posix":  # On Windows, this would let two servers share the port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen(1024)
    except OSError as error:
        listener.close()
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"port {port} is in use; choose another with --port") from error
        raise InputError(f"cannot listen on {host}, port {port}: {error.strerror}") from error
    return listener

"""Counts each client's requests, so that one of them cannot take the server from the others."""

import time
from collections import OrderedDict
from collections.abc import Callable, Hashable

_MOST_CLIENTS = 50_000
_SECONDS_AT_ONCE = 30  # how many seconds' worth of requests may come in one burst


class Rates:
    """A leaky bucket for each client. It is for one thread, and forgets the longest silent."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._empty_at: OrderedDict[Hashable, float] = OrderedDict()

    def wait(self, client: Hashable, per_minute: int) -> float:
        """Counts a request and returns 0, or else the seconds until it would be taken."""
        now = self._clock()
        empty_at = max(now, self._empty_at.pop(client, now))
        wait = max(0, empty_at - now - _SECONDS_AT_ONCE)
        self._empty_at[client] = empty_at if wait else empty_at + 60 / per_minute
        if len(self._empty_at) > _MOST_CLIENTS:
            self._empty_at.popitem(last=False)
        return wait

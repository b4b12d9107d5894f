"""Keeps students' keys out of the server's log, and one fault from filling it."""

import logging
import re
import time

# Half of a key is enough to match, since an error may quote one in part.
_KEY = re.compile(r"[a-z2-7]{24,}|[A-Z2-7]{24,}|[A-Za-z2-7]{48,}")
_LOGGERS = ("tvex", "uvicorn.error", "asyncio", "concurrent.futures")
_SECONDS_OF_QUIET = 60
_log = logging.getLogger("tvex")
_last_said: dict[str, float] = {}


def hide_keys_in_logs() -> None:
    for name in _LOGGERS:
        logging.getLogger(name).addFilter(_without_keys)


def log_fault(error: Exception) -> None:
    """Logs the error in one line, unless the same was logged within the last minute."""
    now, message = time.monotonic(), str(error)
    for old in [text for text, said in _last_said.items() if now - said > _SECONDS_OF_QUIET]:
        del _last_said[old]
    if message not in _last_said:
        _last_said[message] = now
        _log.error("tvex: %s", message)


def _without_keys(record: logging.LogRecord) -> bool:
    # A traceback ends with the exception's message, which may quote anything.
    text = logging.Formatter().format(record)
    record.msg, record.args = _KEY.sub("[hidden]", text), None
    record.exc_info = record.exc_text = record.stack_info = None
    return True

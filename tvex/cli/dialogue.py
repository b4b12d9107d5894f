"""Questions and answers on the terminal."""

import sys

from tvex.cli.output import one_line


class Quit(Exception):
    """The person has had enough, or the input has ended."""


def say(text: str = "", indent: int = 0) -> None:
    for line in text.split("\n"):
        print((" " * indent + one_line(line)).rstrip())


def ask(prompt: str) -> str:
    try:
        answer = input(f"{one_line(prompt)}: ").strip()
    except (EOFError, KeyboardInterrupt):
        print()
        raise Quit from None
    if not sys.stdin.isatty():
        say(answer)
    if answer.casefold() in ("q", "quit"):
        raise Quit
    return answer

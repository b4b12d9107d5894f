"""Runs an exercise's program in Python itself, to check tvex's own model against."""

import re
from itertools import pairwise


class Oracle:
    def __init__(self, lines):
        self.lines = lines
        self.function = _defined(lines)
        self._seen = []
        self._reporting = _defined(self._reporting_lines(), at=self._at)
        self.statements = {
            number
            for number, line in enumerate(lines, 1)
            if line.split()[0] not in ("def", "else:")
        }

    def changed(self, number, text):
        lines = list(self.lines)
        lines[number - 1] = lines[number - 1].replace(lines[number - 1].strip(), text)
        return Oracle(lines)

    def result(self, test):
        return self.function(*test)

    def path(self, test):
        """Returns the lines that a call executes."""
        self._seen.clear()
        self._reporting(*test)
        return list(self._seen)

    def edges(self, tests):
        return {edge for test in tests for edge in pairwise(self.path(test))}

    def _at(self, number, value):
        self._seen.append(number)
        return value

    def _reporting_lines(self):
        for number, line in enumerate(self.lines, 1):
            found = re.fullmatch(r"( *(?:if|while|return|\w+ =) )(.*?)(:?)", line)
            yield f"{found[1]}at({number}, {found[2]}){found[3]}" if found else line


def _defined(lines, **known):
    namespace = {}
    exec("\n".join(lines), known, namespace)  # noqa: S102
    return namespace.popitem()[1]

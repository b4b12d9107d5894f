"""Results go to stdout, progress to stderr. Students' text cannot steer the terminal."""

import shutil
import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack

_GAP = "   "
afterwards = ExitStack()  # What is to be said once the command has ended.


def one_line(text: str) -> str:
    if text.isprintable():
        return text
    spaced = (" " if char.isspace() else char for char in text)
    return "".join(char if char.isprintable() else "\ufffd" for char in spaced)


def progress(message: str) -> None:
    print(one_line(message), file=sys.stderr)


def print_table(heads: Sequence[str], rows: Iterable[Sequence[object]], right: str = "") -> None:
    """Prints a table. `right` lists the heads of the columns that are aligned to the right."""
    from rich.cells import cell_len

    table = [list(heads), *([one_line(str(cell)) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    to_right = [head in right.split(",") for head in heads]
    width = sum(widths) + len(_GAP) * (len(widths) - 1)
    # In a pipe or a file, a row stays one line.
    if sys.stdout.isatty() and width > shutil.get_terminal_size().columns:
        lines = _folded(table, to_right)
    else:
        lines = [_GAP.join(map(_padded, row, widths, to_right)) for row in table]
        lines.insert(1, "─" * width)
    print("\n".join(line.rstrip() for line in lines))


def _padded(text: str, width: int, to_right: bool) -> str:
    from rich.cells import cell_len

    space = " " * (width - cell_len(text))
    return space + text if to_right else text + space


def _folded(table: Sequence[Sequence[str]], to_right: Sequence[bool]) -> list[str]:
    """Rich takes a second for a class, so it lays out only what has to be folded."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    folded = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for head, is_right in zip(table[0], to_right, strict=True):
        folded.add_column(Text(head), justify="right" if is_right else "left", overflow="fold")
    for row in table[1:]:
        folded.add_row(*map(Text, row))
    console = Console()
    with console.capture() as captured:
        console.print(folded)
    return captured.get().splitlines()


def is_confirmed(question: str) -> bool:
    """Asks for a yes. The end of the input is a no."""
    print(f"{question} [y/N] ", end="", flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not (answer and sys.stdin.isatty()):
        print()
    if not answer:
        progress("There was no answer; --yes does it without asking.")
    return answer.strip().lower() in ("y", "yes", "j", "ja")

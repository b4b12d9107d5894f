"""Results go to stdout, progress to stderr. Students' text cannot steer the terminal."""

import sys
from collections.abc import Iterable, Sequence


def one_line(text: str) -> str:
    spaced = (" " if char.isspace() else char for char in text)
    return "".join(char if char.isprintable() else "\ufffd" for char in spaced)


def progress(message: str) -> None:
    print(one_line(message), file=sys.stderr)


def print_table(heads: Sequence[str], rows: Iterable[Sequence[object]], right: str = "") -> None:
    """Prints a table. `right` lists the heads of the columns that are aligned to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for head in heads:
        justify = "right" if head in right.split(",") else "left"
        table.add_column(Text(head), justify=justify, overflow="fold")  # type: ignore[arg-type]
    for row in rows:
        table.add_row(*(Text(one_line(str(cell))) for cell in row))
    # In a pipe or a file, a row stays one line.
    console = Console(width=None if sys.stdout.isatty() else 400)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))

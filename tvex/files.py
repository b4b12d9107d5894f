"""Writes files whole or not at all, with a one-line error."""

import os
from pathlib import Path

from tvex.errors import InputError


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "a file has that name" if folder.is_file() else error.strerror
        raise InputError(f"{folder}: cannot write to this folder: {cause}") from error


def write_file(path: Path, content: bytes | str) -> None:
    make_folder(path.parent)
    draft = path.with_name(f".{os.getpid()}-{path.name[:100]}.part")
    try:
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        except BaseException:
            draft.unlink(missing_ok=True)
            raise
    except OSError as error:
        raise InputError(f"{path}: cannot write this file: {error.strerror}") from error

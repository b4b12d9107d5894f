"""`lti/` in the course's folder: what only the server's own user may read. It outlives a term."""

from pathlib import Path

from tvex.errors import InputError
from tvex.files import write_file

FOLDER = "lti"
KEY_FILE = Path(FOLDER, "key.pem")


def private_folder(course_folder: Path) -> Path:
    """Returns the folder, and makes it if it is missing."""
    folder = course_folder / FOLDER
    if not folder.is_dir():
        try:
            folder.mkdir(0o700, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot make this folder: {error.strerror}") from error
        write_file(folder / ".gitignore", "*\n")
    return folder

import shutil

import pytest

from tests.support.semester import Semester


@pytest.fixture(scope="session")
def issued(tmp_path_factory):
    return Semester.started_in(tmp_path_factory.mktemp("issued"))


@pytest.fixture
def semester(issued, tmp_path, monkeypatch):
    """Returns five students with sheet 2, which has 12 automatic points and 2 for free text."""
    return Semester(shutil.copytree(issued, tmp_path / "course"), monkeypatch)

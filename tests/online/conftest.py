import shutil

import pytest

from tests.support.online import OnlineClass


@pytest.fixture(scope="session")
def opened_online(tmp_path_factory):
    return OnlineClass.started_in(tmp_path_factory.mktemp("online"))


@pytest.fixture
def online(opened_online, tmp_path, monkeypatch):
    """Returns a class of five whose sheet 2 is open in the browser, and due in a week."""
    return OnlineClass(shutil.copytree(opened_online, tmp_path / "course"), monkeypatch)

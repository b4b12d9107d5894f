import pytest

from tests.support.launching import Connected
from tests.support.lti_platform import Platform


@pytest.fixture
def lms(online):
    with Platform(host="localhost") as platform:
        yield Connected(online, platform)

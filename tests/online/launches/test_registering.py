import os
import sys
from pathlib import Path

import pytest

from tests.support.web import client_for
from tvex.course.course import Course
from tvex.errors import InputError
from tvex.lti.extra import obstacles

ENTRY = """
issuer = "https://LMS.example.org:443/moodle"
client_id = "c"
deployments = 3
auth_url = "https://lms.example.org/auth"
token_url = "https://lms.example.org/token"
keyset_url = "https://keys.example.org:8443/jwks"
"""


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('[lti]\nissuer = "https://a.org"', r"lti: .* such as \[lti.moodle\]"),
        ('[lti.m]\nauth_url = "http://a.org"', "lti.m.auth_url: .* https://"),
        ('[lti.m]\nissuer = "a.org"', "lti.m.issuer: copy the whole address"),
        ('[lti.m]\nissuer = "https://a.org; script-src *"', "copy the whole address"),
        ('[lti.m]\nmatch = ["name"]', "lti.m.match: list what"),
        ('[lti.m]\njwks = ""', "lti.m.jwks: unknown setting; a platform has issuer"),
        (f"[lti.a]{ENTRY}[lti.b]{ENTRY}", "a and b have the same issuer and client_id"),
    ],
)
def test_a_faulty_entry_is_named(tmp_path, text, said):
    (tmp_path / "course.toml").write_text(text)
    with pytest.raises(InputError, match=said):
        Course(tmp_path)


def test_only_complete_entries_may_frame_the_pages(tmp_path):
    (tmp_path / "course.toml").write_text(f'[lti.a]{ENTRY}[lti.b]\nissuer = "https://b.org"')
    client, origins = client_for(tmp_path), "https://keys.example.org:8443 https://lms.example.org"
    for path, ancestors in [
        ("/lti/launch", origins),
        ("/homework/key", origins),
        ("/tutor/lti", "'none'"),
    ]:
        assert client.get(path).headers["content-security-policy"].endswith(ancestors)


def test_setup_makes_a_private_key_once_and_prints_an_entry_that_loads(online):
    run = online.tvex("lti", "setup", "--site", "https://lms.example.org/")
    assert "http://127.0.0.1:8000/lti/jwks" in run.out
    key = Path("lti/key.pem").read_bytes()
    assert os.name == "nt" or Path("lti/key.pem").stat().st_mode & 0o077 == 0
    [public] = client_for(online.folder).get("/lti/jwks").json()["keys"]
    assert {"kid", "alg", "n"} <= public.keys()
    assert "d" not in public
    online.configure(run.out[run.out.index("[lti.") :])
    assert online.tvex("report").status == 0
    assert "lacks client_id, deployments" in online.tvex("lti", "setup").err
    assert Path("lti/key.pem").read_bytes() == key


def test_without_the_extra_one_line_names_it(online, monkeypatch):
    monkeypatch.setitem(sys.modules, "pylti1p3", None)
    assert not obstacles(Course(online.folder))
    online.configure(f"[lti.a]{ENTRY}")
    [line] = obstacles(Course(online.folder))
    assert "tvex[lti]" in line
    assert online.tvex("lti", "setup").err == f"tvex: {line}\n"
    assert "tvex[lti]" in client_for(online.folder).get("/lti/login").text

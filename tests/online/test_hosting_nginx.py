"""Runs the set-up of docs/hosting.md, with its addresses and files replaced by the test's."""

import os
import re
import shutil
import socket
import ssl
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest
import trustme

from tests.support.hosting import JPEG, configure, saver, wait_until
from tests.support.semester import ERIKA, MAX
from tests.support.web import TOKEN, Form, running, serving
from tvex import classroom
from tvex.course.course import Course
from tvex.web.server import Server

PAGE = Path(__file__).parents[2] / "docs" / "hosting.md"
# What Debian's nginx.conf puts around a site, with the logs that it has by default.
AROUND = """
daemon off; master_process off; pid {folder}/nginx.pid; error_log {folder}/error.log;
events {{}}
http {{
    access_log {folder}/access.log;
    {temporary}
    {site}
}}
"""


@pytest.fixture(scope="module")
def nginx():
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    return program


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def proxy(nginx, folder, port, replacements):
    """Runs nginx, and yields a TLS context that trusts it."""
    authority, context = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(context)
    certificate = authority.issue_cert("127.0.0.1")
    folder.mkdir()
    certificate.cert_chain_pems[0].write_to_path(folder / "fullchain.pem")
    certificate.private_key_pem.write_to_path(folder / "privkey.pem")
    site = re.search(r"```nginx\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)[1]
    own = {"listen 443": f"listen 127.0.0.1:{port}", "/etc/ssl/tvex": folder}
    for old, new in (replacements | own | {"/var/log/nginx": folder}).items():
        assert old in site
        site = site.replace(old, str(new))
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = " ".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(AROUND.format(folder=folder, temporary=temporary, site=site))
    command = [nginx, "-p", folder, "-e", folder / "error.log", "-c", folder / "nginx.conf"]
    with subprocess.Popen(command) as process:
        try:
            wait_until(lambda: process.poll() is not None or is_listening(port))
            assert process.poll() is None, (folder / "error.log").read_text()
            yield context
        finally:
            process.terminate()


@pytest.mark.parametrize("prefix", ["/tvex", ""])
def test_the_documented_set_up_serves_students_and_tutors(online, nginx, tmp_path, prefix):
    port, logs = free_port(), tmp_path / "nginx"
    origin = f"https://127.0.0.1:{port}"
    url, own = origin + prefix, online.path(ERIKA)
    configure(online.folder, url=url)
    online.hand_in("max.txt", online.text(MAX, {"why_reason": "Wegen der Fehler"}))
    online.grade()
    students = Server(Course(online.folder), "127.0.0.1", 0, None, students=True)
    with serving(online.folder) as desk:
        places = {"http://127.0.0.1:8000": students.url, "http://127.0.0.1:8001": desk}
        with (
            proxy(nginx, logs, port, places | {"location /tvex": f"location {prefix}"}) as tls,
            httpx.Client(verify=tls, trust_env=False, follow_redirects=True, timeout=60) as client,
        ):
            with running(students):
                assert client.get(f"{url}/health").json() == {"status": "ok"}
                assert client.get(f"{url}{own}/").url == url + own
                assert saver(client, url + own)("2-4_DC", "0,3").json()["stored"] == ["2-4_DC"]
                assert client.post(f"{url}{own}/photos", content=JPEG.ljust(3_000_000)).is_success
                too_large = client.post(f"{url}{own}/photos", content=JPEG.ljust(15_000_001))
                assert (too_large.status_code, "15 MB" in too_large.text) == (413, True)

                assert client.get(f"{url}/tutor?token={TOKEN}").url == f"{url}/tutor"
                (cookie,) = client.cookies.jar
                assert (cookie.path, cookie.secure) == (f"{prefix}/tutor", True)
                form = Form(client.get(f"{url}/tutor/queue/1"), "decision")
                form.action = origin + form.action
                decided = form.send(client, {"points": "1,5"}, headers={"origin": origin})
                assert decided.is_success
                assert urlsplit(str(decided.url)).path.startswith(f"{prefix}/tutor")

            assert client.get(url + own, headers={"referer": url + own}).status_code == 502
            with tls.wrap_socket(socket.socket(), server_hostname="127.0.0.1") as raw:
                raw.connect(("127.0.0.1", port))
                raw.sendall(f"GET {prefix}{own}/%zz HTTP/1.1\r\n\r\n".encode())
                assert b"400" in raw.recv(100)
            assert client.get(f"http://127.0.0.1:{port}{prefix}{own}").status_code == 400
    saved = online.saved(ERIKA)
    assert (saved.fields, len(saved.photos)) == ({"2-4_DC": "0,3"}, 1)
    assert not classroom.queue(online.room, "2").groups
    logged = "".join(path.read_text() for path in logs.glob("*.log"))
    assert "GET 502" in logged
    assert own.split("/")[2] not in logged
    assert TOKEN not in logged

import http.client
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import httpx

from tests.support.running import tvex
from tests.support.web import serving


def test_it_prints_working_links_and_leaves_the_folder_empty(tmp_path):
    command = [sys.executable, "-m", "tvex", "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            practice, desk, token = (server.stdout.readline().split()[-1] for _ in range(3))
            assert practice.startswith("http://127.0.0.1:")
            assert desk == f"{practice}tutor?token={token}"
            with httpx.Client(follow_redirects=True, trust_env=False, timeout=60) as client:
                assert "Antworten prüfen" in client.get(f"{practice}practice/2.4").text
                assert "no gradebook here yet" in client.get(desk).text
        finally:
            server.terminate()
    assert not list(tmp_path.iterdir())


def test_practice_only_prints_no_token(tmp_path, monkeypatch):
    monkeypatch.setattr("uvicorn.Server.run", lambda server, sockets: None)
    (line,) = tvex(tmp_path, "serve", "--port", 0, "--practice-only").out.splitlines()
    assert line.startswith("Practice:")


def test_a_port_in_use_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        outcome = tvex(tmp_path, "serve", "--port", port)
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.error_line() == f"tvex: port {port} is in use; choose another with --port"


def test_a_chunked_body_is_refused_before_its_end(tmp_path):
    with serving(tmp_path) as url:
        connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=20)
        connection.putrequest("POST", "/practice/2.4/1")
        connection.putheader("Transfer-Encoding", "chunked")
        connection.endheaders()
        for _ in range(256):
            connection.send(b"3e8\r\n" + b"1" * 1000 + b"\r\n")
        connection.send(b"1\r\n1\r\n")
        assert connection.getresponse().status == 413
        connection.close()

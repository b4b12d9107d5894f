"""Debian's Dovecot on free loopback ports, with its configuration and mails in a temporary folder.

with running_dovecot() as server:
    account = server.account()
    account.deliver(mail, time)
"""

import grp
import os
import pwd
import re
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest
import trustme
from imapclient import IMAPClient

HOST = "127.0.0.1"
PASSWORD = "open sesame"  # for TVEX_IMAP_PASSWORD.
_ATTEMPTS, _SECONDS_TO_START = 5, 30
# The pipe closes however the tests end, even by SIGKILL, and Dovecot is stopped then.
_UNTIL_INPUT_ENDS = '"$0" -F -c "$1" & read -r _; kill $!; wait'

_COMMON = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = {host}
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
first_valid_uid = 1
auth_failure_delay = 0
mail_fsync = never
ssl = {ssl}
namespace inbox {{
  inbox = yes
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""
_UNTIL_2_3 = """
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
mail_location = maildir:{folder}/mail/%u
passdb {{
  driver = static
  args = password={{PLAIN.HEX}}{password_in_hex}
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%u
}}
"""
_SINCE_2_4 = """
dovecot_config_version = 2.4.0
dovecot_storage_version = 2.4.0
ssl_server_cert_file = {folder}/server.pem
ssl_server_key_file = {folder}/server.pem
mail_driver = maildir
mail_home = {folder}/mail/%{{user}}
mail_path = {folder}/mail/%{{user}}
mail_uid = {user}
mail_gid = {group}
passdb static {{
  password = {{PLAIN.HEX}}{password_in_hex}
}}
userdb static {{
}}
"""


@dataclass(frozen=True)
class Dovecot:
    port: int  # plain, and STARTTLS if it was started with `tls`
    tls_port: int  # TLS from the first byte, or 0
    ca_file: Path  # of the authority that signed its certificate

    def account(self):
        """Returns a new account with an empty INBOX."""
        return Account(self, f"tv-{secrets.token_hex(4)}")


@dataclass(frozen=True)
class Account:
    server: Dovecot
    user: str

    def settings(self, tls="off"):
        """Returns the lines that name this account under [mail]. TLS needs `ca_file` too."""
        port = self.server.tls_port if tls == "implicit" else self.server.port
        return (
            f'imap.host = "{HOST}"\nimap.port = {port}\nimap.tls = "{tls}"\n'
            f'imap.user = "{self.user}"\n'
        )

    @contextmanager
    def client(self):
        with IMAPClient(HOST, self.server.port, ssl=False, timeout=_SECONDS_TO_START) as client:
            client.normalise_times = False
            client.login(self.user, PASSWORD)
            yield client

    def deliver(self, mail, time=None, folder="INBOX", flags=()):
        """Adds a mail, or its bytes, as if the server had got it at this time."""
        with self.client() as client:
            if not client.folder_exists(folder):
                client.create_folder(folder)
            client.append(folder, re.sub(rb"\r?\n", b"\r\n", bytes(mail)), flags, time)

    def flags(self, folder="INBOX"):
        """Returns each mail's flags by its UID."""
        with self.client() as client:
            client.select_folder(folder, readonly=True)
            return client.get_flags(client.search())


@contextmanager
def running_dovecot(tls=True):
    """Yields a server that takes any user with `PASSWORD`. Skips without Dovecot, except in CI."""
    program = shutil.which("dovecot") or shutil.which("dovecot", path="/usr/sbin")
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("dovecot must be installed in CI")
        pytest.skip("dovecot is not installed, so fetching mail cannot be tested")
    # Root hands it to an ordinary user, so one configuration serves both.
    owner = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
    # Not pytest's folder: only its owner may enter that, and a socket's path has to be short.
    with tempfile.TemporaryDirectory(prefix="dovecot-", dir="/tmp") as name:
        folder = Path(name)
        _write_certificates(folder)
        os.chown(folder, owner.pw_uid, -1)
        for _ in range(_ATTEMPTS):  # Another process may take a port before Dovecot does.
            port, tls_port = _free_ports()
            server = Dovecot(port, tls_port if tls else 0, folder / "ca.pem")
            _write(folder / "dovecot.conf", _configuration(program, folder, owner, server))
            with _started(program, folder, owner):
                if _comes_up(folder):
                    yield server
                    return
                errors = _errors(folder)
            if "Address already in use" not in errors:
                break
        pytest.fail(f"Dovecot did not start:\n{errors}")


def _write(path, text):
    path.write_text(text)
    path.chmod(0o644)


def _write_certificates(folder):
    authority = trustme.CA()
    certificate = authority.issue_cert(HOST).private_key_and_cert_chain_pem
    _write(folder / "ca.pem", authority.cert_pem.bytes().decode())
    _write(folder / "server.pem", certificate.bytes().decode())


def _free_ports():
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server((HOST, 0))) for _ in range(2)]
        return [each.getsockname()[1] for each in held]


def _configuration(program, folder, owner, server):
    version = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    return ((_UNTIL_2_3 if version.startswith("2.3") else _SINCE_2_4) + _COMMON).format(
        folder=folder,
        host=HOST,
        user=owner.pw_name,
        group=grp.getgrgid(owner.pw_gid).gr_name,
        password_in_hex=PASSWORD.encode().hex(),
        ssl="yes" if server.tls_port else "no",
        port=server.port,
        tls_port=server.tls_port,
    )


def _started(program, folder, owner):
    """Leaving the process's `with` block closes its input, and waits for it."""
    demoted = {"user": owner.pw_uid, "group": owner.pw_gid, "extra_groups": []}
    with (folder / "errors").open("wb") as errors:
        return subprocess.Popen(
            ["sh", "-c", _UNTIL_INPUT_ENDS, program, folder / "dovecot.conf"],
            stdin=subprocess.PIPE,
            stdout=errors,
            stderr=errors,
            cwd=folder,
            start_new_session=True,
            **(demoted if os.geteuid() == 0 else {}),
        )


def _errors(folder):
    return "".join(
        path.read_text() for path in (folder / "errors", folder / "log") if path.exists()
    )


def _comes_up(folder):
    """Dovecot logs its start only once it holds the ports, so no stranger is taken for it."""
    end = time.monotonic() + _SECONDS_TO_START
    while time.monotonic() < end and "Fatal" not in (said := _errors(folder)):
        if "starting up" in said:
            return True
        time.sleep(0.02)
    return False

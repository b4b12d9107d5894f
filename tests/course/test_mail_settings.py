import pytest

from tvex.course.settings import read_settings
from tvex.errors import InputError


@pytest.fixture
def read(tmp_path):
    def mail_settings(text):
        (tmp_path / "course.toml").write_text(text)
        return read_settings(tmp_path / "course.toml").mail

    return mail_settings


@pytest.mark.parametrize(
    ("protocol", "more", "port", "tls"),
    [
        ("smtp", "", 465, "implicit"),
        ("smtp", "port = 587", 587, "starttls"),
        ("smtp", 'tls = "STARTTLS"', 587, "starttls"),
        ("smtp", "port = 2525", 2525, "implicit"),
        ("imap", "", 993, "implicit"),
        ("imap", "port = 143", 143, "starttls"),
    ],
)
def test_port_and_tls_follow_from_each_other(read, protocol, more, port, tls):
    server = getattr(read(f'[mail.{protocol}]\nhost = "mail.example"\n{more}'), protocol)
    assert (server.port, server.tls) == (port, tls)


def test_no_server_is_assumed(read):
    assert (read("[mail]").smtp, read("").imap) == (None, None)


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST", "127.0.0.1", "127.8.9.1", "[::1]"])
def test_tls_may_be_off_on_loopback(read, host):
    assert read(f'[mail.smtp]\nhost = "{host}"\ntls = "off"').smtp.tls == "off"


@pytest.mark.parametrize("off", ['"off"', "false"])
@pytest.mark.parametrize(
    "host", ["mail.example", "localhost.example", "127.0.0.1.example", "192.0.2.1", "2001:db8::1"]
)
def test_tls_must_be_on_elsewhere(read, host, off):
    with pytest.raises(InputError, match=f"only for localhost.*not for {host}"):
        read(f'[mail.imap]\nhost = "{host}"\ntls = {off}')


@pytest.mark.parametrize(
    "text",
    [
        'password = "s3cret"',
        '[mail]\nhost = "a"\nPasswort = "s3cret"',
        '[mail]\nsmtp_password = "s3cret"',
        '[mail.smtp]\nhost = "a"\nport = "x"\npassword = "s3cret"',
    ],
)
def test_a_password_is_refused_and_not_repeated(read, text):
    with pytest.raises(InputError, match="TVEX_MAIL_PASSWORD") as raised:
        read(text)
    assert "s3cret" not in str(raised.value)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('host = "a"', "smtp.host or imap.host"),
        ('smtp.host = "a:587"', "the name alone"),
        ('smtp.user = "kim"', "mail.smtp.host"),
        ('smtp = "mail.example"', "host = "),
        ('smtp = { host = "a", tls = true }', '"starttls"'),
        ('smtp = { host = "a", prot = 25 }', "did you mean port"),
        ("rate = 0", "mail.rate"),
    ],
)
def test_a_slip_gets_advice(read, text, advice):
    with pytest.raises(InputError, match=advice):
        read(f"[mail]\n{text}")

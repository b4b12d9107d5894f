import email
import email.policy

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tvex.classroom.mail_headers import header_text, mail_address
from tvex.classroom.mail_message import Mail, course_mailbox, without_stamp
from tvex.course.settings import Settings

SENDER = mail_address("Prof. Dr. Größe, Kim", "tv@example.org")
BITS = ["Müller-Lüdenscheidt", "von und zu ", "李", "😀", "=?utf-8?q?a?=", "\r\nBcc: x@y.example"]
TEXTS = st.lists(st.sampled_from([*BITS, *' ,;:."\\<>()@']) | st.text(max_size=3), max_size=25).map(
    "".join
)


def parsed(mail):
    data = mail.as_bytes()
    assert data.isascii() and max(map(len, data.split(b"\r\n"))) <= 998
    assert data.count(b"\n") == data.count(b"\r") == data.count(b"\r\n")
    return email.message_from_bytes(data, policy=email.policy.default)


@settings(max_examples=30)
@given(TEXTS)
@example("Maximiliane Alexandra Freifrau von und zu Hohenstein-Ludwigslust, geb. Mustermann, Dr.")
@example("Müller-Lüdenscheidt, " * 5)
@example('"' * 400)
@example("😀" * 400)
def test_any_name_stays_one_recipient(name):
    recipient = mail_address(name, "a@example.org")
    message = parsed(Mail(SENDER, recipient, name, "text"))
    (address,) = message["To"].addresses
    assert address.addr_spec == "a@example.org" and "Bcc" not in message
    assert address.display_name == recipient.name
    assert message["Subject"] == header_text(name)
    assert message["From"].addresses[0].display_name == SENDER.name


@pytest.mark.parametrize(
    ("typed", "used"),
    [
        (" o'neil+tv@Example.org ", "o'neil+tv@Example.org"),
        ("a@München.example", "a@xn--mnchen-3ya.example"),
        ("a@straße.example", "a@xn--strae-oqa.example"),
        *[(typed, None) for typed in ("", "a", "a@", "@b", "jürgen@b.example", "a b@c.example")],
        *[(typed, None) for typed in ("a@b.example, c@d.example", "a@b..example", "a@b>\r\nDATA")],
    ],
)
def test_an_address_is_one_mailbox_in_ascii(typed, used):
    mailbox = mail_address("", typed)
    assert (mailbox and mailbox.address) == used


@given(st.text(), st.binary(max_size=200))
@example("--=_tvex\n.\n" + "ü " * 90, bytes(57))
def test_text_and_files_come_back(text, pdf):
    message = parsed(Mail(SENDER, None, "", text, {"ä b.pdf": pdf, "a+b.txt": "ü\n".encode()}))
    assert message.get_body().get_content().splitlines() == text.splitlines()
    files = {part.get_filename(): part.get_content() for part in message.iter_attachments()}
    assert files == {"ä b.pdf": pdf, "a+b.txt": "ü\r\n"}


def test_a_course_without_an_address_still_has_date_and_sender():
    mail = Mail(course_mailbox(Settings()), SENDER, "Blatt", "text")
    message = parsed(mail)
    assert message["Date"].datetime.tzinfo and not message["From"].defects
    assert message["From"].groups[0].display_name == "Test und Verlässlichkeit"
    assert message["Message-ID"] != parsed(mail)["Message-ID"]
    assert without_stamp(mail.as_bytes()) == without_stamp(mail.as_bytes())

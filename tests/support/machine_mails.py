"""Writes the mails of machines, shaped like those of the servers that they are named after."""

from email.message import EmailMessage

COURSE = "tv@example.org"
REFUSAL = "550 5.1.1 User unknown"


def mail(sender, to, subject, text, files=(), **headers):
    """`files` are names with bytes. A header's name has `_` for `-`."""
    made = EmailMessage()
    made["From"], made["To"], made["Subject"] = sender, to, subject
    for name, value in headers.items():
        made[name.replace("_", "-")] = value
    made.set_content(text)
    for name, data in files:
        made.add_attachment(data, "application", "octet-stream", filename=name)
    return made


def _raw(head, *parts):
    """Each part is a content type with its body."""
    pieces = [
        f"--cut\nContent-Type: {kind}\n\n".encode() + (body.encode() if str(body) == body else body)
        for kind, body in parts
    ]
    return b"\n".join([f'{head}; boundary="cut"\n'.encode(), *pieces, b"--cut--\n"])


def _status(address, action="failed"):
    return "message/delivery-status", (
        f"Reporting-MTA: dns; mx.example.org\n\nFinal-Recipient: rfc822; {address}\n"
        f"Action: {action}\nStatus: 5.1.1\nDiagnostic-Code: smtp; {REFUSAL}\n"
    )


def _report(sender, subject, original, kind="delivery-status"):
    return (
        f"From: {sender}\nTo: {original['From']}\nSubject: {subject}\n"
        f"Date: Fri, 10 Jan 2020 09:00:00 +0000\n"
        f"Content-Type: multipart/report; report-type={kind}"
    )


def postfix(original, action="failed", final=None):
    head = _report("MAILER-DAEMON@mx.example.org (Mail Delivery System)", "Zurück", original)
    return _raw(
        f"Return-Path: <>\nAuto-Submitted: auto-replied\n{head}",
        ("text/plain", "This is the mail system at host mx.example.org, port 25."),
        _status(final or original["To"], action),
        ("message/rfc822", bytes(original)),
    )


def headers_only(original):
    head = _report("Mailsystem <hilfe@example.org>", "Problem", original)
    headers = bytes(original).partition(b"\n\n")[0]
    return _raw(
        head, ("text/plain", "1 Fehler"), _status("x@y.example"), ("text/rfc822-headers", headers)
    )


def cut_off(original):
    head = _report("Mail Delivery Subsystem <mailer-daemon@googlemail.com>", "Failure", original)
    whole = bytes(original)
    returned = ("message/rfc822", whole[: len(whole) // 2] + b"\n----- Message truncated -----")
    icon = ('image/png; name="icon.png"\nContent-ID: <icon.png>', b"\x89PNG\r\n")
    return _raw(head, ("text/plain", "Address not found"), icon, _status(original["To"]), returned)


def international(original):
    head = _report("postmaster@example.org", "Zurück", original, "global-delivery-status")
    status = ("message/global-delivery-status", _status(original["To"])[1])
    return _raw(head, ("text/plain", "Fehler 1"), status, ("message/global", bytes(original)))


def exchange(original):
    """Outlook saves a report as a plain mail with the original attached."""
    text = f"Fehler bei der Zustellung an:\n{original['To']}\nRemote Server returned '{REFUSAL}'"
    subject = f"[EXTERN] Unzustellbar: {original['Subject']}"
    made = mail("postmaster@example.org", original["From"], subject, text)
    made.add_attachment(original)
    return bytes(made)


def exim(original):
    return (
        f"From: Mail Delivery System <Mailer-Daemon@mx.example.org>\nTo: {original['From']}\n"
        f"X-Failed-Recipients: {original['To']}\nSubject: Mail delivery failed\n\n"
        f"  {original['To']}\n    host mx.example.org [192.0.2.1]: {REFUSAL}\n\n"
        "------ This is a copy of the message, including all the headers. ------\n\n"
    ).encode() + bytes(original)


def qmail(original):
    return (
        f"From: MAILER-DAEMON@mx.example.org\nTo: {original['From']}\nSubject: failure notice\n\n"
        f"Hi. This is the qmail-send program.\n\n<{original['To']}>:\nRemote host said: {REFUSAL}\n"
        "\n--- Below this line is a copy of the message.\n\n"
    ).encode() + bytes(original)


def null_path(original):
    made = mail("mta@example.org", original["From"], "Courrier non distribué", REFUSAL)
    made["Return-Path"] = "<>"
    made.add_attachment(original)
    return bytes(made)


def read_receipt(original):
    head = _report(original["To"], "Lu : Blatt 2", original, "disposition-notification")
    fields = f"Final-Recipient: rfc822; {original['To']}\nDisposition: manual-action; displayed\n"
    return _raw(
        head, ("text/plain", "Lu le 10/1 à 9 h"), ("message/disposition-notification", fields)
    )


BOUNCES = (postfix, headers_only, cut_off, international, exchange, exim, qmail, null_path)

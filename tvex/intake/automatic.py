"""Recognises the mails that machines write: bounces, read receipts and out-of-office replies.

A single weak sign proves nothing. Scanners, platforms and forwarding rules set `Auto-Submitted`
or an empty return path too, and a student may choose any subject.
"""

import re
from collections.abc import Iterator
from email.message import Message
from itertools import islice

from tvex.intake import limits
from tvex.intake.decoding import decode_text
from tvex.intake.envelopes import MachineKind, MachineSigns
from tvex.intake.html_text import read_html
from tvex.intake.mail_parts import (
    addresses,
    children,
    forwarded,
    header,
    is_forwarded,
    message_ids,
    parse_head,
    parse_mail,
    payload,
    subject_of,
)
from tvex.intake.origin import printable
from tvex.intake.quoting import split_lines
from tvex.quoting import cut

_STATUS_PARTS = ("message/delivery-status", "message/global-delivery-status")
_HEADER_PARTS = ("text/rfc822-headers", "message/global-headers")
_DAEMON = re.compile(r"(?:m|mail(?:er)?[-_.]?)daemon\b|microsoftexchange[0-9a-f]{32}@", re.I)
_NOBODY = re.compile(r"\b(?:postmaster|(?:no|do[-_.]?not)[-_.]?reply[^@]{0,64})@|<>", re.I)
_NO_WAY_BACK = re.compile(r"< ?>|<?mailer-daemon\b", re.I)
_ARRIVED = {"delivered", "relayed", "expanded"}
_REPLY_HEADERS = ("X-Autoreply", "X-Autorespond", "X-Autoresponder", "X-Vacation")
_MACHINE_HEADERS = ("X-MS-Exchange-Inbox-Rules-Loop", "X-MS-Exchange-Generated-Message-Source")
_LIST_HEADERS = ("List-Id", "List-Unsubscribe", "List-Post", "Mailing-List")
_TAGS = re.compile(r"(?:(?:\[[^\]]{0,40}\]|\*+[\w ]{0,20}\*+) ?)*")  # "[EXTERN] ", "***SPAM*** "
_FORWARD = re.compile(r"(?:fwd?|wg) ?:", re.I)
_SUBJECTS: dict[MachineKind, str] = {
    "delay notice": r"delayed mail|delivery delayed|delivery status notification \(delay|"
    r"warning: (?:message .* delayed|could not send)|(?:zustellung|übermittlung) verzögert",
    "delivery notice": r"(?:delivered|relayed|zugestellt|übermittelt):|successful mail delivery|"
    r"delivery status notification \((?:success|relay)",
    "bounce": r"undeliver(?:able|ed)\b|unzustellbar|nicht zustellbar|(?:returned|failed) mail|"
    r"failure notice|(?:\w+ )?delivery (?:has )?(?:fail|status notification)|non-?delivery|"
    r"(?:mail|message) could not be delivered|mail (?:system )?error|automatically rejected|"
    r"zustellung fehlgeschlagen|benachrichtigung (?:über den|zum) zustell",
    "read receipt": r"(?:(?:not )?read|(?:nicht )?gelesen):|(?:read|return) receipt|"
    r"lesebestätigung|empfangsbestätigung \(",
    "auto-reply": r"automati(?:c|sche) (?:reply|response|antwort)|auto[- ]?(?:reply|response|"
    r"antwort)|(?:auto|abwesend|vacation):|abwesenheits(?:notiz|nachricht|meldung)|"
    r"out of (?:the )?office",
}
_AWAY = re.compile(
    r"out of (?:the )?office|on (?:vacation|holiday|leave)|\baway\b|automatic(?:ally generated)? "
    r"(?:reply|response)|abwesen|nicht (?:im büro|erreichbar)|außer haus|im urlaub|"
    r"automatische antwort",
    re.I,
)
# Exim, qmail and Sendmail put the returned mail into their text, below a line like this.
_COPY_FOLLOWS = re.compile(
    rb"^ *-{2,} ?(?:this is a copy of|below this line is|the header of the original|"
    rb"original message|(?:unsent )?message (?:header )?follows)[^\n]*\n(?:\s*+--[^\n]*\n)*",
    re.I | re.M,
)
_ADDRESS = re.compile(r"[\w.+\-']{1,64}@[\w\-]{1,63}(?:\.[\w\-]{1,63})+")
_REFUSAL = re.compile(r"(?<![\w.:])[45]\d\d[ \-][^\n]+")
_TEXT_BYTES, _REASON_LENGTH = 20_000, 160


def machine_signs(mail: Message) -> MachineSigns:
    """Returns what shows that no person wrote this mail, and what a report says."""
    try:
        return _signs(mail)
    except (ValueError, TypeError, LookupError, RecursionError):  # the parser's, on a broken part
        return MachineSigns()


def copy_in_text(report: Message) -> Message | None:
    """Returns the mail that a bounce repeats in its own text, if it does."""
    for part in _own_parts(report):
        is_text = part.get_content_type() == "text/plain"
        if is_text and (found := _COPY_FOLLOWS.search(data := payload(part))):
            copy = parse_mail(data[found.end() :])
            return copy if copy.keys() else None
    return None


def _signs(mail: Message) -> MachineSigns:
    kind, is_certain = _kind(mail)
    is_bulk = _token(mail, "Precedence") in ("bulk", "list", "junk") or _has(mail, _LIST_HEADERS)
    if kind not in ("bounce", "delay notice"):
        return MachineSigns(kind, is_certain, is_bulk)
    others = {"", *_ARRIVED, *(["delayed"] if kind == "bounce" else [])}
    blocks = [block for block in _status_blocks(mail) if _token(block, "Action") not in others]
    named = [header(b, name) for b in blocks for name in ("Original-Recipient", "Final-Recipient")]
    text, returned = _own_text(mail), _returned(mail) or Message()
    diagnoses = (header(block, "Diagnostic-Code").partition(";")[2] for block in blocks)
    reason = next(filter(None, diagnoses), "") or "".join(_REFUSAL.findall(text)[:1])
    mentioned = " ".join(address for _, address in addresses(returned, "To")) or text
    return MachineSigns(
        *(kind, is_certain, is_bulk),
        failed=_addresses_in(" ".join([*named, header(mail, "X-Failed-Recipients")])),
        mentioned=_addresses_in(mentioned),
        reason=printable(cut(reason, _REASON_LENGTH)),
        returned_subject=subject_of(returned),
        returned_id="".join(message_ids(header(returned, "Message-ID"))[:1]),
    )


def _kind(mail: Message) -> tuple[MachineKind, bool]:
    sender, subject = header(mail, "From"), subject_of(mail)
    by_subject = _kind_by_subject(subject)
    is_daemon = any(_DAEMON.match(address) for _, address in addresses(mail, "From"))
    is_daemon = is_daemon or bool(_DAEMON.match(sender))
    is_machine = (
        is_daemon
        or _token(mail, "Auto-Submitted") not in ("", "no")
        or bool(_NO_WAY_BACK.match(header(mail, "Return-Path")))
        or bool(_NOBODY.search(sender))
        or _has(mail, _MACHINE_HEADERS)
    )
    if _FORWARD.match(subject) and not is_machine:  # It may keep a bounce's type and parts.
        return "", False
    is_report = mail.get_content_type() == "multipart/report"
    if is_report and "disposition-notification" in header(mail, "Content-Type").lower():
        return "bounce" if by_subject == "bounce" else "read receipt", True  # Sieve rejects so.
    if (is_report or is_machine) and (
        actions := {_token(block, "Action") for block in _status_blocks(mail)} - {""}
    ):
        if actions - _ARRIVED - {"delayed"}:
            return "bounce", True
        return "delay notice" if "delayed" in actions else "delivery notice", True
    if (
        is_report
        or is_daemon
        or _has(mail, ("X-Failed-Recipients", "X-MS-Exchange-Message-Is-Ndr"))
    ):
        return by_subject or "bounce", True
    says_so = _token(mail, "Auto-Submitted") == "auto-replied" or _has(mail, _REPLY_HEADERS)
    if says_so or _token(mail, "Precedence") == "auto_reply":
        return by_subject or ("bounce" if _comes_back(mail) else "auto-reply"), True
    if by_subject:
        return by_subject, is_machine or (by_subject == "bounce" and _comes_back(mail))
    if not is_machine:
        return "", False
    if _comes_back(mail):
        return "bounce", True
    return "auto-reply" if _AWAY.search(
        f"{subject}\n{_own_words(mail)}"
    ) else "automatic mail", False


def _kind_by_subject(subject: str) -> MachineKind:
    """Only the start counts: "Fwd: Undeliverable" and "Re: Out of office" are a person's."""
    tags = _TAGS.match(subject)
    rest = subject[tags.end() if tags else 0 :]
    return next((kind for kind, start in _SUBJECTS.items() if re.match(start, rest, re.I)), "")


def _comes_back(mail: Message) -> bool:
    """Tells whether it carries a mail back to the one who sent that."""
    senders = {at.casefold() for _, at in addresses(_returned(mail) or Message(), "From")}
    return any(at.casefold() in senders for _, at in addresses(mail, "To"))


def _returned(report: Message) -> Message | None:
    for part in _own_parts(report):
        if is_forwarded(part):
            return forwarded(part)
        if part.get_content_type() in _HEADER_PARTS:
            inner = children(part) if part.is_multipart() else []
            return inner[0] if inner else parse_head(payload(part))
    return copy_in_text(report)


def _own_parts(mail: Message) -> Iterator[Message]:
    """Yields the mail's parts, without looking into the mails that it carries."""
    ahead = [mail]
    while ahead:
        part = ahead.pop()
        if part.get_content_maintype() == "multipart" and part.is_multipart():
            ahead += children(part)[limits.MAIL_PARTS :: -1]
        else:
            yield part


def _status_blocks(mail: Message) -> Iterator[Message]:
    """Yields RFC 3464's groups of fields: one for the mail, and one for each recipient."""
    for part in _own_parts(mail):
        if part.get_content_type() in _STATUS_PARTS and part.is_multipart():
            for block in children(part):
                yield block
                # Of the international kind, the parser takes all but the first group for a text.
                rest = re.split(rb"\n\r?\n", payload(block))
                yield from map(parse_mail, islice(filter(None, rest), limits.MAIL_PARTS))


def _own_text(mail: Message) -> str:
    for part in _own_parts(mail):
        if part.get_content_type() in ("text/plain", "text/html"):
            data = _COPY_FOLLOWS.split(payload(part)[:_TEXT_BYTES], maxsplit=1)[0]
            text = decode_text(data, part.get_content_charset())
            return read_html(text).text if part.get_content_subtype() == "html" else text
    return ""


def _own_words(mail: Message) -> str:
    return "\n".join(line.text for line in split_lines(_own_text(mail), True) if not line.depth)


def _addresses_in(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(printable, _ADDRESS.findall(text))))


def _token(mail: Message, name: str) -> str:
    """Returns a header's first word, without parameters and comments."""
    return re.split(r"[\s;(]", header(mail, name), maxsplit=1)[0].lower()


def _has(mail: Message, names: tuple[str, ...]) -> bool:
    return any(name in mail and _token(mail, name) not in ("no", "false") for name in names)

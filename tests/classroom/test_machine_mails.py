"""Bounces, auto-replies and the course's own mails are no submissions, and hide none."""

import email
import email.policy
from pathlib import Path

from tests.support import machine_mails as machines
from tests.support.machine_mails import BOUNCES, COURSE, REFUSAL, mail
from tests.support.mailing import picture, quoted
from tests.support.semester import ADDRESS, ERIKA, MAX, scan

AWAY = "Ich bin bis zum 12.1. nicht im Büro. In dringenden Fällen: Raum 3b, Durchwahl = 4711."


def answer_file(student):
    return Path(f"build/sheet-2/answers/{student}.txt").read_bytes()


def filled(semester, student=ERIKA):
    return [("blatt.txt", semester.text(student, semester.key(student)))]


def sent_sheet(semester):
    files = [("sheet.pdf", semester.blank(ERIKA)), ("sheet.txt", answer_file(ERIKA))]
    return mail(COURSE, ADDRESS[ERIKA], "TV: Blatt 2", "Abgabe in 7 Tagen.", files)


def graded(semester, mails):
    """Returns the submissions, and each mail's problem by the mail's name."""
    for name, data in mails.items():
        semester.hand_in(f"{name}.eml", bytes(data))
    report = semester.grade()
    problems = {p["file"].split("/")[1][:-4]: p["message"] for p in report["problems"]}
    return report["submissions"], problems


def stored(semester):
    with semester.room.book.reading() as ledger:
        return ledger.files()


def test_each_kind_of_bounce_names_the_student_and_stores_nothing(semester):
    original = sent_sheet(semester)
    bounces = {kind.__name__: kind(original) for kind in BOUNCES}
    bounces["forwarded address"] = machines.postfix(original, final="erika@elsewhere.example")
    _, problems = graded(semester, bounces)
    assert stored(semester) == []
    assert problems.keys() == bounces.keys()
    whom = f"Erika Mustermann ({ERIKA}) at {ADDRESS[ERIKA]}"
    for name, message in problems.items():
        assert message.startswith(f'bounce: the mail "TV: Blatt 2" to {whom} did not arrive'), name
        assert REFUSAL in message and "carries" not in message, name


def test_other_answers_of_machines_are_listed_and_store_nothing(semester):
    original, erika = sent_sheet(semester), ADDRESS[ERIKA]
    blank = [("sheet.pdf", semester.blank(ERIKA))]
    solution = [("a.pdf", Path(f"build/sheet-2/solutions/{ERIKA}.pdf").read_bytes())]
    echo = f"{AWAY}\n\n{quoted(answer_file(ERIKA).decode())}"
    logo = [("logo.png", picture((300, 200), "Firma"))]
    mails = {
        "delay notice": machines.postfix(original, "delayed"),
        "delivery notice": machines.postfix(original, "delivered"),
        "read receipt": machines.read_receipt(original),
        "auto-reply 1": mail(erika, COURSE, "Re: x", AWAY, logo, Auto_Submitted="Auto-Replied (v)"),
        "auto-reply 2": mail(erika, COURSE, "Automatische Antwort: Blatt 2", AWAY),
        "auto-reply 3": mail(
            erika, COURSE, "Out of Office: Blatt 2", "Back on 12/1, room 3b", blank
        ),
        "auto-reply 4": mail(erika, COURSE, "AW: x", echo, Auto_Submitted="auto-generated"),
        "auto-reply 5": mail(erika, COURSE, "Re: x", "Danke!", blank, X_Autoreply="yes"),
        "auto-reply 6": mail(erika, COURSE, "Re: x", AWAY, solution, Precedence="auto_reply"),
        "automatic mail": mail("help@example.org", COURSE, "#7", "Nr. 7", blank, Return_Path="<>"),
        "mail from a list": mail("news@example.org", COURSE, "News", "3 Tipps", List_Id="<n.org>"),
        "mail of the course itself 1": original,
        "mail of the course itself 2": mail(COURSE, COURSE, "Probe", "Test 1", blank + solution),
        "mail of the course itself 3": mail(
            COURSE, erika, "Re: x", filled(semester)[0][1].decode()
        ),
    }
    _, problems = graded(semester, mails)
    assert stored(semester) == []
    assert problems.keys() == mails.keys()
    for name, message in problems.items():
        assert message.startswith(name.rstrip(" 123456")), name


def test_a_filled_sheet_in_a_bounce_or_an_auto_reply_is_named_but_does_not_count(semester):
    files, erika = filled(semester), ADDRESS[ERIKA]
    mails = {
        "bounce": machines.postfix(mail(COURSE, erika, "Zurück", "Anbei.", files)),
        "reply": mail(erika, COURSE, "Re: x", AWAY, files, Auto_Submitted="auto-replied"),
    }
    _, problems = graded(semester, mails)
    assert stored(semester) == []
    assert ["it carries blatt.txt" in message for message in problems.values()] == [True, True]


def test_real_hand_ins_count_whatever_their_headers_say(semester):
    files, erika = filled(semester), ADDRESS[ERIKA]
    own = mail(erika, "typo@example.org", "Blatt 2", "Anbei.", files)
    mails = {
        "platform": mail(
            "noreply@x.org", COURSE, "Neu", "1", files, Auto_Submitted="auto-generated"
        ),
        "null path": mail("copier@x.org", COURSE, "Scan", "1 Seite", files, Return_Path="<>"),
        "list": mail("e@private.example", COURSE, "[tv] TV", "Anbei.", files, List_Id="<tv.org>"),
        "subject": mail(erika, COURSE, "Unzustellbar: Blatt 2", "Nochmal.", files),
        "reply to an auto-reply": mail(erika, COURSE, "Re: Out of office", "Anbei.", files),
        "not automatic": mail(erika, COURSE, "TV", "Anbei.", files, Auto_Submitted="no"),
        "outlook": mail(erika, COURSE, "TV", "Anbei.", files, X_Auto_Response_Suppress="All"),
        "lecturer's forward": mail(COURSE, COURSE, "Fwd: 2", "Anbei.", files),
        "redirected bounce": machines.postfix(own),
    }
    for kind in (machines.postfix, machines.exim, machines.qmail):
        forward = mails[kind.__name__] = mail(erika, COURSE, "Fwd: Undeliverable", "Anbei.")
        forward.add_attachment(email.message_from_bytes(kind(own), policy=email.policy.default))
    submissions, problems = graded(semester, mails)
    assert problems == {}
    assert sorted(s["file"].split("/")[1][:-4] for s in submissions) == sorted(mails)
    assert semester.result(ERIKA).points == 12


def test_a_scanner_s_pages_and_a_student_s_excuse_reach_a_person(semester, monkeypatch):
    monkeypatch.setattr("tvex.scanning.is_installed", lambda: False)
    pages = [("scan.pdf", scan())]
    mails = {
        "scan": mail("copier@x.org", COURSE, "Scan", "1", pages, Auto_Submitted="auto-generated"),
        "excuse": mail(ADDRESS[MAX], COURSE, "Abwesenheit", "Ich bin im Urlaub, geht es später?"),
    }
    mails["passed on"] = mail(COURSE, COURSE, "Fwd: Frage", "Anbei.")
    mails["passed on"].add_attachment(mail(ADDRESS[ERIKA], COURSE, "Frage", "Gilt 2b noch?"))
    graded(semester, mails)
    assert [file.outcome.state for file in stored(semester)] == ["waiting"] * 3

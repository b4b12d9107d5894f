"""A student's pages speak their language, and call answers as the sheet does."""

import re
from pathlib import Path

from tests.support.semester import ERIKA, MAX
from tests.support.sheet_page import Device
from tests.support.web import client_for, text_of
from tvex.classroom.online.publishing import open_sheet
from tvex.document.model import Entry, Field
from tvex.typeset.spoken_names import named_box


def test_list_and_receipt_follow_the_students_own_sheet(online):
    online.configure('[sheets.b]\nexercises = ["2.12"]\n')
    for student, lang in ((ERIKA, "de"), (MAX, "en")):
        Path("one.csv").write_text(f"Matrikelnummer;Name\n{student};Some One\n")
        options = ("--sheet=b", "--engine=typst", "--roster=one.csv", f"--lang={lang}")
        assert online.tvex("generate", *options).status == 0
    open_sheet(online.room, "b", author="test")
    client, path = client_for(online.folder), online.path(MAX, "b")
    assert "Sheets of" in text_of(client.get(path.removesuffix("/b")))

    Device(client, path).save({"2-12_FC_each_2": "0.25"})
    assert "“syntax check”" in client.get(f"{path}/receipt").text
    text = client.get(f"{path}/receipt.txt").text
    assert re.search(r"Tests as filters\n.*\(blank\)\n  a\) FC “syntax check”: 0\.25  \[", text)


def test_a_field_without_a_meaning_names_its_unit_once():
    entry = Entry("$s =$", Field("s", "medium", tooltip="s in h"), "h")
    assert named_box(entry, "Estimate it.").tooltip == "s, in h: Estimate it."

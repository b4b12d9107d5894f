import codecs
import re
import sys
import tomllib
from datetime import date

import pytest

from tvex import BUNDLED
from tvex.course.course import Course
from tvex.course.editing import set_setting
from tvex.course.scaffold import start_course
from tvex.errors import InputError

VOID = ("sheets", "2", "void")
TEXT = 'lecturer = "Jörg"  # für alle\n\n[sheets.2]\ndeadline = 2027-01-22\n\n# Später\n'
WITH_VOID = TEXT.replace("22\n", '22\nvoid = ["2.4"]\n')


@pytest.fixture
def path(tmp_path):
    return tmp_path / "course.toml"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_a_file_keeps_its_encoding_and_line_ends(path, mark, encoding, end):
    def saved(text):
        return mark + text.replace("\n", end).encode(encoding)

    path.write_bytes(saved(TEXT))
    set_setting(path, VOID, ["2.4"])
    assert path.read_bytes() == saved(WITH_VOID)
    set_setting(path, VOID, None)
    set_setting(path, ["lecturer"], "Müller")
    assert path.read_bytes() == saved(TEXT.replace("Jörg", "Müller"))


def test_a_letter_that_windows_1252_lacks_is_not_lost(path):
    path.write_bytes(TEXT.encode("cp1252"))
    set_setting(path, ["term"], "Łódź 2027")
    settings = Course(path.parent).settings
    assert (settings.term.de, settings.lecturer) == ("Łódź 2027", "Jörg")


@pytest.mark.parametrize(
    "text",
    [
        None,
        "",
        "# only a comment",
        "sheets.2.counts = false",
        "sheets.3.counts = false\n[admission]\nshare = 0.4",
        "sheets = { 2 = { counts = false } }",
        "sheets = { 3 = { counts = false } }",
        "[sheets]\n2 = { counts = false }",
        "[sheets]\n3.counts = false",
        '[sheets."2"]\nvoid = [\n  "2.6",  # unclear\n]',
        "[sheets.2.exam]\nminutes = 90",
        "[sheets.2]\nexam.minutes = 90",
        "[sheets.2]\ncounts = false\n[admission]\nshare = 0.4\n[sheets.3]\ncounts = false",
        "[sheets.1]\ncounts = false\n[admission]\nshare = 0.4\n[sheets.3]\ncounts = false",
    ],
)
def test_every_way_to_write_a_table_can_be_changed(path, text):
    if text is not None:
        path.write_text(text)
    wanted = tomllib.loads("format = 1" if text is None else text)
    term = wanted["term"] = {"de": "WS", "en": "Winter"}
    wanted.setdefault("sheets", {}).setdefault("2", {})["void"] = ["2.4"]
    set_setting(path, VOID, ["2.4"])
    set_setting(path, ["term"], term)
    assert tomllib.loads(path.read_text()) == wanted
    set_setting(path, VOID, None)
    assert "2.4" not in path.read_text()


def test_a_new_key_stays_above_the_comments_on_other_things(path):
    start_course(path.parent)
    set_setting(path, ("sheets", "homework1", "deadline"), date(2027, 1, 8))
    template = (BUNDLED / "templates/course/course.toml").read_text("utf-8")
    head, tail = path.read_text("utf-8").split("deadline = 2027-01-08\n")
    assert head + tail == template
    assert tail.startswith("\n# A written exam")


def test_the_commented_settings_of_the_template_are_valid(path):
    start_course(path.parent)
    path.write_text(re.sub(r"(?m)^# (?=\[|[\w.]+ = )", "", path.read_text("utf-8")), "utf-8")
    settings = Course(path.parent).settings
    assert (settings.sheets["2"].void, settings.mail.smtp.tls) == (["2.4"], "starttls")


@pytest.mark.parametrize(
    ("keys", "value", "said"),
    [
        (VOID, ["3.1"], "sheets.2.void: sheet 2 has no exercise 3.1; it has 2.1, "),
        (VOID, "2.4", "write a list"),
        (VOID, [2.4], "in quotes"),
        (("sheets", "2", "full_marks"), ["2.4"], "2.4 is also void"),
        (("sheets", "2", "deadline"), "soon", "write a day"),
        (("lecturer", "name"), "X", "cannot change lecturer.name"),
    ],
)
def test_a_bad_value_changes_nothing(path, keys, value, said):
    path.write_bytes(WITH_VOID.encode())
    with pytest.raises(InputError, match=said):
        set_setting(path, keys, value)
    assert path.read_bytes() == WITH_VOID.encode()


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and modes")
def test_a_link_and_the_permissions_stay(path):
    real = path.with_name("real.toml")
    real.write_bytes(TEXT.encode())
    real.chmod(0o640)
    path.symlink_to(real)
    set_setting(path, VOID, ["2.4"])
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (WITH_VOID.encode(), 0o640)

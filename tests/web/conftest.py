import shutil

import pytest
from pypdf.annotations import FreeText

from tests.support.filling import editable, fill, fill_with_pdfium, print_to_pdf, saved
from tests.support.scanned_class import ScannedClass
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, Semester, january, scan
from tests.support.web import MARKUP, TOKEN, client_for, serving, signed_in
from tvex.intake.pdfium import page_png

NOTE = "DC ist doch 0,35"


@pytest.fixture(scope="session")
def handed_in(tmp_path_factory):
    folder = tmp_path_factory.mktemp("handed-in")
    with pytest.MonkeyPatch.context() as monkeypatch:
        semester = Semester(folder, monkeypatch)
        semester.start()
        for student, reason in ((ERIKA, "Wegen der Fehler"), (MAX, "Wegen der  Fehler")):
            semester.hand_in(f"{student}.pdf", semester.pdf(student, {"why_reason": reason}))
        semester.hand_in("third.pdf", semester.pdf(LIESCHEN, {"why_reason": MARKUP}))
        filled = fill_with_pdfium(semester.blank(JANE), {"2-4_DC": semester.key(JANE)["2-4_DC"]})
        semester.hand_in("print.pdf", print_to_pdf(filled))
        semester.hand_in("scan.pdf", scan())
        semester.grade()
    return folder


@pytest.fixture
def semester(handed_in, tmp_path, monkeypatch):
    """Returns a class that has handed in, with a print and a scan waiting.

    Erika and Max gave the same free text, and Lieschen markup.
    """
    return Semester(shutil.copytree(handed_in, tmp_path / "course"), monkeypatch)


@pytest.fixture(scope="session")
def handed_in_untidily(handed_in, tmp_path_factory):
    folder = shutil.copytree(handed_in, tmp_path_factory.mktemp("untidy") / "course")
    with pytest.MonkeyPatch.context() as monkeypatch:
        semester = Semester(folder, monkeypatch)
        shutil.rmtree("inbox")
        noted = editable(semester.pdf(ERIKA, {"2-4_DC": "0,1", "why_reason": "Wegen der Fehler"}))
        noted.add_annotation(0, FreeText(text=NOTE, rect=(300, 40, 520, 70)))
        semester.hand_in("noted.pdf", saved(noted), january(11))
        semester.mail("late", semester.pdf(MAX, {"2-4_DC": "0,2"}), MAX, january(20))
        semester.hand_in("copy.pdf", fill(semester.blank(OTTO), semester.key(ERIKA)))
        remark = f"# 2-4_DC ist doch 0,35 {MARKUP}"
        semester.hand_in("jane.txt", semester.text(JANE, {"2-4_DC": "0,3"}, remark))
        for number in (1, 2):
            semester.hand_in(f"{LIESCHEN}-photo-{number}.png", page_png(scan(), 0, 40 + number))
        semester.grade()
    return folder


@pytest.fixture
def untidy(handed_in_untidily, tmp_path, monkeypatch):
    """Returns the class of `semester` after more has come.

    Erika wrote a note on her form and Jane a comment in her text, Max sent a late file, Otto has
    Erika's answers, and two photos of Lieschen wait.
    """
    return Semester(shutil.copytree(handed_in_untidily, tmp_path / "untidy"), monkeypatch)


@pytest.fixture(scope="session")
def handed_in_on_paper(tmp_path_factory):
    return ScannedClass.started_in(tmp_path_factory.mktemp("paper"))


@pytest.fixture
def scanned(handed_in_on_paper, tmp_path, monkeypatch):
    return ScannedClass(shutil.copytree(handed_in_on_paper, tmp_path / "paper"), monkeypatch)


@pytest.fixture
def desk(semester):
    with serving(semester.folder) as url:
        yield f"{url}/tutor?token={TOKEN}"


@pytest.fixture
def visitor(semester):
    with client_for(semester.folder) as client:
        yield client


@pytest.fixture
def tutor(visitor):
    return signed_in(visitor)


@pytest.fixture(scope="session")
def empty_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("empty")


@pytest.fixture(scope="session")
def student(empty_folder):
    with client_for(empty_folder, token=None) as client:
        yield client

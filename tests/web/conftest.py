import shutil

import pytest

from tests.support.filling import fill_with_pdfium, print_to_pdf
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, Semester, scan
from tests.support.web import MARKUP, client_for, signed_in

QUIET = "background-networking component-update sync quic"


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


# Playwright's event loop stays in this thread while it runs, so other tests must not see it.
@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import sync_playwright

    options = ["--no-first-run", *(f"--disable-{name}" for name in QUIET.split())]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=options)


@pytest.fixture
def open_page(browser):
    """Yields a function that opens a page, each time as another person.

    A script error or a breach of the CSP fails the test.
    """
    contexts, errors = [], []

    def opened(url, width=1280, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 800}, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", errors.append)
        page.on("console", lambda line: "Security Policy" in line.text and errors.append(line.text))
        page.goto(url)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not errors

import compileall
import gc
import os
import shutil
from pathlib import Path

import jinja2
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # The tests fill the cores, and idle threads spin.
os.environ["LC_ALL"] = "C.UTF-8"  # `tvex review` speaks the locale's language.
QUIET = "background-networking component-update sync quic"


def pytest_configure(config):
    # Where Python may write no bytecode, each of the tests' processes would compile tvex anew.
    if not hasattr(config, "workerinput"):
        for package in ("tvex", "exercises"):
            compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)


def pytest_collection_finish():
    # The collector would walk SymPy and all collected tests again and again.
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(scope="session", autouse=True)
def templates_are_compiled_once():
    """Each test has its own course, and so would compile the same templates again."""
    compile_anew, known = jinja2.Environment.compile, {}

    def compile_once(self, source, *arguments, **options):
        key = source, arguments, *options.items(), self.autoescape, self.block_start_string
        if key not in known:
            known[key] = compile_anew(self, source, *arguments, **options)
        return known[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jinja2.Environment, "compile", compile_once)
        yield


def _program(name, purpose):
    path = shutil.which(name)
    if path is None:
        if os.environ.get("CI"):
            pytest.fail(f"{name} must be installed in CI")
        pytest.skip(f"{name} is not on PATH, so {purpose} cannot be tested")
    return path


@pytest.fixture(scope="session")
def pdflatex():
    return _program("pdflatex", "the LaTeX engine")


@pytest.fixture(scope="session")
def chromium():
    return _program("chromium", "the web pages")


@pytest.fixture(scope="session", params=["typst", "latex"])
def engine(request):
    if request.param == "latex":
        request.getfixturevalue("pdflatex")
    return request.param


# Playwright's event loop stays in this thread while it runs, so other tests must not see it.
@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=20_000)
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

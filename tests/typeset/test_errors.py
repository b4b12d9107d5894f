"""Choosing an engine, overriding templates, and what a user reads when either fails."""

import os

import pytest

from tests.support.documents import document, page_texts
from tvex.document.model import Code, Entries, Entry, Field, Figure, Paragraph, Part, Problem
from tvex.errors import AuthorError, TypesetError
from tvex.typeset import Typesetter

EXTENSIONS = {"latex": "tex", "typst": "typ"}


def problem(block):
    part = Part("a)", "Frage", "", [Paragraph("davor"), block], origin="yield.py:12")
    return Problem("2.4", "Aufgabe", "", [part], origin="yield.py:3")


def override(folder, engine, text, name="blocks"):
    path = folder / engine / f"{name}.{EXTENSIONS[engine]}.j2"
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def failure(typesetter, block):
    batch = [document(footer="Anna"), document(problem(block), footer="Ben"), document()]
    with pytest.raises(TypesetError) as error:
        typesetter.render_many(batch)
    message = str(error.value)
    assert "\n" not in message
    assert "Ben" in message
    return message


def test_without_pdflatex_auto_is_typst_and_latex_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Typesetter().engine == "typst"
    with pytest.raises(TypesetError, match=r"not found.*texlive-latex-base"):
        Typesetter("latex")


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")
def test_a_broken_pdflatex_is_not_chosen(monkeypatch, tmp_path):
    program = tmp_path / "pdflatex"
    program.write_text("#!/bin/sh\necho no format file\nexit 1\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Typesetter().engine == "typst"
    with pytest.raises(TypesetError, match="no format file"):
        Typesetter("latex")


def test_a_working_pdflatex_is_chosen(pdflatex):
    assert Typesetter().engine == "latex"


def test_an_unknown_engine_is_refused():
    with pytest.raises(TypesetError, match="unknown engine 'word'"):
        Typesetter("word")


@pytest.mark.parametrize(
    ("block", "start", "cause"),
    [
        (Paragraph(r"$1 + \oops$", origin="yield.py:14"), "yield.py:14", r"\oops in $1 + \oops$"),
        (Figure("<svg"), "yield.py:12", "SVG"),
        (Entries([Entry("", Field("x"))] * 2), "yield.py:12", "two form fields"),
        (Entries([Entry("", Field("2.4"))]), "yield.py:12", "only letters"),
    ],
)
def test_an_authors_error_names_the_exercise_and_the_line(engine, block, start, cause):
    message = failure(Typesetter(engine), block)
    assert message.startswith(f"exercise 2.4, {start}: ")
    assert cause in message


def test_an_engines_error_names_the_source_line(engine, tmp_path):
    call = {"latex": r"\oops", "typst": "#oops"}[engine]
    override(tmp_path, engine, f"<% macro code(at, text) %>{call}<% endmacro %>")
    message = failure(Typesetter(engine, [tmp_path]), Code("x"))
    assert message.startswith("exercise 2.4, yield.py:12: ")
    assert "oops (source line " in message
    assert f": {call})" in message


def test_an_override_replaces_one_macro_and_overfull_lines_are_reported(engine, tmp_path):
    wide = {"latex": r"\par\noindent\mbox{%s}\par", "typst": "#block(width: 30cm)[%s]"}[engine]
    override(tmp_path, engine, f"<% macro code(at, text) %>{wide % ('eigen ' * 19)}<% endmacro %>")
    fine, result = Typesetter(engine, [tmp_path]).render_many(
        [document(), document(problem(Code("x")))]
    )
    assert {"eigen", "davor"} <= set(page_texts(result.pdf)[0].split())
    assert not fine.overfull
    assert "too wide" in result.overfull[0]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("title", "\n<% if %>"),
        ("title", "\n<< nothing >>"),
        ("blocks", "\n<% endfor %>"),
        ("blocks", "<% macro code(at, text) %>\n<< at.nothing >><% endmacro %>"),
    ],
)
def test_a_templates_error_names_its_file_and_line(tmp_path, name, text):
    path = override(tmp_path, "typst", text, name)
    with pytest.raises(AuthorError) as error:
        Typesetter("typst", [tmp_path]).render(document(Code("x")))
    assert str(error.value).startswith(f"{path}:2: ")

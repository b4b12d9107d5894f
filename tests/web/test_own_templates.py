"""A course's own copies of the pages, which may be those of an earlier tvex."""

from tvex.course.course import Course
from tvex.web.pages import Pages


def test_the_bundled_templates_stand_in_for_those_that_fail(tmp_path, caplog):
    own = tmp_path / "templates" / "web"
    own.mkdir(parents=True)
    (tmp_path / "course.toml").touch()
    (own / "base.html.j2").write_text("Imprint {% block main %}{% endblock %}")
    (own / "index.html.j2").write_text("{{ shelves | list }}{{ gone }}")
    pages = Pages(Course(tmp_path))

    refusal = pages.page("refusal", "en", message="No.", retry="", home="/")
    assert refusal.body.startswith(b"Imprint") and not caplog.text
    shelf = {"name": "9", "title": "The ninth", "subtitle": "", "offers": []}
    assert pages.page("index", "en", shelves=iter([shelf])).body.count(b"The ninth") == 2
    assert f"{own}: the page index.html.j2 fails" in caplog.text and "'gone'" in caplog.text

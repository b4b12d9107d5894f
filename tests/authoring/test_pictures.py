import io
import re

import pypdfium2
import pytest
import typst
from PIL import Image

from tests.support.running import course_folder, tvex
from tvex.authoring import picture
from tvex.errors import AuthorError
from tvex.moodle.pictures import picture as for_moodle
from tvex.typeset.figure_size import size_of

RED = (255, 0, 0)
SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="80pt" height="40pt" viewBox="0 0 80 40">
<style>.red {fill: red}</style><script>alert(1)</script>
<rect class="red" width="80" height="40"/><text x="2" y="9" font-size="8">kΩ</text>%s</svg>"""
EXERCISE = """ex = Exercise(de="Bild")
x = ex.given("x", steps(11, 99))
ex.picture("rot ä.%s", de="Ein roter Kasten")
with ex.part(de="?"):
    ex.answer("y", x / 7)
"""


def saved(folder, suffix):
    """A red box, twice as wide as high."""
    path = folder / f"rot ä.{suffix}"
    if suffix == "svg":
        path.write_text(SVG % "", encoding="utf-8")
    elif suffix == "pdf":
        page = b'#set page("a4")\n#rect(width: 80pt, height: 40pt, fill: rgb("f00"))'
        path.write_bytes(typst.compile(page, ignore_system_fonts=True))
    elif suffix == "png":
        Image.new("RGBA", (120, 60), RED).save(path)
    else:  # as a phone saves it: on its side
        exif = Image.Exif()
        exif[274] = 6
        Image.new("RGB", (60, 120), RED).convert("CMYK").save(path, exif=exif)
    return path


def red_pixels(image):
    counts = image.convert("RGB").getcolors(10**6)
    return sum(n for n, (red, green, blue) in counts if red > 230 and green + blue < 40)


@pytest.mark.parametrize("suffix", ["png", "JPG", "svg", "pdf"])
def test_each_format_is_a_plain_figure_that_moodle_can_show(tmp_path, suffix):
    svg = picture(saved(tmp_path, suffix), width=5).svg
    width, height, _ = size_of(svg)
    assert (round(width), round(width / height)) == (142, 2)
    assert not re.search("<script|<style|<text", svg)
    shown = Image.open(io.BytesIO(for_moodle(svg).png))
    assert red_pixels(shown) > 0.75 * shown.width * shown.height


def test_a_picture_beside_the_exercise_is_printed_and_the_sheet_comes_back_unchanged(tmp_path):
    folder = course_folder(tmp_path, '[sheets.p]\nexercises = ["own"]', own=EXERCISE % "png")
    saved(folder / "exercises", "png")
    assert tvex(folder, "generate", "--sheet", "p", "--seed", 1, "--out", "out").status == 0
    page = pypdfium2.PdfDocument(folder / "out" / "sheet.pdf")[0].render().to_pil()
    assert red_pixels(page) == pytest.approx(90 * 45, rel=0.1)
    assert "[Ein roter Kasten]" in tvex(folder, "solve", "own").out
    assert "review" not in tvex(folder, "grade", "out/sheet.pdf", "--json").out


def test_a_large_photo_is_scaled_down_to_what_prints(tmp_path):
    Image.effect_noise((1500, 1000), 60).save(path := tmp_path / "noise.png", compress_level=0)
    assert len(picture(path, width=4).svg) < 250_000 < path.stat().st_size


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (None, {}, "put it beside the exercise"),
        (b"\x89PNG\r\n\x1a\n broken", {}, "save it as PNG"),
        (b"%PDF-1.7 broken", {}, "export it again"),
        (b"<svg", {}, "export it as PDF"),
        ((SVG % "<foreignObject/>").encode(), {}, "labels in HTML"),
        (b"", {"width": 400}, "is in cm"),
    ],
)
def test_a_bad_file_gets_a_remedy(tmp_path, content, options, words):
    if content is not None:
        (tmp_path / "bad.svg").write_bytes(content)
    with pytest.raises(AuthorError, match=words):
        picture(tmp_path / "bad.svg", **options)


def test_a_missing_file_is_reported_at_its_line(tmp_path):
    outcome = tvex(course_folder(tmp_path, own=EXERCISE % "png"), "check", "own")
    assert re.search(r"own\.py:\d: the picture .*rot ä\.png cannot be read", outcome.err)

import html

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markupsafe import escape

from tests.support.moodle import EMOTICONS, emoticons_in, read_cloze
from tvex.moodle.cloze import Alternative, Gap, weights, without_gaps

PIECES = [*"{}#~\\&=%<>\"'*/:ä1", "&amp;", "&#125;", "%50%", "{1:NUMERICAL:=1}", "{#1}"]
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join)


@given(texts, texts)
@example(r"\(\{a\}\#\frac{1}{2}\)", "ends in \\")
@example("=a&", "b&")
def test_any_option_and_feedback_read_back_as_they_were(option, feedback):
    gap = Gap("MULTICHOICE_V", [Alternative(escape(option), 0, feedback), Alternative("x", 1)])
    text, (read,) = read_cloze(without_gaps(f"<p>{escape(option)}</p>") + gap.source(3))
    assert html.unescape(text) == f"<p>{option}</p>{{#1}}"
    assert text.count("{#1}") == 1
    assert [(html.unescape(o.text), html.unescape(o.feedback), o.credit) for o in read.options] == [
        (option, feedback, 0),
        ("x", "", 1),
    ]
    assert "<" not in read.options[0].text + read.options[0].feedback


def test_options_and_feedback_hold_no_emoticon_but_a_typed_response_stays():
    for text in [*EMOTICONS, "(h)-)", "a >-)", ":(n):)"]:
        shown = Gap("MULTIRESPONSE", [Alternative(escape(text), 1, text), Alternative("x", 0)])
        option = read_cloze(shown.source(1))[1][0].options[0]
        assert not emoticons_in(f"{option.text} {option.feedback}")
        assert html.unescape(option.text) == html.unescape(option.feedback) == text
    assert read_cloze(Gap("SHORTANSWER", [Alternative("(n)", 1)]).source(1))[1][0].credit("(n)")


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([2, 4], [2, 4]),
        ([1.5, 0.5, 0], [3, 1, 0]),
        ([1.5, 1.5], [1, 1]),
        ([2.5 / 3] * 3 + [1], [5, 5, 5, 6]),
        ([10 / 7, 60 / 7], [1, 6]),
        ([0, 0], [1, 1]),
    ],
)
def test_weights_are_whole_and_keep_the_proportions(points, expected):
    assert weights(points) == expected


def test_weights_of_awkward_points_stay_within_moodles_limit():
    points = [1 / 97, 1 / 89, 5 / 83, 7]
    found = weights(points)
    assert sum(found) < 10_000
    assert [w / sum(found) for w in found] == pytest.approx(
        [p / sum(points) for p in points], abs=1e-4
    )

import re

import pytest

from tvex.figures import Axis, Curve, box_plot, histogram
from tvex.figures.series import Classes


@pytest.fixture
def classes(monkeypatch):
    """Returns the classes that a histogram hands to its plot."""
    monkeypatch.setattr("tvex.figures.samples.plot", lambda first, *_, **__: first)
    return lambda values, **options: histogram(values, lang="en", **options)


def test_classes_have_round_edges_and_include_the_lower_one(classes):
    assert classes([0.1, 0.2, 0.3, 0.3, 0.45]) == Classes([0.1, 0.2, 0.3, 0.4, 0.5], [1, 1, 2, 1])
    assert classes([1, 2, 2, 3] * 50) == Classes([1, 2, 3, 4], [50, 100, 50])
    assert classes([7.0]) == Classes([7, 8], [1])
    assert classes([0, 1, 2], bins=[0, 1, 2]) == Classes([0, 1, 2], [1, 2])


def test_classes_of_different_widths_show_the_density(classes):
    assert classes([0, 1, 2, 3], bins=[0, 1, 4]).heights == [0.25, 0.25]


def test_a_histogram_is_labelled_in_the_sheets_language():
    figure = histogram([0.1, 0.25, 0.3], x="$x$", lang="de")
    assert "Anzahl" in figure.svg and "0,2" in figure.svg
    assert figure.description == "Histogramm: $x$"
    assert "density" in histogram([1, 2], Curve([0, 3], [0, 1]), density=True, lang="en").svg


def test_a_box_spans_the_quartiles_and_outliers_are_circles():
    values = [1, 2, 3, 4, 5, 6, 7, 40]
    svg = box_plot({"A & B": values}, x=Axis(limits=(0, 100)), width=100, lang="en").svg
    corners = next(p for p in re.findall(r'points="([^"]*)"', svg) if len(p.split()) == 4)
    assert {float(corner.split(",")[0]) for corner in corners.split()} == {2.5, 6.5}
    assert svg.count("<circle") == 1 and "A &amp; B" in svg
    assert "<circle" not in box_plot(values, whiskers=None, lang="en").svg


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: histogram([], lang="en"), "at least one value"),
        (lambda: histogram([1, 9], bins=[0, 5], lang="en"), "widen them"),
        (lambda: histogram([1], bins=[2, 0], lang="en"), "must rise"),
        (lambda: box_plot([1, float("nan")], lang="en"), "finite"),
        (lambda: box_plot([1, 9], x=Axis(limits=(0, 5)), lang="en"), "cannot show all"),
    ],
)
def test_values_that_cannot_be_drawn_are_refused(draw, message):
    with pytest.raises(ValueError, match=message):
        draw()

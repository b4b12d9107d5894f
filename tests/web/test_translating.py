import pytest

from tvex.kinds.base import Asked
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number
from tvex.kinds.number_set import NumberSet
from tvex.web.practice.translating import translated
from tvex.web.readers import Reader


@pytest.mark.parametrize(
    ("kind", "text", "into", "expected"),
    [
        (Number(), "25.000", "en", "25000"),
        (Number(), "25.000", "de", "25,000"),
        (Number(), "1,250 kg", "en", "1.250 kg"),
        (Number(), "1,5", "en", "1,5"),
        (Number(), "1/3", "en", "1/3"),
        (Number(), "1e9/7 + 1.000", "en", "1e9/7 + 1000"),
        (Number(), "log(8,2)", "de", "log(8; 2)"),
        (Number(), "2 billion", "de", None),
        (Number(), "2*(25.000", "en", None),
        (Number(), "25{,}000", "en", None),
        (Interval(), "[1,5; 25.000]", "en", "[1,5; 25000]"),
        (NumberSet(), "{1,5}", "en", "{1.5}"),
        (NumberSet(), "{1,5}", "de", "{1; 5}"),
        (NumberSet(), "0.414; 2.414", "en", "0.414; 2.414"),
        (None, "Es sind 25.000 Stück.", "en", None),
        (None, "Erstens, zweitens. 3 Stück.", "en", "Erstens, zweitens. 3 Stück."),
    ],
)
def test_a_text_keeps_its_value_or_is_not_vouched_for(kind, text, into, expected):
    assert translated(text, kind and Reader(kind, Asked()), into) == expected


def test_the_route_takes_only_the_variants_own_fields(student):
    path = "/practice/2.4/1/translation?lang=en"
    assert student.post(path, data={"2-4_DC": "1/25.000"}).json() == {"2-4_DC": "1/25000"}
    assert student.post(path, data={"2-6_K": "1"}).status_code == 400

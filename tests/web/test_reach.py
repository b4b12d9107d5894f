import re

from tests.support.web import practice_key


def tints(student, exercise, fields):
    page = student.post(f"/practice/{exercise}/1?only=marks", data=fields).text
    found = re.findall(r'data-fields="([^"]*)" data-tints="([^"]*)"', page)
    return {
        name: tint
        for names, own in found
        for name, tint in zip(names.split(" "), own.split(" "), strict=True)
    }


def test_each_cell_has_its_own_verdict_unless_one_box_holds_the_row(student, empty_folder):
    row = dict(list(practice_key(empty_folder, "4.5", "1").items())[:6])
    first, second, third, fourth, *_ = row
    shown = tints(student, "4.5", row | {second: "0,987", third: "", fourth: "xyz"})
    assert list(map(shown.get, row))[:4] == ["correct", "wrong", "blank", "review"]
    shown = tints(student, "4.5", {first: "; ".join((row | {second: "0,987"}).values())})
    assert (shown[first], shown[second]) == ("partial", "")


def test_each_letter_of_a_matching_has_its_own_verdict(student, empty_folder):
    key = practice_key(empty_folder, "1.1", "1")
    first, second, third, *_ = (name for name in key if re.search(r"_\d$", name))
    shown = tints(student, "1.1", key | {second: "b" if key[second] == "a" else "a", third: ""})
    assert [shown[first], shown[second], shown[third]] == ["correct", "wrong", ""]

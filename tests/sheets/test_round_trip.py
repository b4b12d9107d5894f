"""Generate, fill in, grade: the main job through the command line."""

import base64
import json
import zlib

import pytest
from pypdf import PdfWriter

from tests.support.filling import editable, fill, like_preview, saved
from tests.support.running import course_folder, tvex
from tvex.intake.filled_pdf import page_texts, read_pdf
from tvex.sheets import tickets


def generated(folder, *options, seed=42):
    out = folder / f"seed-{seed}"
    outcome = tvex(folder, "generate", "--sheet", 2, "--seed", seed, "--out", out, *options)
    assert outcome.status == 0, outcome.err
    return out


def key_of(folder):
    return json.loads((folder / "key.json").read_text(encoding="utf-8"))


def graded(folder, content, name="filled.pdf"):
    (folder / name).write_bytes(content)
    outcome = tvex(folder, "grade", name, "--json", "--no-feedback")
    assert outcome.status == 0, outcome.err
    (submission,) = json.loads(outcome.out)["submissions"]
    return submission


def filled_text(folder, values):
    text = (folder / "answers.txt").read_text(encoding="utf-8")
    for name, value in values.items():
        assert f"\n{name} = \n" in text
        text = text.replace(f"\n{name} = \n", f"\n{name} = {value}\n")
    return text.encode()


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return generated(tmp_path_factory.mktemp("whole"), "--engine", "typst")


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return generated(tmp_path_factory.mktemp("small"), "--engine", "typst", "--only", "2.4,2.6")


def test_the_files_of_the_design_are_written_and_the_engine_is_named(tmp_path, engine):
    outcome = tvex(
        tmp_path, "generate", "--sheet", 2, "--seed", 7, "--only", "2.4", "--engine", engine
    )
    suffix, name = {"latex": (".tex", "LaTeX"), "typst": (".typ", "Typst")}[engine]
    assert name in outcome.out
    assert {path.name for path in (tmp_path / "build" / "sheet-2-seed-7").iterdir()} == {
        *(
            "sheet.pdf",
            "solution.pdf",
            "answers.txt",
            "key.json",
            f"sheet{suffix}",
            f"solution{suffix}",
        )
    }


def test_another_seeds_key_loses_most_points(whole, tmp_path):
    other = key_of(generated(tmp_path, "--engine", "typst", seed=43))
    submission = graded(tmp_path, fill((whole / "sheet.pdf").read_bytes(), other))
    assert submission["points"] < 0.25 * submission["max_points"]


def test_the_answer_file_filled_from_the_key_earns_every_point(whole, tmp_path):
    submission = graded(tmp_path, filled_text(whole, key_of(whole)), "answers.txt")
    assert {answer["verdict"] for answer in submission["answers"]} == {"correct"}
    assert submission["points"] == submission["max_points"]


def test_a_blank_form_is_blank(whole, tmp_path):
    submission = graded(tmp_path, (whole / "sheet.pdf").read_bytes())
    assert {answer["verdict"] for answer in submission["answers"]} == {"blank"}


def test_the_sheet_holds_no_key(small):
    pdf = (small / "sheet.pdf").read_bytes()
    content = read_pdf(pdf)
    record = tickets._unpacked(content.fields["tvex_ticket"])
    assert [set(entry) for entry in record["exercises"]] == 2 * [{"id", "number", "given"}]
    assert set(record["exercises"][0]["given"]) == {"Y", "DL", "DL_max"}
    everything = " ".join([*page_texts(pdf), *content.fields.values(), *content.info.values()])
    assert not [value for value in key_of(small).values() if value in everything]


def test_the_feedback_shows_what_was_typed_how_it_was_read_and_the_solution(
    small, tmp_path, engine
):
    typed = {"2-4_DC": r"\input{x} #let & _", "2-6_R2": "1,5 Mio.", "student_name": "Žofia 李"}
    (tmp_path / "mine.pdf").write_bytes(
        like_preview(fill((small / "sheet.pdf").read_bytes(), typed))
    )
    outcome = tvex(tmp_path, "grade", "mine.pdf", "--engine", engine)
    assert "Total: 0 of 12 points, and 2 open for review" in outcome.out
    pdf = (tmp_path / "build" / "feedback" / "mine-feedback.pdf").read_bytes()
    text = "".join("".join(page_texts(pdf)).split())
    for expected in (r"\input{x}#let&_", "1,5Mio.", "Gelesenals", "nochoffen", "Umgestelltnach"):
        assert expected in text


def test_writing_outside_the_fields_sends_blank_answers_to_a_person(small, tmp_path):
    from pypdf.annotations import FreeText

    writer = editable(fill((small / "sheet.pdf").read_bytes(), {"2-4_DC": key_of(small)["2-4_DC"]}))
    writer.add_annotation(0, FreeText(text="Y = 8,5 %", rect=(100, 100, 200, 120)))
    submission = graded(tmp_path, saved(writer))
    assert [answer["verdict"] for answer in submission["answers"]][:2] == ["correct", "review"]
    assert "Y = 8,5 %" in submission["notes"][0]


def test_two_values_for_one_name_go_to_a_person(small, tmp_path):
    text = filled_text(small, {"2-6_K": "0,5"}) + b"\n2-6_K = 0,6\n"
    answers = graded(tmp_path, text, "answers.txt")["answers"]
    assert [answer["reason"] for answer in answers if answer["name"] == "K"] == ["two-values"]


def with_ticket(folder, change):
    text = (folder / "answers.txt").read_text(encoding="utf-8")
    ticket = text.split()[-1]
    record = tickets._unpacked(ticket)
    change(record)
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(record).encode())).decode()
    return text.replace(ticket, tickets.PREFIX + packed.rstrip("=")).replace(
        "2-4_DC = ", "2-4_DC = 99,967%"
    )


def test_a_sheet_is_marked_on_its_stored_givens_when_the_draw_has_changed(small, tmp_path):
    text = with_ticket(small, lambda record: record["exercises"][0]["given"].update(Y=0.4, DL=500))
    submission = graded(tmp_path, text.encode(), "answers.txt")
    assert submission["answers"][0]["verdict"] == "correct"
    assert "figures of 2.4 are not those" in submission["notes"][0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda record: record.update(format=2), "needs a newer tvex"),
        (lambda record: record.pop("exercises"), "damaged"),
        (lambda record: record["exercises"][0].update(id="9.9"), "no exercise 9.9"),
        (lambda record: record["exercises"].append(record["exercises"][0]), "damaged"),
    ],
)
def test_a_bad_ticket_is_a_listed_problem(small, tmp_path, change, cause):
    (tmp_path / "a.txt").write_text(with_ticket(small, change), encoding="utf-8")
    outcome = tvex(tmp_path, "grade", "a.txt", "--no-feedback")
    assert outcome.status == 1
    assert cause in outcome.error_line()


def test_a_damaged_and_a_foreign_pdf_get_one_line_each(small, tmp_path):
    (tmp_path / "damaged.pdf").write_bytes((small / "sheet.pdf").read_bytes()[:3000])
    foreign = PdfWriter()
    foreign.add_blank_page(200, 200)
    foreign.write(tmp_path / "foreign.pdf")
    (tmp_path / "text.pdf").write_text("Error 404")
    for name, cause in (
        ("damaged.pdf", "damaged"),
        ("text.pdf", "no PDF"),
        ("foreign.pdf", "no tvex sheet"),
    ):
        outcome = tvex(tmp_path, "grade", name)
        assert outcome.status == 1
        assert cause in outcome.error_line().partition(f"{name}: ")[2]


def test_a_sheet_of_a_course_folder_is_not_marked_by_other_rules(tmp_path):
    folder = course_folder(tmp_path / "course", '[exercises."2.4"]\npoints = 9')
    sheet = generated(folder, "--only", "2.4", "--engine", "typst") / "sheet.pdf"
    assert graded(folder, sheet.read_bytes())["max_points"] == 9
    assert "grade it in that folder" in tvex(tmp_path, "grade", sheet).error_line()


def test_a_rerun_keeps_answers_typed_into_the_output(tmp_path):
    folder = generated(tmp_path, "--only", "2.4", "--engine", "typst")
    (folder / "answers.txt").write_bytes(typed := filled_text(folder, {"2-4_DC": "0,9"}))
    generated(tmp_path, "--only", "2.4", "--engine", "typst")
    assert (folder / "answers-filled-1.txt").read_bytes() == typed

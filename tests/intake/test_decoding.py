import pytest

from tvex.intake.decoding import decode_text, is_text

TEXT = "Größe;3 €\nMüller;5 µs\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_end_gives_the_same_text(encoding, line_end):
    data = TEXT.replace("\n", line_end).encode(encoding)
    assert decode_text(data) == TEXT
    assert is_text(data)


def test_a_windows_line_in_a_utf8_file_spoils_no_other_line():
    assert decode_text("Übung\n".encode() + "5 µs".encode("cp1252")) == "Übung\n5 µs"


def test_a_declared_character_set_counts_only_where_it_fits():
    assert decode_text("Łukasz".encode("iso8859-2"), "iso-8859-2") == "Łukasz"
    assert decode_text("3 €".encode("cp1252"), "utf-8") == "3 €"
    assert decode_text("3 €".encode(), "no-such-set") == "3 €"


def test_binary_data_is_no_text():
    assert not is_text(bytes(range(256)))

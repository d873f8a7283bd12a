"""Files are written whole, never over another unasked, and read as people save them."""

import pytest

from innolab.experiments.scenarios.files import decode_text, open_atomic, read_bytes, safe_cell, write_atomic
from innolab.models import InputError


def test_a_file_is_replaced_only_if_asked(tmp_path):
    path = tmp_path / "run.csv"
    write_atomic(path, "θ")
    with pytest.raises(InputError, match="already exists"):
        write_atomic(path, "new")
    assert path.read_bytes() == "θ".encode()
    write_atomic(path, b"new", overwrite=True)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new"]


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "run.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), open_atomic(path, overwrite=True) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_file_that_appears_meanwhile_is_kept(tmp_path):
    path = tmp_path / "run.csv"
    with pytest.raises(InputError, match="already exists"), open_atomic(path) as file:
        file.write(b"ours")
        path.write_text("theirs")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["theirs"]


def test_places_that_cannot_be_used(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_atomic(tmp_path, "")
    with pytest.raises(InputError, match="does not exist"):
        write_atomic(tmp_path / "missing" / "run.csv", "")
    with pytest.raises(InputError, match="Cannot read the table"):
        read_bytes(tmp_path, 100, "table")


@pytest.mark.parametrize(
    "data",
    [
        "Café\r\nÖl\r".encode("utf-16"),
        "Café\r\r\nÖl\n\x1a".encode("cp1252"),
        "Café\0\0\nÖl\n".encode("utf-8-sig"),
        "Café\n".encode() + "Öl\n".encode("cp1252"),
    ],
)
def test_text_as_it_is_saved(data):
    assert decode_text(data) == "Café\nÖl\n"


def test_an_encoding_that_does_not_fit():
    with pytest.raises(InputError, match="Unknown encoding"):
        decode_text(b"a", "western")
    with pytest.raises(InputError, match="not valid 'ascii' text"):
        decode_text("é".encode(), "ascii")


def test_cells_that_a_spreadsheet_would_compute():
    risky = ["=1+1", " +A1", "-x", "@SUM(1)", "\tx"]
    assert [safe_cell(text) for text in risky] == ["'" + text for text in risky]
    assert safe_cell("Mining = digging") == "Mining = digging"

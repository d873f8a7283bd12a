"""Seeded property tests: any layout gives the same economy, and any damage gives at worst an InputError."""

import contextlib

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from innolab.models import InputError

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=60)
BELOW = {
    "total": "Total",
    "imported": "Imported inputs",
    "taxes": "Net taxes",
    "purchases": "Intermediate consumption",
    "wages": "Wages",
    "added": "Value added",
    "output": "Output",
    "jobs": "Persons employed",
}
BESIDE = {
    "total": "Total",
    "households": "Households",
    "investment": "GFCF",
    "exports": "Exports",
    "use": "Total use",
}
ODD_CELLS = st.sampled_from(
    ["", "-", "Total", "Output", "Imports", "Mining", "1,5", "1.234", 0, -1e9, 1e99, 1e-300]
)


@SEEDED
@given(
    data=st.data(), size=st.integers(2, 14), seed=st.integers(0, 999), scale=st.sampled_from([1e-6, 1, 1e6])
)
def test_any_layout_gives_the_same_economy(countries, read, as_csv, data, size, seed, scale):
    country = countries(size, seed)
    below = {key: label for key, label in BELOW.items() if key == "output" or data.draw(st.booleans())}
    beside = data.draw(st.sampled_from([{}, BESIDE, {"final": "Final demand"}, {"use": "Total"}]))
    cells = country.table(below, beside)
    cells = [[cell * scale if isinstance(cell, float) else cell for cell in row] for row in cells]
    if data.draw(st.booleans()):
        cells = [["", "", *range(1, len(cells[0]))], *([i or "", *row] for i, row in enumerate(cells))]
    for column in data.draw(st.lists(st.integers(0, size), max_size=2)):
        cells = [[*row[:column], "", *row[column:]] for row in cells]
    for row in data.draw(st.lists(st.integers(0, len(cells)), max_size=3)):
        cells.insert(row, data.draw(st.sampled_from([[], ["Million euro"]])))
    separator, mark = data.draw(st.sampled_from([",.", ";,", "\t.", "\t,"]))
    reading = read(as_csv(cells, separator, lambda value: repr(value).replace(".", mark)))
    assert reading.names == country.names
    np.testing.assert_allclose(reading.flows, country.flows * scale)
    np.testing.assert_allclose(reading.output, country.output * scale)


def assert_sound_or_refused(read, content):
    with contextlib.suppress(InputError):
        reading = read(content)
        assert len(set(reading.names)) == len(reading.output) == len(reading.flows) >= 2
        assert np.isfinite(reading.flows).all() and (reading.flows >= 0).all() and (reading.output > 0).all()
        assert reading.summary()["Flows"]


@SEEDED
@given(
    st.lists(st.tuples(st.integers(0, 99), st.integers(0, 99), ODD_CELLS | st.text(max_size=6)), max_size=12)
)
def test_damaged_cells(countries, read, changes):
    cells = countries(4).table(BELOW, BESIDE)
    for row, column, cell in changes:
        cells[row % len(cells)][column % len(cells[0])] = cell
    assert_sound_or_refused(read, cells)


@SEEDED
@given(st.lists(st.lists(ODD_CELLS | st.integers(0, 9), max_size=7), max_size=9))
def test_any_cells(read, cells):
    assert_sound_or_refused(read, cells)


@SEEDED
@given(st.integers(0, 600), st.integers(0, 40), st.binary(max_size=8))
def test_damaged_text(countries, read, as_csv, start, length, junk):
    data = as_csv(countries(4).plain())
    assert_sound_or_refused(read, data[:start] + junk + data[start + length :])


def test_damaged_workbooks(countries, read, as_workbook):
    rng = np.random.default_rng(0)
    for kind in ("xlsx", "xls", "ods"):
        whole = as_workbook({"Table": countries(3).plain()}, kind)
        assert_sound_or_refused(read, whole[: len(whole) // 2])
        for _ in range(5):
            data = np.frombuffer(whole, np.uint8).copy()
            data[rng.integers(8, len(data), 6)] = rng.integers(0, 256, 6)
            assert_sound_or_refused(read, data.tobytes())

"""R&D profiles from the OECD's taxonomy: the matches, and the growth that they give."""

import numpy as np
import pytest

from innolab.experiments.tables import find_profiles, map_to_model, table_model
from innolab.experiments.tables.taxonomy import match_industries
from innolab.models import InputError

H, MH, M, ML, L = "High", "Medium-high", "Medium", "Medium-low", "Low"


def groups(names, *more):
    matches = match_industries(names, list(zip(names, *more, strict=True)))
    return [next(iter(m.shares)) if len(m.shares) == 1 else set(m.shares) for m in matches]


@pytest.mark.parametrize(
    "codes",
    [
        "A01 B C10-C12 C20 C21 C22 C26 C30 F J62_J63 M72",
        "CPA_A01 CPA_B CPA_C10T12 CPA_C20 CPA_C21 CPA_C22 CPA_C26 CPA_C30 CPA_F CPA_J62_63 CPA_M72",
        "D01T02 D05T06 D10T12 D20 D21 D22 D26 D30 D41T43 D62T63 D72",
        "1 5 10-12 20 21 22 26.1-26.4 30 41 62-63 72",
        "191 580 1091 2091 2100 2200 2600 3000 4180 6280 7200",
        "111CA 211 311FT 3251 3254 326 334 3364OT 23 5415 5417",
        "BS111A00 BS211113 BS311100 BS325100 BS325400 BS326100 BS334100 3364OT BS23A000 BS541500 BS541700",
    ],
)
def test_codes(codes):
    assert groups(codes.split()) == [L, ML, ML, MH, H, M, H, {H, MH, M}, L, MH, H]


NAMES = {
    "Basic pharmaceutical products and pharmaceutical preparations": H,
    "Chemicals, except pharmaceuticals": MH,
    "Computer programming, consultancy and related activities": MH,
    "Repair of computers and personal and household goods": L,
    "Wholesale and retail trade and repair of motor vehicles and motorcycles": L,
    "Fabricated metal products, except machinery and equipment": ML,
    "Agricultural machinery": MH,
    "Accommodation and food service activities": L,
    "Air and spacecraft and related machinery": H,
    "Air transport": L,
    "Electricity, gas, steam and air conditioning": L,
    "Elektrische Ausrüstungen": MH,
    "Recherche-développement scientifique": H,
    "Productos de caucho y plásticos": M,
    "医薬品": H,
    "Manufacturing": {H, MH, M, ML},
    "Electronics and textiles": {H, ML},
    "Sundries": set(),
}


def test_names():
    assert dict(zip(NAMES, groups(list(NAMES)), strict=True)) == NAMES


def test_an_office_s_own_numbers_are_not_taken_for_codes():
    assert groups([str(i) for i in range(1, 31)]) == [set()] * 30
    assert groups(list("ABCD")) == [set()] * 4
    assert groups(["C15T16", "C21T22", "C24", "C34", "C45", "C50T52"] * 2) == [set()] * 12
    names = ["Mining", "Food", "Refined petroleum", "Steel", "Finance"]
    assert groups(names, ["06", "11", "21", "26", "53"]) == [ML, ML, ML, M, L]


def test_matches_are_shown_and_can_be_corrected(country, read):
    table = read(country.plain())
    economy = map_to_model(
        table_model(), table, matches=find_profiles(table, "oecd", "trade = medium high; Mining=LOW")
    )
    assert [match.basis for match in economy.matches[:3]] == [
        "name: Agriculture",
        "your choice",
        "name: Food, drink and tobacco",
    ]
    assert economy.scenario.params.rd_intensity[:6] == (0.001, 0.001, 0.005, 0.001, 0.001, 0.02)
    assert economy.multipliers == pytest.approx(map_to_model(table_model(), table).multipliers)
    for profiles, correction in [
        ("oced", None),
        (None, "Trade=low"),
        ("oecd", "Trade=some"),
        ("oecd", "Trad=low"),
    ]:
        with pytest.raises(InputError, match="--"):
            find_profiles(table, profiles, correction)


def growth(read, codes, flows, output):
    cells = [
        ["", *codes],
        *([code, *row] for code, row in zip(codes, flows.tolist(), strict=True)),
        ["Output", *output],
    ]
    table = read(cells)
    scenario = map_to_model(table_model(), table, matches=find_profiles(table, "oecd")).scenario
    consumption = scenario.with_values({"expected_value": True}).run().history["consumption"]
    return consumption[-1] / consumption[0]


SIZES = {
    "A01": 20,
    "B05": 15,
    "C10": 45,
    "C13": 9,
    "C16": 30,
    "C20": 18,
    "C21": 9,
    "C22": 17,
    "C24": 15,
    "C25": 15,
    "C26": 16,
}
SIZES |= {
    "C28": 30,
    "C29": 35,
    "D35": 35,
    "F41": 65,
    "G46": 60,
    "G47": 40,
    "H49": 50,
    "J59": 13,
    "J61": 15,
    "J62": 28,
}
SIZES |= {"K64": 60, "L68": 90, "M69": 55, "M72": 10, "O84": 60, "Q86": 70}


def economy_of(sizes):
    output = 1000.0 * np.array(list(sizes.values()))
    weights = np.random.default_rng(0).uniform(0.5, 1.5, (len(output),) * 2) * output[:, None]
    return list(sizes), 0.45 * weights / weights.sum(axis=0) * output, output


def test_growth_does_not_depend_on_how_finely_a_table_is_cut(read):
    codes, flows, output = economy_of(SIZES)
    fine = growth(read, codes, flows, output)
    thirds = [f"{code}.{i}{i}" if code != "C25" else f"C25.{i + 4}" for code in codes for i in (1, 2, 3)]
    split = growth(read, thirds, np.kron(flows, np.full((3, 3), 1 / 9)), np.repeat(output / 3, 3))
    assert split == pytest.approx(fine, rel=0.002)
    # A section's mix of groups is a guess, so the two can only be near: 5% in 100 periods is 0.05% in one.
    sections = sorted({code[0] for code in codes})
    adding = np.array([[code[0] == section for code in codes] for section in sections], float)
    assert growth(read, sections, adding @ flows @ adding.T, adding @ output) == pytest.approx(fine, rel=0.05)


def test_the_country_matters(read):
    chips, crops = (
        growth(read, *economy_of(SIZES | more)) for more in ({"C26": 130}, {"C26": 1, "C21": 1, "A01": 150})
    )
    assert chips > 1.25 * crops

"""Supply and use tables become a table of flows between industries."""

from dataclasses import dataclass

import numpy as np
import pytest

from innolab.experiments.tables import AmbiguityError, Corrections, open_sheets, read_sheets
from innolab.models import InputError

INDUSTRIES = ["Farms", "Mines", "Mills", "Builders", "Shops", "Government"]
PRODUCTS = ["Grain", "Cattle", "Ore", "Flour", "Steel", "Houses", "Trade", "Order", "Scrap"]
MAKERS = [0, 0, 1, 2, 2, 3, 4, 5, 2]


@dataclass
class Accounts:
    made: np.ndarray
    used: np.ndarray
    """At basic prices, imports included."""
    imports: np.ndarray

    def __post_init__(self):
        self.output, self.home = self.made.sum(axis=0), self.made.sum(axis=1)
        self.basic = self.home + self.imports
        self.flows = (self.made.T / self.basic) @ self.used
        # Goods bear a margin of 10%, which "Trade" earns, and every product a tax of 5%.
        rate = np.where(np.arange(9) < 5, 0.1, 0)
        self.margins, self.taxes = rate * self.basic, 0.05 * self.basic
        self.margins[6] = -self.margins.sum()
        self.dear = self.used * (1.05 + rate[:, None])
        self.dear[6] -= rate @ self.used
        self.total = self.basic + self.margins + self.taxes
        self.taxes[6] = 0
        self.dear[6] -= 0.05 * self.used[6]
        self.total[6] = self.basic[6] + self.margins[6]

    def supply(self, names="Total;Imports;Supply at basic prices;Margins;Taxes less subsidies;Total supply"):
        more = self.home, self.imports, self.basic, self.margins, self.taxes, self.total
        matrix = np.column_stack([self.made, *more])
        rows = [[name, *row] for name, row in zip(PRODUCTS, matrix.tolist(), strict=True)]
        return [["", *INDUSTRIES, *names.split(";")], *rows, [names.split(";")[0], *matrix.sum(axis=0)]]

    def use(self, kind="basic", names="Total;Final demand;Total use;Value added;Output"):
        home = self.used * (self.home / self.basic)[:, None]
        used, total = {
            "basic": (self.used, self.basic),
            "dear": (self.dear, self.total),
            "home": (home, self.home),
        }[kind]
        matrix = np.column_stack([used, used.sum(axis=1), total - used.sum(axis=1), total])
        words = names.split(";")
        return [
            ["", *INDUSTRIES, *words[:3]],
            *([name, *row] for name, row in zip(PRODUCTS, matrix.tolist(), strict=True)),
            [words[0], *matrix.sum(axis=0)],
            [words[3], *(self.output - used.sum(axis=0))],
            [words[4], *self.output],
        ]

    def check(self, table):
        assert table.names == INDUSTRIES
        np.testing.assert_allclose(table.output, self.output)
        np.testing.assert_allclose(table.flows, self.flows, rtol=1e-7)


def invent(seed=0):
    rng = np.random.default_rng(seed)
    made = np.round(rng.uniform(0, 300, (9, 6))) * (rng.random((9, 6)) < 0.3)
    made[range(9), MAKERS] = np.round(rng.uniform(4000, 9000, 9))
    made[6, 4] = 15_000
    used = np.round(rng.uniform(0.01, 0.09, (9, 6)) * made.sum(axis=0))
    used[6] += np.round(0.05 * made.sum(axis=0))
    return Accounts(made, used, np.round(made.sum(axis=1) * rng.uniform(0, 0.4, 9)))


@pytest.fixture
def accounts():
    return invent()


@pytest.fixture
def two_files(as_csv):
    def read(use, supply, **corrections):
        return read_sheets(open_sheets(as_csv(use)), Corrections(**corrections), open_sheets(as_csv(supply)))

    return read


@pytest.mark.parametrize("kind", ["basic", "home"])
def test_two_files_in_either_order_a_workbook_or_one_sheet(accounts, two_files, read, kind):
    use, supply = accounts.use(kind), accounts.supply()
    for table in (
        two_files(use, supply),
        two_files(supply, use),
        read({"A": supply, "B": use}),
        read([*supply, [], *use]),
    ):
        accounts.check(table)
        assert (table.imports_line is None) == (kind == "home")
        assert any("no margins or taxes had to be moved" in note for note in table.warnings)


def test_purchasers_prices_are_kept_with_a_note_or_moved(accounts, two_files):
    kept = two_files(accounts.use("dear"), accounts.supply())
    np.testing.assert_allclose(kept.flows, (accounts.made.T / accounts.basic) @ accounts.dear, rtol=1e-7)
    assert any("purchasers' prices" in note and "--margins move" in note for note in kept.warnings)
    moved = two_files(accounts.use("dear"), accounts.supply(), margins="move")
    accounts.check(moved)
    assert any("moved to trade and transport" in note for note in moved.warnings)


def test_the_domestic_use_table_is_chosen_from_several(accounts, read):
    book = {kind: accounts.use(kind) for kind in ("dear", "home", "basic")} | {"supply": accounts.supply()}
    assert read(book).sheet.name == "home"
    accounts.check(read(book, sheet="basic"))


def test_a_make_table_with_imports_in_the_use_table(accounts, two_files):
    make = [list(column) for column in zip(*(row[:8] for row in accounts.supply()), strict=True)]
    use = accounts.use()
    use[0][-1:] = ["Imports", "Total commodity output"]
    for row, imports, home in zip(use[1:10], accounts.imports, accounts.home, strict=True):
        row[-1:] = [-imports, home]
    accounts.check(two_files(use, make))


def test_an_unknown_language(accounts, two_files):
    supply = accounts.supply("Jumla;Nje;Msingi;Faida;Kodi;Ugavi")
    accounts.check(two_files(accounts.use("basic", "Jumla;Mwisho;Matumizi;Thamani;Uzalishaji"), supply))
    accounts.check(
        two_files(accounts.use("dear", "Jumla;Mwisho;Matumizi;Thamani;Uzalishaji"), supply, margins="move")
    )


def test_bare_matrices_in_another_order(accounts, two_files):
    supply = [[*row[:7], row[8]] for row in accounts.supply()[:10]]
    use = [[row[0], *row[6:0:-1]] for row in accounts.use()[:10]]
    accounts.check(two_files([use[0], *use[:0:-1]], supply))


def eurostat(accounts):
    """Coded tables whose rows go on below the total, and whose imports are split in two ways."""
    codes = ["A", "B", "C", "F", "G", "O"]
    products = [f"CPA_{code}" for code in ["A", "A02", "B", "C", "C24", "F", "G", "O", "E38"]]
    supply, use = accounts.supply(), accounts.use("dear", "TOTAL;P3;TU;B1G;P1")
    supply[0] = [
        "",
        *codes,
        "TOTAL",
        "P7_B0",
        "P7_D0",
        "P7_U2",
        "P7_U3",
        "P7",
        "TS_BP",
        "OTTM",
        "D21X31",
        "TS_PP",
    ]
    for row, name in zip(supply[1:], [*products, "TOTAL"], strict=True):
        row[0], row[8:8] = name, [share * row[8] for share in (0.6, 0.4, 0.45, 0.55)]
    supply += [[name, *(share * accounts.output)] for name, share in (("P11", 0.9), ("P13", 0.1), ("P1", 1))]
    use[0][1:7] = codes
    for row, name in zip(use[1:], products, strict=False):
        row[0] = name
    return use, supply


@pytest.mark.parametrize("long_form", [False, True])
def test_eurostat_tables(accounts, two_files, long_form):
    def as_list(cells):
        lines = [
            [head, row[0], cell]
            for row in cells[1:]
            for head, cell in zip(cells[0][1:], row[1:], strict=False)
        ]
        return [["induse", "prod_na", "OBS_VALUE"], *sorted(lines)]

    table = two_files(
        *(as_list(cells) if long_form else cells for cells in eurostat(accounts)), margins="move"
    )
    np.testing.assert_allclose(table.flows, accounts.flows, rtol=1e-7)
    assert table.names == list("ABCFGO")


def test_years_are_paired_by_their_accounts(read, two_files):
    old, new = invent(1), invent(2)
    book = {"sup30": old.supply(), "sup31": new.supply(), "use31": new.use(), "use30": old.use()}
    with pytest.raises(AmbiguityError) as caught:
        read(book)
    for accounts, choice in zip((old, new), caught.value.choices, strict=True):
        accounts.check(read(book, **choice.corrections))
    new.check(read(book, sheet="use31"))
    with pytest.raises(InputError, match="one year"):
        two_files(old.use(), new.supply())


def test_tables_whose_names_differ_are_paired_by_their_ranges(accounts, two_files):
    use = [row[:7] for row in accounts.use()[:10]] + [
        ["Memo", *range(10, 70, 10)],
        ["Memo", *range(70, 10, -10)],
    ]
    use = [["", *"UVWXYZ"], *([f"Ware {row[0][::-1]}", *row[1:]] for row in use[1:])]
    with pytest.raises(InputError, match="--supply-block"):
        two_files(use, accounts.supply())
    accounts.check(two_files(use, accounts.supply(), block="B2:G10", supply_block="B2:G10"))


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        ({"margins": "shift"}, "--margins"),
        ({"output_row": "12"}, "--output-row"),
        ({"imports": "Tea"}, "--imports"),
    ],
)
def test_options_that_do_not_fit(accounts, two_files, corrections, message):
    with pytest.raises(InputError, match=message):
        two_files(accounts.use(), accounts.supply(), **corrections)


def test_half_a_pair_or_a_flawed_one_is_refused(accounts, read, two_files):
    with pytest.raises(InputError, match=r"holds a supply table.*--supply"):
        read(accounts.supply())
    with pytest.raises(InputError, match=r"9 rows deliver to 6 columns.*--supply"):
        read(accounts.use())
    use = accounts.use()
    with pytest.raises(InputError, match="no partner in the other table: row 4, 'Ore'"):
        two_files([*use[:3], *use[4:]], accounts.supply())
    use[2][2] = "#REF!"
    with pytest.raises(InputError, match="Cell C3 holds '#REF!'"):
        two_files(use, accounts.supply())

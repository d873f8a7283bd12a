"""Made-up economies whose accounts balance, and files that hold them."""

import csv
import io
from dataclasses import dataclass

import numpy as np
import pytest

from innolab.experiments.tables import Corrections, open_sheets, read_sheets

TRADES = [
    "Crop and animal production",
    "Mining",
    "Food products",
    "Electricity",
    "Construction",
    "Trade",
    "Legal and tax advice",
    "Employment services",
    "Government",
    "Households as employers",
]

COSTS = ("total", "imported", "taxes", "purchases", "wages", "surplus", "added", "output", "jobs")
USES = ("total", "households", "investment", "exports", "final", "use")
LANGUAGES = {
    "English": (
        "Total;Use of imported products;Taxes less subsidies on products;Total intermediate use at basic "
        "prices;Compensation of employees;Gross operating surplus;GVA;Total output at basic prices;Jobs",
        "Total intermediate demand;Households;GFCF;Exports;Total final demand;Total demand for products",
    ),
    "German": (
        "Vorleistungen der Produktionsbereiche;Vorleistungen aus Importen;Gütersteuern;Vorleistungen zu "
        "Anschaffungspreisen;Arbeitnehmerentgelt;Betriebsüberschuss;Bruttowertschöpfung;"
        "Produktionswert;Erwerbstätige",
        "zusammen;Konsumausgaben;Anlage-\ninvestitionen;Exporte;zusammen;Gesamte Verwendung von Gütern",
    ),
    "French": (
        "Total;Importations;Impôts sur les produits;Consommations intermédiaires;Rémunération;Excédent brut;"
        "Valeur ajoutée;Production des branches;Effectifs",
        "Total;Ménages;FBCF;Exportations;Emplois finals;Total des emplois",
    ),
    "Spanish": (
        "Total a precios básicos;Importaciones;Impuestos netos;Total a precios de adquisición;Remuneración;"
        "Excedente;Valor añadido bruto;Producción a precios básicos;Puestos",
        "Total demanda intermedia;Hogares;Formación bruta de capital;Exportaciones;"
        "Total demanda final;Total empleos",
    ),
    "Dutch": (
        "Totaal bedrijfstakken;Invoer;Belastingen;Verbruik tegen aankoopprijzen;Lonen;Exploitatieoverschot;"
        "Toegevoegde waarde;Totaal;Arbeidsvolume",
        "Totaal bedrijfstakken;Huishoudens;Investeringen;Uitvoer;Finale bestedingen;Totaal",
    ),
    "Australian": (
        "Total Intermediate Use;Competing imports;Taxes less subsidies;Purchases;"
        "P1 Compensation of employees;"
        "Gross operating surplus;Value Added;Australian Production;Employment",
        "Total Industry Uses;Households;Gross Fixed Capital Formation;Exports;Final Uses;Total Supply",
    ),
    "unknown": (
        "Jumla;Bidhaa za nje;Kodi;Manunuzi;Mishahara;Ziada;Thamani;Uzalishaji;Ajira",
        "Kati;Kaya;Uwekezaji;Mauzo;Mwisho;Matumizi",
    ),
}


@dataclass
class Country:
    names: list[str]
    flows: np.ndarray
    output: np.ndarray
    imports: np.ndarray
    """Of each product. Every user buys the same share of a product abroad."""

    @property
    def all_flows(self):
        return self.flows * (1 + self.imports / self.output)[:, None]

    @property
    def imported_flows(self):
        return self.all_flows - self.flows

    def rows(self, imported=False):
        """What each industry's column holds below the flows."""
        inputs = self.all_flows.sum(axis=0)
        taxes = np.round(self.output * np.linspace(0.01, 0.03, len(self.names)))
        added = self.output - inputs - taxes
        wages = np.round(added * np.linspace(0.7, 0.4, len(self.names)))
        return {
            "total": inputs if imported else self.flows.sum(axis=0),
            "imported": self.imported_flows.sum(axis=0),
            "taxes": taxes,
            "purchases": inputs + taxes,
            "wages": wages,
            "surplus": added - wages,
            "added": added,
            "output": self.output,
            "imports": self.imports,
            "supply": self.output + self.imports,
            "jobs": np.round(self.output * np.linspace(9, 14, len(self.names))),
        }

    def columns(self, imported=False):
        """What each industry's row holds beside the flows."""
        sales = (self.all_flows if imported else self.flows).sum(axis=1)
        use = self.output + self.imports * imported
        households = np.round((use - sales) * np.linspace(0.3, 0.6, len(self.names)))
        investment = np.round((use - sales) * np.linspace(0.3, 0.1, len(self.names)))
        return {
            "total": sales,
            "households": households,
            "investment": investment,
            "exports": use - sales - households - investment,
            "final": use - sales,
            "use": use,
            "-imports": -self.imports,
            "imports": self.imports,
            "output": self.output,
        }

    def table(self, below, beside, imported=False, row_labels=None, column_labels=None):
        """Cells with one header row and one label column. `below` and `beside` map keys to labels."""
        flows = self.all_flows if imported else self.flows
        rows, columns = self.rows(imported), self.columns(imported)
        cells = [["", *(column_labels or self.names), *beside.values()]]
        for i, label in enumerate(row_labels or self.names):
            cells.append([label, *flows[i].tolist(), *(float(columns[key][i]) for key in beside)])
        for key, label in below.items():
            corner = [float(columns[k].sum()) if key == "total" else "" for k in beside]
            cells.append([label, *rows[key].tolist(), *corner])
        return cells

    def plain(self, **options):
        below = {
            "imported": "Imports",
            "taxes": "Taxes on products",
            "added": "Value added",
            "output": "Output",
        }
        beside = {
            "households": "Households",
            "investment": "Investment",
            "exports": "Exports",
            "use": "Total use",
        }
        return self.table(below, beside, **options)

    def published(self, language, **options):
        """With every usual row and column around the flows, as they are called in `language`."""
        below, beside = (labels.split(";") for labels in LANGUAGES[language])
        return self.table(
            dict(zip(COSTS, below, strict=True)), dict(zip(USES, beside, strict=True)), **options
        )

    def check(self, reading, names=True):
        np.testing.assert_allclose(reading.output, self.output, rtol=1e-9)
        np.testing.assert_allclose(reading.flows, self.flows, rtol=1e-9)
        if names:
            assert reading.names == (self.names if names is True else names)


def make_country(size=8, seed=0):
    rng = np.random.default_rng(seed)
    output = np.round(rng.uniform(4_000, 40_000, size) * size)
    weights = rng.gamma(0.7, size=(size, size)) * np.outer(output, output) + np.diag(output**2) / 3
    flows = weights / weights.sum(axis=0) * output * rng.uniform(0.2, 0.5, size)
    flows *= np.minimum(1, 0.8 * output / flows.sum(axis=1))[:, None]
    shares = rng.choice([0.1, 0.2, 0.5], size)
    shares[-1] = 0
    names = TRADES[:size] if size <= len(TRADES) else [f"Trade number {i + 1}" for i in range(size)]
    return Country(names, np.round(flows, -1), output, output * shares)


def to_csv(cells, separator=",", number=lambda value: f"{value:.10g}", encoding="utf-8"):
    text = io.StringIO()
    rows = [[cell if isinstance(cell, str) else number(cell) for cell in row] for row in cells]
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def to_workbook(sheets, kind="xlsx"):
    file = io.BytesIO()
    if kind == "xls":
        import xlwt

        book = xlwt.Workbook()
        for name, cells in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(cells):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell)
        book.save(file)
    elif kind == "ods":
        import pandas as pd

        with pd.ExcelWriter(file, engine="odf") as writer:
            for name, cells in sheets.items():
                pd.DataFrame(map(dict, map(enumerate, cells))).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    else:
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        for name, cells in sheets.items():
            sheet = book.create_sheet(name)
            for row in cells:
                sheet.append([None if cell == "" else cell for cell in row])
        book.save(file)
    return file.getvalue()


def read_content(content, **corrections):
    """Read a file's bytes, a workbook's sheets by name, or one sheet's cells."""
    if not isinstance(content, bytes):
        content = to_workbook(content) if isinstance(content, dict) else to_csv(content)
    given = Corrections(**corrections)
    return read_sheets(open_sheets(content, given.encoding), given)


@pytest.fixture
def country():
    return make_country()


@pytest.fixture(params=LANGUAGES)
def language(request):
    return request.param


@pytest.fixture(scope="session")
def countries():
    return make_country


@pytest.fixture(scope="session")
def read():
    return read_content


@pytest.fixture(scope="session")
def as_csv():
    return to_csv


@pytest.fixture(scope="session")
def as_workbook():
    return to_workbook

"""Tables published as a list, one figure to a line, as databases such as Eurostat's give them."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import combinations

from ...models.core import InputError, quote
from .grid import Entry, Sheet, as_text
from .labels import keyed, matching_ways, pair_up
from .limits import MAX_SHEETS, check_cells, check_filled_square
from .numbers import parse_number
from .vocabulary import fold, is_bare_total

_VALUE = re.compile(r"(obs )?values?|valeur|wert|valore?|waarde|flows?|amount|observation( value)?")
_YEAR = re.compile(r"(19|20)\d\d")
_FLAG = re.compile(r"flag|status|symbol|vector|coordinate|comment|footnote")
_ROW = re.compile(r"\b(rows?|from|ava|prod na|suppl\w+|sell\w+|origin|source|zeile|ligne|t rows2)\b")
_COLUMN = re.compile(r"\b(col|columns?|to|use|induse|user|buy\w+|purchas\w+|destination|spalte|t cols2)\b")

Column = list[str]


def lay_out(sheet: Sheet) -> list[Sheet]:
    """A sheet for each year, country or unit in a long list. Any other sheet comes back as it is."""
    found = _split_header(sheet.cells)
    if not found:
        return [sheet]
    heads, body = found
    figures = _figure_columns(heads, body)
    known: dict[Entry, str] = {}
    columns = {
        c: [known.get(row[c]) or known.setdefault(row[c], as_text(row[c])) for row in body]
        for c in range(len(heads))
        if c not in figures
    }
    axes = _find_axes(heads, columns) if figures else None
    if not axes:
        return [sheet]
    down, across = axes
    names = [_names_of(axis, heads, columns) for axis in axes]
    slices = _slices(heads, columns, down, across)
    if len(slices) * len(figures) > MAX_SHEETS:
        raise InputError(
            f"The list holds {len(slices) * len(figures):,} tables, and the limit is {MAX_SHEETS}: "
            "download one country and year."
        )
    note = f"The file is a list: {quote(heads[down])} was taken to deliver to {quote(heads[across])}."
    sheets, size = [], 0
    for key, lines in slices.items():
        for figure in figures:
            entries = {(columns[down][i], columns[across][i]): body[i][figure] for i in lines}
            rows, others = (list(dict.fromkeys(pair[side] for pair in entries)) for side in (0, 1))
            check_filled_square(min(len(rows), len(others)))
            size += len(rows) * len(others)
            check_cells(size)
            parts = [*key, *([heads[figure]] if len(figures) > 1 else [])]
            name = ", ".join(parts) or sheet.name
            cells = _matrix(entries, rows, others, names)
            sheets.append(replace(sheet, name=name, cells=cells, pivoted=True, notes=[*sheet.notes, note]))
    return sheets


def _split_header(cells: list[list[Entry]]) -> tuple[list[str], list[list[Entry]]] | None:
    if len(cells) < 7 or max(map(len, cells[:50])) > 60:
        return None
    if re.fullmatch(
        r"(\w+,){2,}\w+\\\w+", as_text((cells[0] or [""])[0])
    ):  # Eurostat packs its labels in one cell
        cells = [[*str(row[0]).split(","), *row[1:]] for row in cells if row]
    filled = [sum(cell != "" for cell in row) for row in cells[:60]]
    top = next(i for i, count in enumerate(filled) if count >= 0.75 * max(filled))
    heads = [as_text(cell) for cell in cells[top]]
    if len(heads) == 3 and parse_number(heads[2], "point") is not None and not _YEAR.fullmatch(heads[2]):
        heads, top = ["field 1", "field 2", "value"], top - 1  # a list without a header
    body = [row + [""] * (len(heads) - len(row)) for row in cells[top + 1 :] if len(row) - row.count("") >= 2]
    return (heads, body) if len(heads) >= 3 and len(body) >= max(6, 1.5 * len(heads)) else None


def _figure_columns(heads: list[str], body: list[list[Entry]]) -> list[int]:
    def is_numeric(column: int) -> bool:
        texts = [as_text(row[column]) for row in body[:: len(body) // 100 + 1]]
        numbers = [
            t for t in texts if parse_number(t, "point") is not None or parse_number(t, "comma") is not None
        ]
        return len(numbers) > 0.3 * len(texts) and len(set(numbers)) > 2

    named = [c for c, head in enumerate(heads) if _VALUE.fullmatch(fold(head)) and is_numeric(c)]
    years = [c for c, head in enumerate(heads) if _YEAR.fullmatch(head)]
    numeric = [c for c in range(2, len(heads)) if is_numeric(c)]
    # A matrix has many columns of figures, and a list has one.
    return named[:1] or years or (numeric[-1:] if len(numeric) <= 3 else [])


def _find_axes(heads: list[str], columns: dict[int, Column]) -> tuple[int, int] | None:
    """The two columns that name the same industries, in most combinations. The one that delivers is first."""
    distinct = {c: list(dict.fromkeys(column)) for c, column in columns.items()}
    ways = {c: keyed(enumerate(labels)) for c, labels in distinct.items() if 2 <= len(labels) <= 3000}
    best, most = None, 1
    for a, b in combinations(ways, 2):
        shared = max((len(pair_up(*way)) for way in matching_ways(ways[a], ways[b])), default=0)
        if shared > most:
            pairs = len(set(zip(columns[a], columns[b], strict=True)))
            if pairs >= 1.4 * max(len(distinct[a]), len(distinct[b])):
                best, most = (a, b), shared
    if best is None:
        return None
    first, second = (bool(_ROW.search(fold(heads[c]))) - bool(_COLUMN.search(fold(heads[c]))) for c in best)
    return best if first >= second else best[::-1]


def _names_of(axis: int, heads: list[str], columns: dict[int, Column]) -> dict[str, str]:
    """Each code's name, if a column beside the codes gives one."""
    codes = set(columns[axis])
    for other in (axis + 1, axis - 1):
        if other in columns:
            pairs = set(zip(columns[axis], columns[other], strict=True))
            if len(pairs) == len(codes) and len({name for _, name in pairs}) >= 0.8 * len(codes):
                return dict(pairs)
    return {}


def _slices(
    heads: list[str], columns: dict[int, Column], down: int, across: int
) -> dict[tuple[str, ...], list[int]]:
    """The list's lines, split by as few columns as leave one figure to each cell."""
    keys: list[tuple[object, ...]] = list(zip(columns[down], columns[across], strict=True))
    count, chosen = len(set(keys)), []
    sizes = {c: len(set(column)) for c, column in columns.items() if not _FLAG.search(fold(heads[c]))}
    for c in sorted(sizes, key=sizes.__getitem__):
        if count < len(keys) and c not in (down, across) and 1 < sizes[c] <= MAX_SHEETS:
            finer: list[tuple[object, ...]] = [
                (*key, label) for key, label in zip(keys, columns[c], strict=True)
            ]
            if (more := len(set(finer))) > count:
                keys, count = finer, more
                chosen.append(c)
    if count < len(keys):
        seen: set[tuple[object, ...]] = set()
        twice = next(key for key in keys if key in seen or seen.add(key))  # type: ignore[func-returns-value]
        raise InputError(
            f"The list gives {quote(twice[0])} to {quote(twice[1])} more than once: keep one figure."
        )
    slices: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for i in range(len(keys)):
        slices[tuple(columns[c][i] for c in sorted(chosen))].append(i)
    return slices


def _matrix(
    entries: dict[tuple[str, str], Entry], rows: list[str], columns: list[str], names: list[dict[str, str]]
) -> list[list[Entry]]:
    """The entries as a table, with the industries first and in the same order both ways."""
    way = next(matching_ways(keyed(enumerate(rows)), keyed(enumerate(columns))), ([], []))
    pairs = [pair for pair in pair_up(*way) if not is_bare_total(rows[pair[0]])]
    # Products without an industry of their own are coded like the others, and belong before the total.
    stems = {rows[pair[0]][:4] for pair in pairs}
    rest = sorted(rows, key=lambda row: (stems != {row[:4]}, fold(row) != "total"))
    rows = list(dict.fromkeys([rows[pair[0]] for pair in pairs] + rest))
    rest = sorted(columns, key=lambda column: fold(column) != "total")
    columns = list(dict.fromkeys([columns[pair[1]] for pair in pairs] + rest))
    return [
        ["", "", *columns],
        ["", "", *(names[1].get(column, "") for column in columns)],
        *(
            [row, names[0].get(row, ""), *(entries.get((row, column), "") for column in columns)]
            for row in rows
        ),
    ]

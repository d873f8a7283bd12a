"""Choosing among the tables, and the ways to read them, that a file offers."""

import re

from ...models.core import InputError, quote
from ..drawing.text import show_number
from . import checks
from .answers import AmbiguityError, Choice, Corrections, FlowTable, listing
from .attempts import Attempt
from .bodies import Body
from .candidates import SURE, read_sheet
from .flows import cleaned
from .grid import Sheet
from .long_form import lay_out
from .pairs import Pair, find_pair
from .ranges import Block
from .sheets import load_sheets, pick_sheet
from .sums import gap
from .supply_use import convert
from .vocabulary import DERIVED, DOMESTIC, USE_TITLE, fold


def open_sheets(data: bytes, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a file, with any long list laid out as tables."""
    return [table for sheet in load_sheets(data, encoding) for table in lay_out(sheet)]


def read_sheets(sheets: list[Sheet], given: Corrections, supply: list[Sheet] | None = None) -> FlowTable:
    """The economy in a file's sheets, or an `InputError`: an `AmbiguityError` if there is a choice.

    `supply` holds the sheets of a second file, with the supply table for a use table in the first.
    """
    if supply or given.supply_sheet or given.supply_block or given.margins:
        return cleaned(convert(_required_pair(sheets, supply, given), given), given, sheets + (supply or []))
    read: dict[int, tuple[list[Attempt], list[Body]]] = {}
    is_settled = False
    # Sheets of derived results come last, and are not read at all once a table has balanced.
    for sheet in [pick_sheet(sheets, given.sheet)] if given.sheet else sorted(sheets, key=_looks_derived):
        if is_settled and _looks_derived(sheet):
            break
        read[id(sheet)] = read_sheet(sheet, given)
        is_settled |= not _looks_derived(sheet) and any(a.reading and a.balanced for a in read[id(sheet)][0])
    attempts = [(sheet, found) for sheet in sheets if id(sheet) in read for found in read[id(sheet)][0]]
    largest = max((found.score for _, found in attempts), default=0)
    tables = [
        a for _, a in attempts if a.reading and (given.block or a.evidence >= SURE or 2 * a.score >= largest)
    ]
    if not (given.block or given.output_row or any(map(_is_symmetric, tables))):
        bodies = {key: bodies for key, (_, bodies) in read.items()}
        if pair := find_pair(sheets, sheets, given, bodies):
            return cleaned(convert(pair, given), given, sheets)
    if not tables:
        raise _nothing_found(attempts)
    return _chosen(tables, given, sheets)


def _chosen(tables: list[Attempt], given: Corrections, sheets: list[Sheet]) -> FlowTable:
    best = max(map(_rank, tables))
    first, *rivals = _distinct([found for found in tables if _rank(found) == best])
    if rivals:
        raise AmbiguityError(
            "The file holds more than one table.", [_choice(a, tables) for a in (first, *rivals)]
        )
    if first.error:
        raise first.error
    table = cleaned(_table(first), given, sheets)
    if others := [_choice(a, tables).about for a in tables if a is not first and not a.is_by_product]:
        table.warnings.append(f"Other tables in the file were passed over: {listing(others, longest=140)}.")
    return table


def _looks_derived(sheet: Sheet) -> bool:
    titles = [str(cell) for row in sheet.cells[:3] if len(row) - row.count("") < 3 for cell in row]
    return bool(DERIVED.search(fold(" ".join([sheet.name, *filter(None, titles)]))))


def _required_pair(sheets: list[Sheet], supply: list[Sheet] | None, given: Corrections) -> Pair:
    """Two files may have come the other way round."""
    errors = []
    for uses, supplies in [(sheets, supply), (supply, sheets)] if supply else [(sheets, sheets)]:
        try:
            if pair := find_pair(uses, supplies, given):
                return pair
        except AmbiguityError:
            raise
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    raise InputError(
        "No supply table and use table with the same products and industries were found. If they are "
        "there, give their sheets or ranges (--sheet, --block, --supply-sheet, --supply-block)."
        + ("" if supply else " A supply table in another file has to be added (--supply).")
    )


def _table(found: Attempt) -> FlowTable:
    assert found.reading
    return found.reading


def _is_symmetric(found: Attempt) -> bool:
    """Whether a table stands by itself, rather than as the use table of a pair."""
    if found.balanced is not None:
        return found.balanced
    return _table(found).output_line.axis == "row" and not (
        found.is_by_product or USE_TITLE.search(found.title)
    )


def _rank(found: Attempt) -> tuple[bool, ...]:
    """What makes a table the one to read, in order of weight. Tables of one rank are put to the user."""
    table = _table(found)
    return (
        not found.is_by_product,
        found.balanced is not False,
        bool(found.balanced) or table.output_line.axis == "row",  # its output is given or confirmed
        bool(found.balanced) or found.error is None or isinstance(found.error, AmbiguityError),
        not DERIVED.search(found.title),
        not table.sheet.hidden,
    )


def _distinct(tables: list[Attempt]) -> list[Attempt]:
    """One table for each economy. Of two with the same output, domestic flows are the ones to have."""

    def same_economy(first: Attempt, second: Attempt) -> bool:
        a, b = _table(first), _table(second)
        if len(a.names) != len(b.names):
            return False
        if gap(a.output, b.output) <= 1e-3 and _domestic(first) > _domestic(second):
            return True
        # The same table again, perhaps in another currency or language.
        scale = a.output.sum() / b.output.sum()
        years = [re.findall(r"\d{4}", table.sheet.name) for table in (a, b)]
        exact = gap(a.output, b.output) == 0 or (a.sheet.pivoted and years[0] == years[1])
        return exact and gap(a.output, b.output * scale) <= 1e-3 and gap(a.flows, b.flows * scale) <= 1e-3

    kept: list[Attempt] = []
    for found in sorted(tables, key=lambda found: (-_domestic(found), found.error is not None)):
        if not any(same_economy(other, found) for other in kept):
            kept.append(found)
    return [found for found in tables if any(found is other for other in kept)]


def _domestic(found: Attempt) -> int:
    return 0 if _table(found).imports_line else 1 + bool(DOMESTIC.search(found.title))


def _choice(found: Attempt, tables: list[Attempt]) -> Choice:
    table = _table(found)
    corrections, about = {}, []
    on_sheet = sum(_table(other).sheet is table.sheet for other in tables)
    if on_sheet < len(tables):
        corrections["sheet"] = table.sheet.name
        about.append(quote(table.sheet.name, 60))
    if on_sheet > 1:
        corrections["block"] = found.block.range
        about += [found.block.range, *_caption(table.sheet, found.block)]
    total = show_number(table.output.sum(), zeros=False)
    about.append(f"with {(table.output > 0).sum()} industries and an output of {total}")
    return Choice(" ".join(about), corrections)


def _caption(sheet: Sheet, block: Block) -> list[str]:
    """The year by which one of several tables on a sheet can be told, if it shows one."""
    top, _, left, _ = block.corners
    near = [sheet.cells[top][:left], *(row[:3] for row in sheet.cells[max(0, top - 5) : top][::-1])]
    years = (re.search(r"\b(19|20)\d\d\b", str(cell)) for row in near for cell in row)
    return [f"of {year[0]}" for year in years if year][:1]


def _nothing_found(attempts: list[tuple[Sheet, Attempt]]) -> InputError:
    held = [(sheet, found) for sheet, found in attempts if found.holds]
    top = max(
        (a for _, a in attempts if a.error and not a.reading), key=lambda found: found.score, default=None
    )
    if top and top.error and all(top.score >= len(found.block.rows) / 4 for _, found in held):
        return top.error
    if not held:
        return InputError(
            "No input-output table was found: it needs a square block of flows between industries and their "
            "output. If it is there, give the block's range (--block) and the output row (--output-row)."
        )
    places = [
        f"{quote(sheet.name, 20) if sheet.name else 'the file'} holds {found.holds}" for sheet, found in held
    ]
    has_supply = any(found.holds == checks.SUPPLY for _, found in held)
    remedy = "Add its use table (USE --supply SUPPLY)." if has_supply else "Use the table of flows."
    return InputError(
        f"No flows in money were found: {listing(places, 10)}. {remedy} "
        "If these are flows after all, name the output row (--output-row)."
    )

"""A supply table and a use table, converted into a table of domestic flows between industries.

The assumption is that of fixed market shares (the Eurostat manual's model D): whoever buys a product
buys it from each industry, and from abroad, in proportion to what they supply of it.
"""

import numpy as np

from ...models.core import InputError, quote
from .answers import Corrections, FlowTable, Line, Source, find_line, listing
from .checks import text_among_figures
from .limits import check_industries
from .names import best_names
from .pairs import BASIC, DOMESTIC_USE, LOOSE, PURCHASERS, Pair
from .sums import TOLERANCE
from .vocabulary import MARGINS, fold


def convert(pair: Pair, given: Corrections) -> FlowTable:
    """Z = D U, where D holds each industry's share in the supply of each product."""
    if given.output_row:
        raise InputError(
            "With a supply table, output is what that table shows: leave out the output row (--output-row)."
        )
    if fold(given.margins or "keep") not in ("keep", "move"):
        raise InputError(f"The margins cannot be {quote(given.margins)}: keep or move them (--margins).")
    check_industries(len(pair.industries))
    use, supply, made = pair.use, pair.supply, pair.made
    notes = [
        f"Converted from a supply and a use table of {len(made)} products: each product is taken to come "
        "from the industries that make it, in proportion to their market shares.",
        *_unmatched(pair),
    ]
    for side, body in enumerate((supply, use)):
        notes += text_among_figures(body.grid, list(pair.block(side).rows), list(pair.block(side).columns))
    imports, note = _imports(pair, given)
    basic = made.sum(axis=1) + (imports.values if imports else 0)
    used, prices = _at_basic_prices(pair, basic, fold(given.margins or "") == "move")
    shares = np.divide(made.T, basic, out=np.zeros_like(made.T), where=basic > 0)
    label_lists = use.label_lists("column", pair.block(1).columns)
    label_lists += supply.label_lists(pair.industry_axis, [line for line, _ in pair.industries])
    return FlowTable(
        use.grid.sheet,
        pair.block(1),
        use.grid.mark,
        best_names(label_lists, len(pair.industries)),
        shares @ used,
        pair.output,
        Line("supply", None, "each industry's total in the supply table", pair.output),
        imports,
        [],
        warnings=[
            *notes,
            note,
            prices,
            *(note for note in supply.grid.sheet.notes if note not in use.grid.sheet.notes),
        ],
        labels=[tuple(labels[i] for labels in label_lists) for i in range(len(pair.industries))],
        supply=Source(supply.grid.sheet, pair.block(0)),
    )


def _imports(pair: Pair, given: Corrections) -> tuple[Line | None, str]:
    """The imports that the use table includes, and a note of it."""
    misfit, kind, _ = pair.valuation
    line, made = pair.imports, pair.made.sum(axis=1)
    if fold(given.imports or "") in ("none", "no", "domestic"):
        return None, "No imports were taken out, as you asked."
    if given.imports:
        line = find_line(given.imports, pair.supply_lines + pair.use_lines, "imports")
    elif kind == DOMESTIC_USE and (misfit <= TOLERANCE or (misfit == np.inf and line)):
        return None, "The use table holds domestic products only, so there were no imports to take out."
    elif not line and pair.use_totals and (total := max(pair.use_totals, key=np.sum)).sum() > made.sum():
        line = Line("uses", None, "the excess of each product's uses over its output", (total - made).clip(0))
    if not line:
        return None, "Neither table shows imports, so the uses were taken for domestic (--imports)."
    where = " of the supply table" if line in pair.supply_lines else ""
    imports = Line("imports", None, f"{line}{where}", line.values * np.sign(line.values.sum()))
    return imports, f"Imports were taken out in proportion, using {imports}."


def _at_basic_prices(pair: Pair, basic: np.ndarray, move: bool) -> tuple[np.ndarray, str]:
    """The uses, without margins and taxes if those are to be moved, and a note of what was done."""
    misfit, kind, total = pair.valuation
    if misfit > LOOSE:
        return (
            pair.used,
            "Margins and taxes were left as they are: no total shows the use table's prices.",
        )
    if kind in (DOMESTIC_USE, BASIC):
        return pair.used, "Uses and supply are in the same prices, so no margins or taxes had to be moved."
    assert kind == PURCHASERS
    if not move:
        return pair.used, (
            "The uses stay at purchasers' prices: margins and taxes on products count as part of each "
            "product, which overstates goods and understates trade and transport. "
            "They can be moved (--margins move)."
        )
    margins = [line.values for line in pair.supply_lines if _is_margin(pair, line)]
    shares = np.divide(pair.used.T, total, out=np.zeros_like(pair.used.T), where=total > 0).T
    # A margin is positive for the goods that bear it, and negative for the services that earn it.
    earned = sum((-margin.clip(max=0) for margin in margins), np.zeros(len(total)))
    used = shares * (basic - earned).clip(0)[:, None]
    for margin in margins:
        used += np.outer(margin.clip(max=0) / margin.clip(max=0).sum(), margin.clip(0) @ shares)
    moved = (
        "Margins were moved to trade and transport, and taxes on products"
        if margins
        else "Margins and taxes were moved"
    )
    return used, f"{moved} to the industries' other costs, at each product's average rates."


def _is_margin(pair: Pair, line: Line) -> bool:
    values = line.values
    cancels = abs(values.sum()) < TOLERANCE * np.abs(values).sum()
    is_part = line.index not in pair.supply.sums[pair.industry_axis]
    return bool(is_part and values.min() < 0 and (cancels or MARGINS.search(fold(line.label))))


def _unmatched(pair: Pair) -> list[str]:
    """Refuse a pair whose products or industries differ, unless those left over hardly matter."""
    imports = pair.imports.index if pair.imports else None
    lone, sides = [], []
    for side, body, axes in (
        (0, pair.supply, (pair.product_axis, pair.industry_axis)),
        (1, pair.use, ("row", "column")),
    ):
        for axis, own, across in zip(
            axes, (pair.products, pair.industries), (pair.industries, pair.products), strict=True
        ):
            matched = [line[side] for line in own]
            # Past its last product or industry, a use table may go on with costs or final uses of any name.
            inside = {i for i in body.cores[axis] if (i < max(matched) if side else i != imports)}
            lines = body.other_lines(axis, matched, [line[side] for line in across])
            found = [line for line in lines if line.index in inside and line.values.any()]
            lone += found
            sides += [f"{line} of the {'use' if side else 'supply'} table" for line in found]
    if sum(np.abs(line.values).sum() for line in lone) > 0.02 * pair.made.sum():
        raise InputError(
            f"These lines have no partner in the other table: {listing(sides, longest=90)}. If only their "
            "names differ, give both ranges (--block, --supply-block)."
        )
    return [f"Left out, having no partner in the other table: {listing(sides, longest=90)}."] if lone else []

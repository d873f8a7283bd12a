"""Signs that a block is not a symmetric table of flows, or that its figures are flawed."""

import re
from itertools import takewhile
from statistics import fmean

import numpy as np

from ...models.core import InputError, quote
from .accounts import Accounts, Margin
from .answers import Line, listing
from .grid import BLANK, NIL, TEXT, ParsedSheet, address
from .numbers import is_withheld
from .sums import TOLERANCE, close, find_sums
from .vocabulary import DOMESTIC, Role, role_of

SYMMETRIC = "Add the supply table (--supply), or use the office's symmetric table."
SUPPLY = "a supply table"


def not_square(rows: int, columns: int) -> InputError:
    return InputError(
        f"The flows are not square: {rows} rows deliver to {columns} columns, as in a use table. "
        f"{SYMMETRIC} If this is one, give the block's range (--block)."
    )


def other_matrix(accounts: Accounts, output: Line | None, balanced: bool) -> str | None:
    """What the block holds, if it is one of the matrices that are published beside the flows."""
    flows = accounts.flows
    diagonal, size = np.diag(flows), np.abs(flows).max()
    made = output.values[output.values > 0] if output else np.ones(1)
    scale = np.median(made) if made.size else 1
    if not balanced and (diagonal[diagonal != 0] >= 0.999).all() and size < 8 and np.median(flows) < 0.9:
        return "an inverse matrix" if diagonal.any() else None
    if np.allclose(made, scale, rtol=0.03) and output:
        in_shares = any(abs(scale / unit - 1) < 0.03 for unit in (1, 100, 1000))
        return "coefficients" if in_shares and (scale < 2 or not balanced) else None
    if size <= 1 and (not output or flows.sum() < 0.03 * made.sum()):
        return "coefficients"
    return None


def holds_imports(accounts: Accounts) -> bool:
    """Whether the title or the row labels say that these are imported inputs only."""
    labels = [accounts.row_labels(row) or [""] for row in accounts.block.rows]
    if fmean(role_of(own[-1:]) is Role.IMPORTS or own[0].startswith("IMP_") for own in labels) > 0.8:
        return True
    title = accounts.title()
    return bool(re.search(r"\bimp\b|import|einfuhr|invoer|輸入", title)) and not DOMESTIC.search(title)


def squareness(accounts: Accounts, output: Line, balanced: bool | None, exact: bool) -> list[str]:
    """Refuse a block cut out of a rectangular table, unless what is left over hardly matters."""
    columns = unpaired(accounts, accounts.uses, output, balanced, exact)
    rows = unpaired(accounts, accounts.costs, output, balanced, exact and not columns)
    size, lone = len(accounts.flows), listing([*map(str, rows + columns)])
    share = sum(np.abs(line.values).sum() for line in rows + columns) / accounts.flows.sum()
    # A use table has a few products that no industry is named after, such as scrap.
    if share <= min(0.04, max(size**2 / 10_000, 0.01 * (balanced is False and not columns))):
        return [f"Left out, having only a row or only a column: {lone}."] if lone else []
    if len(rows) != len(columns):
        raise not_square(size + len(rows), size + len(columns))
    raise InputError(
        f"These lines have no partner of the same name: {lone}. "
        "If they are industries, give the range of the flows as the block (--block)."
    )


def unpaired(
    accounts: Accounts, margin: Margin, output: Line, balanced: bool | None, exact: bool
) -> list[Line]:
    """The lines that look like industries but have no partner on the other side.

    `exact` says that the block's accounts add up without them, so that they can be costs or final uses.
    """
    unknown = [line for line in margin.called(None) if line is not output and line not in margin.closing]
    if not unknown:
        return []
    is_row = unknown[0].axis == "row"
    own = accounts.block.rows if is_row else accounts.block.columns
    flows = accounts.flows if margin is accounts.costs else accounts.flows.T
    labels = accounts.row_labels if is_row else accounts.column_labels
    top, bottom, whole = min(own), max(own), flows.sum()
    stems = {_stem(label) for line in own for label in labels(line)} - {None}
    after = set(takewhile((set(unknown) & set(margin.parts)).__contains__, margin.adding))
    end = next(iter(margin.adding[len(after) :]), None)
    in_subtotal = end in margin.closing[:-1] and end.role in (Role.INTERMEDIATE, Role.TOTAL)
    if margin is accounts.costs:
        # With nothing to check them by, rows as small as the industries' are taken for industries.
        small = all(line.values.sum() <= 1.5 * flows.sum(axis=1).max() for line in after)
        unexplained = small and output not in margin.closing and output.index is not None
        doubtful = balanced is False or (
            not exact and end and end.role and (balanced or in_subtotal or unexplained)
        )
    else:
        doubtful = balanced is False and in_subtotal
    producing = [
        row for row in accounts.costs.lines if row.role is Role.VALUE_ADDED or (row is output and not exact)
    ]

    full = [row.index for row in accounts.costs.parts if row.axis == "row" and row.values.min() > 0]

    def is_whole_column(index: int) -> bool:
        """Whether it has every cost that all the industries have, and an output."""
        if is_row or len(full) < 2 or output.axis != "row":
            return False
        return bool((accounts.grid.values[np.array([*full, output.index]), index] > 0).all())

    def is_industry(line: Line) -> bool:
        index = line.index or 0
        if line in after and (doubtful or stems & set(map(_stem, line.labels))):
            return True
        if line.values.sum() >= 0.98 * whole and not is_whole_column(index):
            return False
        if top < index < bottom or (index < top and is_row and not exact):
            return True
        if is_whole_column(index):
            return True
        if any(bottom < (total.index or 0) < index for total in margin.closing):
            return False  # beyond the total of the flows
        # An industry's column has value added and output, and a final use's has not.
        return not is_row and any(
            row.axis == "row" and accounts.grid.values[row.index, index] > 0 for row in producing
        )

    return _without_sums(flows, own, [line for line in unknown if is_industry(line)])


def _without_sums(flows: np.ndarray, own: tuple[int, ...], inside: list[Line]) -> list[Line]:
    """The lines that are neither subtotals nor copies of the industries around them."""
    if not inside:
        return []
    order = np.argsort([*own, *(line.index or 0 for line in inside)])
    stacked = np.vstack([flows, *(line.values for line in inside)])[order]
    sums = {int(order[i]) - len(own) for i in find_sums(stacked, fewest=1)}
    copies = {i for i, line in enumerate(inside) if (flows == line.values).all(axis=1).any()}
    return [line for i, line in enumerate(inside) if i not in sums | copies]


def _stem(label: str) -> str | None:
    """What the codes of one list share: "CPA_" or "Sector"."""
    stem = re.fullmatch(r"(CPA_)\w[\w-]*|([^\W\d]+ ?)\d+", label)
    return (
        (stem[1] or stem[2]) if stem and label[:2] not in ("P7", "D1", "D2") and "TOT" not in label else None
    )


def read_marks(accounts: Accounts, output: Line) -> list[str]:
    """`text_among_figures`, for the flows and the output."""
    own = {
        axis: [output.index] if output.axis == axis and output.index is not None else []
        for axis in ("row", "column")
    }
    block = accounts.block
    return text_among_figures(accounts.grid, [*block.rows, *own["row"]], [*block.columns, *own["column"]])


def text_among_figures(grid: ParsedSheet, rows: list[int], columns: list[int]) -> list[str]:
    """Refuse text among the figures. Returns a warning if some of them are withheld."""
    withheld = []
    for i, j in np.argwhere(np.isin(grid.kinds[np.ix_(rows, columns)], (TEXT, NIL))).tolist():
        row, column = rows[i], columns[j]
        text = grid.text(row, column)
        if is_withheld(text):
            withheld.append(text)
        elif grid.kinds[row, column] == TEXT:
            pair = f"The line from {quote(grid.text(row, 0))} to {quote(grid.text(0, column))}"
            cell = pair if grid.sheet.pivoted else f"Cell {address(row, column)}"
            raise InputError(
                f"{cell} holds {quote(text)}, which is not a number with a decimal "
                f"{grid.mark}: correct it, leave it blank for zero, or read otherwise (--decimal, --block)."
            )
    if not withheld:
        return []
    count = "1 figure is" if len(withheld) == 1 else f"{len(withheld):,} figures are"
    return [f"{count} marked as missing or withheld ({quote(withheld[0])}) and taken as zero."]


def check_outputs(accounts: Accounts, output: Line, names: list[str], kept: np.ndarray) -> None:
    """Refuse an output that is negative, or missing although the industry buys inputs."""
    bought = accounts.costs.start
    for i in np.flatnonzero(kept & (output.values <= 0)).tolist():
        cell = (
            (output.index, accounts.block.columns[i])
            if output.axis == "row"
            else (accounts.block.rows[i], output.index)
        )
        blank = output.index is not None and accounts.grid.kinds[cell] in (BLANK, TEXT)
        if output.values[i] < -1e-6 * output.values.max() or (blank and bought[i] > 1e-3 * bought.sum()):
            raise InputError(
                f"The output of {quote(names[i])} is {'missing' if blank else 'negative'} in {output}: "
                "correct it, name another row (--output-row), or leave that industry out (--leave-out)."
            )


def imbalances(accounts: Accounts, output: Line, imports: Line, used: np.ndarray | None) -> list[str]:
    """Warnings about the few industries whose figures do not add up where all the others do."""
    warnings = []
    rounding = np.sqrt(len(accounts.flows)) if (accounts.flows % 1 == 0).all() else 0
    sides = {"uses": (used, output.values), "costs": (accounts.costs.total(), output.values)}
    for side, (total, target) in sides.items():
        if total is None:
            continue
        fits = close(total, target) | (np.abs(total - target) <= TOLERANCE * imports.values + rounding)
        if 0.6 <= fits.mean() < 1:
            names = [name for name, fit in zip(accounts.names, fits, strict=True) if not fit]
            warnings.append(
                f"The {side} of these industries are more than 1% off their output: {listing(names)}."
            )
    return warnings

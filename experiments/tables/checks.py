"""Signs that a block is not a symmetric table of flows, or that its figures are flawed."""

import re
from itertools import takewhile

import numpy as np

from ...models.core import InputError, quote
from .accounts import Accounts, Margin
from .grid import BLANK, NIL, TEXT, address
from .numbers import is_withheld
from .reading import Line, listing
from .sums import TOLERANCE, close, find_sums
from .vocabulary import DOMESTIC, Role, role_of

SYMMETRIC = "Use the office's symmetric table: product by product, or industry by industry."


def not_square(rows: int, columns: int) -> InputError:
    return InputError(
        f"The flows are not square: {rows} rows deliver to {columns} columns, as in a supply or use table. "
        + f"{SYMMETRIC} If this is one, give the block's range."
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
    if (
        not balanced
        and diagonal.sum() > 0.75 * flows.sum()
        and (not output or flows.sum() > 0.65 * made.sum())
    ):
        return "a supply table"
    return None


def holds_imports(accounts: Accounts) -> bool:
    """Whether the title or the row labels say that these are imported inputs only."""
    rows = accounts.block.rows
    if sum(
        role_of(accounts.row_labels(row)[-1:]) is Role.IMPORTS or _is_import_code(accounts, row)
        for row in rows
    ) > 0.8 * len(rows):
        return True
    title = accounts.title()
    return bool(re.search(r"\bimp\b|import|einfuhr|invoer|輸入", title)) and not DOMESTIC.search(title)


def _is_import_code(accounts: Accounts, row: int) -> bool:
    return any(label.startswith("IMP_") for label in accounts.row_labels(row))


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
    stems = {_stem(label) for line in own for label in labels(line)} - {None}
    after = list(takewhile(lambda line: line in unknown and line in margin.parts, margin.adding))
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

    def is_industry(line: Line) -> bool:
        index = line.index or 0
        if line in after and (doubtful or stems & set(map(_stem, line.labels))):
            return True
        if line.values.sum() >= 0.98 * flows.sum():
            return False
        if min(own) < index < max(own) or (index < min(own) and is_row and not exact):
            return True
        if any(max(own) < (total.index or 0) < index for total in margin.closing):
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
    """Refuse text among the figures. Returns a warning if some of them are withheld."""
    grid, block = accounts.grid, accounts.block
    rows = [*block.rows, *([output.index] if output.axis == "row" and output.index is not None else [])]
    columns = [
        *block.columns,
        *([output.index] if output.axis == "column" and output.index is not None else []),
    ]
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
                f"{grid.mark}: correct it, or leave it blank for zero."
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
                "correct it, or leave that industry out."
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

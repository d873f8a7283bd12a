"""Signs that a block is not a symmetric table of flows, or that its figures are flawed."""

import re

import numpy as np

from ...models.core import InputError, quote
from .accounts import Accounts, Margin
from .grid import BLANK, NIL, TEXT, address
from .numbers import is_withheld
from .reading import Line, listing
from .sums import TOLERANCE, agree, close, find_sums
from .vocabulary import DOMESTIC, Role, role_of

SYMMETRIC = "Use the office's symmetric table: product by product, or industry by industry."


def not_square(rows: int, columns: int) -> InputError:
    return InputError(
        f"The flows are not square: {rows} rows deliver to {columns} columns, as in a supply or use table. "
        + SYMMETRIC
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


def unpaired(accounts: Accounts, margin: Margin, balanced: bool | None) -> list[Line]:
    """The lines that look like industries but have no partner on the other side."""
    if not margin.lines:
        return []
    is_row = margin.lines[0].axis == "row"
    own = accounts.block.rows if is_row else accounts.block.columns
    labels = accounts.row_labels if is_row else accounts.column_labels
    stems = {_stem(label) for line in own for label in labels(line)} - {None}
    inside = [line for line in margin.lines if min(own) < (line.index or 0) < max(own) and not line.role]
    if inside:  # subtotals on one side only are no industries
        values = accounts.flows if margin is accounts.costs else accounts.flows.T
        order = np.argsort([*own, *(line.index or 0 for line in inside)])
        stacked = np.vstack([values, *(line.values for line in inside)])[order]
        sums = {int(order[i]) - len(own) for i in find_sums(stacked)}
        copies = {i for i, line in enumerate(inside) if any(agree(line.values, other) for other in values)}
        inside = [line for i, line in enumerate(inside) if i not in sums | copies]
    after: list[Line] = []
    for line in margin.adding:
        if line.role or line in margin.closing or line not in margin.parts:
            ends_flows = line.role in (Role.INTERMEDIATE, Role.TOTAL) and line in margin.closing
            if balanced is False or (ends_flows and balanced is None and line is not margin.closing[-1]):
                return inside + after
            break
        after.append(line)
    return inside + [line for line in after if stems & {_stem(label) for label in labels(line.index or 0)}]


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
            raise InputError(
                f"Cell {address(row, column)} holds {quote(text)}, which is not a number with a decimal "
                f"{grid.mark}: correct it, or leave it blank for zero."
            )
    if not withheld:
        return []
    return [
        f"{len(withheld):,} figures are marked as missing or withheld ({quote(withheld[0])}) and count as zero."
    ]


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
    sides = {"uses": (used, output.values), "costs": (accounts.costs.total(), output.values)}
    for side, (total, target) in sides.items():
        if total is None:
            continue
        fits = close(total, target) | (np.abs(total - target) <= TOLERANCE * imports.values)
        if 0.6 <= fits.mean() < 1:
            names = [name for name, fit in zip(accounts.names, fits, strict=True) if not fit]
            warnings.append(
                f"The {side} of these industries are more than 1% off their output: {listing(names)}."
            )
    return warnings

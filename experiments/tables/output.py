"""Finding each industry's output, and the imports that its row of flows may include.

An industry's costs add up to its output, and so do the uses of its product, less any imports.
Functions here return every line that could be meant, likeliest first: more than one is a question.
"""

import numpy as np

from .accounts import Accounts
from .answers import Line
from .sums import TOLERANCE, agree, find_sums, gap
from .vocabulary import Role

_MAY_BE_TOTAL = (Role.OUTPUT, Role.SUPPLY, Role.TOTAL, None)
NO_IMPORTS = Line("none", None, "the flows are domestic already", np.zeros(1))


def output_rows(accounts: Accounts) -> list[Line]:
    costs = accounts.costs
    rows = [line for line in costs.called(*_MAY_BE_TOTAL) if _could_be_output(accounts, line.values)]
    totals = use_totals(accounts)
    balancing = [line for line in rows if any(agree(line.values, total.values) for total in totals)]
    if named := [line for line in rows if line.role is Role.OUTPUT]:
        evidence = {line: (line in costs.closing) + _balances(accounts, line) for line in named}
        best = [line for line in named if evidence[line] == max(evidence.values())]
        best = [line for line in best if _follows_value_added(accounts, line)] or best
        rivals = [] if evidence[best[0]] else [line for line in balancing if line in costs.closing]
        return _different(best + rivals)
    if balancing:
        return _output_within_supply(accounts, balancing[-1], rows)
    closing = [line for line in rows if line in costs.closing and _follows_value_added(accounts, line)]
    if not closing or accounts.flows.sum() > 0.9 * closing[-1].values.sum():
        return []
    rivals = [] if _balances(accounts, closing[-1]) else _output_columns(accounts)
    return _output_within_supply(accounts, closing[-1], rows) + rivals


def output_without_row(accounts: Accounts) -> list[Line]:
    """Output where no row is known to be it: a column of totals, or else the sum of uses or of costs."""
    if columns := _output_columns(accounts):
        return columns
    by_use, by_cost = summed_outputs(accounts)
    costs, uses = accounts.costs, accounts.uses
    if costs.parts and uses.parts and agree(by_use.values, by_cost.values):
        found = [by_use]
    else:
        # A row of unknown meaning may be output, or else value added.
        found = [
            line
            for line in costs.called(Role.TOTAL, Role.SUPPLY, None)
            if _follows_value_added(accounts, line)
            and 0.05 < accounts.flows.sum() / max(line.values.sum(), 1e-99) < 0.9
        ]
        # Where the columns have names and the rows none, the one row left over is there to give output.
        if len(costs.lines) == 1 and accounts.heads and not any(map(accounts.row_labels, accounts.rows)):
            return [line for line in costs.lines if (line.values > np.maximum(costs.start, uses.start)).all()]
        has_costs = costs.called(Role.VALUE_ADDED) or len(costs.called(Role.PRIMARY)) > 1
        could_add_up = not has_costs and any(not line.role for line in found) if found else has_costs
        found += [by_use] * bool(uses.called(Role.FINAL)) + [by_cost] * bool(could_add_up)
    return [line for line in found if _could_be_output(accounts, line.values)]


def summed_outputs(accounts: Accounts) -> tuple[Line, Line]:
    imports = _import_columns(accounts)
    by_use = accounts.uses.total(without=imports) - _combined(imports).values
    return (
        Line("uses", None, "the sum of each industry's intermediate and final uses", by_use),
        Line("costs", None, "the sum of each industry's inputs and value added", accounts.costs.total()),
    )


def use_totals(accounts: Accounts) -> list[Line]:
    """The columns that may total the uses of each product, then the sum of those uses."""
    uses = accounts.uses
    named = uses.called(Role.OUTPUT, Role.SUPPLY, Role.TOTAL)
    lone = uses.called(None) if len(uses.lines) == 1 else []
    columns = [line for line in uses.lines if line in named or line in uses.closing or line in lone]
    columns = [line for line in columns if _exceeds(line.values, uses.start)]
    return columns + ([summed_outputs(accounts)[0]] if uses.parts else [])


def find_imports(accounts: Accounts, output: Line) -> list[Line]:
    """The imports of each product that the flows include: NO_IMPORTS if they are domestic."""
    made, uses, costs = output.values, accounts.uses, accounts.costs
    if columns := _import_columns(accounts):
        imports, used = _combined(columns), uses.total(without=columns)
        return [NO_IMPORTS if gap(made, used) < min(TOLERANCE, gap(made + imports.values, used)) else imports]
    totals = [line.values for line in use_totals(accounts) if line.role is not Role.OUTPUT]
    rows = [line for line in costs.called(Role.IMPORTS, None) if line is not output and line.values.any()]
    named = [line for line in rows if line.role]
    rows += [_combined(named)] if len(named) > 1 else []
    gaps = {
        line: min((gap(made + line.values, t) for t in totals), default=1) for line in [NO_IMPORTS, *rows]
    }
    best = min(gaps, key=gaps.__getitem__)
    if gaps[NO_IMPORTS] <= TOLERANCE / 2 and best.role is None:
        return [NO_IMPORTS]
    if gaps[best] <= 2 * TOLERANCE:
        return [best]
    # Imported inputs are a cost and come before output. Imports of each product come after it.
    later = [line for line in named if output.axis == line.axis and (line.index or 0) > (output.index or 0)]
    if later:
        imports = _combined(later)
        supplied = any(
            agree(made + imports.values, line.values) for line in costs.lines if line is not output
        )
        return [imports] if supplied or output in costs.closing else [imports, NO_IMPORTS]
    for total in uses.called(Role.SUPPLY):
        if (total.values >= made * (1 - TOLERANCE)).all() and total.values.sum() > 1.02 * made.sum():
            return [
                Line("uses", None, f"the excess over output of {total}", np.maximum(total.values - made, 0))
            ]
    return [NO_IMPORTS]


def _output_within_supply(accounts: Accounts, total: Line, rows: list[Line]) -> list[Line]:
    """`total`, unless it is supply: an earlier total, which is then output, plus imports."""
    for line in reversed(accounts.costs.closing):
        if line is total or line not in rows or not _follows_value_added(accounts, line):
            continue
        extra = total.values - line.values
        for added in accounts.costs.called(Role.IMPORTS, None):
            if added in accounts.costs.parts and agree(added.values, extra):
                if added.role is Role.IMPORTS:
                    return [line]
                if _looks_like_imports(added, total) or accounts.flows.sum() < 0.65 * line.values.sum():
                    return [line, total]
    return [total]


def _output_columns(accounts: Accounts) -> list[Line]:
    uses = accounts.uses
    last_use = max((line.index or 0 for line in uses.called(Role.FINAL)), default=-1)
    columns = [
        line
        for line in use_totals(accounts)
        if line.index is not None and _could_be_output(accounts, line.values)
        if line.role in (Role.OUTPUT, Role.SUPPLY) or line.index >= last_use or accounts.grid.sheet.pivoted
    ]
    by_cost = accounts.costs.total()
    columns = (
        [line for line in columns if line.role is Role.OUTPUT]
        or [line for line in columns if agree(line.values, by_cost)]
        or [line for line in columns if line.role is Role.SUPPLY][-1:]
        or [line for line in columns if line.role or line in uses.closing][-1:]
    )
    imports = _import_columns(accounts)
    if len(columns) == 1 and imports and columns[0].role is not Role.OUTPUT:
        gross = uses.total(without=imports)
        net = gross - _combined(imports).values
        if gap(columns[0].values, gross) < gap(columns[0].values, net):
            return [Line("uses", None, f"{columns[0]}, less imports", columns[0].values - gross + net)]
    return _different(columns)


def _import_columns(accounts: Accounts) -> list[Line]:
    """Columns named as imports, or else the large ones that are negative throughout."""
    uses = accounts.uses
    negative = [line for line in uses.called(None) if line.values.max() <= 0]
    large = [line for line in negative if -line.values.sum() > 0.04 * uses.start.sum()]
    return [line for line in uses.called(Role.IMPORTS) or large if line.values.any()]


def _combined(lines: list[Line]) -> Line:
    """Imports by origin or with their duties, as one line of amounts that are not negative."""
    if not lines:
        return NO_IMPORTS
    amounts = np.array([line.values * np.sign(line.values.sum()) for line in lines])
    sums = find_sums(amounts, fewest=1)
    total = np.maximum(sum(amounts[i] for i in range(len(lines)) if i not in sums), 0)
    for line, values in zip(lines, amounts, strict=True):
        if gap(values, total) <= TOLERANCE / 10 or len(lines) == 1:
            return Line(line.axis, line.index, line.label, np.maximum(values, 0), Role.IMPORTS)
    label = " and ".join(str(line) for i, line in enumerate(lines) if i not in sums)
    return Line(lines[0].place, None, label, total, Role.IMPORTS)


def _balances(accounts: Accounts, output: Line) -> bool:
    added = [
        line
        for line in accounts.costs.called(Role.IMPORTS, None)
        if line.role or _looks_like_imports(line, output)
    ]
    supplies = [output.values, *(output.values + line.values for line in added)]
    return any(agree(supply, total.values) for total in use_totals(accounts) for supply in supplies)


def _looks_like_imports(line: Line, total: Line) -> bool:
    """Every industry adds value, but some products are hardly imported."""
    made = total.values > 0
    return bool((line.values[made] < 0.02 * total.values[made]).mean() >= 0.1 and line.values.min() >= 0)


def _follows_value_added(accounts: Accounts, line: Line) -> bool:
    costs = accounts.costs.called(Role.VALUE_ADDED) or accounts.costs.called(Role.PRIMARY)
    return not costs or min(cost.index or 0 for cost in costs) < (line.index or 0)


def _could_be_output(accounts: Accounts, values: np.ndarray) -> bool:
    return _exceeds(values, accounts.costs.start)


def _exceeds(values: np.ndarray, sums: np.ndarray) -> bool:
    """Whether `values` are well above `sums` in all, and above them in most industries."""
    active = sums > 0
    return bool(active.any() and values.sum() > 1.02 * sums.sum() and (values > sums)[active].mean() >= 0.6)


def _different(lines: list[Line]) -> list[Line]:
    return [
        line
        for i, line in enumerate(lines)
        if all(gap(line.values, other.values) > 1e-3 for other in lines[:i])
    ]

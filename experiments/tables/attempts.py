"""Reading one candidate block to the end, and judging how well it went."""

import re
from dataclasses import dataclass

import numpy as np

from ...models.core import InputError, quote, unknown
from . import checks
from .accounts import Accounts
from .blocks import Block
from .grid import Grid
from .limits import check_industries
from .output import NO_IMPORTS, find_imports, output_rows, output_without_row, summed_outputs, use_totals
from .reading import AmbiguityError, Choice, Corrections, Line, Reading, listing
from .sums import agree, close, gap
from .vocabulary import Role, fold, role_of


@dataclass
class Attempt:
    """A block with its reading, or with what stands in the way, or with both if that can be mended."""

    block: Block
    score: float
    """Roughly, how many of its rows are known to be industries. It decides between overlapping blocks."""
    reading: Reading | None = None
    error: InputError | None = None
    holds: str | None = None
    """What the block is, if not flows."""
    balanced: bool | None = None
    """Whether uses add up to output, if the table gives both."""
    misfit: float = 2.0
    """How far uses and costs are from output, each counting 1 if the table does not give them."""
    imported: bool = False
    title: str = ""


def attempt(grid: Grid, block: Block, extents: list[range], columns: range, given: Corrections) -> Attempt:
    """`extents` are the rows in which to look for output, nearest first."""
    accounts = Accounts(grid, block, extents[0], columns)
    failed = Attempt(block, sum(not role_of(accounts.row_labels(row)) for row in accounts.block.named) / 2)
    if len(accounts.block.rows) < 2 or not accounts.flows.any():
        return failed
    try:
        check_industries(len(accounts.block.rows) - int((~accounts.flows.any(axis=0)).sum()))
        accounts, outputs = _find_output(accounts, extents, columns, given)
        if outputs:
            imports = _find_imports(accounts, outputs[0], given)
            return _conclude(accounts, outputs, imports, given)
    except InputError as error:
        failed.error = error
        return failed
    failed.holds = checks.other_matrix(accounts, None, False)
    failed.holds = failed.holds or ("imported inputs only" if checks.holds_imports(accounts) else None)
    if not failed.holds and (block.named or len(block.rows) > 3):
        where = f" on sheet {quote(grid.sheet.name)}" if grid.sheet.name else ""
        failed.error = InputError(
            f"Found flows in {block.range}{where}, but no row of output that exceeds their column sums: "
            "name the output row, or add one."
        )
    return failed


def _find_output(
    accounts: Accounts, extents: list[range], columns: range, given: Corrections
) -> tuple[Accounts, list[Line]]:
    for rows in extents:
        wider = accounts if rows == extents[0] else Accounts(accounts.grid, accounts.whole, rows, columns)
        if given.output_row:
            by_use, by_cost = summed_outputs(wider)
            line = _named_line(given.output_row, [*wider.lines, by_use, by_cost], rows == extents[-1])
            found = [line] if line else []
        else:
            found = output_rows(wider)
        if found:
            return wider, found
    return accounts, output_without_row(accounts)


def _find_imports(accounts: Accounts, output: Line, given: Corrections) -> list[Line]:
    if not given.imports:
        return find_imports(accounts, output)
    if fold(given.imports) in ("none", "no", "domestic"):
        return [NO_IMPORTS]
    line = _named_line(given.imports, accounts.lines, True)
    assert line
    amounts = np.maximum(line.values * np.sign(line.values.sum()), 0)
    return [Line(line.axis, line.index, line.label, amounts, Role.IMPORTS)]


def _named_line(name: str, lines: list[Line], required: bool) -> Line | None:
    """The line that a user means by a label, a code, "row 17", "17", "column Q" or "Q"."""
    wanted = fold(name)
    tests = (
        lambda line: fold(line.place) in (wanted, f"row {wanted}"),
        lambda line: wanted in map(fold, line.labels),
        lambda line: fold(line.place) == f"column {wanted}",
        lambda line: len(wanted) > 2 and any(wanted in fold(label) for label in line.labels),
    )
    for test in tests:
        if found := [line for line in lines if test(line)]:
            rivals = [line for line in found if line.axis == found[0].axis]
            if any(gap(line.values, found[0].values) > 0 for line in rivals):
                raise InputError(
                    f"{quote(name)} could be {listing([*map(str, rivals)])}: give its place instead."
                )
            return found[0]
    if required:
        choices = listing([str(line) for line in lines if line.index is not None], 30) or "none"
        raise InputError(
            f"No line of figures beside the flows is called {quote(name)}. There are: {choices}."
        )
    return None


def _conclude(accounts: Accounts, outputs: list[Line], importings: list[Line], given: Corrections) -> Attempt:
    output, imports = outputs[0], importings[0]
    made = output.values
    totals = [line.values for line in use_totals(accounts) if line is not output and line.axis != output.axis]
    supplies = [made, made + imports.values]
    pairs = [(supply, total) for supply in supplies for total in totals]
    if output.axis != (accounts.costs.lines or [output])[0].axis and accounts.costs.parts:
        by_cost = accounts.costs.total()
        pairs = [(made, by_cost)] if agree(made, by_cost) else []
    elif output.index is None or output in accounts.uses.lines:
        pairs = []
    best = min(pairs, key=lambda pair: gap(*pair), default=None)
    balanced = agree(*best) if best else None
    confirmed = close(*best) if best else np.zeros(len(made), bool)
    result = Attempt(
        accounts.whole, _score(accounts, made, confirmed), balanced=balanced, title=accounts.title()
    )
    explained = output in accounts.costs.closing or output in accounts.uses.closing
    result.misfit = (gap(*best) if best else 1) + (
        0 if explained else min(1, gap(made, accounts.costs.total()))
    )
    result.imported = not balanced and checks.holds_imports(accounts)
    if not given.output_row:
        result.holds = checks.other_matrix(accounts, output, bool(balanced))
    # Without matching labels, any square of figures with a larger line nearby could pass for a table.
    vouched = balanced or explained or (output.role is Role.OUTPUT and balanced is None)
    vouched = vouched or bool(accounts.block.named) or (len(made) > 3 and balanced is None)
    if result.holds or not (given.block or (vouched and result.score > 0)):
        return result
    result.reading = _economy(accounts, output, imports, given)
    used = _net_uses(accounts, imports)
    exact = confirmed.mean() >= 0.95 and (used is None or close(used, made).mean() >= 0.7)
    try:
        if not given.block:
            result.reading.warnings += _squareness(accounts, output, balanced, exact)
        result.reading.warnings += checks.read_marks(accounts, output)
        kept = np.array([result.reading.dropped.get(name) != "left out" for name in accounts.names])
        checks.check_outputs(accounts, output, accounts.names, kept)
        _ask("Which line is output?", "output_row", outputs)
        _ask("Do the flows include imports?", "imports", importings)
    except InputError as error:
        result.error = error
    result.reading.warnings += _cautions(accounts, output, imports, result, given)
    result.reading.warnings += checks.imbalances(accounts, output, imports, used)
    return result


def _net_uses(accounts: Accounts, imports: Line) -> np.ndarray | None:
    """The uses of each product less its imports, if the table gives final uses."""
    if not accounts.uses.parts:
        return None
    used = summed_outputs(accounts)[0].values
    return (
        used - imports.values if imports.axis.startswith("column" if accounts.transposed else "row") else used
    )


def _score(accounts: Accounts, made: np.ndarray, confirmed: np.ndarray) -> float:
    score = 0.0
    bought = accounts.costs.start
    # Where the others add up, two in a row that do not are the start of costs and final uses.
    lenient = confirmed.mean() < 0.3 or confirmed[-2:].any()
    for i, (row, column) in enumerate(accounts.block.pairs()):
        sound = made[i] > bought[i] or not bought[i]
        named = row in accounts.block.named
        role = role_of(accounts.row_labels(row))
        if (
            role in (Role.PRIMARY, Role.VALUE_ADDED)
            and role_of(accounts.column_labels(column))
            and not bought[i]
        ):
            score -= 2  # labour or capital in a social accounting matrix
        elif sound and (confirmed[i] or named):
            score += 1
        elif {role, None if named else role_of(accounts.column_labels(column))} - {None, Role.OUTPUT}:
            score -= 2
        else:
            # An industry with a mistyped output must be reported, not trimmed off the end.
            score += 0.25 if named or (lenient and (sound or made[i] > 0)) else -1
    return score


def _ask(question: str, correction: str, lines: list[Line]) -> None:
    if len(lines) > 1:
        choices = [
            Choice(
                str(line) + (f", in all {line.values.sum():,.0f}" if line.values.any() else ""),
                {correction: line.place},
            )
            for line in lines
        ]
        raise AmbiguityError(question, choices)


def _squareness(accounts: Accounts, output: Line, balanced: bool | None, exact: bool) -> list[str]:
    """Refuse a block cut out of a rectangular table, unless what is left over hardly matters."""
    columns = checks.unpaired(accounts, accounts.uses, output, balanced, exact)
    rows = checks.unpaired(accounts, accounts.costs, output, balanced, exact and not columns)
    if not rows and not columns:
        return []
    size = len(accounts.flows)
    share = sum(np.abs(line.values).sum() for line in rows + columns) / accounts.flows.sum()
    if share > min(0.04, size**2 / 10_000):
        if len(rows) != len(columns):
            raise checks.not_square(size + len(rows), size + len(columns))
        raise InputError(
            f"These lines have no partner of the same name: {listing([*map(str, rows + columns)])}. "
            "If they are industries, give the range of the flows as the block."
        )
    return [f"Left out, having only a row or only a column: {listing([*map(str, rows + columns)])}."]


def _economy(accounts: Accounts, output: Line, imports: Line, given: Corrections) -> Reading:
    names, made = accounts.names, output.values
    supply = made + imports.values
    flows = accounts.flows * np.divide(made, supply, out=np.ones_like(made), where=supply > 0)[:, None]
    last = max(i for i in range(len(accounts.all_names)) if i not in accounts.subtotals)
    dropped = {accounts.all_names[i]: "a subtotal" for i in sorted(accounts.subtotals) if i < last}
    idle = [name for name, value in zip(names, made, strict=True) if value <= 0]
    dropped |= dict.fromkeys(idle, "no output") | dict.fromkeys(_left_out(accounts, given), "left out")
    keep = [i for i, name in enumerate(names) if name not in dropped]
    flows = flows[np.ix_(keep, keep)]
    warnings = [f"Dropped, having no output: {listing(idle, 10)}."] if idle else []
    if negative := int((flows < 0).sum()):
        row, column = (names[keep[i]] for i in np.unravel_index(flows.argmin(), flows.shape))
        warnings.append(
            f"Negative flows were set to zero: {negative:,} of them, the largest {flows.min():,.6g} "
            f"from {quote(row)} to {quote(column)}."
        )
    return Reading(
        accounts.grid.sheet,
        accounts.block,
        accounts.grid.mark,
        [names[i] for i in keep],
        np.maximum(flows, 0),
        made[keep],
        output,
        None if imports is NO_IMPORTS else imports,
        accounts.lines,
        dropped,
        warnings,
    )


def _left_out(accounts: Accounts, given: Corrections) -> list[str]:
    """The industries that the user named, by any of their labels."""
    known = {
        fold(label): name
        for labels in accounts.label_sets
        for label, name in zip(labels, accounts.all_names, strict=True)
    }
    known |= {fold(name): name for name in accounts.all_names}
    wanted = [name.strip() for name in re.split(r"[;\n]", given.leave_out or "") if name.strip()]
    if missing := [name for name in wanted if fold(name) not in known]:
        raise unknown("industry", missing[0], [name.lower() for name in accounts.names])
    return [known[fold(name)] for name in wanted]


def _cautions(
    accounts: Accounts, output: Line, imports: Line, result: Attempt, given: Corrections
) -> list[str]:
    warnings = []
    if accounts.transposed:
        warnings.append(
            "Value added is in the columns, so the table was read with columns delivering to rows."
        )
    if not given.output_row and output not in accounts.costs.lines and output.role is not Role.OUTPUT:
        warnings.append(f"No row of output was found, so output is {output}.")
    elif not given.output_row and output.role is not Role.OUTPUT and not result.balanced:
        warnings.append(f"No row is called output, so {output} was taken for it.")
    if imports is not NO_IMPORTS:
        warnings.append(
            f"The flows include imports ({imports}), so each row was scaled by output ÷ (output + imports)."
        )
    if result.imported:
        warnings.append(
            "The title mentions imports: if these are imported inputs only, use the domestic table."
        )
    elif result.balanced is False:
        warnings.append(
            "The uses of the products do not add up to the industries' outputs. If this is a use table, "
            f"treating each product as its industry is only an approximation. {checks.SYMMETRIC}"
        )
    return warnings

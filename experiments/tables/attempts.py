"""Reading one candidate block to the end, and judging how well it went."""

from dataclasses import dataclass

import numpy as np

from ...models.core import InputError, quote
from ..drawing.text import show_number
from . import checks
from .accounts import Accounts
from .answers import AmbiguityError, Choice, Corrections, FlowTable, Line, find_line
from .flows import left_out
from .grid import ParsedSheet
from .limits import check_industries
from .output import NO_IMPORTS, find_imports, output_rows, output_without_row, summed_outputs, use_totals
from .ranges import Block
from .sums import agree, close, gap
from .vocabulary import DERIVED, Role, fold, role_of

# What one pair of a row and a column adds to a block's `score`.
CONFIRMED = 1.0
"""Its output exceeds its inputs, and its labels match or its uses add up."""
POSSIBLE = 0.25
"""Nothing speaks for it or against. An industry with a mistyped output is reported, not trimmed off."""
UNLIKELY = -1.0
"""It ends a block in which the others add up, and does not."""
EXCLUDED = -2.0
"""It is named as a cost, a total or a final use."""

NAMED_OUTPUT = 10
"""The `evidence` of a line that is called output. Chance can make figures fit, but hardly words."""


@dataclass
class Attempt:
    """A block with its table, or with what stands in the way, or with both if that can be mended."""

    block: Block
    score: float
    """Roughly, how many of its rows are known to be industries. It decides between overlapping blocks."""
    reading: FlowTable | None = None
    error: InputError | None = None
    holds: str | None = None
    """What the block is, if not flows."""
    balanced: bool | None = None
    """Whether uses add up to output, if the table gives both."""
    misfit: float = 2.0
    """How far uses and costs are from output, each counting 1 if the table does not give them."""
    imported: bool = False
    title: str = ""
    evidence: float = 0
    """The tests that it passes, less those that it fails: for each industry, its labels, costs and uses."""
    explained: int = 0
    """How many of the sheet's numbers it accounts for."""

    @property
    def is_by_product(self) -> bool:
        """Whether the title announces imported inputs or derived results, and no balance says otherwise."""
        return self.imported or (not self.balanced and bool(DERIVED.search(self.title)))


def attempt(
    grid: ParsedSheet, block: Block, extents: list[range], columns: range, given: Corrections
) -> Attempt:
    """`extents` are the rows in which to look for output, nearest first."""
    accounts = Accounts(grid, block, extents[0], columns)
    named = sum(not role_of(accounts.row_labels(row)) for row in accounts.block.named)
    failed = Attempt(block, named / 2, explained=named**2)
    if len(accounts.block.rows) < 2 or not accounts.flows.any():
        return failed
    try:
        check_industries(len(accounts.block.rows) - int((~accounts.flows.any(axis=0)).sum()))
        accounts, outputs = _find_output(accounts, extents, columns, given)
        if outputs:
            return _conclude(accounts, outputs, _find_imports(accounts, outputs[0], given), given)
    except InputError as error:
        failed.error = error
        return failed
    failed.holds = checks.other_matrix(accounts, None, False)
    failed.holds = failed.holds or ("imported inputs only" if checks.holds_imports(accounts) else None)
    if not failed.holds and (block.named or given.block or len(block.rows) > 3):
        where = f" on sheet {quote(grid.sheet.name)}" if grid.sheet.name else ""
        failed.error = InputError(
            f"Found flows in {accounts.block.range}{where}, but no row of output that exceeds their "
            "column sums: name the output row (--output-row), or add one."
        )
    return failed


def _find_output(
    accounts: Accounts, extents: list[range], columns: range, given: Corrections
) -> tuple[Accounts, list[Line]]:
    for rows in extents:
        wider = accounts if rows == extents[0] else Accounts(accounts.grid, accounts.whole, rows, columns)
        if given.output_row:
            try:
                return wider, [
                    find_line(given.output_row, [*wider.lines, *summed_outputs(wider)], "output-row")
                ]
            except InputError:
                if rows == extents[-1]:
                    raise
        elif found := output_rows(wider):
            return wider, found
    return accounts, output_without_row(accounts)


def _find_imports(accounts: Accounts, output: Line, given: Corrections) -> list[Line]:
    if not given.imports:
        return find_imports(accounts, output)
    if fold(given.imports) in ("none", "no", "domestic"):
        return [NO_IMPORTS]
    line = find_line(given.imports, accounts.lines, "imports")
    amounts = np.maximum(line.values * np.sign(line.values.sum()), 0)
    return [Line(line.axis, line.index, line.label, amounts, Role.IMPORTS)]


def _conclude(accounts: Accounts, outputs: list[Line], importings: list[Line], given: Corrections) -> Attempt:
    output, imports = outputs[0], importings[0]
    result, confirmed = _judge(accounts, output, imports)
    if not given.output_row:
        result.holds = checks.other_matrix(accounts, output, bool(result.balanced))
    has_labels = bool(accounts.heads or accounts.sides)
    if result.holds or not (given.block or (result.score > 0 and (has_labels or result.evidence > 0))):
        return result
    result.reading = table = _as_found(accounts, output, imports)
    used = _net_uses(accounts, imports)
    exact = confirmed.mean() >= 0.95 and (used is None or close(used, output.values).mean() >= 0.7)
    try:
        if not given.block:
            table.warnings += checks.squareness(accounts, output, result.balanced, exact)
        table.warnings += checks.read_marks(accounts, output)
        kept = ~np.isin(table.names, left_out(given, table.names, table.labels, strict=False))
        checks.check_outputs(accounts, output, table.names, kept)
        _ask("Which line is output?", "output_row", outputs)
        _ask("Do the flows include imports?", "imports", importings)
    except InputError as error:
        result.error = error
    table.warnings += _cautions(accounts, output, imports, result, given)
    table.warnings += checks.imbalances(accounts, output, imports, used)
    return result


def _judge(accounts: Accounts, output: Line, imports: Line) -> tuple[Attempt, np.ndarray]:
    """How well the accounts bear out this output, and for which industries."""
    made, costs, uses = output.values, accounts.costs, accounts.uses
    if output in uses.lines or output.index is None:
        # Output that was itself taken from the uses can only be tested against the costs.
        is_tested = output.axis != "costs" and costs.parts and agree(made, costs.total())
        pairs = [(made, costs.total())] if is_tested else []
    else:
        pairs = [
            (supply, line.values) for supply in (made, made + imports.values) for line in use_totals(accounts)
        ]
    best = min(pairs, key=lambda pair: gap(*pair), default=None)
    balanced = agree(*best) if best else None
    confirmed = close(*best) if best else np.zeros(len(made), bool)
    closes = output in costs.closing or output in uses.closing
    # Any list adds up to its total. That says something only if names or a balance show it to be of costs.
    are_costs = balanced or accounts.block.named or len(costs.parts) <= 2 or any(x.role for x in costs.parts)
    adds_up = closes and bool(are_costs) and (output in costs.closing or bool(uses.called(Role.FINAL)))
    tests = adds_up + {True: 1, None: 0, False: -1}[balanced]
    known = [line for line in accounts.lines if line.role or line is output or adds_up or balanced]
    rows = [*accounts.rows, *accounts.heads, *(line.index or 0 for line in known if line.axis == "row")]
    columns = [
        *accounts.columns,
        *accounts.sides,
        *(line.index or 0 for line in known if line.axis == "column"),
    ]
    result = Attempt(
        accounts.whole,
        _score(accounts, made, confirmed),
        balanced=balanced,
        misfit=(gap(*best) if best else 1) + (0 if closes else min(1, gap(made, costs.total()))),
        imported=not balanced and checks.holds_imports(accounts),
        title=accounts.title(),
        evidence=len(accounts.block.named) + tests * len(made) + NAMED_OUTPUT * (output.role is Role.OUTPUT),
        explained=int(accounts.grid.numbers[np.ix_(np.unique(rows), np.unique(columns))].sum()),
    )
    return result, confirmed


def _score(accounts: Accounts, made: np.ndarray, confirmed: np.ndarray) -> float:
    score, bought = 0.0, accounts.costs.start
    # Where the others add up, two in a row that do not are the start of costs and final uses.
    lenient = confirmed.mean() < 0.3 or confirmed[-2:].any()
    for i, (row, column) in enumerate(accounts.block.pairs()):
        sound = made[i] > bought[i] or not bought[i]
        named = row in accounts.block.named
        role, column_role = role_of(accounts.row_labels(row)), accounts.own_role("column", column)
        if role in (Role.PRIMARY, Role.VALUE_ADDED) and column_role and not bought[i]:
            score += EXCLUDED  # labour or capital in a social accounting matrix
        elif sound and (confirmed[i] or named):
            score += CONFIRMED
        elif {role, None if named else column_role} - {None, Role.OUTPUT}:
            score += EXCLUDED
        else:
            score += POSSIBLE if named or (lenient and (sound or made[i] > 0)) else UNLIKELY
    return score


def _net_uses(accounts: Accounts, imports: Line) -> np.ndarray | None:
    """The uses of each product less its imports, if the table gives final uses."""
    if not accounts.uses.parts:
        return None
    is_below = imports.axis.startswith("column" if accounts.transposed else "row")
    return summed_outputs(accounts)[0].values - is_below * imports.values


def _ask(question: str, correction: str, lines: list[Line]) -> None:
    def about(line: Line) -> str:
        return (
            f"{line}, in all {show_number(line.values.sum(), zeros=False)}"
            if line.values.any()
            else str(line)
        )

    if len(lines) > 1:
        raise AmbiguityError(question, [Choice(about(line), {correction: line.place}) for line in lines])


def _as_found(accounts: Accounts, output: Line, imports: Line) -> FlowTable:
    made, supply = output.values, output.values + imports.values
    domestic = np.divide(made, supply, out=np.ones_like(made), where=supply > 0)
    kept = [i for i in range(len(accounts.rows)) if i not in accounts.subtotals]
    return FlowTable(
        accounts.grid.sheet,
        accounts.block,
        accounts.grid.mark,
        accounts.names,
        accounts.flows * domestic[:, None],
        made,
        output,
        None if imports is NO_IMPORTS else imports,
        accounts.lines,
        dropped={accounts.all_names[i]: "a subtotal" for i in sorted(accounts.subtotals) if i < kept[-1]},
        labels=[tuple(labels[i] for labels in accounts.label_sets) for i in kept],
    )


def _cautions(
    accounts: Accounts, output: Line, imports: Line, result: Attempt, given: Corrections
) -> list[str]:
    warnings = []
    if accounts.transposed:
        warnings.append(
            "Value added is in the columns, so the table was read with columns delivering to rows."
        )
    if not given.output_row and output.role is not Role.OUTPUT:
        if output not in accounts.costs.lines:
            warnings.append(f"No row of output was found, so output is {output}.")
        elif not result.balanced:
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

"""Finding a supply table and a use table that belong together, and lining up their rows and columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...models.core import InputError, quote
from .accounts import Margin
from .answers import AmbiguityError, Choice, Corrections, Line
from .bodies import Body
from .candidates import bodies_of, parse
from .grid import Sheet
from .labels import matching_ways, pair_up
from .ranges import Block, block_at
from .sheets import pick_sheet
from .sums import TOLERANCE, gap
from .vocabulary import DOMESTIC, DUTIES, Role, fold

DOMESTIC_USE, BASIC, PURCHASERS = "domestic", "basic", "purchasers"
"""What a use table may hold, from the best to the least suited: home products at basic prices, all
products at basic prices, all at purchasers' prices."""
LOOSE = 0.05
"""The most by which the two tables may differ on an output or a total."""


@dataclass(eq=False)
class Pair:
    """Each product and industry as (line of the supply table, line of the use table)."""

    supply: Body
    use: Body
    product_axis: str
    """Products are the rows of a supply table, and the columns of a make table."""
    products: list[tuple[int, int]]
    industries: list[tuple[int, int]]

    @property
    def industry_axis(self) -> str:
        return "column" if self.product_axis == "row" else "row"

    def block(self, side: int) -> Block:
        """The products by industries of the supply table (0) or the use table (1), as the sheet has them."""
        lines = [tuple(pair[side] for pair in pairs) for pairs in (self.products, self.industries)]
        rows, columns = lines if side or self.product_axis == "row" else lines[::-1]
        return Block(rows, columns, (self.supply, self.use)[side].header)

    @cached_property
    def made(self) -> np.ndarray:
        """V: how much of the row product the column industry makes."""
        block = self.block(0)
        values = self.supply.grid.values[np.ix_(block.rows, block.columns)]
        return values if self.product_axis == "row" else values.T

    @cached_property
    def output(self) -> np.ndarray:
        """Each industry's, with that of any products that the use table lacks."""
        values = self.supply.grid.values if self.product_axis == "row" else self.supply.grid.values.T
        industries = [line for line, _ in self.industries]
        return values[np.ix_(self.supply.stretches[self.product_axis], industries)].sum(axis=0)

    @cached_property
    def used(self) -> np.ndarray:
        """U: how much of the row product the column industry uses."""
        block = self.block(1)
        return self.use.grid.values[np.ix_(block.rows, block.columns)]

    @cached_property
    def supply_lines(self) -> list[Line]:
        """What else the supply table gives for each product: imports, margins, taxes and totals."""
        industries, products = ([line for line, _ in pairs] for pairs in (self.industries, self.products))
        return self.supply.other_lines(self.industry_axis, industries, products)

    @cached_property
    def use_lines(self) -> list[Line]:
        return self.use.other_lines("column", self.block(1).columns, self.block(1).rows)

    @cached_property
    def use_totals(self) -> list[np.ndarray]:
        """What may be the total use of each product. One that has imports deducted is none."""
        deducted = _imports_among(self.use_lines)
        uses = Margin(self.used.sum(axis=1), self.use_lines, max(self.block(1).columns))
        final = [line for line in uses.parts if line not in deducted]
        # A lone column beside the uses may be their total as well as a final use.
        stated = [line.values for line in self.use_lines if line not in uses.parts or len(final) == 1]
        totals = ([] if deducted else stated) + ([uses.total(without=deducted)] if final else [])
        return [total for total in totals if total.sum() > 1.02 * self.used.sum()]

    @cached_property
    def imports(self) -> Line | None:
        """Of the columns of imports and their sum, the one with which a total of supply comes out."""
        lines = _imports_among(self.supply_lines) or _imports_among(self.use_lines)
        parts = [line for line in lines if line.index not in self.supply.sums[self.industry_axis]] or lines
        if len(parts) > 1:
            whole = np.sum([line.values for line in parts], axis=0)
            lines = [Line("imports", None, " and ".join(map(str, parts)), whole), *lines]
        totals = [line.values for line in self.supply_lines] + self.use_totals

        def misfit(line: Line) -> float:
            supply = self.made.sum(axis=1) + line.values * np.sign(line.values.sum())
            return min([TOLERANCE, *(gap(supply, total) for total in totals)])

        unnamed = [line for line in self.supply_lines if not line.role and line.values.min() >= 0]
        unnamed = [line for line in unnamed if line.values.sum() > 2 * TOLERANCE * self.made.sum()]
        return min(lines or [line for line in unnamed if misfit(line) < TOLERANCE], key=misfit, default=None)

    @cached_property
    def valuation(self) -> tuple[float, str, np.ndarray]:
        """How near the uses come to a kind of supply (∞ without a total), that kind, and that supply."""
        made = self.made.sum(axis=1)
        basic = made + (self.imports.values * np.sign(self.imports.values.sum()) if self.imports else 0)
        added = [
            line for line in self.supply_lines if line.role is Role.PRIMARY or DUTIES.search(fold(line.label))
        ]
        dearer = [line.values for line in self.supply_lines] + [basic + sum(line.values for line in added)]
        supplies = [(DOMESTIC_USE, made), (BASIC, basic)]
        supplies += [(PURCHASERS, total) for total in dearer if total.sum() > 0.98 * basic.sum()]
        fits = [(gap(supply, total), kind, supply) for kind, supply in supplies for total in self.use_totals]
        unknown = (
            (np.inf, DOMESTIC_USE, made) if DOMESTIC.search(self.use.title()) else (np.inf, BASIC, basic)
        )
        return min(fits, key=lambda fit: fit[0], default=unknown)

    @cached_property
    def output_gap(self) -> float:
        """How near a row of the use table comes to the industries' outputs; ∞ if none could."""
        rows = self.use.other_lines("row", self.block(1).rows, self.block(1).columns)
        rows = [line for line in rows if line.values.sum() > self.used.sum()]
        gaps = {line: gap(line.values, self.output) for line in rows}
        return min((g for line, g in gaps.items() if g <= LOOSE or line.role is Role.OUTPUT), default=np.inf)

    @property
    def misfit(self) -> float:
        """The smaller of the two gaps between the tables, unless their outputs plainly differ."""
        if LOOSE < self.output_gap < np.inf:
            return self.output_gap
        return min(self.valuation[0], self.output_gap)


def find_pair(
    uses: list[Sheet], supplies: list[Sheet], given: Corrections, known: dict[int, list[Body]] | None = None
) -> Pair | None:
    """The pair on these sheets whose accounts agree.

    `known` holds the bodies found before, by their sheet's id. Without it, the user has asked for a pair.
    """
    bodies = dict(known or {})

    def bodies_on(sheets: list[Sheet], name: str | None, block: str | None, option: str) -> list[Body]:
        sheets = [pick_sheet(sheets, name, f"{option}sheet")] if name else sheets
        if block:
            return [_pointed_at(sheet, block, f"{option}block", given) for sheet in sheets]
        for sheet in sheets:
            if id(sheet) not in bodies:
                bodies[id(sheet)] = bodies_of(sheet, given)
        return [body for sheet in sheets for body in bodies[id(sheet)]]

    supply_bodies = bodies_on(supplies, given.supply_sheet, given.supply_block, "supply-")
    pairs = list(_pairs(supply_bodies, bodies_on(uses, given.sheet, given.block, "")))
    # Two tables that say nothing against each other are a pair if the user says so, and only then.
    fitting = [pair for pair in pairs if pair.misfit <= TOLERANCE]
    if not fitting and known is None:
        fitting = [pair for pair in pairs if pair.misfit <= LOOSE or pair.misfit == np.inf]
        if pairs and not fitting:
            raise InputError(
                f"The supply table and the use table differ by {min(pair.misfit for pair in pairs):.0%}: "
                "take both from one year, in one unit (--sheet, --supply-sheet)."
            )
    return _best(fitting) if fitting else None


def _best(pairs: list[Pair]) -> Pair:
    """Each supply table takes the use table that suits it best. If they differ, the user is asked."""
    best: dict[int, Pair] = {}
    for pair in sorted(pairs, key=_preference):
        if not any(pair.use is other.use for other in best.values()):
            best.setdefault(id(pair.supply), pair)
    first, *others = sorted(best.values(), key=pairs.index)
    if not all(np.array_equal(pair.made, first.made) for pair in others):
        choices = [_choice(pair) for pair in (first, *others)]
        raise AmbiguityError("There is more than one pair of supply and use tables.", choices)
    return first


def _preference(pair: Pair) -> tuple[bool, int, float]:
    misfit, kind, _ = pair.valuation
    return (
        misfit > TOLERANCE,
        (DOMESTIC_USE, BASIC, PURCHASERS).index(kind),
        min(misfit, 1) + min(pair.output_gap, 1),
    )


def _pairs(supplies: list[Body], uses: list[Body]) -> Iterator[Pair]:
    for supply in (body for body in supplies if body.is_pointed_at or body.concentration >= 0.5):
        axes = [("row", "column"), ("column", "row")]
        for down, across in axes[::-1] if "make" in supply.title().split() else axes:
            roles, core = supply.roles[across], set(supply.cores[across])
            makers = [i for i in supply.stretches[across] if i in core or roles[i] in (None, Role.FINAL)]
            for use in (body for body in uses if body is not supply):
                products = _line_up(supply, down, supply.stretches[down], use, "row")
                industries = _line_up(supply, across, makers, use, "column") if products else []
                pair = Pair(supply, use, down, products, industries)
                if industries and 0.02 * pair.made.sum() < pair.used.sum() < 0.95 * pair.made.sum():
                    yield pair


def _line_up(supply: Body, axis: str, lines: list[int], use: Body, use_axis: str) -> list[tuple[int, int]]:
    """The supply table's lines with their partners: by label, or by position if no label says otherwise."""
    wanted, by_label, most = set(lines), [], 0.0
    for own, other in product(supply.keys[axis], use.keys[use_axis]):
        pairs = [pair for pair in pair_up(*next(matching_ways(own, other), ([], []))) if pair[0] in wanted]
        # Running numbers match even where one table has a line more, so any other labels come first.
        count = len(pairs) * (0.8 if all(key.isdigit() for _, _, key in pairs) else 1)
        if count > most:
            by_label, most = [pair[:2] for pair in pairs], count
    if len(by_label) == len(lines) and not use.is_pointed_at:
        return by_label
    for partners in (use.cores[use_axis], use.stretches[use_axis]):
        by_position = list(zip(lines, partners, strict=False))
        if len(partners) == len(lines) and set(by_label) <= set(by_position):
            return by_position
    inside = [pair for pair in by_label if pair[1] in use.cores[use_axis] or not use.is_pointed_at]
    return inside if len(inside) >= max(2, 0.7 * len(lines)) else []


def _imports_among(lines: list[Line]) -> list[Line]:
    named = [line for line in lines if line.role is Role.IMPORTS or "cif fob" in fold(line.label)]
    return [line for line in named if line.values.any() and not DUTIES.search(fold(line.label))]


def _pointed_at(sheet: Sheet, text: str, option: str, given: Corrections) -> Body:
    """The body around a range, with that range for its core."""
    around = bodies_of(sheet, given)
    grid = around[0].grid if around else parse(sheet, given)[0]
    block = block_at(grid, text, option).without_spacers(grid)
    if min(len(block.rows), len(block.columns)) < 2:
        raise InputError(
            f"The block {quote(text)} holds fewer than two rows or columns of figures (--{option})."
        )
    old = next((body for body in around if block.rows[0] in body.rows), None)
    rows, columns = (
        sorted({*own, *(old.lines(axis) if old else ())})
        for axis, own in (("row", block.rows), ("column", block.columns))
    )
    return Body(grid, rows, columns, rows[0] - 1).with_core(list(block.rows), list(block.columns))


def _choice(pair: Pair) -> Choice:
    use, supply = pair.use.grid.sheet.name, pair.supply.grid.sheet.name
    corrections = {"sheet": use, "supply_sheet": supply}
    if pair.use.grid.sheet is pair.supply.grid.sheet or not (use and supply):
        corrections |= {"block": pair.block(1).range, "supply_block": pair.block(0).range}
    about = " with ".join(
        quote(name, 40) if name else pair.block(side).range for side, name in ((1, use), (0, supply))
    )
    return Choice(about, {name: value for name, value in corrections.items() if value})

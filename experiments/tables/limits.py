"""How large a table may be. Each limit is checked before the memory for it is taken."""

from ...models.core import InputError
from ..scenarios.files import MEGABYTE

MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_CELLS = 6_000_000
MAX_SHEETS = 250
MAX_COLUMNS = 16_384
MAX_INDUSTRIES = 500
MAX_FILLED_SQUARE = MAX_INDUSTRIES + 80
"""A sheet filled further than this both ways has more lines than labels and totals would explain."""


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"The file spans {count:,} cells, and the limit is {MAX_CELLS:,}: "
            "copy the table alone into a new file."
        )


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"A line has {count:,} cells, and the limit is {MAX_COLUMNS:,}: check the line breaks."
        )


def check_industries(count: int) -> None:
    if count > MAX_INDUSTRIES:
        raise _too_many_industries(f"{count:,}")


def check_filled_square(side: int) -> None:
    if side > MAX_FILLED_SQUARE:
        raise _too_many_industries(f"more than {MAX_INDUSTRIES}")


def _too_many_industries(count: str) -> InputError:
    return InputError(
        f"The table has {count} industries, and the limit is {MAX_INDUSTRIES}: "
        "use a more aggregated table of one country."
    )

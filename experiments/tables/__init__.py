"""National input-output tables, as statistical offices publish them, turned into scenarios.

sheets, workbooks, long_form   a file's bytes become sheets of cells
blocks, labels                 where on a sheet the flows may be
accounts, output, checks       what surrounds them: output, imports, subtotals
attempts, reader               each candidate is read, and one is chosen or the user is asked
economy                        the reading becomes a scenario
"""

from .economy import Economy, map_to_model, read_table, scenario_from_table, table_model
from .grid import Sheet
from .limits import MAX_BYTES, MAX_INDUSTRIES
from .reader import open_sheets, pick_sheet, read_sheets
from .reading import AmbiguityError, Choice, Corrections, Reading

__all__ = [
    "MAX_BYTES",
    "MAX_INDUSTRIES",
    "AmbiguityError",
    "Choice",
    "Corrections",
    "Economy",
    "Reading",
    "Sheet",
    "map_to_model",
    "open_sheets",
    "pick_sheet",
    "read_sheets",
    "read_table",
    "scenario_from_table",
    "table_model",
]

"""National input-output tables, as statistical offices publish them, turned into scenarios.

sheets, workbooks, long_form   a file's bytes become sheets of cells
frame, bodies, blocks, labels  where on a sheet the flows may be
accounts, output, checks       what surrounds them: output, imports, subtotals
attempts, candidates, reader   each candidate is read and weighed, and one is chosen or the user is asked
pairs, supply_use              a supply and a use table are matched and converted
names, flows                   the industries get their names, and idle ones go
taxonomy, activities           they are matched to the OECD's groups of R&D intensity
economy                        the table becomes a scenario
"""

from .answers import AmbiguityError, Choice, Corrections, FlowTable
from .economy import (
    Economy,
    find_profiles,
    map_to_model,
    read_economy,
    read_table,
    scenario_from_table,
    table_model,
)
from .grid import Sheet
from .limits import MAX_BYTES, MAX_INDUSTRIES
from .reader import open_sheets, read_sheets
from .sheets import pick_sheet
from .taxonomy import Match

__all__ = [
    "MAX_BYTES",
    "MAX_INDUSTRIES",
    "AmbiguityError",
    "Choice",
    "Corrections",
    "Economy",
    "FlowTable",
    "Match",
    "Sheet",
    "find_profiles",
    "map_to_model",
    "open_sheets",
    "pick_sheet",
    "read_economy",
    "read_sheets",
    "read_table",
    "scenario_from_table",
    "table_model",
]

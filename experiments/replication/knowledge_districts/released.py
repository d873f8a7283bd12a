"""Released names from before each reading was replicated whole."""

from typing import Any

from ....models.knowledge_districts.presets import RESEARCH_AT_THE_WAGE

WAGE_READING = "Research at the wage"
READINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "": ("patent", {}),
    WAGE_READING: ("patent_wage", RESEARCH_AT_THE_WAGE),
    "Eq. 22 as printed": ("patent_printed", {"learning_rule": "equation"}),
}

"""Released import paths and names, and where they live now. Importing this module makes them work.

It lies in the lowest layer so that whichever part of innolab is imported first brings it along.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

MODULES = {
    "experiments.backends": "experiments.running.backends",
    "experiments.code_pages": "experiments.scenarios.code_pages",
    "experiments.comparison": "experiments.studies.comparison",
    "experiments.ensemble": "experiments.studies.ensemble",
    "experiments.export": "experiments.studies.export",
    "experiments.factors": "experiments.studies.factors",
    "experiments.files": "experiments.scenarios.files",
    "experiments.findings": "experiments.studies.findings",
    "experiments.jobs": "experiments.running.jobs",
    "experiments.journal": "experiments.running.journal",
    "experiments.lessons": "server.lesson_files",
    "experiments.link": "experiments.scenarios.link",
    "experiments.markup": "server.markup",
    "experiments.palette": "experiments.drawing.palette",
    "experiments.replication.entrepreneurial_state.readings": (
        "experiments.replication.entrepreneurial_state.misses"
    ),
    "experiments.replication.outcome": "experiments.replication.assessment",
    "experiments.runner": "experiments.running.runner",
    "experiments.scenario": "experiments.scenarios.scenario",
    "experiments.scenario_file": "experiments.scenarios.scenario_file",
    "experiments.sensitivity": "experiments.studies.sensitivity",
    "experiments.statistics": "experiments.studies.statistics",
    "experiments.study": "experiments.studies.study",
    "experiments.study_figures": "experiments.studies.figures",
    "experiments.study_view": "server.pages.study_view",
    "experiments.sweep": "experiments.studies.sweep",
    "experiments.tables.reading": "experiments.tables.answers",
    "experiments.worker_main": "experiments.running.worker_main",
    "experiments.worker_start": "experiments.running.worker_start",
    "experiments.workers": "experiments.running.workers",
    "models.core.errors": "models.errors",
    "models.entrepreneurial_state.policies": "models.entrepreneurial_state.policy_params",
    "server.pages.table_desk": "server.pages.table_state",
}
"""A module that has moved or been merged is the same object under both paths."""

NAMES: dict[str, dict[str, str]] = {
    "experiments.replication.assessment": {"Outcome": "Assessment"},
    "experiments.replication.entrepreneurial_state.design": {
        "Reading": "experiments.replication.entrepreneurial_state.released.Twins",
        "AS_PRINTED": "experiments.replication.entrepreneurial_state.released.AS_PRINTED",
        "both_ways": "experiments.replication.entrepreneurial_state.released.both_ways",
    },
    "experiments.replication.innovator_classes.policies": {
        "Reading": "Funding",
        "MATCHING": "FUNDING",
        "tax_readings": "every_reading",
        "READINGS": "experiments.replication.innovator_classes.released.READINGS",
    },
    "experiments.replication.input_output.grids": {"Grid": "Search"},
    "experiments.replication.input_output.optima": {
        "SENDER_PRINTED": "experiments.replication.input_output.released.SENDER_PRINTED"
    },
    "experiments.replication.islands.design": {
        "Ensemble": "experiments.replication.islands.released.RulePair",
        "Look": "experiments.replication.islands.released.Look",
        "along": "experiments.replication.islands.released.along",
        "both_readings": "experiments.replication.islands.released.both_readings",
        "draw_both": "experiments.replication.islands.released.draw_both",
        "ensemble": "experiments.replication.islands.released.ensemble",
    },
    "experiments.replication.knowledge_districts.patents": {
        "READINGS": "experiments.replication.knowledge_districts.released.READINGS"
    },
    "experiments.replication.knowledge_districts.summary": {
        "WAGE_READING": "experiments.replication.knowledge_districts.released.WAGE_READING"
    },
    "experiments.replication.paper": {"Measure": "Measurer"},
    "experiments.replication.report": {"Grid": "PrintedTable"},
    "experiments.studies.factors": {"typed": "models.typed.write"},
    "experiments.studies.findings": {"Findings": "TextTable"},
    "experiments.studies.statistics": {"Fit": "DistributionFit"},
    "experiments.tables": {"Reading": "FlowTable"},
    "experiments.tables.accounts": {"MAX_NAME": "experiments.tables.names.MAX_NAME"},
    "experiments.tables.answers": {"Reading": "FlowTable"},
    "experiments.tables.grid": {"Grid": "ParsedSheet", "Cell": "Entry"},
    "server.live.bands": {"quantiles": "experiments.studies.statistics.band"},
    "server.pages.experiment_run": {"Experiment": "RunningStudy"},
    "server.pages.table_state": {"Desk": "TableState"},
}
"""By today's module, the names that have left it: each is now another name there, or `module.name`."""

_ROOT = __name__.rsplit(".", 2)[0] + "."


def _former_name(module: str, name: str) -> Any:
    if new := NAMES.get(module, {}).get(name):
        home, _, name = new.rpartition(".")
        return getattr(import_module(_ROOT + (home or module)), name)
    raise AttributeError(f"module {_ROOT + module!r} has no attribute {name!r}")


class _Moved(Loader):
    def exec_module(self, module: ModuleType) -> None:
        # An import hands back whatever its loader leaves under the name.
        sys.modules[module.__name__] = import_module(_ROOT + MODULES[module.__name__.removeprefix(_ROOT)])


class _WithFormerNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_former_name, module.__name__.removeprefix(_ROOT))
        super().exec_module(module)


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        inner = name.removeprefix(_ROOT) if name.startswith(_ROOT) else ""
        if inner in MODULES:
            return ModuleSpec(name, _Moved())
        spec = PathFinder.find_spec(name, path) if inner in NAMES else None
        if spec and spec.origin:
            spec.loader = _WithFormerNames(name, spec.origin)
        return spec


sys.meta_path.insert(0, _Finder())

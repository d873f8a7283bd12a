"""What the five models share. A paper's folder imports from here."""

from ..errors import InputError, quote, unknown
from .compiler import NEEDS_ROOM, Rules, rule
from .model import MAX_SEED, About, Model, check_change, check_seed
from .notices import NoEffectWarning, NotCompiledWarning
from .params import BaseParams, Change, Matrix, Names, Preset, Source, Spec, Vector, param
from .readings import Reading
from .records import Agent, Field, Population, Record, field
from .series import BaseSeries, Measure, Outcome, member_column, series

__all__ = [
    "MAX_SEED",
    "NEEDS_ROOM",
    "About",
    "Agent",
    "BaseParams",
    "BaseSeries",
    "Change",
    "Field",
    "InputError",
    "Matrix",
    "Measure",
    "Model",
    "Names",
    "NoEffectWarning",
    "NotCompiledWarning",
    "Outcome",
    "Population",
    "Preset",
    "Reading",
    "Record",
    "Rules",
    "Source",
    "Spec",
    "Vector",
    "check_change",
    "check_seed",
    "field",
    "member_column",
    "param",
    "quote",
    "rule",
    "series",
    "unknown",
]

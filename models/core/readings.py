"""A reading is how we interpret a paper. A preset is one of its experiments, and runs under any reading."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Reading:
    """The parameters that choose between ways to interpret a paper.

    name:    `printed` (as near to the text as can run), `default` or `closest` (nearest the results).
    about:   one sentence on what differs from the paper.
    values:  they come on top of a preset's. The default reading has none.
    also:    other names for the same reading, such as `printed` for a default that follows the text.
    presets: further values under one preset, by the preset's name.
    """

    name: str
    title: str
    about: str
    values: Mapping[str, Any] = field(default_factory=dict)
    also: tuple[str, ...] = ()
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def under(self, preset: str | None) -> dict[str, Any]:
        return {**self.values, **self.presets.get(preset or "", {})}

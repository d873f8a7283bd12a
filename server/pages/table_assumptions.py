"""The R&D that a visitor assumes for each industry of their table: a profile, and numbers typed over it."""

from typing import Any

from ...experiments.tables import FlowTable, Match, find_profiles
from ...models import InputError
from ...models.core import quote
from ...models.typed import read_number, understood, write


class Assumptions:
    """Kept by the industry's name, so that they outlive a correction of how the file is read."""

    def __init__(self, model: Any, profiles: str = "none") -> None:
        self.model, self.profiles = model, profiles
        self.kinds: dict[str, dict[str, float]] = (
            model.table_groups if profiles == "oecd" else model.table_profiles
        )
        self.parameters = list(next(iter(self.kinds.values())))
        self.matches: dict[str, Match] = {}
        self.names: list[str] = []
        self.marked: dict[str, str] = {}
        self.typed: dict[str, dict[str, str]] = {}

    def use(self, table: FlowTable | None) -> None:
        self.names = table.names if table else []
        self.matches = dict(
            zip(self.names, find_profiles(table, self.profiles) if table else [], strict=False)
        )

    def mark(self, industries: list[Any], kind: str) -> None:
        """Any `kind` that is not on offer puts the industries back as they were."""
        for industry in (name for name in self.names if name in industries):
            self.typed.pop(industry, None)
            self.marked.pop(industry, None)
            if kind in self.kinds:
                self.marked[industry] = kind

    def type_in(self, typed: dict[str, Any]) -> str:
        """Returns what was understood of the last text, if that is worth saying."""
        note = ""
        for industry in self.names:
            values = typed.get(industry)
            for name in self.parameters:
                if isinstance(values, dict) and name in values:
                    text = self.typed.setdefault(industry, {})[name] = str(values[name])[:40]
                    note = understood(text, self._number(industry, name))
        return note

    def numbers(self) -> dict[str, list[float]]:
        return {name: [self._number(industry, name) for industry in self.names] for name in self.parameters}

    def rows(self) -> list[dict[str, Any]]:
        """For each industry, an `Assumed` of `assets/web/table/messages.js`."""
        return [
            {
                "kind": self._kind(industry),
                "match": [match.group, match.basis] if (match := self.matches.get(industry)) else None,
                "boxes": [self._box(industry, name) for name in self.parameters],
            }
            for industry in self.names
        ]

    def _profile(self, industry: str) -> dict[str, float]:
        if industry in self.marked:
            return self.kinds[self.marked[industry]]
        return (
            self.model.table_blend(self.matches[industry].shares)
            if self.matches
            else next(iter(self.kinds.values()))
        )

    def _number(self, industry: str, name: str) -> float:
        if name not in self.typed.get(industry, {}):
            return self._profile(industry)[name]
        spec = self.model.Params.spec(name)
        return read_number(
            self.typed[industry][name], f"{spec.label} of {quote(industry)}", spec.valid, from_box=True
        )

    def _box(self, industry: str, name: str) -> tuple[str, str]:
        try:
            text, problem = write(self._number(industry, name), for_box=True), ""
        except InputError as error:
            text, problem = "", str(error)
        return self.typed.get(industry, {}).get(name, text), problem

    def _kind(self, industry: str) -> str:
        try:
            numbers = {name: self._number(industry, name) for name in self.parameters}
        except InputError:
            return ""
        match = self.matches.get(industry)
        if match and len(match.shares) != 1 and numbers == self.model.table_blend(match.shares):
            return "Mixed" if match.shares else "No match"
        return next((kind for kind, profile in self.kinds.items() if profile == numbers), "")

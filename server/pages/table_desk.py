"""One visitor's file, corrections and assumptions. Every message is answered with all that the page shows."""

from contextlib import suppress
from dataclasses import asdict, fields
from typing import Any

from ...experiments.scenarios.files import check_size
from ...experiments.scenarios.scenario import Scenario
from ...experiments.tables import (
    MAX_BYTES,
    MAX_INDUSTRIES,
    AmbiguityError,
    Corrections,
    Economy,
    Reading,
    Sheet,
    map_to_model,
    open_sheets,
    pick_sheet,
    read_sheets,
)
from ...models import InputError, Model
from ...models.core import quote
from ..resources import ASSETS
from .table_preview import preview

EXAMPLE = ASSETS / "example_table.csv"
MAX_TYPED = 5000


class Desk:
    def __init__(self, model: type[Model[Any, Any]]) -> None:
        self.model: Any = model
        self.name, self.data = "", b""
        self.sheets: list[Sheet] = []
        self.given = Corrections()
        self.reading: Reading | None = None
        self.economy: Economy | None = None
        self.obstacle: InputError | None = None
        """Why the file gives no economy as it stands."""
        self.typed: dict[str, dict[str, str]] = {}
        """Assumptions as typed, by industry and parameter. They outlive a correction of the reading."""
        self.scenario: Scenario | None = None
        """What to run, if the last message asked for that and nothing was wrong."""

    def handle(self, message: dict[str, Any], data: bytes | memoryview) -> dict[str, Any]:
        self.scenario, refusal = None, ""
        try:
            match message:
                case {"type": "open", "name": str(name)}:
                    self._open(name[:200], data)
                case {"type": "example"}:
                    self._open("A made-up economy", EXAMPLE.read_bytes())
                case {"type": "correct", "corrections": dict(corrections)}:
                    self._correct(corrections)
                case {"type": "assume", "typed": dict(typed)}:
                    self._assume(typed)
                    return {}
                case {"type": "run"} if self.reading:
                    self.scenario = map_to_model(self.model, self.reading, self._assumptions()).scenario
        except InputError as error:
            refusal = str(error)
        return {"state": self._state(), "refusal": refusal}

    def _open(self, name: str, data: bytes | memoryview) -> None:
        """A file that cannot be opened leaves the last one on the desk."""
        try:
            check_size(len(data), MAX_BYTES, "table")
            self.sheets = open_sheets(content := bytes(data))
        except InputError as error:
            raise InputError(f"{quote(name, 80)} was not opened. {error}") from None
        self.name, self.data, self.typed = name, content, {}
        self._read(Corrections())

    def _correct(self, corrections: dict[str, Any]) -> None:
        texts = {field.name: corrections.get(field.name) for field in fields(Corrections)}
        given = Corrections(
            **{name: text[:MAX_TYPED] for name, text in texts.items() if text and isinstance(text, str)}
        )
        if given.encoding != self.given.encoding:
            self.sheets = open_sheets(self.data, given.encoding)
        self._read(given)

    def _read(self, given: Corrections) -> None:
        self.given, self.reading, self.economy, self.obstacle = given, None, None, None
        try:
            self.reading = read_sheets(self.sheets, given)
            self.economy = map_to_model(self.model, self.reading)
        except InputError as error:
            self.obstacle = error.with_traceback(None)

    @property
    def _ordinary(self) -> dict[str, float]:
        return next(iter(self.model.table_profiles.values()))

    def _assume(self, typed: dict[str, Any]) -> None:
        for industry in self.reading.names if self.reading else []:
            if isinstance(values := typed.get(industry), dict):
                self.typed[industry] = {
                    name: str(values[name])[:40] for name in self._ordinary if name in values
                }

    def _assumptions(self) -> dict[str, list[float]]:
        assert self.reading
        return {
            name: [self._number(industry, name) for industry in self.reading.names] for name in self._ordinary
        }

    def _number(self, industry: str, name: str) -> float:
        spec = self.model.Params.spec(name)
        text = self.typed.get(industry, {}).get(name, str(self._ordinary[name]))
        low, high = spec.valid
        with suppress(ValueError):
            if low <= (number := float(text.replace(",", "."))) <= high:
                return number
        remedy = f"give a number from {low:g} to {high:g}"
        raise InputError(f"{spec.label} of {quote(industry)} cannot be {quote(text)}: {remedy}.")

    def _state(self) -> dict[str, Any]:
        reading, economy, obstacle = self.reading, self.economy, self.obstacle
        asked = obstacle if isinstance(obstacle, AmbiguityError) else None
        specs = self.model.Params.specs()
        return {
            "limits": {"bytes": MAX_BYTES, "industries": MAX_INDUSTRIES},
            "profiles": self.model.table_profiles,
            "parameters": [
                {key: getattr(specs[name], key) for key in ("name", "label", "symbol", "help", "valid")}
                for name in self._ordinary
            ],
            "alsoAssumed": [
                specs[name].label for name in self.model.table_assumptions if name not in self._ordinary
            ],
            "name": self.name,
            "sheets": [sheet.name for sheet in self.sheets],
            "corrections": {name: text for name, text in asdict(self.given).items() if text},
            "problem": str(obstacle) if obstacle and not asked else "",
            "question": asked and {"text": asked.question, "choices": [c._asdict() for c in asked.choices]},
            "summary": list(reading.summary().items()) if reading else [],
            "lines": [[line.place, str(line)] for line in reading.lines] if reading else [],
            "warnings": (economy or reading).warnings if reading else [],  # type: ignore[union-attr]
            "industries": _industries(economy) if economy else [],
            "total": economy.money(sum(economy.output)) if economy else "",
            "typed": self.typed,
            "preview": preview(self._shown_sheet(), reading) if self.sheets else None,
        }

    def _shown_sheet(self) -> Sheet:
        if self.reading:
            return self.reading.sheet
        with suppress(InputError):
            if self.given.sheet:
                return pick_sheet(self.sheets, self.given.sheet)
        return max(self.sheets, key=lambda sheet: sum(map(len, sheet.cells)))


def _industries(economy: Economy) -> list[dict[str, Any]]:
    return [
        {"name": name, "output": economy.money(output), "multiplier": multiplier}
        for name, output, multiplier in zip(
            economy.industries, economy.output, economy.multipliers, strict=True
        )
    ]

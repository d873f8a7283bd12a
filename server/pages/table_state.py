"""One visitor's files, corrections and assumptions. Each message is answered with all that is shown."""

import re
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from ...experiments.scenarios.files import check_size
from ...experiments.scenarios.scenario import Scenario
from ...experiments.tables import (
    MAX_BYTES,
    MAX_INDUSTRIES,
    AmbiguityError,
    Corrections,
    Economy,
    FlowTable,
    Sheet,
    map_to_model,
    open_sheets,
    pick_sheet,
    read_sheets,
)
from ...models import InputError, Model
from ...models.core import quote
from ..resources import ASSETS
from .table_assumptions import Assumptions
from .table_preview import preview

EXAMPLE = ASSETS / "example_table.csv"
MAX_TYPED = 5000
MAX_UNFOLDED = 200
_OPTIONS = re.compile(r" \((USE )?--[^()]*\)")

Content = bytes | memoryview


@dataclass
class Upload:
    name: str = ""
    data: bytes = b""
    sheets: list[Sheet] = field(default_factory=list)

    @classmethod
    def of(cls, name: str, data: Content, encoding: str | None = None) -> "Upload":
        try:
            check_size(len(data), MAX_BYTES, "table")
            return cls(name[:200], bytes(data), open_sheets(bytes(data), encoding))
        except InputError as error:
            raise InputError(f"{quote(name, 80)} was not opened. {error}") from None


class TableState:
    def __init__(self, model: type[Model[Any, Any]]) -> None:
        self.model: Any = model
        self.file, self.supply = Upload(), Upload()
        self.given = Corrections()
        self.reading: FlowTable | None = None
        self.economy: Economy | None = None
        self.obstacle: InputError | None = None
        """Why the files give no economy as they stand."""
        self.assumed, self.set_aside = Assumptions(model), Assumptions(model, "oecd")
        """With the OECD's profiles and without, so that trying them loses nothing that was typed."""
        self.unfolded: dict[str, set[int]] = {}
        self.scenario: Scenario | None = None
        """What to run, if the last message asked for that and nothing was wrong."""

    def handle(self, message: dict[str, Any], data: Content = b"", second: Content = b"") -> dict[str, Any]:
        """A file that cannot be opened leaves the last one in place."""
        self.scenario, refusal, note = None, "", ""
        try:
            match message:
                case {"type": "open", "name": str(name), "second": str(other)}:
                    self._open(Upload.of(name, data), Upload.of(other, second))
                case {"type": "open", "name": str(name)}:
                    self._open_one(Upload.of(name, data))
                case {"type": "add", "name": str(name)}:
                    self._open(self.file, Upload.of(name, data))
                case {"type": "example"}:
                    self._open(Upload.of("A made-up economy", EXAMPLE.read_bytes()), Upload())
                case {"type": "correct", "corrections": dict(corrections)}:
                    self._correct(corrections)
                case {"type": "unfold", "axis": "row" | "column" as axis, "lines": list(lines)}:
                    known = [*self.unfolded.get(axis, ()), *(line for line in lines if type(line) is int)]
                    self.unfolded[axis] = set(known[-MAX_UNFOLDED:])
                case {"type": "profiles", "profiles": profiles} if profiles == self.set_aside.profiles:
                    self.assumed, self.set_aside = self.set_aside, self.assumed
                    self.assumed.use(self.reading)
                case {"type": "mark", "industries": list(industries), "kind": str(kind)}:
                    self.assumed.mark(industries, kind)
                case {"type": "assume", "typed": dict(typed)}:
                    note = self.assumed.type_in(typed)
                case {"type": "run"} if self.reading:
                    matches = list(self.assumed.matches.values())
                    self.scenario = map_to_model(
                        self.model, self.reading, self.assumed.numbers(), matches
                    ).scenario
        except InputError as error:
            refusal = _for_page(error)
        return {"state": self._state(), "refusal": refusal, "note": note}

    @property
    def wants_partner(self) -> bool:
        """Whether the file is half of a pair of supply and use tables, as far as the reader can tell."""
        said = [str(self.obstacle), *(self.reading.warnings if self.reading else [])]
        return not self.supply.name and any(re.search(r"--supply\b(?!-)", text) for text in said)

    def _open_one(self, file: Upload) -> None:
        """The two tables of a pair may come one after the other."""
        if self.wants_partner:
            with suppress(InputError):
                if read_sheets(self.file.sheets, Corrections(), file.sheets):
                    return self._open(self.file, file)
        return self._open(file, Upload())

    def _open(self, file: Upload, supply: Upload) -> None:
        if file is not self.file:
            self.assumed, self.set_aside = (
                Assumptions(self.model, each.profiles) for each in (self.assumed, self.set_aside)
            )
        self.file, self.supply = file, supply
        self._read(Corrections())

    def _correct(self, corrections: dict[str, Any]) -> None:
        texts = {each.name: corrections.get(each.name) for each in fields(Corrections)}
        given = Corrections(
            **{name: text[:MAX_TYPED] for name, text in texts.items() if text and isinstance(text, str)}
        )
        if given.encoding != self.given.encoding:
            self.file, self.supply = (
                Upload.of(each.name, each.data, given.encoding) if each.name else each
                for each in (self.file, self.supply)
            )
        self._read(given)

    def _read(self, given: Corrections) -> None:
        if given.sheet != self.given.sheet or given == Corrections():
            self.unfolded = {}
        self.given, self.reading, self.economy, self.obstacle = given, None, None, None
        try:
            self.reading = read_sheets(self.file.sheets, given, self.supply.sheets)
            if any(sheet is self.reading.sheet for sheet in self.supply.sheets):
                self.file, self.supply = self.supply, self.file
            self.economy = map_to_model(self.model, self.reading)
        except InputError as error:
            self.obstacle = error.with_traceback(None)
        self.assumed.use(self.reading)

    def _state(self) -> dict[str, Any]:
        table, economy, obstacle = self.reading, self.economy, self.obstacle
        asked = obstacle if isinstance(obstacle, AmbiguityError) else None
        specs, parameters = self.model.Params.specs(), self.assumed.parameters
        warnings = economy.warnings if economy else table.warnings if table else []
        return {
            "limits": {"bytes": MAX_BYTES, "industries": MAX_INDUSTRIES},
            "profiles": self.assumed.profiles,
            "kinds": list(self.assumed.kinds),
            "parameters": [
                {key: getattr(specs[name], key) for key in ("name", "label", "symbol", "help")}
                for name in parameters
            ],
            "alsoAssumed": [
                specs[name].label for name in self.model.table_assumptions if name not in parameters
            ],
            "name": " and ".join(filter(None, [self.file.name, self.supply.name])),
            "wantsPartner": self.wants_partner,
            "sheets": [sheet.name for sheet in self.file.sheets],
            "supplySheets": [sheet.name for sheet in self.supply.sheets or self.file.sheets]
            if self._is_pair()
            else None,
            "corrections": {name: text for name, text in asdict(self.given).items() if text},
            "problem": _for_page(obstacle) if obstacle and not asked else "",
            "question": asked and {"text": asked.question, "choices": [c._asdict() for c in asked.choices]},
            "summary": list(table.summary().items()) if table else [],
            "lines": [[line.place, str(line)] for line in table.lines] if table else [],
            "warnings": [_for_page(warning) for warning in warnings],
            "industries": _industries(economy) if economy else [],
            "assumed": self.assumed.rows() if economy else [],
            "total": economy.money(sum(economy.output)) if economy else "",
            "preview": self._preview() if self.file.sheets else None,
        }

    def _is_pair(self) -> bool:
        given = self.given
        return bool(
            self.supply.name
            or (self.reading and self.reading.supply)
            or given.supply_sheet
            or given.supply_block
            or given.margins
        )

    def _preview(self) -> dict[str, Any]:
        """With the corrections that tie a range which is pointed at to this sheet and this pair."""
        sheet = max(self.file.sheets, key=lambda sheet: sum(map(len, sheet.cells)))
        with suppress(InputError):
            sheet = (
                self.reading.sheet
                if self.reading
                else pick_sheet(self.file.sheets, self.given.sheet or sheet.name)
            )
        supply = self.reading.supply if self.reading else None
        fixed = {"sheet": sheet.name * (len(self.file.sheets) > 1)}
        if supply and not self.supply.name:
            fixed |= {"supply_sheet": supply.sheet.name, "supply_block": supply.block.range}
        return preview(sheet, self.reading, self.unfolded) | {"corrections": fixed}


def _for_page(message: object) -> str:
    """A message without the command line's options: the page has a field for each."""
    return _OPTIONS.sub("", str(message))


def _industries(economy: Economy) -> list[dict[str, Any]]:
    return [
        {"name": name, "output": economy.money(output), "multiplier": multiplier}
        for name, output, multiplier in zip(
            economy.industries, economy.output, economy.multipliers, strict=True
        )
    ]

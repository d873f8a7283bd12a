"""What a visitor can ask for. Each `do_` method is one action, and pydantic checks its arguments."""

import base64
import time
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import ValidationError, validate_call

from ...experiments.running.jobs import Job
from ...experiments.scenarios.link import Link, from_link, to_link
from ...experiments.scenarios.scenario import Scenario
from ...experiments.scenarios.scenario_file import from_toml, to_toml
from ...models import InputError
from ...models.core import quote
from ...models.typed import understood
from ..lessons import lessons_for
from ..pool import Batch, shared_pool
from . import exports
from .bands import Bands
from .describe import find_map
from .recording import Recording, find_lesson, slider_values
from .request import MainChart
from .run import MAX_LABEL, Run
from .wire import Packet

_CATCH_UP_SECONDS = 0.5
_NEED_NO_MODEL = ("seek", "step", "reset", "open_link", "resume")
Theme = Literal["light", "dark"]


class Actions:
    def __init__(self, run: Run, bands: Bands, visitor: str) -> None:
        self.run, self.bands, self.visitor = run, bands, visitor
        self.news: dict[str, Any] = {}
        """What the latest actions add to the reply."""
        self._file: tuple[str, bytes] | None = None
        self._drawing: tuple[str, Batch] | None = None

    def perform(self, actions: list[dict[str, Any]]) -> None:
        """An action that is refused changes nothing, and leaves its reason in `news`."""
        self.news, self._file = {}, None
        for action in actions:
            details = dict(action)
            what = details.pop("what", None)
            try:
                if what not in _NEED_NO_MODEL:  # the others act at the period that the visitor has asked for
                    self.run.catch_up(time.perf_counter() + _CATCH_UP_SECONDS)
                if not hasattr(self, f"do_{what}"):
                    raise InputError(f"There is no action {quote(what)}: reload the page.")
                getattr(self, f"do_{what}")(**details)
            except ValidationError:
                self.news["error"] = f"The request to {quote(what)} was not understood: reload the page."
            except InputError as error:
                self.news["error"] = str(error)

    def deliver(self, reply: dict[str, Any], packet: Packet) -> None:
        """Adds the news, and a file if one is ready."""
        if self._drawing and self._drawing[1].finished:
            (name, batch), self._drawing = self._drawing, None
            result = next(iter(batch.results()), None)
            if result and result.value:
                self._file = name, result.value
            else:
                self.news["error"] = (
                    f"The file could not be made ({result.error if result else 'cancelled'})."
                )
        reply.update(self.news)
        reply["waiting"] = reply.get("waiting") or bool(self._drawing)
        if self._file:
            name, content = self._file
            data = packet.add(np.frombuffer(content, np.uint8), np.uint8)
            reply["file"] = {"name": name, "type": exports.MEDIA_TYPES[name.rpartition(".")[2]], "data": data}

    def close(self) -> None:
        if self._drawing:
            self._drawing[1].cancel()

    # Time and settings

    @validate_call
    def do_seek(self, period: int) -> None:
        self.run.seek(period)

    @validate_call
    def do_step(self, by: int) -> None:
        self.run.seek(self.run.period + by)

    @validate_call
    def do_reset(self) -> None:
        self.run.load(self.run.on_reset)

    @validate_call
    def do_set(self, name: str, value: Any) -> None:
        note = ""
        if isinstance(value, str):
            text, value = value, self.run.params.spec(name).read(value, from_box=True)
            note = understood(text, value)
        if news := f"{note} {self.run.set({name: value})}".strip():
            self.news["news"] = news

    @validate_call
    def do_seed(self, seed: str) -> None:
        self.run.load(self.run.on_reset.with_seed(seed))
        if note := understood(seed, self.run.scenario.seed):
            self.news["news"] = note

    @validate_call
    def do_preset(self, name: str) -> None:
        now = self.run.scenario
        self.run.load(Scenario.of(now.ref, seed=now.seed, preset=name, reading=now.reading or None))

    @validate_call
    def do_reading(self, name: str) -> None:
        self.run.load(self.run.on_reset.with_reading(name))

    @validate_call
    def do_clear_changes(self) -> None:
        self.run.load(replace(self.run.scenario, changes=()))

    # Pins and lessons

    @validate_call
    def do_pin(self) -> None:
        if self.run.furthest.period == 0:
            raise InputError("There is nothing to pin yet: play the run first.")
        self.run.pin("", self.run.furthest, self.run.scenario)
        self.news["news"] = (
            "Pinned. Change the settings or the seed and play again; Compare lists the differences."
        )

    @validate_call
    def do_pin_link(self, link: str, label: str = "") -> None:
        opened = from_link(link)
        if opened.scenario.model != self.run.scenario.model:
            raise InputError("That run is of another model, so it cannot be pinned here.")
        self.run.pin_scenario(label, opened.scenario, opened.period or opened.scenario.periods)

    @validate_call
    def do_unpin(self, key: int) -> None:
        self.run.pins = [pin for pin in self.run.pins if pin.key != key]

    @validate_call
    def do_rename(self, key: int, label: str) -> None:
        for pin in self.run.pins:
            if pin.key == key and label.strip():
                pin.label, pin.automatic = label.strip()[:MAX_LABEL], False

    @validate_call
    def do_lesson(self, name: str, run: int) -> None:
        """Load one of a lesson's runs, with those before it pinned in place of earlier automatic pins."""
        runs = find_lesson(name, lessons_for(self.run.scenario.model)).runs
        if not 0 <= run < len(runs):
            raise InputError(f"This lesson has {len(runs)} runs: reload the page.")
        self.run.pins = [pin for pin in self.run.pins if not pin.automatic]
        self.run.load(runs[run].scenario)
        for earlier in runs[:run]:
            self.run.pin_scenario(earlier.label, earlier.scenario, earlier.scenario.periods, automatic=True)

    # Opening

    @validate_call
    def do_open_link(self, link: str, keep_view: bool = False) -> None:
        opened = from_link(link)
        self.news["lesson"] = opened.lesson
        if opened.scenario != self.run.scenario:
            self._open(opened.scenario, opened.period)
        elif opened.period:  # a link to this very run is no request to rewind it
            self.run.seek(opened.period)
        if not keep_view:
            self._open_view(opened)

    @validate_call
    def do_resume(self, link: str) -> None:
        """Go on from where the browser left off, unless another page has loaded a run since."""
        opened = from_link(link)
        if opened.scenario == self.run.scenario:
            self.run.seek(opened.period)
        elif self.run.untouched:  # the server has been restarted, or has forgotten this tab
            self._open(opened.scenario, opened.period)
        else:
            return
        self._open_view(opened)

    def _open_view(self, opened: Link) -> None:
        if opened.scenario.model != self.run.scenario.model:
            return
        self.news["view"] = dict(opened.view)
        if opened.pin:
            pin = next((pin for pin in self.run.pins if pin.scenario == opened.pin), None)
            label, until = opened.view.get("pin", ""), opened.view.get("until", "")
            period = int(until) if until.isdecimal() and len(until) < 10 else opened.pin.periods
            pin = pin or self.run.pin_scenario(label, opened.pin, period, automatic=True)
            self.run.compare_with(pin)

    @validate_call
    def do_open_file(self, content: str) -> None:
        try:
            data = base64.b64decode(content)
        except ValueError:
            raise InputError("The file did not arrive whole: open it again.") from None
        self._open(from_toml(data), 0)
        self.news["opened"] = True

    def _open(self, scenario: Scenario, period: int) -> None:
        if scenario.model == self.run.scenario.model:
            self.run.load(scenario, period)
        else:
            self.news["goTo"] = to_link(scenario, period)
            self.news["news"] = f"That scenario is for another model: {scenario.model_class.about.title}."

    # Exporting

    @validate_call
    def do_python(self) -> None:
        self.news["python"] = exports.python_code(self.run.scenario, self.run.period)

    @validate_call
    def do_scenario_file(self) -> None:
        self._file = exports.file_name(self.run.scenario, "", "toml"), to_toml(self.run.scenario).encode()

    @validate_call
    def do_series_csv(self) -> None:
        self._file = (
            exports.file_name(self.run.scenario, "series", "csv"),
            exports.series_csv(self.run.furthest),
        )

    @validate_call
    def do_agents_csv(self) -> None:
        self._file = exports.file_name(self.run.scenario, "agents", "csv"), exports.agents_csv(self.run.model)

    @validate_call
    def do_picture(
        self, figure: str, format: Literal["png", "svg"], theme: Theme, shown: MainChart | None = None
    ) -> None:
        run = self.run
        picture = exports.picture_of(run, self.bands, figure, format, theme, shown or MainChart())
        if run.is_stock:
            self._draw(picture)
        else:
            self._file = picture.file_name, picture(build=run.build)

    @validate_call
    def do_gif(self, map: str, theme: Theme) -> None:
        self.run.require_stock("Animations")
        view = find_map(self.run.model, map).name
        last = self.run.reached or self.run.last_period
        self._draw(exports.Picture(self.run.scenario, last, f"map:{view}", "gif", theme))

    @validate_call
    def do_recording(self, lesson: str = "", vary: str = "", view: dict[str, str] | None = None) -> None:
        """The run and its pins, or a lesson, as one page. `vary` names the slider to record."""
        run = self.run
        run.require_stock("Recordings")
        chosen = find_lesson(lesson, lessons_for(run.scenario.model)) if lesson else None
        scenario = chosen.runs[0].scenario if chosen else run.scenario
        pins = [] if chosen else [(pin.label, pin.scenario) for pin in run.pins]
        slider = (vary, slider_values(scenario, vary)) if vary else None
        self._draw(Recording(scenario, chosen, slider, pins, {} if chosen else view or {}))

    def _draw(self, picture: exports.Picture | Recording) -> None:
        if self._drawing:
            raise InputError("A file is still being made: wait for it, then ask again.")
        self._drawing = (
            picture.file_name,
            shared_pool().submit(self.visitor, [Job(picture.scenario, picture)]),
        )
        self.news["news"] = "Working. The file will be saved when it is ready."

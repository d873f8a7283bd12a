"""One scenario's economy at any period, earlier or later than the last one asked for.

A scenario decides every number, so going back is running again: from the start, or from a checkpoint
where that would take long enough to notice.
"""

import io
import pickle
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import pairwise, zip_longest
from types import FunctionType
from typing import Any

import numpy as np

from ...experiments.scenarios.scenario import Scenario
from ...models import Model

Build = Callable[[Scenario], Model[Any, Any]]

_CHECKPOINT_SECONDS = 0.015  # of running from one checkpoint to the next
_CALL_SECONDS = 0.0002  # of each advance, which a replay in long strides is spared
_CHECKPOINTS_BEHIND = 3


def advance_until(model: Model[Any, Any], period: int, deadline: float) -> None:
    """Advance towards `period` in growing strides, by at least one period, until time is up."""
    stride = 8 if model.compiled else 1
    while model.period < period and not model.stop_reason:
        model.advance(min(stride, period - model.period))
        stride *= 2 if model.compiled else 1
        if time.perf_counter() > deadline:
            return


def _shared(index: int) -> None:
    """Stands, in a checkpoint, for the look-up of a class or function that its models share."""


class Checkpoint:
    """A model's state. Once it has its agent objects, pickling is ten times as fast as `deepcopy`.

    Classes and functions are kept as they are: those of a notebook, or of a file that has been saved
    again, cannot be found by name.
    """

    def __init__(self, model: Model[Any, Any]) -> None:
        code: list[Any] = []

        class Pickler(pickle.Pickler):
            def reducer_override(self, thing: Any) -> Any:
                if not isinstance(thing, type | FunctionType) or thing is _shared:
                    return NotImplemented
                code.append(thing)
                return _shared, (len(code) - 1,)

        file = io.BytesIO()
        Pickler(file, pickle.HIGHEST_PROTOCOL).dump(model)
        self.period, self._code, self._state = model.period, code, file.getvalue()

    def restore(self) -> Model[Any, Any]:
        code = self._code

        class Unpickler(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                is_shared = (module, name) == (__name__, _shared.__name__)
                return code.__getitem__ if is_shared else super().find_class(module, name)

        return Unpickler(io.BytesIO(self._state)).load()


def _checkpoint(model: Model[Any, Any]) -> Checkpoint | None:
    with suppress(pickle.PicklingError, TypeError):  # an own model may hold an open file, or a generator
        return Checkpoint(model)
    return None


def copy_of(model: Model[Any, Any]) -> Model[Any, Any] | None:
    checkpoint = _checkpoint(model)
    return checkpoint.restore() if checkpoint else None


class Replay:
    def __init__(self, scenario: Scenario, build: Build) -> None:
        self.scenario, self.build = scenario, build
        self._model: Model[Any, Any] | None = None
        self._longest: Model[Any, Any] | None = None
        self._aside: Model[Any, Any] | None = None
        self._checkpoints: list[Checkpoint] = []
        self._until_checkpoint = _CHECKPOINT_SECONDS

    @property
    def model(self) -> Model[Any, Any]:
        """The economy where `go_to` has got to. It is built when it is first looked at."""
        if self._model is None:
            self._model = self.build(self.scenario)
        return self._model

    @property
    def longest(self) -> Model[Any, Any]:
        """The economy at the latest period that has been run."""
        if self._longest is None or self._longest.period <= self.model.period:
            self._longest = self.model
        return self._longest

    def table(self, first: int, last: int) -> np.ndarray:
        """The series from period `first` to `last`, or as far as they have been run."""
        return self.longest.table(first)[: max(0, last + 1 - first)]

    def go_to(self, period: int, deadline: float) -> bool:
        """Returns whether `model` got there in time, or to the end of a run that stops early."""
        if self._model is None:
            self._model = self._restored(period)
        if self.longest.period <= period:
            self._model = self.longest
        elif period < self._model.period:
            self._model = self._restored(period)
            self._checkpoints = [each for each in self._checkpoints if each.period <= period]
            self._until_checkpoint = _CHECKPOINT_SECONDS
        model, started = self.model, time.thread_time()
        advance_until(model, period, deadline)
        self._until_checkpoint -= max(0, time.thread_time() - started - _CALL_SECONDS)
        if self._until_checkpoint < 0:
            self._take_checkpoint()
        return model.period >= period or bool(model.stop_reason)

    def extend(self, period: int, deadline: float) -> bool:
        """Run the series on to `period`, apart from `model`. Returns whether they got there in time."""
        longest = self.longest
        if longest.period < period and not longest.stop_reason:
            if longest is self._model:
                self._model = None
            advance_until(longest, period, deadline)
        return longest.period >= period or bool(longest.stop_reason)

    def at(self, period: int) -> Model[Any, Any]:
        """The economy at `period`, to look at, with `model` left where it is."""
        for model in (self.model, self.longest, self._aside):
            if model and (model.period == period or (model.stop_reason and model.period < period)):
                return model
        self._aside = self._restored(period)
        self._aside.advance(period - self._aside.period)
        return self._aside

    def change(self, scenario: Scenario, values: Mapping[str, Any]) -> None:
        """Set `values` from the model's present period on, which makes it a run of `scenario`."""
        model = self.model
        model.plan(scenario.changes)
        model.change(**values)
        self._checkpoints = [each for each in self._checkpoints if each.period < model.period]
        self.scenario, self._longest, self._aside = scenario, None, None

    def start_at(self, model: Model[Any, Any]) -> None:
        """Take a copy of `model`, a run of this scenario, to save running its periods again."""
        self._model = copy_of(model)

    def inherit(self, other: "Replay") -> None:
        """Take the checkpoints of the past that `other` shares, as when following someone's sliders."""
        ours, theirs = self.scenario, other.scenario
        if (ours.model_class, ours.values, ours.seed) == (theirs.model_class, theirs.values, theirs.seed):
            pairs = zip_longest(ours.changes, theirs.changes)
            differing = [change.period for pair in pairs if pair[0] != pair[1] for change in pair if change]
            parting = min(differing, default=np.inf)
            self._checkpoints = [each for each in other._checkpoints if each.period < parting]

    def forget_before(self, period: int) -> None:
        """Thin out the checkpoints up to `period`, keeping the latest and an even spread of the others."""
        behind = [each.period for each in self._checkpoints if each.period <= period]
        while len(behind) > _CHECKPOINTS_BEHIND:
            gaps = [after - before for before, after in pairwise([0, *behind])]
            closest = min(range(len(behind) - 1), key=lambda place: gaps[place] + gaps[place + 1])
            del behind[closest], self._checkpoints[closest]

    def _restored(self, period: int) -> Model[Any, Any]:
        earlier = [each for each in self._checkpoints if each.period <= period]
        if not earlier:
            return self.build(self.scenario)
        model = earlier[-1].restore()
        model.plan(self.scenario.changes)
        return model

    def _take_checkpoint(self) -> None:
        started = time.thread_time()
        if checkpoint := _checkpoint(self.model):
            self._checkpoints.append(checkpoint)
        self._until_checkpoint = max(_CHECKPOINT_SECONDS, 4 * (time.thread_time() - started))

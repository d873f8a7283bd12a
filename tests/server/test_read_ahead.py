"""Frames read ahead, sliders that act behind them, pins in step, and an own model's file being saved."""

import json
import math
import os
import random
from itertools import count

import numpy as np
import pytest

from innolab.experiments.scenarios.link import from_link, to_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, get_model
from innolab.models.core import Change
from innolab.server import reloading
from innolab.server.live import replay
from innolab.server.live.exports import python_code
from innolab.server.live.frames import scene
from innolab.server.live.pace import Pace
from innolab.server.live.session import Session
from innolab.server.live.wire import Packet

_ids = count()


def unpacked(value, buffer, styles):
    if isinstance(value, dict) and "$panels" in value:
        layers = [[styles[style], *sizes] for *_, layers in value["$panels"] for style, *sizes in layers]
        axes = [[styles[style], x, y] for style, x, y, _ in value["$panels"]]
        return {**value, "$panels": [axes, layers], "numbers": unpacked(value["numbers"], buffer, styles)}
    if isinstance(value, dict) and "$array" in value:
        offset, length, size = value["$array"]
        return np.frombuffer(buffer, {1: "u1", 4: "f4", 8: "f8"}[size], length, offset)
    if isinstance(value, dict):
        return {key: unpacked(item, buffer, styles) for key, item in value.items()}
    return [unpacked(item, buffer, styles) for item in value] if isinstance(value, list | tuple) else value


def picture(model, name):
    packet = Packet()
    return unpacked(scene(model, name, packet), b"".join(packet.buffers()), packet.styles)


class Tab:
    """Keeps what `player.js` and `store.js` keep."""

    def __init__(self, scenario, **options):
        self.session = Session(scenario, **options)
        self.rows, self.buffer, self.view, self.holdings = [], [], {}, {}
        self.reached, self.at = 0, None
        self.act()

    def ask(self, **request):
        message = {"id": str(next(_ids)), "at": self.at, "rows": len(self.rows), **self.holdings}
        reply, buffers = self.session.handle({**message, **self.view, **request})
        json.dumps(reply, allow_nan=False)
        self.reply = reply = unpacked(reply, b"".join(buffers), reply.get("styles"))
        if "failure" in reply:
            return reply
        series = reply["series"]
        self.width = len(series["columns"]) if "columns" in series else self.width
        self.rows[series["first"] :] = series["values"].reshape(-1, self.width)
        self.holdings["history_key"], self.reached = series["key"], series["reached"]
        if "period" in reply:
            self.frame, self.at = reply, None
        self.buffer += reply["frames"]
        return reply

    def act(self, *actions):
        self.buffer = []
        del self.rows[self.reached + 1 :]
        reply = self.ask(actions=list(actions))
        while self.reply.get("busy"):
            self.ask()
        return reply

    def play(self, frames, speed=30):
        for _ in range(frames):
            if self.frame["ended"]:
                return
            if len(self.buffer) < 3 and not any(frame["ended"] for frame in self.buffer):
                after = self.buffer[-1]["period"] if self.buffer else None
                self.ask(same_view=True, ahead={"after": after, "speed": speed})
            self.frame = self.buffer.pop(0)
            self.at = self.frame["period"]
            self.reached = max(self.reached, self.at)


def slide(name, value):
    return {"what": "set", "name": name, "value": value}


@pytest.fixture(autouse=True)
def alone(monkeypatch):
    monkeypatch.setattr(Pace, "_playing", {})


@pytest.mark.slow
@pytest.mark.parametrize("model_id", REGISTRY)
def test_sliders_act_at_the_period_on_screen_and_every_frame_shown_is_the_links(model_id, monkeypatch):
    monkeypatch.setattr(replay, "_CHECKPOINT_SECONDS", 0.001)
    monkeypatch.setattr(replay, "_CALL_SECONDS", 0)
    chance, kind = random.Random(2), get_model(model_id)
    specs = [s for s in kind.Params.specs().values() if s.main and s.slider and s.live and s.kind != "vector"]
    tab = Tab(Scenario.of(model_id, {"periods": 100}))
    for turn in range(10):
        tab.play(chance.randint(1, 8), speed=chance.choice([10, 30, 120]))
        shown, period = tab.frame["scene"], tab.frame["period"]
        model = tab.session.run.scenario.build()
        model.advance(period)
        np.testing.assert_equal(shown, picture(model, shown["name"]))
        np.testing.assert_array_equal(tab.rows[: period + 1], model.table())
        if turn % 3 == 2:
            tab.act({"what": "seek", "period": chance.randint(1, period)})
            continue
        spec = chance.choice(specs)
        value = round(spec.slider[0] + (turn + 1) * spec.slider[2], 6)
        reply = tab.act(slide(spec.name, value))
        changes = {c.period: c.values for c in from_link(reply["settings"]["link"]).scenario.changes}
        assert (reply["period"], changes[period][spec.name]) == (period, value)


def test_reading_ahead_is_not_history_until_it_has_been_shown():
    tab = Tab(Scenario("islands"))
    tab.play(2)
    run = tab.session.run
    assert run.model.period > 2
    assert tab.act(slide("signal_decay", 1))["pins"] == []
    tab.play(3)
    tab.act({"what": "pin"})
    assert run.pins[0].values.shape == (len(run.model.columns), tab.frame["period"] + 1)
    assert len(run.table()) == tab.frame["period"] + 1


def test_a_planned_change_moves_the_slider_in_its_own_frame():
    tab = Tab(Scenario.of("islands", changes=[Change(3, {"signal_decay": 1})]))
    tab.holdings["settings_key"] = tab.reply["settings"]["key"]
    frames = tab.ask(same_view=True, ahead={"speed": 10})["frames"]
    moved = {f["period"]: f["settings"]["values"]["signal_decay"] for f in frames if "settings" in f}
    assert moved == {3: 1}


def test_the_split_view_keeps_a_pin_in_step_past_its_end_and_in_a_link():
    pinned = Scenario.of("islands", {"explore_probability": 0.4}, seed=2)
    tab = Tab(Scenario("islands"))
    link = to_link(Scenario("islands"), 5, pin=pinned, view={"pin": "Bold", "until": "8", "split": "1"})
    reply = tab.act({"what": "open_link", "link": link})
    (pin,) = reply["pins"]
    assert (pin["label"], pin["reached"], reply["view"]["split"]) == ("Bold", 8, "1")
    assert from_link(pin["details"]["link"]).pin == pinned
    tab.view = {"split": pin["key"]}
    tab.act()
    tab.play(10)
    model = pinned.build()
    model.advance(tab.frame["period"])
    assert tab.frame["pinPeriod"] == model.period > 8
    np.testing.assert_equal(tab.frame["pinScene"], picture(model, "sea"))
    np.testing.assert_array_equal(tab.act()["pins"][0]["values"], model.table().ravel())


def test_a_branch_from_a_run_that_is_pinned_already_pins_nothing_more():
    tab = Tab(Scenario("islands"))
    tab.act({"what": "seek", "period": 30}, {"what": "pin"}, {"what": "seek", "period": 10})
    assert [pin["label"] for pin in tab.act(slide("signal_decay", 1))["pins"]] == ["Run A"]


def test_resuming_yields_to_a_run_that_another_page_has_loaded():
    remembered = Scenario("islands", seed=9)
    resume = {"what": "resume", "link": to_link(remembered, 12)}
    tab = Tab(Scenario("islands"))
    assert (tab.act(resume)["period"], tab.session.run.scenario) == (12, remembered)
    tab.session.run.load(Scenario("islands", seed=4))
    assert (tab.act(resume)["period"], tab.session.run.scenario.seed) == (0, 4)


def test_a_crowd_gets_fewer_frames_each_and_never_more_work_than_there_is_time_for():
    assert Pace().plan(30, 60) == (pytest.approx(1 / 30), 1)
    crowd = [Pace() for _ in range(100)]
    for pace in crowd:
        pace.plan(30, 60)
        for _ in range(20):
            pace.record(frames=10, periods=10, seconds=0.012, running=0.002)
    seconds, stride = crowd[0].plan(30, 60)
    assert 0.7 < 100 * (0.001 + stride * 0.0002) / seconds < 0.9
    assert 5 < 1 / seconds < 8


def test_one_dear_batch_does_not_slow_a_tab():
    pace = Pace()
    for seconds in (0.01, 0.01, 2.0):
        pace.record(frames=10, periods=10, seconds=seconds, running=seconds / 2)
    assert pace.plan(30, 60) == (pytest.approx(1 / 30), 1)


def test_a_run_in_plain_python_slows_only_itself():
    slow, quick = Pace(), Pace()
    for _ in range(20):
        slow.record(frames=1, periods=1, seconds=0.1, running=0.099)
    assert slow.plan(30, 60)[0] > 0.1
    assert quick.plan(30, 60) == (pytest.approx(1 / 30), 1)


def test_a_checkpoint_keeps_classes_that_have_no_name_to_be_found_by():
    class Local(get_model("islands")):
        pass

    model = Local(rng=1, compiled=False)
    model.advance(3)
    copy = replay.Checkpoint(model).restore()
    for each in (model, copy):
        replay.advance_until(each, 8, math.inf)
    assert type(copy) is Local
    np.testing.assert_array_equal(copy.table(), model.table())


MINE = """from innolab.models import Islands
from innolab.models.islands.agents import Islander


class Sailor(Islander):
    age: int

    def consider_leaving(self, p, rng):
        {rule}


class Mine(Islands):
    agent_classes = [Sailor]
"""


def save(path, rule):
    path.write_text(MINE.format(rule=rule))
    os.utime(path, (0, next(_ids)))  # long ago, so that it is not waited for


@pytest.mark.slow
def test_a_saved_file_replays_beside_the_old_run_and_a_mistake_leaves_the_last_good_one(tmp_path):
    path = tmp_path / "sailors.py"
    save(path, "pass")
    model_id = reloading.watch(str(path))
    tab = Tab(Scenario.of(model_id), build=lambda scenario: scenario.build(compiled=False), served=True)
    run = tab.session.run
    tab.act({"what": "seek", "period": 40})
    assert tab.reply["code"]["watched"] and run.model.history["explorers"].max() == 0

    save(path, "super().consider_leaving(p, rng)")
    tab.act()
    (pin,) = run.pins
    assert (tab.frame["period"], pin.period, pin.label) == (40, 40, "Before your edit")
    assert run.model.history["explorers"].max() > 0 == pin.values[pin.columns.index("explorers")].max()
    good = run.model.table()

    for rule in ("return (", "self.age += 1; 1 // (35 - self.age)"):
        save(path, rule)
        tab.act()
        tab.act()
        assert "sailors.py, line 9" in tab.reply["code"]["mistake"]
        np.testing.assert_array_equal(run.model.table(), good)


def test_the_python_for_an_own_model_gives_its_numbers(tmp_path):
    path = tmp_path / "homebodies.py"
    save(path, "pass")
    scenario = Scenario.of(reloading.watch(str(path)), {"n_agents": 12}, seed=3)
    namespace = {}
    exec(python_code(scenario, 6).replace("rng=3", "rng=3, compiled=False"), namespace)
    series = namespace["series"]
    assert (len(series), series["explorers"].max(), series["miners"].max()) == (7, 0, 12)

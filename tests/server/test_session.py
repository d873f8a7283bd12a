"""The server's side of the live view, driven by the messages that a browser sends."""

import gc
import json
import random
import time
import weakref
from itertools import count

import numpy as np
import pytest

from innolab.experiments.scenarios.link import from_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, Islands, get_model
from innolab.models.islands.agents import Islander
from innolab.server import show
from innolab.server.live.bands import quantiles
from innolab.server.live.exports import agents_csv
from innolab.server.live.session import Session
from innolab.server.pool import shared_pool

_ids = count()


def ask(session, *actions, **request):
    """Sends actions, and keeps asking until the session has caught up, as the browser does."""
    first, _ = session.handle({"id": str(next(_ids)), "actions": list(actions), **request})
    assert "failure" not in first
    json.dumps(first, allow_nan=False)
    while session.run.behind:
        session.handle({"id": str(next(_ids))})
    return first


def seek(period):
    return {"what": "seek", "period": period}


def slide(name, value):
    return {"what": "set", "name": name, "value": value}


@pytest.mark.slow
@pytest.mark.parametrize("model_id", REGISTRY)
def test_whatever_a_visitor_does_the_link_replays_what_is_on_screen(model_id):
    chance = random.Random(1)
    kind = get_model(model_id)
    specs = [spec for spec in kind.Params.specs().values() if spec.main and spec.slider]
    session = Session(Scenario.of(model_id, {"periods": 100}))
    for _ in range(40):
        moves = []
        for spec in chance.choices(specs, k=chance.randint(0, 3)):
            value = chance.choice([spec.slider[0], spec.slider[0] + 5 * spec.slider[2]])
            moves.append(slide(f"{spec.name}[2]" if spec.kind == "vector" else spec.name, value))
        ask(session, seek(chance.randint(0, 100)), *moves)
        reply = ask(session, steps=chance.randint(0, 5), map=chance.choice(kind.views.maps).name, follow=2)
        replay = from_link(reply["settings"]["link"]).scenario.build()
        replay.advance(reply["period"])
        assert np.array_equal(replay.table(), session.run.model.table(), equal_nan=True)
    assert len(session.run.pins) == 4
    assert ask(session, compare=True)["comparison"]["settings"]


def test_a_repeated_request_does_not_act_twice():
    session = Session(Scenario("islands"))
    request = {"id": "a", "steps": 3, "actions": [{"what": "step", "by": 1}]}
    assert session.handle(request)[0]["period"] == session.handle(request)[0]["period"] > 0


def test_only_new_rows_are_sent():
    session = Session(Scenario("islands"))
    key = ask(session, seek(10))["series"]["key"]
    series = ask(session, steps=2, history_key=key, rows=11)["series"]
    assert (series["first"], series["values"]["$array"][1]) == (11, 2 * len(session.run.model.columns))


def test_a_branch_keeps_later_changes_to_other_parameters():
    session = Session(Scenario("islands"))
    ask(session, seek(50), slide("signal_decay", 1), slide("path_dependence", 0.1), seek(80))
    ask(session, seek(20), slide("path_dependence", 0.9))
    changes = [(change.period, change.values) for change in session.run.scenario.changes]
    assert changes == [(20, {"path_dependence": 0.9}), (50, {"signal_decay": 1.0})]
    assert session.run.pins[0].values.shape[1] == 81


def test_a_slider_that_cannot_act_mid_run_restarts_it():
    session = Session(Scenario("islands"))
    ask(session, seek(50), slide("path_dependence", 0.1))
    assert ask(session, slide("n_agents", 30))["period"] == 0
    assert session.run.scenario.values == {"n_agents": 30, "path_dependence": 0.1}


def test_pins_are_renamed_and_removed_by_their_keys():
    session = Session(Scenario("islands"))
    first, second = ask(session, seek(5), {"what": "pin"}, {"what": "pin"})["pins"]
    ask(session, {"what": "rename", "key": second["key"], "label": "  Mine " + "x" * 100})
    ask(session, {"what": "rename", "key": first["key"], "label": " "})
    assert [pin.label for pin in session.run.pins] == ["Run A", "Mine " + "x" * 55]
    pins = ask(session, {"what": "unpin", "key": first["key"]}, {"what": "pin"})["pins"]
    assert [(pin["key"] == second["key"], pin["slot"]) for pin in pins] == [(True, 1), (False, 0)]


def test_a_renamed_branch_is_no_longer_dropped_to_make_room():
    session = Session(Scenario("islands"))
    (branch,) = ask(session, seek(9), {"what": "python"}, seek(4), slide("signal_decay", 1))["pins"]
    ask(session, {"what": "rename", "key": branch["key"], "label": "Keep"}, *[{"what": "pin"}] * 3)
    assert "remove one first" in ask(session, {"what": "pin"})["error"]


def test_clearing_the_changes_restarts_with_the_starting_values_and_keeps_the_pins():
    session = Session(Scenario.of("islands", {"path_dependence": 0.2}, seed=3))
    ask(session, seek(20), slide("signal_decay", 1), {"what": "pin"})
    reply = ask(session, {"what": "clear_changes"})
    assert session.run.scenario == Scenario.of("islands", {"path_dependence": 0.2}, seed=3)
    assert (reply["period"], reply["settings"]["changes"], len(reply["pins"])) == (0, [], 1)


def test_a_preset_keeps_the_reading_and_a_reading_the_preset():
    session, preset = Session(Scenario("islands")), Islands.presets[1].name
    ask(session, {"what": "reading", "name": "closest"})
    settings = ask(session, {"what": "preset", "name": preset})["settings"]
    assert (settings["preset"], settings["reading"]) == (preset, "closest")
    ask(session, {"what": "reading", "name": "default"})
    assert session.run.scenario == Scenario.of("islands", preset=preset)


def test_a_box_says_what_it_understood_and_refuses_what_is_ambiguous():
    session = Session(Scenario("islands"))
    reply = ask(session, slide("periods", "2 000"), slide("path_dependence", "0,25"))
    assert session.run.scenario.values == {"periods": 2000, "path_dependence": 0.25}
    assert "0.25" in reply["news"]
    error = ask(session, slide("signal_decay", "1.234"))["error"]
    assert "1.234" in error and "1234" in error


def test_a_fifth_pin_is_refused_and_none_is_lost():
    session = Session(Scenario("islands"))
    ask(session, seek(5))
    reply = ask(session, *[{"what": "pin"}] * 5)
    assert "remove one first" in reply["error"]
    assert [pin["label"] for pin in reply["pins"]] == ["Run A", "Run B", "Run C", "Run D"]


@pytest.mark.parametrize(
    "action",
    [
        slide("n_agents", 10**9),
        slide("path_dependence", "nan"),
        slide("path_dependence", [1]),
        slide("nothing", 1),
        {"what": "seed", "seed": "-1"},
        {"what": "preset", "name": "none"},
        {"what": "lesson", "name": "none", "run": 0},
        {"what": "open_file", "content": "AAAA"},
        {"what": "open_link", "link": "/islands?periods=99999999"},
        {"what": "picture", "figure": "chart:none", "format": "png", "theme": "light"},
        {"what": "seek", "period": "soon"},
        {"what": "seek"},
        {"what": None},
    ],
    ids=str,
)
def test_a_bad_request_is_explained_and_changes_nothing(action):
    session = Session(Scenario("islands"))
    ask(session, seek(10))
    model = session.run.model
    assert "\n" not in ask(session, action)["error"]
    assert session.run.model is model and model.period == 10 and session.run.scenario == Scenario("islands")


def test_a_followed_agents_history_is_its_own():
    session = Session(Scenario("islands"))
    ask(session, seek(30))
    while (reply := ask(session, follow=7))["busy"]:
        pass
    model = Islands(rng=1, collect_agents=True)
    model.advance(30)
    past = {field["label"]: field["past"] for field in reply["agent"]["fields"]}
    assert (
        past["Position, east"] == model.datacollector.get_agent_vars_dataframe().xs(7, level=1)["x"].tolist()
    )


def test_bands_are_numpys_quantiles_over_the_runs_that_have_a_value():
    runs = list(np.random.default_rng(1).normal(size=(9, 2, 6)))
    runs[0][1, 2] = np.nan
    padded = np.array(runs)
    runs[3], padded[3, :, 4:] = runs[3][:, :4], np.nan
    np.testing.assert_allclose(quantiles(runs), np.nanquantile(padded, [0.05, 0.5, 0.95], axis=0))


def test_200_resets_keep_no_model():
    session, models = Session(Scenario("islands")), []
    for _ in range(200):
        ask(session, {"what": "reset"}, seek(3))
        models.append(weakref.ref(session.run.model))
    gc.collect()
    assert sum(model() is not None for model in models) == 1


def test_names_stay_text_in_the_agents_file():
    model = get_model("input_output")(rng=1, industries=["=1+1", "b", "c", "d", "e"])
    assert "'=1+1" in agents_csv(model).decode("utf-8-sig")


def test_a_notebook_shows_a_model_where_it_stands_with_its_own_rules():
    class Homebody(Islander):
        def consider_leaving(self, p, rng):
            pass

    model = Islands(rng=3, agent_classes=[Homebody], compiled=False)
    model.advance(5)
    model.change(signal_decay=0)
    model.advance(5)
    view = show(model)
    ask(view.session)
    assert np.array_equal(view.model.table(), model.table(), equal_nan=True)
    assert view.model is not model and view.model.history["explorers"].max() == 0
    assert "application/vnd.jupyter.widget-view+json" in view._repr_mimebundle_()[0]


@pytest.mark.slow
def test_workers_make_the_bands_and_the_gif_of_a_notebooks_own_class():
    class Homebody(Islander):
        def consider_leaving(self, p, rng):
            pass

    session = show(Islands(rng=3, periods=10, agent_classes=[Homebody], compiled=False)).session
    pooled = {"lines": ["explorers"]}
    replies = [ask(session, {"what": "gif", "map": "", "theme": "light"}, pooled=pooled)]
    while replies[-1]["waiting"]:
        time.sleep(0.1)
        replies.append(ask(session, pooled=pooled))
    assert [reply["file"]["type"] for reply in replies if "file" in reply] == ["image/gif"]
    band = session.bands.shown[0]
    assert (band.done, band.stopped, band.of("explorers").max()) == (50, 0, 0)
    shared_pool().close()


def test_the_files_follow_agents_who_leave():
    class Exodus(Islands):
        def step(self):
            super().step()
            self.agents[0].remove()

    session = show(Exodus(rng=1, n_agents=10, compiled=False)).session
    before, after = ask(session), ask(session, seek(3))
    assert len(after["names"]) == len(before["names"]) - 3 == 7
    assert agents_csv(session.run.model).count(b"\n") == 1 + 7

"""The Experiment page's form: its address, its command line, and its readings."""

import re
import shlex
from dataclasses import replace

import pytest

from innolab.cli.delivery import Delivery
from innolab.cli.main import main
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import to_toml
from innolab.models import REGISTRY, InputError
from innolab.models.core import Change
from innolab.server.pages.experiment_address import Design, from_address, to_address
from innolab.server.pages.experiment_form import KINDS
from innolab.server.pages.experiment_plan import SCENARIO_FILE, YOURS, GoalRow, Plan, Row

CLOSEST = Scenario.of("islands", {"island_density": 0.2}, seed=3, reading="closest")
TYPED = {
    "swept": (Row("path_dependence", ("0,1", "90%", "3")), Row("signal_decay", ("0,1, 0,5",))),
    "goals": (GoalRow("growth", "min"), GoalRow("volatility", "<=", "2,6 %")),
    "others": frozenset({YOURS, "no_news", "reading=default"}),
    "budget": "1.000",
    "periods": "1 000",
}


def as_windows(command):
    """The words that a program gets from cmd.exe, which knows no single quotes and acts on bare < and >."""
    assert not re.search(r"[<>|&^%;,]", re.sub(r'"[^"%]*"', "", command))
    return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|\S)+', command)]


@pytest.mark.parametrize("model_id", REGISTRY)
def test_every_fresh_form_is_valid_and_comes_back_from_its_address(model_id):
    scenario = Scenario.of(model_id, seed=7)
    for kind in KINDS:
        design = Design(replace(Plan.first(scenario), kind=kind), scenario)
        assert design.plan.study(scenario).total > 0
        assert from_address(to_address(design)) == design


@pytest.mark.parametrize("changes", [[], [Change(5, {"path_dependence": 0.1})]])
@pytest.mark.parametrize("kind", KINDS)
def test_the_address_and_the_command_give_the_same_study(kind, changes, tmp_path, monkeypatch):
    scenario = Scenario.of("islands", CLOSEST.values, 3, changes)
    plan = replace(Plan.first(scenario), kind=kind, **TYPED)
    study, command = plan.study(scenario), plan.command(scenario)
    opened = from_address(to_address(Design(plan, scenario, "volatility")))
    assert (
        opened.plan.study(opened.scenario).metadata() == study.metadata() and opened.outcome == "volatility"
    )

    def stop(delivery):
        raise LookupError(delivery.study)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Delivery, "__post_init__", stop)
    (tmp_path / SCENARIO_FILE).write_text(to_toml(scenario), encoding="utf-8")
    assert as_windows(command) == shlex.split(command)
    with pytest.raises(LookupError) as stopped:
        main(as_windows(command)[1:])
    typed = stopped.value.args[0]
    assert [job.scenario for job in typed.ask()] == [job.scenario for job in study.ask()]
    assert getattr(typed, "goals", None) == getattr(study, "goals", None)


def test_boxes_take_either_decimal_mark_and_name_what_is_ambiguous():
    plan = replace(Plan.first(CLOSEST), **TYPED)
    assert [factor.values for factor in plan.study(CLOSEST).factors] == [(0.1, 0.5, 0.9), (0.1, 0.5)]
    with pytest.raises(InputError, match="could mean"):
        replace(plan, swept=(Row("signal_decay", ("0,5",)),)).study(CLOSEST)


def test_presets_follow_the_visitors_reading_and_readings_can_be_compared():
    study = replace(Plan.first(CLOSEST), kind="compare", **TYPED).study(CLOSEST)
    assert [each.reading for each in study.scenarios] == ["closest"] * 3 + ["default"]
    assert "different readings" in study.notes()[-1]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("view.kind=guess", "Unknown kind"),
        ("view.vary.nothing=0:1", "Unknown parameter"),
        ("view.samples=4", "does not take"),
        ("view.kind=compare&view.with=nothing", "Unknown setting"),
        ("view.kind=fit&view.goal1=growth", "OUTCOME:max"),
    ],
)
def test_a_bad_address_is_refused(entry, message):
    with pytest.raises(InputError, match=message):
        from_address(f"/islands/experiment?{entry}")

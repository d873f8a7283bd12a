"""Every paper's shipped result is current, complete and fairly counted."""

import tomllib
from pathlib import Path

import pytest

from innolab.experiments.replication import get_paper
from innolab.experiments.replication.headline import with_headline
from innolab.experiments.replication.shipped import THEMES, load_shipped, staleness
from innolab.experiments.replication.verdict import judge
from innolab.experiments.scenarios.link import from_link
from innolab.models import REGISTRY, get_model

IDS = tomllib.loads(Path(__file__).with_name("ids.toml").read_text("utf-8"))
every_paper = pytest.mark.parametrize(
    "model, reading", [(model, each.name) for model in REGISTRY for each in get_model(model).readings]
)


@every_paper
def test_the_shipped_result_is_current(model, reading):
    assert staleness(get_paper(model).under(reading)) == [], (
        f"Run: innolab replicate {model} --ship --out DIR"
    )


@every_paper
def test_every_published_row_is_kept_and_nine_in_ten_are_computed(model, reading):
    rows = load_shipped(model, reading=reading).rows
    assert sorted(row.target.id for row in rows) == sorted(get_paper(model).published)
    assert {row.target.id for row in rows} >= set(IDS.get(model, "").split())
    assert sum(row.ours.verdict != "not_run" for row in rows) >= 0.9 * len(rows)


@every_paper
def test_verdicts_follow_the_rule_or_give_their_reasons(model, reading):
    for row in load_shipped(model, reading=reading).rows:
        for judged in (row.ours, *row.others):
            if judged.estimate:
                assert judged.verdict == judge(row.target, judged.estimate), row.target.id
            else:
                assert judged.evidence, row.target.id


@every_paper
def test_every_experiment_links_to_its_model_and_has_its_figures(model, reading):
    outcome = load_shipped(model, reading=reading)
    for section in outcome.sections:
        assert {from_link(link).scenario.model for link in section.links.values()} == {model}, section.title
    names = {
        f"{theme}/{p.name}" for section in outcome.sections for p in section.pictures for theme in THEMES
    }
    assert names
    assert names == set(outcome.images)
    assert outcome.points


@pytest.mark.parametrize("name", ["docs/replication.md", "README.md"])
def test_the_manual_gives_the_shipped_counts(name):
    page = (Path(__file__).parents[2] / name).read_text("utf-8")
    assert "| Blind tests that agree |" in page
    assert page == with_headline(page), "Run: python docs/refresh.py"

"""A toy paper, from its cells to the report, the command and the shipped result."""

import csv
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from innolab.cli.main import main
from innolab.experiments import replication
from innolab.experiments.replication import Claim, NotRun, Paper, Sample, Value, resume, shipped
from innolab.experiments.replication.assess import assess
from innolab.experiments.replication.plan import Effort
from innolab.experiments.replication.published import Target
from innolab.experiments.replication.report import report_html
from innolab.experiments.running import workers
from innolab.experiments.running.jobs import Result, execute
from innolab.experiments.scenarios.link import from_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.studies.statistics import exceeds
from innolab.models import InputError

SHORT = {"periods": 30}
TEXT = "=1+1 <script>alert(1)</script>"


def measure(model, scale=1):
    return {"periods": model.period * scale, "log_gdp": model.history["log_gdp"], "seed": model.seed}


def lengthen(scenario, number):
    return scenario.with_values({"periods": 10 + number})


@pytest.fixture
def paper():
    paper = Paper("islands", "A toy.", reading="Main")
    targets = [
        Target("length", "Table 1", paper_value="30", row="Short", column="Periods"),
        Target(
            "fitted", "Table 1", paper_value="20", role="fit", origin="figure", row="Short", column="Again"
        ),
        Target("grows", statistic=TEXT, kind="claim"),
        Target("skipped", paper_value="-1"),
    ]
    paper.published = {target.id: target for target in targets}
    paper.cell("short", measure, runs=6, quick=3, values=SHORT)
    paper.cell("varied", measure, runs=3, fixed=True, vary=lengthen)

    @paper.experiment("Growth", live="frontier")
    def growth(runs):
        yield Claim("grows", exceeds(runs["short"]["periods"], 3), "It does.")
        yield NotRun("skipped", "The paper does not say how.")

    @paper.experiment("Table 1", live={"Short": "short"})
    def table(runs):
        yield Value("length", runs["short"].mean("periods"))
        yield Value("length", runs["varied"].mean("periods"), reading="Printed")
        yield Value("fitted", 30)

    @table.figure("Figure 1.")
    def figure(plot, runs):
        left, right = plot.panels(["Paths", "Values"])
        plot.band(left, runs["short"]["log_gdp"], label="Ours")
        plot.compare(right, {"Length": "length"})

    paper.conclude("It grows.", agrees=["grows"], misses=["fitted"])
    return paper


@pytest.fixture
def run(tmp_path):
    return lambda paper, **effort: resume.run_cells(paper, Effort(**effort), tmp_path / "journal", workers=1)


@pytest.fixture
def simulated(monkeypatch):
    """The scenarios that reach the runner."""
    seen = []
    monkeypatch.setattr(
        workers, "execute", lambda job, index: seen.append(job.scenario) or execute(job, index)
    )
    return seen


@pytest.fixture
def command(paper, monkeypatch, tmp_path):
    monkeypatch.setattr(replication, "get_paper", lambda model: paper)

    def status(*words):
        with pytest.raises(SystemExit) as stop:
            main(
                [
                    "replicate",
                    "islands",
                    "--workers",
                    "1",
                    "--reading",
                    "default",
                    "--out",
                    str(tmp_path / "out"),
                    *words,
                ]
            )
        return stop.value.code

    return status


def test_rows_are_judged_ordered_and_counted_apart(paper, run):
    outcome = assess(paper, run(paper))
    verdicts = {row.target.id: row.ours.verdict for row in outcome.rows}
    assert verdicts == {"length": "matches", "fitted": "differs", "grows": "holds", "skipped": "not_run"}
    assert [(other.reading, other.verdict) for other in outcome.rows[0].others] == [("Printed", "differs")]
    assert [(s.title, s.runs) for s in outcome.sections] == [("Table 1", [3, 6]), ("Growth", [6])]
    assert "discovery_rule=frontier" in outcome.sections[1].links["Baseline, frontier rule"]
    assert (outcome.counts("test")["agree"], outcome.counts("fit")["miss"]) == (2, 1)
    assert not (outcome.problems or outcome.stamp.reduced or outcome.points[0].contradicted)


def test_run_counts_and_varied_scenarios(paper, run):
    assert [len(sample) for sample in run(paper, quick=True).values()] == [3, 3]
    samples = run(paper, runs=8)
    assert len(set(samples["short"]["seed"])) == 8
    assert list(samples["varied"]["periods"]) == [10, 11, 12]
    assert list(np.isnan(samples["varied"]["log_gdp"]).sum(axis=1)) == [2, 1, 0]
    assert paper.cells[paper.cell("huge", measure, runs=10_000)].runs == 1000


def test_lost_runs_are_counted_and_reported(paper, run):
    good = {"periods": 30, "log_gdp": [0, 1]}
    results = [
        Result(0, good),
        Result(1, error="ValueError: no"),
        Result(2, good, "Ruin.", True),
        Result(3, good),
    ]
    assert list(Sample(results).numbers) == [0, 3]
    assert list(Sample(results, keep_collapsed=True).numbers) == [0, 2, 3]
    outcome = assess(paper, run(paper) | {"short": Sample(results)})
    assert (outcome.stamp.collapsed, outcome.stamp.failed) == (1, 1)
    assert "ValueError: no" in report_html([outcome])


def test_an_experiment_that_raises_spoils_no_other(paper, run):
    outcome = assess(paper, run(paper) | {"varied": Sample([Result(0, error="broken")])})
    verdicts = {row.target.id: row.ours.verdict for row in outcome.rows}
    assert (verdicts["grows"], verdicts["fitted"]) == ("holds", "not_run")
    assert "collapsed or failed" in outcome.problems[-1]
    assert outcome.points[0].contradicted == ["fitted"]


def test_only_new_or_changed_runs_are_simulated(paper, run, simulated):
    first = run(paper, quick=True)["short"]["log_gdp"]
    assert (run(paper)["short"]["log_gdp"][:3] == first).all()
    run(paper)
    assert len(simulated) == 9
    paper.cells["short"] = replace(paper.cells["short"], measure=partial(measure, scale=2))
    assert run(paper)["short"].mean("periods").value == 60
    assert len(simulated) == 15


def test_a_journal_of_the_first_format_resumes(paper, run, simulated, tmp_path):
    old = Path(__file__).parents[1] / "experiments/journal_1/replication.journal"
    (tmp_path / "journal").write_bytes(old.read_bytes())
    resumed = run(paper)["short"]["log_gdp"]
    assert len(simulated) == 2 + 3
    (tmp_path / "journal").unlink()
    assert (resumed == run(paper)["short"]["log_gdp"]).all()


def test_a_reading_changes_the_runs_the_roles_and_the_links(paper, run):
    paper.published["length"] = replace(paper.published["length"], roles="closest=seen")
    paper.cell("own", measure, runs=2, values=SHORT, under={"closest": {"periods": 9}}, readings=["closest"])
    closest = paper.under("closest")
    assert "own" not in paper.under("default").cells
    assert closest.cells["short"].scenario.reading == "closest"
    assert closest.cells["own"].scenario.periods == 9
    outcome = assess(closest, run(closest))
    assert (outcome.reading, outcome.counts("seen")["all"], outcome.counts("test")["all"]) == (
        "closest",
        1,
        2,
    )
    assert from_link(outcome.points[0].link).scenario.reading == "closest"


def test_rows_that_cannot_fail_or_cannot_hold_are_counted_apart(paper, run):
    paper.published["skipped"] = replace(paper.published["skipped"], apart="impossible", note="A proof.")
    paper.null("Shorter", {"periods": 20}, cells=["short"], rows=["length", "grows"])
    paper.conclude("It lasts.", rows=["length"])
    outcome = assess(paper.under("default"), run(paper.under("default")))
    groups = {row.target.id: row.group for row in outcome.rows}
    assert groups == {"length": "test", "fitted": "fit", "grows": "null", "skipped": "impossible"}
    assert [(point.verdict, point.blind) for point in outcome.points] == [("partly", False), ("holds", True)]
    assert "A proof." in report_html([outcome])


def test_the_command_writes_a_self_contained_report_and_verdicts(command, tmp_path):
    assert command("--quick") == 0
    with (tmp_path / "out/verdicts.csv").open(encoding="utf-8") as file:
        rows = {row["id"]: row for row in csv.DictReader(file)}
    assert list(rows["length"].values())[:6] == ["islands", "length", "test", "30", "30.0", "matches"]
    assert (rows["length"]["other_value"], rows["length"]["reduced_runs"]) == ("11.0", "True")
    assert (rows["skipped"]["paper_value"], rows["skipped"]["evidence"]) == (
        "-1",
        "The paper does not say how.",
    )
    assert rows["grows"]["statistic"] == "'" + TEXT
    html = (tmp_path / "out/report.html").read_text("utf-8")
    assert "<script" not in html
    assert "A quick look, not a verdict" in html
    assert "Model-read from a figure" in html
    assert {address[:5] for address in re.findall(r'(?:src|href)="([^"]*)', html)} == {"data:", "#isla"}


def test_the_command_resumes_after_an_interruption(command, paper, simulated, capsys):
    stops = [KeyboardInterrupt()]

    class Interrupt:
        def __call__(self, scenario, number):
            if stops:
                raise stops.pop()
            return scenario

    paper.cells["varied"] = replace(paper.cells["varied"], vary=Interrupt())
    assert command() == 130
    assert "the same command resumes" in capsys.readouterr().err
    simulated.clear()
    assert command() == 0
    assert 3 <= len(simulated) < 9


def test_the_command_replaces_only_its_own_untouched_files(command, tmp_path, capsys):
    assert command() == command() == 0
    assert command("--quick") == 2
    (tmp_path / "out/verdicts.csv").write_text("my notes")
    assert command() == 2
    assert "--force" in capsys.readouterr().err
    assert (tmp_path / "out/verdicts.csv").read_text() == "my notes"
    assert command("--force") == 0


@pytest.mark.parametrize("words", [["islnds"], ["--runs", "1"], ["--workers", "0"], ["--quick", "--ship"]])
def test_bad_requests_get_one_line_and_make_nothing(words, tmp_path, capsys):
    with pytest.raises(SystemExit) as stop:
        main(["replicate", *words, "--out", str(tmp_path / "out")])
    assert (stop.value.code, capsys.readouterr().err.count("\n")) == (2, 1)
    assert not list(tmp_path.iterdir())


def test_a_shipped_result_reads_back_and_goes_stale(paper, run, tmp_path, monkeypatch):
    outcome = assess(paper, run(paper), shipped.THEMES)
    shipped.ship(paper, outcome, tmp_path)
    assert shipped.load_shipped("islands", tmp_path) == outcome
    assert shipped.staleness(paper, tmp_path) == []

    short = paper.cells["short"]
    paper.cells["short"] = replace(short, measure=partial(measure, scale=1 + 1e-12))
    assert shipped.staleness(paper, tmp_path) == []
    paper.cells["short"] = replace(short, measure=partial(measure, scale=1.001))
    assert shipped.staleness(paper, tmp_path) == ["the first run of short"]
    paper.cells["short"] = replace(short, runs=7)
    paper.published["length"] = replace(paper.published["length"], paper_value="31")
    assert shipped.staleness(paper, tmp_path) == ["the published rows", "the cells"]

    run_as_declared = Scenario.run
    monkeypatch.setattr(Scenario, "run", lambda s: run_as_declared(s.with_values({"island_density": 0.3})))
    assert "the first run of short" in shipped.staleness(paper, tmp_path)


def test_an_unsound_result_is_not_shipped(paper, run, tmp_path):
    paper.conclude("It shrinks.", misses=["grows"])
    with pytest.raises(InputError, match=r"fewer runs.*contradict the verdicts on grows"):
        shipped.ship(paper, assess(paper, run(paper, quick=True)), tmp_path)
    assert shipped.load_shipped("islands", tmp_path) is None

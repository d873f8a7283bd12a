"""The runner: order, workers that die, clusters, and the journal."""

import os
import signal
from contextlib import closing
from functools import partial
from itertools import count, islice
from pathlib import Path

import numpy as np
import psutil
import pytest
from threadpoolctl import threadpool_info

from innolab.experiments.running import journal as journal_module
from innolab.experiments.running.jobs import Job, Result, execute, outcomes, run_seed
from innolab.experiments.running.runner import Runner, run_jobs
from innolab.experiments.running.workers import DIED
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.studies.ensemble import Ensemble
from innolab.models import REGISTRY, InputError
from innolab.models.core import Change

SHORT = Scenario.of("islands", {"periods": 20})


def jobs(number, measure=outcomes, scenario=SHORT):
    return [Job(scenario.with_seed(seed), measure) for seed in range(number)]


def workers_alive():
    return {p.pid for p in psutil.Process().children()}


@pytest.fixture
def executed(monkeypatch):
    """The positions of the jobs that were really run in this process."""
    positions = []
    monkeypatch.setattr(
        "innolab.experiments.running.workers.execute",
        lambda job, index: positions.append(index) or execute(job, index),
    )
    return positions


def test_seeds_are_distinct_within_an_ensemble_and_between_neighbours():
    first, second = ([run_seed(seed, run) for run in range(20_000)] for seed in (1, 2))
    assert (first[0], second[0]) == (1, 2)
    assert len({*first, *second}) == 40_000
    assert first[1] == 2597037504  # saved results name these seeds, so the rule must not change


def test_a_failure_stays_in_its_own_result():
    batch = jobs(3, lambda model: 1 / (model.seed - 1))
    batch.append(Job(Scenario("islands", {"economy": "torus", "torus_side": 5}), outcomes))
    first, failed, third, invalid = run_jobs(batch, workers=1)
    assert (first.value, third.value) == (-1, 1)
    assert (failed.error, failed.invalid) == ("ZeroDivisionError: division by zero", False)
    assert invalid.invalid and "must be even" in invalid.error


def test_jobs_are_read_a_few_at_a_time():
    drawn, steps = count(), []
    endless = (Job(SHORT.with_seed(seed), outcomes) for seed in drawn)
    with closing(run_jobs(endless, workers=1, progress=steps.append)) as results:
        assert [result.index for result in islice(results, 30)] == list(range(30))
    assert steps == list(range(1, 31))
    assert next(drawn) <= 130


def test_a_single_job_starts_no_process():
    (result,) = run_jobs(jobs(1, lambda model: os.getpid()), workers=4)
    assert result.value == os.getpid()


@pytest.mark.slow
@pytest.mark.parametrize("threaded", [False, True])
def test_workers_give_the_same_results_and_a_deadly_run_spoils_no_other(threaded, monkeypatch):
    if threaded:  # as in a notebook
        monkeypatch.setattr("innolab.experiments.running.backends.can_fork", lambda: False)

    def measure(model):
        if model.seed == 17 and not threaded:
            os.kill(os.getpid(), signal.SIGKILL)
        print("a measure may print")
        threads = {library["num_threads"] for library in threadpool_info()}
        return (lambda: None) if model.seed == 30 else (model.summary(), threads - {1})

    before = workers_alive()
    results = list(run_jobs(jobs(40, measure), workers=2))
    assert workers_alive() == before
    assert threaded or results[17] == Result(17, error=DIED)
    assert "send its answer" in results[30].error
    for result, alone in zip(results, run_jobs(jobs(40), workers=1), strict=True):
        if result.index not in (17, 30):
            assert result.value == (alone.value, set())


def test_a_dask_cluster_gives_the_same_results():
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=False, **settings) as cluster:
        remote = list(run_jobs(jobs(30), scheduler=cluster.scheduler_address))
        assert cluster.scheduler.n_tasks > 1
    assert remote == list(run_jobs(jobs(30), workers=1))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workers": 0}, "from 1 to"),
        ({"workers": 10**6}, "from 1 to"),
        ({"workers": 2, "scheduler": "no address"}, "not both"),
        ({"scheduler": "no address"}, "HOST:PORT"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        list(run_jobs(jobs(2), **options))


def test_a_journal_resumes_whatever_the_order(tmp_path, executed):
    path = tmp_path / "journal"
    first = list(run_jobs(jobs(5), workers=1, journal=path))
    executed.clear()
    again = list(run_jobs(jobs(8)[::-1], workers=1, journal=path))
    assert executed == [0, 1, 2]
    assert [result.index for result in again] == list(range(8))
    assert [result.value for result in again[:2:-1]] == [result.value for result in first]


def test_a_journal_never_answers_for_other_work(tmp_path, executed, monkeypatch):
    def rerun(batch):
        executed.clear()
        list(run_jobs(batch, workers=1, journal=tmp_path / "journal"))
        return len(executed)

    def scaled(factor, model):
        return factor * model.seed

    assert rerun(jobs(2, partial(scaled, 1))) == 2
    assert rerun(jobs(2, partial(scaled, 1))) == 0
    assert rerun(jobs(2, partial(scaled, 2))) == 2
    assert rerun(jobs(2, partial(scaled, 1), SHORT.with_values({"n_agents": 50}))) == 2
    monkeypatch.setattr(journal_module, "version", lambda name: "another release")
    assert rerun(jobs(2, partial(scaled, 1))) == 2


def test_a_journal_that_was_cut_short_still_gives_the_right_results(tmp_path):
    path, batch = tmp_path / "journal", jobs(3, lambda model: np.arange(model.seed, 3.0))
    expected = repr(list(run_jobs(batch, workers=1, journal=path)))
    whole = path.read_bytes()
    for torn in [b"", *(whole[:size] for size in range(100, len(whole), 997)), whole + bytes(100)]:
        path.write_bytes(torn)
        assert repr(list(run_jobs(batch, workers=1, journal=path))) == expected


@pytest.fixture
def old_journal(tmp_path):
    """Written by commit 651169c, and cut in the middle of its last record."""
    path = tmp_path / "old.journal"
    path.write_bytes((Path(__file__).with_name("journal_1") / "studies.journal").read_bytes()[:-9])
    return path


@pytest.mark.parametrize("model", REGISTRY)
def test_a_journal_of_the_first_format_resumes(model, old_journal, executed):
    values = {"periods": 8} | ({"consumption": 90} if model == "input_output" else {})
    batch = jobs(5, scenario=Scenario.of(model, values, changes=[Change(2, {"periods": 10})]))
    resumed = list(run_jobs(batch, workers=1, journal=old_journal))
    assert executed == [3, 4]
    assert repr(resumed) == repr(list(run_jobs(batch, workers=1)))


def test_an_old_ensemble_resumes_but_answers_for_no_other_measure(old_journal, executed):
    short = Scenario.of("islands", {"periods": 5})
    Ensemble(short, 4).run(workers=1, journal=old_journal)
    Ensemble(short, 4).series(workers=1, journal=old_journal)
    assert executed == [3, 2, 3]
    assert next(run_jobs([Job(short, lambda model: "other")], journal=old_journal)).value == "other"


@pytest.mark.slow
def test_a_runner_keeps_its_workers_between_rounds():
    with Runner(workers=2) as runner:
        first, second = (list(runner.run(jobs(6, lambda model: os.getpid()))) for _ in range(2))
        assert {result.value for result in first + second} <= workers_alive()
    assert [result.index for result in second] == list(range(6))
    assert not {result.value for result in first} & workers_alive()


def test_a_damaged_record_is_run_again(tmp_path, executed):
    path, batch = tmp_path / "journal", jobs(3, lambda model: f"value {model.seed}")
    list(run_jobs(batch, workers=1, journal=path))
    path.write_bytes(path.read_bytes().replace(b"value 1", b"value 7"))
    executed.clear()
    assert [r.value for r in run_jobs(batch, workers=1, journal=path)] == ["value 0", "value 1", "value 2"]
    assert executed == [1]


def test_values_come_back_from_a_journal_as_they_were(tmp_path, executed):
    value = {
        "numbers": [1, 0.1, float("inf"), float("nan"), None, True, "é\n"],
        (1, 2): (b"\x00", np.int32(3), np.bool_(True), {"tuple": []}),
        7: [np.arange(6.0).reshape(2, 3).T, np.zeros((0, 2), bool), np.array(["a", "bc"])],
    }
    batch = jobs(1, lambda model: value)
    fresh, kept = (next(run_jobs(batch, journal=tmp_path / "journal")) for _ in range(2))
    assert executed == [0]
    assert repr(kept) == repr(fresh)


def test_a_journal_refuses_other_files_and_other_objects(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("my notes")
    with pytest.raises(InputError, match="not a journal"):
        list(run_jobs(jobs(1), journal=notes))
    assert notes.read_text() == "my notes"
    with pytest.raises(TypeError, match="cannot keep a set"):
        list(run_jobs(jobs(1, lambda model: {1}), journal=tmp_path / "journal"))

"""The shared pool. Its scheduling is tested on stand-in workers that the test lets go one turn at a time."""

import gc
import os
import queue
import threading
import time
import weakref

import psutil
import pytest

from innolab.experiments.running.jobs import Job, Result, outcomes
from innolab.experiments.running.runner import run_jobs
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, InputError
from innolab.server import pool as pool_module
from innolab.server.pool import Pool

SHORT = Scenario.of("islands", {"periods": 20})


def jobs(number, measure=outcomes):
    return [Job(SHORT.with_seed(seed), measure) for seed in range(number)]


def wait_until(condition):
    while not condition():  # pytest's own timeout ends a wait that never does
        time.sleep(0.01)


class Stage:
    """Each piece of work announces itself and then waits. A job's `measure` is its batch's name."""

    def __init__(self):
        self.started, self.waiting, self.compiled = queue.Queue(), [], set()
        self.seconds = {}

    def hold(self, name):
        self.started.put((name, gate := threading.Event()))
        gate.wait(60)

    def next(self):
        name, gate = self.started.get(timeout=60)
        self.waiting.append((name, gate))
        return name

    def finish(self, name=None):
        entry = next(each for each in self.waiting if name in (None, each[0]))
        self.waiting.remove(entry)
        entry[1].set()

    def turns(self, number):
        return [self.finish() or self.next() for _ in range(number)]


@pytest.fixture
def staged(monkeypatch):
    stage, pools = Stage(), []

    class StandIn:
        def __init__(self, niceness):
            self.models = set()

        def load(self, model_id):
            if model_id not in stage.compiled:
                stage.hold(model_id)
            stage.compiled.add(model_id)
            self.models.add(model_id)

        def run(self, chunk, seconds, wanted):
            stage.hold(name := chunk[0][1].measure)
            return [Result(chunk[0][0], name)], stage.seconds.get(name, 0.01)

        close = interrupt = lambda self: None

    def make(workers, compiled=("islands",)):
        stage.compiled |= set(compiled)
        pools.append(Pool(workers))
        return pools[-1], stage

    monkeypatch.setattr(pool_module, "Worker", StandIn)
    monkeypatch.setattr(pool_module, "SLOW_SECONDS", 100)
    yield make
    pools[0].close()
    for _, gate in [*stage.waiting, *stage.started.queue]:
        gate.set()


def test_visitors_take_turns_and_a_small_batch_overtakes_its_owners_big_one(staged):
    pool, stage = staged(1)
    big = pool.submit("ann", jobs(500, "big"))
    assert stage.next() == "big"
    other, band = pool.submit("bob", jobs(500, "other")), pool.submit("ann", jobs(3, "band"))
    assert stage.turns(8) == ["band", "other"] * 3 + ["big", "other"]
    assert band.finished and [result.index for result in band.results(1)] == [1, 2]
    assert not big.finished and not other.finished


def test_slow_runs_never_get_the_last_worker(staged):
    pool, stage = staged(2)
    stage.seconds["slow"] = 1000
    pool.submit("ann", jobs(50, "slow"))
    assert [stage.next(), *stage.turns(2)] == ["slow"] * 3
    pool.submit("bob", jobs(1, "quick"))
    assert stage.next() == "quick"


def test_each_model_is_compiled_once_and_the_one_asked_for_goes_first(staged):
    pool, stage = staged(1, compiled=())
    first, *middle, last = REGISTRY
    pool.warm()
    assert stage.next() == first
    assert not pool.ready(last) and not pool.ready(first)
    assert stage.turns(len(REGISTRY) - 1) == [last, *middle]
    assert pool.ready(last) and pool.ready(first)


def test_runs_wait_for_the_worker_that_compiles_their_model(staged):
    pool, stage = staged(2, compiled=())
    pool.submit("ann", jobs(1, "run"))
    assert stage.next() == "islands"
    time.sleep(0.05)
    assert stage.started.empty()
    assert stage.turns(1) == ["run"]


def test_cancelled_and_abandoned_batches_stop_and_are_freed(staged, monkeypatch):
    pool, stage = staged(1)
    cancelled = pool.submit("ann", jobs(9, "cancelled"))
    stage.next()
    abandoned = weakref.ref(pool.submit("bob", jobs(9, "abandoned")))
    abandoned()._polled -= pool_module.ABANDONED_SECONDS + 1
    cancelled.cancel()
    wanted = pool.submit("cy", jobs(2, "wanted"))
    assert stage.turns(2) == ["wanted"] * 2
    stage.finish()
    wait_until(lambda: wanted.finished)
    assert cancelled.finished and cancelled.cancelled and cancelled.results() == []
    finished, wanted = weakref.ref(wanted), None
    wait_until(lambda: gc.collect(0) >= 0 and finished() is None and abandoned() is None)


def test_limits_are_per_visitor_and_checked_before_the_jobs_are_read(staged):
    pool, _ = staged(1)
    job = Job(SHORT, "run")
    with pytest.raises(InputError, match="ask for fewer"):
        pool.submit("ann", iter(lambda: job, None))
    for _ in range(pool_module.MAX_BATCHES):
        pool.submit("ann", [job])
    with pytest.raises(InputError, match="cancel an experiment"):
        pool.submit("ann", [job])
    assert pool.submit("bob", [job]).total == 1
    pool.cancel("ann")
    assert pool.submit("ann", [job]).total == 1


@pytest.mark.slow
def test_real_workers_run_gently_and_a_cancelled_endless_run_is_stopped(monkeypatch, tmp_path):
    monkeypatch.setattr(pool_module, "GRACE_SECONDS", 0)
    pool, started = Pool(1), tmp_path / "started"
    try:
        first = psutil.Process(pool.call(os.getpid).result())
        assert first.nice() == min(os.nice(0) + pool_module.NICENESS, 19)
        endless = pool.submit("ann", jobs(2, lambda model: (started.touch(), time.sleep(1000))))
        wait_until(started.exists)
        batch = pool.submit("bob", jobs(30))
        endless.cancel()
        wait_until(lambda: batch.finished)
        assert batch.results() == list(run_jobs(jobs(30), workers=1))
        second = psutil.Process(pool.call(os.getpid).result())
        assert not first.is_running()
    finally:
        pool.close()
    assert not second.is_running()

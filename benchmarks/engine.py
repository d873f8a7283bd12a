"""The models and the runner, with no browser."""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Mapping
from typing import Any
from unittest.mock import patch

from innolab.experiments.running.jobs import Job, outcomes
from innolab.experiments.running.runner import run_jobs
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, get_model

from .common import INNOLAB, Rows, verdict

TARGET_SPEEDUP = {"input_output": 10}
TEN_TIMES_THE_AGENTS: dict[str, Mapping[str, Any]] = {
    "islands": {"n_agents": 1000},
    "knowledge_districts": {"firms": 10_000, "producers": 160},
    "entrepreneurial_state": {"n_capital_firms": 500, "n_consumer_firms": 2000, "labour_supply": 2_500_000},
    "innovator_classes": {"n_firms": 1000},
}


def seconds_a_run(scenario: Scenario, runs: int, **options: Any) -> float:
    """The median CPU time, with building the model and collecting its series included.

    Runs that collapse before their last period are passed over, as they would flatter the figure.
    """
    times: list[float] = []
    for seed in range(20 * runs):
        start = time.process_time()
        model = scenario.with_seed(seed).run(**options)
        if not model.stop_reason:
            times.append(time.process_time() - start)
        if len(times) == runs:
            break
    return statistics.median(times)


def peak_bytes(scenario: Scenario) -> int:
    seeds = (scenario.with_seed(seed) for seed in range(100))
    whole = next(seeded for seeded in seeds if not seeded.run().stop_reason)
    gc.collect()
    tracemalloc.start()
    whole.run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def compiled_against_plain() -> Rows:
    """A paper-sized run: compiled, against the same rules as plain Mesa agents."""
    yield ["model", "compiled", "plain", "ratio", "target"]
    for model in REGISTRY:
        fast, slow = seconds_a_run(Scenario(model), 31), seconds_a_run(Scenario(model), 1, compiled=False)
        target = TARGET_SPEEDUP.get(model, 50)
        ratio = verdict(f"{slow / fast:.0f}x", slow / fast >= target)
        yield [model, f"{1000 * fast:.1f} ms", f"{1000 * slow:,.0f} ms", ratio, f"{target}x"]


def _building_and_running(seed: int) -> tuple[float, float]:
    start = time.process_time()
    model = get_model("islands")(rng=seed)
    built = time.process_time()
    model.run_model()
    ran = time.process_time()
    model.datacollector.get_model_vars_dataframe()
    return (built - start) + (time.process_time() - ran), ran - built


def _command_seconds(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def overheads() -> Rows:
    """Medians of times taken in turns: by the clock for whole commands, and otherwise CPU time."""
    yield ["what", "against", "time", "the other", "ratio", "target"]
    districts, ks = Scenario("knowledge_districts"), Scenario("entrepreneurial_state")
    run, imports = (INNOLAB, "run", "islands"), (sys.executable, "-c", "import mesa, numba")
    for what, against, target, pairs in (
        (
            "building an islands model and its data frame",
            "running it",
            0.3,
            (_building_and_running(seed) for seed in range(101)),
        ),
        (
            "a districts run",
            "one of K+S",
            2,
            ((seconds_a_run(districts, 7), seconds_a_run(ks, 7)) for _ in range(5)),
        ),
        (
            "`innolab run islands`",
            "importing Mesa and numba",
            1.25,
            ((_command_seconds(*run), _command_seconds(*imports)) for _ in range(7)),
        ),
    ):
        ours, other = map(statistics.median, zip(*pairs, strict=True))
        ratio = verdict(f"{ours / other:.2f}x", ours / other <= target)
        yield [what, against, f"{1000 * ours:,.1f} ms", f"{1000 * other:,.1f} ms", ratio, f"{target}x"]


def compiling() -> Rows:
    """A new process that builds one model: with an empty cache, and with what that left in it."""
    yield ["model", "first start", "a later start", "compiling"]
    for model in REGISTRY:
        command = sys.executable, "-c", f"from innolab.models import get_model; get_model({model!r})()"
        with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, NUMBA_CACHE_DIR=empty):
            first, later = _command_seconds(*command), _command_seconds(*command)
        yield [model, *(f"{seconds:.1f} s" for seconds in (first, later, first - later))]


def _ten_economies(scenario: Scenario) -> Mapping[str, Any]:
    """Ten times the industries, as a table of evenly spread flows."""
    names = [f"Industry {number}" for number in range(10 * len(scenario.params.members()))]
    from_table = scenario.model_class.values_from_table
    assert from_table
    return from_table(names, [[500 / len(names)] * len(names)] * len(names), [1000] * len(names))[0]


def scaling() -> Rows:
    """Ten times the agents, and ten times the periods, against the paper's size (target: 12x at most)."""
    yield ["model", "agents: time", "agents: memory", "periods: time", "periods: memory"]
    for model in REGISTRY:
        base = Scenario(model)
        seconds, size = seconds_a_run(base, 21), peak_bytes(base)
        ratios = []
        for values in (
            TEN_TIMES_THE_AGENTS.get(model) or _ten_economies(base),
            {"periods": 10 * base.periods},
        ):
            large = base.with_values(values)
            ratios += [seconds_a_run(large, 5) / seconds, peak_bytes(large) / size]
        yield [model, *(verdict(f"{ratio:.1f}x", ratio <= 12) for ratio in ratios)]


def two_workers() -> Rows:
    """An ensemble on two workers, their start-up included, against one."""
    yield ["ensemble", "one worker", "two workers", "ratio", "target"]
    model, runs = "entrepreneurial_state", 1000
    jobs = [Job(Scenario(model, seed=seed), outcomes) for seed in range(runs)]
    seconds = []
    for workers in (1, 2):
        start = time.perf_counter()
        assert sum(not result.error for result in run_jobs(jobs, workers=workers)) == runs
        seconds.append(time.perf_counter() - start)
    ratio = verdict(f"{seconds[0] / seconds[1]:.2f}x", seconds[0] / seconds[1] >= 1.8)
    yield [f"{runs} runs of {model}", *(f"{s:.1f} s" for s in seconds), ratio, "1.8x"]

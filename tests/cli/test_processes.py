"""The command as a real process: start-up, signals, closed pipes and what it leaves behind."""

import os
import signal
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest

from innolab.experiments.running.journal import Journal
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.studies.sweep import Sweep

INNOLAB = [sys.executable, "-c", "from innolab.cli.main import main; main()"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition):
    while not condition():  # pytest's own timeout ends a wait that never does
        time.sleep(0.01)


@pytest.mark.parametrize(
    "words",
    [["--help"], ["sweep", "--help"], ["run", "--no-such-option"], ["run", "islnds"], ["describe", "islnds"]],
)
def test_help_loads_nothing_heavy(words):
    done = subprocess.run([INNOLAB[0], "-X", "importtime", *INNOLAB[1:], *words], **PIPES)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded and not loaded & {"numba", "solara", "mesa", "numpy", "matplotlib"}


@pytest.mark.slow
def test_a_closed_pipe_ends_the_command_quietly(tmp_path):
    words = ["run", "islands", "--runs", "100000", "--workers", "1"]
    with subprocess.Popen(
        [*INNOLAB, *words], env={**os.environ, "XDG_CACHE_HOME": str(tmp_path)}, **PIPES
    ) as run:
        assert run.stdout.readline().startswith("run,seed,period,")
        run.stdout.close()
        assert all(line.startswith("Ensemble: ") for line in run.stderr) and run.wait() == 141
    assert not list(tmp_path.rglob("*.journal"))


@pytest.mark.slow
def test_ctrl_c_keeps_the_finished_runs_and_the_same_command_resumes(tmp_path):
    out, journal = tmp_path / "a.parquet", tmp_path / "a.parquet.journal"
    command = [*INNOLAB, "sweep", "islands", "--vary", "path_dependence=0,1", "--runs", "150", "--out", out]
    # A shell's background jobs ignore SIGINT, and the command would inherit that from such a test run.
    listening = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler)}
    with subprocess.Popen([*command, "--workers", "2"], process_group=0, **listening, **PIPES) as run:
        wait_until(lambda: run.poll() is not None or (journal.exists() and journal.stat().st_size > 20_000))
        workers = psutil.Process(run.pid).children()
        os.killpg(run.pid, signal.SIGINT)  # as a terminal does
        message = run.stderr.read()
    assert run.returncode == 130 and "the same command resumes" in message and "Traceback" not in message
    assert len(workers) == 2 and all(map(gone, workers))
    assert list(tmp_path.iterdir()) == [journal]

    study = Sweep(Scenario.of("islands"), {"path_dependence": "0,1"}, 150)
    kept = Journal(journal)
    assert 5 <= sum(kept.get(kept.key(job), 0) is not None for job in study.jobs()) < study.total
    kept.close()
    assert "Resuming" in subprocess.run([*command, "--workers", "1"], check=True, **PIPES).stderr
    assert list(tmp_path.iterdir()) == [out]
    first = Sweep(Scenario.of("islands"), {"path_dependence": "0,1"}, 20).run(workers=1).table()
    saved = pd.read_parquet(out)
    assert len(saved) == 300 and saved.query("run < 20")["growth"].tolist() == first["growth"].tolist()


def test_a_script_needs_no_main_guard_and_its_workers_die_with_it(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import time\n"
        "from innolab.experiments.running.jobs import Job\n"
        "from innolab.experiments.running.runner import run_jobs\n"
        "from innolab.experiments.scenarios.scenario import Scenario\n"
        "def measure(model):\n"
        "    time.sleep(1000 * model.seed)\n"
        "    return model.period\n"
        "jobs = [Job(Scenario.of('islands', {'periods': 3}, seed), measure) for seed in range(3)]\n"
        "for result in run_jobs(jobs, workers=2):\n"
        "    print(result.value, flush=True)\n"
    )
    with subprocess.Popen([sys.executable, script], **PIPES) as run:
        first = run.stdout.readline()
        workers = psutil.Process(run.pid).children()
        run.kill()
    assert first == "3\n" and len(workers) == 2
    wait_until(lambda: all(map(gone, workers)))


@pytest.mark.slow
def test_a_first_short_run_does_not_wait_for_the_compiler_and_the_next_finds_it_done(tmp_path):
    cold = {"env": {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}, "check": True, **PIPES}
    command = [INNOLAB[0], "-X", "importtime", *INNOLAB[1:], "run", "input_output", "--periods", "5"]
    first = subprocess.run(command, **cold)
    assert "numba.np.arraymath" not in first.stderr  # numba loads this to compile anything
    wait_until(lambda: [path for path in tmp_path.glob("innolab/*") if not path.suffix])
    second = subprocess.run(command, **cold)
    assert second.stdout == first.stdout

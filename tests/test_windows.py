"""What differs on Windows, tested by imitation."""

import os
import runpy
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from innolab.experiments.running import worker_start

RUN = Path(__file__).parents[1] / "run.py"


@pytest.mark.skipif(os.name == "nt", reason="It sends Ctrl-C to a process group")
def test_ctrl_c_through_run_py_lets_the_command_end_tidily():
    command = (
        "import sys, time\n"
        "try:\n    print('ready', flush=True); time.sleep(100)\n"
        "except KeyboardInterrupt:\n    time.sleep(0.6); print('saved'); sys.exit(130)"
    )
    launcher = (
        f"import runpy, sys; hand_over = runpy.run_path({str(RUN)!r})['hand_over']\n"
        f"hand_over.__globals__['WINDOWS'] = True; hand_over([sys.executable, '-c', {command!r}])"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen([sys.executable, "-c", launcher], process_group=0, **pipes) as run:
        assert run.stdout.readline() == "ready\n"
        os.killpg(run.pid, signal.SIGINT)
        assert (run.stdout.read(), run.wait()) == ("saved\n", 130)


@pytest.mark.parametrize(("niceness", "flags"), [(0, 0x200), (10, 0x200 | 0x4000)])
def test_the_servers_workers_get_a_low_priority(niceness, flags, monkeypatch):
    windows = Mock(CREATE_NEW_PROCESS_GROUP=0x200, BELOW_NORMAL_PRIORITY_CLASS=0x4000)
    monkeypatch.setattr(worker_start, "subprocess", windows)
    monkeypatch.setattr(worker_start, "sys", SimpleNamespace(platform="win32", executable="python", path=[]))
    monkeypatch.setattr(worker_start, "_lifelines", set())
    worker_start.spawn(niceness)
    assert windows.Popen.call_args.kwargs["creationflags"] == flags
    assert "process_group" not in windows.Popen.call_args.kwargs


def test_greek_survives_a_pipe_with_a_western_code_page():
    code = "import sys; sys.stdout.reconfigure(encoding='cp1252')\nfrom innolab.cli.main import main; main()"
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    text = subprocess.check_output([sys.executable, "-c", code, "describe", "islands"], env=environment)
    assert "(φ)" in text.decode("utf-8")


@pytest.mark.parametrize(
    ("platform", "folder", "remedy"),
    [("win-arm64", "C:/a", "x64 build"), ("win-amd64", "C:/" + "a" * 70, "move")],
)
def test_a_failed_install_names_its_likely_cause(platform, folder, remedy):
    likely_cause = runpy.run_path(str(RUN))["likely_cause"]
    likely_cause.__globals__.update(WINDOWS=True, ROOT=folder, sysconfig=Mock(get_platform=lambda: platform))
    assert remedy in likely_cause()

"""The layout's promises: what the wheel holds, and which folder may know about which."""

import ast
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path
from urllib.request import urlopen

import pytest

from innolab.models import REGISTRY

ROOT = Path(__file__).parents[1]
LAYERS = ["models", "experiments", "server", "cli"]
JOBS = ["scenarios", "running", "drawing", "tables", "studies", "replication"]
RELEASED = (ROOT / "tests" / "released_names.txt").read_text("utf-8").splitlines()[1:]


def files_in(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*"))
    return [path for path in paths if path.is_file() and "__pycache__" not in path.parts]


@pytest.mark.slow
def test_the_wheel_holds_every_source_file_and_nothing_outside_innolab(tmp_path):
    sources = files_in(*LAYERS, "assets")
    for path in [*sources, *(ROOT / name for name in ("pyproject.toml", "README.md", "LICENSE"))]:
        copy = tmp_path / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {f"innolab/{path.relative_to(ROOT).as_posix()}" for path in sources}


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="It installs from the git repository")
def test_one_line_starts_it_from_a_git_url(tmp_path):
    """As `uvx --from git+URL innolab` does, from the last commit."""
    uvx = [sys.executable, "-m", "uv", "--native-tls", "tool", "run", "--python", sys.executable]
    command = [*uvx, "--from", f"git+{ROOT.as_uri()}", "innolab", "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(
                found[0] for line in server.stderr if (found := re.search(r"http://localhost:\d+", line))
            )
            with urlopen(f"{address}/static/assets/papers/islands/picture-light.png") as picture:
                assert picture.read(4) == b"\x89PNG"
            with urlopen(f"{address}/islands") as page:
                assert b"innolab" in page.read()
        finally:
            server.terminate()


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    forbidden = {*LAYERS[LAYERS.index(layer) + 1 :], "innolab"}
    forbidden |= {"models": {"solara", "matplotlib"}, "experiments": {"solara"}}.get(layer, set())
    for path in (ROOT / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module or ""] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
                )
                assert not {name.partition(".")[0] for name in names} & forbidden, path


@pytest.mark.parametrize("job", JOBS)
def test_imports_run_one_way_between_the_jobs_of_experiments(job):
    for path in (ROOT / "experiments" / job).rglob("*.py"):
        depth = len(path.relative_to(ROOT / "experiments").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                for name in [node.module] if node.module else [alias.name for alias in node.names]:
                    assert name.partition(".")[0] in JOBS[: JOBS.index(job)], path


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.split()[0])
def test_released_names_still_import(line):
    path, *names = line.split()
    if path in ("server.app", "server.site"):  # importing these configures Solara for the whole process
        code = f"import innolab.{path} as m; assert not [n for n in {names} if not hasattr(m, n)]"
        subprocess.run([sys.executable, "-c", code], check=True)
    else:
        module = import_module(f"innolab.{path}")
        assert [name for name in names if not hasattr(module, name)] == []


def test_the_public_import_loads_only_what_is_asked_for():
    code = (
        "import sys, innolab.experiments as e; assert 'mesa' not in sys.modules\n"
        "from innolab.experiments import Scenario, Sweep; assert 'matplotlib' not in sys.modules\n"
        "from innolab.experiments.sweep import Sweep as Old; assert Old is Sweep\n"
        "from innolab.experiments import statistics; assert all(getattr(e, name) for name in e.__all__)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_neither_the_server_nor_the_cli_names_a_model():
    names = re.compile(rf"\b({'|'.join([*REGISTRY, *REGISTRY.values()])})\b")
    for path in files_in("server", "cli", "assets/web"):
        assert not names.search(path.read_text(encoding="utf-8")), path

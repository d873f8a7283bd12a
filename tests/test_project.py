"""The layout's promises: what the wheel holds, and which folder may know about which."""

import ast
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from innolab.models import REGISTRY

ROOT = Path(__file__).parents[1]
LAYERS = ["models", "experiments", "server", "cli"]


def files_in(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*"))
    return [path for path in paths if path.is_file() and "__pycache__" not in path.parts]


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


def test_neither_the_server_nor_the_cli_names_a_model():
    names = re.compile(rf"\b({'|'.join([*REGISTRY, *REGISTRY.values()])})\b")
    for path in files_in("server", "cli", "assets/web"):
        assert not names.search(path.read_text(encoding="utf-8")), path

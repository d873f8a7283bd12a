"""The manual's examples run, its links lead somewhere, and its generated tables are current."""

import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from innolab.models import REGISTRY, get_model
from innolab.server.lesson_files import load_lessons

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path
    for path in [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
}


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```$", PAGES[page].read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python_examples_run(page, tmp_path):
    script = tmp_path / "example.py"
    script.write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands_run(page, tmp_path):
    text = "".join(blocks(page, "console")).replace("\\\n", " ")
    commands = re.findall(r"^\$ innolab (.*)", text, re.MULTILINE)
    assert commands
    for command in commands:
        innolab = Path(sys.executable).with_name("innolab")
        done = subprocess.run(
            [innolab, *shlex.split(command, comments=True)], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, (command, done.stderr)


def test_the_example_lesson_loads_and_its_answer_is_right(tmp_path):
    (tmp_path / "stay-at-home.md").write_text(blocks("docs/teaching.md", "markdown")[0], encoding="utf-8")
    lesson = next(lesson for lesson in load_lessons(tmp_path) if lesson.name == "stay-at-home")
    log_gdp = lesson.runs[1].scenario.run().history["log_gdp"]
    assert log_gdp[400] > log_gdp[300] + 0.5
    assert log_gdp[1000] - log_gdp[800] < 0.2


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", PAGES[page].read_text(encoding="utf-8")
    ):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in headings]


@pytest.mark.parametrize("model_id", REGISTRY)
def test_parameter_tables_are_current(model_id):
    page = PAGES[f"docs/models/{model_id}.md"].read_text(encoding="utf-8")
    refreshed = runpy.run_path(ROOT / "docs" / "refresh.py")["with_parameter_table"](
        page, get_model(model_id)
    )
    assert "| `periods` |" in page and page == refreshed, "run python docs/refresh.py"


def test_the_api_page_is_current():
    page = runpy.run_path(ROOT / "docs" / "api.py")["api_page"]()
    assert "### `Sweep`" in page and page == PAGES["docs/api.md"].read_text("utf-8"), "run docs/refresh.py"


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.ipynb")), ids=lambda path: path.name)
def test_example_notebooks_run_and_draw(path, tmp_path, monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    notebook = nbclient.execute(nbformat.read(path, 4), cwd=str(tmp_path))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= shown
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []

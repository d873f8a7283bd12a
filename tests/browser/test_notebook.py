"""The live view in a real JupyterLab."""

import json
import os
import re
import subprocess
import sys
import threading

import nbformat
import numpy as np
import pytest

from innolab.models import Islands

from .dashboard import Dashboard, first_line

CELL = """from innolab.models import Islands
from innolab.server import show

model = Islands(rng=1, path_dependence=0.3)
model.advance(200)
show(model)"""


@pytest.fixture
def notebook_url(tmp_path):
    """A notebook holding `CELL`, in a JupyterLab that shares no settings and looks for no news."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)], metadata=kernel)
    nbformat.write(notebook, tmp_path / "lesson.ipynb")
    settings = {
        "ServerApp": {"ip": "127.0.0.1", "port": 0, "allow_root": True, "root_dir": str(tmp_path)},
        "LabApp": {
            "news_url": None,
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "extension_manager": "readonly",
        },
    }
    (tmp_path / "jupyter_lab_config.json").write_text(json.dumps(settings))
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    process = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", "--no-browser"],
        env=os.environ | dict.fromkeys(folders, str(tmp_path)),
        stderr=subprocess.PIPE,
        text=True,
    )
    try:
        log = []
        for line in process.stderr:
            log.append(line)
            if address := re.search(r"(http://127\.0\.0\.1:\d+/lab)(\?token=\w+)", line):
                break
        else:
            pytest.fail("JupyterLab did not start:\n" + "".join(log))
        threading.Thread(target=log.extend, args=[process.stderr], daemon=True).start()
        yield f"{address[1]}/tree/lesson.ipynb{address[2]}"
    finally:
        process.terminate()
        process.wait(30)


def test_a_cell_shows_a_model_where_it_stands_and_plays_it_on(notebook_url, page):
    page.goto(notebook_url)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    page.locator(".jp-CodeCell .cm-content").click()
    page.keyboard.press("Control+Enter")
    lab = Dashboard(page, notebook_url).settle()
    assert lab.now() == 200

    lab.play_past(220)
    model = Islands(rng=1, path_dependence=0.3)
    model.advance(lab.now())
    np.testing.assert_array_equal(lab.plotted()[-1], first_line(model))

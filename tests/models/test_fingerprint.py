"""The one fingerprint of code."""

import os
import subprocess
import sys
from functools import partial

import cloudpickle
import numpy as np
import pytest

from innolab.models import all_models
from innolab.models.core.fingerprint import Survey, fingerprint

SOURCE = """
import math
RATE = 0.5
TABLE = {"a b": (1, 2)}

def helper(x, scale=2):
    return math.log(x) * RATE * scale

class Rule:
    limit = 3

    def apply(self, x):
        if x in {"p", "q"}:
            return "two words"
        return [helper(y, scale=self.limit) for y in TABLE["a b"]]
"""


def load(source, file="one.py"):
    names = {"__name__": "mine"}
    exec(compile(source, file, "exec"), names)
    return names


def test_comments_docstrings_layout_and_place_do_not_count():
    edited = SOURCE.replace("def apply(self, x):", 'def apply(self, x):\n        """Words."""  # more\n')
    edited = edited.replace("* RATE * scale", "* (\n        RATE\n    ) * scale") + "UNREAD = 1\n"
    assert fingerprint(load("\n\n" + edited, "else/where.py")["Rule"]) == fingerprint(load(SOURCE)["Rule"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.5", "0.6"),
        ("two words", "two  words"),
        ("(1, 2)", "(1, 2.0)"),
        ("math.log", "math.exp"),
        ("scale=2", "scale=3"),
        ("limit = 3", "limit = 4"),
        ('"q"', '"r"'),
        ("x in", "x not in"),
    ],
)
def test_any_change_to_code_or_to_what_it_reads_counts(old, new):
    assert fingerprint(load(SOURCE.replace(old, new))["Rule"]) != fingerprint(load(SOURCE)["Rule"])


def test_values_and_partials_count_by_content():
    things = [1, 1.0, "1", (1,), [1], {1}, np.ones(1), np.ones(2), partial(max, 1), partial(max, 2), np.mean]
    assert len({fingerprint(thing) for thing in things}) == len(things)
    shared = [1]
    assert fingerprint([shared, shared], {"a", "b"}) == fingerprint([[1], [1]], {"b", "a"})


def test_a_class_sent_by_value_keeps_its_fingerprint():
    helper = load(SOURCE)["helper"]
    assert fingerprint(cloudpickle.loads(cloudpickle.dumps(helper))) == fingerprint(helper)


def test_a_survey_notices_a_constant_that_is_changed_later():
    names, survey = load(SOURCE), Survey()
    survey.add(names["Rule"])
    assert survey.is_current()
    names["RATE"] = 0.7
    assert not survey.is_current()


@pytest.mark.slow
def test_models_have_the_same_fingerprints_in_another_process_and_after_a_run():
    script = (
        "from innolab.models import all_models\n"
        "from innolab.models.core.fingerprint import fingerprint\n"
        "print(*map(fingerprint, all_models()))"
    )
    settings = {**os.environ, "PYTHONHASHSEED": "7"}
    done = subprocess.run([sys.executable, "-c", script], env=settings, capture_output=True, text=True)
    for kind in all_models():
        kind(rng=1, compiled=False).step()
    assert done.stdout.split() == [fingerprint(kind) for kind in all_models()], done.stderr
    assert len(set(done.stdout.split())) == len(all_models())

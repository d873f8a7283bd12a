"""`innolab list`: the models."""

import json
import sys
from dataclasses import asdict

from .console import show_table
from .options import AsJson


def list(as_json: AsJson = False) -> None:
    """List the models."""
    from ..models import all_models

    abouts = [model.about for model in all_models()]
    if as_json:
        print(json.dumps([asdict(about) for about in abouts], indent=2))
    else:
        rows = [(about.id, about.authors, about.question) for about in abouts]
        show_table([("Model", "Paper", "Question"), *rows], sys.stdout)

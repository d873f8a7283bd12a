"""Rewrites what is generated from the code: parameter tables, the API, replication counts and pictures.

python docs/refresh.py
"""

import io
import re
import runpy
from pathlib import Path
from typing import Any

from PIL import Image

from innolab.assets import PAPERS
from innolab.experiments.drawing import scene_figure, to_bytes
from innolab.experiments.replication.headline import with_headline
from innolab.models import REGISTRY, Model, get_model
from innolab.models.core import Spec

DOCS = Path(__file__).parent
_TABLE = re.compile(r"(?<=<!-- parameters -->).*(?=<!-- /parameters -->)", re.DOTALL)


def _default(value: Any) -> str:
    if not isinstance(value, tuple):
        return f"{value:.10g}" if isinstance(value, float) else str(value).lower()
    if not value:
        return "derived"
    return (
        f"{len(value)} × {len(value[0])} matrix"
        if isinstance(value[0], tuple)
        else ", ".join(map(_default, value))
    )


def _row(spec: Spec) -> list[str]:
    valid = ", ".join(spec.options or ()) or (spec.valid and "{:.10g} to {:.10g}".format(*spec.valid)) or ""
    source = f"{spec.source}: {spec.note}" if spec.note else spec.source
    return [
        f"`{spec.name}`",
        spec.symbol,
        spec.help,
        _default(spec.default),
        valid,
        "yes" if spec.live else "",
        source,
    ]


def with_parameter_table(page: str, model: type[Model[Any, Any]]) -> str:
    header = ["Name", "Symbol", "Meaning", "Default", "Valid", "Mid-run", "Source"]
    rows = [header, ["---"] * len(header), *map(_row, model.Params.specs().values())]
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows]
    return _TABLE.sub(lambda _: "\n".join(["", "", *lines, "", ""]), page)


def draw_pictures(kind: type[Model[Any, Any]]) -> None:
    """The first map, part of the way through the default run."""
    model = kind(rng=1)
    model.advance(model.params.periods * 2 // 5)
    for theme in ("light", "dark"):
        figure = scene_figure(kind.views.maps[0].draw(model), theme, size=(440, 330), bare=True)
        picture = Image.open(io.BytesIO(to_bytes(figure, "png"))).convert("RGB").quantize(256)
        picture.save(PAPERS / kind.about.id / f"picture-{theme}.png", optimize=True)


if __name__ == "__main__":
    for each in map(get_model, REGISTRY):
        path = DOCS / "models" / f"{each.about.id}.md"
        path.write_text(with_parameter_table(path.read_text(encoding="utf-8"), each), encoding="utf-8")
        draw_pictures(each)
    (DOCS / "api.md").write_text(runpy.run_path(str(DOCS / "api.py"))["api_page"](), encoding="utf-8")
    for path in (DOCS / "replication.md", DOCS.parent / "README.md"):
        path.write_text(with_headline(path.read_text(encoding="utf-8")), encoding="utf-8")

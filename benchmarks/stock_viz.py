"""The baseline for server CPU: Mesa's own SolaraViz, showing the islands with our three charts and no map.

python benchmarks/stock_viz.py --port N
"""

import os
import sys

if __name__ == "__main__" and "SOLARA_APP" not in os.environ:  # Solara runs this file again, as the app
    import uvicorn

    from innolab.server.launch import SOLARA_SETTINGS

    os.environ.update(SOLARA_SETTINGS, SOLARA_APP=__file__)
    uvicorn.run("solara.server.starlette:app", host="127.0.0.1", port=int(sys.argv[-1]))
    sys.exit()

import solara
from mesa.visualization import SolaraViz, make_plot_component

from innolab.models import get_model


@solara.component
def Page() -> None:
    model = solara.use_memo(lambda: get_model("islands")(rng=1), [])
    charts = [
        ["log_gdp"],
        ["miners", "explorers", "imitators"],
        [c for c in model.columns if "adoption" in c],
    ]
    SolaraViz(model, components=[make_plot_component(chart) for chart in charts], model_params={"rng": 1})

"""Mesa's own SolaraViz on two of our models: a lattice and a network.

python examples/solara_viz.py [PORT]      offline, at http://127.0.0.1:8766
solara run examples/solara_viz.py         with Solara's own settings
"""

import os
import sys

if __name__ == "__main__" and "solara" not in sys.modules:  # Solara then runs this file again, as the app
    import uvicorn

    from innolab.server.launch import SOLARA_SETTINGS

    os.environ.update(SOLARA_SETTINGS, SOLARA_APP=__file__)
    uvicorn.run("solara.server.starlette:app", host="127.0.0.1", port=int([*sys.argv, "8766"][1]))
    sys.exit()

import mesa
import solara
from mesa.visualization import Slider, SolaraViz, make_plot_component, make_space_component
from mesa.visualization.components import AgentPortrayalStyle

from innolab.models import EntrepreneurialState, Islands

ROLES = {"miners": "tab:blue", "explorers": "tab:orange", "imitators": "tab:green"}
NOUNS = {"Machine maker": "tab:orange", "Goods maker": "tab:blue"}


def portray_islander(islander: mesa.Agent) -> AgentPortrayalStyle:
    return AgentPortrayalStyle(color=list(ROLES.values())[islander.role], size=25)


def portray_firm(agent: mesa.Agent) -> AgentPortrayalStyle:
    return AgentPortrayalStyle(color=NOUNS.get(agent.noun, "tab:grey"), size=30)


@solara.component
def Lattice() -> None:
    model = solara.use_memo(lambda: Islands(rng=1), [])  # one for each visitor
    SolaraViz(
        model,
        components=[make_space_component(portray_islander), make_plot_component(ROLES)],
        model_params={"rng": 1, "explore_probability": Slider("Willingness to explore", 0.1, 0.0, 1.0, 0.05)},
        name="Islands",
    )


@solara.component
def Network() -> None:
    start = {"rng": 1, "n_capital_firms": 10, "n_consumer_firms": 40}
    model = solara.use_memo(lambda: EntrepreneurialState(**start), [])
    SolaraViz(
        model,
        components=[make_space_component(portray_firm), make_plot_component("gdp")],
        model_params={**start, "rd_share": Slider("Share of sales spent on R&D", 0.04, 0.0, 0.2, 0.01)},
        name="Who buys machines from whom",
    )


@solara.component
def Page() -> None:
    shown = solara.use_reactive("Lattice")
    solara.ToggleButtonsSingle(shown, values=["Lattice", "Network"])
    {"Lattice": Lattice, "Network": Network}[shown.value]()

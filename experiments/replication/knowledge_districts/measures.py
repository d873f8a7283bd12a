"""What is kept of each run."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ....models.knowledge_districts.series import REGION_SERIES

if TYPE_CHECKING:
    from ....models.knowledge_districts.model import KnowledgeDistricts

SETTLING = 20
"""The first cycles, in which a wave of exits moves output more than any innovation does."""


def deepest_fall(output: np.ndarray) -> float:
    """The largest drop from a running peak, as a share of that peak."""
    return float((1 - output / np.maximum.accumulate(output)).max())


def measure(model: "KnowledgeDistricts") -> dict[str, Any]:
    history = model.history
    output = history["output"]
    growth = np.diff(np.log(output[SETTLING:]))
    return {
        "productivity": history["productivity"][-1],
        "regions": np.array([history[name][-1] for name in REGION_SERIES]),
        "duration": model.params.patent_duration,
        "output_gain": output[-1] / output[0],
        "falling_share": (growth < 0).mean(),
        "volatility": growth.std(),
        "deepest_fall": deepest_fall(output[SETTLING:]),
        "markup": history["price"][-1] / history["lowest_unit_cost"][-1] - 1,
    }


def layout(model: "KnowledgeDistricts") -> dict[str, Any]:
    rows = model.world.firms.rows
    return {name: rows[name].astype(float) for name in ("region", "x", "y", "producer")}


def output_path(model: "KnowledgeDistricts") -> dict[str, Any]:
    return {name: model.history[name] for name in ("output", "price", "lowest_unit_cost")}

"""The R&D that is assumed for the industries of a real table. None of this is in the paper."""

from collections.abc import Mapping

import numpy as np

PROFILES: dict[str, dict[str, float]] = {
    "Ordinary": {"rd_intensity": 0.005, "rd_productivity": 12, "rd_elasticity": 0.2, "spillovers_sent": 0},
    "Medium-tech": {"rd_intensity": 0.02, "rd_productivity": 30, "rd_elasticity": 0.4, "spillovers_sent": 0},
    "High-tech": {"rd_intensity": 0.1, "rd_productivity": 80, "rd_elasticity": 0.8, "spillovers_sent": 10},
}
"""The paper's industries 4, 3 and 2. Only high-tech sends knowledge: if every industry did, the sum
in eq. 10, and growth with it, would rise with the number of industries in the table."""

GROUP_PROFILES: dict[str, dict[str, float]] = {
    "High": PROFILES["High-tech"] | {"spillovers_sent": 1},
    "Medium-high": PROFILES["Medium-tech"] | {"spillovers_sent": 1},
    "Medium": {"rd_intensity": 0.01, "rd_productivity": 19, "rd_elasticity": 0.3, "spillovers_sent": 1},
    "Medium-low": PROFILES["Ordinary"] | {"spillovers_sent": 1},
    "Low": PROFILES["Ordinary"] | {"rd_intensity": 0.001, "spillovers_sent": 1},
}
"""For the OECD's groups. If value added is a third of sales, three of them spend about what the paper's
three kinds do. Medium lies between its neighbours, and low only spends less than medium-low."""

BOOST_PER_INTENSITY = 50
"""The paper's economy starts with 2.7% of sales spent on R&D, and the sum in eq. 10 at 1.33 on average."""
_GAIN_PER_ARRIVAL = 0.005 * 100  # in log productivity: the paper's σ, over its 100 periods


def blend(shares: Mapping[str, float]) -> dict[str, float]:
    """The profile of an industry that is made up of these groups; an ordinary one if of none.

    It spends what its parts spend, and after 100 periods needs the labour that they would need. The
    slow parts count for more in that, as they keep their workers.
    """
    if len(shares) < 2:
        return GROUP_PROFILES[next(iter(shares))] if shares else PROFILES["Ordinary"] | {"spillovers_sent": 1}
    weights = np.array(list(shares.values()))
    intensity, productivity, elasticity = (
        np.array([GROUP_PROFILES[group][name] for group in shares])
        for name in ("rd_intensity", "rd_productivity", "rd_elasticity")
    )
    labour = weights * np.exp(-_GAIN_PER_ARRIVAL * productivity * intensity**elasticity)
    arrivals = -np.log(labour.sum()) / _GAIN_PER_ARRIVAL
    theta, alpha = _rounded(weights @ intensity), _rounded(labour @ elasticity / labour.sum())
    gamma = _rounded(arrivals / theta**alpha)
    return {"rd_intensity": theta, "rd_productivity": gamma, "rd_elasticity": alpha, "spillovers_sent": 1}


def spillover_matrix(output: np.ndarray, intensity: np.ndarray, elasticity: np.ndarray) -> np.ndarray:
    """η such that every industry's sum in eq. 10 starts in proportion to the whole economy's R&D intensity.

    That does not change when the table is cut more finely. Each of the other industries adds to the sum
    in proportion to its R&D.
    """
    research = intensity * output
    senders = research[:, None] * (1 - np.eye(len(output)))
    terms = BOOST_PER_INTENSITY * research.sum() / output.sum() * senders / senders.sum(axis=0).clip(1e-300)
    efforts = research[:, None] / np.sqrt(np.outer(output, output))
    with np.errstate(over="ignore"):
        relevance = terms ** (1 / elasticity[:, None]) / efforts.clip(1e-300)
    return np.vectorize(_rounded)(relevance.clip(0, 10_000))


def _rounded(number: float) -> float:
    return float(f"{number:.3g}")

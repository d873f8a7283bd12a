"""How technologies succeed one another in a run of the open sea."""

import math
from typing import Any

import numpy as np

from ....models.core import member_column
from ....models.islands.model import Islands
from ....models.islands.series import ADOPTION_CURVES, filled_log_gdp
from ...studies.statistics import correlation
from .measures import STRIDE

CLUSTER = 10
"""Miners within this many steps of the leading island belong to its cluster."""
WAVE = 20
"""An adoption curve is a wave if it reaches this many miners."""


def takeovers(history: dict[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The islands that have held most of the miners, in order, and the period in which each first did."""
    periods = np.flatnonzero(2 * history["leading_miners"] > history["miners"])
    islands, first = np.unique(history["leading_island"][periods].astype(int) - 1, return_index=True)
    order = np.argsort(first)
    return islands[order], periods[first[order]]


def succession(model: Islands) -> dict[str, Any]:
    """For the leaders that were found during the run: how fast each took over, and how long it led."""
    history = model.history
    islands, starts = takeovers(history)
    found = np.searchsorted(history["known_islands"], islands, side="right")
    gap = np.diff(model.world.islands.rows["log_productivity"][islands])
    new = found[1:] > 0
    gap, wait, reign = gap[new], (starts - found)[1:][new], np.diff(starts, append=-1)[1:][new]
    enough = len(gap) > 3
    return {
        "leaders": len(islands),
        "wait": np.median(wait) if len(wait) else math.nan,
        "gap_and_wait": correlation(gap, wait) if enough else math.nan,
        "gap_and_reign": correlation(gap[:-1], reign[:-1]) if enough else math.nan,  # the last is unfinished
    }


def adoption_curves(history: dict[str, np.ndarray]) -> np.ndarray:
    return np.array([history[member_column("adoption", curve)] for curve in range(ADOPTION_CURVES)])


def waves(curves: np.ndarray) -> np.ndarray:
    """A row for each wave that begins during the run.

    It holds the periods taken to climb from 10% to 30% of the peak, from 40% to 60% and from 70% to 90%,
    and whether another island was still being worked when the wave was halfway up.
    """
    rows = []
    for curve in curves:
        edges = np.flatnonzero(np.diff(curve > 0, prepend=False, append=False))
        for start, end in edges.reshape(-1, 2):
            highest = np.maximum.accumulate(curve[start:end])
            if start > 0 and highest[-1] >= WAVE:
                when = np.searchsorted(highest, highest[-1] * np.array([0.1, 0.3, 0.4, 0.6, 0.7, 0.9, 0.5]))
                rows.append([*(when[1:6:2] - when[0:6:2]), np.count_nonzero(curves[:, start + when[6]]) > 1])
    return np.array(rows, float).reshape(-1, 4)


def diffusion(model: Islands) -> dict[str, Any]:
    history, islands = model.history, model.world.islands.rows
    leaders = history["leading_island"]
    places = np.column_stack([islands["x"], islands["y"]])
    early, last = (places[int(leaders[: t + 1][leaders[: t + 1] > 0][-1]) - 1] for t in (500, model.period))
    near = np.abs(places - last).sum(axis=1) <= CLUSTER
    climbs = waves(adoption_curves(history))
    return {
        **succession(model),
        "q": filled_log_gdp(model)[::STRIDE],
        "known": history["known_islands"][::STRIDE],
        "colonised": history["colonised_islands"][::STRIDE],
        "reach": history["reach_x"][-1] + history["reach_y"][-1],
        "clustered": islands["miners"][near].sum() / max(1, history["miners"][-1]),
        "same_direction": early @ (last - early) > 0,
        "waves": climbs.mean(axis=0) if len(climbs) else np.full(4, np.nan),
    }


def portrait(model: Islands) -> dict[str, Any]:
    history, islands = model.history, model.world.islands.rows[: model.world.sea.known]
    return {
        "known": [islands["x"], islands["y"]],
        "leaders": takeovers(history)[0],
        "adoption": adoption_curves(history),
    }

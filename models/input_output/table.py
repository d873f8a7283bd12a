"""Turns a real input-output table into the model's parameters. None of this is in the paper.

The model has one primary input and one final use. So wages, profits, taxes and imported inputs all
count as labour, measured in money, and households, government, investment and exports all count as
consumption. Growth rates then mean something; the level of GDP does not.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import InputError, Names, quote, unknown
from ..core.params import ByName
from .params import Params, check_names
from .profiles import PROFILES, blend, spillover_matrix

_TAU_TIMES_CONSUMPTION = 0.001 * 1334  # τ is per unit of money, so it is this product that carries over


def values_from_table(
    names: Sequence[str],
    flows: ArrayLike,
    output: ArrayLike,
    assumptions: Mapping[str, Sequence[float]] | None = None,
    groups: Sequence[Mapping[str, float]] = (),
) -> tuple[dict[str, Any], list[str]]:
    """The parameters of an economy that starts from this table in exact balance, and any warnings.

    flows:       domestic deliveries from the row industry to the column industry, in money.
    output:      each industry's gross output, in the same unit.
    assumptions: a number for each industry, for any parameter in `PROFILES` or `asymptotic_shares`.
                 Otherwise every industry is ordinary, and tastes do not change.
    groups:      each industry's shares of the `GROUP_PROFILES`, which then take the place of the ordinary
                 one. Every industry then learns from all R&D.
    """
    industries = tuple(map(str, names))
    money, x = _checked_table(industries, flows, output)
    assumed = _checked_assumptions(
        [*map(blend, groups)] or [PROFILES["Ordinary"]] * len(x), assumptions or {}
    )
    inputs = money / x
    labour = 1 - inputs.sum(axis=0)
    if (short := labour < 1e-9).any():
        raise InputError(
            f"The inputs of {_listed(industries, short)} cost as much as the output or more, which leaves "
            "nothing for wages: check the output row, or leave such industries out."
        )
    warnings = []
    final_demand = x - money.sum(axis=1)
    if (oversold := final_demand < -1e-9 * x).any():
        old, x = x, np.linalg.solve(np.eye(len(x)) - inputs, final_demand.clip(0))
        warnings.append(
            f"Sales to other industries exceed the output of {_listed(industries, oversold)}. Final demand "
            f"there is set to 0, which raises outputs by up to {(x / old).max() - 1:.1%}."
        )
    final_demand = final_demand.clip(0)
    consumption = final_demand.sum()
    # A table's costs include R&D. It is carved out of each column, so the totals stay as they are.
    theta = np.array(assumed["rd_intensity"])
    values = {
        "industries": industries,
        "input_coefficients": (1 - theta) * inputs,
        "labour_coefficients": (1 - theta) * labour,
        "output": x,
        "prices": np.ones(len(x)),
        "rd_labour": theta * labour * x,
        "rd_materials": (),
        "spillover_matrix": spillover_matrix(x, theta, np.array(assumed["rd_elasticity"])) if groups else (),
        "consumption_shares": final_demand / consumption,
        "asymptotic_shares": final_demand / consumption,
        "initial_consumption": consumption,
        "labour_supply": (labour * x).sum(),
        "share_adjustment": _TAU_TIMES_CONSUMPTION / consumption,
        **assumed,
    }
    params = Params.of(values)
    return ByName({name: getattr(params, name) for name in values}, Params.renamed()), warnings


def table_summary(values: Mapping[str, Any]) -> tuple[list[str], list[float], list[float]]:
    """The industries, their outputs and their output multipliers in period 0, R&D materials included."""
    p = Params.of(values)
    inputs = np.array(p.input_coefficients) + rd_materials(p)[0] / p.output
    multipliers = np.linalg.solve(np.eye(len(inputs)) - inputs.T, np.ones(len(inputs)))
    return list(p.industries), list(p.output), multipliers.tolist()


def rd_materials(p: Params) -> tuple[np.ndarray, np.ndarray]:
    """Zs and Zc in period 0. Where they are not given, an R&D worker uses what a production worker does."""
    workers = np.array(p.rd_labour)
    per_worker = np.array(p.input_coefficients) / p.labour_coefficients
    if not p.rd_materials:
        return per_worker * workers, per_worker
    materials = np.array(p.rd_materials)
    return materials, np.divide(materials, workers, out=per_worker, where=workers > 1e-12)


def _checked_table(names: Names, flows: ArrayLike, output: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    check_names(names)
    count = len(names)
    misfit = InputError(
        f"{count} industries need {count} rows of {count} flows and {count} outputs, all numbers."
    )
    try:
        money, x = np.array(flows, float), np.array(output, float)
    except (TypeError, ValueError):
        raise misfit from None
    if money.shape != (count, count) or x.shape != (count,) or not np.isfinite([*money, x]).all():
        raise misfit
    if (idle := x <= 0).any():
        raise InputError(f"There is no output for {_listed(names, idle)}: leave such industries out.")
    if (negative := (money < 0).any(axis=1)).any():
        raise InputError(f"Some deliveries of {_listed(names, negative)} are negative: set them to 0.")
    return money, x


def _checked_assumptions(
    profiles: list[dict[str, float]], given: Mapping[str, Sequence[float]]
) -> dict[str, list[float]]:
    count = len(profiles)
    assumed = {name: [profile[name] for profile in profiles] for name in PROFILES["Ordinary"]}
    known = [*assumed, "asymptotic_shares"]
    for name, numbers in given.items():
        if name not in known:
            raise unknown("assumption", name, known)
        spec = Params.spec(name)
        try:
            typed = [float(number) for number in spec.as_typed(numbers)]
        except (TypeError, ValueError):
            raise spec.refusal(numbers) from None
        if len(typed) != count:
            raise InputError(
                f"{name} has {len(typed)} numbers but there are {count} industries: give one for each."
            )
        assumed[name] = spec.within_range(typed)
    if max(assumed["rd_intensity"]) > 0.99:
        raise InputError("rd_intensity cannot be above 0.99 in a table: an industry must also produce.")
    return assumed


def _listed(names: Names, chosen: Any) -> str:
    found = [quote(name) for name, is_chosen in zip(names, chosen, strict=True) if is_chosen]
    return ", ".join(found[:4]) + (f" and {len(found) - 4} more" if len(found) > 4 else "")

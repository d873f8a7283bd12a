"""How firms are sorted into classes, and how collaborators work in groups (section 2.1)."""

import numpy as np
from numpy.random import Generator

from ..core import rule
from .agents import COLLABORATOR, IMITATOR, SINGLE, World, chance_of_success, draw_step
from .params import Params


@rule
def sort_into_classes(world: World, p: Params) -> None:
    best_chance = 0.0
    for firm in world.firms:
        best_chance = max(best_chance, firm.chance)
    for firm in world.firms:
        firm.choose_class(best_chance, p)


@rule
def hand_out_grants(world: World, p: Params) -> None:
    """The paper does not say how a grant bears on a firm's class: `grant_effect` gives three readings."""
    world.state.fund(world, p)
    if not p.grants_sort:
        sort_into_classes(world, p)  # a firm with no R&D of its own now has something to spend
    for firm in world.firms:
        if firm.grant > 0:
            firm.chance = chance_of_success(firm.intensity(), p)
            if p.grants_bind and not p.funds_everyone and not p.funds_by_current_class:
                firm.stay_in_funded_class(p)
    if p.grants_sort:
        sort_into_classes(world, p)


@rule
def innovate(world: World, p: Params, rng: Generator) -> None:
    queue, waiting = world.queue, 0
    for firm in world.firms:
        if firm.role == SINGLE:
            firm.innovate(world, p, rng)
        elif firm.role == IMITATOR:
            firm.imitate(world, p, rng)
        elif firm.role == COLLABORATOR:  # it joins the queue at a random place
            place = int(rng.random() * (waiting + 1))
            queue[waiting] = queue[place]
            queue[place] = firm.index
            waiting += 1
    for end in range(p.group_size, waiting + 1, p.group_size):
        if p.groups_grow:
            collaborate_in_growing_group(queue[max(0, end - p.largest_group) : end], world, p, rng)
        else:
            collaborate(queue[end - p.group_size : end], world, p, rng)


@rule
def group_chance(group: np.ndarray, world: World, p: Params) -> float:
    """Eq. 5 on pooled R&D (section 3.2), or the chance that every member succeeds (section 2.1)."""
    intensity = spending = capital = 0.0
    all_succeed = 1.0
    for member in group:
        firm = world.firms[member]
        intensity += firm.intensity()
        spending += firm.research + firm.grant
        capital += firm.capital
        all_succeed *= firm.chance
    if p.needs_unanimity:
        return all_succeed
    return chance_of_success(spending / capital if p.pools_capital else intensity, p)


@rule
def collaborate(group: np.ndarray, world: World, p: Params, rng: Generator) -> None:
    """One draw, and one step, for the whole group. Building on its best technology is our addition."""
    best = 0.0
    for seat in range(len(group)):
        firm = world.firms[group[seat]]
        firm.teammate = group[seat - 1]
        best = max(best, firm.productivity)
    if rng.random() < group_chance(group, world, p):
        step, now = draw_step(p, rng), world.industry.now
        for member in group:
            firm = world.firms[member]
            firm.improve(best if p.share_technology else firm.productivity, step, now)
            if len(group) > 2 or member == group[0]:  # a pair makes one link, not two
                world.industry.log_success(firm.teammate, firm, world)


@rule
def collaborate_in_growing_group(group: np.ndarray, world: World, p: Params, rng: Generator) -> None:
    """A pair tries together with the pairs before it. Fitted to Table 1, whose successes come in fours.

    Each member takes a step of its own from its opening technology, so two successes do not add up.
    """
    best = 0.0
    for seat in range(len(group)):
        firm = world.firms[group[seat]]
        firm.teammate = group[seat - 1]
        best = max(best, firm.opening_productivity)
    if rng.random() < group_chance(group, world, p):
        for member in group:
            firm = world.firms[member]
            if not firm.succeeded and (len(group) > 2 or member == group[0]):
                world.industry.log_success(firm.teammate, firm, world)
            technology = best if p.share_technology else firm.opening_productivity
            firm.improve(technology, draw_step(p, rng), world.industry.now)

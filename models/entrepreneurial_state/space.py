"""Who buys machines from whom as a Mesa network, and how a firm that is removed is replaced."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

from ..core.space import Limits, Network
from .capital_firm import CapitalFirm
from .consumer_firm import NOBODY, ConsumerFirm
from .formulas import any_of
from .markets import count_customers, rescale_shares


class Space(Network):
    """An edge's `kind` is machines, benefits or funding."""

    fixed = {
        CapitalFirm: "the paper has a fixed number of firms. Set `n_capital_firms` at the start",
        ConsumerFirm: "the paper has a fixed number of firms. Set `n_consumer_firms` at the start",
    }
    placed_by = ("supplier",)

    def links(self) -> Iterator[tuple[int, int, dict[str, Any]]]:
        world, node = self.model.world, self.position
        for firm in world.consumer_firms:
            if firm.supplier != NOBODY:
                yield node(world.capital_firms[firm.supplier]), node(firm), {"kind": "machines"}
        yield node(world.government), node(world.households), {"kind": "benefits"}
        yield node(world.government), node(world.lab), {"kind": "funding"}

    def close(self, firm: CapitalFirm | ConsumerFirm) -> str | None:
        if isinstance(firm, CapitalFirm) and firm.public:
            return "the public firm never exits. Switch its policy off instead"
        return None

    def reopen(self, entrant: CapitalFirm | ConsumerFirm) -> None:
        """At once, and in the way that `turnover` replaces those who fail at the end of a period."""
        world, p, rng = self.model.world, self.model.params, self.model.rng
        others = [firm for firm in entrant.population if firm is not entrant] or [entrant]
        cash = fmean(firm.cash for firm in others)
        if isinstance(entrant, CapitalFirm):
            entrant.enter(others[any_of(len(others), rng)], cash, world, p, rng)
            for firm in world.consumer_firms:
                if firm.supplier == entrant.index:
                    firm.supplier = NOBODY
        else:
            entrant.enter(fmean(firm.capital for firm in others), cash, world, p, rng)
            entrant.share = entrant.capital / sum(firm.capital for firm in world.consumer_firms)
            rescale_shares(world)
            entrant.old_share = entrant.share
        count_customers(world)

    @staticmethod
    def limits(model: Any, kind: type) -> Limits:
        return {"supplier": (NOBODY, model.params.n_capital_firms - 1)} if kind is ConsumerFirm else {}

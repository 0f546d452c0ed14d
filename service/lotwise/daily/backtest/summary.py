"""The policies' books over all items."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import fsum

from lotwise_schemas import Costs, Notice
from lotwise_schemas.daily.backtests import Backtest, BacktestSummary, PolicyResult, PolicyTotal


@dataclass
class Tally:
    """One policy's items."""

    costs: list[Costs] = field(default_factory=list)
    demand: list[float] = field(default_factory=list)
    served: list[float] = field(default_factory=list)
    wasted: list[float] = field(default_factory=list)

    def add(self, policy: PolicyResult, demand: float) -> None:
        self.costs.append(policy.costs)
        self.demand.append(demand)
        self.served.append(policy.fill_rate * demand)
        self.wasted.append(policy.waste_rate * demand)

    def total(self, name: str) -> PolicyTotal:
        """The sums are exact, so the order of the items changes nothing."""
        costs = {part: fsum(getattr(one, part) for one in self.costs) for part in Costs.model_fields}
        demand = fsum(self.demand)
        return PolicyTotal(
            name=name,
            items=len(self.costs),
            total_cost=fsum(costs.values()),
            costs=Costs(**costs),
            fill_rate=fsum(self.served) / demand if demand else 1.0,
            waste_rate=fsum(self.wasted) / demand if demand else 0.0,
        )


@dataclass
class Summary:
    order: tuple[str, ...]  # of the policies
    tallies: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    estimated_days: int = 0

    def add(self, backtest: Backtest) -> None:
        self.estimated_days += backtest.estimated_days
        for policy in backtest.policies:
            self.tallies[policy.name].add(policy, backtest.demand)

    def result(self) -> BacktestSummary:
        totals = [self.tallies[name].total(name) for name in self.order if name in self.tallies]
        warnings = []
        if len({total.items for total in totals}) > 1:
            counts = ", ".join(f"{total.name} {total.items:,}" for total in totals)
            message = f"The policies cover different numbers of items ({counts}), so compare them item by item."
            warnings.append(Notice(code="unequal_items", message=message))
        return BacktestSummary(policies=totals, estimated_days=self.estimated_days, warnings=warnings)

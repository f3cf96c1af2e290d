"""Two kinds of family: one whose routine serves `separate` and `cuts`, and one without any."""

from collections.abc import Iterable, Sequence
from heapq import nlargest
from itertools import islice
from operator import itemgetter
from typing import Literal

from facetlab.core.conditions import ConditionFamily
from facetlab.core.family import (
    DEFAULT_BUDGET,
    TOLERANCE,
    Budget,
    Floats,
    Member,
    SearchCut,
    most_violated,
)
from facetlab.core.instance import Instance
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Number
from facetlab.graphs.flows import Real

#: Witnesses, each after the amount by which the point violates its member.
Violations = Iterable[tuple[Real, Witness]]

_MOST_LISTED_NODES, _MOST_LISTED_VARIABLES, _MOST_LISTED_CUTS = 8, 21, 2_000


class SeparatedFamily(ConditionFamily):
    """A family with one routine, `violations`, that takes exact numbers and floats alike.

    Only the best witnesses are built into rows, which matters on a large instance.
    Where the routine is not exact, `separate` lists the members of a small instance.
    """

    separation: Literal["exact", "heuristic", "listed"] = "exact"
    #: Whether the routine needs a non-negative point, as flows do.
    by_flows = True

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Yield some members, violated or not. An exact routine yields a most violated one."""
        raise NotImplementedError

    def is_exact_at(self, point: Sequence[Number]) -> bool:
        """Say whether the routine is exact at a point."""
        return self.separation == "exact" and not (self.by_flows and min(point, default=0) < 0)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> list[Witness]:
        found = (pair for pair in self.violations(instance, point.tolist()) if pair[0] > TOLERANCE)
        return [witness for _, witness in nlargest(limit, found, key=itemgetter(0))]

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        if self.is_exact_at(point):
            by, witness = max(self.violations(instance, point), key=itemgetter(0), default=(0, {}))
            return self.member(instance, witness) if by > 0 else None
        if len(instance.nodes) <= _MOST_LISTED_NODES:
            members = self.generate(instance)
            worst = most_violated(islice(members, DEFAULT_BUDGET), point)
            if worst is not None or next(members, None) is None:
                return worst
        return super().most_violated(instance, point)


class ListedFamily(ConditionFamily):
    """A large family without a routine. Its members are listed, and only on small instances."""

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterable[Witness]:
        most = min(budget.steps, _MOST_LISTED_CUTS) if len(point) <= _MOST_LISTED_VARIABLES else 0
        return islice(self.witnesses(instance), most)

    @property
    def has_routine(self) -> bool:
        return False

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        if len(point) > _MOST_LISTED_VARIABLES:
            raise SearchCut(
                f"The family {self.name} is separated by listing its members, "
                f"which is done for up to {_MOST_LISTED_VARIABLES} variables."
            )
        return super().most_violated(instance, point)

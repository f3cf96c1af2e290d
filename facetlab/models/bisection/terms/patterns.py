"""Patterns, the notion behind the added families of P_B.

A *pattern* is a set J of edges with a subset U that is meant to be cut. A cut x *differs* from it
on an edge by ``d_e = 1 − x_e`` in U and ``d_e = x_e`` outside U.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, Self

from facetlab.core import Floats, Instance
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, NearPattern, shores

from .cuts import graph_of


class PatternRow(NamedTuple):
    """The inequality ``Σ costs[e]·d_e ≥ least``, for the pattern that cuts some of those edges."""

    costs: Mapping[Edge, int]
    cut: Collection[Edge]
    least: int

    @classmethod
    def of(cls, instance: Instance, a: Sequence[int], b: int) -> Self:
        """Return ``a·x ≤ b`` in this form."""
        costs, cut = {}, []
        for e, c in zip(instance.edges, a, strict=True):
            if c > 0:
                cut.append(e)
                b -= c
            if c:
                costs[e] = abs(c)
        return cls(costs, cut, -b)

    def costing(self, cost: int) -> list[Edge]:
        """Return the edges that have one cost."""
        return [e for e, own in self.costs.items() if own == cost]

    def inequality(self, instance: Instance) -> Inequality:
        """Return the row in the variables x."""
        crossed = set(self.cut)
        terms = {e: -cost if e in crossed else cost for e, cost in self.costs.items()}
        return instance.inequality(terms, ">=", self.least - sum(self.costs[e] for e in self.cut))


def overloads(instance: Instance, edges: Collection[Edge], cut: Collection[Edge]) -> bool:
    """Say whether one component's heavy shore and the others' light shores exceed the capacity."""
    if not (pairs := shores(instance["weight"], edges, cut)):
        return False
    return sum(map(min, pairs)) + max(abs(a - b) for a, b in pairs) > instance["capacity"]


def is_exact_equipartition(instance: Instance) -> bool:
    """Say whether each cluster has to weigh exactly the capacity."""
    return sum(instance["weight"]) == 2 * instance["capacity"]


def nearest_patterns(instance: Instance, x: Floats) -> list[NearPattern]:
    """Return the spanning pattern nearest to a point, and the nearest with U = ∅."""
    return [NearPattern(*graph_of(instance), x, uncut) for uncut in (False, True)]

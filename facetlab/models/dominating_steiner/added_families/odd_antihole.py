"""The odd antiholes of the graph of blocking pairs."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

import networkx as nx

from facetlab.core import TOLERANCE, Budget, ConditionFamily, Facet, Floats, Instance
from facetlab.core.witness import Witness, nodes_by_coefficient
from facetlab.geometry import Inequality
from facetlab.graphs import mask_of, members, subsets

from ..terms import SteinerProblem, are_free, problem_of

_MOST_TRIED_NODES, _MOST_TRIED_CYCLES = 40, 500


def _odd_ring(problem: SteinerProblem, nodes: Sequence[int]) -> list[int] | None:
    """Return the nodes in cyclic order, if the pairs that do not block form one odd cycle."""
    if len(nodes) < 5 or len(nodes) % 2 == 0:
        return None
    partners: dict[int, list[int]] = {v: [] for v in nodes}
    for u, v in combinations(nodes, 2):
        if not problem.is_blocking(1 << u | 1 << v):
            partners[u].append(v)
            partners[v].append(u)
    if any(len(others) != 2 for others in partners.values()):
        return None
    ring = [nodes[0]]
    while onward := [v for v in partners[ring[-1]] if v not in ring]:
        ring.append(onward[0])
    return ring if len(ring) == len(nodes) else None


class OddAntihole(ConditionFamily):
    """``y(C) ≥ |C| − 2``, for an odd ring of nodes in which just the non-consecutive pairs block.

    The ring has at least five nodes, and need not be a cycle of the graph. It is valid because the
    ring's nodes that a feasible set misses are pairwise consecutive, so at most two. In ``1 − y``
    it is the odd antihole inequality of the graph of blocking pairs.

    It is a facet if and only if each free node outside the ring is spare in a feasible set that
    misses two of the ring's; ``dominating-steiner/odd-antihole-facets`` has the proof. On an odd
    cycle of terminals it is the one facet that (7) lacks, as in the paper's Figure 12.

    Separation is a heuristic, which lists the rings among the nodes of least value.
    """

    name = "odd antihole"
    formula = "y(C) >= |C| - 2, where the non-consecutive pairs of the odd ring C block"
    latex = r"y(C) \ge |C| - 2"
    symbols = {"C": "an odd number of nodes, at least five, in a cyclic order (`ring`)"}
    source = "The odd antihole inequalities of stable set polytopes, applied to the blocking pairs"
    references = ("nemhauser-trotter",)
    sense = ">="
    separation = "heuristic"
    shape = {"ring": "path"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        problem = problem_of(instance)
        free = members(problem.free)
        # A node of the ring blocks together with at least two others.
        pool = [u for u in free if sum(problem.is_blocking(1 << u | 1 << v) for v in free) > 1]
        rings = (_odd_ring(problem, nodes) for nodes in subsets(pool, least=5))
        return ({"ring": ring} for ring in rings if ring)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        ring = witness["ring"]
        return instance.inequality(dict.fromkeys(ring, 1), ">=", len(ring) - 2)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        ring = witness["ring"]
        if not are_free(instance, ring) or len(set(ring)) != len(ring):
            return False
        # From the first node, the walk leaves for whichever of its partners is listed first.
        return _odd_ring(problem_of(instance), ring) == list(ring)

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        found = nodes_by_coefficient(facet.inequality, -1)
        if not found or facet.inequality.rhs != 2 - len(found[0]):
            return []
        ring = _odd_ring(problem_of(facet.instance), found[0])
        return [{"ring": ring}] if ring else []

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        problem = problem_of(instance)
        low = [v for v in members(problem.free) if point[v] < 1 - TOLERANCE]
        low = sorted(low, key=point.__getitem__)[:_MOST_TRIED_NODES]
        pairs = nx.Graph([p for p in combinations(low, 2) if not problem.is_blocking(mask_of(p))])
        # A node of a ring blocks together with at least two others.
        pairs.remove_nodes_from([v for v, degree in pairs.degree if degree > len(low) - 3])
        for nodes in islice(nx.chordless_cycles(pairs), _MOST_TRIED_CYCLES):
            if len(nodes) > 3 and len(nodes) % 2:
                yield {"ring": nodes}

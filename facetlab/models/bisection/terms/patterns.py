"""Patterns, the notion behind the added families of P_B.

A *pattern* is a set J of edges with a subset U that is meant to be cut. A cut x *differs* from it
on an edge by ``d_e = 1 − x_e`` in U and ``d_e = x_e`` outside U.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush, nsmallest
from typing import NamedTuple, Self

import networkx as nx
import numpy as np

from facetlab.core.family import Floats
from facetlab.core.instance import Instance
from facetlab.geometry.rows import Inequality
from facetlab.graphs.cuts import ends, two_sides
from facetlab.graphs.edge_sets import greedy_forest
from facetlab.graphs.forests import breadth_first, sums_below
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.patterns import shores
from facetlab.graphs.walks import cycle_edges


class PatternRow(NamedTuple):
    """The inequality ``Σ costs[e]·d_e ≥ least``, for the pattern that cuts some of those edges."""

    costs: Mapping[Edge, int]
    cut: Collection[Edge]
    least: int

    @classmethod
    def of(cls, instance: Instance, a: Sequence[int], b: int) -> Self:
        """Return ``a·x ≤ b`` in this form."""
        terms = {e: c for e, c in zip(instance.edges, a, strict=True) if c}
        cut = [e for e in terms if terms[e] > 0]
        return cls({e: abs(c) for e, c in terms.items()}, cut, sum([terms[e] for e in cut]) - b)

    def costing(self, cost: int) -> list[Edge]:
        """Return the edges that have one cost."""
        return [e for e, own in self.costs.items() if own == cost]

    def inequality(self, instance: Instance) -> Inequality:
        """Return the row in the variables x."""
        crossed = set(self.cut)
        terms = {e: -cost if e in crossed else cost for e, cost in self.costs.items()}
        return instance.inequality(terms, ">=", self.least - sum(self.costs[e] for e in self.cut))


def is_pattern(instance: Instance, edges: Collection[Edge], cut: Collection[Edge]) -> bool:
    """Say whether `edges` is a set of the graph's edges, and `cut` a subset of it."""
    if edges is None or cut is None:
        return False
    distinct = len(set(edges)) == len(edges) and len(set(cut)) == len(cut)
    return distinct and set(cut) <= set(edges) <= set(instance.edges)


def odd_splits(instance: Instance, forest: Iterable[Edge]) -> set[Edge]:
    """Return the edges of a forest that have an odd weight below them.

    If each tree has an even weight, they are its only T-join of the nodes of odd weight.
    """
    below = sums_below(breadth_first(forest, instance.nodes), instance["weight"].__getitem__)
    return {e for e, weight in below.items() if weight % 2}


def overloads(instance: Instance, edges: Collection[Edge], cut: Collection[Edge]) -> bool:
    """Say whether one component's heavy shore and the others' light shores exceed the capacity."""
    if not (pairs := shores(instance["weight"], edges, cut)):
        return False
    return sum(map(min, pairs)) + max(abs(a - b) for a, b in pairs) > instance["capacity"]


def is_exact_equipartition(instance: Instance) -> bool:
    """Say whether each cluster has to weigh exactly the capacity."""
    return sum(instance["weight"]) == 2 * instance["capacity"]


def nearest_patterns(instance: Instance, x: Floats) -> Iterator[tuple[list[Edge], list[Edge]]]:
    """Yield J and U of the spanning pattern nearest to a point, and of the nearest with U = ∅.

    J is a minimum spanning forest for the differences d_e, with the least difference first.
    """
    for crossed in (x > 0.5, np.zeros(len(x), bool)):
        order = np.argsort(abs(x - crossed), kind="stable").tolist()
        forest = greedy_forest(instance.edges[column] for column in order)
        yield forest, [e for e in forest if crossed[instance.columns[e]]]


def grown_tree(
    instance: Instance, forest: Sequence[Edge], far: Collection[int], start: Collection[Edge]
) -> list[Edge]:
    """Return the first edges of a forest that, grown from some others, overload one shore.

    `far` has the nodes of one shore. If the tree ends before that, all of it is returned.
    """
    around: dict[int, list[tuple[int, int]]] = {v: [] for v in instance.nodes}
    for rank, (u, v) in enumerate(forest):
        around[u].append((rank, v))
        around[v].append((rank, u))
    heap, seen, loads, tree = sorted((-1, v) for v in ends(start)), set(), [0, 0], []
    while heap and max(loads) <= instance["capacity"]:
        rank, node = heappop(heap)
        if node not in seen:
            seen.add(node)
            loads[node in far] += instance["weight"][node]
            tree += [forest[rank]] if rank >= 0 else []
            for entry in around[node]:
                heappush(heap, entry)
    return tree


def grown_cycles(
    instance: Instance, x: Floats, forest: Sequence[Edge], cut: Collection[Edge], limit: int
) -> Iterator[tuple[list[Edge], list[Edge], list[Edge]]]:
    """Yield the cycles that the nearest further edges close in a pattern, with tails and U."""
    far, graph = two_sides(forest, set(cut), ()), nx.Graph(forest)
    crossed = set(instance.cut(far))
    others = (e for e in instance.edges if not graph.has_edge(*e))
    for u, v in nsmallest(limit, others, lambda e: abs(x[instance.columns[e]] - (e in crossed))):
        cycle = cycle_edges(nx.shortest_path(graph, u, v))
        tails = grown_tree(instance, forest, far, cycle)
        yield cycle, tails, [e for e in (*cycle, *tails) if e in crossed]

"""The tree, cycle and cycle with tails inequalities, which Section 3 names and does not define.

The definitions are recalled, not read: we have not opened the sources. Each says that a connected
subgraph whose nodes weigh more than F is cut.
"""

from collections.abc import Collection, Iterator

import networkx as nx

from facetlab.core import Budget, Floats, Instance, Witness
from facetlab.graphs import Edge, breadth_first, cycle_edges, ends, rooted_subtrees, subsets

from ..terms.cuts import binds
from ..terms.patterns import PatternRow, nearest_patterns
from .distances import DistanceFamily

_RECALLED = "; the definition is recalled, not read"


def _is_heavy(instance: Instance, edges: Collection[Edge], *, cycles: int) -> bool:
    """Say whether some edges are connected, have so many cycles, and touch more than F."""
    nodes = ends(edges)
    return (
        bool(edges)
        and len(edges) - cycles + 1 == len(nodes) == len(breadth_first(edges, [min(nodes)]))
        and sum(instance["weight"][v] for v in nodes) > instance["capacity"]
    )


class HeavyTree(DistanceFamily):
    """``x(T) ≥ 1`` for a subtree T whose nodes weigh more than F.

    Valid: if no edge of T is cut, its nodes share a cluster. It is the truncated knapsack tree
    inequality of a cover, so it holds no facet that the paper's families miss, and Theorem 22 says
    when it is one on a whole tree. Separation grows a tree from the edge with the least x.
    """

    name = "tree"
    formula = "x(T) >= 1, T a subtree heavier than F"
    latex = r"x(T) \ge 1"
    symbols = {"T": "the edges of a subtree whose nodes weigh more than F (`tree`)"}
    source = f"Cited in Section 3 from Conforti, Rao and Sassano{_RECALLED}"
    references = ("conforti-rao-sassano",)
    shape = {"tree": "edges"}
    keys = ("tree",)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for root in instance.nodes if binds(instance) else ():
            for tree in rooted_subtrees(len(instance.nodes), instance.edges, root):
                if _is_heavy(instance, tree, cycles=0) and root == min(ends(tree)):
                    yield {"tree": tree}

    def allows(self, instance: Instance, row: PatternRow) -> bool:
        return _is_heavy(instance, row.costs, cycles=0)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        _, near = nearest_patterns(instance, point)
        return ({"tree": [e, *near.tails([e])]} for e in near.forest[:1])


class CycleWithTails(DistanceFamily):
    """``x(C) + 2·x(T) ≥ 2`` for a cycle C with trees T attached, whose nodes weigh more than F.

    Valid: some edge of C or T is cut, or else the nodes share a cluster; and a cut that meets a
    cycle meets it twice. We know no condition for a facet. Separation closes a cycle in a minimum
    spanning forest, and grows the tails along that forest.
    """

    name = "cycle-with-tails"
    formula = "x(C) + 2 x(T) >= 2, C a cycle with trees T attached, together heavier than F"
    latex = r"x(C) + 2\,x(T) \ge 2"
    symbols = {
        "C": "the edges of a cycle (`cycle`)",
        "T": "the edges of trees that are attached to it (`tails`)",
    }
    source = f"Cited in Section 3 from Ferreira, Martin, de Souza, Weismantel and Wolsey{_RECALLED}"
    references: tuple[str, ...] = ("ferreira-martin-de-souza-weismantel-wolsey",)
    shape = {"cycle": "edges", "tails": "edges"}
    keys: tuple[str, ...] = ("cycle", "tails")
    sides = range(2, 3)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for nodes in nx.simple_cycles(instance.graph) if binds(instance) else ():
            cycle = cycle_edges(nodes)
            others = [e for e in instance.edges if not set(e) <= set(nodes)]
            for tails in subsets(others if "tails" in self.shape else ()):
                if _is_heavy(instance, [*cycle, *tails], cycles=1):
                    yield self._witness([cycle, tails])

    def allows(self, instance: Instance, row: PatternRow) -> bool:
        return _is_heavy(instance, row.costs, cycles=1)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        return map(self._witness, nearest_patterns(instance, point)[1].cycles(limit))


class HeavyCycle(CycleWithTails):
    """``x(C) ≥ 2`` for a cycle C whose nodes weigh more than F.

    Valid: some edge of C is cut, or else its nodes share a cluster; and a cut that meets a cycle
    meets it twice. If the graph is C, ``bisection/cycle-facets`` says when it is a facet.
    Separation tries the cycles that one edge closes in a minimum spanning forest.
    """

    name = "cycle"
    formula = "x(C) >= 2, C a cycle heavier than F"
    latex = r"x(C) \ge 2"
    symbols = {"C": "the edges of a cycle whose nodes weigh more than F (`cycle`)"}
    source = HeavyTree.source
    references = HeavyTree.references
    shape = {"cycle": "edges"}
    keys = ("cycle",)

"""Parity covers: a cut passes its least distance from a pattern, and then does so by two."""

from collections.abc import Iterator

from facetlab.core import Budget, Floats, Instance, Witness
from facetlab.graphs import nearest_cuts, odd_nodes, subsets

from ..terms.cuts import binds
from ..terms.patterns import PatternRow, nearest_patterns, overloads
from .distances import DistanceFamily


class ParityCover(DistanceFamily):
    """``d(Z) + 2·d(K) ≥ k + 2``, for a pattern U on disjoint edge sets Z and K.

    Z is not empty and has even degree at every node. The left side is a cut's *distance* from the
    pattern. The least distance of any cut, a bisection or not, is k ≤ 3. The edges on which all
    cuts at distance k agree with the pattern overload a cluster, as in a forest cover.

    Valid: a cut at distance k matches the pattern on those edges, and so is no bisection. Every cut
    meets Z in an even number of edges, so all distances have the parity of k, and the next is
    k + 2. With U = ∅ and Z a cycle it is a cycle with tails. If the graph is the cycle Z,
    ``bisection/cycle-facets`` says when it is a facet. Separation closes a cycle in the nearest
    spanning pattern, for k = 0.
    """

    name = "parity-cover"
    formula = "d(Z) + 2 d(K) >= k + 2, Z of even degrees, the cuts at the least distance k overload"
    latex = r"\sum_{e \in Z} d_e + 2 \sum_{e \in K} d_e \ge k + 2"
    symbols = {
        "Z": "edges that have even degree at every node (`once`)",
        "K": "further edges (`twice`)",
        "d_e": "1 − x_e on the edges that the pattern cuts (`cut`), and x_e on the others",
        "k": "the least left side at any cut of the graph, at most 3 (`distance`)",
    }
    source = "Ours; the cycle with tails inequalities, for any pattern"
    references = ("ferreira-martin-de-souza-weismantel-wolsey", "soerensen", "armbruster")
    shape = {"once": "edges", "twice": "edges", "cut": "edges", "distance": "value"}
    keys = ("once", "twice")
    sides = range(2, 6)

    def allows(self, instance: Instance, row: PatternRow) -> bool:
        distance, agreed = nearest_cuts(row.costs, row.least - 2)(row.cut) or (None, [])
        return distance == row.least - 2 and overloads(instance, agreed, row.cut)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for once in subsets(instance.edges if binds(instance) else (), least=3):
            others = (e for e in instance.edges if e not in once)
            for twice in () if odd_nodes(once) else subsets(others):
                costs = dict.fromkeys(once, 1) | dict.fromkeys(twice, 2)
                nearest = nearest_cuts(costs, self.sides[-1] - 2)
                for cut in subsets(costs):
                    if (found := nearest(cut)) and overloads(instance, found[1], cut):
                        yield self._witness([once, twice], cut, found[0])

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        for near in nearest_patterns(instance, point):
            yield from (self._witness(edges, cut) for *edges, cut in near.cycles(limit))

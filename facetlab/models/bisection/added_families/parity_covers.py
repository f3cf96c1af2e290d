"""Parity covers: a cut passes its least distance from a pattern, and then does so by two."""

from collections.abc import Iterator

from facetlab.core.family import Budget, Family, Floats
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import subsets
from facetlab.graphs.patterns import nearest_cuts, odd_nodes
from facetlab.models.bisection.terms.cuts import binds
from facetlab.models.bisection.terms.patterns import (
    PatternRow,
    grown_cycles,
    is_pattern,
    nearest_patterns,
    overloads,
)
from facetlab.models.bisection.terms.tight import small_rows

DISTANCES = (0, 1, 2, 3)


def _costs(witness: Witness) -> dict[Edge, int]:
    return dict.fromkeys(witness["once"], 1) | dict.fromkeys(witness["twice"], 2)


class ParityCover(Family):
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
    symbols = Record(
        {
            "Z": "edges that have even degree at every node (`once`)",
            "K": "further edges (`twice`)",
            "d_e": "1 − x_e on the edges that the pattern cuts (`cut`), and x_e on the others",
            "k": "the least left side at any cut of the graph, at most 3 (`distance`)",
        }
    )
    source = "Ours; the cycle with tails inequalities, for any pattern"
    references = ("ferreira-martin-de-souza-weismantel-wolsey", "soerensen", "armbruster")
    sense = ">="
    separation = "heuristic"
    shape = Record({"once": "edges", "twice": "edges", "cut": "edges", "distance": "value"})

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for once in subsets(instance.edges if binds(instance) else (), least=3):
            if odd_nodes(once):
                continue
            for twice in subsets(e for e in instance.edges if e not in once):
                edges = {"once": once, "twice": twice}
                nearest = nearest_cuts(costs := _costs(edges), DISTANCES[-1])
                for cut in subsets(costs):
                    if (found := nearest(cut)) and overloads(instance, found[1], cut):
                        yield {**edges, "cut": cut, "distance": found[0]}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        row = PatternRow(_costs(witness), witness["cut"], witness["distance"] + 2)
        return row.inequality(instance)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        once, twice, cut, k = (witness[key] for key in self.shape)
        if not (
            once
            and twice is not None
            and type(k) is int
            and k in DISTANCES
            and is_pattern(instance, [*once, *twice], cut)
            and not odd_nodes(once)
        ):
            return False
        found = nearest_cuts(_costs(witness), k)(cut)
        return found is not None and found[0] == k and overloads(instance, found[1], cut)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        for row in small_rows(facet, range(-2, 3), budget):
            if (
                (k := row.least - 2) in DISTANCES
                and (once := row.costing(1))
                and not odd_nodes(once)
            ):
                yield {"once": once, "twice": row.costing(2), "cut": row.cut, "distance": k}

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        for pattern in nearest_patterns(instance, point):
            for cycle, tails, cut in grown_cycles(instance, point, *pattern, limit):
                yield {"once": cycle, "twice": tails, "cut": cut, "distance": 0}

"""The integer program of the bisections."""

import random
from collections.abc import Iterator

import networkx as nx
import numpy as np

from facetlab.core.family import Floats
from facetlab.core.formulation import Formulation
from facetlab.core.instance import Instance
from facetlab.graphs.local_search import LocalSearch
from facetlab.models.bisection.terms.cuts import graph_of

_STARTS = 6


class Shores(Formulation):
    """A variable for each node, which says whether it is in the cluster S, and x = δ(S).

    With one node's shore fixed, these are the triangle inequalities on the spanning star of the
    paper's program (1).
    """

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        for node in instance.nodes:
            self.add_variable(("shore", node), integer=True)
        for edge in instance.edges:
            u, v = (("shore", end) for end in edge)
            self.add_row({edge: 1, u: -1, v: 1}, ">=", 0)
            self.add_row({edge: 1, u: 1, v: -1}, ">=", 0)
            self.add_row({edge: 1, u: -1, v: -1}, "<=", 0)
            self.add_row({edge: 1, u: 1, v: 1}, "<=", 2)
        self.load = {("shore", v): weight for v, weight in enumerate(instance["weight"])}
        self.add_row(self.load, "<=", instance["capacity"])
        self.add_row(self.load, ">=", sum(instance["weight"]) - instance["capacity"])

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        """Yield local optima, from clusters that grow around a node or follow the guide."""
        instance, weight = self.instance, np.array(self.instance["weight"], dtype=object)
        # The cluster weight polytope has w before the edges.
        first, total = self.size - len(instance.edges), sum(instance["weight"])
        if not instance.nodes or total >= 2**53:
            return
        search = LocalSearch(*graph_of(instance), gains[first:], float(gains[0]) if first else 0.0)
        for order in self._orders(guide):
            inside = np.zeros(len(order), dtype=bool)
            inside[order] = 2 * np.cumsum(weight[order]) <= total
            if (shore := search.improved(inside)) is not None:
                cut = [int(shore[u] != shore[v]) for u, v in instance.edges]
                yield [*[sum(weight[shore])] * first, *cut]

    def _orders(self, guide: Floats | None) -> Iterator[list[int]]:
        if guide is not None:
            yield np.argsort(-guide[self.size :]).tolist()
            return
        nodes, rng = self.instance.nodes, random.Random(0)
        for start in rng.sample(nodes, min(_STARTS, 1 + len(nodes) // 10)):
            near = nx.single_source_shortest_path_length(self.instance.graph, start)
            yield [*near, *(v for v in nodes if v not in near)]

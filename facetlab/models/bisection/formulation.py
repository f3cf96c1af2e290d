"""The integer program of the bisections."""

from collections.abc import Iterator
from itertools import compress

from facetlab.core import Floats, Formulation, Instance
from facetlab.graphs import LocalSearch

from .terms.cuts import graph_of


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
        instance, weight = self.instance, self.instance["weight"]
        # The cluster weight polytope has w before the edges.
        first = self.size - len(instance.edges)
        if instance.nodes and sum(weight) < 2**53:
            search = LocalSearch(*graph_of(instance), gains[first:], gains[0] if first else 0.0)
            for shore in search.optima(None if guide is None else guide[self.size :]):
                cut = [int(shore[u] != shore[v]) for u, v in instance.edges]
                yield [*[sum(compress(weight, shore))] * first, *cut]

"""Bounded-degree rooted trees as arborescences, with the dynamic program (4.8) as a heuristic."""

from collections.abc import Iterator

from facetlab.core import Floats, Formulation, Instance, SparseRow
from facetlab.graphs import prim
from facetlab.solving.rooted.arborescence import Arborescence

from .algorithms.trees import Hanging


class RootedTreeProgram(Formulation):
    """The paper's program (2.1)–(2.6), on the edges alone."""

    is_tight = True

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._connect()

    def _connect(self) -> None:
        self.rows += map(SparseRow.from_dense, self.instance.model.equations(self.instance))
        self.add_family("capacity")
        self.add_lazy("connectivity")
        self.add_lazy("subtour")

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        """Yield the best subtree of a tree that Prim's algorithm grows within the capacities."""
        instance, edges = self.instance, self.instance.edges
        costs = -gains if guide is None else -guide[: self.size] - gains / 100
        by_cost = dict(zip(edges, costs.tolist(), strict=True))
        grown = prim(instance.graph, by_cost, instance["root"], instance["capacity"])
        weights = dict(zip(edges, gains.tolist(), strict=True))
        chosen = set(Hanging(instance, grown).heaviest(weights).edges)
        yield [int(edge in chosen) for edge in edges]


class DirectedRootedTreeProgram(RootedTreeProgram):
    """The same trees, directed away from the root, with a variable for each node."""

    def _connect(self) -> None:
        instance, root = self.instance, self.instance["root"]
        nodes = [
            self.add_variable(("node", v), int(v == root), integer=True) for v in instance.nodes
        ]
        tree = Arborescence(self, nodes, [root], edges=range(self.size))
        for v, capacity in enumerate(instance["capacity"]):
            leaving = [(j, 1) for j in tree.leaving[v]]
            if (children := capacity - (v != root)) < len(leaving):
                self.rows.append(SparseRow.of([*leaving, (nodes[v], -children)], "<=", 0))

    def plain(self) -> Formulation:
        return RootedTreeProgram(self.instance)

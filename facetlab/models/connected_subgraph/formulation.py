"""The paper's integer program, on nodes and on edges."""

from collections.abc import Sequence

from facetlab.core import Formulation, Instance, Model, Presolved
from facetlab.geometry import Number
from facetlab.solving.rooted.node_sets import NodeSets, heaviest_set


class NodeFormulation(NodeSets):
    """The separator inequalities (1), with the indegree inequalities (12) as cuts."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.add_lazy("separator")
        self.add_lazy("indegree", needed=False)

    def reduced(self, gains: Sequence[Number]) -> Presolved:
        return heaviest_set(self.instance.model, self.instance.edges, gains, self.size)


class EdgeFormulation(Formulation):
    """The same inequalities on the line graph."""

    is_tight = True

    def __init__(self, instance: Instance, node_model: Model) -> None:
        super().__init__(instance)
        self._node_model = node_model
        self.add_lazy("separator")
        self.add_lazy("indegree", needed=False)

    def reduced(self, gains: Sequence[Number]) -> Presolved:
        """Put a node on each edge, which gives a far sparser graph than the line graph."""
        edges, size = self.instance.edges, self.size
        halves = [(j, size + end) for j, edge in enumerate(edges) for end in edge]
        weights = [*gains, *[0] * len(self.instance.nodes)]
        return heaviest_set(self._node_model, halves, weights, size)

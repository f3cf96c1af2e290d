"""The paper's integer program."""

from collections.abc import Sequence

from facetlab.core import Instance, Presolved
from facetlab.geometry import Number
from facetlab.models.connected_subgraph import MODEL as CONNECTED
from facetlab.solving.rooted.node_sets import NodeSets, RootedNodeSets, heaviest_set, is_sparse


class SteinerFormulation(NodeSets):
    """The rows (1)–(4), with the indegree inequalities as cuts. Each ``Γ_t`` is a group."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, ([t, *instance.graph[t]] for t in instance["terminals"]))
        self.add_lazy("separator")
        self.add_lazy("indegree", needed=False)

    def reduced(self, gains: Sequence[Number]) -> Presolved:
        instance = self.instance
        if not self.groups:
            return heaviest_set(CONNECTED, instance.edges, gains, self.size)
        rooted = RootedNodeSets(instance, self.groups, gains, with_arcs=is_sparse(instance))
        return Presolved(rooted, gains, 0, tuple)

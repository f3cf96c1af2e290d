"""The node sets, and the edge sets, that form a connected subgraph. The empty set does."""

from collections.abc import Iterable, Iterator, Sequence

import networkx as nx

from facetlab.core import Bounds, Formulation, Instance, Model, OnLineGraph, Variable, line_instance
from facetlab.graphs import connected_sets, indicator
from facetlab.models.paper import PaperModel

from .added_families import ADDED_FAMILIES
from .families import FAMILIES


class ConnectedSubgraph(PaperModel):
    """The convex hull of the node sets that induce a connected subgraph (Definition 1).

    The paper's variables ``x`` are ``y`` here, as for every variable on a node.

    >>> list(MODEL.points(MODEL.instance([(0, 1)])))
    [(0, 0), (1, 0), (1, 1), (0, 1)]
    """

    name = "connected-subgraph"
    description = "node sets that induce a connected subgraph"
    symbols = {
        "y_v": "1 if the node v is chosen, and otherwise 0; y(S) is its sum over a set S",
        "V": "the nodes of the graph G",
    }
    families = FAMILIES
    added_families = ADDED_FAMILIES
    base = ("bounds", "separator")

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.node_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        chosen = [node for node in instance.nodes if point[node]]
        binary = set(point) <= {0, 1}
        return binary and (not chosen or nx.is_connected(instance.graph.subgraph(chosen)))

    def formulation(self, instance: Instance) -> Formulation:
        from .formulation import NodeFormulation

        return NodeFormulation(instance)

    def points(self, instance: Instance) -> Iterator[tuple[int, ...]]:
        size = len(instance.nodes)
        yield indicator(0, size)
        for chosen in connected_sets(instance.adjacency):
            yield indicator(chosen, size)


MODEL = ConnectedSubgraph()


class ConnectedEdgeSubgraph(Model):
    """The convex hull of the edge sets that form a connected subgraph (Section 1.2).

    This is the connected subgraph polytope of the line graph, and it has the same families.

    >>> len(list(EDGE_MODEL.points(EDGE_MODEL.instance([(0, 1), (1, 2), (2, 3)]))))
    7
    """

    name = "connected-edge-subgraph"
    description = "edge sets that form a connected subgraph"
    symbols = {
        "x_e": "1 if the edge e is chosen, and otherwise 0",
        "E": "the edges of the graph, which are the nodes of its line graph",
    }
    source = f"{MODEL.source}, Section 1.2"
    families = (
        Bounds("x", source="Proposition 1, on the line graph"),
        *(OnLineGraph(family, MODEL) for family in MODEL.families[1:]),
    )
    added_families = tuple(OnLineGraph(family, MODEL) for family in MODEL.added_families)
    base = MODEL.base

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.edge_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        chosen = [edge for edge, value in zip(instance.edges, point, strict=True) if value]
        return set(point) <= {0, 1} and (not chosen or nx.is_connected(nx.Graph(chosen)))

    def formulation(self, instance: Instance) -> Formulation:
        from .formulation import EdgeFormulation

        return EdgeFormulation(instance, MODEL)

    def points(self, instance: Instance) -> Iterable[tuple[int, ...]]:
        return MODEL.points(line_instance(MODEL, instance.edges)) if instance.edges else [()]


EDGE_MODEL = ConnectedEdgeSubgraph()

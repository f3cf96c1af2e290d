"""The edge sets of the trees that hold the root and respect each node's capacity."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, product

import networkx as nx

from facetlab.core import Formulation, Instance, Minor, Parameter, Variable
from facetlab.geometry import Equation
from facetlab.graphs import indicator, is_rooted_tree, trees_within
from facetlab.models.paper import PaperModel
from facetlab.wording import count

from .added_families import ADDED_FAMILIES
from .families import FAMILIES
from .terms import network_of


class BoundedDegreeTree(PaperModel):
    """The polytope B(G, r, c) of the trees that hold r and have at most c_v edges at each v.

    The empty edge set is one of them.

    >>> from facetlab import facets
    >>> result = facets("bounded-degree-tree", "complete:4", root=0, capacity=2)
    >>> result.point_count, result.facet_count, result.unexplained
    (25, 30, 1)
    """

    name = "bounded-degree-tree"
    description = "trees that hold a root and keep each node's degree within its capacity"
    symbols = {
        "x_e": "1 if the edge e is in the tree; x(F) is its sum over a set F",
        "r": "the root",
        "c_v": "the most edges that the tree may have at v; c(S) is its sum over S",
        "O": "the nodes of capacity 1, other than the root",
        "E[S]": "the edges with both ends in S",
        r"\delta(S)": "the edges with just one end in S; δ(v) are those at the node v",
    }
    parameters = (
        Parameter("root", "node", "the node that every non-empty tree holds"),
        Parameter("capacity", "node-values", "the largest degree of each node", minimum=1),
    )
    families = FAMILIES
    added_families = ADDED_FAMILIES
    cited_families = ("the further inequalities of Kerivin and Zhao's computational study (2022)",)
    base = ("bounds", "capacity", "connectivity", "subtour")

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.edge_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        tree = [edge for edge, x in zip(instance.edges, point, strict=True) if x]
        fits = all(n <= instance["capacity"][v] for v, n in Counter(chain(*tree)).items())
        return set(point) <= {0, 1} and fits and is_rooted_tree(instance["root"], tree)

    def formulation(self, instance: Instance) -> Formulation:
        from .formulation import DirectedRootedTreeProgram

        return DirectedRootedTreeProgram(instance)

    def points(self, instance: Instance) -> Iterator[tuple[int, ...]]:
        trees = trees_within(instance["capacity"], instance.edges, instance["root"])
        return (indicator(tree, len(instance.edges)) for tree in trees)

    def equations(self, instance: Instance) -> list[Equation]:
        """Return (2.6): no tree has an unreachable edge."""
        return [instance.equation({edge: 1}, 0) for edge in network_of(instance).unreachable]

    def broken_assumptions(self, instance: Instance) -> Iterator[str]:
        if not nx.is_connected(instance.graph):
            yield "The graph is not connected; the paper assumes that it is."
        if lost := network_of(instance).unreachable:
            first = "-".join(instance.labels.names[v] for v in lost[0])
            yield (
                f"No tree from the root reaches {count(len(lost), 'edge')}, such as {first}; "
                "Assumption 1.1 excludes that."
            )

    def reductions(self, instance: Instance) -> Iterator[Minor]:
        """Also give a contracted edge's node what its two ends have left without that edge."""
        for minor in super().reductions(instance):
            yield minor
            if minor.operation == "contraction":
                ends = [instance["capacity"][node] for node in minor.at]
                capacity = list(minor.smaller["capacity"])
                node = minor.numbers["nodes"][minor.at[0]]
                if node is not None and capacity[node] == sum(ends) > max(ends) + 2:
                    capacity[node] -= 2
                    yield minor.with_data(capacity=capacity)

    def parameter_choices(self, graph: nx.Graph) -> Iterator[dict[str, object]]:
        """Yield every root with every capacity vector ``1 ≤ c_v ≤ deg v``."""
        ranges = [range(1, max(1, degree) + 1) for _, degree in graph.degree]
        for root, capacity in product(graph, product(*ranges)):
            yield {"root": root, "capacity": capacity}


MODEL = BoundedDegreeTree()

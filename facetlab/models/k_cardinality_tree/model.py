"""The subtrees with exactly k edges, each as the vector ``(x, y)`` of its edges and nodes."""

from collections.abc import Iterator, Sequence

import networkx as nx

from facetlab.core import Formulation, Instance, Parameter, Variable
from facetlab.geometry import Equation
from facetlab.graphs import indicator, trees_of_size
from facetlab.models.paper import PaperModel

from .added_families import ADDED_FAMILIES
from .families import FAMILIES


class KCardinalityTree(PaperModel):
    """The convex hull of a graph's subtrees with `k` edges.

    >>> from facetlab.models.k_cardinality_tree import MODEL
    >>> sorted(MODEL.points(MODEL.instance([(0, 1), (1, 2), (2, 3)], k=2)))
    [(0, 1, 1, 0, 1, 1, 1), (1, 1, 0, 1, 1, 1, 0)]
    """

    name = "k-cardinality-tree"
    description = "subtrees with exactly k edges, by their edges x and their nodes y"
    symbols = {
        "x_e": "1 if the edge e is in the tree; x(F) is its sum over a set F",
        "y_v": "1 if the node v is in the tree; y(S) is its sum over a set S",
        "V": "the nodes of the graph G",
        "n": "the number of nodes of the graph",
        "k": "the number of edges of the tree",
        r"\gamma(S)": "the edges with both ends in S",
        r"\delta(S)": "the edges with just one end in S; δ(i) are those at the node i",
    }
    parameters = (Parameter("k", "integer", "the number of edges of a tree", minimum=1),)
    families = FAMILIES
    added_families = ADDED_FAMILIES
    base = ("bounds", "subtour")

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.edge_variables() + instance.node_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        split = len(instance.edges)
        edges = [edge for edge, x in zip(instance.edges, point[:split], strict=True) if x]
        nodes = {node for node, y in zip(instance.nodes, point[split:], strict=True) if y}
        return (
            set(point) <= {0, 1}
            and len(edges) == instance["k"]
            and nodes == {end for edge in edges for end in edge}
            and nx.is_tree(nx.Graph(edges))
        )

    def formulation(self, instance: Instance) -> Formulation:
        from .formulation import DirectedKTreeProgram

        return DirectedKTreeProgram(instance)

    def points(self, instance: Instance) -> Iterator[tuple[int, ...]]:
        n, m = len(instance.nodes), len(instance.edges)
        trees = trees_of_size(n, instance.edges, instance["k"])
        return (indicator(tree | nodes << m, m + n) for tree, nodes in trees)

    def equations(self, instance: Instance) -> list[Equation]:
        """Return (3.1) and (3.2): ``x(E) = k`` and ``y(V) = k + 1``."""
        k = instance["k"]
        return [
            instance.equation(dict.fromkeys(instance.edges, 1), k),
            instance.equation(dict.fromkeys(instance.nodes, 1), k + 1),
        ]

    def broken_assumptions(self, instance: Instance) -> Iterator[str]:
        n, k = len(instance.nodes), instance["k"]
        if k >= n:
            yield f"The paper assumes k <= n - 1; with n = {n} and k = {k} there is no tree."
        elif not 3 <= k <= n - 2:
            yield f"The paper's facet theorems assume 3 <= k <= n - 2; here n = {n} and k = {k}."
        if len(instance.edges) < n * (n - 1) // 2:
            yield "The paper's facet theorems assume a complete graph; this one is not."

    def parameter_choices(self, graph: nx.Graph) -> list[dict[str, int]]:
        return [{"k": k} for k in range(1, len(graph))]


MODEL = KCardinalityTree()

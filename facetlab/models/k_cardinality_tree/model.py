"""The subtrees with exactly k edges, each as the vector ``(x, y)`` of its edges and nodes."""

from collections.abc import Iterator, Sequence

import networkx as nx

from facetlab.core import Formulation, Instance, Parameter, Variable
from facetlab.geometry import Equation
from facetlab.graphs import indicator, members, reach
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
    source = (
        "M. Fischetti, H. W. Hamacher, K. Jörnsten and F. Maffioli, Weighted k-cardinality trees: "
        "complexity and polyhedral structure, Preprint 228, Fachbereich Mathematik, "
        "Universität Kaiserslautern, 1992"
    )
    parameters = (Parameter("k", "integer", "the number of edges of a tree", minimum=1),)
    families = FAMILIES
    added_families = ADDED_FAMILIES
    base = ("bounds", "subtour")
    claims_module = f"{__package__}.claims"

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
        """Yield each tree once, with polynomial delay.

        A tree is grown from its least node. Each branch adds one edge that leaves the tree, and
        deletes the edges tried before it. A branch is entered only while the tree can still reach
        k + 1 nodes, so none is a dead end.
        """
        k, columns, width = instance["k"], instance.columns, len(instance.variables)
        for least in instance.nodes:
            allowed = (1 << len(instance.nodes)) - (1 << least)
            stack = [(1 << least, 1 << columns[least], list(instance.adjacency))]
            while stack:
                tree, point, adjacency = stack.pop()
                last = tree.bit_count() == k
                outside = allowed & ~tree
                leaving = [(u, v) for u in members(tree) for v in members(adjacency[u] & outside)]
                for u, v in leaving:
                    grown = point | 1 << columns[u, v] | 1 << columns[v]
                    if last:
                        yield indicator(grown, width)
                    elif reach(adjacency, tree, allowed).bit_count() > k:
                        stack.append((tree | 1 << v, grown, adjacency.copy()))
                        adjacency[u] ^= 1 << v
                        adjacency[v] ^= 1 << u
                    else:
                        break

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

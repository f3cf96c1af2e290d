"""The polytopes of bisection cuts, P_B, of cluster weights, P_CW, and of the knapsack, P_K."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import networkx as nx

from facetlab.bibliography import BIBLIOGRAPHY, TEXTS
from facetlab.core import Formulation, Instance, Parameter, Variable
from facetlab.geometry import Point, dot
from facetlab.graphs import GRAPH_CLASSES
from facetlab.models.paper import PaperModel

from .added_families import ADDED_CLUSTER_WEIGHT_FAMILIES, ADDED_FAMILIES, ADDED_KNAPSACK_FAMILIES
from .families import CLUSTER_WEIGHT_FAMILIES, FAMILIES, KNAPSACK_FAMILIES
from .formulation import Shores
from .terms.cuts import graph_of, knapsack_of


class WeightedModel(PaperModel):
    """A model with a weight on each node and one capacity."""

    source = BIBLIOGRAPHY[TEXTS["bisection"]].text
    symbols = {
        "x_e": "1 if the edge e is cut; x(J) is its sum over a set J",
        "y_v": "1 if the node v is chosen, and otherwise 0; y(S) is its sum over a set S",
        "w": "the weight of one of the two clusters",
        "V": "the nodes of the graph G",
        "f_v": "the weight of the node v; f(S) is its sum over S",
        "F": "the capacity: the most that a cluster may weigh",
    }
    parameters = (
        Parameter("weight", "node-values", "the weight of each node", default=1),
        Parameter("capacity", "integer", "the most that a cluster may weigh"),
    )

    def parameter_choices(self, graph: nx.Graph) -> Iterable[Mapping[str, int]]:
        """Return unit weights, with each capacity from half of the nodes to all of them."""
        return ({"capacity": c} for c in range((len(graph) + 1) // 2, len(graph) + 1))


class Bisection(WeightedModel):
    """The convex hull of the cuts δ(S) with f(S) ≤ F and f(V∖S) ≤ F (Section 1).

    The paper's edge variables y are called x here. With F = f(V) this is the cut polytope, and
    with F = ⌈f(V)/2⌉ the equipartition polytope.
    """

    name = "bisection"
    description = "cuts whose two shores each weigh at most the capacity"
    families = FAMILIES
    added_families = ADDED_FAMILIES
    base = ("bounds", "odd-cycle")
    cited_families = (
        "star",
        "suspended tree",
        "path block cycle",
        "cycle with ear",
        "strengthened cycle with ear",
        "strengthened knapsack tree",
    )

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.edge_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        return bool(graph_of(instance).loads(point))

    def formulation(self, instance: Instance) -> Formulation:
        """Return the bisection cuts. S and its complement have one cut, so S lacks node 0."""
        program = Shores(instance)
        if instance.nodes:
            program.set_bounds(("shore", 0), 0, 0)
        program.is_tight = True
        program.add_lazy("odd-cycle", needed=False)
        return program

    def points(self, instance: Instance) -> Iterator[Point]:
        return (cut for cut, _ in graph_of(instance).listed())

    def broken_assumptions(self, instance: Instance) -> Iterable[str]:
        total, capacity = sum(instance["weight"]), instance["capacity"]
        if not capacity <= total <= 2 * capacity:
            yield (
                f"The paper assumes a capacity between half the total weight and all of it; "
                f"here the capacity is {capacity} and the total weight {total}."
            )


class ClusterWeight(WeightedModel):
    """The convex hull of the points (a(S), δ(S)) over the bisections S (Definition 34).

    The paper's y₀ is called w here. S and its complement each give a point.
    """

    name = "cluster-weight"
    description = "bisection cuts, each with the weight w of one of its shores"
    families = CLUSTER_WEIGHT_FAMILIES
    added_families = ADDED_CLUSTER_WEIGHT_FAMILIES

    def variables(self, instance: Instance) -> list[Variable]:
        return [Variable("w"), *instance.edge_variables()]

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        return point[0] in graph_of(instance).loads(point[1:])

    def formulation(self, instance: Instance) -> Formulation:
        program = Shores(instance)
        program.set_bounds("w", 0, sum(instance["weight"]))
        program.add_row([*program.load.items(), ("w", -1)], "=", 0)
        return program

    def points(self, instance: Instance) -> Iterator[Point]:
        return graph_of(instance).with_loads()

    def broken_assumptions(self, instance: Instance) -> Iterable[str]:
        total, capacity = sum(instance["weight"]), instance["capacity"]
        if not (instance.nodes and GRAPH_CLASSES["stars"](instance.graph)):
            yield "The paper describes this polytope only on stars (Theorem 47)."
        if capacity < total:
            yield (
                f"The paper's description assumes a capacity of at least the total weight, "
                f"{total}; here it is {capacity} (Remark 48)."
            )
        if not total:
            yield "The paper's description assumes that some weight is positive."


class KnapsackModel(WeightedModel):
    """The convex hull of the node sets that weigh at most the capacity, (2) in the paper."""

    name = "knapsack"
    description = "node sets that weigh at most the capacity; the edges play no part"
    families = KNAPSACK_FAMILIES
    added_families = ADDED_KNAPSACK_FAMILIES
    base = ("bounds", "weight")
    uses_edges = False

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.node_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        return set(point) <= {0, 1} and dot(instance["weight"], point) <= instance["capacity"]

    def formulation(self, instance: Instance) -> Formulation:
        program = Formulation(instance)
        program.add_family("weight")
        return program

    def points(self, instance: Instance) -> Iterator[Point]:
        return knapsack_of(instance).points()

    def parameter_choices(self, graph: nx.Graph) -> Iterable[Mapping[str, int]]:
        """Return unit weights, with each capacity from one node to all of them."""
        return ({"capacity": capacity} for capacity in range(1, len(graph) + 1))


MODEL, CLUSTER_WEIGHT_MODEL, KNAPSACK_MODEL = Bisection(), ClusterWeight(), KnapsackModel()

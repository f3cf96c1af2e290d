"""The connected node sets that dominate the terminals."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import networkx as nx

from facetlab.core import Formulation, Instance, Parameter, Variable
from facetlab.geometry import Equation
from facetlab.graphs import GRAPH_CLASSES, indicator, members, subsets
from facetlab.models.paper import PaperModel

from .added_families import ADDED_FAMILIES
from .families import FAMILIES
from .terms import problem_of


class DominatingSteiner(PaperModel):
    """The convex hull of the connected node sets that hold each terminal or a neighbour of it.

    >>> import facetlab
    >>> result = facetlab.facets("dominating-steiner", "cycle:6", terminals=[0, 2, 4])
    >>> result.point_count, result.facet_count, result.unexplained
    (16, 14, 0)
    """

    name = "dominating-steiner"
    description = "connected node sets that dominate the terminals"
    symbols = {
        "y_v": "1 if the node v is chosen, and otherwise 0; y(S) is its sum over a set S",
        "V": "the nodes of the graph G",
        "T": "the terminals",
        r"\Gamma_t": "the terminal t with its neighbours",
    }
    parameters = (Parameter("terminals", "nodes", "the nodes that must be dominated"),)
    families = FAMILIES
    added_families = ADDED_FAMILIES
    base = ("bounds", "domination", "separator")

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.node_variables()

    def is_feasible(self, instance: Instance, point: Sequence[int]) -> bool:
        graph, chosen = instance.graph, {node for node in instance.nodes if point[node]}
        return (
            set(point) <= {0, 1}
            and all(t in chosen or not chosen.isdisjoint(graph[t]) for t in instance["terminals"])
            and (not chosen or nx.is_connected(graph.subgraph(chosen)))
        )

    def formulation(self, instance: Instance) -> Formulation:
        from .formulation import SteinerFormulation

        return SteinerFormulation(instance)

    def points(self, instance: Instance) -> Iterator[tuple[int, ...]]:
        size = len(instance.nodes)
        return (indicator(chosen, size) for chosen in problem_of(instance).feasible_sets())

    def equations(self, instance: Instance) -> list[Equation]:
        problem = problem_of(instance)
        fixed = members(problem.always | problem.never)
        return [instance.equation({v: 1}, problem.always >> v & 1) for v in fixed]

    def broken_assumptions(self, instance: Instance) -> Iterator[str]:
        if len(instance["terminals"]) < 2:
            yield "The paper assumes at least two terminals."
        if not GRAPH_CLASSES["2-connected"](instance.graph):
            yield "From Section 3 on, the paper assumes a 2-connected graph."

    def parameter_choices(self, graph: nx.Graph) -> Iterable[Mapping[str, tuple[int, ...]]]:
        """Return every set of at least two terminals, as the paper's definition asks."""
        return ({"terminals": terminals} for terminals in subsets(graph, least=2))


MODEL = DominatingSteiner()

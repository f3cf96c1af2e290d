"""When a two-root walk inequality is a facet, if both roots are adjacent to every node."""

from itertools import combinations

import networkx as nx

import facetlab
from facetlab import Conjecture, iff, is_facet

MODEL = facetlab.get_model("bisection")
FAMILY = MODEL.family("two-root-walk")
UNIT = "unit weights, f(V)/2 ≤ F ≤ f(V)"


def check(instance):
    size, capacity = len(instance.nodes), instance["capacity"]
    hubs = [v for v in instance.nodes if instance.graph.degree[v] == size - 1]
    if set(instance["weight"]) == {1} and size + 2 <= 2 * capacity < 2 * size:
        for roots in list(combinations(hubs, 2))[:1]:
            for count in range(3):
                roles = {"roots": roots, "odd": roots[:count], "nodes": instance.nodes}
                row = FAMILY.on_edges(instance, roles).inequality
                yield iff(count < size - capacity, is_facet(instance, row), row=row)


def books(*sizes):
    instances = (
        MODEL.instance(nx.complete_multipartite_graph(1, 1, size - 2), capacity=size - 2)
        for size in sizes
    )
    words = ", ".join(map(str, sizes))
    return facetlab.listed_range(
        f"the graphs K(1,1,n−2) with F = n − 2, for n = {words}", *instances
    )


CONJECTURE = Conjecture(
    id="bisection/two-root-facets",
    statement="A two-root walk inequality with A = V, whose walks are single edges, is a facet if "
    "and only if fewer than n − F of its roots are odd.",
    hypotheses="Unit weights, n/2 + 1 ≤ F < n, and both roots are adjacent to every node.",
    origin="Many facets that the paper leaves unexplained on 7 nodes have two such hubs.",
    model=MODEL,
    check=check,
    range=facetlab.graph_range(MODEL, (4, 7), parameters_text=UNIT) + books(20),
    deep_range=facetlab.graph_range(MODEL, (4, 7), parameters_text=UNIT)
    + books(8, 10, 12, 20, 30, 40),
    attack_nodes=(8, 9),
    note="Validity is proved in the family's documentation.",
)

"""The right form of Theorem 5.1."""

from itertools import combinations

import networkx as nx

from facetlab import Conjecture, get_model, iff
from facetlab.geometry.operations import fractional_vertex
from facetlab.models.bounded_degree_tree.algorithms import composed_system, composition_is_exact
from facetlab.models.bounded_degree_tree.claims import assumption_holds, capacities

MODEL = get_model("bounded-degree-tree")
THEOREM = next(claim for claim in MODEL.claims() if claim.id.endswith("/theorem-5.1"))


def articulation_choices(graph):
    roots = set(nx.articulation_points(graph))
    return (c for c in (capacities(spare=0)(graph) if roots else ()) if c["root"] in roots)


def sides(instance):
    """Yield one side of each way to split the graph at the root."""
    rootless = nx.restricted_view(instance.graph, [instance["root"]], [])
    first, *rest = sorted(nx.connected_components(rootless), key=min)
    return (first.union(*more) for size in range(len(rest)) for more in combinations(rest, size))


def check(instance):
    for side in sides(instance) if assumption_holds(instance) else ():
        vertex = fractional_vertex(composed_system(instance, side=side))
        yield iff(composition_is_exact(instance, side=side), vertex is None, side=side)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/root-decomposition",
    statement="Let G be the 1-sum of G1 and G2 at the root, which has degree d_i in G_i. Then "
    "P_R is the polytope if and only if, for both sides i and each k with max(2, "
    "c_r − d_j) ≤ k < min(c_r, d_i), where j is the other side, the row x(δ(r)) ≤ k "
    "cuts the polytope of G_i without a fractional vertex. In particular P_R is the "
    "polytope if c_r ≤ 2, or c_r ≥ deg r, or no component of G − r has more than "
    "two edges to the root.",
    hypotheses="The root is an articulation node, and every edge is reachable.",
    origin="Theorem 5.1 of Kerivin and Zhao states this without any condition, and fails "
    "on six nodes.",
    proof="""\
P_R is the product B1 × B2, cut by one row. So its new vertices are the points where that row's
hyperplane crosses the inside of an edge of the product, and these are fractional, as the
product is a 0/1 polytope. An edge of the product is an edge of one B_i times a vertex of the
other. That vertex can have any root degree m from 0 to min(c_r, d_j). So P_R has a new vertex
exactly when an edge of some B_i has root degrees on both sides of k = c_r − m, that is, when
x(δ(r)) ≤ k gives B_i a fractional vertex.

Root degrees in B_i run from 0 to min(c_r, d_i), so k lies strictly between. Nor can k be 1: a
tree of root degree at least 2 is the sum of two smaller trees, so it is not adjacent to the
empty tree. No k is left if c_r ≤ 2 or c_r ≥ d_1 + d_2.

If each component of G − r has at most two edges to the root, then along an edge of its own
polytope the root degree changes by at most 1. The same is true of the product over the
components of one side, so every row x(δ(r)) ≤ k cuts that product without a new vertex.""",
    model=MODEL,
    check=check,
    range=THEOREM.range,
    deep_range=THEOREM.deep_range,
    attack_nodes=(6, 7),
    attack_max_edges=9,
    attack_parameters=articulation_choices,
)

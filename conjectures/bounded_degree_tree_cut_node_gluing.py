"""Any cut node other than the root: the two sides agree on its number of edges on the far side."""

import networkx as nx

from facetlab import Conjecture, Equation, Inequality, PointSet, Polytope, get_model, holds
from facetlab.geometry.operations import description
from facetlab.geometry.polyhedron import System
from facetlab.models.bounded_degree_tree.claims import assumption_holds, capacities, sampled, swept

MODEL = get_model("bounded-degree-tree")


def trees(graph, root, capacity):
    """Return the rooted trees of a part, each as a set of edges of the whole."""
    part = MODEL.instance(graph, root=root, capacity={v: capacity[v] for v in graph})
    edges = [frozenset(part.labels[v] for v in edge) for edge in part.edges]
    return [{e for e, x in zip(edges, p, strict=True) if x} for p in Polytope(part).points]


def glued(instance, v, below):
    """Return the rows of Q1 and Q2 together, in the variables x and then t."""
    graph, capacity, edges = instance.graph, instance["capacity"], [*map(frozenset, instance.edges)]
    most = min(capacity[v] - 1, len(below & set(graph[v])))
    upper, lower = graph.subgraph(set(graph) - below), graph.subgraph({v, *below})
    near = []
    for tree in trees(upper, instance["root"], capacity):
        degree = sum(v in e for e in tree)
        near += [(tree, k) for k in range(1 + min(most, capacity[v] - degree) if degree else 1)]
    room = [most if u == v else c for u, c in enumerate(capacity)]
    far = [(tree, sum(v in e for e in tree)) for tree in trees(lower, v, room)]
    rows, equations, size = [], [], len(edges) + most
    for side, pairs in ((upper, near), (lower, far)):
        own = [j for j, e in enumerate(edges) if side.has_edge(*e)]
        points = [
            [int(edges[j] in tree) for j in own] + [int(k > i) for i in range(most)]
            for tree, k in pairs
        ]
        system, columns = description(PointSet(points)), [*own, *range(len(edges), size)]
        for kind, found, given in (
            (Inequality, rows, system.inequalities),
            (Equation, equations, system.equations),
        ):
            for row in given:
                terms = dict(zip(columns, row.coefficients, strict=True))
                found.append(kind([terms.get(j, 0) for j in range(size)], row.rhs))
    return System(size, rows, equations)


def check(instance):
    graph, root = instance.graph, instance["root"]
    for v in set(nx.articulation_points(graph)) - {root} if assumption_holds(instance) else ():
        for below in nx.connected_components(graph.subgraph(set(graph) - {v})):
            if root not in below:
                vertices = glued(instance, v, below).generators().vertices
                shadow = {vertex[: len(instance.edges)] for vertex in vertices}
                yield holds(shadow == set(Polytope(instance).points), v=v, below=below)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/cut-node-gluing",
    statement="Let G be the 1-sum of G1 and G2 at a node v ≠ r, with r in G1, and let m be the "
    "lesser of c_v − 1 and v's degree in G2. Write t(k) for the vector of k ones and then m − k "
    "zeros. Let Q2 be the hull of the (x2, t(k)) for the trees x2 of G2 with root v and k ≤ m "
    "edges at v. Let Q1 be the hull of the (x1, t(k)) for the rooted trees x1 of G1, where k = 0, "
    "or x1 meets v and leaves it room for k edges. Then the polytope is the set of (x1, x2) for "
    "which some t has (x1, t) in Q1 and (x2, t) in Q2.",
    hypotheses="Every edge is reachable.",
    origin="Section 5 of Kerivin and Zhao leaves a cut node other than the root open.",
    proof="""\
The rooted trees are exactly the pairs of a vertex (x1, t(k)) of Q1 and a vertex (x2, t(k)) of Q2
with the same k. So the set holds them, and it is convex.

Conversely, write (x1, t) and (x2, t) as mixtures of vertices. The vectors t(0) … t(m) are affinely
independent, so t fixes the total weight μ_k of the vertices with t(k), and it is the same in both
mixtures. Pair each vertex of weight α in the first with each of weight β and the same k in the
second, and give the pair the weight αβ/μ_k. That writes (x1, x2) as a mixture of rooted trees.""",
    note="Where one variable t is enough, cut-node-decomposition gives the rows without it.",
    model=MODEL,
    check=check,
    range=swept((3, 5), spare=0, max_edges=6) + sampled(40, (6, 7)),
    deep_range=swept((3, 5), spare=0) + sampled(400, (6, 8)),
    attack_nodes=(6, 7),
    attack_max_edges=9,
    attack_parameters=capacities(spare=0, most=4),
)

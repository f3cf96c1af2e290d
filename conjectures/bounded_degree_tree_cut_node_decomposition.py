"""The case that Section 5 leaves open: a cut node other than the root."""

from fractions import Fraction

import networkx as nx

from facetlab import Conjecture, Polytope, get_model, holds
from facetlab.models.bounded_degree_tree.claims import assumption_holds, capacities, sampled, swept

MODEL = get_model("bounded-degree-tree")


def facets(graph, root, capacity):
    """Yield each facet of a part as its terms, by the edges of the whole, and its right side."""
    part = MODEL.instance(graph, root=root, capacity={v: capacity[v] for v in graph})
    edges = [frozenset(part.labels[v] for v in edge) for edge in part.edges]
    for row in Polytope(part).hull.facets():
        yield dict(zip(edges, row.coefficients, strict=True)), row.rhs


def composed(instance, v, below):
    """Return the rows of the statement, where G2 has the node v and the nodes `below`."""
    graph, capacity, leaf = instance.graph, [*instance["capacity"], 1], len(instance.nodes)
    upper = nx.Graph(graph.subgraph(set(graph) - below))
    upper.add_edge(v, leaf)
    room = [c - (u == v) for u, c in enumerate(capacity)]
    lower = list(facets(graph.subgraph({v, *below}), v, room))
    rows = [instance.inequality(a, "<=", 0) for a, b in lower if not b]
    for terms, rhs in facets(upper, instance["root"], capacity):
        if (weight := terms.pop(frozenset({v, leaf}))) >= 0:
            for a, b in (facet for facet in lower if facet[1]):
                scaled = {edge: Fraction(weight * own, b) for edge, own in a.items()}
                rows.append(instance.inequality(terms | scaled, "<=", rhs))
    return rows


def check(instance):
    graph, root = instance.graph, instance["root"]
    for v in set(nx.articulation_points(graph)) - {root} if assumption_holds(instance) else ():
        for below in nx.connected_components(graph.subgraph(set(graph) - {v})):
            c, degree, far = instance["capacity"][v], graph.degree[v], len(below & set(graph[v]))
            if root not in below and (c == 2 or c >= degree or far in (1, degree - 1)):
                polytope, rows = Polytope(instance), composed(instance, v, below)
                valid = all(map(polytope.points.is_valid, rows))
                yield holds(valid and set(polytope.hull.facets()) <= set(rows), v=v, below=below)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/cut-node-decomposition",
    statement="Let G be the 1-sum of G1 and G2 at a node v ≠ r, with r in G1. Let B1 be the "
    "polytope of G1 with a pendant edge p at v, and B2 that of G2 with root v of "
    "capacity c_v − 1. Then these rows "
    "describe the polytope: the facets of B2 with right side 0, and the facets of B1 other than "
    "x_p ≥ 0, with x_p replaced by a·x/b for each facet a·x ≤ b of B2 that has b > 0.",
    hypotheses="Every edge is reachable. Either c_v = 2, or c_v ≥ deg v, or v has just one edge "
    "in G1 or in G2.",
    origin="Section 5 of Kerivin and Zhao finds that the two sides' rows are not enough there.",
    proof="""\
If (x1, x2) is a rooted tree, then x2 is a tree of B2 and (x1, t) is one of B1, where t is 1 if x2
is not empty and 0 otherwise. Conversely, if (x1, 1) is a tree of B1, any tree of B2 can take the
place of p. For either x1 has one edge at v, or x2 has one at most, or c_v does not bind.

So the polytope is the set of (x1, x2) with (x1, t) in B1 and x2 in t·B2 for some t. Its vertices
are in that set, which is convex. For the converse, write (x1, t) as a mixture of trees. Those with
p have weight t in all; replace p in each by x2/t, which is a mixture of trees of B2.

B2 holds the empty tree, so x2 is in t·B2 exactly when it meets the facets with right side 0, and t
is at least a·x2/b for each other facet. A tree of B1 stays one without p, so t can be taken as the
greatest of these, and no facet but x_p ≥ 0 has a negative coefficient on p. A facet of B1 thus
holds at that t exactly when it holds at each a·x2/b.""",
    note="The conjecture cut-node-gluing covers the other cut nodes, with further variables.",
    model=MODEL,
    check=check,
    range=swept((3, 5), spare=0, max_edges=6) + sampled(60, (6, 7)),
    deep_range=swept((3, 5), spare=0) + sampled(600, (6, 8)),
    attack_nodes=(6, 7),
    attack_max_edges=9,
    attack_parameters=capacities(spare=0, most=4),
)

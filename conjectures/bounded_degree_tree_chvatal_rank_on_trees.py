"""Which facets of a tree lie beyond the first Chvátal closure."""

import networkx as nx

from facetlab import Conjecture, get_model, iff
from facetlab.models.bounded_degree_tree.claims import assumption_holds, capacities, swept

from common.bounded_degree_tree import has_rank_two

MODEL = get_model("bounded-degree-tree")


def check(instance):
    if assumption_holds(instance) and nx.is_tree(instance.graph):
        for parent, v in nx.bfs_edges(instance.graph, instance["root"]):
            degree, c = instance.graph.degree[v], instance["capacity"][v]
            if degree > c:
                terms = [*((edge, 1) for edge in instance.cut({v})), ((parent, v), -c)]
                row = instance.inequality(terms, "<=", 0)
                yield iff(degree * (c - 1) >= c * c, has_rank_two(instance, row), node=v)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/chvatal-rank-on-trees",
    statement="At a node v ≠ r of degree d > c = c_v, the facet x(δ(v)) ≤ c·x_f of (4.2) has "
    "Chvátal rank at least 2 over (2.1)–(2.5) if and only if d(c − 1) ≥ c². That is "
    "d ≥ c + 2. The smallest case has five nodes.",
    hypotheses="G is a tree, and every edge is reachable.",
    origin="The remark that closes Section 4 of Kerivin and Zhao.",
    proof="""\
If the first closure satisfies a facet of the full-dimensional polytope, it has that facet
itself, which is then one rounding of its coprime row. So the rank is at most 1 exactly when the
row's maximum over (2.1)–(2.5) is below 1.

Let x_f = t. By (2.1) each child's edge is at most t, and by (2.3) they sum to at most c − t. So
the row is at most min((d − 1)t, c − t) − (c − 1)t. That is greatest at t = c/d, where it is c −
c²/d. The point with c/d on δ(v) and on the path from the root attains it. Finally c²/(c − 1) =
c + 1 + 1/(c − 1), which rounds up to c + 2.""",
    model=MODEL,
    check=check,
    range=swept((4, 7), kind="trees", spare=0),
    deep_range=swept((4, 8), kind="trees", spare=0),
    attack_nodes=(7, 8),
    attack_kind="trees",
    attack_parameters=capacities(spare=0),
)

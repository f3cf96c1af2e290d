"""Which facets of a cycle lie beyond the first Chvátal closure."""

from facetlab import Conjecture, Polytope, get_model, graph_range, iff

from common.bounded_degree_tree import has_rank_two

MODEL = get_model("bounded-degree-tree")


def choices(graph):
    return [{"root": 0, "capacity": 2}]


def check(instance):
    if all(d == 2 for _, d in instance.graph.degree) and 1 not in instance["capacity"]:
        for facet in Polytope(instance).hull.facets():
            if not facet.rhs and (k := facet.coefficients.count(1)):
                yield iff(k >= 3, has_rank_two(instance, facet), facet=facet)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/chvatal-rank-on-cycles",
    statement="A matching-partition facet has Chvátal rank at least 2 over (2.1)–(2.5) if and "
    "only if its matching has at least three edges. The smallest case has seven "
    "nodes.",
    hypotheses="G is a cycle, and every capacity is at least 2.",
    origin="The remark that closes Section 4 of Kerivin and Zhao.",
    proof="""\
A facet has rank at most 1 exactly when its row's maximum over (2.1)–(2.5) is below 1, as in
chvatal-rank-on-trees. The classes of a facet are connected, so its k matching edges alternate
with k + 1 crossing edges.

For k = 1 the row is in (2.1). For k = 2, with the edges f1 e1 f2 e2 f3 in this order, add x_e1
≤ x_f1 + x_f2, x_e2 ≤ x_f2 + x_f3, x_e1 ≤ x_f1 + x_f3 and x_e2 ≤ 1: the row is at most ½. For k
≥ 3, put ½ on the crossing edges and 1 on the others. Every cut has two edges, and two of the
edges are halved, so the point meets (2.1)–(2.5). It gives the row the value (k − 1)/2 ≥ 1.""",
    model=MODEL,
    check=check,
    range=graph_range(
        MODEL, (3, 7), kind="cycles", parameters=choices, parameters_text="capacity 2"
    ),
    deep_range=graph_range(
        MODEL, (3, 9), kind="cycles", parameters=choices, parameters_text="capacity 2"
    ),
    attack_nodes=(8, 8),
    attack_kind="cycles",
    attack_parameters=choices,
)

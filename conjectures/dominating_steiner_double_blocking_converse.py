"""The sufficient condition for double blocking facets is not necessary."""

import networkx as nx

from facetlab import Budget, Conjecture, Polytope, get_model, graph_range, holds, listed_range

from common.dominating_steiner import meets_double_blocking_condition

MODEL = get_model("dominating-steiner")
FAMILY = MODEL.family("double blocking")
GRAPH = "01 04 05 13 16 25 27 35 37 46 47 57 67"
EDGES = [(int(u), int(v)) for u, v in GRAPH.split()]
COUNTEREXAMPLE = MODEL.instance(EDGES, nodes=range(8), terminals=[0, 3, 4, 5, 6, 7])


def check(instance):
    if nx.is_connected(instance.graph) and len(instance["terminals"]) >= 2:
        polytope = Polytope(instance)
        for row in polytope.hull.facets():
            if member := FAMILY.recognise(polytope.facet(row), Budget()):
                yield holds(meets_double_blocking_condition(member), member=member)


CONJECTURE = Conjecture(
    id="dominating-steiner/double-blocking-converse",
    statement="Each double blocking inequality that is a facet meets the condition of "
    "double-blocking-facets.",
    hypotheses="G is connected, with two or more terminals.",
    origin="The like condition is necessary for blocking sets and for odd antiholes.",
    expected="fails",
    note="On the graph 01 04 05 13 16 25 27 35 37 46 47 57 67 with T = {0, 3, 4, 5, 6, 7}, the row "
    "y(T) ≥ 2 is a facet that does not meet the condition.",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (2, 5), samples=30, sample_nodes=(6, 7))
    + listed_range("one instance on 8 nodes", COUNTEREXAMPLE),
)

"""When is a double cover a facet?"""

import numpy as np

from facetlab import Conjecture, Inequality, Polytope, get_model, graph_range, iff, listed_range

MODEL = get_model("connected-subgraph")


def spanning_members(polytope, name):
    """Return the coefficients of the members for which every node lies in a tight set."""
    family, instance = MODEL.family(name), polytope.instance
    points = np.array(polytope.points.points)
    return [
        row
        for row in family.rows(instance)
        if points[points @ row == family.fold].any(axis=0).all()
        and next(family.witnesses_with(instance, row), None)
    ]


def check(instance):
    polytope = Polytope(instance)
    singles = set(spanning_members(polytope, "rooted-cover"))
    for row in spanning_members(polytope, "double-cover"):
        rests = (tuple(a - b for a, b in zip(row, single, strict=True)) for single in singles)
        inequality = Inequality(row, 2)
        facet = polytope.points.is_facet(inequality)
        yield iff(singles.isdisjoint(rests), facet, row=inequality)


def on(*graphs):
    edges = ([(int(u), int(v)) for u, v in graph.split()] for graph in graphs)
    return map(MODEL.instance, edges)


SMALLEST = "05 06 13 15 24 26 34 37 47 57 67"
WITH_A_TRIANGLE = "03 04 16 17 24 27 35 36 45 56 57 67"
GRID = "01 12 34 45 67 78 03 36 14 47 25 58"

CONJECTURE = Conjecture(
    id="connected-subgraph/double-cover-facets",
    statement="A double cover inequality is a facet if and only if it is not the sum of two rooted "
    "cover inequalities.",
    hypotheses="Every node lies in a tight set, which any facet with a positive right side needs.",
    origin="The facets with right side 2 on 8 nodes and on grids.",
    note="Lemma 1 of the paper gives 'only if'. No member is a facet on fewer than 8 nodes, so "
    "'if' has had too few trials to call it open. The condition needs a list of all rooted "
    "covers, so it is not tried on graphs of 20 nodes and more.",
    expected="undecided",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (1, 5))
    + listed_range("two graphs on 8 nodes", *on(SMALLEST, WITH_A_TRIANGLE)),
    deep_range=graph_range(MODEL, (1, 6), samples=30, sample_nodes=(7, 8))
    + listed_range("two graphs on 8 nodes and the 3×3 grid", *on(SMALLEST, WITH_A_TRIANGLE, GRID)),
    attack_nodes=(5, 6),
    attack_examples=30,
)

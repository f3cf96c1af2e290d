"""When a pure hypermetric inequality stays a facet under a capacity."""

import networkx as nx

import facetlab
from facetlab import Conjecture, iff, is_facet, is_large, listed_range

MODEL = facetlab.get_model("bisection")
UNIT = "unit weights, f(V)/2 ≤ F ≤ f(V)"


def check(instance):
    size, capacity = len(instance.nodes), instance["capacity"]
    complete = 2 * len(instance.edges) == size * (size - 1)
    if complete and set(instance["weight"]) == {1} and 2 * capacity >= size + 2:
        for positive in range(2, 4 if is_large(instance) else (size + 3) // 2):
            b = {v: 1 if v < positive else -1 for v in range(2 * positive - 1)}
            row = MODEL.family("hypermetric").member(instance, {"b": b, "switched": ()}).inequality
            yield iff(
                capacity == size or positive <= capacity - 2, is_facet(instance, row), row=row
            )


LARGE = listed_range(
    "the complete graph on 20 nodes with F = 11, for p ≤ 3",
    MODEL.instance(nx.complete_graph(20), capacity=11),
)
CONJECTURE = Conjecture(
    id="bisection/hypermetric-facets",
    statement="The hypermetric inequality with p ≥ 2 entries +1 and p − 1 entries −1 is a facet if "
    "and only if F = n or p ≤ F − 2.",
    hypotheses="A complete graph with unit weights, and F ≥ n/2 + 1.",
    origin="These are facets of the cut polytope (Deza and Laurent, Facets for the cut cone I); "
    "the question is which survive a capacity.",
    expected="undecided",
    model=MODEL,
    check=check,
    range=facetlab.graph_range(MODEL, (3, 10), kind="complete", parameters_text=UNIT),
    deep_range=facetlab.graph_range(MODEL, (3, 13), kind="complete", parameters_text=UNIT) + LARGE,
    attack_kind="complete",
    attack_nodes=(6, 11),
)

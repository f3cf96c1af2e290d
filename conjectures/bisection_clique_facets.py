"""When a clique inequality is a facet of a complete graph."""

import facetlab
from facetlab import Conjecture, iff, is_facet
from facetlab.models.bisection.claims import STRICT, unit

MODEL = facetlab.get_model("bisection")
FAMILY = MODEL.family("clique-walk")


def check(instance):
    size, capacity = len(instance.nodes), instance["capacity"]
    complete = 2 * len(instance.edges) == size * (size - 1)
    if complete and set(instance["weight"]) == {1} and 2 * capacity >= size + 2:
        for count in range(capacity + 1, size + 1):
            row = FAMILY.on_edges(instance, {"nodes": range(count)}).inequality
            yield iff(count == size >= capacity + 2, is_facet(instance, row), row=row)


CONJECTURE = Conjecture(
    id="bisection/clique-facets",
    statement="The clique inequality x(E[A]) ≥ F(|A| − F) is a facet if and only if A = V and "
    "F ≤ n − 2.",
    hypotheses="A complete graph with unit weights, and n/2 + 1 ≤ F < |A|.",
    origin="The clique walk inequalities are these, with a walk for each edge.",
    expected="undecided",
    model=MODEL,
    check=check,
    range=unit((4, 13), kind="complete", capacities=STRICT),
    deep_range=unit((4, 14), kind="complete", capacities=STRICT),
    attack_kind="complete",
    attack_nodes=(14, 14),
    attack_examples=2,
    note="Validity is proved in the family's documentation.",
)

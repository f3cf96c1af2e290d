"""When y(S) ≥ 1 is a facet. This settles (3) and (4) on every graph."""

import networkx as nx

from facetlab import Conjecture, get_model, graph_range, iff, judged, members_to_try
from facetlab.models.dominating_steiner.claims import NECKLACES

from common.dominating_steiner import frees_the_rest, largest_feasible

MODEL = get_model("dominating-steiner")


def draw(instance, random):
    """Return a minimal blocking set from the heuristic, at times with a further node."""
    point = [random.random() / 100 for _ in instance.nodes]
    (cut,) = MODEL.family("blocking").cuts(instance, point)
    more = random.sample(instance.nodes, random.randint(0, 1))
    return {"blocking_set": {*cut.numbered_witness["blocking_set"], *more}}


def condition(member):
    instance, nodes = member.instance, member.numbered_witness["blocking_set"]
    parts = [largest_feasible(instance, nodes, {s}) for s in nodes]
    return all(parts) and frees_the_rest(instance, nodes, parts)


def check(instance):
    if nx.is_connected(instance.graph) and len(instance["terminals"]) >= 2:
        members = members_to_try(instance, "blocking", draw)
        for member, met, facet in judged(instance, members, condition):
            yield iff(met, facet, member=member)


CONJECTURE = Conjecture(
    id="dominating-steiner/blocking-facets",
    statement="For s in a blocking set S, let K_s be the component of s in G − (S − s). Then y(S) "
    "≥ 1 is a facet if and only if each K_s dominates T, and each free node v outside S is spare "
    "in some K_s: it lies in K_s, and a component of K_s − v dominates T.",
    hypotheses="G is connected, with two or more terminals; a node is free unless it separates two "
    "terminals, and S holds only free nodes.",
    origin="Theorem 4.1 of Bley, Ljubić and Maurer is a sufficient condition for separators, and "
    "Theorems 4.2 and 4.3 are the case S = Γ_r.",
    proof="""\
The tight sets are the feasible subsets of the K_s. The face is proper, since V is feasible and
a free node alone does not block.

If K_s does not dominate T, then y_s = 0 on the face. If a free node v outside S is spare in no
K_s, then a tight set through s holds v exactly when K_s does, so y_v is the sum of those y_s on
the face. Either equation is independent of y(S) = 1 and of the equations of P.

Conversely, let α·y = β hold on the face, with α zero on the fixed nodes. If v is spare in K_s,
the dominating component of K_s − v has a node next to v, so it is tight both with v and
without, and α_v = 0. Then K_s gives α_s = β for each s in S.""",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (2, 5), samples=30, sample_nodes=(6, 7)) + NECKLACES[0],
    deep_range=graph_range(MODEL, (2, 6), samples=200, sample_nodes=(7, 8)) + NECKLACES[1],
)

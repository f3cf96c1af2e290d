"""When a parity cover inequality on a whole cycle is a facet."""

import networkx as nx

import facetlab
from facetlab import Conjecture, holds, judged
from facetlab.models.bisection.claims import STRICT, large, unit

from common.bisection import infeasible_cuts

MODEL = facetlab.get_model("bisection")
FAMILY = MODEL.family("parity-cover")


def check(instance):
    size, degrees = len(instance.nodes), {degree for _, degree in instance.graph.degree}
    strict = set(instance["weight"]) == {1} and size + 2 <= 2 * instance["capacity"]
    if strict and degrees == {2} and nx.is_connected(instance.graph):
        whole = {"once": instance.edges, "twice": (), "distance": 0}
        members = (FAMILY.member(instance, whole | {"cut": c}) for c in infeasible_cuts(instance))
        for member, _, facet in judged(instance, members, lambda _: True):
            yield holds(facet, member=member)


def cycles(count, most):
    words = "cycles, n − 8 ≤ F ≤ n − 2"
    return large(
        count,
        most,
        words,
        lambda n, _: nx.cycle_graph(n),
        lambda n, random: n - random.randint(2, 8),
    )


CONJECTURE = Conjecture(
    id="bisection/cycle-facets",
    statement="Every parity cover inequality d(E) ≥ 2 is a facet, and so the cycle inequality "
    "x(E) ≥ 2 is one when F < n.",
    hypotheses="The graph is a cycle with unit weights, and F ≥ n/2 + 1.",
    origin="The cycle inequality is in none of the families that the paper defines.",
    model=MODEL,
    check=check,
    range=unit((4, 9), kind="cycles", capacities=STRICT) + cycles(1, 20),
    deep_range=unit((4, 11), kind="cycles", capacities=STRICT) + cycles(3, 40),
    attack_kind="cycles",
    attack_nodes=(10, 11),
    attack_examples=6,
    note="For the cycle inequality there is a proof. P_B is full-dimensional by Remark 12, and the "
    "tight cuts are the pairs of edges with an arc of n − F to F nodes between them. That range "
    "holds some t and t + 1, so in the graph of these pairs each edge is two steps from the next, "
    "and lies on a closed walk of 2t + 1 steps. Hence the graph is connected and not bipartite, "
    "and its incidence matrix has rank |E|.",
)

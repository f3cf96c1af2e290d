"""When a shell inequality with right side 2 is a facet."""

from itertools import combinations

import networkx as nx

import facetlab
from facetlab import Conjecture, iff, judged
from facetlab.models.bisection.claims import large_trees, weighted

from common.bisection import infeasible_cuts, is_full_tree

MODEL = facetlab.get_model("bisection")
SHELL = MODEL.family("shell")


def mends(instance, cut, *changed):
    return MODEL.is_feasible(instance, [int((e in cut) != (e in changed)) for e in instance.edges])


def members(instance):
    """Yield the members with right side 2 whose β is least, or one edge more than that."""
    edges, halves = instance.edges, sum(instance["weight"]) == 2 * instance["capacity"]
    for cut in infeasible_cuts(instance):
        least = [e for e in edges if not halves and mends(instance, cut, e)]
        more = [[*least, e] for e in edges if e not in least]
        for once in [least, *more[: 1 if len(edges) > 10 else None]]:
            witness = {"tree": edges, "cut": cut, "radius": int(not halves), "once": once}
            if SHELL.admits(instance, witness := witness | {"twice": (), "cover": 0}):
                yield SHELL.member(instance, witness)


def condition(member):
    instance, cut, row = member.instance, member.numbered_witness["cut"], member.inequality
    cost = dict(zip(instance.edges, map(abs, row.coefficients), strict=True))
    if 1 not in cost.values() or sum(cost[e] for e in cut) - row.rhs != 2:
        return None
    if any(cost[e] != 1 + mends(instance, cut, e) for e in cost):
        return False
    pairs = nx.empty_graph([e for e in cost if cost[e] == 1])
    pairs.add_edges_from(p for p in combinations(pairs, 2) if mends(instance, cut, *p))
    return not any(nx.is_bipartite(pairs.subgraph(c)) for c in nx.connected_components(pairs))


def check(instance):
    if is_full_tree(instance):
        for member, met, facet in judged(instance, members(instance), condition):
            yield iff(met, facet, row=member.inequality)


CONJECTURE = Conjecture(
    id="bisection/shell-facets",
    statement="A shell inequality α·d ≥ 2 is a facet if and only if α is 2 on the edges whose "
    "change alone gives a bisection and 1 on the others, and the pairs of those others whose "
    "change gives a bisection form a graph without a bipartite component.",
    hypotheses="The graph is a tree, P_B is full-dimensional, and some α_e is 1. The check takes "
    "the members whose β is least, or larger on one edge.",
    origin="The first of the 13 facets left in Example 33 has this form.",
    model=MODEL,
    check=check,
    range=weighted((3, 7), 2, unit_past=4, kind="trees", samples=3) + large_trees(2, 30),
    deep_range=weighted((3, 9), 2, unit_past=5, kind="trees", samples=30) + large_trees(9, 60),
    attack_kind="trees",
    attack_nodes=(5, 8),
    proof="In the coordinates d, a tight point is one edge with α_e = 2 or two edges with α_e = 1, "
    "whose change gives a bisection. The hyperplane misses the origin, so the face is a facet "
    "exactly when these vectors have rank |E|. They fall into two blocks. The first has full rank "
    "exactly when each edge with α_e ≥ 2 has α_e = 2 and is a tight point by itself; validity "
    "already gives α_e ≥ 2 to each edge whose change alone gives a bisection. The second is the "
    "incidence matrix of the graph of pairs, which has full rank exactly when no component is "
    "bipartite.",
)

"""When a forest cover or join parity inequality on a whole tree is a facet."""

import facetlab
from facetlab import Conjecture, iff, judged
from facetlab.models.bisection.claims import large_trees, weighted

from common.bisection import infeasible_cuts, is_full_tree

MODEL = facetlab.get_model("bisection")
FAMILIES = [MODEL.family(name) for name in ("forest-cover", "join-parity")]


def check(instance):
    edges = instance.edges
    if len(edges) < 2 or not is_full_tree(instance):
        return

    def condition(member):
        cut = set(member.numbered_witness["cut"])
        near = ([int((f in cut) != (f == e)) for f in edges] for e in edges)
        return all(MODEL.is_feasible(instance, x) for x in near)

    witnesses = ({"edges": edges, "cut": cut} for cut in infeasible_cuts(instance))
    members = (f.member(instance, w) for w in witnesses for f in FAMILIES if f.admits(instance, w))
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, row=member.inequality)


CONJECTURE = Conjecture(
    id="bisection/clause-facets",
    statement="A forest cover or join parity inequality on all edges of a tree is a facet if and "
    "only if changing any one edge of its pattern gives a bisection.",
    hypotheses="The graph is a tree with at least two edges, and P_B is full-dimensional.",
    origin="Most facets of unit-weight trees that the paper leaves unexplained are such clauses.",
    model=MODEL,
    check=check,
    range=weighted((3, 7), 2, unit_past=4, kind="trees", samples=10) + large_trees(2, 30),
    deep_range=weighted((3, 9), 2, unit_past=5, kind="trees", samples=50) + large_trees(9, 60),
    attack_kind="trees",
    attack_nodes=(5, 9),
    proof="Validity. A cut that matches a forest cover's pattern keeps each shore together and "
    "parts it from its partner, so one cluster holds the heavy shore and a shore of every other "
    "tree, which is more than F. A cut δ(S) meets a T-join of the odd weights in f(S) = F edges "
    "modulo 2, so it cannot match a pattern of the other parity. Facets. The 0/1 vectors that meet "
    "the inequality with equality are the |E| that differ from the pattern on one edge. They are "
    "affinely independent, and a facet needs all of them.",
)

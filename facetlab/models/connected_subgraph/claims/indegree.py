"""Section 4, up to Corollary 4: the indegree inequalities as facets."""

from collections.abc import Iterator

import networkx as nx

from facetlab.claims import holds, iff, implies, judged, members_to_try
from facetlab.claims.trials import Trials, all_valid, describes
from facetlab.claims.truth import is_large, points_of, row_of, rows_of
from facetlab.core import Instance, Member
from facetlab.geometry import Inequality
from facetlab.graphs import mask_of, members, nonadjacent_pairs, reach
from facetlab.graphs.orientations import Arcs, is_multitree, orientations

from ..algorithms import indegree_relaxation, lift
from .common import draw_orientation, facets, feasible_sets
from .settings import BIPARTITE, GRAPHS, PAPER, TREES, on, up_to

_TREES = up_to(8, kind="trees", samples=3, deep=10).plus(*TREES)
_SMALL_OR_BIPARTITE = up_to(5, deep_edges=10).plus(*BIPARTITE)
_WIDE_OR_BIPARTITE = up_to(6, deep_edges=12).plus(*BIPARTITE)


def _gives_multitree(member: Member) -> bool:
    return is_multitree(len(member.instance.nodes), member.numbered_witness["orientation"])


def _multitrees_and_facets(instance: Instance) -> Iterator[tuple[Arcs, bool, bool]]:
    if is_large(instance):
        drawn = members_to_try(instance, "indegree", draw_orientation)
        for member, met, facet in judged(instance, drawn, _gives_multitree):
            yield member.numbered_witness["orientation"], met, facet
        return
    known = facets(instance)
    for arcs in orientations(instance.edges):
        yield (
            arcs,
            is_multitree(len(instance.nodes), arcs),
            row_of(instance, "indegree", orientation=arcs) in known,
        )


@_TREES.claim(
    "On a tree, y ≥ 0 and the indegree inequalities describe P(G), and each is a facet.",
    given="G is a tree.",
    note="On the large trees, only the second half is tried.",
)
def theorem_4(instance: Instance) -> Trials:
    if nx.is_tree(instance.graph) and is_large(instance):
        yield from (holds(facet, orientation=a) for a, _, facet in _multitrees_and_facets(instance))
    elif nx.is_tree(instance.graph):
        relaxation = indegree_relaxation(instance)
        yield holds(describes(instance, relaxation.inequalities))
        yield from (holds(row in facets(instance), row=row) for row in relaxation.inequalities)


@up_to(6, deep_edges=15).claim("Every indegree inequality is valid.")
def lemma_11(instance: Instance) -> Trials:
    return all_valid(instance, indegree_relaxation(instance).inequalities)


@on("the cycle on 4 nodes", nx.cycle_graph(4)).claim(
    "Three orientations of C4 give y₁ − y₂ + y₃ − y₄ ≤ 1, 0 ≤ 1 and y₁ − y₃ ≤ 1, and only the "
    "first is a facet."
)
def figure_2(instance: Instance) -> Trials:
    printed = {
        ((0, 1), (0, 3), (2, 1), (2, 3)): ([1, -1, 1, -1], True),
        ((0, 1), (1, 2), (2, 3), (3, 0)): ([0, 0, 0, 0], False),
        ((0, 1), (0, 3), (1, 2), (3, 2)): ([1, 0, -1, 0], False),
    }
    for arcs, (coefficients, is_facet) in printed.items():
        row = row_of(instance, "indegree", orientation=arcs)
        yield holds(row == Inequality(coefficients, 1), orientation=arcs)
        yield holds(points_of(instance).is_facet(row) == is_facet, row=row)


@up_to(5, samples=3, deep_edges=7).claim(
    "A connected set is tight for an indegree inequality if and only if it induces a tree and "
    "no arc enters it.",
    note="A tree on S has |S| − 1 edges, as in the proof. So the empty set, which the paper "
    "counts as connected and which is never tight, induces no tree.",
)
def lemma_12(instance: Instance) -> Trials:
    sets = dict(zip(feasible_sets(instance), points_of(instance), strict=True))
    trees = {s for s in sets if s and nx.is_tree(instance.graph.subgraph(members(s)))}
    for arcs in orientations(instance.edges):
        row = row_of(instance, "indegree", orientation=arcs)
        for s, point in sets.items():
            outward = all(point[tail] for tail, head in arcs if point[head])
            yield iff(s in trees and outward, row.slack(point) == 0, orientation=arcs, point=point)


@_SMALL_OR_BIPARTITE.claim(
    "If two directed walks have the same start and end, the indegree inequality is no facet."
)
def lemma_13(instance: Instance) -> Trials:
    for arcs, multitree, is_facet in _multitrees_and_facets(instance):
        yield implies(not multitree, not is_facet, orientation=arcs)


def _ancestors(instance: Instance, arcs: Arcs) -> list[int]:
    """Return, for each node, the nodes with a directed walk to it of at least one arc."""
    tails = [mask_of(tail for tail, head in arcs if head == node) for node in instance.nodes]
    return [reach(tails, tails[node], -1) for node in instance.nodes]


def _is_acyclic(ancestors: list[int]) -> bool:
    return not any(before >> node & 1 for node, before in enumerate(ancestors))


@up_to(5, deep_edges=9).claim("An orientation with a directed cycle gives no facet.")
def remark_after_lemma_13(instance: Instance) -> Trials:
    for arcs, _, is_facet in _multitrees_and_facets(instance):
        yield implies(not _is_acyclic(_ancestors(instance, arcs)), not is_facet, orientation=arcs)


@_WIDE_OR_BIPARTITE.claim(
    "An indegree inequality is a facet if and only if its orientation has at most one directed "
    "walk from any node to any node."
)
def theorem_5(instance: Instance) -> Trials:
    for arcs, multitree, is_facet in _multitrees_and_facets(instance):
        yield iff(multitree, is_facet, orientation=arcs)


@up_to(5, deep_edges=10).claim(
    "Lifting y_w ≤ 1 along a topological order from w gives the indegree inequality.",
    given="No two directed walks have the same start and end.",
)
def proof_of_theorem_5_lifting(instance: Instance) -> Trials:
    for arcs in orientations(instance.edges):
        if is_multitree(len(instance.nodes), arcs):
            ancestors = _ancestors(instance, arcs)
            first, *order = sorted(instance.nodes, key=lambda v: ancestors[v].bit_count())
            lifted = lift(instance, instance.inequality({first: 1}, "<=", 1), order)
            yield holds(
                lifted == row_of(instance, "indegree", orientation=arcs),
                orientation=arcs,
                lifted=lifted,
            )


@up_to(5, samples=3, deep_edges=8).erratum(
    "In an acyclic orientation, a cycle among a node v and its ancestors consists of two "
    "directed paths from its first node to its last.",
    kind="slip",
    fails="The proof draws this from the topological order alone, but a cycle may have two "
    "sources. In K4 − e, point the edges from the two non-adjacent nodes at the other two, and "
    "the last edge at v: the 4-cycle has no directed path of two arcs. The theorem stands.",
    repair="In an acyclic orientation, a cycle among a node v and its ancestors has a node "
    "with two directed walks to v.",
    note="The cycle's first node has two arcs into the cycle, and both heads reach v.",
)
def proof_of_theorem_5_cycle(instance: Instance, *, repaired: bool) -> Trials:
    cycles = [(cycle, mask_of(cycle)) for cycle in sorted(nx.simple_cycles(instance.graph))]
    for arcs in orientations(instance.edges) if cycles else ():
        ancestors = _ancestors(instance, arcs)
        if not _is_acyclic(ancestors):
            continue
        for node in instance.nodes:
            walks = {node: 1}
            for u in sorted(members(ancestors[node]), key=lambda u: -ancestors[u].bit_count()):
                walks[u] = sum(walks.get(head, 0) for tail, head in arcs if tail == u)
            for cycle, mask in cycles:
                if mask & ~(ancestors[node] | 1 << node):
                    continue
                if repaired:
                    found = any(walks[u] > 1 for u in cycle)
                else:
                    # A cycle is two directed paths exactly when its direction turns twice.
                    forward = [(cycle[i - 1], u) in arcs for i, u in enumerate(cycle)]
                    found = sum(way != forward[i - 1] for i, way in enumerate(forward)) == 2
                yield holds(found, orientation=arcs, v=node, cycle=cycle)


theorem_6 = PAPER.unchecked(
    "Deciding whether a graph has a multitree orientation is NP-complete.",
    "A complexity result, cited without its reduction.",
)
corollary_4 = PAPER.unchecked(
    "Deciding whether some indegree inequality is a facet is NP-complete.",
    "A complexity result. The equivalence behind it is checked as corollary-4-reduction.",
)


@up_to(5, deep_edges=12).claim(
    "Some indegree inequality is a facet if and only if G has a multitree orientation."
)
def corollary_4_reduction(instance: Instance) -> Trials:
    orientable = any(is_multitree(len(instance.nodes), a) for a in orientations(instance.edges))
    rows = indegree_relaxation(instance).inequalities
    yield iff(orientable, any(row.rhs and row in facets(instance) for row in rows))


@GRAPHS.claim(
    "It is easy to tell whether some separator inequality is a facet.",
    holds_as="with a test of our own",
    note="The paper names no test. Ours, which is checked: G is not complete, and has at most "
    "two components.",
)
def remark_after_corollary_4(instance: Instance) -> Trials:
    easy = nx.number_connected_components(instance.graph) <= 2 and nonadjacent_pairs(
        instance.adjacency
    )
    yield iff(easy, facets(instance).keys() & rows_of(instance, "separator"))

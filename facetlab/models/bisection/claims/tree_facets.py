"""Theorem 11 to Theorem 22: when the truncated inequality of a whole tree is a facet."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from random import Random
from typing import Literal

import networkx as nx

from facetlab.claims import Setting, Trials, facets_of, holds, iff, implies, judged, points_of
from facetlab.core import Instance
from facetlab.geometry import dot
from facetlab.graphs import Edge, Walk, edge_of, is_connected, members, subsets

from ..families.walks import TRUNCATED_TREE
from ..terms.cuts import bisections, knapsack_of
from ..terms.trees import RootedTree, branchless_paths, is_leaf, rooted_trees
from .settings import PAPER, STRICT, large, large_trees, unit

SwapKind = Literal["printed", "capacity", "repaired"]


def _trees(most: int, deep: int) -> Setting:
    return PAPER.on(
        unit((4, most), kind="trees", capacities=STRICT, samples=5),
        unit((4, deep), kind="trees", capacities=STRICT, samples=10),
    ).assuming("The graph is a tree with unit weights, and n/2 + 1 ≤ F < n; F̄ = n − F")


_THEOREMS, _LEMMAS, _SWAPS = _trees(9, 12), _trees(7, 10), _trees(7, 9)


def _double_broom(size: int, random: Random) -> nx.Graph:
    """Return a branch-less path with two leaves at either end."""
    graph = nx.path_graph(size - 2)
    graph.add_edges_from([(1, size - 2), (size - 4, size - 1)])
    return graph


_BROOMS = large(3, 30, "double brooms, F = n − 4", _double_broom, lambda n, _: n - 4)
_LARGE = _THEOREMS.plus(large_trees(2, 25), large_trees(9, 60) + _BROOMS)


def _facet_iff(instance: Instance, condition: Callable[[RootedTree], bool | None]) -> Trials:
    """Compare a condition on each root with whether its row is a facet."""
    trees = {t.root: t for t in sorted(rooted_trees(instance), key=lambda t: not t.is_minimal)}
    a, a0 = knapsack_of(instance).row
    witnesses = ({"root": root, "tree": instance.edges, "a": a, "a0": a0} for root in trees)
    members = (TRUNCATED_TREE.member(instance, witness) for witness in witnesses)
    for member, met, facet in judged(
        instance, members, lambda member: condition(trees[member.numbered_witness["root"]])
    ):
        yield iff(met, facet, root=member.numbered_witness["root"], row=member.inequality)


@_LARGE.claim(
    "If the branch-less paths to the root have only reduced edges, then κ·x ≥ F̄ is a facet if "
    "and only if the root is minimal."
)
def theorem_11(instance: Instance) -> Trials:
    return _facet_iff(
        instance, lambda tree: tree.is_minimal if all(map(tree.is_reduced, tree.stem())) else None
    )


@PAPER.on(unit((1, 5), kind="all", samples=10), unit((1, 7), kind="all", samples=20)).claim(
    "With unit weights and F ≥ n/2 + 1, P_B is full-dimensional; with F = n, the truncated "
    "knapsack tree inequalities are redundant."
)
def remark_12(instance: Instance) -> Trials:
    size, capacity = len(instance.nodes), instance["capacity"]
    if set(instance["weight"]) == {1} and 2 * capacity >= size + 2:
        yield holds(points_of(instance).dimension == len(instance.edges))
        if capacity == size and len(instance.edges) < size:
            for member in TRUNCATED_TREE.generate(instance):
                yield holds(not any(member.inequality.coefficients), member=member)


def _tight_cuts(tree: RootedTree) -> list[list[Edge]]:
    edges, face = tree.instance.edges, points_of(tree.instance).face(tree.inequality)
    return [[e for e, x in zip(edges, point, strict=True) if x] for point in face]


@_LEMMAS.claim("No two edges of a tight cut are related.")
def lemma_13(instance: Instance) -> Trials:
    for tree in rooted_trees(instance):
        for cut in _tight_cuts(tree):
            related = any(tree.are_related(e, f) for e, f in combinations(cut, 2))
            yield holds(not related, root=tree.root, cut=cut)


def _clusters(instance: Instance) -> Iterator[tuple[RootedTree, int]]:
    """Yield each root with each cluster V_r that holds it."""
    for tree, cluster in product(rooted_trees(instance), bisections(instance)):
        if cluster >> tree.root & 1:
            yield tree, cluster


@_LEMMAS.claim(
    "A cut is double-tight if and only if the root's cluster is connected and has F nodes."
)
def lemma_14(instance: Instance) -> Trials:
    for tree, cluster in _clusters(instance):
        full = cluster.bit_count() == instance["capacity"]
        condition = full and is_connected(instance.adjacency, cluster)
        yield iff(condition, tree.is_double_tight(tree.cut(cluster)), root=tree.root, mask=cluster)


@_THEOREMS.claim("A branch at a minimal root has at most F other nodes.")
def lemma_15(instance: Instance) -> Trials:
    """Count the nodes of each branch, which are as many as its edges."""
    for tree in rooted_trees(instance):
        largest = max(map(len, tree.branches()))
        yield implies(tree.is_minimal, largest <= instance["capacity"], root=tree.root)


@_LEMMAS.claim("With a minimal root, an edge of coefficient F̄ is by itself a tight bisection cut.")
def lemma_16(instance: Instance) -> Trials:
    for tree in rooted_trees(instance):
        cuts = _tight_cuts(tree) if tree.is_minimal else []
        for e, kappa in tree.kappa.items():
            yield implies(
                tree.is_minimal and kappa == tree.excess, [e] in cuts, root=tree.root, e=e
            )


@_LEMMAS.erratum(
    "With a minimal root, unrelated edges of one branch whose coefficients add up to at most F̄ "
    "lie in a double-tight cut.",
    fails="A single reduced edge meets the hypothesis, and a double-tight cut has no reduced "
    "edge. On four nodes with F = 3, take a leaf as the root and its edge. Remark 18 leaves "
    "such edges to Lemma 16, so they are not meant.",
    kind="reading",
    repair="Lemma 17 holds if none of the edges is reduced.",
)
def lemma_17(instance: Instance, *, repaired: bool) -> Trials:
    for tree in rooted_trees(instance):
        if not tree.is_minimal:
            continue
        cuts = [set(cut) for cut in _tight_cuts(tree) if tree.is_double_tight(cut)]
        for chosen in (edges for branch in tree.branches() for edges in subsets(branch)):
            condition = (
                sum(tree.kappa[e] for e in chosen) <= tree.excess
                and not any(tree.are_related(e, f) for e, f in combinations(chosen, 2))
                and not (repaired and any(map(tree.is_reduced, chosen)))
            )
            if condition:
                yield holds(any(cut >= set(chosen) for cut in cuts), root=tree.root, edges=chosen)


@_LEMMAS.claim("Every edge lies in a tight cut if and only if the root is minimal.")
def remark_18(instance: Instance) -> Trials:
    for tree in rooted_trees(instance):
        used = {e for cut in _tight_cuts(tree) for e in cut}
        yield iff(tree.is_minimal, used == set(instance.edges), root=tree.root)


def _swaps(instance: Instance, reading: SwapKind) -> Iterator[tuple[RootedTree, int, int, int]]:
    """Yield the root, its cluster, the node s that comes in and the node v ≠ r that leaves."""
    adjacency, capacity = instance.adjacency, instance["capacity"]
    for tree, cluster in _clusters(instance):
        if cluster.bit_count() != (tree.excess if reading == "printed" else capacity):
            continue
        if reading == "repaired" and not is_connected(adjacency, cluster):
            continue
        outside = (s for s in instance.nodes if not cluster >> s & 1 and adjacency[s] & cluster)
        for s, v in product(outside, members(cluster & ~(1 << tree.root))):
            if reading != "repaired" or (adjacency[v] & (cluster | 1 << s)).bit_count() == 1:
                yield tree, cluster, s, v


def _swap_is_double_tight(instance: Instance, *, reading: SwapKind = "printed") -> Trials:
    """Swap two nodes, and test the new cut."""
    feasible = set(bisections(instance))
    for tree, cluster, s, v in _swaps(instance, reading):
        swapped = cluster ^ (1 << s | 1 << v)
        truth = swapped in feasible and tree.is_double_tight(tree.cut(swapped))
        yield holds(truth, root=tree.root, cluster=members(cluster), s=s, v=v)


lemma_19 = _SWAPS.claim(
    "If the root's cluster has F̄ nodes, swapping a neighbour s of it for one of its nodes "
    "v ≠ r gives a bisection with a double-tight cut.",
    _swap_is_double_tight,
    kind="text-damage",
    fails="The new cluster has F̄ nodes too, and a double-tight one has F. The proof uses "
    "|V_r| = F, so we take the overbar for damage to the text.",
)
lemma_19_without_overbar = _SWAPS.claim(
    "Lemma 19, for a cluster of F nodes.",
    partial(_swap_is_double_tight, reading="capacity"),
    fails="This is a strict reading: part (a) says 'for some v', and (b) is checked for every "
    "v ≠ r and every cluster. The proof takes the new cluster to be connected, which no "
    "printed hypothesis ensures. The missing Figure 5 may show the intended choice, for which "
    "see lemma-19-repaired.",
    kind="reading",
)
lemma_19_repaired = _SWAPS.claim(
    "Lemma 19 holds for a connected cluster of F nodes, if v is a leaf of the cluster with s.",
    partial(_swap_is_double_tight, reading="repaired"),
    repairs="lemma-19",
)


@_SWAPS.claim(
    "In a swap as in the repaired Lemma 19, every row b that is tight on the face has the same "
    "b_e − b(sons of e) at the edge that enters the cut and at the one that leaves it.",
    holds_as="for the swaps of the repaired Lemma 19",
)
def corollary_20(instance: Instance) -> Trials:
    """Check (16) on a basis of the equations of the face, which span every such b."""
    faces = {t.root: points_of(instance).face(t.inequality) for t in rooted_trees(instance)}
    for tree, cluster, s, v in _swaps(instance, "repaired"):
        e, f = (edge_of(x, members(instance.adjacency[x] & cluster)[0]) for x in (v, s))
        terms = [(f, 1), (e, -1), *((g, -1) for g in tree.sons(f)), *((g, 1) for g in tree.sons(e))]
        relation = instance.vector(terms)
        truth = not any(dot(relation, b.coefficients) for b in faces[tree.root].equations)
        yield holds(truth, root=tree.root, cluster=members(cluster), s=s, v=v)


@_SWAPS.erratum(
    "With a minimal root, a facet b that holds the face is (a) equal on the edges of "
    "coefficient F̄, and in each branch, for some γ ≠ 0, (b) γ on the leaves, (c) γκ off the "
    "branch-less path to the root, and (d) γκ on that path if all of it is reduced.",
    fails="The factor γ can be zero, though not where Theorem 11 uses the lemma, so that "
    "theorem stands. On the path of six nodes with F = 4 the face lies in the facet that "
    "cuts one of the first four edges, whose coefficient at the last leaf is 0.",
    kind="slip",
    repair="Lemma 21 holds if γ may be zero.",
)
def lemma_21(instance: Instance, *, repaired: bool) -> Trials:
    minimal = [tree for tree in rooted_trees(instance) if tree.is_minimal]
    if not minimal:
        return
    facets = facets_of(instance)
    slacks = points_of(instance).face(minimal[0].inequality).slack_matrix(facets)
    holding = [row for row, off in zip(facets, slacks, strict=True) if not off.any()]
    for tree, row in product(minimal, holding):
        b, stem = dict(zip(instance.edges, row.coefficients, strict=True)), tree.stem()
        full = {b[e] for e in b if tree.kappa[e] == tree.excess}
        yield holds(len(full) <= 1, part="a", root=tree.root, facet=row)
        for branch in tree.branches():
            gammas = {b[e] for e in branch if is_leaf(instance, e)}
            path = [e for e in branch if e in stem]
            scaled = branch if all(map(tree.is_reduced, path)) else set(branch) - stem
            parts = {
                "b": len(gammas) == 1,
                "c, d": {Fraction(b[e], tree.kappa[e]) for e in scaled} <= gammas,
                "γ ≠ 0": repaired or 0 not in gammas,
            }
            for part, truth in parts.items():
                yield holds(truth, part=part, root=tree.root, branch=branch, facet=row)


@_THEOREMS.erratum(
    "κ·x ≥ F̄ is a facet if and only if F = n − 1, or the root is minimal and either no "
    "branch-less path has F nodes or some branch-less path of F nodes ends in a leaf.",
    fails="The path of six nodes with F = 4 meets (b), but its row (1,2,2,2,1) ≥ 2 is the sum "
    "of the rows of its two subpaths on five nodes. This takes (b) literally, for any "
    "branch-less path. If (b) means that the longest one has exactly F nodes, as is likely "
    "beside (a), the theorem is equivalent to its repair.",
    kind="reading",
    repair="κ·x ≥ F̄ is a facet if and only if F = n − 1, or the root is minimal and every "
    "branch-less path of F nodes ends in a leaf.",
    repair_on=_LARGE,
)
def theorem_22(instance: Instance, *, repaired: bool) -> Trials:
    capacity = instance["capacity"]
    long = [Walk(path).edges for path in branchless_paths(instance) if len(path) == capacity]
    at_leaf = [is_leaf(instance, path[0]) or is_leaf(instance, path[-1]) for path in long]
    paths_allow = all(at_leaf) if repaired else not long or any(at_leaf)
    return _facet_iff(instance, lambda tree: (tree.is_minimal and paths_allow) or tree.excess == 1)

"""Sections 5 and 6: walk inequalities, and their relation to odd cycles."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, product

from facetlab.claims import Trials, facets_of, holds, iff, implies, listed_range, rows_of
from facetlab.core import Instance
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, Walk, edge_of, has_k5_minor, paths_from, subsets, walks_along

from ..families import walks as families
from ..families.odd_cycle import OddCycle
from ..model import MODEL
from ..terms.cuts import bisections, cut_of
from .settings import (
    FIRST_MEMBERS,
    GRAPHS,
    LOOSE,
    MEMBERS,
    MOST_MEMBERS,
    PAPER,
    members_are_valid,
    unit,
)

_LONGEST = 3
_CUTS = PAPER.on(
    unit((1, 4), capacities=LOOSE, samples=2, max_edges=6),
    unit((1, 6), capacities=LOOSE, samples=2, max_edges=7),
)
_WALKS = _CUTS.assuming("A walk's edges count as often as they are used")
_SHORT = f"for walks of up to {_LONGEST} edges"
_CUT_HULLS = PAPER.on(unit((1, 5), capacities=LOOSE), unit((1, 6), capacities=LOOSE))

_FIVE_CYCLE = listed_range(
    "the cycle on five nodes", MODEL.instance([(1, 2), (2, 3), (3, 4), (4, 5), (1, 5)], capacity=5)
)
_PROPOSITION_29 = (
    "If a 0/1 point satisfies the odd cycle inequalities of G[V′], for a star V′ with centre r, no "
    "walk inequality on V′ with root r has a larger left side than the knapsack star inequality."
)


def _lengths(values: Sequence[int], *, odd: bool) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield each even or odd choice H of a walk's steps, with x(P∖H) + Σ_H (1 − x_e)."""
    for chosen in subsets(range(len(values))):
        if len(chosen) % 2 == odd:
            yield chosen, sum(1 - x if i in chosen else x for i, x in enumerate(values))


def _walks(instance: Instance, root: int, inside: Collection[int]) -> list[tuple[int, ...]]:
    """Return the short walks from a node through a node set; they may repeat nodes and edges."""
    found: list[tuple[int, ...]] = [(root,)]
    for walk in found:
        if len(walk) <= _LONGEST:
            found += [(*walk, v) for v in instance.graph[walk[-1]] if v in inside]
    return found


def _steps(
    instance: Instance, *, as_sets: bool
) -> Iterator[tuple[int, tuple[int, ...], list[int]]]:
    """Yield each cluster, each short walk from it, and the cut's values along the walk."""
    for root in instance.nodes:
        clusters = [s for s in bisections(instance) if s >> root & 1]
        for walk, cluster in product(_walks(instance, root, instance.nodes), clusters):
            edges: Collection[Edge] = Walk(walk).edges
            edges = sorted(set(edges)) if as_sets else edges
            yield cluster, walk, [(cluster >> u ^ cluster >> v) & 1 for u, v in edges]


@_WALKS.claim(
    "At a cut, (19) is 1 if H is the walk's cut edges, and its ends then share a cluster; "
    "otherwise it is at most 0.",
    holds_as=_SHORT,
)
def expression_19(instance: Instance) -> Trials:
    for cluster, walk, values in _steps(instance, as_sets=False):
        crossed = tuple(i for i, x in enumerate(values) if x)
        for chosen, length in _lengths(values, odd=False):
            truth = length == 0 and cluster >> walk[-1] & 1 if chosen == crossed else length >= 1
            yield holds(truth, walk=walk, steps=chosen, mask=cluster)


def _walk_bounds_its_end(instance: Instance, *, as_sets: bool = False) -> Trials:
    """Compare (19) with whether the walk's end is in the root's cluster."""
    for cluster, walk, values in _steps(instance, as_sets=as_sets):
        best = max(1 - length for _, length in _lengths(values, odd=False))
        yield holds(best <= cluster >> walk[-1] & 1, walk=walk, cut=cut_of(instance, cluster))


lemma_23 = _WALKS.claim(
    "For a walk from the root to v and an even set H of its edges, (19) is at most z_v.",
    _walk_bounds_its_end,
    holds_as=_SHORT,
)
lemma_23_edge_sets = _CUTS.claim(
    "Lemma 23, with a walk read as printed: as a set of edges.",
    partial(_walk_bounds_its_end, as_sets=True),
    fails="This reads the notation P ⊆ E literally, which the authors are unlikely to mean. "
    "The walk r, u, r, v uses an edge twice but has it once in its set, which spoils the "
    "parity. The lemma holds when edges count as often as they are used.",
    kind="reading",
)


proposition_25 = MEMBERS.claim(
    "Every bisection knapsack walk inequality (21) is valid for P_B.", members_are_valid("walk")
)


@MEMBERS.claim(
    "Collected edge by edge, (21) has the coefficient Σ a_v over the walks through e, less "
    "2a_v for each that complements e."
)
def remark_after_proposition_25(instance: Instance) -> Trials:
    """Compare (21) with the form that follows Proposition 25, and trees with their walks."""
    for witness in islice(families.WALK.witnesses(instance), MOST_MEMBERS):
        parts = families.WALK.walk_sum(witness)
        pairs = [(parts.a[walk.path[-1]], walk) for walk in parts.walks]
        terms = [(e, a) for a, walk in pairs for e in walk.edges]
        terms += [(e, -2 * a) for a, walk in pairs for e in walk.complemented]
        total = parts.a.get(parts.root, 0) + sum(a for a, _ in pairs)
        rhs = total - parts.a0 - sum(a * len(walk.complemented) for a, walk in pairs)
        yield holds(instance.inequality(terms, ">=", rhs) == parts.inequality(instance), **witness)


remark_on_truncated_walks = MEMBERS.claim(
    "The walk inequalities stay valid when truncated by Lemma 3.",
    members_are_valid("truncated-walk"),
)


@MEMBERS.claim(
    "With an odd set U, a walk's length is at least z_v; the odd walk inequalities are valid.",
    given=_WALKS.words,
    holds_as=f"{_SHORT}, and {FIRST_MEMBERS}",
)
def remark_26(instance: Instance) -> Trials:
    for cluster, walk, values in _steps(instance, as_sets=False):
        for chosen, length in _lengths(values, odd=True):
            yield holds(length >= cluster >> walk[-1] & 1, walk=walk, steps=chosen, mask=cluster)
    yield from members_are_valid("odd-walk")(instance)


@_CUT_HULLS.erratum(
    "The odd cycle inequalities describe the cut polytope of a graph that cannot be "
    "contracted to K₅.",
    fails="The bounds are needed too, for each edge in no triangle. One edge has no cycle. The "
    "paper quotes this known result in passing, and leaves the bounds understood.",
    kind="reading",
    repair="The bounds and the odd cycle inequalities describe the cut polytope if and only if "
    "the graph cannot be contracted to K₅.",
)
def section_6_cut_polytope(instance: Instance, *, repaired: bool) -> Trials:
    if instance["capacity"] >= sum(instance["weight"]):
        rows = rows_of(instance, "odd-cycle", *(["bounds"] if repaired else []))
        missing = set(facets_of(instance)).difference(rows)
        trial = iff if repaired else implies
        yield trial(not has_k5_minor(instance.graph), not missing, facet=min(missing, default=None))


proposition_28 = GRAPHS.claim(
    "The odd cycle inequalities are valid for P_B.",
    members_are_valid("odd-cycle"),
    holds_as=FIRST_MEMBERS,
)


@_CUTS.claim(
    "For a path from r to a neighbour v, other than the edge rv, (22) is the odd cycle "
    "inequality of the path with rv, for the odd set H with rv."
)
def equation_22(instance: Instance) -> Trials:
    for root in instance.nodes:
        for path in paths_from(instance.adjacency, root):
            if len(path) > 2 and instance.graph.has_edge(root, path[-1]):
                closing = edge_of(root, path[-1])
                for walk in walks_along(path, odd=False):
                    terms = [*((e, -sign) for e, sign in walk.signs()), (closing, 1)]
                    row = instance.inequality(terms, "<=", len(walk.complemented))
                    cycle = {"cycle": (*path, root), "odd_set": (*walk.complemented, closing)}
                    yield holds(row == OddCycle().member(instance, cycle).inequality, **cycle)


def _star_beats_walks(instance: Instance, *, anywhere: bool = False) -> Trials:
    """Compare each walk's term with the star's; a ≥ 0 is free, so the sums compare as they do."""
    cycles: list[tuple[set[int], Inequality]] = [
        (set(member.numbered_witness["cycle"]), member.inequality)
        for member in OddCycle().generate(instance)
    ]
    for root in instance.nodes:
        for leaves in subsets(instance.graph[root], least=1):
            star = {root, *leaves}
            walks = _walks(instance, root, instance.nodes if anywhere else star)
            walks = [walk for walk in walks if walk[-1] in leaves]
            used = {e for walk in walks for e in Walk(walk).edges}
            used |= {edge_of(u, v) for u, v in combinations(star, 2)}
            for x in product(*((0, 1) if e in used else (0,) for e in instance.edges)):
                if all(row.holds(x) for nodes, row in cycles if nodes <= star):
                    for walk in walks:
                        values = [x[instance.columns[e]] for e in Walk(walk).edges]
                        least = min(length for _, length in _lengths(values, odd=False))
                        direct = x[instance.columns[root, walk[-1]]]
                        yield holds(least >= direct, star=star, walk=walk, point=x)


proposition_29 = _WALKS.claim(
    _PROPOSITION_29, _star_beats_walks, given="the walks stay inside G[V′]", holds_as=_SHORT
)
proposition_29_any_walks = _WALKS.claim(
    _PROPOSITION_29,
    partial(_star_beats_walks, anywhere=True),
    given="the walks may leave V′, as Definition 24 allows",
    fails="On a triangle with V′ = {r, v}, let only rv be 1. G[V′] has no cycle, and the walk "
    "through the third node gives v the term 1, where the star gives 0. This is the less "
    "likely reading of 'on V′'; with the walks inside G[V′] the proposition holds.",
    kind="reading",
)


@PAPER.on(_FIVE_CYCLE).claim(
    "On the 5-cycle, the point (½,½,0,0,0) satisfies the odd cycle inequalities, and the "
    "longer path from node 1 to node 3 gives the stronger walk inequality."
)
def example_30(instance: Instance) -> Trials:
    """Evaluate both paths from the first node to the third at the example's point."""
    x = instance.vector({(0, 1): Fraction(1, 2), (1, 2): Fraction(1, 2)})
    yield holds(all(row.holds(x) for row in rows_of(instance, "odd-cycle")))
    by_edge = dict(zip(instance.edges, x, strict=True))
    short, long = (
        {walk.complemented: 1 - walk.length(by_edge) for walk in walks_along(path, odd=False)}
        for path in ((0, 1, 2), (0, 4, 3, 2))
    )
    yield holds(list(short.values()) == [0, 0], values=list(short.values()))
    yield holds(len(long) == 4 and max(long.values()) == long[()] == 1, values=list(long.values()))

"""Section 7 up to Proposition 36: minorants and the capacity reduced walks."""

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import product

import networkx as nx

from facetlab.claims import Trials, facets_of, holds, listed_range, points_of
from facetlab.core import Budget, Instance, polytope_of
from facetlab.geometry import Inequality, Number, Point, PointSet, dot, truncate
from facetlab.graphs import Walk, mask_of, subsets

from ..families.recognition.search import find_weight_member
from ..model import CLUSTER_WEIGHT_MODEL, MODEL
from ..terms.cuts import bisections, cut_of, weight_of
from ..terms.minorants import star_minorants
from ..terms.walks import StarMinorant, Variant, WalkSum
from .settings import FIRST_MEMBERS, MEMBERS, PAPER, members_are_valid, weighted

_SUBGRAPHS = PAPER.on(
    weighted((1, 4), 2, unit_past=3, kind="all", samples=6),
    weighted((1, 6), 2, unit_past=4, kind="all", max_edges=7, samples=30),
)
_clusters = partial(weighted, kind="all", model=CLUSTER_WEIGHT_MODEL)
_CLUSTERS = PAPER.on(
    _clusters((1, 5), 2, unit_past=3, max_edges=6, samples=10),
    _clusters((1, 6), 2, unit_past=4, max_edges=8, samples=50),
)
EXAMPLE = MODEL.instance([(1, 3), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (6, 8)], capacity=4)
_TREE = listed_range("the tree 13 23 34 45 56 67 68 with unit weights and F = 4", EXAMPLE)
FIGURE_10 = PAPER.on(_TREE).holding("for our reconstruction of Figure 10")


@_SUBGRAPHS.claim(
    "If an edge uv is cut, the other nodes of a cluster weigh at most F − min(f_u, f_v)."
)
def section_7_separate_edge(instance: Instance) -> Trials:
    f = instance["weight"]
    for cluster, (u, v) in product(bisections(instance), instance.edges):
        if (cluster >> u ^ cluster >> v) & 1:
            rest = weight_of(instance, cluster & ~mask_of((u, v)))
            yield holds(rest <= instance["capacity"] - min(f[u], f[v]), edge=(u, v), mask=cluster)


def _part(instance: Instance, nodes: tuple[int, ...]) -> Instance:
    """Return the cluster weight instance that a node set induces; its labels are the numbers."""
    data = {"weight": [instance["weight"][v] for v in nodes], "capacity": instance["capacity"]}
    return Instance.build(CLUSTER_WEIGHT_MODEL, nodes, instance.inside(nodes), data)


def _minorants(part: Instance) -> Iterator[tuple[list[Fraction], Fraction]]:
    """Yield c and c₀ of each facet ``w ≥ c·x + c₀`` of a cluster weight polytope."""
    for row in facets_of(part):
        w, *others = row.coefficients
        if w < 0:
            yield [Fraction(c, -w) for c in others], Fraction(row.rhs, w)


@MEMBERS.claim(
    "The capacity reduced walk inequality (26) is valid for P_B.",
    holds_as=f"with disjoint stars {FIRST_MEMBERS}, and with one induced subgraph of any shape",
)
def proposition_31(instance: Instance) -> Trials:
    """Check (26) with stars, and with each facet minorant of each induced subgraph.

    In the second part each node of V′ takes a shortest path, with the H that is best at the cut.
    """
    yield from members_are_valid("capacity-reduced-walk")(instance)
    reach = {v: mask_of(nx.node_connected_component(instance.graph, v)) for v in instance.nodes}
    clusters = bisections(instance)
    for nodes in subsets(instance.nodes, least=2):
        part = _part(instance, nodes)
        for (c, c0), cluster in product(_minorants(part), clusters):
            inside = mask_of(i for i, v in enumerate(nodes) if cluster >> v & 1)
            rest = cluster & ~mask_of(nodes)
            walks = [weight_of(instance, rest & reach[r]) for r in instance.nodes if rest >> r & 1]
            left = max(walks, default=0) + dot(c, cut_of(part, inside)) + c0
            yield holds(left <= instance["capacity"], subgraph=nodes, minorant=c, mask=cluster)


def _beta(instance: Instance) -> dict[Point, int]:
    """Return β: for each cut, the least weight of a cluster that gives it."""
    least: dict[Point, int] = {}
    for cluster in bisections(instance):
        cut, weight = cut_of(instance, cluster), weight_of(instance, cluster)
        least[cut] = min(least.get(cut, weight), weight)
    return least


@_SUBGRAPHS.erratum(
    "At a bisection, the envelope of a subgraph equals the weight of its lighter shore.",
    fails="For a disconnected subgraph the proof's equation is only ≤, which is all that it "
    "needs, so the proposition stands. Several splits have the same cut, and β takes the "
    "least: two nodes without an edge have β = 0 even when they lie in different clusters.",
    kind="slip",
    repair="At a bisection, the envelope of a subgraph is at most the weight of its lighter shore.",
)
def proposition_31_proof(instance: Instance, *, repaired: bool) -> Trials:
    """Compare β of each induced subgraph with the lighter of its two shores.

    A cut is a vertex of the cube, so the convex envelope equals β there.
    """
    clusters = bisections(instance)
    for nodes in subsets(instance.nodes, least=1):
        part = _part(instance, nodes)
        beta = _beta(part)
        for cluster in clusters:
            inside = mask_of(i for i, v in enumerate(nodes) if cluster >> v & 1)
            lighter = min(weight_of(part, inside), weight_of(part, ~inside))
            value = beta[cut_of(part, inside)]
            truth = value <= lighter if repaired else value == lighter
            yield holds(truth, subgraph=nodes, mask=cluster, beta=value, lighter=lighter)


remark_32 = MEMBERS.claim(
    "The capacity reduced inequalities, even and odd, stay valid when truncated by Lemma 3.",
    members_are_valid("truncated-capacity-reduced-walk", "truncated-capacity-reduced-odd-walk"),
)
figures = PAPER.unchecked(
    "Figures 1 to 11.",
    "The figures are missing from the text. The tree of Figure 10 is inferred from the "
    "inequalities of Examples 33 and 49, and has the stated 74 facets.",
)


def example_counts(instance: Instance, *, stated: Mapping[str, int]) -> Trials:
    """Count each facet under the first kind that gives it, on the weight inequality."""
    kinds = [("walk", Variant()), ("truncated", Variant(truncated=True))]
    for odd, truncated in product((False, True), repeat=2):
        kinds.append(("reduced" + " odd" * odd, Variant("walks", odd, True, truncated)))
    polytope = polytope_of(instance)
    counts = Counter({"facets": polytope.hull.facet_count})
    for row, size in polytope.hull.orbits(polytope.group.on_variables):
        facet = polytope.facet(row)
        found = (name for name, variant in kinds if find_weight_member(facet, variant, Budget()))
        trivial = sum(map(bool, row.coefficients)) == 1
        counts["trivial" if trivial else next(found, "others")] += size
    counts["reduced, even or odd"] = counts["reduced"] + counts["reduced odd"]
    for name, number in stated.items():
        yield holds(counts[name] == number, kind=name, stated=number, computed=counts[name])


example_33 = FIGURE_10.claim(
    "The example has 74 facets: 14 trivial, 2 pure walk and 19 truncated walk facets.",
    partial(example_counts, stated={"facets": 74, "trivial": 14, "walk": 2, "truncated": 19}),
)
example_33_reduced = FIGURE_10.claim(
    "The 16 + 4 capacity reduced facets that the authors recognise, even or odd, are all that "
    "there are, and so 19 facets are in none of the paper's families.",
    partial(example_counts, stated={"reduced, even or odd": 20, "others": 19}),
    fails="The authors do not claim this: they say only that they could not yet recognise a "
    "rule for the 19. We add that their own construction gives six of those, so 26 in all.",
    kind="reading",
    ours=True,
    holds_as=FIGURE_10.holds_as,
)
example_33_reduced_repaired = FIGURE_10.claim(
    "Of the other facets, 26 are capacity reduced even walk facets, and 13 are in none of the "
    "paper's families.",
    partial(example_counts, stated={"reduced": 26, "reduced odd": 0, "others": 13}),
    repairs="example-33-reduced",
    ours=True,
)


def printed_row(
    instance: Instance, ends: list[int], stars: Mapping[int, Mapping[int, Number]]
) -> Inequality:
    """Return (26) with root 3, from the example's own node labels."""
    paths = nx.single_source_shortest_path(instance.graph, 2)
    walks = [Walk(tuple(paths[end - 1])) for end in ends]
    parts = [
        StarMinorant(c - 1, {v - 1: g for v, g in gamma.items()}) for c, gamma in stars.items()
    ]
    return WalkSum(2, dict.fromkeys(instance.nodes, 1), 4, walks, parts).inequality(instance)


@FIGURE_10.claim(
    "Inequality (1), reduced by x67 and truncated, is the facet x13 + x34 + x45 − x67 ≥ 0."
)
def example_33_facet(instance: Instance) -> Trials:
    row = printed_row(instance, [1, 4, 5], {6: {7: 1}})
    yield holds(star_minorants([1, 1], 0, [1]) == [{1: 1}])
    yield holds(row == Inequality.at_least([1, 0, 2, 1, 0, -1, 0], 0), row=row)
    yield holds(truncate(row) == Inequality.at_least([1, 0, 1, 1, 0, -1, 0], 0), row=row)
    yield holds(points_of(instance).is_facet(truncate(row)), row=row)


@_CLUSTERS.claim(
    "A valid row w + γ·x ≥ γ₀ of P_CW gives the affine minorant γ₀ − γ·x of the envelope, and "
    "a facet gives one that supports it.",
    holds_as="for affine minorants",
    given="P_CW is full-dimensional, so that a facet has one row.",
    note="(25) speaks of linear minorants, but the constant γ₀ cannot be dropped: it is "
    "negative for some facets, as on K4 with a₀ = 3. On a star with a(V) ≤ a₀ it is 0.",
)
def proposition_35(instance: Instance) -> Trials:
    """Compare each lower facet with β; the valid rows of that form follow from the facets."""
    if points_of(instance).equations:
        return
    beta = _beta(instance)
    for c, c0 in _minorants(instance):
        gaps = {cut: value - dot(c, cut) - c0 for cut, value in beta.items()}
        touched = PointSet([cut for cut in gaps if not gaps[cut]], ambient_dimension=len(c))
        supports = touched.dimension == len(c)
        yield holds(min(gaps.values()) >= 0 and supports, minorant=c, constant=c0)


@_CLUSTERS.claim("P_CW is symmetric about the hyperplane 2w = a(V).")
def proposition_36(instance: Instance) -> Trials:
    points, total = set(points_of(instance)), sum(instance["weight"])
    yield holds(points == {(total - w, *cut) for w, *cut in points})

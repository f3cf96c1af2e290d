"""Lemma 37 to Example 49: the cluster weight polytope of a star, and a use of its facets."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations, product
from random import Random

import networkx as nx

from facetlab.claims import Check, Range, holds, iff, implies, listed_range
from facetlab.claims.large import large_range, members_are_facets, members_to_try
from facetlab.claims.trials import Trials, all_facets, facet_iff, same_polyhedron
from facetlab.claims.truth import facets_of, is_large, members_of, points_of
from facetlab.core import Instance, Witness
from facetlab.geometry import Inequality, System
from facetlab.graphs import indicator, subsets

from ..model import CLUSTER_WEIGHT_MODEL
from ..terms.minorants import best_star_minorant, feasible_triples, has_heavy_centre, star_minorants
from .capacity_reduction import FIGURE_10, printed_row
from .settings import LOOSE, PAPER, weighted

_stars = partial(weighted, kind="stars", model=CLUSTER_WEIGHT_MODEL)
_HALVES = listed_range(
    "the star on 20 nodes with the weights 1, 1, 0, …, 0",
    CLUSTER_WEIGHT_MODEL.instance(nx.star_graph(19), weight=[1, 1] + [0] * 18, capacity=2),
)
_BINDING = PAPER.on(_stars((1, 4), 2, samples=10), _stars((1, 6), 2, samples=30))


def centres(instance: Instance) -> Iterator[tuple[int, list[int]]]:
    """Yield the centre and the leaves if the graph is a star; an edge has two centres."""
    for centre in instance.nodes:
        if instance.graph.degree[centre] == len(instance.edges) == len(instance.nodes) - 1:
            yield centre, [v for v in instance.nodes if v != centre]


def on_star(check: Check) -> Check:
    """Return a check of each centre with its leaves."""
    return lambda case, **options: (
        trial for star in centres(case) for trial in check(case, *star, **options)
    )


_STARS = (
    PAPER.through(on_star)
    .on(
        _stars((1, 4), 3, capacities=LOOSE, samples=15, sample_nodes=(5, 6)),
        _stars((1, 6), 3, capacities=LOOSE, samples=40, sample_nodes=(7, 8)),
    )
    .assuming("A star with centre r, and a(V) ≤ a₀", lambda i: sum(i["weight"]) <= i["capacity"])
)
_WEIGHTY = _STARS.assuming(
    "A star with centre r, a(V) ≤ a₀ and a ≠ 0", lambda i: 0 < sum(i["weight"]) <= i["capacity"]
)


def _large(count: int, most: int, *, heavy: bool = False) -> Range:
    def draw(graph: nx.Graph, random: Random) -> dict[str, object]:
        leaves = [random.randint(0, 3) for _ in range(len(graph) - 1)]
        weight = [sum(leaves) * heavy + random.randint(0, 3), *leaves]
        return {"weight": weight, "capacity": sum(weight)}

    words = f"stars (leaves of weight 0 to 3, a {'heavy' if heavy else 'light'} centre)"
    return large_range(
        CLUSTER_WEIGHT_MODEL, count, (20, most), words, lambda n, _: nx.star_graph(n - 1), draw
    )


_LIGHT = _WEIGHTY.plus(_large(1, 20), _large(5, 60))
_HEAVY = _WEIGHTY.plus(_large(1, 20, heavy=True), _large(5, 60, heavy=True))


@_STARS.claim(
    "Let a leaf v′ weigh a(V)/2. Every set with v′ and without r weighs a(V)/2 if and only if "
    "a_r = a_v′ and all other weights are 0."
)
def lemma_37(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    a = instance["weight"]
    for leaf in (v for v in leaves if 2 * a[v] == sum(a)):
        others = [a[v] for v in leaves if v != leaf]
        even = all(2 * (a[leaf] + sum(more)) == sum(a) for more in subsets(others))
        yield iff(a[leaf] == a[centre] and not any(others), even, centre=centre, leaf=leaf)


@_STARS.erratum(
    "P_CW has dimension |E| + 1 if a ≠ 0, and dimension |E| = |V| if a = 0.",
    kind="text-damage",
    fails="A star has |E| = |V| − 1, and the dimension |E| is right. The text cannot tell us "
    "whether the − 1 was lost from it or from the print.",
    repair="P_CW has dimension |E| + 1 if a ≠ 0, and dimension |E| = |V| − 1 if a = 0.",
)
def proposition_38(instance: Instance, centre: int, leaves: list[int], *, repaired: bool) -> Trials:
    dimension, edges = points_of(instance).dimension, len(instance.edges)
    if any(instance["weight"]):
        yield holds(dimension == edges + 1, dimension=dimension)
    else:
        yield holds(dimension == edges == len(instance.nodes) - repaired, dimension=dimension)


def _rows(instance: Instance, centre: int, *names: str) -> set[Inequality]:
    members = members_of(instance, *names)
    return {m.inequality for m in members if m.numbered_witness.get("centre", centre) == centre}


@_STARS.claim("If a = 0, then w = 0 and the bounds describe P_CW.")
def remark_after_proposition_38(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    if not any(instance["weight"]):
        rows, flat = _rows(instance, centre, "bounds"), instance.equation({"w": 1}, 0)
        yield same_polyhedron(System(len(instance.variables), rows, [flat]), points_of(instance))


@_LIGHT.plus(_HALVES, _HALVES).claim(
    "The bounds (27) are facets, except x_rv ≤ 1 for a single leaf with a_v = a_r = a(V)/2."
)
def proposition_39(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    a = instance["weight"]
    halves = [v for v in leaves if 2 * a[v] == 2 * a[centre] == sum(a)]
    few = [max(leaves, key=a.__getitem__), leaves[-1]] if is_large(instance) else leaves
    for leaf in few:
        lower = instance.inequality({(centre, leaf): 1}, ">=", 0)
        upper = instance.inequality({(centre, leaf): 1}, "<=", 1)
        yield facet_iff(True, instance, lower)
        yield facet_iff(halves != [leaf], instance, upper)


def are_facets(instance: Instance, centre: int, leaves: list[int], *, heavy: bool) -> Trials:
    """Test (30) and (31) if the centre is `heavy`, and else (28) and (29)."""
    a = instance["weight"]

    def draw(instance: Instance, random: Random) -> Witness:
        if heavy:
            return {"centre": centre}
        order = random.sample(leaves, len(leaves))
        size = bisect_right(list(accumulate(2 * a[v] for v in order)), sum(a))
        return {"centre": centre, "positive": order[:size], "critical": order[size]}

    for side in ("upper", "lower") if has_heavy_centre(a, centre, leaves) == heavy else ():
        every = members_to_try(instance, f"{'heavy-centre' if heavy else 'star'}-{side}", draw)
        own = {m.inequality: m for m in every if m.numbered_witness["centre"] == centre}
        yield holds(own, centre=centre)
        yield from members_are_facets(instance, own.values())


proposition_40 = _LIGHT.claim(
    "If the leaves outweigh the centre, (28) and (29) are facets for every feasible triple.",
    partial(are_facets, heavy=False),
)


@_WEIGHTY.claim("A feasible triple exists if and only if the leaves outweigh the centre.")
def remark_after_proposition_40(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    star = instance["weight"], centre, leaves
    yield iff(not has_heavy_centre(*star), any(feasible_triples(*star)), centre=centre)


proposition_41 = _HEAVY.claim(
    "If the centre weighs at least as much as the leaves, (30) and (31) are facets.",
    partial(are_facets, heavy=True),
)


def _facets(instance: Instance, sign: int) -> list[Inequality]:
    """Return the facets of the form (33), (34) or (35), for the sign 1, 0 or −1 of w."""
    facets = facets_of(instance)
    return [row for row in facets if max(-1, min(1, row.coefficients[0])) == sign]


@_WEIGHTY.claim("A facet w + γ·x ≤ γ₀ has |γ_v| ≤ a_v for each leaf v.")
def lemma_42(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    for row, leaf in product(_facets(instance, 1), leaves):
        gamma = Fraction(row.coefficients[instance.columns[centre, leaf]], row.coefficients[0])
        yield holds(abs(gamma) <= instance["weight"][leaf], row=row, leaf=leaf)


@_WEIGHTY.claim("A facet w + γ·x ≤ γ₀ has γ₀ = a(V) and Σ γ_v ≤ a_r.")
def lemma_43(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    a = instance["weight"]
    for row in _facets(instance, 1):
        w, *gamma = row.coefficients
        yield holds(row.rhs == w * sum(a) and sum(gamma) <= w * a[centre], row=row)


def _side(instance: Instance, centre: int, leaves: list[int], side: str) -> set[Inequality]:
    heavy = has_heavy_centre(instance["weight"], centre, leaves)
    return _rows(instance, centre, f"heavy-centre-{side}" if heavy else f"star-{side}")


def are_listed(instance: Instance, centre: int, leaves: list[int], *, sign: int) -> Trials:
    """Look for each facet of one form among the paper's rows."""
    rows = _rows(instance, centre, "bounds")
    if sign:
        rows = _side(instance, centre, leaves, "upper" if sign > 0 else "lower")
    return (holds(row in rows, row=row) for row in _facets(instance, sign))


proposition_44 = _WEIGHTY.claim(
    "Every facet that bounds w from above is (28) or (30).", partial(are_listed, sign=1)
)


@_WEIGHTY.claim(
    "Packing the leaves in order of falling x solves (41), which gives the largest w at x.",
    holds_as="at some points with the entries 0, ½ and 1",
)
def algorithm_greedy_minorant(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    """Compare the greedy solution of (41) with the hull's upper facets, at points of {0, ½, 1}."""
    a, facets = instance["weight"], _facets(instance, 1)
    for shift in range(2 ** len(leaves)):
        bits = indicator(shift, len(leaves) + 1)
        x = {v: Fraction(bits[i] + bits[i + 1], 2) for i, v in enumerate(leaves)}
        point = instance.vector({(centre, v): value for v, value in x.items()})
        highest = min(Fraction(row.slack(point), row.coefficients[0]) for row in facets)
        gamma = best_star_minorant(a, centre, x)
        yield holds(highest == sum(a) - sum(gamma[v] * x[v] for v in leaves), point=point)


@_WEIGHTY.erratum(
    "If one leaf can be the critical item, so can every leaf with the same value of x.",
    fails="A light leaf may never be the critical item, but the proof does not use this aside, "
    "and Proposition 44 stands. A leaf of weight 0 never fills the knapsack, and neither does "
    "the leaf of weight 1 when r, u, v weigh 1, 1, 3.",
    kind="slip",
    repair="If one leaf can be the critical item, so can every leaf with the same x and weight.",
)
def proposition_44_ties(
    instance: Instance, centre: int, leaves: list[int], *, repaired: bool
) -> Trials:
    """At a point with all x equal, every order is a sorting: compare who can be critical."""
    a = instance["weight"]
    critical = {leaf for _, leaf in feasible_triples(a, centre, leaves)}
    for u, v in combinations(leaves, 2):
        condition = {u, v} & critical and (a[u] == a[v] or not repaired)
        yield implies(condition, {u, v} <= critical, centre=centre, leaves=(u, v))


proposition_45 = _WEIGHTY.claim(
    "Every facet that bounds w from below is (29) or (31).", partial(are_listed, sign=-1)
)
proposition_46 = _WEIGHTY.claim(
    "Every facet without w is a bound (27).", partial(are_listed, sign=0)
)


@_WEIGHTY.claim(
    "The bounds describe P_CW together with (28) and (29) if the leaves outweigh the centre, "
    "and with (30) and (31) otherwise."
)
def theorem_47(instance: Instance, centre: int, leaves: list[int]) -> Trials:
    rows = _rows(instance, centre, "bounds")
    rows |= _side(instance, centre, leaves, "upper") | _side(instance, centre, leaves, "lower")
    yield same_polyhedron(
        System(len(instance.variables), sorted(rows)), points_of(instance), centre=centre
    )


@_BINDING.claim(
    "Every node set gives a point of P_CW if and only if a(V) ≤ a₀.",
    note="The remark also finds a description for a(V) > a₀ out of reach, even with unit "
    "weights. For those, cluster-weight/binding-star gives one, with a proof.",
)
def remark_48(instance: Instance) -> Trials:
    total = sum(instance["weight"])
    unlimited = replace(instance, values=(instance["weight"], total))
    same = points_of(instance).points == points_of(unlimited).points
    yield iff(total <= instance["capacity"], same)


@FIGURE_10.claim(
    "The capacity reduced inequalities (2) and (3) are facets of the polytope of Example 33."
)
def example_49(instance: Instance) -> Trials:
    minorant = {5: 1, 7: 1, 8: -1}
    yield holds(minorant in star_minorants(dict.fromkeys(range(5, 9), 1), 6, [5, 7, 8]))
    second = printed_row(instance, [1, 2], {4: {5: 1}, 6: {7: 1}})
    yield from all_facets(instance, [second, printed_row(instance, [1, 2, 4], {6: minorant})])

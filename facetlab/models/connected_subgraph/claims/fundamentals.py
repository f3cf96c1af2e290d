"""Section 2: trivial facets, components, lifting, and the positive coefficients of a facet."""

from itertools import islice, product
from random import Random

import networkx as nx

from facetlab.claims import Trials, holds, iff, implies, is_facet, is_large, points_of
from facetlab.claims.large import facets_exactly_if, judged, members_are_facets, members_to_try
from facetlab.core import Instance, Member, Witness
from facetlab.geometry import Inequality, dual_cone
from facetlab.graphs import independent_sets, members

from ..algorithms import facets_from_components, lifting_bounds, lifting_objective
from ..terms import independence_number, induced, positive
from .common import draw_orientation, facets, objective_from_points, seeds
from .settings import GRAPHS, PIECES, SPARSE, up_to

_ANY_SIZE = GRAPHS.plus(*SPARSE).plus(*PIECES)


def _draw_bound(instance: Instance, random: Random) -> Witness:
    return {"variable": random.choice(instance.nodes), "bound": random.choice(["lower", "upper"])}


@_ANY_SIZE.claim(
    "P(G) is full-dimensional, each y_v ≥ 0 is a facet, and y_v ≤ 1 is a facet if and only if "
    "G is connected."
)
def proposition_1(instance: Instance) -> Trials:
    connected = nx.is_connected(instance.graph)
    if not is_large(instance):
        yield holds(points_of(instance).dimension == len(instance.nodes))
    bounds = members_to_try(instance, "bounds", _draw_bound)
    for member, upper, facet in judged(instance, bounds, lambda m: m.inequality.rhs > 0):
        yield iff(connected, facet, member=member) if upper else holds(facet, member=member)


@GRAPHS.claim(
    "A facet's right side is non-negative, and is 0 if and only if the facet is some y_v ≥ 0."
)
def lemma_2(instance: Instance) -> Trials:
    lower_bounds = {instance.inequality({node: 1}, ">=", 0) for node in instance.nodes}
    for row in facets(instance):
        yield holds(row.rhs >= 0, facet=row)
        yield iff(row.rhs == 0, row in lower_bounds, facet=row)


def _with(row: Inequality, changes: dict[int, int]) -> Inequality:
    return Inequality([changes.get(v, a) for v, a in enumerate(row.coefficients)], row.rhs)


def _theorem_1_for_orientations(instance: Instance, parts: list[list[int]]) -> Trials:
    def on_each(member: Member) -> bool:
        row = member.inequality.coefficients
        return all(
            is_facet(induced(instance, p), Inequality([row[v] for v in p], 1)) for p in parts
        )

    drawn = islice(members_to_try(instance, "indegree", draw_orientation), 3)
    return facets_exactly_if(instance, drawn, on_each)


@GRAPHS.plus(*PIECES).claim(
    "An inequality is a facet of P(G) if and only if its part on each component is a facet of "
    "that component's polytope.",
    holds_as="for a sample of the rows",
    given="The right side is positive.",
    note="Tried on every row that meets either side, and on those that differ from one by ±1 "
    "in a coefficient. On the large graphs, the rows are indegree inequalities.",
)
def theorem_1(instance: Instance) -> Trials:
    parts = list(map(sorted, nx.connected_components(instance.graph)))
    if len(parts) == 1:
        return
    if is_large(instance):
        yield from _theorem_1_for_orientations(instance, parts)
        return
    pieces = [(part, facets(induced(instance, part))) for part in parts]
    # Every row that meets either side is here, and its neighbours stand for the rest.
    rows = sorted(
        {row for row in (*facets(instance), *facets_from_components(instance)) if row.rhs}
    )
    steps = product(rows, instance.nodes, (-1, 1))
    for row in (*rows, *(_with(row, {v: row.coefficients[v] + step}) for row, v, step in steps)):
        each = all(
            Inequality([row.coefficients[v] for v in part], row.rhs) in own for part, own in pieces
        )
        yield iff(each, row in facets(instance), row=row)


@GRAPHS.plus(*PIECES).claim(
    "If U has exactly one node of each component, then y(U) ≤ 1 is a facet."
)
def corollary_1(instance: Instance) -> Trials:
    parts = list(map(sorted, nx.connected_components(instance.graph)))

    def draw(_: Instance, random: Random) -> Witness:
        return {"representatives": [random.choice(part) for part in parts]}

    every = ({"representatives": chosen} for chosen in product(*parts))
    return members_are_facets(instance, members_to_try(instance, "clique", draw, every))


@GRAPHS.claim(
    "If S is independent, then y(S) ≤ 1 is a facet of P(G[S]).",
    note="S is taken to be non-empty: the graph without nodes has one point, and no facet.",
)
def corollary_2(instance: Instance) -> Trials:
    for chosen in map(members, independent_sets(instance.adjacency)[1:]):
        row = Inequality([1] * len(chosen), 1)
        yield holds(row in facets(induced(instance, chosen)), independent_set=chosen)


@up_to(6, samples=4).claim(
    "A facet of P(G − v) becomes a facet of P(G) when v gets the coefficient π₀ − ζ, where ζ "
    "is the greatest weight of a connected set through v."
)
def lemma_3(instance: Instance) -> Trials:
    for node, seed in seeds(instance):
        lifted = _with(seed, {node: seed.rhs - int(lifting_objective(instance, seed, node))})
        yield holds(lifted in facets(instance), seed=seed, lifted=lifted)


@up_to(6, samples=4).claim(
    "In lifting v into a facet of P(G − v), ζ = 0 if v is isolated, and otherwise "
    "π₀ ≤ ζ ≤ deg(v)·π₀.",
    given="π₀ > 0.",
)
def lemma_4(instance: Instance) -> Trials:
    for node, seed in seeds(instance):
        if seed.rhs > 0:
            low, high = lifting_bounds(instance, seed, node)
            objective = objective_from_points(instance, seed, node)
            yield holds(low <= objective <= high, seed=seed, node=node, objective=objective)


def _valid_rows_nonnegative_at(instance: Instance, node: int) -> list[Inequality]:
    """Return the extreme rays of the cone of valid inequalities with ``π_node ≥ 0``."""
    width = len(instance.nodes) + 1
    sign = [int(column == node) for column in range(width)]
    rays, _ = dual_cone([*points_of(instance).homogeneous.tolist(), sign], [], width)
    return [Inequality(ray[:-1], ray[-1]) for ray in rays]


@up_to(5, deep_edges=10).claim(
    "A valid inequality stays valid when a non-negative coefficient is moved onto a neighbour.",
    note="The move is linear, so trying the extreme rays of the cone of such inequalities "
    "covers all of them.",
)
def lemma_5(instance: Instance) -> Trials:
    for v in instance.nodes:
        for row, u in product(_valid_rows_nonnegative_at(instance, v), instance.graph[v]):
            moved = _with(row, {u: row.coefficients[u] + row.coefficients[v], v: 0})
            yield holds(points_of(instance).is_valid(moved), valid=row, u=u, v=v)


@GRAPHS.claim("No facet has positive coefficients at both ends of an edge.")
def lemma_6(instance: Instance) -> Trials:
    for row, (u, v) in product(facets(instance), instance.edges):
        yield implies(row.coefficients[u] > 0, row.coefficients[v] <= 0, facet=row, edge=(u, v))


@GRAPHS.claim("The greatest number of positive coefficients in a facet is α(G).")
def proposition_2(instance: Instance) -> Trials:
    most = max(len(positive(row)) for row in facets(instance))
    yield holds(most == independence_number(instance), most_positive_coefficients=most)


@GRAPHS.claim(
    "P(G) lies in the unit cube, which lies in α(G)·P(G), and both inclusions are sharp.",
    note="Sharp is checked as: a complete graph's polytope is the cube, and on no graph does "
    "a factor below α(G) suffice.",
)
def proposition_3(instance: Instance) -> Trials:
    alpha = independence_number(instance)
    yield holds(all(set(point) <= {0, 1} for point in points_of(instance)))
    # The greatest value of a row on the cube, against its right side in the scaled polytope.
    gaps = {
        row: alpha * row.rhs - sum(row.coefficients[v] for v in positive(row))
        for row in facets(instance)
    }
    for row, gap in gaps.items():
        yield holds(gap >= 0, facet=row)
    complete = not list(nx.non_edges(instance.graph))
    yield implies(complete, len(points_of(instance)) == 2 ** len(instance.nodes))
    yield holds(any(row.rhs and not gap for row, gap in gaps.items()))

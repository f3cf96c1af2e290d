"""Section 3: the integer program, its separation and the upper bounds."""

from collections.abc import Sequence
from itertools import combinations, permutations, product

import networkx as nx

from facetlab.claims import Trials, holds, iff, implies, row_of, rows_of, seeded
from facetlab.core import Instance, at_least, at_most
from facetlab.geometry import Inequality, Number, PointSet
from facetlab.graphs import indicator, mask_of, subsets

from ..algorithms import improved_prim_tree, prim_tree, refined_tree
from ..algorithms.heuristics import grown_from, spanning_extension
from ..algorithms.separation import subtour_cut, subtour_cuts
from ..model import MODEL
from .settings import (
    FRACTIONAL,
    GRAPHS,
    PAPER,
    WEIGHTED,
    every_k,
    fractional_points,
    lightest,
    optimum,
    trees_of,
    weight_of,
    weightings,
)


@GRAPHS.claim("For an edge S = {i, j}, (3.3) says x_ij <= y_i.")
def formula_3_4(instance: Instance) -> Trials:
    for edge in instance.edges:
        for i, j in (edge, edge[::-1]):
            linking = instance.inequality({edge: 1, i: -1}, "<=", 0)
            yield holds(row_of(instance, "subtour", S=edge, t=j) == linking, edge=edge)


def integer_solutions(instance: Instance, rows: Sequence[Inequality]) -> Trials:
    """Compare the 0/1 solutions of (3.1), (3.2) and some rows with the trees."""
    m, n, k = len(instance.edges), len(instance.nodes), instance["k"]
    choices = product(combinations(range(m), k), combinations(range(m, m + n), k + 1))
    vectors = (indicator(mask_of(x + y), m + n) for x, y in choices)
    points = PointSet(vectors, ambient_dimension=m + n)
    for point, slacks in zip(points, points.slack_matrix(rows).T, strict=True):
        yield iff((slacks >= 0).all(), MODEL.is_feasible(instance, point), point=point)


theorem_3_1 = GRAPHS.claim(
    "A 0/1 vector satisfies (3.1)-(3.3) exactly when it is that of a k-cardinality tree.",
    lambda instance: integer_solutions(instance, rows_of(instance, "subtour")),
    note="The theorem is the 'if'; the 'only if' is stated before it. Together they make "
    "(3.7) a formulation, and its linear program a relaxation.",
)


@GRAPHS.claim("The degrees outside S, x(delta(S)) and 2 x(gamma(S)) add up to 2 x(E).")
def identity_before_3_8(instance: Instance) -> Trials:
    for S in subsets(instance.nodes):
        degrees = ((1, instance.cut({i})) for i in instance.nodes if i not in S)
        rest = (1, instance.cut(S)), (2, instance.inside(S)), (-2, instance.edges)
        yield holds(not any(at_most(instance, 0, *degrees, *rest).coefficients), S=S)


@FRACTIONAL.erratum(
    "(3.3) says that 2 y(S) + x(delta(S)) + the degrees in S is at least 2 (x(E) + y_t).",
    kind="text-damage",
    fails="On the path with three nodes, the two differ once the degrees in S and outside it "
    "do. The identity just before sums over the complement, so an overbar seems to be lost.",
    repair="(3.8) is (3.3) when the degrees are summed outside S.",
)
def formula_3_8(instance: Instance, *, repaired: bool) -> Trials:
    for witness in MODEL.family("subtour").witnesses(instance):
        S, t = witness["S"], witness["t"]
        degrees = ((1, instance.cut({i})) for i in instance.nodes if (i not in S) == repaired)
        rest = (2, S), (1, instance.cut(S)), (-2, instance.edges), (-2, [t])
        rewritten = at_least(instance, 0, *degrees, *rest)
        for point in fractional_points(instance):
            alike = rewritten.holds(point) == row_of(instance, "subtour", S=S, t=t).holds(point)
            yield holds(alike, S=S, t=t, point=point)


def _slacks(instance: Instance, point: list[Number]) -> dict[tuple[frozenset[int], int], Number]:
    pairs = ((S, t) for S in subsets(instance.nodes) for t in S)
    return {(frozenset(S), t): row_of(instance, "subtour", S=S, t=t).slack(point) for S, t in pairs}


@PAPER.on(every_k(4, drawn="points", samples=10), FRACTIONAL.deep_range).claim(
    "A minimum (s, t)-cut gives the most violated (3.3) with t in S and s outside it.",
    note="Figure 3.1 is missing; the network is read off (3.8).",
    holds_as="for our reconstruction of the network",
)
def remark_before_theorem_3_2(instance: Instance) -> Trials:
    for point in fractional_points(instance):
        slacks = _slacks(instance, point)
        for s, t in permutations(instance.nodes, 2):
            found = subtour_cut(instance, point, s, t)
            least = min(slack for (S, own), slack in slacks.items() if own == t and s not in S)
            yield holds(slacks[frozenset(found), t] == least, s=s, t=t, point=point)


remark_gomory_hu = PAPER.unchecked(
    "Gomory-Hu algorithms do not apply, as the network changes with the pair.",
    "A remark on a method, with no formal statement.",
)


@FRACTIONAL.claim(
    "2n - 2 maximum flows find a most violated inequality (3.3).",
    given="The point satisfies (3.1), (3.2) and the bounds, so S = V is not violated.",
)
def theorem_3_2(instance: Instance) -> Trials:
    for point in fractional_points(instance):
        slacks = _slacks(instance, point)
        found = [slacks[frozenset(S), t] for S, t in subtour_cuts(instance, point)]
        least = min(slacks.values())
        few = len(found) <= 2 * len(instance.nodes) - 2
        yield implies(least < 0, few and min(found) == least, point=point)


@WEIGHTED.claim(
    "Prim's algorithm, stopped at k edges, gives a k-cardinality tree and so a bound U."
)
def algorithm_prim(instance: Instance) -> Trials:
    for weights in weightings(instance):
        if found := prim_tree(instance, weights):
            is_tree = set(found.edges) in map(set, trees_of(instance))
            yield holds(is_tree and found.weight == weight_of(found.edges, weights), w=weights)


@WEIGHTED.claim("Each of Prim's trees extends to a minimum spanning tree.")
def remark_prim_subtree(instance: Instance) -> Trials:
    if nx.is_connected(instance.graph):
        spanning = trees_of(MODEL.instance(instance.graph, k=len(instance.nodes) - 1))
        for weights in weightings(instance):
            best = lightest(spanning, weights)
            for root in instance.nodes:
                grown = grown_from(instance, weights, root)
                edges = frozenset(spanning_extension(instance, weights, grown))
                yield holds(edges in best and edges >= set(grown), root=root, weights=weights)


@WEIGHTED.claim(
    "Extending a tree to a spanning tree and taking its best subtree gives a bound no worse."
)
def algorithm_refinement(instance: Instance) -> Trials:
    for weights in weightings(instance):
        prim, improved = prim_tree(instance, weights), improved_prim_tree(instance, weights)
        least = optimum(instance, weights)
        if prim and improved and least is not None:
            yield holds(least <= improved.weight <= prim.weight, weights=weights)
            start = seeded(instance).choice(trees_of(instance))
            refined = refined_tree(instance, weights, start).weight
            yield holds(least <= refined <= weight_of(start, weights), start=start, weights=weights)

"""From Theorem 8 on: the indegree relaxation, how it compares with the other, and the tables."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial

import networkx as nx

from facetlab.claims import Range, best_value, holds, iff, implies, listed_range, seeded_vectors
from facetlab.claims.trials import Trials, describes, separation_trials
from facetlab.core import Instance
from facetlab.geometry import Generators, Inequality, Number

from ..algorithms import (
    contract_nonnegative_edges,
    heaviest_connected_set,
    indegree_formulation,
    indegree_relaxation,
    lp_bound,
    random_instance,
    separator_relaxation,
    split_instance,
)
from ..algorithms.experiments import RELAXATIONS, Weighted
from ..model import MODEL
from .settings import PAPER, on, up_to

Case = Mapping[str, int]

_UNPUBLISHED = "The random graphs and weights behind it are not published."
_ORDER = (
    "On instances of the same construction, IP ≤ Both ≤ Ind, Sep ≤ 0-1 ≤ 2·Sep, and Ind = IP on "
    "forests."
)
_OURS = "The instances are ours, so this illustrates the table and does not confirm its figures."


def _seeded(key: str, sizes: Iterable[int], percents: Iterable[int]) -> Range:
    """Return one seeded instance for each size and edge probability."""
    sizes, percents = list(sizes), list(percents)
    text = (
        f"one seeded instance for each {key} in {sizes} "
        f"and each edge probability in {percents} per cent"
    )
    cases = ({key: size, "percent": p, "seed": p} for size in sizes for p in percents)
    return listed_range(text, *cases)


_RANDOM = PAPER.on(_seeded("nodes", [50], [2, 10, 20]), _seeded("nodes", [50], range(1, 26, 3)))


@up_to(5, deep_edges=11).claim(
    "Pointing each edge at its end of lesser value gives a most violated indegree inequality, "
    "if any is violated.",
    holds_as="at seeded points",
    note="Tried on seeded points with entries from −1 to 1; the running time is not checked.",
)
def theorem_8(instance: Instance) -> Trials:
    rows = [row for row in indegree_relaxation(instance).inequalities if row.rhs]
    points = seeded_vectors(instance, 6, -1, 1, denominator=6)
    return separation_trials(instance, MODEL.family("indegree"), points, rows)


@up_to(5, deep_edges=10).claim(
    "The formulation F′(G) projects onto Q′(G), and has size O(m + n).",
    note="The size, variables and rows together, is checked against 3(m + n).",
)
def theorem_9(instance: Instance) -> Trials:
    extended, n, m = indegree_formulation(instance), len(instance.nodes), len(instance.edges)
    # F′(G) has few rows, so listing its generators is far quicker than projecting by programs.
    whole = extended.generators()
    parts = (whole.vertices, whole.rays, whole.lines)
    shadow = Generators(n, *([vector[:n] for vector in part] for part in parts)).system()
    found, expected = shadow.generators(), indegree_relaxation(instance).generators()
    yield holds(found == expected, vertices=found.vertices, rays=found.rays)
    size = extended.ambient_dimension + len(extended.inequalities)
    yield holds(size <= 3 * (m + n), size=size)


@up_to(6, deep_edges=15).claim("P(G) = Q′(G) if and only if G is a forest.")
def theorem_10(instance: Instance) -> Trials:
    rows = indegree_relaxation(instance).inequalities
    yield iff(nx.is_forest(instance.graph), describes(instance, rows))


@up_to(5, deep_edges=12).claim(
    "A clique inequality with a node on a cycle is no indegree inequality."
)
def proof_of_theorem_10(instance: Instance) -> Trials:
    indegree = set(indegree_relaxation(instance).inequalities)
    on_cycles = {node for cycle in nx.cycle_basis(instance.graph) for node in cycle}
    for member in MODEL.family("clique").generate(instance):
        meets = on_cycles & member.numbered_witness["representatives"]
        yield implies(meets, member.inequality not in indegree, row=member.inequality)


@on("the claw and K4 − e", nx.star_graph(3), nx.diamond_graph()).claim(
    "Only the indegree relaxation is the claw's polytope, and only the separator relaxation is "
    "that of K4 − e."
)
def example_claw_and_diamond(instance: Instance) -> Trials:
    is_claw = nx.is_isomorphic(instance.graph, nx.star_graph(3))
    yield holds(describes(instance, indegree_relaxation(instance).inequalities) == is_claw)
    yield holds(describes(instance, separator_relaxation(instance).inequalities) != is_claw)


@PAPER.on(listed_range("q from 1 to 6", *({"q": q} for q in range(1, 7)))).claim(
    "On K_q,q with weights 1 and 1 − q, the separator bound is at least q/2, while one "
    "indegree inequality shows the optimum to be 1."
)
def example_complete_bipartite(case: Case) -> Trials:
    q = case["q"]
    instance = MODEL.instance(nx.complete_bipartite_graph(q, q))
    weights, half = [1] * q + [1 - q] * q, [Fraction(1, 2)] * q + [Fraction(0)] * q
    yield holds(MODEL.family("separator").separate(instance, half) is None)
    yield holds(lp_bound(instance, weights, "separator") >= Fraction(q, 2))
    member = MODEL.family("indegree").member(instance, {"orientation": instance.edges})
    yield holds(member.inequality == Inequality(weights, 1))
    yield holds(best_value(instance, weights) == 1)


@up_to(5, deep_edges=9).claim(
    "Contracting the edges between nodes of non-negative weight keeps the optimum and the "
    "separator bound, and does not weaken the indegree bound.",
    holds_as="for seeded weights",
    note="The paper observes this in Tables 1 and 2; it is tried here for seeded weights.",
)
def remark_on_contraction(instance: Instance) -> Trials:
    for weights in seeded_vectors(instance, 2, -5, 5):
        smaller, merged = contract_nonnegative_edges(instance, weights)
        if len(merged) < len(weights):
            same = best_value(smaller, merged) == best_value(instance, weights)
            yield holds(same, weights=weights)
            change = [
                lp_bound(smaller, merged, name) - lp_bound(instance, weights, name)
                for name in ("separator", "indegree")
            ]
            yield holds(change[0] == 0 >= change[1], weights=weights, change=change)


remark_on_zero_gaps = PAPER.unchecked(
    "Both families together leave no gap on 122 of the 125 random instances, and on 123 after "
    "contraction.",
    _UNPUBLISHED,
)


def _split(case: Case) -> Weighted:
    return split_instance(case["percent"] / 100, q=case["q"], seed=case["seed"])


@PAPER.on(
    _seeded("q", range(1, 8), [30, 60, 80, 100]) + _seeded("q", [25], [100]),
    _seeded("q", range(1, 13), range(10, 101, 10)) + _seeded("q", [25], [10, 50, 100]),
).claim(
    "On the instances of Section 5.2 the optimum is 1, the separator bound is at least q/2, "
    "and the indegree bound is at most (q + 2)/3, with equality if p = 1, so never weaker.",
    given="The paper has q = 25. The bounds are tried for every q, and the comparison for "
    "q ≥ 4, which it needs.",
)
def remark_on_dominance(case: Case) -> Trials:
    q, (instance, weights) = case["q"], _split(case)
    indegree, separator = (lp_bound(instance, weights, name) for name in ("indegree", "separator"))
    yield holds(heaviest_connected_set(instance, weights)[0] == 1)
    yield holds(separator >= Fraction(q, 2), separator=separator)
    yield holds(indegree <= Fraction(q + 2, 3), indegree=indegree)
    yield implies(case["percent"] == 100, indegree == Fraction(q + 2, 3), indegree=indegree)
    yield implies(q >= 4, indegree <= separator, indegree=indegree, separator=separator)


table_1 = PAPER.unchecked("Mean LP bounds on random graphs G(50, p).", _UNPUBLISHED)


def _columns(instance: Instance, weights: list[Number]) -> list[Number]:
    """Return a table's row: 0-1, Ind, Sep, Both and IP."""
    bounds = [lp_bound(instance, weights, name) for name in RELAXATIONS]
    return [*bounds, heaviest_connected_set(instance, weights)[0]]


def _heaviest_subtree(instance: Instance, weights: list[Number]) -> Number:
    """Return a lower bound that owes nothing to a solver: the optimum on one spanning forest."""
    edges = sorted(instance.edges, key=lambda edge: -min(weights[v] for v in edge))
    graph = nx.Graph((u, v, {"weight": rank}) for rank, (u, v) in enumerate(edges))
    below = list(weights)
    for parent, child in reversed(list(nx.dfs_edges(nx.minimum_spanning_tree(graph)))):
        below[parent] += max(below[child], 0)
    return max(0, *below)


def _ordered(draw: Callable[[Case], Weighted], case: Case) -> Trials:
    instance, weights = draw(case)
    row = box, indegree, separator, both, optimum = _columns(instance, weights)
    yield holds(box == sum(max(weight, 0) for weight in weights), row=row)
    yield holds(_heaviest_subtree(instance, weights) <= optimum, row=row)
    yield holds(optimum <= both <= min(indegree, separator), row=row)
    yield holds(max(indegree, separator) <= box <= 2 * separator, row=row)
    yield implies(nx.is_forest(instance.graph), indegree == optimum, row=row)


def _drawn(case: Case) -> Weighted:
    return random_instance(case["percent"] / 100, nodes=case["nodes"], seed=case["seed"])


table_1_illustration = _RANDOM.claim(_ORDER, partial(_ordered, _drawn), ours=True, note=_OURS)
table_2 = PAPER.unchecked("The same bounds, after contraction.", _UNPUBLISHED)


def _merged(case: Case) -> Weighted:
    return contract_nonnegative_edges(*_drawn(case))


table_2_illustration = _RANDOM.claim(_ORDER, partial(_ordered, _merged), ours=True, note=_OURS)


@PAPER.on(listed_range("the table's last row", {"q": 25, "percent": 100, "seed": 0})).claim(
    "With q = 25 and p = 1 there are 925 edges, and the bounds 0-1, Ind, Sep, Both and IP are "
    "25, 9.0, 12.5, 6.9 and 1.0.",
    note="Exactly, they are 25, 9, 25/2, 323/47 and 1.",
)
def table_3(case: Case) -> Trials:
    instance, weights = _split(case)
    row = [len(instance.nodes), len(instance.edges), *_columns(instance, weights)]
    printed = map(Fraction, ["50", "925.0", "25", "9.0", "12.5", "6.9", "1.0"])
    yield holds([round(Fraction(value), 1) for value in row] == list(printed), row=row)


table_3_random_rows = PAPER.unchecked("Mean LP bounds for q = 25 and p < 1.", _UNPUBLISHED)
table_3_illustration = PAPER.on(
    _seeded("q", [8], range(10, 100, 20)), _seeded("q", [25], [10, 40, 70])
).claim(_ORDER, partial(_ordered, _split), ours=True, note=_OURS)

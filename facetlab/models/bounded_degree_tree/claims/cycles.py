"""Section 4.2: the descriptions on cycles, Algorithms 2 to 4, and the remark on Chvátal rank."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations

import networkx as nx

from facetlab.claims import Range, Setting, graph_range, holds, implies, listed_range
from facetlab.claims.setting import Stated
from facetlab.claims.trials import Trials, same_polyhedron, totally_dual_integral
from facetlab.claims.truth import best_value, facets_of, points_of, relaxation_of, rows_of
from facetlab.core import Instance, at_most, by_edge
from facetlab.geometry import Inequality, Number, System, compare, maximise
from facetlab.graphs import Edge

from ..algorithms.cycles import (
    CycleDual,
    alternating_edges,
    around,
    cycle_dual,
    cycle_primal,
    cycle_system,
)
from ..algorithms.trees import tree_system
from ..model import MODEL
from ..terms import network_of
from .printed_primal import as_printed, first_path
from .settings import REACHABLE, assumption_holds, swept, weightings, written

_RANDOM_WEIGHTS = 200

Primal = Callable[[Instance, Mapping[Edge, Number], CycleDual], set[Edge]]

_weightings = partial(weightings, all_up_to=5, samples=_RANDOM_WEIGHTS)


def _cycles(largest: int, *, reachable: bool = True) -> Range:
    return swept((3, largest), kind="cycles", spare=0, reachable=reachable)


_CYCLES = REACHABLE.on(_cycles(7), _cycles(9))


def _free_cycles(largest: int) -> Range:
    return graph_range(
        MODEL,
        (3, largest),
        kind="cycles",
        parameters=lambda graph: [{"root": 0, "capacity": 2}],
        parameters_text="capacity 2",
    )


def _case(instance: Instance) -> int | None:
    """Return which of the paper's four cases a cycle is, or None for any other instance."""
    net = network_of(instance)
    if not assumption_holds(instance) or any(len(net.star(v)) != 2 for v in net.nodes):
        return None
    unit_root = net.capacity[net.root] == 1
    return (1 if unit_root else 2) if net.units else (4 if unit_root else 3)


def _in_case(number: int) -> Setting:
    words = "c_r = 1 and |O| = 1", "c_r ≥ 2 and |O| = 1", "c_r ≥ 2 and O = ∅", "c_r = 1 and O = ∅"
    return _CYCLES.assuming(f"G is a cycle with {words[number - 1]}", lambda i: _case(i) == number)


_FREE = _in_case(3).on(_free_cycles(7), _free_cycles(8))
_WEIGHTED = _FREE.on(_free_cycles(8), _free_cycles(12)).noting(
    f"; all weights from −2 to 2 on up to 5 edges, else {_RANDOM_WEIGHTS} seeded random ones"
)


_ANY_CYCLES = REACHABLE.on(_cycles(7, reachable=False)).assuming(
    "G is a cycle, and every edge is reachable.", lambda i: _case(i) is not None
)


@_ANY_CYCLES.claim("On a cycle, O has at most one node.")
def cases_on_cycles(instance: Instance) -> Trials:
    yield holds(len(network_of(instance).units) <= 1)


def integral_description(instance: Instance, *, system: Callable[[Instance], System]) -> Trials:
    yield same_polyhedron(built := system(instance), points_of(instance))
    yield totally_dual_integral(built)


def _opened(instance: Instance) -> Instance:
    """Return the path that a cycle becomes when its node of O is split into two leaves."""
    net, twin = network_of(instance), len(instance.nodes)
    (unit,) = net.units
    edges = [(sum(e) - unit, twin) if e == net.star(unit)[0] else e for e in net.edges]
    return MODEL.instance(edges, root=net.root, capacity=[*net.capacity, 1])


@_in_case(1).erratum(
    "(4.1)–(4.5) describe the polytope, for some choice of the edge f_v at the node of O.",
    kind="reading",
    fails="The paper gives this case one sentence, and defines f_v only on trees, so it must "
    "mean that the node of O is split in two. Without that, two paths lead to the node, and "
    "(4.2) there says that one of them is never used.",
    repair="Once the node of O is split into two leaves, (4.1)–(4.5) are a totally dual "
    "integral description.",
)
def cycle_case_1(instance: Instance, *, repaired: bool) -> Trials:
    if repaired:
        # The edges of the opened cycle keep their order.
        yield from integral_description(instance, system=lambda i: tree_system(_opened(i)))
    else:
        star = instance.cut(network_of(instance).units)
        rows = [at_most(instance, 0, (1, star), (-1, [f])) for f in star]
        yield holds(any(map(points_of(instance).is_valid, rows)), inequalities=rows)


def every_family(instance: Instance) -> System:
    """Return the rows of all the paper's families."""
    return relaxation_of(instance, *(family.name for family in MODEL.families))


def _by_every_family(number: int) -> Stated:
    setting = _in_case(number).on(_cycles(6), _cycles(7))
    return setting.claim(
        "The paper's inequalities are a totally dual integral description.",
        partial(integral_description, system=every_family),
        note="The paper prints no system for this case, so all its families are taken together.",
        holds_as="with all the paper's families as the system",
    )


cycle_case_2, cycle_case_4 = map(_by_every_family, (2, 4))


@_FREE.claim(
    "Beside (4.19)–(4.22), the capacity rows and the other rows of (2.1)–(2.5) are redundant."
)
def system_4_19(instance: Instance) -> Trials:
    full = relaxation_of(instance, *MODEL.base, "matching-partition")
    yield holds(compare(cycle_system(instance), full) is None)


@_FREE.claim("An alternating edge set has a rooted matching-partition with M = F₊ and E(π) = F₋.")
def alternating_edge_sets(instance: Instance) -> Trials:
    edges, rows = around(instance)[1], set(rows_of(instance, "matching-partition"))
    for size in range(3, len(edges) + 1, 2):
        for chosen in combinations(edges, size):
            row = at_most(instance, 0, (1, chosen[1::2]), (-1, chosen[::2]))
            yield holds(row in rows, inequality=row)


def _alternates(signed: Sequence[Number]) -> bool:
    wanted = [(-1) ** (i + 1) for i in range(len(signed))]
    odd = len(signed) >= 3 and len(signed) % 2 == 1
    return odd and all(weight * sign > 0 for weight, sign in zip(signed, wanted, strict=True))


@_WEIGHTED.claim(
    "Algorithm 2 gives a largest alternating edge set, or the empty set if there is none."
)
def algorithm_2(instance: Instance) -> Trials:
    edges = around(instance)[1]
    for weights in _weightings(instance):
        given, found = by_edge(instance, weights), alternating_edges(instance, weights)
        signed = [given[edge] for edge in edges]
        sizes = range(max(3, len(found) + 2), len(edges) + 1, 2)
        longer = any(_alternates(part) for size in sizes for part in combinations(signed, size))
        proper = found == sorted(found, key=edges.index) and _alternates([given[e] for e in found])
        yield holds((proper or not found) and not longer, weights=weights)


@_WEIGHTED.claim(
    "If Algorithm 2 gives the empty set, the non-negative edges join every positive edge to "
    "the root."
)
def remark_after_algorithm_2(instance: Instance) -> Trials:
    net = network_of(instance)
    for weights in _weightings(instance):
        given = by_edge(instance, weights)
        reached = net.reached(net.root, (e for e in net.edges if given[e] >= 0))
        joined = all(reached.issuperset(e) for e in net.edges if given[e] > 0)
        yield implies(not alternating_edges(instance, weights), joined, weights=weights)


def _duals(instance: Instance) -> Iterator[tuple[Sequence[int], dict[Edge, Number], CycleDual]]:
    for weights in _weightings(instance):
        yield weights, by_edge(instance, weights), cycle_dual(instance, weights)


def _on_edge(instance: Instance, dual: CycleDual, edge: Edge, sign: int) -> Number:
    """Return the sum of β over the matchings (+1), or the partitions (−1), that have an edge."""
    column = instance.columns[edge]
    return sum(y for member, y in dual.beta if member.inequality.coefficients[column] == sign)


@_WEIGHTED.claim("Algorithm 3 gives a feasible dual solution.")
def proposition_4_4(instance: Instance) -> Trials:
    for weights, given, dual in _duals(instance):
        signs = min(dual.alpha, *dual.gamma.values(), *(y for _, y in dual.beta)) >= 0
        covered = (
            dual.alpha + _on_edge(instance, dual, e, 1) - _on_edge(instance, dual, e, -1)
            >= given[e] - dual.gamma[e]
            for e in instance.edges
        )
        yield holds(signs and all(covered), weights=weights)


@_WEIGHTED.claim("The value of Algorithm 3's dual solution is the weight of a heaviest tree.")
def algorithm_3(instance: Instance) -> Trials:
    for weights, _, dual in _duals(instance):
        value = (len(weights) - 1) * dual.alpha + sum(dual.gamma.values())
        yield holds(value == best_value(instance, weights), weights=weights, value=value)


@_WEIGHTED.claim(
    "Only positive edges are in a matching that is used or have γ > 0, only negative edges "
    "cross a partition that is used or have δ > 0, and an edge of weight 0 forces α = 0."
)
def equation_4_26(instance: Instance) -> Trials:
    for weights, given, dual in _duals(instance):
        for e, weight in given.items():
            up = _on_edge(instance, dual, e, 1) + dual.gamma[e]
            down = _on_edge(instance, dual, e, -1) + dual.delta[e]
            truth = (weight > 0 or not up) and (weight < 0 or not down)
            yield holds(truth and (weight or not dual.alpha), weights=weights, edge=e)


theorem_4_5 = _FREE.claim(
    "The system (4.19)–(4.22) is totally dual integral, and describes the polytope.",
    partial(integral_description, system=cycle_system),
)


def by_prefixes(instance: Instance, weights: Mapping[Edge, Number], dual: CycleDual) -> set[Edge]:
    return set(cycle_primal(instance, weights).edges)


def primal(instance: Instance, *, tree: Primal, optimal: bool = True) -> Trials:
    trees = set(points_of(instance))
    for weights, given, dual in _duals(instance):
        chosen = tree(instance, given, dual)
        truth = tuple(int(e in chosen) for e in instance.edges) in trees
        if optimal:
            truth = truth and sum(given[e] for e in chosen) == best_value(instance, weights)
        yield holds(truth, weights=weights, output=chosen)


algorithm_4 = _WEIGHTED.claim(
    "Algorithm 4 gives a heaviest rooted tree.",
    partial(primal, tree=as_printed),
    fails="On the triangle with the weights −1, 1, 0 on e_1, e_2, e_3, it returns {e_1, e_2} "
    "of weight 0, not {e_2, e_3} of weight 1. Its test γ ≥ 0 always passes, and where its "
    "two paths overlap it keeps the first, whichever is better. Theorem 4.5 stands.",
    kind="error",
)
algorithm_4_with_slack_test = _WEIGHTED.claim(
    "Algorithm 4 gives a heaviest rooted tree if its test γ ≥ 0 is read as δ = 0.",
    partial(primal, tree=partial(as_printed, slack_test=True)),
    fails="This variant is ours, and does not save the algorithm. With the weights 0, 1, 1 "
    "on a triangle, the two paths overlap in e_2, and the first one misses e_3. Nor does the "
    "algorithm's 'w.l.o.g.' help: the weights 1, 1, 0, 1, 1 on five edges are the same in "
    "both directions, and it finds weight 3 instead of 4.",
    kind="reading",
    ours=True,
)
algorithm_4_repaired = _WEIGHTED.claim(
    "The best pair of a prefix and a suffix of e_1 … e_n, with an edge between them, is a "
    "heaviest rooted tree.",
    partial(primal, tree=by_prefixes),
    repairs="algorithm-4",
)
theorem_4_5_proof_tree = _WEIGHTED.claim(
    "The output of Algorithm 4 is a rooted tree.", partial(primal, tree=as_printed, optimal=False)
)


@_WEIGHTED.erratum(
    "Algorithm 4's path has as many edges in M as in E(π), for each (M, π) with β > 0.",
    kind="slip",
    fails="The path can run through a whole alternating edge set, which has one edge more in "
    "E(π) than in M. It does on five edges with the weights −1, 1, −1, 1, 0. This comes from "
    "the test γ ≥ 0 of Algorithm 4 as printed; Theorem 4.5 stands.",
    same_cause_as="algorithm-4",
    repair="A heaviest tree has as many edges in M as in E(π), for each (M, π) with β > 0.",
)
def theorem_4_5_proof_equation(instance: Instance, *, repaired: bool) -> Trials:
    for weights, given, dual in _duals(instance):
        chosen = (by_prefixes if repaired else first_path)(instance, given, dual)
        point = [int(e in chosen) for e in instance.edges]
        for member, _ in dual.beta:
            yield implies(chosen, not member.inequality.slack(point), weights=weights, edges=chosen)


def has_rank_two(instance: Instance, row: Inequality) -> bool:
    """Say whether a facet has Chvátal rank at least 2 over (2.1)–(2.5).

    The first closure is a polyhedron that holds the full-dimensional hull. If it satisfies a facet
    of the hull, that is one of its own facets, and so a single cut: the relaxation's maximum of the
    facet's coprime row, rounded down.
    """
    return maximise(row.coefficients, relaxation_of(instance, *MODEL.base)).value >= row.rhs + 1


@REACHABLE.on(
    listed_range(
        "the star 01 12 13 14 with c = 1,2,1,1,1, and the cycle on 7 nodes with capacity 2",
        written("01 12 13 14", 1, 2, 1, 1, 1),
        written("01 12 23 34 45 56 06", *[2] * 7),
    )
).claim(
    "Some upload-capacity inequality on a tree, and some matching-partition inequality on a "
    "cycle, is a facet of Chvátal rank at least 2 over (2.1)–(2.5).",
    note="The remark names both families and both classes; it holds in this pairing. The "
    "conjectures chvatal-rank-on-trees and chvatal-rank-on-cycles say which members these are.",
)
def remark_on_chvatal_rank(instance: Instance) -> Trials:
    family = "upload-capacity" if nx.is_tree(instance.graph) else "matching-partition"
    rows = set(facets_of(instance)).intersection(rows_of(instance, family))
    yield holds(any(has_rank_two(instance, row) for row in rows), family=family)

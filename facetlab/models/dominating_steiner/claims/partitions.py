"""Section 5, up to Example 5.6: the partition inequalities on any graph."""

from dataclasses import replace
from fractions import Fraction

import networkx as nx

from facetlab.claims import Trials, are_valid, holds, implied, listed_range, points_of
from facetlab.core import Instance
from facetlab.geometry.operations import minimise, point_outside
from facetlab.graphs import mask_of, members, subsets
from facetlab.graphs.separators import (
    all_separators,
    is_minimal_separator,
    minimal_separators,
    parted_pairs,
)

from ..algorithms import alternating_cycle, integrality_gap, relaxation
from ..algorithms.program import with_bounds
from ..model import MODEL
from ..terms import at_least_one, partition_inequality, problem_of, s_degrees
from .common import program_and_6, program_and_7
from .settings import (
    GRAPHS,
    PAPER,
    SMALL_TWO_CONNECTED,
    TWO_CONNECTED,
    alternates,
    alternating_cycles,
    instances,
)

_TEN_CYCLE = MODEL.instance(nx.cycle_graph(10), terminals=[4, 8])
_FIGURE_6 = PAPER.on(listed_range("that instance", _TEN_CYCLE)).assuming(
    "G is the 10-cycle with T = {4, 8}, which fits the printed row; Figure 6 is missing",
    lambda instance: instance == _TEN_CYCLE,
)
_HEXAGON = listed_range("the alternating 6-cycle", alternating_cycle(3))
_GAPS = PAPER.on(alternating_cycles(3, 4), alternating_cycles(3, 6)).assuming(
    "G is the alternating cycle with k ≥ 3 terminals, and all weights are 1",
    lambda case: alternates(case) and len(case["terminals"]) >= 3,
)
_FEW_EDGES = instances((3, 7), "2-connected", max_edges=8)
_FEW_SETS = replace(SMALL_TWO_CONNECTED, deep_range=_FEW_EDGES)
_MINIMAL = "S is a minimal k,ℓ-separator for two terminals k and ℓ"


@TWO_CONNECTED.on(instances((3, 5), "2-connected"), _FEW_EDGES).claim(
    "A tree that spans the terminals has at least t_S − 1 edges between S and G − S."
)
def section_5_steiner_trees(instance: Instance) -> Trials:
    terminals, found = mask_of(instance["terminals"]), all_separators(instance.adjacency)
    for edges in subsets(instance.edges, least=1):
        nodes = mask_of(v for edge in edges for v in edge)
        if terminals & ~nodes or nodes.bit_count() != len(edges) + 1:
            continue
        for separator, parts in found.items() if nx.is_connected(nx.Graph(edges)) else ():
            crossing = sum((separator >> u ^ separator >> v) & 1 for u, v in edges)
            needed = sum(bool(part & terminals) for part in parts) - 1
            yield holds(crossing >= needed, tree=edges, separator=members(separator))


@GRAPHS.claim(
    "The S-degree of v is the number of components of G − S next to it, plus a proper "
    "fraction if v has a neighbour in S."
)
def remark_after_definition_5_2(instance: Instance) -> Trials:
    problem = problem_of(instance)
    for separator in range(problem.everything):
        parts = problem.components_without(separator)
        for v, degree in s_degrees(problem, separator).items():
            excess = degree - sum(bool(instance.adjacency[v] & part) for part in parts)
            alone = not instance.adjacency[v] & separator
            yield holds(excess == 0 if alone else 0 < excess < 1, separator=members(separator))


theorem_5_3 = SMALL_TWO_CONNECTED.claim(
    "The Steiner partition inequality (6) is valid for every node set S.", are_valid("partition")
)


@SMALL_TWO_CONNECTED.erratum(
    "The proof's last display, Σ (δ_S(v) − 1) y_v ≥ |T| − 1, is valid.",
    kind="slip",
    given="each terminal component of G − S is a single node, as the proof arranges",
    fails="The proof counts the terminals in S twice. On a triangle with two terminals and S = T, "
    "the row asks for both, though the third node alone is feasible. The theorem stands.",
    repair="The same row with |T ∖ S| in place of |T| is valid.",
    repair_given="each terminal component of G − S is a single node",
)
def proof_of_theorem_5_3(instance: Instance, *, repaired: bool) -> Trials:
    problem = problem_of(instance)
    for separator in range(problem.everything):
        parts = problem.components_without(separator)
        if all(part.bit_count() == 1 for part in parts if part & problem.terminals):
            terms = {v: degree - 1 for v, degree in s_degrees(problem, separator).items()}
            counted = problem.terminals & ~separator if repaired else problem.terminals
            row = instance.inequality(terms, ">=", counted.bit_count() - 1)
            yield holds(points_of(instance).is_valid(row), separator=members(separator), row=row)


@TWO_CONNECTED.erratum(
    "The inequality (3) for S, with the bounds, implies (6) for S.",
    kind="slip",
    given=_MINIMAL,
    fails="Lemma 3.3 is about sets of which no proper subset separates G. A node of a minimal "
    "k,ℓ-separator can miss a third component, and then its coefficient is below t_S − 1. The "
    "point of the remark stands: (6) for such a set follows from the inequalities (3) together.",
    repair="The inequalities (3) for S and its subsets, with the bounds, imply (6) for S.",
    repair_given=_MINIMAL,
)
def remark_after_theorem_5_3(instance: Instance, *, repaired: bool) -> Trials:
    found, terminals = all_separators(instance.adjacency), instance["terminals"]
    between = [
        separator for separator in found if problem_of(instance).terminal_count(separator) > 1
    ]
    for separator in between:
        pairs = (pair for pair in parted_pairs(found[separator]) if terminals.issuperset(pair))
        if any(is_minimal_separator(instance.adjacency, *pair, separator) for pair in pairs):
            used = [s for s in between if s & separator == s] if repaired else [separator]
            system = with_bounds(instance, (at_least_one(instance, s) for s in used))
            row = partition_inequality(instance, members(separator))
            yield from implied(system, [row], separator=members(separator))


@_GAPS.on(_HEXAGON).claim(
    "Each minimal separator has two nodes, y = 1/2 is optimal over (1)–(4), and it violates "
    "(6) for the set of the non-terminals.",
    holds_as="for our reconstruction of the figure",
    note="Figure 5 is missing; the text after the example shows that it is this cycle.",
)
def example_5_4(instance: Instance) -> Trials:
    halves, plain = [Fraction(1, 2)] * len(instance.nodes), relaxation(instance)
    others = [v for v in instance.nodes if v not in instance["terminals"]]
    yield holds(all(s.bit_count() == 2 for s in minimal_separators(instance.adjacency)))
    yield holds(plain.contains(halves) and minimise([1] * len(halves), plain).value == sum(halves))
    yield holds(not partition_inequality(instance, others).holds(halves))


@_GAPS.erratum(
    "Adding (6) to (1)–(4) raises the linear programming bound by the factor 2 − 1/k.",
    kind="error",
    fails="A feasible set can leave out a non-terminal and both its neighbours, so the "
    "optimum is 2k − 3, below the printed bound 2(k − 1). On the 6-cycle both bounds are 3. "
    "The ratio still tends to 2.",
    repair="The factor is 2 − 3/k.",
)
def remark_after_example_5_4_ratio(instance: Instance, *, repaired: bool) -> Trials:
    plain, stronger = integrality_gap(k := len(instance["terminals"]))
    ratio = Fraction(stronger, plain)
    yield holds(ratio == 2 - Fraction(3 if repaired else 1, k), ratio=ratio)


@_GAPS.claim("y = 1/2 is optimal over (1)–(4), with value k.")
def remark_after_example_5_4_halves(instance: Instance) -> Trials:
    plain, _ = integrality_gap(k := len(instance["terminals"]))
    yield holds(relaxation(instance).contains([Fraction(1, 2)] * 2 * k) and plain == k, value=plain)


@_GAPS.erratum(
    "y = (k − 1)/k is optimal once (6) is added, with value 2k − 2.",
    kind="error",
    same_cause_as="remark-after-example-5.4-ratio",
    fails="A feasible set can leave out a non-terminal and both its neighbours: 2k − 3 nodes.",
    repair="With (k − 2)/k on the terminals the point is optimal, with value 2k − 3.",
)
def remark_after_example_5_4_optimum(instance: Instance, *, repaired: bool) -> Trials:
    _, stronger = integrality_gap(k := len(instance["terminals"]))
    lowered = instance["terminals"] if repaired else ()
    point = [Fraction(k - 2 if v in lowered else k - 1, k) for v in instance.nodes]
    inside = program_and_6(instance).contains(point)
    yield holds(inside and sum(point) == stronger, point=point, optimum=stronger)


@_FEW_SETS.claim("With the bounds, (7) implies (6) for the same S.")
def remark_before_theorem_5_5(instance: Instance) -> Trials:
    for witness in MODEL.family("lifted partition").witnesses(instance):
        if chosen := witness["representatives"]:
            plain = partition_inequality(instance, witness["separator"])
            lifted = partition_inequality(instance, witness["separator"], chosen)
            yield from implied(with_bounds(instance, [lifted]), [plain])


theorem_5_5 = SMALL_TWO_CONNECTED.claim(
    "The lifted Steiner partition inequality (7) is valid for every S and all representatives.",
    are_valid("lifted partition"),
)


@_FIGURE_6.erratum(
    "Some point satisfies (1)–(4) and (7), yet violates y1 + y3 + y6 + y9 − y0 − y2 ≥ 1, which "
    "is (7) for S = {1, 3, 6, 9}.",
    kind="text-damage",
    fails="This is a misprint: the first '(7)' means (6), as the words 'Steiner partition "
    "inequalities' before it show. No point satisfies all of (7) and violates one of them.",
    repair="Some point satisfies (1)–(4) and (6), yet violates that row, so lifting "
    "strengthens (6).",
    holds_as="for our reconstruction of the figure",
)
def example_5_6(instance: Instance, *, repaired: bool) -> Trials:
    printed = instance.inequality({1: 1, 3: 1, 6: 1, 9: 1, 0: -1, 2: -1}, ">=", 1)
    member = MODEL.family("lifted partition").member(
        instance, {"separator": (1, 3, 6, 9), "representatives": (0, 2)}
    )
    point = point_outside((program_and_6 if repaired else program_and_7)(instance), printed)
    yield holds(member.inequality == printed and point is not None, row=printed)


figure_6 = PAPER.unchecked(
    "The point drawn in Figure 6 is such a point.",
    "The figure, with the point's values, is missing from the text.",
)

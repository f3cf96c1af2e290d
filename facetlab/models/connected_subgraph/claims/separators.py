"""Section 3: separator inequalities as facets, lifted, as flows, and when they suffice."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from random import Random

import networkx as nx

from facetlab.claims import graph_range, holds, iff, implies, listed_range, seeded_vectors
from facetlab.claims.large import connected_nodes, facets_exactly_if, members_to_try
from facetlab.claims.trials import Trials, describes, same_polyhedron, separation_trials
from facetlab.claims.truth import best_value, is_large, row_of
from facetlab.core import Instance, Member, Witness
from facetlab.geometry import Inequality, maximise, project
from facetlab.graphs import is_connected, mask_of, members, neighbourhood, reach, subsets
from facetlab.graphs.separators import (
    is_minimal_separator,
    minimal_part,
    nonadjacent_pairs,
    separates,
)

from ..algorithms import flow_formulation, lift, separator_lifting_objective, separator_relaxation
from ..model import MODEL
from ..terms import independence_number, positive
from .common import facets, feasible_sets, objective_from_points, seeds
from .settings import GRAPHS, PAPER, SPARSE, up_to

_CONNECTED = up_to(6, kind="connected").plus(*SPARSE)


@up_to(5).claim(
    "Maximum flows find a violated separator inequality whenever there is one.",
    holds_as="at seeded points",
    note="Tried on seeded points of the unit cube; the running time is not checked.",
)
def remark_on_separator_separation(instance: Instance) -> Trials:
    points = seeded_vectors(instance, 6, 0, 1, denominator=6)
    return separation_trials(instance, MODEL.family("separator"), points)


def _sets_between(instance: Instance, a: int, b: int) -> Iterator[int]:
    """Yield the node sets that avoid `a` and `b`, smallest first."""
    return map(mask_of, subsets(v for v in instance.nodes if v not in (a, b)))


@PAPER.on(listed_range("1 to 5 rungs", *({"rungs": k} for k in range(1, 6)))).claim(
    "There are graphs with α(G) = 2 in which two nodes have 2^(n/2 − 1) minimal separators.",
    holds_as="for our reconstruction of the figure",
    note="The figure is missing. From the text, it is two cliques, one through a and one "
    "through b, whose other nodes are matched by rungs.",
)
def figure_1(case: Mapping[str, int]) -> Trials:
    rungs = case["rungs"]
    a, b = 0, rungs + 1
    sides = [*combinations(range(b), 2), *combinations(range(b, 2 * b), 2)]
    instance = MODEL.instance([*sides, *((a + i, b + i) for i in range(1, b))])
    found = sum(
        is_minimal_separator(instance.adjacency, a, b, c) for c in _sets_between(instance, a, b)
    )
    yield holds(independence_number(instance) == 2)
    yield holds(found == 2 ** (len(instance.nodes) // 2 - 1), separators=found)


def _separator_row(instance: Instance, a: int, b: int, nodes: int) -> Inequality:
    """Return ``y_a + y_b − y(C) ≤ 1``, whether or not the set separates."""
    return row_of(instance, "separator", a=a, b=b, separator=members(nodes))


def _triples(instance: Instance) -> Iterator[tuple[int, int, int]]:
    if nx.is_connected(instance.graph):
        for a, b in nonadjacent_pairs(instance.adjacency):
            yield from ((a, b, nodes) for nodes in _sets_between(instance, a, b))


def _draw_separator(instance: Instance, random: Random) -> Witness:
    """Return a minimal separator round a connected set, half the time with a further node."""
    a, b = random.sample(instance.nodes, 2)
    side = mask_of(connected_nodes(instance.graph, random, random.randint(1, 12), [a]))
    nodes = neighbourhood(instance.adjacency, side)
    if not (side | nodes) >> b & 1:
        nodes = minimal_part(instance.adjacency, a, b, nodes)
        near = reach(instance.adjacency, nodes, -1) if random.random() < 0.5 else nodes
        nodes |= 1 << random.choice(members(near))
    return {"a": a, "b": b, "separator": members(nodes)}


def _is_minimal(member: Member) -> bool:
    a, b, nodes = (member.numbered_witness[key] for key in ("a", "b", "separator"))
    return is_minimal_separator(member.instance.adjacency, a, b, mask_of(nodes))


@_CONNECTED.claim(
    "y_a + y_b − y(C) ≤ 1 is a facet if and only if C is a minimal a,b-separator.",
    given="G is connected; a and b are distinct, not adjacent, and not in C.",
)
def theorem_2(instance: Instance) -> Trials:
    if is_large(instance) and nx.is_connected(instance.graph):
        drawn = members_to_try(instance, "separator", _draw_separator)
        yield from facets_exactly_if(instance, drawn, _is_minimal)
        return
    for a, b, nodes in _triples(instance):
        row = _separator_row(instance, a, b, nodes)
        yield iff(
            is_minimal_separator(instance.adjacency, a, b, nodes), row in facets(instance), row=row
        )


@up_to(6, kind="connected").claim(
    "Lifting C, and then the other components of G − C by distance from C, turns "
    "y_a + y_b ≤ 1 on the sides of a and b into the separator inequality.",
    given="G is connected, and C is a minimal a,b-separator.",
)
def proof_of_theorem_2(instance: Instance) -> Trials:
    for a, b, nodes in _triples(instance):
        if is_minimal_separator(instance.adjacency, a, b, nodes):
            sides = reach(instance.adjacency, 1 << a | 1 << b, ~nodes)
            distance = nx.multi_source_dijkstra_path_length(instance.graph, members(nodes))
            order = sorted(members(mask_of(instance.nodes) & ~sides), key=distance.__getitem__)
            lifted = lift(instance, _separator_row(instance, a, b, 0), order)
            yield holds(lifted == _separator_row(instance, a, b, nodes), order=order, lifted=lifted)


@up_to(6, samples=4).claim(
    "The algorithm of Section 3.2 gives ζ for a separator inequality: 0 if v is isolated, "
    "2 if it joins a to b outside C, and otherwise 1.",
    given="The inequality is a facet of P(G − v).",
    note="The running time is not checked.",
)
def proposition_4(instance: Instance) -> Trials:
    for node, seed in seeds(instance):
        if len(positive(seed)) == 2 and {seed.rhs, *map(abs, seed.coefficients)} <= {0, 1}:
            a, b = positive(seed)
            separator = [v for v in instance.nodes if seed.coefficients[v] < 0]
            found = separator_lifting_objective(instance, a, b, separator, node)
            yield holds(found == objective_from_points(instance, seed, node), seed=seed, node=node)


@PAPER.on(
    graph_range(MODEL, (1, 5), kind="all", samples=1),
    graph_range(MODEL, (1, 5), kind="all", samples=12),
).claim(
    "The flow formulation F(G) projects onto Q(G), and has size O(n²(m + n)).",
    note="The size, variables and rows together, is checked against 3n²(m + n).",
)
def proposition_5(instance: Instance) -> Trials:
    flows, n, m = flow_formulation(instance), len(instance.nodes), len(instance.edges)
    yield same_polyhedron(project(flows, instance.nodes), separator_relaxation(instance))
    size = flows.ambient_dimension + len(flows.inequalities) + len(flows.equations)
    yield holds(size <= 3 * n**2 * (m + n), size=size)


def _sides(instance: Instance) -> tuple[bool, bool]:
    """Return whether ``α(G) ≤ 2``, and whether ``P(G) = Q(G)``."""
    rows = separator_relaxation(instance).inequalities
    return independence_number(instance) <= 2, describes(instance, rows)


@GRAPHS.claim("P(G) = Q(G) if and only if α(G) ≤ 2.")
def theorem_3(instance: Instance) -> Trials:
    yield iff(*_sides(instance))


@GRAPHS.claim(
    "A heaviest connected set can be found in polynomial time, by a linear program over Q(G).",
    holds_as="for seeded weights",
    given="α(G) ≤ 2.",
    note="The program's optimum is checked, for seeded weights; the running time is not.",
)
def corollary_3(instance: Instance) -> Trials:
    if independence_number(instance) <= 2:
        relaxation = separator_relaxation(instance)
        for weights in seeded_vectors(instance, 4, -5, 5):
            bound = maximise(weights, relaxation).value
            yield holds(bound == best_value(instance, weights), weights=weights)


@GRAPHS.claim("If P(G) = Q(G), then α(G) ≤ 2.")
def lemma_7(instance: Instance) -> Trials:
    dense, equal = _sides(instance)
    yield implies(equal, dense)


@GRAPHS.claim("If a facet has exactly two positive coefficients, both equal its right side.")
def lemma_8(instance: Instance) -> Trials:
    for row in facets(instance):
        values = [row.coefficients[v] for v in positive(row)]
        yield implies(len(values) == 2, values == [row.rhs] * 2, facet=row)


def _crossings(instance: Instance) -> Iterator[tuple[int, int, int, list[int], list[int]]]:
    """Yield two nodes, a separator, the connected sets through both, and their induced paths.

    Every path contains an induced one, so these decide how few of some nodes a path can have.
    """
    connected = feasible_sets(instance)
    for a, b in nonadjacent_pairs(instance.adjacency):
        ends = 1 << a | 1 << b
        through = sorted((s for s in connected if s & ends == ends), key=int.bit_count)
        paths = [
            s
            for s in through
            if not any(is_connected(instance.adjacency, s ^ 1 << v) for v in members(s ^ ends))
        ]
        for separator in _sets_between(instance, a, b):
            if separates(instance.adjacency, a, b, separator):
                yield a, b, separator, through, paths


@GRAPHS.erratum(
    "If S′ is a minimal u,v-separator and a connected set D contains u and v, then some "
    "u–v path in G[D] has exactly one node of S′.",
    kind="slip",
    fails="The proof draws this from minimality alone, but minimality gives such a path in G, "
    "not in G[D]. Take the path u, c, c′, v as D, and add a detour from u to c′ and one from "
    "c to v: {c, c′} is a minimal separator, and D's only path has both. The lemma stands.",
    repair="Let S separate u from v, let A be u's component of G − S, and let S′ = N(A). If a "
    "connected set D contains u and v, some u–v path in G[D ∪ A] has exactly one node of S′.",
    note="In the proof, S is the set of negative coefficients, so the path's nodes in A cost "
    "nothing, and the validity of (8) follows as printed.",
)
def proof_of_lemma_8(instance: Instance, *, repaired: bool) -> Trials:
    for a, b, separator, through, paths in _crossings(instance):
        side = reach(instance.adjacency, 1 << a, ~separator) if repaired else 0
        crossed = neighbourhood(instance.adjacency, side) if repaired else separator
        if repaired or is_minimal_separator(instance.adjacency, a, b, separator):
            once = [path for path in paths if (path & crossed).bit_count() == 1]
            for chosen in through:
                found = any(not path & ~(chosen | side) for path in once)
                yield holds(found, ends=(a, b), separator=members(separator), D=members(chosen))


@GRAPHS.claim("A facet with exactly two positive coefficients is a separator inequality.")
def lemma_9(instance: Instance) -> Trials:
    separators = set(separator_relaxation(instance).inequalities)
    for row in facets(instance):
        yield implies(len(positive(row)) == 2, row in separators, facet=row)


@GRAPHS.erratum(
    "If a connected set D contains a and b, an a–b path in G[D] with fewest nodes of S has "
    "exactly one node of S_A and one of S_B.",
    kind="slip",
    given="S separates a from b; S_A and S_B, its nodes next to the components A of a and "
    "B of b, are disjoint. The proof's C is left out of the graph, as D avoids it.",
    fails="D need not contain A. Take the path a, s, s′, s″, b as D, with S = {s, s′, s″}, and "
    "add a detour from a to s′: both s and s′ are then in S_A. The lemma stands.",
    repair="Every a–b path in G[D ∪ A ∪ B] with fewest nodes of S has exactly one node of S_A "
    "and one of S_B.",
    repair_given="As for the printed step.",
    note="The inner nodes of A and B have coefficient 0, so the validity of (10) follows.",
)
def proof_of_lemma_9(instance: Instance, *, repaired: bool) -> Trials:
    for a, b, separator, through, paths in _crossings(instance):
        sides = [reach(instance.adjacency, 1 << end, ~separator) for end in (a, b)]
        near_a, near_b = (neighbourhood(instance.adjacency, side) for side in sides)
        for chosen in through if not near_a & near_b else ():
            within = chosen | sides[0] | sides[1] if repaired else chosen
            used = [path & separator for path in paths if not path & ~within]
            fewest = min(map(int.bit_count, used))
            fine = [
                (nodes & near_a).bit_count() == (nodes & near_b).bit_count() == 1
                for nodes in used
                if nodes.bit_count() == fewest
            ]
            # The printed step gets its weakest reading, and the repair its strongest.
            found = all(fine) if repaired else any(fine)
            yield holds(found, ends=(a, b), separator=members(separator), D=members(chosen))


@GRAPHS.claim("If α(G) ≤ 2, then P(G) = Q(G).")
def lemma_10(instance: Instance) -> Trials:
    yield implies(*_sides(instance))


@GRAPHS.claim("A facet with exactly one positive coefficient is a bound y_v ≤ 1.")
def proof_of_lemma_10(instance: Instance) -> Trials:
    for row in facets(instance):
        if len(nodes := positive(row)) == 1:
            yield holds(row == instance.inequality({nodes[0]: 1}, "<=", 1), facet=row)

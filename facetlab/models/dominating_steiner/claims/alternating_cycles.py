"""Section 5.1, up to Theorem 5.12: cycles on which terminals and non-terminals alternate."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, product

import networkx as nx

from facetlab.claims import Trials, holds
from facetlab.claims.relaxations import (
    gives_dominant,
    gives_minima,
    gives_polytope,
    implied_by_vertices,
    vertices_of,
)
from facetlab.core import Instance
from facetlab.geometry import Inequality, Number, System
from facetlab.geometry.operations import fractional_vertex, minimise
from facetlab.graphs import all_separators, mask_of, members, subsets

from ..algorithms import circular_system, cycle_description, relaxation
from ..algorithms.program import with_bounds
from ..terms import irreducible_sets, partition_inequality
from .common import bounds_and_7, lower_bounds_and_7, program_and_7
from .settings import ALTERNATING, CYCLES, GRAPHS, instances

_FEW_EDGES = GRAPHS.on(
    instances((3, 5), "2-connected", "all", max_edges=8),
    instances((3, 7), "2-connected", "all", max_edges=9),
)
_IRREDUCIBLE = "y is an irreducible solution of (PART), and so optimal for c = 0"

remark_before_section_5_1 = CYCLES.erratum(
    "On a cycle, (1)–(4) and the lifted partition inequalities describe the dominant of P.",
    gives_minima(program_and_7),
    kind="reading",
    given="read weakly, as: with the bounds, they give the optimum of non-negative objectives",
    fails="The sentence leaves out that no two terminals may be adjacent. On the 5-cycle with "
    "T = {0, 1}, the facet y0 + y1 + y3 ≥ 1 is missing. It only announces Section 5.1, where "
    "the paper itself says that adjacent terminals need more.",
    repair="The bounds and (7) describe P, given two more kinds of row: y(V) ≥ n − 2 on an odd "
    "cycle of terminals, and y(T) + y_1 − y_2 + … + y_{2k+1} ≥ 1 where T is the two ends of an "
    "edge.",
    repair_check=gives_polytope(cycle_description),
)


@CYCLES.claim("With the bounds, (7) defines the same polytope under the circular S-degree.")
def remark_after_definition_5_7(instance: Instance) -> Trials:
    circular, plain = circular_system(instance), bounds_and_7(instance)
    yield holds(vertices_of(instance, circular) == vertices_of(instance, plain))


def _part_rows(instance: Instance, *, stable: bool) -> Iterator[Inequality]:
    """Yield the rows of (PART*) as printed, for the separators that are stable or that are not."""
    terminals = mask_of(instance["terminals"])
    for separator, parts in all_separators(instance.adjacency).items():
        if stable != any(instance.adjacency[v] & separator for v in members(separator)):
            free = [members(part) for part in parts if not part & terminals]
            for chosen in product(*free):
                terms = dict.fromkeys(members(separator), 1) | dict.fromkeys(chosen, -1)
                yield instance.inequality(terms, ">=", len(parts) - len(free) - 1)


@lru_cache(maxsize=8)
def _part(instance: Instance, *, star: bool = False) -> System:
    others = _part_rows(instance, stable=False) if star else ()
    return with_bounds(instance, _part_rows(instance, stable=True), others)


@ALTERNATING.claim("(PART*) implies (1)–(4).")
def remark_before_lemma_5_8_relaxation(instance: Instance) -> Trials:
    rows = relaxation(instance).inequalities
    return implied_by_vertices(instance, _part(instance, star=True), rows)


remark_before_lemma_5_8_description = ALTERNATING.claim(
    "(PART*) is integral, and describes P.", gives_polytope(partial(_part, star=True))
)


@ALTERNATING.claim("The rows of (PART*) whose separator is not stable follow from the others.")
def lemma_5_8(instance: Instance) -> Trials:
    return implied_by_vertices(instance, _part(instance), _part_rows(instance, stable=False))


def _irreducible_vertices(instance: Instance) -> Iterator[Sequence[Number]]:
    """Yield the irreducible vertices of (PART); each irreducible point is a mixture of them."""
    part = _part(instance)
    for vertex in vertices_of(instance, part):
        below = [instance.inequality({v: 1}, "<=", vertex[v]) for v in instance.nodes]
        least = minimise([1] * len(vertex), with_bounds(instance, part.inequalities, below))
        if least.value == sum(vertex):
            yield vertex


@ALTERNATING.claim(
    "Each non-negative objective has an irreducible optimal solution in (PART).",
    note="Checked as: an irreducible vertex lies below each vertex.",
)
def remark_after_definition_5_9(instance: Instance) -> Trials:
    irreducible = list(_irreducible_vertices(instance))
    for vertex in vertices_of(instance, _part(instance)):
        below = (all(a <= b for a, b in zip(low, vertex, strict=True)) for low in irreducible)
        yield holds(any(below), point=vertex)


def _excess(instance: Instance, point: Sequence[Number], t: int) -> Number:
    """Return ``y_{t−1} + y_{t+1} − 1 − y_t``, which (8) sets to zero."""
    return sum(point[v] for v in instance.graph[t]) - 1 - point[t]


def _sign_of_excess(instance: Instance, *, sign: int) -> Trials:
    for vertex in _irreducible_vertices(instance):
        for t in sorted(instance["terminals"]):
            yield holds(sign * _excess(instance, vertex, t) >= 0, point=vertex, terminal=t)


lemma_5_10 = ALTERNATING.claim(
    "y_i ≥ y_{i−1} + y_{i+1} − 1 for each terminal i.",
    partial(_sign_of_excess, sign=-1),
    given=_IRREDUCIBLE,
)


def _lowering_stays_inside(instance: Instance, *, neighbours: bool) -> Trials:
    """Try the step of a proof on the vertices of the half of (PART) on which it is taken."""
    part, t = _part(instance), min(instance["terminals"])
    terms = dict.fromkeys(instance.graph[t], 1) | {t: -1}
    half = instance.inequality(terms, ">=" if neighbours else "<=", 1)
    for vertex in with_bounds(instance, part.inequalities, [half]).generators().vertices:
        lowered, moved = list(vertex), list(instance.graph[t]) if neighbours else [t]
        for v in moved:
            lowered[v] -= abs(Fraction(_excess(instance, vertex, t))) / len(moved)
        yield holds(part.contains(lowered), point=vertex, terminal=t)


proof_of_lemma_5_10 = ALTERNATING.claim(
    "If a solution of (PART) breaks (9) by ε, lowering both neighbours by ε/2 gives another.",
    partial(_lowering_stays_inside, neighbours=True),
)


lemma_5_11 = ALTERNATING.claim(
    "y_i ≤ y_{i−1} + y_{i+1} − 1 for each terminal i.",
    partial(_sign_of_excess, sign=1),
    given=_IRREDUCIBLE,
)
proof_of_lemma_5_11 = ALTERNATING.claim(
    "If a solution of (PART) breaks (12) by ε, lowering the terminal by ε gives another.",
    partial(_lowering_stays_inside, neighbours=False),
)
theorem_5_12 = ALTERNATING.erratum(
    "The inequalities (7) and y ≥ 0 describe the dominant of P.",
    gives_dominant(lower_bounds_and_7),
    kind="reading",
    fails="(7) has negative coefficients, so it is not valid for the dominant. On the 4-cycle "
    "with T = {0, 2}, the point (0, 2, 0, 0) lies above a feasible one and violates (7). This "
    "concerns the wording alone: the theorem's second sentence, that (PART) has an integer "
    "optimum for each non-negative objective, holds.",
    repair="The inequalities (7) and 0 ≤ y ≤ 1 describe P itself.",
    repair_check=gives_polytope(bounds_and_7),
)
theorem_5_12_in_other_words = ALTERNATING.claim(
    "Each non-negative objective has an integer optimal solution in (PART).", gives_minima(_part)
)


@ALTERNATING.claim(
    "The spanning trees B′ of the cycle G′ on the terminals correspond to the irreducible "
    "feasible sets I, and c′(B′) = c(I) + c(T)."
)
def proof_of_theorem_5_12_trees(instance: Instance) -> Trials:
    """Compare the sets, and the objectives coefficient by coefficient."""
    terminals = instance["terminals"]
    edges = [v for v in instance.nodes if v not in terminals]
    images = []
    for tree in combinations(edges, len(edges) - 1):
        inner = [t for t in terminals if set(instance.graph[t]) <= set(tree)]
        images.append(mask_of([*tree, *inner]))
        cost = [(u, 1) for v in tree for u in (v, *instance.graph[v])]
        cost += [(t, -1) for t in terminals]
        yield holds(instance.vector(cost) == instance.vector((v, 1) for v in (*tree, *inner)))
    yield holds(sorted(images) == sorted(irreducible_sets(instance)))


@_FEW_EDGES.erratum(
    "The bounds and the partition inequalities on the edges describe the spanning tree polytope.",
    kind="reading",
    fails="Taken literally it fails, since all three edges of a triangle satisfy the rows. "
    "The proof means, and needs, only that the system is integral and that its minimal points "
    "are the trees.",
    repair="They describe the convex hull of the edge sets that contain a spanning tree.",
)
def proof_of_theorem_5_12_tree_polytope(instance: Instance, *, repaired: bool) -> Trials:
    from sympy.utilities.iterables import multiset_partitions

    edges, size = instance.edges, len(instance.nodes)
    units = [[int(edge == other) for other in edges] for edge in edges]
    rows = [row for unit in units for row in (Inequality(unit, 1), Inequality.at_least(unit, 0))]
    for classes in multiset_partitions(list(instance.nodes)):
        crossing = [int(not any(u in c and v in c for c in classes)) for u, v in edges]
        rows.append(Inequality.at_least(crossing, len(classes) - 1))
    spanning = [
        [int(edge in chosen) for edge in edges]
        for chosen in subsets(edges, least=size - 1)
        if (repaired or len(chosen) == size - 1)
        and len(graph := nx.Graph(chosen)) == size
        and nx.is_connected(graph)
    ]
    vertices = set(System(len(edges), rows).generators().vertices)
    different = sorted(vertices ^ set(map(tuple, spanning)))
    yield holds(not different, by_edge=different[:1])


@ALTERNATING.claim("(MT) and (PARTE) have the same solutions, and their vertices are integral.")
def proof_of_theorem_5_12_systems(instance: Instance) -> Trials:
    size = len(instance.nodes)
    links = [
        instance.equation(dict.fromkeys(instance.graph[t], 1) | {t: -1}, 1)
        for t in instance["terminals"]
    ]
    others = [v for v in instance.nodes if v not in instance["terminals"]]
    rows = [partition_inequality(instance, separator) for separator in subsets(others, least=2)]
    mt = System(size, with_bounds(instance, rows).inequalities, links)
    parte = System(size, _part(instance, star=True).inequalities, links)
    yield holds(vertices_of(instance, mt) == vertices_of(instance, parte))
    yield holds(fractional_vertex(mt) is None)

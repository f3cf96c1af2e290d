"""The rest of Section 5: cycles with any terminals, and the indegree inequalities."""

from functools import partial

import networkx as nx

from facetlab.claims import Trial, Trials, are_valid, holds, iff, implied, listed_range
from facetlab.claims.relaxations import gives_dominant, gives_polytope, vertices_of
from facetlab.claims.truth import facets_of, points_of, rows_of
from facetlab.core import Instance
from facetlab.geometry import Inequality, System, dominant, point_outside
from facetlab.graphs import closed_neighbourhood, mask_of, members
from facetlab.graphs.orientations import indegrees, orientations

from ..algorithms import extended_formulation, relaxation
from ..algorithms.cycles import subdivided
from ..model import MODEL
from ..terms import irreducible_sets, problem_of, terminal_edges
from .common import bounds_and_7, indegree_is_implied, lower_bounds_and_7, program_and_7
from .settings import ADJACENT_CYCLES, CYCLES, PAPER, SMALL_TWO_CONNECTED, STABLE_CYCLES, instances

_ADJACENT = ADJACENT_CYCLES.on(instances((3, 5), "cycles"), instances((3, 7), "cycles"))
_PENTAGON = listed_range(
    "the 5-cycle of terminals", MODEL.instance(nx.cycle_graph(5), terminals=range(5))
)
_TREES = PAPER.on(
    instances((1, 7), "trees", "none", samples=3), instances((1, 9), "trees", "none", samples=5)
).assuming(
    "G is a tree; without terminals, P is the connected subgraph polytope",
    lambda instance: not instance["terminals"] and nx.is_tree(instance.graph),
)
_ONE_SOURCE = "Without the nodes of indegree 2, each component has exactly one node of indegree 0."


def _stretches(instance: Instance) -> list[int]:
    """Return the components of ``G − T``."""
    problem = problem_of(instance)
    return problem.components_without(problem.terminals)


@STABLE_CYCLES.claim("An irreducible integer solution is constant on each component of G − T.")
def lemma_5_13(instance: Instance) -> Trials:
    for chosen in irreducible_sets(instance):
        whole = all(chosen & part in (0, part) for part in _stretches(instance))
        yield holds(whole, chosen=members(chosen))


@STABLE_CYCLES.claim(
    "A feasible set holds all components of G − T but at most one. It is irreducible if and "
    "only if it leaves out exactly one component and the two terminals next to it."
)
def proof_of_lemma_5_13(instance: Instance) -> Trials:
    problem, irreducible = problem_of(instance), irreducible_sets(instance)
    gaps = [closed_neighbourhood(instance.adjacency, part) for part in _stretches(instance)]
    for chosen in problem.feasible_sets():
        yield holds(sum(bool(part & ~chosen) for part in _stretches(instance)) <= 1)
        one_gap = problem.everything ^ chosen in gaps
        yield iff(one_gap, chosen in irreducible, chosen=members(chosen))


@_ADJACENT.on(_PENTAGON).claim(
    "With adjacent terminals (7) can fall short: in the example, y(V) ≥ 3 is a facet of the "
    "dominant of P that the lifted partition inequalities do not imply.",
    holds_as="for our reconstruction of the figure",
    note="The figure is missing; we take it to be the 5-cycle of terminals. Most cycles with "
    "adjacent terminals need nothing beyond (7): see remark-before-section-5.1-repaired.",
)
def figure_12(instance: Instance) -> Trials:
    row = Inequality.at_least([1] * len(instance.nodes), 3)
    needed = row in dominant(points_of(instance)).inequalities
    yield holds(needed and point_outside(program_and_7(instance), row) is not None)


@_ADJACENT.erratum(
    "Put a new non-terminal between each two adjacent terminals. The irreducible solutions "
    "then correspond exactly: a new node is chosen if and only if a terminal next to it is.",
    kind="slip",
    fails="It fails in one degenerate case. If the only terminals are the ends of one edge, "
    "the new node dominates both. It is then a solution on its own, at no cost, that stands "
    "for the empty set.",
    repair="The irreducible solutions correspond in that way.",
    repair_on=ADJACENT_CYCLES,
    repair_given="there are at least three terminals",
)
def remark_before_theorem_5_14(instance: Instance, *, repaired: bool) -> Trials:
    if repaired and len(instance["terminals"]) < 3:
        return
    added = list(enumerate(terminal_edges(instance), len(instance.nodes)))
    images = [
        chosen | mask_of(new for new, edge in added if chosen & mask_of(edge))
        for chosen in irreducible_sets(instance)
    ]
    different = sorted(set(images) ^ set(irreducible_sets(subdivided(instance))))
    yield holds(not different, unmatched=[members(chosen) for chosen in different])


theorem_5_14 = STABLE_CYCLES.erratum(
    "The inequalities (7) and the bounds describe the dominant of P.",
    gives_dominant(bounds_and_7),
    kind="reading",
    same_cause_as="theorem-5.12",
    fails="The dominant is unbounded, and neither y ≤ 1 nor (7) is valid for it. On the 4-cycle "
    "with T = {0, 2}, it holds (0, 2, 0, 0). This concerns the wording alone: Theorem 5.12 "
    "explains the phrase as giving the optimum of each non-negative objective, and that holds.",
    repair="The inequalities (7) and the bounds describe P itself.",
    repair_check=gives_polytope(bounds_and_7),
)


def _projects_onto_p(instance: Instance, system: System) -> Trial:
    size, points = len(instance.nodes), points_of(instance)
    vertices = vertices_of(subdivided(instance), system)
    facets = facets_of(instance)
    outside = [v for v in vertices if not all(row.holds(v[:size]) for row in facets)]
    missed = sorted(set(points) - {vertex[:size] for vertex in vertices})
    small = system.ambient_dimension <= 2 * size
    return holds(small and not outside and not missed, point=outside[:1], missed=missed[:1])


@_ADJACENT.erratum(
    "With a new non-terminal between each two adjacent terminals, (7) and the bounds are an "
    "extended formulation of P with at most 2n variables.",
    kind="slip",
    same_cause_as="remark-before-theorem-5.14",
    fails="On a triangle with two terminals, the new node alone satisfies the system and "
    "projects to the empty set, which lies in neither P nor its dominant.",
    repair="With at least three terminals, that system is an extended formulation of P.",
)
def theorem_5_14_extension(instance: Instance, *, repaired: bool) -> Trials:
    if not repaired or len(instance["terminals"]) >= 3:
        yield _projects_onto_p(instance, bounds_and_7(subdivided(instance)))


@_ADJACENT.claim(
    "Projecting the extended formulation gives a complete description in the original variables.",
    holds_as="in a repaired form",
    given="the formulation is `extended_formulation`, which adds rows where T is one edge",
)
def remark_after_theorem_5_14(instance: Instance) -> Trials:
    yield _projects_onto_p(instance, extended_formulation(instance))


section_5_2_validity = SMALL_TWO_CONNECTED.claim(
    "The indegree inequality of every orientation is valid.", are_valid("indegree")
)
section_5_2_trees = _TREES.claim(
    "The indegree inequalities give all non-trivial facets (Korte, Lovász and Schrader).",
    gives_polytope(partial(relaxation, families=["bounds", "indegree"])),
)


@CYCLES.erratum(
    "The lifted Steiner partition inequalities (7) imply the indegree inequalities.",
    kind="reading",
    given="y ≥ 0",
    fails="The theorem takes the bounds for granted, as (PART) has them. The proof's last "
    "step uses y ≤ 1, which (7) alone does not imply.",
    repair="The inequalities (7) and the bounds imply the indegree inequalities.",
    repair_check=indegree_is_implied,
)
def theorem_5_15(instance: Instance) -> Trials:
    return implied(lower_bounds_and_7(instance), rows_of(instance, "indegree"))


@CYCLES.erratum(
    _ONE_SOURCE,
    kind="reading",
    fails="A directed cycle has no such node. Its inequality is 0 ≤ 1, so no harm is done.",
    repair=_ONE_SOURCE,
    repair_given="the orientation is not a directed cycle",
)
def proof_of_theorem_5_15(instance: Instance, *, repaired: bool) -> Trials:
    for arcs in orientations(instance.edges):
        degrees = indegrees(len(instance.nodes), arcs)
        sources, sinks = (mask_of(v for v in instance.nodes if degrees[v] == d) for d in (0, 2))
        if sinks or not repaired:
            parts = problem_of(instance).components_without(sinks)
            yield holds(all((part & sources).bit_count() == 1 for part in parts), orientation=arcs)

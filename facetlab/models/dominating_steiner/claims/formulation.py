"""Sections 2 and 3: the integer program, and basic properties."""

from itertools import product
from typing import TypedDict

from facetlab.claims import gives_polytope, holds, iff, listed_range, seeded_vectors
from facetlab.claims.large import judged, members_to_try
from facetlab.claims.trials import Trials, separation_trials
from facetlab.claims.truth import binary_points, points_of, rows_of
from facetlab.core import Instance, Member
from facetlab.graphs import Edge, graph_on, mask_of, members, subtrees
from facetlab.graphs.separators import is_minimal_separator, minimal_separators

from ..algorithms import block_description
from ..model import MODEL
from .common import draw_separator
from .settings import CONNECTED, GRAPHS, NECKLACES, PAPER, TWO_CONNECTED

SEPARATOR = MODEL.family("separator")

_Example = TypedDict(
    "_Example",
    {"nodes": int, "edges": list[Edge], "terminals": list[int], "chosen": list[int], "class": int},
)


def _on_the_square(terminals: list[int], chosen: list[int], number: int) -> _Example:
    edges = [(0, 1), (1, 2), (2, 3), (0, 3)]
    return {"nodes": 4, "edges": edges, "terminals": terminals, "chosen": chosen, "class": number}


_ONE_CLASS_EACH = listed_range(
    "one example on the 4-cycle for each class",
    _on_the_square([0, 2], [1, 3], 1),
    _on_the_square([0, 1], [0, 2], 2),
    _on_the_square([0, 2], [0, 2], 3),
    _on_the_square([0, 1], [], 4),
)


@CONNECTED.claim(
    "The node-cut inequalities (1)–(3) can be separated in polynomial time.",
    holds_as="at seeded points",
    note="Checked: minimum cuts find a most violated row at a seeded point.",
)
def section_2_separation(instance: Instance) -> Trials:
    return separation_trials(instance, SEPARATOR, seeded_vectors(instance, 1, 0, 1, denominator=4))


@CONNECTED.claim(
    "A 0/1 vector is a connected set that dominates T if and only if it satisfies (1)–(4)."
)
def section_2_formulation(instance: Instance) -> Trials:
    solutions = binary_points(instance, rows_of(instance, *MODEL.base))
    feasible = set(points_of(instance))
    for point in product((0, 1), repeat=len(instance.nodes)):
        yield iff(point in solutions, point in feasible, point=point)


@PAPER.on(_ONE_CLASS_EACH).claim(
    "Leaving out any one of the classes (1)–(4) admits an infeasible 0/1 vector.",
    holds_as="for our reconstruction of the figure",
    note="The figure is missing from the text, so the examples are ours.",
)
def figure_2(case: _Example) -> Trials:
    instance = MODEL.instance(graph_on(case["nodes"], case["edges"]), terminals=case["terminals"])
    point = [int(v in case["chosen"]) for v in instance.nodes]
    violated = {
        1 + len(member.numbered_witness["ends"] & instance["terminals"])
        for member in SEPARATOR.generate(instance)
        if not member.inequality.holds(point)
    }
    if MODEL.family("domination").separate(instance, point):
        violated.add(4)
    yield holds(violated == {case["class"]} and not MODEL.is_feasible(instance, point))


def _has_full_dimension(instance: Instance) -> Trials:
    yield holds(points_of(instance).dimension == len(instance.nodes))


lemma_3_1 = TWO_CONNECTED.claim("P has dimension n.", _has_full_dimension)


remark_after_lemma_3_1 = CONNECTED.claim(
    "The problem on a connected graph splits into problems on its blocks.",
    gives_polytope(block_description),
    holds_as="in our reading",
    note="Read as `block_description` does: a block's terminals are its nodes that are or "
    "lead to terminals, and a block with only one hangs from it.",
)


@TWO_CONNECTED.erratum(
    "(1)–(3) define facets only for minimal separators: no proper subset separates G.",
    kind="reading",
    fails="This is the less likely of two readings. A minimal k,ℓ-separator can hold a smaller "
    "separator that parts other nodes. The paragraph speaks of both kinds, and is true of minimal "
    "k,ℓ-separators. Lemmas 3.2 and 3.3, which follow it, hold for the other kind only.",
    repair="(1)–(3) define facets only for minimal k,ℓ-separators.",
    repair_on=TWO_CONNECTED.plus(*NECKLACES),
)
def remark_before_lemma_3_2(instance: Instance, *, repaired: bool) -> Trials:
    def not_minimal(member: Member) -> bool | None:
        witness = member.numbered_witness
        nodes, (a, b) = mask_of(witness["separator"]), witness["ends"]
        if repaired:
            return not is_minimal_separator(instance.adjacency, a, b, nodes) or None
        return nodes not in minimal_separators(instance.adjacency) or None

    drawn = members_to_try(instance, "separator", draw_separator)
    for member, _, facet in judged(instance, drawn, not_minimal):
        yield holds(not facet, row=member.inequality)


@GRAPHS.claim(
    "For each v in S, some spanning tree has v as its only inner node in S.",
    given="S is a separator, and no proper subset of it is",
)
def lemma_3_2(instance: Instance) -> Trials:
    everything = mask_of(instance.nodes)
    spanning = [inner for nodes, inner in subtrees(instance.adjacency) if nodes == everything]
    for separator in minimal_separators(instance.adjacency):
        for v in members(separator):
            found = any(inner & separator == 1 << v for inner in spanning)
            yield holds(found, separator=members(separator), node=v)


@GRAPHS.claim(
    "Each node of S has a neighbour in each component of G − S.",
    given="S is a separator, and no proper subset of it is",
)
def lemma_3_3(instance: Instance) -> Trials:
    for separator, parts in minimal_separators(instance.adjacency).items():
        for v in members(separator):
            touches = all(instance.adjacency[v] & part for part in parts)
            yield holds(touches, separator=members(separator), node=v)

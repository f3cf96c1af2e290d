"""Section 4: when the rows of the integer program are facets."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from facetlab.claims import Trials, all_valid, facet_if, holds, iff, implies
from facetlab.claims.large import members_are_facets, members_to_try
from facetlab.claims.truth import is_facet, is_large, points_of, row_of
from facetlab.core import Instance, Member
from facetlab.geometry import dot
from facetlab.graphs import minimal_separators, parted_pairs
from facetlab.graphs.masks import (
    closed_neighbourhood,
    components,
    indicator,
    is_connected,
    mask_of,
    members,
    neighbourhood,
    reach,
    subtrees,
)

from ..model import MODEL
from ..terms import at_least_one, problem_of
from .common import draw_separator
from .settings import CLUSTERS, GRAPHS, NECKLACES, PAPER, TWO_CONNECTED

_LIFTED = "S is a minimal separator, and at most one component of G − S holds terminals"
_FAR = "r is a terminal, and some terminal lies outside Γ_r"
_NEAR = "r is a terminal, and T ⊆ Γ_r"


def _liftable(instance: Instance) -> Iterator[tuple[int, tuple[int, int], list[int]]]:
    """Yield minimal separators that part no two terminals, with ends for (1) or (2)."""
    terminals = instance["terminals"]
    for separator, parts in minimal_separators(instance.adjacency).items():
        with_terminal = problem_of(instance).terminal_count(separator)
        for ends in parted_pairs(parts) if with_terminal < 2 else ():
            if len(lifted := [v for v in ends if v not in terminals]) == 2 - with_terminal:
                yield separator, ends, lifted


@TWO_CONNECTED.claim(
    "Lifting y_k, or y_k and y_ℓ, from 1 to 0 in (3) gives (2) or (1).", given=_LIFTED
)
def section_4_lifting(instance: Instance) -> Trials:
    for separator, ends, lifted in _liftable(instance):
        row, rhs = list(indicator(separator, len(instance.nodes))), 1
        for step, v in enumerate(lifted):
            still_one = lifted[step + 1 :]
            face = [p for p in points_of(instance) if not p[v] and all(p[u] for u in still_one)]
            least = int(min(dot(row, point) for point in face))
            row[v], rhs = least - rhs, least
        printed = row_of(instance, "separator", separator=members(separator), ends=ends)
        yield holds(instance.inequality(enumerate(row), ">=", rhs) == printed, row=printed)


@TWO_CONNECTED.claim(
    "If (3) is a facet once the ends are made terminals, then (2) or (1) is a facet.",
    ours=True,
    given=_LIFTED,
    note="The paper says only that conditions 'can be derived'; this is our reading.",
)
def section_4_lifted_facets(instance: Instance) -> Trials:
    for separator, ends, lifted in _liftable(instance):
        wider = MODEL.instance(instance.graph, terminals=[*instance["terminals"], *lifted])
        row = row_of(instance, "separator", separator=members(separator), ends=ends)
        yield facet_if(is_facet(wider, at_least_one(instance, separator)), instance, row)


section_4_fujie = PAPER.unchecked(
    "For T = V, Theorem 3.9 of Fujie says when (3) is a facet.",
    "The paper does not state the conditions.",
)


def _drawn_minimal_separators(instance: Instance) -> Iterator[Member]:
    """Yield seeded rows (1)–(3) in which no proper subset of S separates G."""
    for member in members_to_try(instance, "separator", draw_separator):
        nodes = mask_of(member.numbered_witness["separator"])
        parts = problem_of(instance).components_without(nodes)
        if all(neighbourhood(instance.adjacency, part) == nodes for part in parts):
            yield member


def _all_replaceable(instance: Instance, separator: int) -> bool:
    return all(
        any(is_connected(instance.adjacency, part ^ 1 << v | 1 << j) for j in members(separator))
        for part in components(instance.adjacency, ~separator)
        for v in members(part)
    )


def _theorem_4_1(instance: Instance, *, between_terminals: bool) -> Trials:
    def is_met(member: Member) -> bool:
        witness = member.numbered_witness
        is_3 = witness["ends"] <= instance["terminals"]
        return is_3 and _all_replaceable(instance, mask_of(witness["separator"]))

    if is_large(instance):
        yield from members_are_facets(instance, _drawn_minimal_separators(instance), is_met)
        return
    for separator in minimal_separators(instance.adjacency):
        if not between_terminals or problem_of(instance).terminal_count(separator) > 1:
            condition = _all_replaceable(instance, separator)
            yield facet_if(condition, instance, at_least_one(instance, separator))


theorem_4_1 = TWO_CONNECTED.plus(*NECKLACES).claim(
    "If each node outside S is S-replaceable, then (3) is a facet.",
    partial(_theorem_4_1, between_terminals=True),
    given="S is a minimal separator, and separates two terminals, as in (3)",
    note="The theorem's 'each v in V' is read as V ∖ S, where replaceability is defined.",
)
theorem_4_1_any_separator = TWO_CONNECTED.claim(
    "If each node outside S is S-replaceable, then y(S) ≥ 1 is a facet.",
    partial(_theorem_4_1, between_terminals=False),
    kind="reading",
    ours=True,
    given="S is a minimal separator",
    fails="The paper's theorem speaks of (3), which is defined only where S separates two "
    "terminals, and it holds. For another S, the row y(S) ≥ 1 need not be valid.",
)
theorem_4_1_repaired = TWO_CONNECTED.claim(
    "Where S separates two terminals, this is the paper's Theorem 4.1.",
    partial(_theorem_4_1, between_terminals=True),
    given="S is a minimal separator",
    repairs="theorem-4.1-any-separator",
)


@GRAPHS.claim("The inner nodes of any spanning tree are a connected dominating set.")
def proof_of_theorem_4_1(instance: Instance) -> Trials:
    everything = mask_of(instance.nodes)
    for nodes, inner in sorted(subtrees(instance.adjacency)):
        if nodes == everything:
            dominates = closed_neighbourhood(instance.adjacency, inner) == everything
            yield holds(dominates and is_connected(instance.adjacency, inner), inner=members(inner))


def _groups(instance: Instance, *, with_all_terminals: bool) -> Iterator[tuple[int, int]]:
    """Yield each terminal ``r`` with ``Γ_r``, where ``T ⊆ Γ_r`` or where not."""
    for r in sorted(instance["terminals"]):
        group = closed_neighbourhood(instance.adjacency, 1 << r)
        if (not mask_of(instance["terminals"]) & ~group) == with_all_terminals:
            yield r, group


def _domination_is_no_facet(instance: Instance) -> Trials:
    for r, group in _groups(instance, with_all_terminals=False):
        yield holds(not is_facet(instance, at_least_one(instance, group)), terminal=r)


@TWO_CONNECTED.erratum(
    "For any minimal separator S that is a proper subset of the neighbours of r, (3) is a "
    "valid inequality that dominates (4).",
    kind="reading",
    same_cause_as="remark-before-lemma-3.2",
    given=_FAR,
    fails="With 'minimal' meant for r and the terminal outside Γ_r, the sentence is true. "
    "With the other meaning, the smaller separator need not part two terminals. Take a "
    "6-cycle with the chord 03, and T = {0, 2}: the set {1} is feasible, and misses the "
    "minimal separator {3, 5} among the neighbours of 0.",
    repair="The conclusion stands: (4) is no facet, since (3) for all neighbours of r "
    "dominates it.",
    repair_check=_domination_is_no_facet,
    repair_given=_FAR,
)
def remark_after_theorem_4_1(instance: Instance) -> Trials:
    for r, _ in _groups(instance, with_all_terminals=False):
        for separator in minimal_separators(instance.adjacency):
            if separator & instance.adjacency[r] == separator != instance.adjacency[r]:
                yield from all_valid(instance, [at_least_one(instance, separator)], terminal=r)


@TWO_CONNECTED.erratum(
    "If the neighbours of r are a minimal separator that meets the condition of Theorem 4.1, "
    "then (4) is a facet too.",
    kind="error",
    given=_FAR,
    fails="Here (4) is the sum of y_r ≥ 0 and of (3) for the neighbours of r, so it is never "
    "a facet. The 4-cycle with two opposite terminals meets the condition. No other result "
    "rests on the remark.",
    repair="(4) is then never a facet.",
    repair_check=_domination_is_no_facet,
    repair_on=TWO_CONNECTED.plus(*NECKLACES),
    repair_given=_FAR,
)
def remark_before_theorem_4_2(instance: Instance) -> Trials:
    for r, group in _groups(instance, with_all_terminals=False):
        if (neighbours := instance.adjacency[r]) in minimal_separators(instance.adjacency):
            condition = _all_replaceable(instance, neighbours)
            yield facet_if(condition, instance, at_least_one(instance, group), terminal=r)


def _largest_trees(instance: Instance, group: int) -> Iterator[tuple[int, int]]:
    """Yield the trees that decide (C1) and (C2), each with the nodes that may be inner ones.

    They grow from one node of ``Γ_r`` as far as they can, perhaps with one node barred.
    """
    outside = mask_of(instance.nodes) ^ group
    for s, barred in product(members(group), [0, *(1 << j for j in members(outside))]):
        inner = reach(instance.adjacency, 1 << s, outside ^ barred | 1 << s)
        yield closed_neighbourhood(instance.adjacency, inner), inner


def _trees(instance: Instance, group: int) -> list[tuple[int, int]]:
    """Return the trees that span the terminals and have exactly one inner node in ``Γ_r``."""
    terminals = mask_of(instance["terminals"])
    trees = _largest_trees(instance, group) if is_large(instance) else subtrees(instance.adjacency)
    return [
        (nodes, inner)
        for nodes, inner in trees
        if nodes & terminals == terminals and (inner & group).bit_count() == 1
    ]


def _component(instance: Instance, group: int, j: int) -> int:
    return reach(instance.adjacency, 1 << j, ~group)


def _breaking_c1(instance: Instance, group: int) -> list[int]:
    trees = _trees(instance, group)
    parts = {j: _component(instance, group, j) for j in instance.nodes if not group >> j & 1}
    return [
        j
        for j, part in parts.items()
        if not any(nodes & part and not inner >> j & 1 for nodes, inner in trees)
    ]


def _breaking_c2(instance: Instance, group: int) -> list[int]:
    used = {inner & group for _, inner in _trees(instance, group)}
    return [j for j in members(group) if 1 << j not in used]


def _conditions_and_truth(instance: Instance) -> Iterator[tuple[int, bool, bool]]:
    for r, group in _groups(instance, with_all_terminals=True):
        conditions = not _breaking_c1(instance, group) and not _breaking_c2(instance, group)
        yield r, conditions, is_facet(instance, at_least_one(instance, group))


@TWO_CONNECTED.plus(*CLUSTERS).claim("If (C1) and (C2) hold, then (4) is a facet.", given=_NEAR)
def theorem_4_2(instance: Instance) -> Trials:
    return (implies(met, facet, terminal=r) for r, met, facet in _conditions_and_truth(instance))


@TWO_CONNECTED.claim(
    "A tree with j as a leaf, and (C1-i) and (C1-iv), exists if and only if (C1) holds for j.",
    given=_NEAR,
)
def remark_after_theorem_4_2(instance: Instance) -> Trials:
    for r, group in _groups(instance, with_all_terminals=True):
        trees, breaking = _trees(instance, group), _breaking_c1(instance, group)
        for j in members(mask_of(instance.nodes) ^ group):
            as_leaf = any((nodes ^ inner) >> j & 1 for nodes, inner in trees)
            yield iff(j not in breaking, as_leaf, terminal=r, node=j)


@TWO_CONNECTED.plus(*CLUSTERS).claim("If (4) is a facet, then (C1) and (C2) hold.", given=_NEAR)
def theorem_4_3(instance: Instance) -> Trials:
    return (implies(facet, met, terminal=r) for r, met, facet in _conditions_and_truth(instance))


@TWO_CONNECTED.erratum(
    "If the node j breaks (C1) or (C2), then (5), y(Γ_r) ≥ 1 + y_j, is valid.",
    kind="slip",
    given=_NEAR,
    fails="A node that breaks (C1) is not kept out of the sets with one node in Γ_r; it is "
    "forced into those that come near it. The theorem stands.",
    repair="If j breaks (C2), then (5) is valid. If j breaks (C1), then the face of (4) "
    "satisfies y_j = y(N), where N is the set of the neighbours of C_j in Γ_r.",
    repair_given=_NEAR,
)
def proof_of_theorem_4_3(instance: Instance, *, repaired: bool) -> Trials:
    for r, group in _groups(instance, with_all_terminals=True):
        outside = _breaking_c1(instance, group)
        for j in [*_breaking_c2(instance, group), *([] if repaired else outside)]:
            row = instance.inequality([*((v, 1) for v in members(group)), (j, -1)], ">=", 1)
            yield from all_valid(instance, [row], terminal=r, node=j)
        for j in outside if repaired else ():
            border = neighbourhood(instance.adjacency, _component(instance, group, j))
            tie = instance.equation(dict.fromkeys(members(border), 1) | {j: -1}, 0)
            tight = points_of(instance).face(at_least_one(instance, group))
            yield holds(all(map(tie.holds, tight)), terminal=r, node=j)

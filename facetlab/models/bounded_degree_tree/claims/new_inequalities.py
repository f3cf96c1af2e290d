"""Section 3: the rooted matching-partition and upload-capacity inequalities."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from random import Random

import networkx as nx

from facetlab.claims import holds, iff, implies, judged, members_to_try
from facetlab.claims.trials import Trials, are_valid, facet_only_if
from facetlab.claims.truth import members_of, points_of, rows_of
from facetlab.core import Instance, Member, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import ends

from ..terms import network_of
from . import conditions
from .formulation import lower_bounds
from .settings import LARGE, SMALL, WIDE, around_node, sampled, swept

# Two matching edges beside the root need five nodes.
_MATCHINGS = replace(WIDE, range=swept((5, 5), max_edges=6, most=3) + sampled(30, (6, 7)))
_UPLOADS = WIDE.plus(swept((6, 6), spare=0, most=2, max_edges=7))

theorem_3_1 = SMALL.claim(
    "Every rooted matching-partition inequality (3.1) is valid.", are_valid("matching-partition")
)


@SMALL.claim("The rooted matching-partition inequalities with |M| = 1 are the inequalities (2.8).")
def remark_after_theorem_3_1(instance: Instance) -> Trials:
    members = members_of(instance, "matching-partition")
    single = {m.inequality for m in members if len(m.numbered_witness["matching"]) == 1}
    yield implies(single, single == set(rows_of(instance, "strong-connectivity")))


def _draw_matching(instance: Instance, random: Random) -> Witness:
    """Split a seeded set between two seeded edges, each node going to the nearer one."""
    net = network_of(instance)
    nodes = around_node(instance, random, random.choice(net.inside(net.others)))
    edges = random.choices(net.inside(nodes), k=2)
    if random.random() < 0.5 and nx.is_connected(instance.graph.subgraph(ends(edges))):
        nodes = set(ends(edges))
    nodes |= net.relays - net.reached(net.root, net.inside(net.relays - nodes))
    near = [
        nx.multi_source_dijkstra_path_length(instance.graph.subgraph(nodes), set(e)) for e in edges
    ]
    first = {v for v in nodes if near[0][v] <= near[1][v]}
    return {"matching": edges, "partition": [net.nodes - nodes, first, nodes - first]}


def _matchings(instance: Instance) -> Iterator[Member]:
    members = members_to_try(instance, "matching-partition", _draw_matching)
    return (member for member in members if len(member.numbered_witness["matching"]) >= 2)


@_MATCHINGS.claim(
    "(3.1) is a facet only if G'_π is 2-connected, with edges only between the classes 1 … k.",
    fails="The indices are misprinted, and must run from 0. Otherwise S_0 is shrunk to a "
    "node without edges, and condition (2) never holds. Yet on 01 02 12 13 24 with c = "
    "1,3,3,1,1, the matching 13 24 gives a facet.",
    kind="slip",
)
def definition_before_theorem_3_2(instance: Instance) -> Trials:
    net = network_of(instance)
    for member in _matchings(instance):
        found = conditions.matching_partition(net, member.numbered_witness, join_root=False)
        yield facet_only_if(found[2], instance, member.inequality, member=member)


def _broken(found: conditions.Conditions) -> list[int]:
    return [number for number, met in found.items() if not met]


def _theorem(
    instance: Instance, members: Iterable[Member], broken: Callable[[Witness], list[int] | None]
) -> Trials:
    """Try "a facet exactly when no condition is broken", on the members for which that is said."""

    def is_met(member: Member) -> bool | None:
        numbers = broken(member.numbered_witness)
        return None if numbers is None else not numbers

    for member, met, facet in judged(instance, members, is_met):
        numbers = broken(member.numbered_witness) if met != facet else None
        yield iff(met, facet, member=member, broken=numbers)


@_MATCHINGS.erratum(
    "For |M| ≥ 2, (3.1) is a facet if and only if its six conditions hold. The shrunk graph "
    "includes S_0, and an edge is disconnected when neither end is reached.",
    kind="error",
    fails="The 'if' fails on the house 01 02 12 13 24 34 with c = 1,2,2,2,2 and the classes "
    "{0}, {1,3}, {2,4}. All six conditions hold, but a tree that has the edge 12 has no "
    "room for both 13 and 24, so the face lies in x12 = 0. Condition (6) sees only single "
    "nodes of capacity 2 that cut an edge off.",
    repair="For |M| ≥ 2, the six conditions are necessary for (3.1) to be a facet. They are "
    "sufficient if no node outside S_0 has capacity 2.",
    repair_on=_MATCHINGS.plus(*LARGE),
)
def theorem_3_2(instance: Instance, *, repaired: bool) -> Trials:
    net = network_of(instance)

    def broken(witness: Witness) -> list[int] | None:
        numbers = _broken(conditions.matching_partition(net, witness))
        tight = any(net.capacity[v] == 2 for v in net.nodes - witness["partition"][0])
        return None if repaired and tight and not numbers else numbers

    return _theorem(instance, _matchings(instance), broken)


def _larger_face(instance: Instance, members: list[Member], others: list[Inequality]) -> Trials:
    """Yield, for each member, whether one of the other rows has a larger proper face."""
    tight = points_of(instance).slack_matrix(others) == 0
    tight = tight[~tight.all(axis=1)]
    for member in members:
        own = points_of(instance).tight(member.inequality)
        larger = tight[:, own].all(axis=1) & tight[:, ~own].any(axis=1)
        yield holds(larger.any(), member=member)


@_MATCHINGS.claim(
    "If condition (1) or (2) fails, a bound x_e ≥ 0 or another matching-partition inequality "
    "has a larger face."
)
def remark_after_theorem_3_2(instance: Instance) -> Trials:
    net = network_of(instance)
    members = [
        member
        for member in _matchings(instance)
        if {1, 2} & set(_broken(conditions.matching_partition(net, member.numbered_witness)))
    ]
    others = lower_bounds(instance) + rows_of(instance, "matching-partition")
    return _larger_face(instance, members, others)


theorem_3_3 = SMALL.claim(
    "Every upload-capacity inequality (3.2) is valid, also for S = V ∖ {r}.",
    are_valid("upload-capacity"),
)


def _draw_upload(instance: Instance, random: Random) -> Witness:
    v = random.choice(sorted(network_of(instance).others))
    return {"node": v, "set": around_node(instance, random, [v])}


def _is_plain(instance: Instance, row: Inequality) -> bool:
    """Say whether a row is one of (2.5) or (2.8)."""
    net, terms = network_of(instance), list(zip(instance.edges, row.coefficients, strict=True))
    positive, negative = [e for e, a in terms if a > 0], [e for e, a in terms if a < 0]
    if len(positive) != 1:
        return not positive and len(negative) == 1
    witness = {"edge": positive[0], "set": net.far_side(negative, net.links).union(positive[0])}
    family = instance.model.family("strong-connectivity")
    return family.admits(instance, witness) and family.inequality(instance, witness) == row


@_UPLOADS.erratum(
    "Unless it is a multiple of (2.5) or (2.8), (3.2) is a facet if and only if its "
    "four conditions hold.",
    kind="error",
    fails="'Only if' fails on 01 12 13 23 34 with c = 1,3,2,2,1, S = {1,2,3} and v = 3. The "
    "row is a facet, although the only edge that enters S breaks (3). 'If' fails on 01 02 12 "
    "23 24 34 45 with c = 1,2,2,2,2,1, S = {2,3,4} and v = 4, but only because (4) has '≠ ∅' "
    "for '= ∅', which may be damage to the text.",
    repair="Unless it is a multiple of (2.5) or (2.8), (3.2) is a facet if and only if the "
    "four conditions hold, with e_b only in E[S] in (3), and with '= ∅' in (4).",
    repair_on=_UPLOADS.plus(*LARGE),
)
def theorem_3_4(instance: Instance, *, repaired: bool) -> Trials:
    found = partial(conditions.upload_capacity, network_of(instance), repaired=repaired)
    members = members_to_try(instance, "upload-capacity", _draw_upload)
    is_plain = cache(partial(_is_plain, instance))
    meant = (member for member in members if not is_plain(member.inequality))
    return _theorem(instance, meant, lambda witness: _broken(found(witness)))


def _plain_rows(instance: Instance) -> list[Inequality]:
    return lower_bounds(instance) + rows_of(instance, "strong-connectivity")


@SMALL.erratum(
    "If condition (1) or (2) fails, a connectivity inequality or a bound x_e ≥ 0 has a larger "
    "face.",
    kind="reading",
    fails="Rows that are multiples of such a bound or inequality are tacitly excluded. On "
    "one edge with c = 1,2, the row is itself the facet x01 ≥ 0.",
    repair="If condition (1) or (2) fails, the row is a multiple of (2.5) or (2.8), or one of "
    "these has a larger face.",
)
def remark_after_theorem_3_4(instance: Instance, *, repaired: bool) -> Trials:
    net, others = network_of(instance), _plain_rows(instance)
    members = [
        member
        for member in members_of(instance, "upload-capacity")
        if {1, 2} & set(_broken(conditions.upload_capacity(net, member.numbered_witness)))
        and not (repaired and member.inequality in others)
    ]
    return _larger_face(instance, members, others)


theorem_3_5 = SMALL.claim(
    "Every upload-capacity inequality (3.3) of a node in O is valid.",
    are_valid("unit-upload-capacity"),
)


def _forked_units(instance: Instance) -> Iterator[Member]:
    members = members_to_try(instance, "unit-upload-capacity", _draw_upload)
    return (m for m in members if sum(a > 0 for a in m.inequality.coefficients) >= 2)


@WIDE.erratum(
    "If v_o has two edges inside S, (3.3) is a facet if and only if its four conditions hold.",
    kind="error",
    fails="Both directions fail on five nodes and six edges. 'If': on 01 02 12 13 14 24 with c "
    "= 1,2,2,1,1, S = {1,2,4} and v_o = 4, no tight tree has the edge 13, since node 1 is "
    "full on the way to v_o. 'Only if': on 01 02 13 14 23 34 with c = 1,2,2,3,1, S = "
    "{1,2,3,4} and v_o = 4, the row is a facet although (4) fails.",
    repair="If v_o has two edges inside S, conditions (1) to (3), where (2) and (3) also "
    "remove δ(v_o) ∩ δ(S), are necessary for (3.3) to be a facet. They are sufficient if no "
    "node of S has capacity 2.",
    repair_on=WIDE.plus(*LARGE),
)
def proposition_3_6(instance: Instance, *, repaired: bool) -> Trials:
    net = network_of(instance)

    def broken(witness: Witness) -> list[int] | None:
        numbers = _broken(conditions.unit_upload_capacity(net, witness, repaired=repaired))
        return None if repaired and numbers == [4] else numbers

    return _theorem(instance, _forked_units(instance), broken)

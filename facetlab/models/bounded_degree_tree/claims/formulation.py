"""Sections 1 and 2: unreachable edges, the formulation, the dimension and the facets."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from random import Random

import networkx as nx

from facetlab.claims import facets_of, holds, iff, implies, listed_range, points_of, rows_of
from facetlab.claims.large import members_are_facets, members_to_try
from facetlab.claims.trials import Trials, are_valid, facet_iff, is_formulation
from facetlab.core import Instance, Member, Witness, at_most
from facetlab.geometry import Inequality, PointSet
from facetlab.graphs import Edge, edge_of, ends, paths_from

from ..model import MODEL
from ..terms import network_of
from .settings import CONNECTED, LARGE, REACHABLE, SMALL, WIDE, around_node, written

_MOST_PATH_CHOICES = 16

np_hardness = REACHABLE.unchecked(
    "Finding a largest, or a heaviest, bounded-degree rooted tree is NP-hard.",
    "A complexity result, cited without its reduction.",
)


def _paths(instance: Instance) -> Iterator[tuple[int, ...]]:
    """Yield the paths from the root, as their nodes, that have no inner node in O."""
    net = network_of(instance)
    onward = [0 if v in net.units else near for v, near in enumerate(instance.adjacency)]
    return paths_from(onward, net.root)


def _paths_by_edge(instance: Instance) -> dict[Edge, list[tuple[int, ...]]]:
    """Return the bounded-degree r–e paths for each edge e, shortest first."""
    found: dict[Edge, list[tuple[int, ...]]] = {edge: [] for edge in instance.edges}
    for path in _paths(instance):
        found[edge_of(*path[-2:])].append(path)
    return found


@CONNECTED.claim(
    "An edge is in no rooted tree exactly when every path to it has an inner node in O."
)
def unreachable_edges(instance: Instance) -> Trials:
    paths, points = _paths_by_edge(instance), points_of(instance)
    for column, edge in enumerate(instance.edges):
        yield iff(not paths[edge], not any(point[column] for point in points), edge=edge)


@CONNECTED.claim("Every edge at an unreachable node is unreachable.")
def unreachable_nodes(instance: Instance) -> Trials:
    paths, reached = _paths_by_edge(instance), {v for path in _paths(instance) for v in path}
    for edge in instance.edges:
        yield implies(not reached.issuperset(edge), not paths[edge], edge=edge)


@CONNECTED.on(listed_range("the triangle with c = 2,1,1", written("01 02 12", 2, 1, 1))).claim(
    "An edge can be unreachable although both its ends are reachable."
)
def unreachable_edge_between_reachable_nodes(instance: Instance) -> Trials:
    reached = {v for path in _paths(instance) for v in path}
    yield holds(any(reached.issuperset(e) and not p for e, p in _paths_by_edge(instance).items()))


def _reduced(instance: Instance) -> tuple[Instance, list[int]]:
    """Return G' and the columns of its edges."""
    kept = [edge for edge, paths in _paths_by_edge(instance).items() if paths]
    capacity = {v: instance["capacity"][v] for v in sorted(ends(kept) | {instance["root"]})}
    smaller = Instance.build(
        MODEL, capacity, kept, {"root": instance["root"], "capacity": capacity}
    )
    return smaller, [instance.columns[edge] for edge in kept]


@CONNECTED.claim("Deleting the unreachable nodes and edges leaves the rooted trees as they are.")
def assumption_1_1(instance: Instance) -> Trials:
    smaller, columns = _reduced(instance)
    shadow = sorted(tuple(point[j] for j in columns) for point in points_of(instance))
    yield implies(len(columns) < len(instance.edges), shadow == list(points_of(smaller)))


def formulation(instance: Instance, families: Sequence[str] = MODEL.base) -> Trials:
    yield is_formulation(instance, rows_of(instance, *families))


proposition_2_1 = SMALL.claim(
    "The integer points of (2.1)–(2.5) are the bounded-degree rooted trees.", formulation
)


def _incidence(instance: Instance, path: Sequence[int]) -> tuple[int, ...]:
    return tuple(map(int, instance.vector((edge, 1) for edge in nx.utils.pairwise(path))))


@SMALL.claim(
    "Shortest bounded-degree paths from the root to distinct edges are affinely independent.",
    note=f"Where shortest paths tie, the first {_MOST_PATH_CHOICES} choices are tried.",
    holds_as="for a sample of the choices among tied paths",
)
def lemma_2_2(instance: Instance) -> Trials:
    # The sets F are subsets of E, so F = E covers them all.
    pools = [
        [_incidence(instance, path) for path in paths if len(path) == len(paths[0])]
        for paths in _paths_by_edge(instance).values()
    ]
    for chosen in islice(product(*pools), _MOST_PATH_CHOICES):
        yield holds(PointSet(chosen).dimension == len(chosen) - 1, paths=chosen)


def full_dimension(instance: Instance) -> Trials:
    yield holds(points_of(instance).dimension == len(instance.edges))


theorem_2_3 = SMALL.claim("The polytope has dimension |E|.", full_dimension)


@SMALL.claim("O is a stable set, and G − O is connected.")
def theorem_2_3_proof(instance: Instance) -> Trials:
    units, graph = network_of(instance).units, instance.graph
    rest = graph.subgraph(set(graph) - units)
    yield holds(not graph.subgraph(units).edges and nx.is_connected(rest))


@CONNECTED.claim("Without Assumption 1.1, the dimension is the number of reachable edges.")
def remark_after_theorem_2_3(instance: Instance) -> Trials:
    yield holds(points_of(instance).dimension == len(_reduced(instance)[1]))


@CONNECTED.claim("Deleting the unreachable edges gives a one-to-one correspondence of facets.")
def remark_after_equation_2_6(instance: Instance) -> Trials:
    smaller, columns = _reduced(instance)
    if len(columns) == len(instance.edges):
        return
    shadows = [(tuple(f.coefficients[j] for j in columns), f.rhs) for f in facets_of(instance)]
    yield holds(sorted(shadows) == sorted((f.coefficients, f.rhs) for f in facets_of(smaller)))


facet_conditions_of_the_formulation = REACHABLE.unchecked(
    "It is known exactly when each of (2.1)–(2.8) is a facet.",
    "The conditions are in the second author's thesis, and the paper does not print them.",
)


def lower_bounds(instance: Instance) -> list[Inequality]:
    return [at_most(instance, 0, (-1, [edge])) for edge in instance.edges]


@WIDE.erratum(
    "A facet other than x_e ≥ 0 has no negative coefficient on δ(O) or on a pendant edge.",
    kind="reading",
    fails="A pendant edge has to mean the edge of a leaf other than the root, as in Section "
    "4.1. Otherwise the paper's own (4.1) is an exception: on the path 01 12 with root 0 and "
    "c = 1,2,1, the facet x12 − x01 ≤ 0 is negative on 01.",
    repair="A facet other than x_e ≥ 0 has no negative coefficient on δ(O), or on the edge of "
    "a leaf other than the root.",
)
def lemma_2_4(instance: Instance, *, repaired: bool) -> Trials:
    net = network_of(instance)
    leaves = {v for v in (net.others if repaired else net.nodes) if len(net.star(v)) == 1}
    bounds = set(lower_bounds(instance))
    for facet in facets_of(instance):
        if facet not in bounds:
            for edge, a in zip(net.edges, facet.coefficients, strict=True):
                if not (net.units | leaves).isdisjoint(edge):
                    yield holds(a >= 0, facet=facet, edge=edge)


@WIDE.erratum(
    "x(δ(r)) ≤ c_r is a facet if and only if the root's degree is above c_r.",
    kind="slip",
    fails="A root that is a leaf of capacity 1 is left out. On a single edge with c = 1,1, "
    "the row is the facet x01 ≤ 1, although the degree equals the capacity.",
    repair="x(δ(r)) ≤ c_r is a facet if and only if the root's degree is above c_r, or c_r = 1.",
    repair_on=WIDE.plus(*LARGE),
)
def proposition_2_5(instance: Instance, *, repaired: bool) -> Trials:
    net = network_of(instance)
    star, capacity = net.star(net.root), net.capacity[net.root]
    row = at_most(instance, capacity, (1, star))
    condition = len(star) > capacity or (repaired and capacity == 1)
    yield facet_iff(condition, instance, row)


@WIDE.erratum(
    "If c_r = 1, every facet that is no negative multiple of (2.7) has right side 0.",
    kind="slip",
    fails="'Negative' is a misprint for 'positive', as the sentence before the lemma shows. "
    "(2.7) itself is a facet with right side 1, already on a single edge.",
    repair="If c_r = 1, every facet that is no positive multiple of (2.7) has right side 0.",
)
def lemma_2_6(instance: Instance, *, repaired: bool) -> Trials:
    net, exempt = network_of(instance), 1 if repaired else -1
    if net.capacity[net.root] == 1:
        for facet in facets_of(instance):
            if facet != at_most(instance, exempt, (exempt, net.star(net.root))):
                yield holds(facet.rhs == 0, facet=facet)


@WIDE.claim(
    "For a facet with non-negative coefficients and a support E⁺ that avoids the root, no edge "
    "is on all bounded-degree paths to E⁺ unless it is all of E⁺, and no node of capacity 2 "
    "is inside all of them."
)
def lemma_2_7(instance: Instance) -> Trials:
    net, paths = network_of(instance), _paths_by_edge(instance)
    for facet in facets_of(instance):
        support = [e for e, a in zip(net.edges, facet.coefficients, strict=True) if a]
        if min(facet.coefficients) < 0 or any(net.root in e for e in support):
            continue
        routes = [path for edge in support for path in paths[edge]]
        used = [_incidence(instance, path) for path in routes]
        bridges = [e for j, e in enumerate(net.edges) if all(vector[j] for vector in used)]
        inner = [v for v in net.others if all(v in path[1:-1] for path in routes)]
        yield holds(all(support == [e] for e in bridges), facet=facet, edges=bridges)
        yield holds(all(net.capacity[v] != 2 for v in inner), facet=facet, nodes=inner)


def _draw_connectivity(instance: Instance, random: Random) -> Witness:
    edge = random.choice(instance.inside(network_of(instance).others))
    return {"edge": edge, "set": around_node(instance, random, edge)}


@SMALL.plus(*LARGE).claim(
    "The connectivity inequality (2.1) is a facet only if δ(S) has no edge at O."
)
def proposition_2_8(instance: Instance) -> Trials:
    def touches(member: Member) -> bool:
        nodes = member.numbered_witness["set"]
        return instance.cut(nodes) != network_of(instance).entries(nodes)

    members = members_to_try(instance, "connectivity", _draw_connectivity)
    return members_are_facets(instance, members, touches, truth=False)


inequality_2_8 = SMALL.claim("x_e ≤ x(δ(S) ∖ δ(O)) is valid.", are_valid("strong-connectivity"))


def _connectivity_facets(instance: Instance) -> tuple[set[Inequality], set[Inequality]]:
    facets = set(facets_of(instance))
    plain, strong = (rows_of(instance, name) for name in ("connectivity", "strong-connectivity"))
    return facets.intersection(plain), facets.intersection(strong)


@REACHABLE.on(listed_range("the triangle with c = 2,2,1", written("01 02 12", 2, 2, 1))).claim(
    "Some facets are in (2.8) but not in (2.1)."
)
def remark_after_inequality_2_8(instance: Instance) -> Trials:
    plain, strong = _connectivity_facets(instance)
    yield holds(strong - plain)


@SMALL.claim("Every facet in (2.1) is also in (2.8).")
def inequality_2_8_replaces_2_1(instance: Instance) -> Trials:
    plain, strong = _connectivity_facets(instance)
    yield implies(plain, plain <= strong)

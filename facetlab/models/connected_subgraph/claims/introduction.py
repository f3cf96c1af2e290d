"""Section 1. What it announces of later sections is checked there."""

from itertools import combinations, product

import networkx as nx

from facetlab.claims import Trials, describes, graph_range, holds, iff, implies, points_of, rows_of
from facetlab.core import Instance, line_instance
from facetlab.geometry import Inequality

from ..algorithms import separator_relaxation
from ..model import EDGE_MODEL, MODEL
from .common import facets
from .settings import PAPER, on, up_to

_BY_EDGES = PAPER.on(
    graph_range(EDGE_MODEL, (2, 6), max_edges=8, samples=4),
    graph_range(EDGE_MODEL, (2, 7), max_edges=10, samples=8),
)


@on("the paths on 1 to 8 nodes", *map(nx.path_graph, range(1, 9))).claim(
    "On a path, the feasible points are the 0/1 vectors whose ones are contiguous."
)
def remark_after_definition_1(instance: Instance) -> Trials:
    for point in product((0, 1), repeat=len(instance.nodes)):
        contiguous = "0" not in "".join(map(str, point)).strip("0")
        yield iff(contiguous, point in points_of(instance).points, point=point)


@up_to(8, kind="trees", samples=3, deep=10).claim(
    "The polytope of a tree on n nodes has 2^(n−1) + n facets.", given="G is a tree."
)
def remark_on_tree_facets(instance: Instance) -> Trials:
    size, found = len(instance.nodes), len(facets(instance))
    yield implies(nx.is_tree(instance.graph), found == 2 ** (size - 1) + size, facets=found)


remark_on_hardness = PAPER.unchecked(
    "Finding a heaviest connected set is NP-hard, even on planar graphs of maximum degree 3 "
    "with weights ±1.",
    "A complexity result, cited without its reduction.",
)


@up_to(5, deep_edges=9).claim(
    "The sum of two valid inequalities that are not multiples of each other is no facet.",
    holds_as="for a sample of the rows",
    given="The polyhedron is full-dimensional.",
    note="Tried on the facets of P(G), together with 0 ≤ 1 and y(V) ≤ n.",
)
def lemma_1(instance: Instance) -> Trials:
    size = len(instance.nodes)
    slack = [Inequality([0] * size, 1), Inequality([1] * size, size)]
    for first, second in combinations(dict.fromkeys([*facets(instance), *slack]), 2):
        pairs = zip(first.coefficients, second.coefficients, strict=True)
        total = Inequality([a + c for a, c in pairs], first.rhs + second.rhs)
        yield holds(total not in facets(instance), first=first, second=second)


@_BY_EDGES.claim(
    "An edge set forms a connected subgraph if and only if it is connected in the line graph."
)
def remark_on_line_graphs(instance: Instance) -> Trials:
    if instance.edges:
        on_line_graph = set(points_of(line_instance(MODEL, instance.edges)))
        for point in product((0, 1), repeat=len(instance.edges)):
            yield iff(EDGE_MODEL.is_feasible(instance, point), point in on_line_graph, point=point)


@_BY_EDGES.claim(
    "The bounds and the separator inequalities on edges describe the edge-induced polytope if "
    "and only if G has no matching of three edges.",
    given="G is connected.",
)
def remark_on_edge_subgraphs(instance: Instance) -> Trials:
    if instance.edges and nx.is_connected(instance.graph):
        matching = nx.max_weight_matching(instance.graph)
        described = describes(instance, rows_of(instance, "bounds", "separator"))
        yield iff(len(matching) < 3, described, matching=sorted(matching))


def _is_line_graph(instance: Instance) -> bool:
    try:
        nx.inverse_line_graph(instance.graph)
    except nx.NetworkXError:
        return False
    return True


@on("the claw", nx.star_graph(3)).claim(
    "The claw is no line graph, and its separator relaxation has a fractional vertex."
)
def example_claw(instance: Instance) -> Trials:
    vertices = separator_relaxation(instance).generators().vertices
    yield holds(any(value.denominator > 1 for vertex in vertices for value in vertex))
    yield holds(not _is_line_graph(instance))


@on("the wheel on 6 nodes", nx.wheel_graph(6)).claim(
    "The wheel on six nodes is no line graph, and its separator relaxation is its polytope."
)
def example_wheel(instance: Instance) -> Trials:
    yield holds(describes(instance, separator_relaxation(instance).inequalities))
    yield holds(not _is_line_graph(instance))

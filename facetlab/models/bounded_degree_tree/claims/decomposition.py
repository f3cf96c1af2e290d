"""Section 5: decomposition at the root, and the examples at other articulation nodes.

The figures are missing from our copy, so each example is checked on a graph built from its text.
"""

from collections.abc import Iterator, Mapping

import networkx as nx

from facetlab.claims import Range, Setting, graph_range, holds, listed_range, points_of
from facetlab.claims.trials import Trials, all_facets, is_formulation
from facetlab.classify.matching import memberships
from facetlab.core import Instance, polytope_of
from facetlab.geometry import Inequality
from facetlab.graphs import subsets

from ..algorithms.decomposition import branches, composed_system
from ..model import MODEL
from ..terms import Nodes, network_of
from .settings import REACHABLE, assumption_holds, capacities, written

BOWTIE = written("01 02 12 23 24 34", 2, 2, 4, 2, 2)
SUN = written("01 12 23 03 14 25 36", 2, 3, 3, 3, 2, 2, 2)
#: f1 = 01, f2 = 02, e1 = 13, e2 = 24, and e3 = 12 or the path e3, e4, e5 = 15, 56, 26.
FIGURE_3A = written("01 02 12 13 24", 9, 2, 2, 9, 9)
FIGURE_3B = written("01 02 13 24 15 56 26", 9, 2, 2, 9, 9, 9, 9)

_ENDS = {"x13": 1, "x24": 1, "x01": -1, "x02": -1}


def _row(instance: Instance, **terms: int) -> Inequality:
    """Return ``Σ a·x_uv ≤ 0`` from terms such as ``x01=-1``."""
    return instance.inequality({(int(k[1]), int(k[2])): a for k, a in terms.items()}, "<=", 0)


PRINTED_ROWS = {
    BOWTIE: [
        _row(BOWTIE, x23=1, x02=-1, x12=-1),
        _row(BOWTIE, x23=1, x24=1, x34=1, x02=-2, x12=-2),
    ],
    SUN: [_row(SUN, x14=1, x25=1, x36=1, x01=-1, x12=-1, x23=-1, x03=-1)],
    FIGURE_3A: [_row(FIGURE_3A, **_ENDS)],
    FIGURE_3B: [
        _row(FIGURE_3B, **_ENDS, x15=e3, x56=e4, x26=e5)
        for e3, e4, e5 in ((-1, 0, 1), (1, 0, -1), (-1, 2, -1), (1, -2, 1))
    ],
}


def articulation_choices(graph: nx.Graph) -> Iterator[Mapping[str, object]]:
    """Yield each articulation node as the root, with all capacities up to the degrees."""
    roots = set(nx.articulation_points(graph))
    return (c for c in (capacities(spare=0)(graph) if roots else ()) if c["root"] in roots)


def at_articulations(nodes: tuple[int, int], *, max_edges: int | None = None) -> Range:
    """Return the instances whose root is an articulation node."""
    words = "every articulation node as the root, all capacities 1 ≤ c_v ≤ deg v"
    found = graph_range(
        MODEL, nodes, max_edges=max_edges, parameters=articulation_choices, parameters_text=words
    )
    return found.kept()


_FIVE = at_articulations((3, 5))


def splits(instance: Instance) -> bool:
    """Say whether the root is an articulation node, under Assumption 1.1."""
    return assumption_holds(instance) and len(branches(instance)) > 1


SPLITS = REACHABLE.assuming(
    "The root is an articulation node, and every edge is reachable", splits
).on(_FIVE + at_articulations((6, 6), max_edges=7), _FIVE + at_articulations((6, 6)))


def sides(instance: Instance) -> Iterator[Nodes]:
    """Yield one side of each way to split the graph at the root."""
    first, *rest = branches(instance)
    return (first.union(*more) for more in subsets(rest) if len(more) < len(rest))


def is_thin(instance: Instance) -> bool:
    """Say whether the repair of Theorem 5.1 applies."""
    net = network_of(instance)
    capacity, widest = net.capacity[net.root], max(len(net.cut(b)) for b in branches(instance))
    return min(capacity, widest) <= 2 or capacity >= len(net.star(net.root))


@SPLITS.erratum(
    "The polytopes of the two sides, with x(δ(r)) ≤ c_r, describe the polytope.",
    kind="error",
    fails="On 01 02 03 04 15 25 35 with c = 3,1,1,2,1,3, P_R has the vertex (½,½,1,1,½,½,½). "
    "One side has two adjacent vertices with root degrees 1 and 3, and the root's row "
    "cuts the edge between them in half. The proof assumes an integer point on that row.",
    repair="The polytopes of the two sides, with x(δ(r)) ≤ c_r, describe the polytope if c_r ≤ "
    "2, or c_r ≥ deg r, or no component of G − r has more than two edges to the root.",
    note="The conjecture root-decomposition gives the exact condition, with a proof.",
)
def theorem_5_1(instance: Instance, *, repaired: bool) -> Trials:
    if repaired and not is_thin(instance):
        return
    for side in sides(instance):
        vertices = composed_system(instance, side=side).generators().vertices
        differing = set(vertices).symmetric_difference(points_of(instance))
        yield holds(not differing, side=side, vertex=max(differing, default=None))


@SPLITS.claim("The integer points of P_R are the bounded-degree rooted trees.")
def theorem_5_1_proof(instance: Instance) -> Trials:
    for side in sides(instance):
        yield is_formulation(instance, composed_system(instance, side=side).inequalities, side=side)


figures_1_to_3 = REACHABLE.unchecked(
    "The inequalities of Section 5 are facets on the graphs drawn in Figures 1 to 3.",
    "The figures are missing from our copy. The next claims use graphs that fit the text.",
)


def _figure(graph: str, *cases: Instance) -> Setting:
    words = "The graph is our reconstruction of the figure, with root 0"
    setting = REACHABLE.assuming(words, PRINTED_ROWS.__contains__).on(listed_range(graph, *cases))
    return setting.holding("for our reconstruction of the figure")


def are_facets(instance: Instance) -> Trials:
    return all_facets(instance, PRINTED_ROWS[instance])


figure_1 = _figure("the bowtie 01 02 12 23 24 34, with S = {2,3,4} and e = 23", BOWTIE).claim(
    "x_e ≤ x(δ(S)) and x(E[S]) ≤ (|S| − 1)·x(δ(S)) are facets that span two blocks.", are_facets
)
figure_2 = _figure("the cycle 01 12 23 03 with the matching 14 25 36", SUN).claim(
    "A matching-partition inequality with three matching edges and four crossing edges is a "
    "facet that spans several blocks, even where no capacity binds.",
    are_facets,
)
figure_3a = _figure(
    "the triangle f1 = 01, f2 = 02, e3 = 12 with e1 = 13, e2 = 24, u = 1 and v = 2", FIGURE_3A
).claim("With c_u = c_v = 2, x_e1 + x_e2 ≤ x_f1 + x_f2 is a facet.", are_facets)
figure_3b = _figure(
    "the graph of figure-3a with the path 15 56 26 in place of 12", FIGURE_3B
).claim("When e3 becomes a path e3, e4, e5, the four printed inequalities are facets.", are_facets)


@_figure("the graphs of figure-3a and figure-3b", FIGURE_3A, FIGURE_3B).claim(
    "The facets of Figure 3 are in none of the paper's families."
)
def remark_after_figure_3(instance: Instance) -> Trials:
    for row in PRINTED_ROWS[instance]:
        found = memberships(polytope_of(instance).facet(row), MODEL.families)
        yield holds(found == ((), ()), inequality=row)

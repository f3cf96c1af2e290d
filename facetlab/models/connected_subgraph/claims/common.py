"""What the checks of several sections share."""

from collections.abc import Iterator
from random import Random

import networkx as nx

from facetlab.claims import facets_of, points_of
from facetlab.core import Instance, Witness, polytope_of
from facetlab.geometry import Inequality, lifting_coefficient
from facetlab.graphs import is_multitree, mask_of

from ..terms import induced


def facets(instance: Instance) -> dict[Inequality, None]:
    """Return the facets of the hull, as an ordered set."""
    polytope = polytope_of(instance)
    return polytope.cached(facets, lambda: dict.fromkeys(facets_of(instance)))


def feasible_sets(instance: Instance) -> list[int]:
    """Return the points as masks."""
    return [mask_of(v for v in instance.nodes if point[v]) for point in points_of(instance)]


def seeds(instance: Instance) -> Iterator[tuple[int, Inequality]]:
    """Yield each node ``v`` with each facet of ``P(G − v)``, written with ``0·y_v``."""
    for node in instance.nodes if len(instance.nodes) > 1 else ():
        for row in facets(induced(instance, [v for v in instance.nodes if v != node])):
            yield node, Inequality([*row.coefficients[:node], 0, *row.coefficients[node:]], row.rhs)


def objective_from_points(instance: Instance, seed: Inequality, node: int) -> int:
    """Return ``ζ`` from the largest coefficient that keeps the seed valid on the points."""
    coefficient = lifting_coefficient(points_of(instance), seed, node, ())
    assert isinstance(coefficient, int)
    return seed.rhs - coefficient


def draw_orientation(instance: Instance, random: Random) -> Witness:
    """Return a multitree orientation of a bipartite graph, or one that a last turn has spoilt."""
    side = nx.bipartite.color(instance.graph)
    arcs = [(u, v) if side[u] else (v, u) for u, v in instance.edges]
    for left, i in reversed(list(enumerate(random.sample(range(len(arcs)), len(arcs) // 2)))):
        turned = [*arcs[:i], arcs[i][::-1], *arcs[i + 1 :]]
        if not left or is_multitree(len(instance.nodes), turned):
            arcs = turned
    return {"orientation": arcs}

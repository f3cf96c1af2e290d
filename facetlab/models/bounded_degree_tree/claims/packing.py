"""Section 6: the closing example, on packing two rooted trees in a star."""

from collections.abc import Iterator

from facetlab.claims import Trials, holds, listed_range
from facetlab.core import Instance
from facetlab.geometry import Inequality, PointSet

from ..algorithms.packing import packing_inequality, packing_relaxation, tree_packings
from ..terms import network_of
from .settings import REACHABLE, swept, written

_STAR = listed_range("the star 01 12 13 14 with c = 2,2,2,2,2", written("01 12 13 14", *[2] * 5))


def _rows(instance: Instance) -> Iterator[Inequality]:
    sets = network_of(instance).rootless_sets()
    return (packing_inequality(instance, v, nodes) for nodes in sets for v in nodes)


@REACHABLE.on(swept((2, 4), kind="stars"), swept((2, 6), kind="stars", most=3)).claim(
    "Σ_k (x^k(δ(v)) − x^k(δ(S))) ≤ c_v is valid for two trees that share the capacities, "
    "whether these count edges or children.",
    holds_as="for both of our definitions of a packing",
)
def packing_inequality_(instance: Instance) -> Trials:
    for upload in (False, True):
        points = PointSet(tree_packings(instance, upload=upload))
        for row in dict.fromkeys(_rows(instance)):
            yield holds(points.is_valid(row), inequality=row, upload=upload)


@REACHABLE.on(_STAR).erratum(
    "On a star, that inequality cuts off fractional vertices of the formulation for two "
    "trees, where a capacity bounds the sum of their degrees.",
    kind="reading",
    fails="The paper does not print this formulation, so what fails is one guess at it, not a "
    "printed statement. If capacities bound degrees, as elsewhere in the paper, the "
    "inequality is the capacity row of v plus bounds x ≥ 0, so it cuts nothing on any graph. "
    "The other guess, the repair, bears the authors out.",
    ours=True,
    repair="On a star, that inequality cuts off fractional vertices of the formulation for two "
    "trees, where a capacity bounds the number of a node's children in both.",
    holds_as="for our guess at the formulation",
)
def packing_inequality_cuts(instance: Instance, *, repaired: bool) -> Trials:
    vertices = packing_relaxation(instance, upload=repaired).generators().vertices
    fractional = [v for v in vertices if any(value.denominator != 1 for value in v)]
    cut = any(not row.holds(vertex) for row in _rows(instance) for vertex in fractional)
    yield holds(cut, fractional_vertices=len(fractional))


packing_algorithm = REACHABLE.unchecked(
    "Two rooted trees can be packed in a tree in polynomial time.",
    "The algorithm is cited from a thesis, and not printed.",
)
computational_study = REACHABLE.unchecked(
    "The new inequalities speed up a branch-and-cut algorithm.",
    "The experiments are cited from another paper, without instances or figures.",
)

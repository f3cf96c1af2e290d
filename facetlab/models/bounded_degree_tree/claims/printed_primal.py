"""Algorithm 4 as it is printed, which is wrong. Users get `cycle_primal`."""

from collections.abc import Mapping, Sequence
from itertools import takewhile

from facetlab.core import Instance
from facetlab.geometry import Number
from facetlab.graphs import Edge

from ..algorithms.cycles import CycleDual, around


def _path(
    edges: Sequence[Edge], weights: Mapping[Edge, Number], dual: CycleDual, slack_test: bool
) -> set[Edge]:
    """Return the path P_{re_b} along the edges in the order given; empty if there is none."""
    passed = takewhile(
        lambda e: not dual.delta[e] if slack_test else dual.gamma[e] >= 0, edges[:-1]
    )
    a = max((i for i, edge in enumerate(passed) if dual.gamma[edge] > 0), default=None)
    if a is None:
        return set()
    onward = takewhile(lambda e: weights[e] >= 0, edges[a:-1])
    b = max(i for i, edge in enumerate(onward, start=a) if weights[edge] > 0)
    return set(edges[: b + 1])


def first_path(instance: Instance, weights: Mapping[Edge, Number], dual: CycleDual) -> set[Edge]:
    """Return the path P_{re_b}."""
    return _path(around(instance)[1], weights, dual, False)


def as_printed(
    instance: Instance, weights: Mapping[Edge, Number], dual: CycleDual, *, slack_test: bool = False
) -> set[Edge]:
    """Return the edge set E*. With `slack_test`, the edges up to e_a need δ = 0, not γ ≥ 0."""
    edges = around(instance)[1]
    if dual.alpha > 0:
        return set(edges) - {next(edge for edge in edges if not dual.gamma[edge])}
    forth, back = (_path(order, weights, dual, slack_test) for order in (edges, edges[::-1]))
    return forth if forth & back else forth | back

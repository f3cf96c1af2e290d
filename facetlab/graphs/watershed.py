"""A heuristic for the 1-fold `covers` whose row ``coefficients·y ≤ 1`` a point violates.

Sweep the nodes by falling value. One with no earlier neighbour becomes a root. Any other lies in
each region whose uncovered part it touches, and in enough more to share one with each covered
neighbour. If that is a single region, it stays uncovered. This *watershed* is violated at least as
much as any indegree inequality. Regions are then merged, at the covered nodes of greatest value
first: that loses the lesser roots, and saves the nodes that the regions shared.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

from facetlab.graphs.covers import Region
from facetlab.graphs.masks import members


@dataclass(slots=True)
class _Basin:
    """A growing region: its covered nodes, and the neighbours of its root and uncovered nodes."""

    root: int
    nodes: int
    near: int


def _watershed(adjacency: Sequence[int], order: Iterable[int], *, shared: bool) -> list[Region]:
    basins: list[_Basin] = []
    covered = 0
    for v in order:
        touched = [basin for basin in basins if basin.near >> v & 1]
        strangers = adjacency[v] & covered if shared else 0
        for basin in touched:
            strangers &= ~basin.nodes
        while strangers:
            touched.append(max(basins, key=lambda basin: (basin.nodes & strangers).bit_count()))
            strangers &= ~touched[-1].nodes
        if not touched:
            basins.append(_Basin(v, 1 << v, adjacency[v]))
        elif len(touched) == 1:
            touched[0].near |= adjacency[v]
        else:
            covered |= 1 << v
            for basin in touched:
                basin.nodes |= 1 << v
    return [(basin.root, basin.nodes) for basin in basins]


def covered_nodes(regions: Iterable[Region]) -> int:
    """Return the nodes that lie in two regions or more."""
    once = twice = 0
    for _, nodes in regions:
        once, twice = once | nodes, twice | once & nodes
    return twice


def _merged(
    regions: list[Region], node: int, values: Sequence[float]
) -> tuple[float, list[Region]]:
    """Merge the regions at a node into the first, and return what the violation gains by it."""
    (first, union), *others = [region for region in regions if region[1] >> node & 1]
    gain = 0.0
    for root, nodes in others:
        gain += sum([values[v] for v in members(nodes & union)]) - values[root]
        union |= nodes
    apart = reduce(or_, [nodes for _, nodes in regions if not nodes >> node & 1], 0)
    return gain, [
        (root, union & apart | 1 << root if root == first else nodes)
        for root, nodes in regions
        if root == first or not nodes >> node & 1
    ]


def promising_covers(
    adjacency: Sequence[int],
    values: Sequence[float],
    order: Sequence[int],
    *,
    uncovered: int = 0,
    shared: bool = True,
) -> Iterator[tuple[float, list[Region]]]:
    """Yield reduced covers of the nodes in `order`, each with its violation at `values`.

    The nodes `uncovered` are roots or lie in no region. Without `shared`, two covered nodes may
    be adjacent and share no region, which leaves a guess at a partition and no cover.
    """
    regions = _watershed(adjacency, order, shared=shared)
    for v in members(uncovered):
        if covered_nodes(regions) >> v & 1:
            regions = _merged(regions, v, values)[1]
    covered = covered_nodes(regions)
    violation = sum(values[root] for root, _ in regions) - 1
    violation -= sum(values[v] for _, nodes in regions for v in members(nodes & covered))
    violation += sum(values[v] for v in members(covered))
    yield violation, regions
    # The first pass takes only the merges that gain. The second takes all, to get past a loss.
    for greedy in (True, False):
        for v in order:
            if covered >> v & 1:
                gain, coarser = _merged(regions, v, values)
                if gain > 0 or not greedy:
                    violation, regions, covered = violation + gain, coarser, covered_nodes(coarser)
                    yield violation, regions

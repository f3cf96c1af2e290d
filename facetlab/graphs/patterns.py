"""Patterns: an edge set J, with a subset U that is meant to be cut.

A cut *matches* a pattern if it meets J in U. One does exactly when U meets each cycle of J evenly.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import reduce
from operator import xor

from facetlab.graphs.cuts import ends
from facetlab.graphs.forests import breadth_first, sums_below
from facetlab.graphs.isomorphism import Edge


def odd_nodes(edges: Iterable[Edge]) -> set[int]:
    """Return the nodes at which some edges have odd degree."""
    nodes: set[int] = set()
    for e in edges:
        nodes.symmetric_difference_update(e)
    return nodes


def odd_splits(weight: Sequence[int], forest: Iterable[Edge]) -> set[Edge]:
    """Return the edges of a forest that have an odd weight below them.

    If each tree has an even weight, they are its only T-join of the nodes of odd weight.
    """
    below = sums_below(breadth_first(forest, range(len(weight))), weight.__getitem__)
    return {e for e, total in below.items() if total % 2}


def shores(
    weight: Sequence[int], edges: Iterable[Edge], cut: Collection[Edge]
) -> list[list[int]] | None:
    """Return the weights of the two shores of each component, or None if no cut matches.

    >>> shores([1, 2, 4, 8], [(0, 1), (1, 2)], [(1, 2)])
    [[3, 4], [8, 0]]
    """
    around: list[list[tuple[int, bool]]] = [[] for _ in weight]
    crossed, pairs = set(cut), []
    for u, v in edges:
        around[u].append((v, (u, v) in crossed))
        around[v].append((u, (u, v) in crossed))
    side: dict[int, bool] = {}
    for first in range(len(weight)):
        if first not in side:
            side[first], reached, pair = False, [first], [0, 0]
            for u in reached:
                pair[side[u]] += weight[u]
                for v, turn in around[u]:
                    if v not in side:
                        side[v] = side[u] ^ turn
                        reached.append(v)
                    elif side[v] != side[u] ^ turn:
                        return None
            pairs.append(pair)
    return pairs


def _cycles(edges: Collection[Edge]) -> dict[Edge, int]:
    """Return, for each edge, the mask of the cycles of a basis that hold it."""
    parents, chords, at = (
        breadth_first(edges, ends(edges)),
        dict[Edge, int](),
        defaultdict[int, int](int),
    )
    for u, v in edges:
        if parents[u] != v and parents[v] != u:
            chords[u, v] = bit = 1 << len(chords)
            at[u] ^= bit
            at[v] ^= bit
    return chords | sums_below(parents, at.__getitem__, xor)


def nearest_cuts(
    costs: Mapping[Edge, int], most: int
) -> Callable[[Iterable[Edge]], tuple[int, list[Edge]] | None]:
    """Return what gives, for U, its distance from the cuts and the edges where all nearest agree.

    The distance is the cost of the edges on which a cut differs from the pattern. The costs are
    positive, and a distance above `most` gives None.

    >>> nearest_cuts({(0, 1): 1, (0, 2): 1, (1, 2): 2}, 3)([(1, 2)])
    (1, [(1, 2)])
    """
    # Two edge sets differ by a cut if they meet the same cycles of a basis oddly. For each such
    # mask, these are the least cost of an edge set, and the union of the cheapest ones.
    cycles, nearest = _cycles(costs), {0: (0, 0)}
    for distance in range(most):
        for odd, changed in [(odd, s) for odd, (d, s) in nearest.items() if d == distance]:
            for position, (e, cost) in enumerate(costs.items()):
                least, others = nearest.get(odd ^ cycles[e], (most, 0))
                if distance + cost <= least:
                    union = changed | 1 << position | (others if distance + cost == least else 0)
                    nearest[odd ^ cycles[e]] = distance + cost, union

    def answer(cut: Iterable[Edge]) -> tuple[int, list[Edge]] | None:
        if (found := nearest.get(reduce(xor, [cycles[e] for e in cut], 0))) is None:
            return None
        return found[0], [e for position, e in enumerate(costs) if not found[1] >> position & 1]

    return answer

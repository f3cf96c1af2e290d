"""Node sets whose removal parts two nodes, as masks, and those that a point makes too light."""

from collections.abc import Container, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from facetlab.graphs.flows import NodeCuts, Real
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import components, mask_of, members, minimal_sets, neighbourhood, reach


def nonadjacent_pairs(adjacency: Sequence[int]) -> list[tuple[int, int]]:
    """Return the pairs ``a < b`` that no edge joins."""
    return [(a, b) for a, b in combinations(range(len(adjacency)), 2) if not adjacency[a] >> b & 1]


def separates(adjacency: Sequence[int], a: int, b: int, separator: int) -> bool:
    """Say whether a node set avoids `a` and `b`, and meets every path between them."""
    avoids = not separator & (1 << a | 1 << b)
    return avoids and not reach(adjacency, 1 << a, ~separator) >> b & 1


def is_minimal_separator(adjacency: Sequence[int], a: int, b: int, nodes: int) -> bool:
    """Say whether a set separates `a` from `b`, and no proper subset of it does."""
    return separates(adjacency, a, b, nodes) and not any(
        separates(adjacency, a, b, nodes ^ 1 << v) for v in members(nodes)
    )


def minimal_part(adjacency: Sequence[int], a: int, b: int, separator: int) -> int:
    """Return the minimal a,b-separator within a separator that lies nearest to `b`."""
    for end in (b, a):
        side = reach(adjacency, 1 << end, ~separator)
        separator = neighbourhood(adjacency, side)
    return separator


@lru_cache(maxsize=64)
def all_separators(adjacency: tuple[int, ...]) -> dict[int, list[int]]:
    """Return each set whose removal disconnects the graph, with the components that it leaves."""
    everything = (1 << len(adjacency)) - 1
    parts = {nodes: components(adjacency, everything ^ nodes) for nodes in range(everything)}
    return {nodes: left for nodes, left in parts.items() if len(left) > 1}


@lru_cache(maxsize=64)
def minimal_separators(adjacency: tuple[int, ...]) -> dict[int, list[int]]:
    """Return the separators of which no proper subset is a separator."""
    found = all_separators(adjacency)
    return {nodes: found[nodes] for nodes in minimal_sets(found)}


def parted_pairs(parts: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield the pairs of nodes in different components."""
    for left, right in combinations(parts, 2):
        yield from ((k, m) for k in members(left) for m in members(right))


class ViolatedSeparator(NamedTuple):
    """By how much a point breaks ``y(C) ≥ z_a + z_b − 1``, for these ends and this separator."""

    amount: Real
    a: int
    b: int
    separator: list[int]


def _pairs_to_cut(
    adjacency: Sequence[int], weights: Sequence[Real], demands: Sequence[Real], offset: Real
) -> Iterator[tuple[int, int]]:
    """Yield pairs, among them one with the greatest ``d_a + d_b − offset − w(C)`` if that is > 0.

    Take the nodes by falling demand. The first that a best ``C`` misses can replace one of its
    ends, so it is enough to try each as the *root* until the earlier ones alone are too heavy for
    ``C``. In the unit cube and without terminals, that is after the first. Likewise an end can
    be replaced by an earlier node that it reaches through nodes too heavy for ``C``. So the other
    ends are little more than the local maxima.
    """
    order = sorted(range(len(demands)), key=lambda v: (-demands[v], -weights[v]))
    lightest_first = sorted(order, key=weights.__getitem__)
    inside = 0
    for position, root in enumerate(order):
        waiting, heavy, near = lightest_first.copy(), 0, adjacency[root]
        spread = inside = inside | 1 << root
        for tried, end in enumerate(order[position + 1 :]):
            if (room := demands[root] + demands[end] - offset) <= 0:
                if not tried:
                    return
                break
            while waiting and weights[waiting[-1]] >= room:
                heavy |= 1 << waiting.pop()
            while new := near & heavy & ~spread:
                spread |= new
                for v in members(new):
                    near |= adjacency[v]
            if not near >> end & 1:
                # Every separator has the common neighbours, which settles most pairs if G is dense.
                common = members(adjacency[root] & adjacency[end] & ~inside)
                if sum([weights[v] for v in common]) < room:
                    yield root, end
            near |= 1 << end
        offset += weights[root]


def violated_separators(
    adjacency: Sequence[int],
    edges: Sequence[Edge],
    point: Sequence[Real],
    terminals: Container[int],
    margin: float = 0,
) -> Iterator[ViolatedSeparator]:
    """Yield separators that a point violates by more than `margin`, among them a most violated.

    ``z`` is 1 on the `terminals` and ``y`` elsewhere. Each violated pair gives the lightest
    separator nearest to either end. It is minimal, except that it takes every negative node.
    """
    # Every separator gains from the nodes of negative value, other than its ends.
    negative = [v for v, value in enumerate(point) if value < 0]
    offset = 1 + sum(point[v] for v in negative)
    weights = [max(value, 0) for value in point]
    demands = [(1 if v in terminals else y) + min(y, 0) for v, y in enumerate(point)]
    weightless = mask_of(v for v, weight in enumerate(weights) if not weight)
    cuts = None
    for root, end in _pairs_to_cut(adjacency, weights, demands, offset + margin):
        if cuts is None:
            # No flow passes a node of weight 0, so only those that can be an end need their edges.
            least = offset - max(demands)
            used = [w > 0 or d > least for w, d in zip(weights, demands, strict=True)]
            cuts = NodeCuts([(u, v) for u, v in edges if used[u] and used[v]], weights)
        for a, b in ((root, end), (end, root)):
            weight, nodes = cuts.between(a, b)
            if (amount := demands[a] + demands[b] - offset - weight) <= margin:
                break
            found = minimal_part(adjacency, a, b, mask_of(nodes) | weightless & ~(1 << a | 1 << b))
            separator = sorted({*members(found), *negative} - {a, b})
            yield ViolatedSeparator(amount, min(a, b), max(a, b), separator)

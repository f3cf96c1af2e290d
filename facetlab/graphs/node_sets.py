"""Searches for node sets: by how many ends of each edge they hold, and as connected classes."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence

from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import connected_sets, is_connected, members


def sets_with_ends(
    counts: Mapping[Edge, Container[int]], spend: Callable[[], object]
) -> Iterator[frozenset[int]]:
    """Yield the sets of some edges' ends that hold an allowed number of the ends of each.

    >>> [sorted(nodes) for nodes in sets_with_ends({(0, 1): [2], (1, 2): [1]}, lambda: None)]
    [[0, 1]]
    """
    near: dict[int, list[tuple[int, Container[int]]]] = {}
    for (u, v), allowed in counts.items():
        near.setdefault(u, []).append((v, allowed))
        near.setdefault(v, []).append((u, allowed))
    place: dict[int, int] = {}
    waiting = list(near)[::-1]
    while waiting:
        if (v := waiting.pop()) not in place:
            place[v] = len(place)
            waiting += [u for u, _ in near[v]]
    order, stack = list(place), [(0, frozenset[int]())]
    while stack:
        depth, chosen = stack.pop()
        if depth == len(order):
            yield chosen
            continue
        spend()
        v = order[depth]
        for taken in (0, 1):
            for u, allowed in near[v]:
                if place[u] < depth and taken + (u in chosen) not in allowed:
                    break
            else:
                stack.append((depth + 1, chosen | {v} if taken else chosen))


def connected_partitions(
    adjacency: Sequence[int], mask: int, count: int, root: int
) -> Iterator[tuple[frozenset[int], ...]]:
    """Yield the partitions of a mask into `count` connected classes, the root's first.

    >>> len(list(connected_partitions([0b010, 0b101, 0b010], 0b111, 2, 0)))
    2
    """
    if count == 1:
        if mask and is_connected(adjacency, mask):
            yield (frozenset(members(mask)),)
    elif mask.bit_count() >= count:
        first = root if mask >> root & 1 else members(mask)[0]
        for part in connected_sets(adjacency, ~mask):
            if part >> first & 1:
                for rest in connected_partitions(adjacency, mask ^ part, count - 1, root):
                    yield (frozenset(members(part)), *rest)

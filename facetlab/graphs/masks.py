"""Node sets as bit masks. A graph is the sequence of its nodes' neighbourhoods."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations
from typing import TypeVar

T = TypeVar("T")

#: The nodes of each small mask.
_SMALL: list[tuple[int, ...]] = [()]
for _node in range(12):
    _SMALL += [(*nodes, _node) for nodes in _SMALL]


def mask_of(nodes: Iterable[int]) -> int:
    """Return the mask of a node set."""
    mask = 0
    for node in nodes:
        mask |= 1 << node
    return mask


def members(mask: int) -> list[int]:
    """Return the nodes of a mask, in increasing order."""
    if 0 <= mask < len(_SMALL):
        return [*_SMALL[mask]]
    nodes = []
    while mask:
        lowest = mask & -mask
        nodes.append(lowest.bit_length() - 1)
        mask ^= lowest
    return nodes


def indicator(mask: int, length: int) -> tuple[int, ...]:
    """Return a mask as a 0/1 vector."""
    return tuple([mask >> position & 1 for position in range(length)])


def subsets(items: Iterable[T], *, least: int = 0) -> Iterator[tuple[T, ...]]:
    """Yield the subsets with at least `least` items, smallest first."""
    pool = tuple(items)
    return chain.from_iterable(combinations(pool, size) for size in range(least, len(pool) + 1))


def minimal_sets(masks: Collection[int]) -> list[int]:
    """Return the sets that contain none of the others."""
    return [mask for mask in masks if not any(other & mask == other != mask for other in masks)]


def neighbourhood(adjacency: Sequence[int], mask: int) -> int:
    """Return the nodes outside a set that have a neighbour in it."""
    found = 0
    for node in members(mask):
        found |= adjacency[node]
    return found & ~mask


def closed_neighbourhood(adjacency: Sequence[int], mask: int) -> int:
    """Return a set together with its neighbours: all that it dominates."""
    return mask | neighbourhood(adjacency, mask)


def reach(adjacency: Sequence[int], start: int, within: int) -> int:
    """Return the nodes that paths inside `within` reach from the set `start`."""
    seen = frontier = start & within
    while frontier:
        lowest = frontier & -frontier
        new = adjacency[lowest.bit_length() - 1] & within & ~seen
        seen |= new
        frontier = frontier ^ lowest | new
    return seen


def is_connected(adjacency: Sequence[int], mask: int) -> bool:
    """Say whether a node set induces a connected subgraph. The empty set does."""
    return reach(adjacency, mask & -mask, mask) == mask


def components(adjacency: Sequence[int], mask: int = -1) -> list[int]:
    """Return the components of the subgraph that a node set induces, by default of the graph."""
    found, mask = [], mask & (1 << len(adjacency)) - 1
    while mask:
        found.append(reach(adjacency, mask & -mask, mask))
        mask ^= found[-1]
    return found


def independent_sets(adjacency: Sequence[int]) -> list[int]:
    """Return the node sets that span no edge, in increasing order. The first is empty."""
    found = [0]
    for node, neighbours in enumerate(adjacency):
        found += [mask | 1 << node for mask in found if not mask & neighbours]
    return found


def connected_sets(adjacency: Sequence[int], avoided: int = 0) -> Iterator[int]:
    """Yield each non-empty connected set outside `avoided` once, in constant time a set.

    A set is grown from its least node. Each branch adds one neighbour and bans the neighbours
    tried before it, so every node of the search tree is a new set.
    """
    for least, neighbours in enumerate(adjacency):
        banned = (2 << least) - 1 | avoided
        stack = [] if avoided >> least & 1 else [(1 << least, neighbours & ~banned, banned)]
        while stack:
            chosen, frontier, banned = stack.pop()
            yield chosen
            while frontier:
                node = frontier & -frontier
                frontier ^= node
                banned |= node
                wider = (frontier | adjacency[node.bit_length() - 1]) & ~banned
                stack.append((chosen | node, wider, banned))


def connected_transversals(adjacency: Sequence[int], groups: Sequence[int]) -> Iterator[int]:
    """Yield each non-empty connected set that meets all the groups once, with polynomial delay.

    The search is that of `connected_sets`, but a branch is entered only if all that it can still
    reach meets the groups. So every branch ends in such a set.
    """

    def meets_all(nodes: int) -> bool:
        return all(group & nodes for group in groups)

    for least, neighbours in enumerate(adjacency):
        banned = (1 << least) - 1
        stack = [(1 << least, neighbours & ~banned, banned)]
        if not meets_all(reach(adjacency, 1 << least, ~banned)):
            continue
        while stack:
            chosen, frontier, banned = stack.pop()
            if done := meets_all(chosen):
                yield chosen
            while frontier:
                node = frontier & -frontier
                frontier ^= node
                new = adjacency[node.bit_length() - 1] & ~(banned | chosen)
                stack.append((chosen | node, frontier | new, banned))
                banned |= node
                if not done and not meets_all(reach(adjacency, chosen, ~banned)):
                    break


@lru_cache(maxsize=64)
def subtrees(adjacency: tuple[int, ...]) -> frozenset[tuple[int, int]]:
    """Return the nodes and the inner nodes of each tree in the graph, grown leaf by leaf."""
    found: set[tuple[int, int]] = set()
    layer = {(1 << v, 0) for v in range(len(adjacency))}
    while layer:
        found |= layer
        layer = {
            (nodes | 1 << leaf, inner | 1 << v if nodes != 1 << v else 0)
            for nodes, inner in layer
            for v in members(nodes)
            for leaf in members(adjacency[v] & ~nodes)
        }
    return frozenset(found)

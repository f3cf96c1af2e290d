"""Heavy connected node sets, by shortest paths and a dynamic program on their tree."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from math import inf


def grown_tree(
    neighbours: Sequence[Sequence[int]],
    costs: Sequence[float],
    root: int,
    joins: Callable[[int], bool],
) -> dict[int, int]:
    """Return each node's parent in a tree that keeps taking a shortest path to a wanted node.

    `joins` is asked of each node as it becomes the nearest. Parents come before their children,
    and the root is its own (Takahashi and Matsuyama).
    """
    tree, before, distance = {root: root}, dict[int, int](), [inf] * len(costs)
    distance[root], waiting = 0.0, [(0.0, root)]
    while waiting:
        far, node = heappop(waiting)
        if far > distance[node]:
            continue
        if joins(node) and node not in tree:
            path = [node]
            while before[path[-1]] not in tree:
                path.append(before[path[-1]])
            for v in reversed(path):
                tree[v], distance[v] = before[v], 0.0
                heappush(waiting, (0.0, v))
            continue
        for v in neighbours[node]:
            if far + costs[v] < distance[v]:
                distance[v], before[v] = far + costs[v], node
                heappush(waiting, (distance[v], v))
    return tree


def heaviest_subtree(tree: dict[int, int], gains: Sequence[float]) -> set[int]:
    """Return the nodes of the heaviest subtree of what `grown_tree` gave."""
    below = {v: gains[v] for v in tree}
    for v in reversed(tree):
        if below[v] > 0 and tree[v] != v:
            below[tree[v]] += below[v]
    chosen = {max(below, key=below.__getitem__)}
    for v, parent in tree.items():
        if parent in chosen and below[v] > 0:
            chosen.add(v)
    return chosen

"""Orientations of a graph on the nodes ``0 … n − 1``, and their indegrees.

An orientation is a tuple of (tail, head) pairs, one for each edge and in the edges' order.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import product
from operator import itemgetter

import networkx as nx

from facetlab.geometry.rows import Number
from facetlab.graphs.cuts import cut
from facetlab.graphs.isomorphism import Edge

Arcs = tuple[tuple[int, int], ...]

_SOLVER_DIGITS = 9


def orientations(edges: Iterable[Edge]) -> Iterator[Arcs]:
    """Yield all ``2^m`` orientations."""
    return product(*(((u, v), (v, u)) for u, v in edges))


def is_orientation(edges: Iterable[Edge], arcs: Iterable[tuple[int, int]]) -> bool:
    """Say whether the arcs direct each of the edges once, and nothing else."""

    def undirected(pairs: Iterable[tuple[int, int]]) -> list[Edge]:
        return sorted([(u, v) if u < v else (v, u) for u, v in pairs])

    return undirected(edges) == undirected(arcs)


def indegrees(nodes: int, arcs: Iterable[tuple[int, int]]) -> list[int]:
    """Return the number of arcs that enter each node."""
    degrees = [0] * nodes
    for _, head in arcs:
        degrees[head] += 1
    return degrees


def orientation_with_indegrees(edges: Sequence[Edge], degrees: Sequence[int]) -> Arcs | None:
    """Return an orientation in which ``degrees[v]`` arcs enter ``v``, or None if there is none.

    The edges are placed one by one. Where both ends are full, a directed path into one of them
    is reversed, from a node that has room. If there is no such path, the nodes that reach the
    edge span more edges than their indegrees allow (Hakimi's condition). The time is ``O(m²)``.

    >>> orientation_with_indegrees([(0, 1), (1, 2)], [0, 2, 0])
    ((0, 1), (2, 1))
    >>> orientation_with_indegrees([(0, 1), (1, 2), (2, 3)], [0, 0, 2, 1]) is None
    True
    """
    if sum(degrees) != len(edges) or min(degrees, default=0) < 0:
        return None
    room = list(degrees)
    tails: list[list[int]] = [[] for _ in degrees]
    for u, v in edges:
        if room[u] or room[v]:
            head = u if room[u] > room[v] else v
            room[head] -= 1
        elif (freed := _free_an_end(u, v, tails, room)) is not None:
            head = freed
        else:
            return None
        tails[head].append(u + v - head)
    return tuple([(u, v) if u in tails[v] else (v, u) for u, v in edges])


def _free_an_end(u: int, v: int, tails: list[list[int]], room: list[int]) -> int | None:
    """Reverse a path from a node with room to `u` or `v`, and return the end that it freed."""
    successor = {u: u, v: v}
    queue = [u, v]
    for node in queue:
        if room[node]:
            room[node] -= 1
            while (head := successor[node]) != node:
                tails[head].remove(node)
                tails[node].append(head)
                node = head
            return node
        for tail in tails[node]:
            if tail not in successor:
                successor[tail] = node
                queue.append(tail)
    return None


def orientation_with_some_indegrees(
    nodes: int, edges: Sequence[Edge], degrees: Mapping[int, int]
) -> Arcs | None:
    """Return arcs, in any order, that orient the edges with the given indegrees at some nodes.

    The other nodes are merged into a hub. Each edge to the hub is subdivided by a node of indegree
    1, which keeps the graph simple and passes the edge's direction on.

    >>> orientation_with_some_indegrees(3, [(0, 1), (1, 2)], {1: 2})
    ((0, 1), (2, 1))
    """
    inner = [(u, v) for u, v in edges if u in degrees and v in degrees]
    outer = [(u, v) for u, v in edges if u not in degrees and v not in degrees]
    leaving = ((u, v) if u in degrees else (v, u) for u, v in cut(edges, degrees))
    border, hub = sorted(leaving, key=itemgetter(0)), nodes
    first_halves = [(u, middle) for middle, (u, _) in enumerate(border, hub + 1)]
    merged = [*first_halves, *inner, *((hub, middle) for _, middle in first_halves)]
    left_over = len(inner) + len(border) - sum(degrees.values())
    wanted = [*(degrees.get(v, 0) for v in range(nodes)), left_over, *[1] * len(border)]
    if (arcs := orientation_with_indegrees(merged, wanted)) is None:
        return None
    crossing = [
        (u, v) if arc[0] == u else (v, u) for (u, v), arc in zip(border, arcs, strict=False)
    ]
    return (*crossing, *arcs[len(border) : len(border) + len(inner)], *outer)


def downhill_orientation(edges: Iterable[Edge], values: Sequence[Number]) -> Arcs:
    """Return the orientation that points each edge at its end of lesser value.

    It minimises ``Σ d_v · values[v]`` over all indegree vectors ``d``, so it separates the indegree
    inequalities in linear time (Wang, Buchanan and Butenko, Theorem 8).

    >>> downhill_orientation([(0, 1), (1, 2)], [1, 0, 1])
    ((0, 1), (2, 1))
    """
    return tuple([(u, v) if values[u] > values[v] else (v, u) for u, v in edges])


def downhill_order(graph: nx.Graph, values: Sequence[float]) -> list[int]:
    """Return the nodes by falling value, and equal ones in the order of a search from above.

    A node thus comes before all its neighbours only if its plateau is a local maximum.

    >>> downhill_order(nx.path_graph(4), [0.0, 0.0, 0.0, 1.0])
    [3, 2, 1, 0]
    """
    levels = [-round(value, _SOLVER_DIGITS) for value in values]
    heap = sorted((level, len(levels), v) for v, level in enumerate(levels))
    order: dict[int, None] = {}
    queued = set()
    while heap:
        if (node := heappop(heap)[2]) not in order:
            for v in graph[node]:
                if v not in queued:
                    queued.add(v)
                    heappush(heap, (levels[v], len(order), v))
            order[node] = None
    return list(order)


def is_multitree(nodes: int, arcs: Iterable[tuple[int, int]]) -> bool:
    """Say whether there is at most one directed walk from any node to any other, or to itself.

    >>> is_multitree(3, [(0, 1), (1, 2)]), is_multitree(3, [(0, 1), (1, 2), (0, 2)])
    (True, False)
    """
    heads: list[list[int]] = [[] for _ in range(nodes)]
    for tail, head in arcs:
        heads[tail].append(head)
    for start in range(nodes):
        seen, queue = 1 << start, [start]
        for node in queue:
            for head in heads[node]:
                if seen >> head & 1:
                    return False
                seen |= 1 << head
                queue.append(head)
    return True

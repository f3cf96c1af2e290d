"""Sets of edges as graphs of their own: their adjacency, trees, forests and matchings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import combinations

import networkx as nx

from facetlab.graphs.cuts import edge_of, ends
from facetlab.graphs.flows import Real
from facetlab.graphs.isomorphism import Edge


def adjacency_of(nodes: int, edges: Iterable[Edge]) -> list[int]:
    """Return the mask of each node's neighbours, in the graph of some edges."""
    adjacency = [0] * nodes
    for u, v in edges:
        adjacency[u] |= 1 << v
        adjacency[v] |= 1 << u
    return adjacency


def stars_of(nodes: int, edges: Iterable[Edge]) -> list[list[Edge]]:
    """Return δ(v) for each node, among some edges and in their order."""
    stars: list[list[Edge]] = [[] for _ in range(nodes)]
    for edge in edges:
        stars[edge[0]].append(edge)
        stars[edge[1]].append(edge)
    return stars


def greedy_forest(edges: Iterable[Edge]) -> list[Edge]:
    """Return the edges that close no cycle with earlier ones: Kruskal's forest, if they are sorted.

    >>> greedy_forest([(0, 1), (1, 2), (0, 2), (2, 3)])
    [(0, 1), (1, 2), (2, 3)]
    """
    leader: dict[int, int] = {}

    def find(v: int) -> int:
        while v in leader:
            leader[v] = up = leader.get(leader[v], leader[v])
            v = up
        return v

    forest = []
    for edge in edges:
        if (u := find(edge[0])) != (v := find(edge[1])):
            leader[u] = v
            forest.append(edge)
    return forest


def prim(
    graph: nx.Graph, costs: Mapping[Edge, Real], root: int, capacity: Sequence[int] | None = None
) -> Iterator[Edge]:
    """Yield the edges that Prim's algorithm takes from a root, each node within its `capacity`.

    >>> costs = {(0, 1): 1, (0, 2): 2, (1, 2): 3}
    >>> list(prim(nx.Graph(list(costs)), costs, 0, [1, 2, 2]))
    [(0, 1), (1, 2)]
    """
    room = [len(graph)] * len(graph) if capacity is None else list(capacity)
    reached, head = {root}, root
    waiting: list[tuple[Real, Edge, int, int]] = []
    while True:
        for v in graph[head]:
            if v not in reached:
                heappush(waiting, (costs[edge := edge_of(head, v)], edge, head, v))
        while waiting and (waiting[0][3] in reached or not room[waiting[0][2]]):
            heappop(waiting)
        if not waiting:
            return
        _, edge, tail, head = heappop(waiting)
        reached.add(head)
        room[tail] -= 1
        room[head] -= 1
        yield edge


def forests(edges: Sequence[Edge]) -> Iterator[tuple[Edge, ...]]:
    """Yield the acyclic subsets of some edges.

    >>> len(list(forests([(0, 1), (0, 2), (1, 2)])))
    7
    """
    stack: list[tuple[int, tuple[Edge, ...], dict[int, int]]]
    stack = [(0, (), {v: v for v in ends(edges)})]
    while stack:
        start, forest, leader = stack.pop()
        yield forest
        for position, (u, v) in enumerate(edges[start:], start):
            if leader[u] != leader[v]:
                joined = {w: leader[u] if c == leader[v] else c for w, c in leader.items()}
                stack.append((position + 1, (*forest, (u, v)), joined))


def matchings(edges: Sequence[Edge]) -> Iterator[tuple[Edge, ...]]:
    """Yield the non-empty sets of disjoint edges, smallest first.

    >>> list(matchings([(0, 1), (1, 2), (2, 3)]))[3:]
    [((0, 1), (2, 3))]
    """
    for size in range(1, len(ends(edges)) // 2 + 1):
        yield from (chosen for chosen in combinations(edges, size) if len(ends(chosen)) == 2 * size)

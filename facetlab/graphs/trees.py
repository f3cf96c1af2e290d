"""Listing a graph's subtrees, each once. A tree is a mask of positions in the list of edges."""

from collections.abc import Iterator, Sequence

from facetlab.graphs.edge_sets import adjacency_of
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import members, reach


def trees_within(capacity: Sequence[int], edges: Sequence[Edge], root: int) -> Iterator[int]:
    """Yield the trees that hold the root and have at most ``capacity[v]`` edges at each node.

    A tree grows from the root. Each branch adds one edge of the frontier and drops the edges tried
    before it, so every node of the search is a new tree, and takes time linear in the graph.

    >>> sorted(trees_within([1, 2, 2], [(0, 1), (0, 2), (1, 2)], 0))
    [0, 1, 2, 5, 6]
    """
    arcs: list[list[tuple[int, int, int]]] = [[] for _ in capacity]
    stars = [0] * len(arcs)
    for position, edge in enumerate(edges):
        for tail, head in (edge, edge[::-1]):
            arcs[tail].append((1 << position, tail, head))
            stars[tail] |= 1 << position
    stack = [(0, 1 << root, arcs[root])]
    while stack:
        tree, reached, offered = stack.pop()
        yield tree
        frontier = [
            (bit, tail, head)
            for bit, tail, head in offered
            if not reached >> head & 1 and (tree & stars[tail]).bit_count() < capacity[tail]
        ]
        for tried, (bit, _, head) in enumerate(frontier, start=1):
            stack.append((tree | bit, reached | 1 << head, frontier[tried:] + arcs[head]))


def rooted_subtrees(nodes: int, edges: Sequence[Edge], root: int) -> Iterator[list[Edge]]:
    """Yield the edges of every subtree that holds the root."""
    for tree in trees_within([nodes] * nodes, edges, root):
        yield [edges[position] for position in members(tree)]


def trees_of_size(nodes: int, edges: Sequence[Edge], size: int) -> Iterator[tuple[int, int]]:
    """Yield the trees with `size` edges, each with the mask of its nodes, with polynomial delay.

    A tree grows from its least node. Each branch adds one edge that leaves the tree, and deletes
    the edges tried before it. A branch is entered only while the tree can still reach enough
    nodes, so none is a dead end.

    >>> sorted(trees_of_size(4, [(0, 1), (1, 2), (2, 3)], 2))
    [(3, 7), (6, 14)]
    """
    bits = {arc: 1 << i for i, edge in enumerate(edges) for arc in (edge, edge[::-1])}
    whole = adjacency_of(nodes, edges)
    for least in range(nodes):
        allowed = (1 << nodes) - (1 << least)
        stack = [(1 << least, 0, whole.copy())]
        while stack:
            reached, tree, adjacency = stack.pop()
            last, outside = reached.bit_count() == size, allowed & ~reached
            leaving = [(u, v) for u in members(reached) for v in members(adjacency[u] & outside)]
            for u, v in leaving:
                if last:
                    yield tree | bits[u, v], reached | 1 << v
                elif reach(adjacency, reached, allowed).bit_count() > size:
                    stack.append((reached | 1 << v, tree | bits[u, v], adjacency.copy()))
                    adjacency[u] ^= 1 << v
                    adjacency[v] ^= 1 << u
                else:
                    break

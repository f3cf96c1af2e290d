"""Some cuts of a node-weighted graph, in functions that Numba can compile.

Sets of nodes, edges and cuts are bit masks, and ``crossing[e]`` is the set of the cuts that hold
the edge e. The functions run as they stand on Python's integers, and give the same answers in
machine code where the masks fit a word. `facetlab.graphs.walks` defines a walk's length.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from facetlab.graphs.forests import breadth_first
from facetlab.graphs.isomorphism import Edge

#: What the walks from a root form: single edges, a tree without complemented edges, or anything.
STAR, TREE, WALKS = range(3)


class FlatGraph(NamedTuple):
    """A graph with node weights and a capacity for a shore, as sequences of integers."""

    #: Node v has the arcs from ``starts[v]`` up to ``starts[v + 1]``, with these heads and edges.
    starts: Sequence[int]
    heads: Sequence[int]
    columns: Sequence[int]
    #: The nodes, each but a component's first after a neighbour, and that first node for each.
    order: Sequence[int]
    component: Sequence[int]
    #: The nodes, but of the isolated ones only one for each weight.
    roots: Sequence[int]
    #: The different weights, and the nodes of each.
    weights: Sequence[int]
    classes: Sequence[int]
    capacity: int
    is_connected: bool

    @classmethod
    def of(cls, edges: Sequence[Edge], weight: Sequence[int], capacity: int) -> "FlatGraph":
        """Return the graph with these edges, and a node for each weight."""
        nodes, classes = range(len(weight)), defaultdict[int, int](int)
        arcs: list[list[tuple[int, int]]] = [[] for _ in nodes]
        for column, (u, v) in enumerate(edges):
            arcs[u].append((v, column))
            arcs[v].append((u, column))
        parents, component = breadth_first(edges, nodes), list(nodes)
        for v, parent in parents.items():
            component[v] = component[parent]
            classes[weight[v]] |= 1 << v
        lonely = set({weight[v]: v for v in nodes if not arcs[v]}.values())
        return cls(
            starts=[0, *accumulate(map(len, arcs))],
            heads=[head for own in arcs for head, _ in own],
            columns=[column for own in arcs for _, column in own],
            order=list(parents),
            component=component,
            roots=[v for v in nodes if arcs[v] or v in lonely],
            weights=list(classes),
            classes=list(classes.values()),
            capacity=min(capacity, sum(weight)),
            is_connected=not any(component),
        )


def bit_count(mask: int) -> int:
    """Return the size of a set."""
    return mask.bit_count()


def lowest(mask: int) -> int:
    """Return the least element of a set."""
    return bit_count(mask ^ (mask - 1)) - 1


def weight_of(graph: FlatGraph, nodes: int) -> int:
    """Return the weight of a node set."""
    total = 0
    for position in range(len(graph.classes)):
        total += graph.weights[position] * bit_count(graph.classes[position] & nodes)
    return total


def _transposed(masks: Sequence[int], width: int) -> list[int]:
    columns = [0] * width
    for position in range(len(masks)):
        mask = masks[position]
        while mask:
            columns[lowest(mask)] |= 1 << position
            mask &= mask - 1
    return columns


def sampled(
    graph: FlatGraph, cuts: Sequence[int], avoided: int, most: int
) -> tuple[list[int], list[int], list[int]]:
    """Return tables of at `most` so many cuts, spread evenly over those without an avoided edge.

    They are `crossing`; by node, the cuts that part it from the first node of its component; and
    by cut, the nodes that it so parts.
    """
    kept = [cut for cut in cuts if not cut & avoided]
    count = min(most, len(kept))
    for position in range(count):
        kept[position] = kept[position * len(kept) // count]
    crossing = _transposed(kept[:count], len(graph.heads) // 2)
    side, placed = [0] * len(graph.order), 0
    for v in graph.order:
        placed |= 1 << v
        for arc in range(graph.starts[v], graph.starts[v + 1]):
            if placed >> graph.heads[arc] & 1:
                side[v] = side[graph.heads[arc]] ^ crossing[graph.columns[arc]]
    return crossing, side, _transposed(side, count)


def short_walks(
    graph: FlatGraph, crossing: list[int], every: int, root: int, paths: int, limit: int
) -> list[tuple[int, int, int, int]]:
    """Return the paths from a root of length at most 1 at `every` cut, or over `limit` of them.

    Each has its plain edges, its complemented edges, its nodes and its end.
    """
    found, missing, position = [(0, 0, 1 << root, root)], [0], 0
    while position < (1 if paths == STAR else len(found)) and len(found) <= limit:
        (plain, turned, nodes, end), missed = found[position], missing[position]
        position += 1
        for arc in range(graph.starts[end], graph.starts[end + 1]):
            head, column = graph.heads[arc], graph.columns[arc]
            bit, crossed = 1 << head, crossing[column]
            if not (nodes & bit or missed & crossed):
                found.append((plain | 1 << column, turned, nodes | bit, head))
                missing.append(missed | crossed)
            if paths == WALKS and not (nodes & bit or missed & ~crossed):
                found.append((plain, turned | 1 << column, nodes | bit, head))
                missing.append(missed | every & ~crossed)
    return found


def reached(graph: FlatGraph, crossing: list[int], every: int) -> list[int]:
    """Return at 2v + odd a node set that holds the ends of v's even, or odd, `short_walks`.

    A walk has length 1 at just the cuts that its ends and its parity name, so one for each is
    enough to go on from.
    """
    found = [0] * (2 * len(graph.order))
    for root in graph.roots:
        found[2 * root], states = 1 << root, [(root, 0, 0)]
        while states:
            u, odd, missed = states.pop()
            for arc in range(graph.starts[u], graph.starts[u + 1]):
                v, off = graph.heads[arc], crossing[graph.columns[arc]]
                for parity in (odd, 1 - odd):
                    if not (missed & off or found[2 * root + parity] >> v & 1):
                        found[2 * root + parity] |= 1 << v
                        states.append((v, parity, missed | off))
                    off ^= every
    return found


def pattern_shores(graph: FlatGraph, edges: int, cut: int) -> list[tuple[int, int]]:
    """Return the shores of each root's component of some edges; none unless `cut` is their cut."""
    found, placed = [(0, 0) for _ in range(0)], 0
    for first in graph.roots:
        seen, left, far = 0, (1 << first) & ~placed, 0
        while left:
            u = lowest(left)
            seen, left = seen | 1 << u, left & (left - 1)
            for arc in range(graph.starts[u], graph.starts[u + 1]):
                v, column = graph.heads[arc], graph.columns[arc]
                if edges >> column & 1:
                    side = (far >> u ^ cut >> column) & 1
                    if not (seen | left) >> v & 1:
                        left, far = left | 1 << v, far | side << v
                    elif far >> v & 1 != side:
                        found.clear()
                        return found
        if seen:
            found.append((seen & ~far, far))
        placed |= seen
    return found

"""Ruling out roots and pieces by bit operations, before any linear program.

At a tight cut, a member's pieces add up to a₀, while their sum is at most a(S) ≤ a₀ for the cluster
S. So each piece is tight there, and S is a best packing for a. That gives three tests, which are
repeated until none removes anything:

- A walk has length at most 1 at each tight cut, and a star's pieces are tight too.
- A node outside S that would still fit beside the nodes of S with a_v > 0 has a_v = 0, and so has a
  node that no piece counts. Unless the facet is a bound, the nodes that are left outweigh F.
- A piece that raises an edge's coefficient is of no use unless that may be positive, or another
  piece lowers it; and the same the other way round.

Also, a cut that holds the facet's negative edges and no positive one violates it, unless it is a
bound. A member cuts it off only if the cluster is too heavy there. And a member on the weight
inequality needs a *filled* root, whose cluster weighs exactly F at each tight cut.

Each test is a necessary condition, so any subset of the tight cuts will do. Sets of nodes, edges
and cuts are bit masks. The functions run as they stand on Python's integers, and `compiled` gives
the same answers where the masks fit a machine word.
"""
# The compiler is slow on comprehensions and on `in`, and sometimes fails on them.
# ruff: noqa: SIM109

from collections.abc import Sequence
from typing import NamedTuple

#: The edges that a piece raises and lowers, the nodes that it counts, and its star's centre or −1.
Masks = tuple[int, int, int, int]
#: A root, a parity, whether stars may join, whether it is filled, and the pieces' range in a list.
PieceRange = tuple[int, int, int, bool, int, int]
STAR, TREE, WALKS = range(3)


class FlatGraph(NamedTuple):
    """An instance as sequences of integers."""

    #: Node v has the arcs from ``starts[v]`` up to ``starts[v + 1]``, with these heads and columns.
    starts: Sequence[int]
    heads: Sequence[int]
    columns: Sequence[int]
    #: The nodes, each but a component's first after a neighbour, and each one's component.
    order: Sequence[int]
    component: Sequence[int]
    roots: Sequence[int]
    #: The different weights in rising order, and the nodes of each.
    weights: Sequence[int]
    classes: Sequence[int]
    capacity: int
    is_connected: bool


class SignRange(NamedTuple):
    """The edges where a member's coefficient α may be positive or negative, and has to be."""

    may_rise: int
    may_fall: int
    must_rise: int
    must_fall: int
    #: The edges where truncation may have lowered it.
    capped: int
    #: Whether the facet is known to be no bound.
    binds: bool


def bit_count(mask: int) -> int:
    """Return the size of a set."""
    return mask.bit_count()


def _lowest(mask: int) -> int:
    return bit_count(mask ^ (mask - 1)) - 1


def _transposed(masks: Sequence[int], width: int) -> list[int]:
    columns = [0] * width
    for position in range(len(masks)):
        mask = masks[position]
        while mask:
            columns[_lowest(mask)] |= 1 << position
            mask &= mask - 1
    return columns


def _weight(graph: FlatGraph, nodes: int) -> int:
    total = 0
    for position in range(len(graph.classes)):
        total += graph.weights[position] * bit_count(graph.classes[position] & nodes)
    return total


def _are_filled(graph: FlatGraph, clusters: list[int]) -> bool:
    filled = True
    for cluster in clusters:
        filled &= _weight(graph, cluster) == graph.capacity
    return filled


def _alive(graph: FlatGraph, signs: SignRange, clusters: list[int], nodes: int) -> int:
    """Return those of some nodes that may have a_v > 0, or 0 if they cannot give the facet."""
    unchanged, position = 0, 0
    while not signs.binds or unchanged or _weight(graph, nodes) > graph.capacity:
        if unchanged == len(clusters):
            return nodes
        cluster, before = clusters[position % len(clusters)], nodes
        room = graph.capacity - _weight(graph, cluster & nodes)
        for kind in range(len(graph.classes)):
            if graph.weights[kind] <= room:
                nodes &= cluster | ~graph.classes[kind]
        unchanged, position = unchanged + 1 if nodes == before else 0, position + 1
    return 0


def _walks(
    graph: FlatGraph, crossing: list[int], every: int, root: int, paths: int, limit: int
) -> list[Masks]:
    """Return the walks of length at most 1 at every cut; more than `limit` if it is passed."""
    found = [(0, 0, 1 << root, -1)]
    # Each walk's end, its nodes, and the cuts where its length is 1.
    states, position = [(root, 1 << root, 0)], 0
    while position < (1 if paths == STAR else len(found)) and len(found) <= limit:
        (raises, lowers, _, _), (end, nodes, missed) = found[position], states[position]
        position += 1
        for arc in range(graph.starts[end], graph.starts[end + 1]):
            head, column = graph.heads[arc], graph.columns[arc]
            bit, crossed = 1 << head, crossing[column]
            if not (nodes & bit or missed & crossed):
                found.append((raises | 1 << column, lowers, bit, -1))
                states.append((head, nodes | bit, missed | crossed))
            if paths == WALKS and not (nodes & bit or missed & ~crossed):
                found.append((raises, lowers | 1 << column, bit, -1))
                states.append((head, nodes | bit, missed | every & ~crossed))
    return found


def _stars(graph: FlatGraph, side: list[int], flip: int, root: int, alive: int) -> list[Masks]:
    """Return the tight edges and wedges that avoid the root; ``side ^ flip`` is the cluster.

    A cut does not say which shore of another component is the cluster, so all are kept there.
    """
    found = []
    for centre in graph.order:
        known, inside = graph.component[centre] == graph.component[root], side[centre] ^ flip
        for arc in range(graph.starts[centre], graph.starts[centre + 1]):
            u, lowers = graph.heads[arc], 1 << graph.columns[arc]
            if (
                root == centre
                or root == u
                or not alive >> u & 1
                or (known and inside & (side[u] ^ flip))
            ):
                continue
            found.append((0, lowers, 1 << centre | 1 << u, centre))
            for other in range(graph.starts[centre], graph.starts[centre + 1]):
                v = graph.heads[other]
                if v != root and v != u and not (known and ~inside & (side[v] ^ flip)):
                    found.append((1 << graph.columns[other], lowers, 1 << u | 1 << v, centre))
    return found


def _usable(
    graph: FlatGraph, signs: SignRange, clusters: list[int], pieces: list[Masks], alive: int
) -> None:
    """Remove the pieces that fail the tests, or all if the rest cannot give the facet."""
    before = -1
    while len(pieces) != before:
        before, raised, lowered, counted = len(pieces), 0, 0, 0
        for raises, lowers, nodes, _ in pieces:
            raised, lowered, counted = raised | raises, lowered | lowers, counted | nodes
        if signs.must_rise & ~raised or signs.must_fall & ~lowered:
            alive = 0
        elif alive & ~counted:
            alive = _alive(graph, signs, clusters, alive & counted)
        too_high, too_low = raised & ~lowered & ~signs.may_rise, lowered & ~raised & ~signs.may_fall
        kept = 0
        for piece in pieces if alive else _no_pieces():
            if not (piece[0] & too_high or piece[1] & too_low or piece[2] & ~alive):
                pieces[kept], kept = piece, kept + 1
        while len(pieces) > kept:
            pieces.pop()


def _shores(graph: FlatGraph, signs: SignRange) -> list[tuple[int, int]]:
    """Return the two shores of each component of the support, if the negative edges are a cut."""
    found, placed = [(0, 0) for _ in range(0)], 0
    for first in graph.order:
        reached, left, far = 0, (1 << first) & ~placed, 0
        while left:
            u = _lowest(left)
            reached, left = reached | 1 << u, left & (left - 1)
            for arc in range(graph.starts[u], graph.starts[u + 1]):
                v, column = graph.heads[arc], graph.columns[arc]
                if (signs.may_rise | signs.may_fall) >> column & 1:
                    side = (far >> u ^ signs.may_fall >> column) & 1
                    if not (reached | left) >> v & 1:
                        left, far = left | 1 << v, far | side << v
                    elif far >> v & 1 != side:
                        found.clear()
                        return found
        if reached:
            found.append((reached & ~far, far))
        placed |= reached
    return found


def _may_cut_off(
    graph: FlatGraph, shores: list[tuple[int, int]], root: int, odd: int, alive: int
) -> bool:
    """Say whether the cluster is too heavy however the other components' shores are placed."""
    least = 0
    for near, far in shores:
        if (near | far) >> root & 1:
            least += _weight(graph, alive & (near if near >> root & 1 != odd else far))
        else:
            least += min(_weight(graph, alive & near), _weight(graph, alive & far))
    return least > graph.capacity or len(shores) == 0


def _no_pieces() -> list[Masks]:
    """Return an empty list whose type the compiler can see."""
    return [(0, 0, 0, 0) for _ in range(0)]


def _sides(graph: FlatGraph, crossing: list[int]) -> list[int]:
    """Return, for each node, the cuts that part it from the first node of its component."""
    side, placed = [0] * len(graph.order), 0
    for v in graph.order:
        placed |= 1 << v
        for arc in range(graph.starts[v], graph.starts[v + 1]):
            if placed >> graph.heads[arc] & 1:
                side[v] = side[graph.heads[arc]] ^ crossing[graph.columns[arc]]
    return side


def may_route(graph: FlatGraph, cuts: Sequence[int]) -> tuple[bool, bool]:
    """Say whether a connected graph may have a tight two-root, and a tight clique inequality.

    Both need a set heavier than F that tight walks reach; see `added_families.routed`. The literal
    2u + odd names the cluster of u, or the other one.
    """
    size, every = len(graph.order), (1 << len(cuts)) - 1
    crossing = _transposed(cuts, len(graph.heads) // 2)
    side = _sides(graph, crossing)
    far, reached, ends = _transposed(side, len(cuts)), [0] * (2 * size), 0
    for root in range(size):
        reached[2 * root], states = 1 << root, [(root, 0, 0)]
        while states:
            u, odd, missed = states.pop()
            for arc in range(graph.starts[u], graph.starts[u + 1]):
                v, off = graph.heads[arc], crossing[graph.columns[arc]]
                for parity in (odd, 1 - odd):
                    if not (missed & off or reached[2 * root + parity] >> v & 1):
                        reached[2 * root + parity] |= 1 << v
                        states.append((v, parity, missed | off))
                    off ^= every
    for root in range(size):
        ends |= (_weight(graph, reached[2 * root]) > graph.capacity) << root
    clique = _weight(graph, ends) > graph.capacity
    for first in range(2 * size):
        for second in range((first | 1) + 1, 2 * size):
            u, v = first // 2, second // 2
            routed = reached[first] & reached[second] | 1 << u | 1 << v
            same = side[u] ^ side[v] ^ (0 if (first ^ second) & 1 else every)
            fits = _weight(graph, routed) > graph.capacity
            while fits and same:
                cluster, same = far[_lowest(same)], same & (same - 1)
                cluster = cluster if (cluster >> u ^ first) & 1 else ~cluster
                fits = _weight(graph, cluster & routed) == graph.capacity
            if fits:
                return True, clique
    return False, clique


def screen(
    graph: FlatGraph, cuts: Sequence[int], signs: SignRange, paths: int, limit: int
) -> tuple[list[PieceRange], list[Masks], bool]:
    """Return the pieces that pass, after the groups into which they fall.

    The last answer is False if the last roots were left out, as there are over `limit` walks.
    """
    size, every = len(graph.order), (1 << len(cuts)) - 1
    nodes, crossing = (1 << size) - 1, _transposed(cuts, len(graph.heads) // 2)
    side = _sides(graph, crossing)
    clusters = _transposed(side, len(cuts))
    if not graph.is_connected:
        clusters.clear()
    shores = _shores(graph, signs)
    groups, found = [(0, 0, 0, False, 0, 0) for _ in range(0)], _no_pieces()
    for root in graph.roots:
        walks = _no_pieces()
        for odd in range(2 if paths == WALKS else 1):
            for position in range(len(clusters)):
                clusters[position] ^= nodes * (clusters[position] >> root & 1 == odd)
            alive = _alive(graph, signs, clusters, nodes)
            if not alive or (signs.binds and not _may_cut_off(graph, shores, root, odd, alive)):
                continue
            if not walks:
                walks = _walks(graph, crossing, every, root, paths, limit)
                limit -= len(walks)
            if limit < 0:
                return groups, found, False
            for reduced in range(1 if paths == WALKS else 0, -1, -1):
                flip = side[root] ^ (0 if odd else every)
                pieces = _stars(graph, side, flip, root, alive) if reduced else _no_pieces()
                for piece in walks:
                    if bit_count(piece[1]) % 2 == odd:
                        pieces.append(piece)
                _usable(graph, signs, clusters, pieces, alive)
                if not pieces:
                    break
                filled = _are_filled(graph, clusters)
                groups.append((root, odd, reduced, filled, len(found), len(found) + len(pieces)))
                for piece in pieces:
                    found.append(piece)
    return groups, found, True

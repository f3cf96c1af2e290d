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

Each test is a necessary condition, so any subset of the tight cuts will do. The functions are
written as those of `facetlab.graphs.flat_cuts` are, so that `compiled` can compile them.
"""

from collections.abc import Sequence

from facetlab.geometry import SignRange
from facetlab.graphs.flat_cuts import (
    WALKS,
    FlatGraph,
    bit_count,
    lowest,
    pattern_shores,
    reached,
    sampled,
    short_walks,
    weight_of,
)

#: The edges that a piece raises and lowers, the nodes that it counts, and its star's centre or −1.
Masks = tuple[int, int, int, int]
#: A root, a parity, whether stars may join, whether it is filled, and the pieces' range in a list.
PieceRange = tuple[int, int, int, bool, int, int]
#: In place of a kind of paths, this asks `screen` for `_routes`.
ROUTES = -1


def _alive(graph: FlatGraph, signs: SignRange, clusters: list[int], nodes: int) -> int:
    """Return those of some nodes that may have a_v > 0, or 0 if they cannot give the facet."""
    unchanged, position = 0, 0
    while not signs.binds or unchanged or weight_of(graph, nodes) > graph.capacity:
        if unchanged == len(clusters):
            return nodes
        cluster, before = clusters[position % len(clusters)], nodes
        room = graph.capacity - weight_of(graph, cluster & nodes)
        for kind in range(len(graph.classes)):
            if graph.weights[kind] <= room:
                nodes &= cluster | ~graph.classes[kind]
        unchanged, position = unchanged + 1 if nodes == before else 0, position + 1
    return 0


def _stars(graph: FlatGraph, side: list[int], flip: int, root: int, alive: int) -> list[Masks]:
    """Return the tight edges and wedges that avoid the root; ``side ^ flip`` is the cluster.

    A cut does not say which shore of another component is the cluster, so all are kept there.
    """
    found = []
    for centre in graph.roots:
        if centre == root or not alive:
            continue
        known, inside = graph.component[centre] == graph.component[root], side[centre] ^ flip
        for arc in range(graph.starts[centre], graph.starts[centre + 1]):
            u, lowers = graph.heads[arc], 1 << graph.columns[arc]
            if not (alive & ~(1 << root)) >> u & 1 or (known and inside & (side[u] ^ flip)):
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
        for piece in pieces:
            if alive and not (piece[0] & too_high or piece[1] & too_low or piece[2] & ~alive):
                pieces[kept], kept = piece, kept + 1
        while len(pieces) > kept:
            pieces.pop()


def _may_cut_off(
    graph: FlatGraph, shores: list[tuple[int, int]], root: int, odd: int, alive: int
) -> bool:
    """Say whether the cluster is too heavy however the other components' shores are placed."""
    least = 0
    for near, far in shores:
        if (near | far) >> root & 1:
            least += weight_of(graph, alive & (near if near >> root & 1 != odd else far))
        else:
            least += min(weight_of(graph, alive & near), weight_of(graph, alive & far))
    return least > graph.capacity or len(shores) == 0


def _routes(graph: FlatGraph, crossing: list[int], side: list[int], far: list[int]) -> list[Masks]:
    """Return the choices for the set A of a tight row of `added_families.routed`.

    Each has two roots, or −1 twice for a clique; the nodes that A needs; and all that it may have.
    The root 2u + odd names the cluster of u, or the other one.
    """
    every, found = (1 << len(far)) - 1, [(0, 0, 0, 0) for _ in range(0)]
    ends = reached(graph, crossing, every)
    for u in graph.roots:
        part = alike = 0
        for v in graph.roots:
            if graph.component[u] != graph.component[v]:
                continue
            if weight_of(graph, 1 << v):
                part, alike = part | 1 << v, alike | (side[u] == side[v]) << v
            # Where two roots name one cluster, it weighs F and lies in A.
            for odd in range(4 * (u < v)):
                first, second, needed = 2 * u + odd // 2, 2 * v + odd % 2, 0
                routed = ends[first] & ends[second] | 1 << u | 1 << v
                same = side[u] ^ side[v] ^ (0 if (first ^ second) & 1 else every)
                fits = weight_of(graph, routed) > graph.capacity
                while fits and same:
                    cluster, same = far[lowest(same)], same & (same - 1)
                    cluster = routed & (cluster if (cluster >> u ^ first) & 1 else ~cluster)
                    fits, needed = weight_of(graph, cluster) == graph.capacity, needed | cluster
                if fits:
                    found.append((first, second, needed, routed))
        # A clique holds a cluster of weight F at each cut, so what it lacks is always in the other.
        for free in (alike, 0):
            fits = (free or part) != 0 and lowest(free or part) == u
            for v in graph.roots:
                fits &= not ((part ^ free) >> v & 1 and (part ^ free) & ~ends[2 * v])
            for cluster in far if fits else far[:0]:
                away = weight_of(graph, part & (~cluster if cluster >> u & 1 else cluster))
                near = weight_of(graph, part) - away
                fits &= away == graph.capacity or (near == graph.capacity and not free)
            if fits:
                found.append((-1, -1, part ^ free, part))
    return found


def screen(
    graph: FlatGraph, cuts: Sequence[int], most: int, signs: SignRange, paths: int, limit: int
) -> tuple[list[PieceRange], list[Masks], bool]:
    """Return the pieces that pass, after the groups into which they fall.

    They are judged at `most` so many of the tight cuts where truncation does nothing. The last
    answer is False if the last roots were left out, as there are over `limit` walks.
    """
    # The compiler sees an empty list's type only from a comprehension.
    groups, found = [(0, 0, 0, False, 0, 0) for _ in range(0)], [(0, 0, 0, 0) for _ in range(0)]
    crossing, side, clusters = sampled(graph, cuts, signs.capped, most)
    if paths == ROUTES:
        return groups, _routes(graph, crossing, side, clusters), True
    nodes, every = (1 << len(side)) - 1, (1 << len(clusters)) - 1
    if not graph.is_connected:
        clusters.clear()
    shores = pattern_shores(graph, signs.may_rise | signs.may_fall, signs.may_fall)
    for root in graph.roots:
        walks = found[:0]
        for odd in range(2 if paths == WALKS else 1):
            filled = True
            for position in range(len(clusters)):
                clusters[position] ^= nodes * (clusters[position] >> root & 1 == odd)
                filled = filled and weight_of(graph, clusters[position]) == graph.capacity
            alive = _alive(graph, signs, clusters, nodes)
            if not alive or (signs.binds and not _may_cut_off(graph, shores, root, odd, alive)):
                continue
            if not walks:
                walks = short_walks(graph, crossing, every, root, paths, limit)
                limit -= len(walks)
            if limit < 0:
                return groups, found, False
            for reduced in range(1 if paths == WALKS else 0, -1, -1):
                flip = side[root] ^ (0 if odd else every)
                pieces = _stars(graph, side, flip, root, alive * reduced)
                for raises, lowers, _, end in walks:
                    if bit_count(lowers) % 2 == odd:
                        pieces.append((raises, lowers, 1 << end, -1))
                _usable(graph, signs, clusters, pieces, alive)
                if not pieces:
                    break
                groups.append((root, odd, reduced, filled, len(found), len(found) + len(pieces)))
                for piece in pieces:
                    found.append(piece)
    return groups, found, True

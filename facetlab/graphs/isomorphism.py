"""Automorphisms and canonical labellings of node-coloured graphs, by igraph's BLISS.

BLISS needs a level of its search and a generator for each twin, such as an isolated node. So in a
large graph each class of twins is first contracted to one node.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from math import factorial, prod
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import igraph

Edge = tuple[int, int]
Permutation = tuple[int, ...]

# Up to so many nodes, twins cost BLISS nothing that one could notice.
_SMALL = 100


class _Quotient(NamedTuple):
    """A graph with one node for each class of twins, coloured by their colour and number."""

    classes: list[list[int]]
    edges: list[Edge]
    colours: list[Hashable]


def _quotient(edges: Sequence[Edge], colours: Sequence[Hashable]) -> _Quotient | None:
    """Contract the non-adjacent twins, or else the adjacent ones; None if that gains little."""
    if len(colours) <= _SMALL:
        return None
    neighbours: list[set[int]] = [set() for _ in colours]
    for u, v in edges:
        neighbours[u].add(v)
        neighbours[v].add(u)
    for closed in (False, True):
        twins = defaultdict(list)
        for v, colour in enumerate(colours):
            twins[colour, frozenset(neighbours[v] | {v} if closed else neighbours[v])].append(v)
        if len(twins) < 0.95 * len(colours):
            classes = list(twins.values())
            numbers = {v: number for number, members in enumerate(classes) for v in members}
            pairs = {(numbers[u], numbers[v]) for u in numbers for v in neighbours[u]}
            sized: list[Hashable] = [(colours[members[0]], len(members)) for members in classes]
            return _Quotient(classes, sorted((i, j) for i, j in pairs if i < j), sized)
    return None


@contextmanager
def _coloured(
    edges: Sequence[Edge], colours: Sequence[Hashable]
) -> Iterator[tuple["igraph.Graph", list[int]]]:
    """Yield the graph for igraph and its colours, and let Ctrl-C or a limit pass as itself."""
    from igraph import Graph

    palette = {colour: rank for rank, colour in enumerate(sorted(set(colours), key=repr))}
    try:
        yield Graph(n=len(colours), edges=edges), [palette[colour] for colour in colours]
    except SystemError as error:
        raise error.__cause__ or error from None


def automorphisms(edges: Sequence[Edge], colours: Sequence[Hashable]) -> list[Permutation]:
    """Return generators of the permutations that keep the edges and each node's colour."""
    if (quotient := _quotient(edges, colours)) is None:
        with _coloured(edges, colours) as (graph, ranks):
            return [tuple(generator) for generator in graph.automorphism_group(color=ranks)]
    classes, outer = quotient.classes, automorphisms(quotient.edges, quotient.colours)
    moves = [
        {v: w for i, j in enumerate(g) for v, w in zip(classes[i], classes[j], strict=True)}
        for g in outer
    ]
    # A swap and a rotation permute one class freely, and with it the others of its orbit.
    for first in _one_of_each_orbit(outer, len(classes)):
        for length in sorted({2, len(classes[first])}) if len(classes[first]) > 1 else ():
            cycle = classes[first][:length]
            moves.append(dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True)))
    return [tuple(move.get(v, v) for v in range(len(colours))) for move in moves]


def _one_of_each_orbit(generators: Sequence[Permutation], size: int) -> Iterator[int]:
    seen: set[int] = set()
    for first in range(size):
        if first not in seen:
            yield first
            reached = {first}
            while reached:
                seen |= reached
                reached = {generator[v] for v in reached for generator in generators} - seen


def automorphism_count(edges: Sequence[Edge], colours: Sequence[Hashable]) -> int:
    """Return the order of the group that `automorphisms` generates."""
    if (quotient := _quotient(edges, colours)) is not None:
        within = prod(factorial(len(members)) for members in quotient.classes)
        return within * automorphism_count(quotient.edges, quotient.colours)
    with _coloured(edges, colours) as (graph, ranks):
        return int(graph.count_automorphisms(color=ranks))


def canonical_labelling(edges: Sequence[Edge], colours: Sequence[Hashable]) -> Permutation:
    """Return a new number for each node, under which isomorphic graphs become equal.

    The labelling may differ between versions of igraph, so it is no key for stored data.
    """
    if (quotient := _quotient(edges, colours)) is not None:
        numbers = canonical_labelling(quotient.edges, quotient.colours)
        ranked = sorted(zip(numbers, quotient.classes, strict=True))
        order = [v for _, members in ranked for v in members]
    else:
        with _coloured(edges, colours) as (graph, ranks):
            # Going through permute_vertices is independent of the direction in which igraph
            # writes permutations, which changed in version 1.0.
            graph.vs["node"] = list(range(len(colours)))
            order = graph.permute_vertices(graph.canonical_permutation(color=ranks)).vs["node"]
    return tuple(sorted(range(len(colours)), key=order.__getitem__))


def renumbered(edges: Sequence[Edge], numbers: Sequence[int]) -> tuple[Edge, ...]:
    """Return the sorted edges after node ``v`` has become ``numbers[v]``."""
    moved = ((numbers[u], numbers[v]) for u, v in edges)
    return tuple(sorted((u, v) if u < v else (v, u) for u, v in moved))

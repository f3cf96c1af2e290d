"""Section 6: packing two rooted trees that share each node's capacity.

The paper does not define the problem. We take two bounded-degree rooted trees, which may have
edges in common, whose degrees add up to at most c_v at each node. With ``upload=True`` a capacity
counts children instead, as an upload capacity does in the paper's introduction. A point lists the
first tree's edges, then the second's.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from facetlab.core import Instance, polytope_of
from facetlab.errors import InputError
from facetlab.geometry import Inequality, Point, System

from ..terms import network_of

__all__ = ["packing_inequality", "packing_relaxation", "tree_packings"]


def _single(instance: Instance, upload: bool) -> Instance:
    """Return the instance that each of the two trees belongs to."""
    net = network_of(instance)
    degrees = tuple(c + (upload and v != net.root) for v, c in enumerate(net.capacity))
    return replace(instance, values=(net.root, degrees))


def _on_both(coefficients: Sequence[int], rhs: int) -> Inequality:
    return Inequality([*coefficients, *coefficients], rhs)


def tree_packings(instance: Instance, *, upload: bool = False) -> Iterator[Point]:
    """Yield each ordered pair of rooted trees that fit the capacities together.

    >>> from facetlab import instance
    >>> list(tree_packings(instance("bounded-degree-tree", "path:2", root=0, capacity=1)))
    [(0, 0), (0, 1), (1, 0)]
    """
    net = network_of(instance)

    def loads(point: Point) -> list[int]:
        degrees = (sum(point[instance.columns[e]] for e in net.star(v)) for v in instance.nodes)
        return [max(0, d - (upload and v != net.root)) for v, d in enumerate(degrees)]

    trees = [(point, loads(point)) for point in polytope_of(_single(instance, upload)).points]
    for (first, used), (second, also) in product(trees, repeat=2):
        if all(a + b <= c for a, b, c in zip(used, also, net.capacity, strict=True)):
            yield first + second


def packing_relaxation(instance: Instance, *, upload: bool = False) -> System:
    """Return (2.1)–(2.5) for each tree, with a bound on the sum of their degrees at each node.

    With `upload`, that bound allows for one parent in each tree.

    >>> from facetlab import instance
    >>> edge = instance("bounded-degree-tree", "path:2", root=0, capacity=1)
    >>> packing_relaxation(edge).contains([1, 1])
    False
    """
    single, net, zeros = _single(instance, upload), network_of(instance), [0] * len(instance.edges)
    rows = []
    for name in instance.model.base:
        for row in (member.inequality for member in instance.model.family(name).generate(single)):
            rows.append(Inequality([*row.coefficients, *zeros], row.rhs))
            rows.append(Inequality([*zeros, *row.coefficients], row.rhs))
    for v, capacity in enumerate(net.capacity):
        parents = 2 * (upload and v != net.root)
        rows.append(_on_both([int(v in e) for e in net.edges], capacity + parents))
    return System(2 * len(zeros), dict.fromkeys(rows))


def packing_inequality(instance: Instance, node: int, nodes: Iterable[int]) -> Inequality:
    """Return ``Σ_k (x^k(δ(v)) − x^k(δ(S))) ≤ c_v``, for ``v ∈ S ⊆ V ∖ {r}``.

    It is valid under both readings of a capacity, and cuts `packing_relaxation` only with `upload`.

    >>> from facetlab import instance
    >>> packing_inequality(instance("bounded-degree-tree", "path:3", root=0, capacity=1), 1, [1, 2])
    Inequality(coefficients=(0, 1, 0, 1), rhs=1)
    """
    net, chosen = network_of(instance), frozenset(nodes)
    if node not in chosen or not chosen <= net.others:
        raise InputError(f"The set must hold node {node} and only nodes other than the root.")
    cut = net.cut(chosen)
    return _on_both([(node in e) - (e in cut) for e in net.edges], net.capacity[node])

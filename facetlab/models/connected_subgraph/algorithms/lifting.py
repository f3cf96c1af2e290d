"""Facets from those of subgraphs: components (Section 2.2) and lifting (Sections 2.3 and 3.2).

A seed ``π·y ≤ π₀`` on ``G − v`` gives ``v`` the coefficient ``π₀ − ζ``, where the *lifting
objective* ``ζ`` is the greatest weight under ``π`` of a connected set through ``v``. A seed has a
coefficient for every node of ``G``; those of the nodes still to be lifted are ignored.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, product

import networkx as nx

from facetlab.core import Instance, by_node, polytope_of
from facetlab.errors import InputError
from facetlab.geometry import Inequality, Number
from facetlab.graphs import components, connected_sets, mask_of, members

from ..model import MODEL
from ..terms import induced

__all__ = [
    "facets_from_components",
    "lift",
    "lifting_bounds",
    "lifting_objective",
    "separator_lifting_objective",
]


def facets_from_components(instance: Instance) -> Iterator[Inequality]:
    """Yield every facet, with hulls of the components alone.

    Beside ``y ≥ 0``, a facet takes one facet with right side 1 from each component.

    >>> from facetlab import instance
    >>> list(facets_from_components(instance("connected-subgraph", "empty:2")))[-1]
    Inequality(coefficients=(1, 1), rhs=1)
    """
    MODEL.check_instance(instance)
    choices = [
        [
            [(v, Fraction(a, row.rhs)) for v, a in zip(part, row.coefficients, strict=True)]
            for row in polytope_of(induced(instance, part)).hull.facets()
            if row.rhs
        ]
        for part in map(members, components(instance.adjacency))
    ]
    return chain(
        (instance.inequality({node: 1}, ">=", 0) for node in instance.nodes),
        (instance.inequality(chain(*terms), "<=", 1) for terms in product(*choices)),
    )


def _check_nodes(instance: Instance, nodes: Iterable[int]) -> None:
    MODEL.check_instance(instance)
    for node in nodes:
        if not isinstance(node, int) or node not in instance.nodes:
            raise InputError(f"{node!r} is no node number from 0 to {len(instance.nodes) - 1}.")


def _weights_through(
    instance: Instance, weights: Sequence[Number], node: int, absent: int
) -> Iterator[Number]:
    for chosen in connected_sets(instance.adjacency, absent):
        if chosen >> node & 1:
            yield sum([weights[v] for v in members(chosen ^ 1 << node)])


def lifting_objective(
    instance: Instance, seed: Inequality, node: int, *, absent: Iterable[int] = ()
) -> Number:
    """Return ``ζ`` of Lemma 3, in the graph without the nodes `absent`.

    The time follows the number of connected sets; the problem is NP-hard (Theorem 7).

    >>> from facetlab import instance
    >>> lifting_objective(instance("connected-subgraph", "path:3"), Inequality([1, 0, 1], 1), 1)
    2
    """
    later = list(absent)
    _check_nodes(instance, [node, *later])
    if node in later:
        raise InputError(f"The node {node} is to be lifted, so it cannot be absent.")
    weights = by_node(instance, seed.coefficients, "coefficients")
    return max(_weights_through(instance, weights, node, mask_of(later)))


def lifting_bounds(instance: Instance, seed: Inequality, node: int) -> tuple[int, int]:
    """Return the least and the greatest ``ζ`` that Lemma 4 allows.

    The seed must be a facet without `node`, and have a positive right side.

    >>> from facetlab import instance
    >>> lifting_bounds(instance("connected-subgraph", "path:3"), Inequality([1, 0, 1], 1), 1)
    (1, 2)
    """
    _check_nodes(instance, [node])
    if seed.rhs <= 0:
        raise InputError(f"The seed's right side is {seed.rhs}; Lemma 4 needs a positive one.")
    degree = instance.adjacency[node].bit_count()
    return min(degree, 1) * seed.rhs, degree * seed.rhs


def separator_lifting_objective(
    instance: Instance, a: int, b: int, separator: Iterable[int], node: int
) -> int:
    """Return ``ζ`` in linear time, for a separator inequality that is a facet without `node`.

    This is the algorithm of Section 3.2 (Proposition 4).

    >>> from facetlab import instance
    >>> separator_lifting_objective(instance("connected-subgraph", "cycle:4"), 0, 2, [1], 3)
    2
    """
    named = [a, b, node, *separator]
    _check_nodes(instance, named)
    if len(set(named)) < len(named):
        raise InputError("The nodes a and b, the separator's and the lifted one must all differ.")
    if not instance.graph[node]:
        return 0
    return 2 if nx.has_path(nx.restricted_view(instance.graph, named[3:], []), a, b) else 1


def lift(instance: Instance, seed: Inequality, order: Iterable[int]) -> Inequality:
    """Return a seed with the nodes of `order` lifted into it, one after another.

    The seed must be valid without those nodes. If it is a facet there, so is the result (Lemma 3).
    The search for each ``ζ`` ends as soon as it meets Lemma 4's upper bound.

    >>> from facetlab import instance
    >>> lift(instance("connected-subgraph", "star:4"), Inequality([0, 1, 1, 1], 1), [0])
    Inequality(coefficients=(-2, 1, 1, 1), rhs=1)
    """
    nodes = list(order)
    _check_nodes(instance, nodes)
    if len(set(nodes)) < len(nodes):
        raise InputError(f"The order {nodes} lists a node twice.")
    weights, absent = by_node(instance, seed.coefficients, "coefficients"), mask_of(nodes)
    for chosen in map(members, (0, *connected_sets(instance.adjacency, absent))):
        if sum(weights[v] for v in chosen) > seed.rhs:
            raise InputError(f"The seed is not valid: the connected set {chosen} violates it.")
    for node in nodes:
        absent ^= 1 << node
        ceiling = (instance.adjacency[node] & ~absent).bit_count() * seed.rhs
        objective: Number = 0
        for weight in _weights_through(instance, weights, node, absent):
            objective = max(objective, weight)
            if objective == ceiling:
                break
        weights[node] = seed.rhs - objective
    return Inequality(weights, seed.rhs)

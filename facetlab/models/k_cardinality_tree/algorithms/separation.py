"""Separation of (3.3) and (4.11) by minimum cuts."""

from collections.abc import Sequence

from facetlab.core import Instance, Member, most_violated
from facetlab.errors import InputError
from facetlab.geometry import Number, exact
from facetlab.graphs import minimum_cut

from ..terms import parts_of

__all__ = ["most_violated_cut", "most_violated_subtour"]


def _checked(instance: Instance, point: Sequence[Number]) -> list[Number]:
    values, names = [exact(value) for value in point], instance.variable_names
    if len(values) != len(names):
        raise InputError(f"The point has {len(values)} coordinates for {len(names)} variables.")
    for name, value in zip(names, values, strict=True):
        if value < 0:
            raise InputError(f"{name} is {value}; separation by flows needs it to be at least 0.")
    return values


def subtour_cut(instance: Instance, point: Sequence[Number], s: int, t: int) -> set[int]:
    """Return the side S of `t` in a minimum cut, whose capacity is the left side of (3.8)."""
    x, y = parts_of(instance, point)
    arcs = [arc for (u, v), value in x.items() for arc in ((u, v, value), (v, u, value))]
    arcs += [(u, t, value) for u, _, value in arcs if u != t]
    cut = minimum_cut(arcs + [(s, v, 2 * y[v]) for v in instance.nodes if v != s], s, t)
    assert cut is not None
    return set(instance.nodes) - cut[1]


def _heaviest_node(instance: Instance, point: Sequence[Number]) -> int:
    return max(instance.nodes, key=parts_of(instance, point)[1].__getitem__)


def subtour_cuts(instance: Instance, point: Sequence[Number]) -> list[tuple[set[int], int]]:
    """Return the pair (S, t) of each of the 2n − 2 maximum flows of Theorem 3.2."""
    h = _heaviest_node(instance, point)
    pairs = (pair for v in instance.nodes if v != h for pair in ((h, v), (v, h)))
    return [(subtour_cut(instance, point, s, t), t) for s, t in pairs]


def most_violated_subtour(instance: Instance, point: Sequence[Number]) -> Member | None:
    """Return a most violated inequality (3.3) at a non-negative point, or None.

    It takes 2n − 2 maximum flows (Theorem 3.2). No cut has ``S = V``, so that set is tried apart.

    >>> import facetlab
    >>> graph = facetlab.instance("k-cardinality-tree", [(0, 1), (0, 2), (1, 2), (2, 3)], k=3)
    >>> sorted(most_violated_subtour(graph, [1, 1, 1, 0] + [1, 1, 1, 1]).witness["S"])
    [0, 1, 2]
    """
    family, point = instance.model.family("subtour"), _checked(instance, point)
    pairs = [*subtour_cuts(instance, point), (set(instance.nodes), _heaviest_node(instance, point))]
    members = [family.member(instance, {"S": S, "t": t}) for S, t in pairs if len(S) > 1]
    return most_violated(members, point)


def most_violated_cut(instance: Instance, point: Sequence[Number]) -> Member | None:
    """Return a most violated inequality (4.11) at a non-negative point, or None.

    This routine is ours: at most n − 1 minimum cuts, from a node with the largest y.

    >>> import facetlab
    >>> path = facetlab.instance("k-cardinality-tree", "path:3", k=1)
    >>> most_violated_cut(path, [1, 0] + [1, 0, 1]).witness
    {'S': [0, 1], 'i': 0, 'j': 2}
    """
    return instance.model.family("cut").separate(instance, _checked(instance, point))

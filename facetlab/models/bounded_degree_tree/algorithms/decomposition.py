"""Section 5: the polytope of a graph whose root is an articulation node, from its two sides."""

from collections.abc import Hashable, Iterable

from facetlab.core import Instance, at_most, polytope_of
from facetlab.errors import InputError
from facetlab.geometry import System, compare, description

from ..terms import Nodes, network_of

__all__ = ["composed_system", "composition_is_exact", "split_at_root"]


def branches(instance: Instance) -> list[Nodes]:
    """Return the components of G − r."""
    net = network_of(instance)
    return net.components(net.others, net.inside(net.others))


def piece(instance: Instance, nodes: Iterable[int], root: int, room: int) -> Instance:
    """Return the instance on some nodes and a root of capacity `room`, labelled by old numbers."""
    capacity = {v: instance["capacity"][v] for v in sorted({root, *nodes})} | {root: room}
    parameters = {"root": root, "capacity": capacity}
    return Instance.build(instance.model, list(capacity), instance.inside(capacity), parameters)


def old_edges(part: Instance) -> list[tuple[Hashable, Hashable]]:
    """Return the edges of a `piece` as they were in the whole instance."""
    return [(part.labels[u], part.labels[v]) for u, v in part.edges]


def _sides(instance: Instance, side: Iterable[int] | None) -> tuple[Nodes, Nodes]:
    net, parts = network_of(instance), branches(instance)
    if len(parts) < 2:
        raise InputError("The root must be an articulation node: G − r has only one component.")
    first = parts[0] if side is None else frozenset(side) - {net.root}
    if not first or not first < net.others or any(part & first and part - first for part in parts):
        raise InputError(
            f"The side {sorted(first, key=str)} must be a union of some, not all, "
            "components of G − r."
        )
    return first, net.others - first


def split_at_root(
    instance: Instance, *, side: Iterable[int] | None = None
) -> tuple[Instance, Instance]:
    """Return the instances G₁ and G₂ that meet at the root. Their labels are the old numbers.

    `side` gives the nodes of G₁; by default it is the first component of G − r.

    >>> from facetlab import instance
    >>> paw = instance("bounded-degree-tree", "0-1,0-2,1-2,0-3", root=0, capacity=2)
    >>> [len(part.edges) for part in split_at_root(paw)]
    [3, 1]
    """
    (first, second), root = _sides(instance, side), instance["root"]
    room = instance["capacity"][root]
    return piece(instance, first, root, room), piece(instance, second, root, room)


def composed_system(instance: Instance, *, side: Iterable[int] | None = None) -> System:
    """Return the paper's P_R: the descriptions of both sides, and the root's capacity.

    Its integer points are the rooted trees. Against Theorem 5.1 it may have fractional vertices
    too: `composition_is_exact` tells.

    >>> from facetlab import instance
    >>> paw = instance("bounded-degree-tree", "0-1,0-2,1-2,0-3", root=0, capacity=2)
    >>> len(composed_system(paw).generators().vertices)
    11
    """
    net, rows, equations = network_of(instance), [], []
    for part in split_at_root(instance, side=side):
        system, edges = description(polytope_of(part).points), old_edges(part)
        for row in system.inequalities:
            terms = zip(edges, row.coefficients, strict=True)
            rows.append(instance.inequality(terms, "<=", row.rhs))
        for equation in system.equations:
            terms = zip(edges, equation.coefficients, strict=True)
            equations.append(instance.equation(terms, equation.rhs))
    rows.append(at_most(instance, net.capacity[net.root], (1, net.star(net.root))))
    return System(len(instance.edges), rows, equations)


def _truncates(instance: Instance, nodes: Nodes, degree: int) -> bool:
    """Say whether ``x(δ(r)) ≤ degree`` cuts a side's polytope without a new vertex."""
    root = instance["root"]
    part = piece(instance, nodes, root, instance["capacity"][root])
    system = description(polytope_of(part).points)
    rows = [*system.inequalities, at_most(part, degree, (1, part.cut({part["root"]})))]
    lower = polytope_of(piece(instance, nodes, root, degree)).points
    return compare(System(len(part.edges), rows, system.equations), lower) is None


def composition_is_exact(instance: Instance, *, side: Iterable[int] | None = None) -> bool:
    """Say whether `composed_system` describes the polytope, from hulls of the sides alone.

    It does exactly when, on each side, the row ``x(δ(r)) ≤ k`` turns that side's polytope into the
    one for root capacity k, for each k that the other side can leave: ``c_r − d ≤ k < c_r``, where
    d is the root's degree on the other side. Only ``k ≥ 2`` can fail. This is our form of
    Theorem 5.1; the conjecture ``root-decomposition`` has the proof.

    >>> from facetlab import instance
    >>> graph, capacity = "0-1,0-2,0-3,0-4,1-5,2-5,3-5", [3, 1, 1, 2, 1, 3]
    >>> composition_is_exact(instance("bounded-degree-tree", graph, root=0, capacity=capacity))
    False
    """
    net = network_of(instance)
    capacity, degree = net.capacity[net.root], len(net.star(net.root))
    return all(
        _truncates(instance, nodes, k)
        for nodes in _sides(instance, side)
        for own in [len(net.cut(nodes))]
        for k in range(max(2, capacity - (degree - own)), min(capacity, own))
    )

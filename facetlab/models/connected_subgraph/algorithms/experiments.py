"""Section 5: its weighted graphs, from a seed, and the columns of its tables, exactly.

The paper's own samples are not published.
"""

from collections.abc import Iterable
from itertools import combinations
from random import Random
from typing import Literal

from facetlab.core import Instance, NodeWeights, by_node
from facetlab.errors import InputError
from facetlab.geometry import Number, dot, exact
from facetlab.graphs import Edge, components, graph_on, mask_of, members
from facetlab.solving.rational import FamilyRelaxation, proved_optimum
from facetlab.wording import suggestion

from ..model import MODEL

__all__ = [
    "contract_nonnegative_edges",
    "heaviest_connected_set",
    "lp_bound",
    "random_instance",
    "split_instance",
]

Weighted = tuple[Instance, list[Number]]
Relaxation = Literal["bounds", "indegree", "separator", "both"]

#: The families of each relaxation, in the order of the tables' columns.
RELAXATIONS: dict[Relaxation, tuple[str, ...]] = {
    "bounds": (),
    "indegree": ("indegree",),
    "separator": ("separator",),
    "both": ("indegree", "separator"),
}


def _thinned(nodes: int, pairs: Iterable[Edge], p: float, random: Random) -> Instance:
    if not 0 <= p <= 1:
        raise InputError(f"The probability is {p}; it must lie between 0 and 1.")
    if nodes < 1:
        raise InputError(f"The graph would have {nodes} nodes; it needs at least 1.")
    return MODEL.instance(graph_on(nodes, [pair for pair in pairs if random.random() < p]))


def random_instance(p: float, *, nodes: int = 50, seed: int = 0) -> Weighted:
    """Return a graph ``G(n, p)`` and uniform integer weights from −50 to 50 (Section 5.1).

    >>> random_instance(1, nodes=3)[0]
    <connected-subgraph instance with 3 nodes and 3 edges>
    """
    random = Random(seed)
    instance = _thinned(nodes, combinations(range(nodes), 2), p, random)
    return instance, [random.randint(-50, 50) for _ in instance.nodes]


def split_instance(p: float, *, q: int = 25, seed: int = 0) -> Weighted:
    """Return a graph of Section 5.2 and its weights.

    The first `q` nodes are independent and weigh 1; `q` more weigh ``1 − q``. Every other edge is
    there with probability `p`.

    >>> split_instance(1, q=2)
    (<connected-subgraph instance with 4 nodes and 5 edges>, [1, 1, -1, -1])
    """
    pairs = ((u, v) for u, v in combinations(range(2 * q), 2) if v >= q)
    instance = _thinned(2 * q, pairs, p, Random(seed))
    return instance, [1 if v < q else 1 - q for v in instance.nodes]


def contract_nonnegative_edges(instance: Instance, weights: NodeWeights) -> Weighted:
    """Contract every edge whose ends both have non-negative weight, as for Table 2.

    The weights add up, and a merged node keeps the label of its first node.

    >>> contract_nonnegative_edges(MODEL.instance([(0, 1), (1, 2)]), [2, 3, -1])
    (<connected-subgraph instance with 2 nodes and 1 edge>, [5, -1])
    """
    MODEL.check_instance(instance)
    values = by_node(instance, weights)
    merged = components(instance.adjacency, mask_of(v for v in instance.nodes if values[v] >= 0))
    parts = sorted([*map(members, merged), *([v] for v in instance.nodes if values[v] < 0)])
    first = {v: part[0] for part in parts for v in part}
    pairs = {tuple(sorted((first[u], first[v]))) for u, v in instance.edges if first[u] != first[v]}
    label = instance.labels
    edges = [(label[u], label[v]) for u, v in sorted(pairs)]
    smaller = Instance.build(instance.model, [label[part[0]] for part in parts], edges, {})
    return smaller, [sum(values[v] for v in part) for part in parts]


def lp_bound(instance: Instance, weights: NodeWeights, relaxation: Relaxation) -> Number:
    """Return the greatest weight of a point in a relaxation, exactly.

    The relaxation has the 0/1 bounds: alone (``"bounds"``), or with the ``"indegree"``
    inequalities, the ``"separator"`` inequalities, or ``"both"``.

    >>> from facetlab import instance
    >>> claw = instance("connected-subgraph", "star:4")
    >>> [str(lp_bound(claw, [-2, 1, 1, 1], name)) for name in RELAXATIONS]
    ['3', '1', '3/2', '1']
    """
    MODEL.check_instance(instance)
    values = by_node(instance, weights)
    if relaxation not in RELAXATIONS:
        hint = suggestion(relaxation, RELAXATIONS)
        raise InputError(f"There is no relaxation {relaxation!r}; {hint}")
    return FamilyRelaxation(instance, RELAXATIONS[relaxation]).maximise(values).value


def heaviest_connected_set(
    instance: Instance, weights: NodeWeights
) -> tuple[Number, frozenset[int]]:
    """Return the greatest weight of a connected node set, and such a set (Section 1.2).

    Branch-and-cut finds it and an exact proof confirms it, which may take exponential time.

    >>> from facetlab import instance
    >>> heaviest_connected_set(instance("connected-subgraph", "path:4"), [2, -1, 2, -5])
    (3, frozenset({0, 1, 2}))
    """
    MODEL.check_instance(instance)
    values = by_node(instance, weights)
    point = proved_optimum(instance, values)
    assert point is not None
    return exact(dot(values, point)), frozenset(v for v in instance.nodes if point[v])

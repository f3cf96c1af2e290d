"""The two relaxations, and their extended formulations (Sections 3.3 and 4.4).

The first ``n`` variables of every system are ``y``, in the order of the nodes.
"""

from collections.abc import Iterable

from facetlab.core import Instance
from facetlab.geometry import Equation, Inequality, System
from facetlab.graphs import nonadjacent_pairs

from ..model import MODEL

__all__ = [
    "flow_formulation",
    "indegree_formulation",
    "indegree_relaxation",
    "separator_relaxation",
]


def _nonnegative(width: int, columns: Iterable[int]) -> list[Inequality]:
    return [Inequality.sparse(width, {column: -1}, 0) for column in columns]


def _box(width: int) -> list[Inequality]:
    upper = [Inequality.sparse(width, {column: 1}, 1) for column in range(width)]
    return _nonnegative(width, range(width)) + upper


def separator_relaxation(instance: Instance) -> System:
    """Return ``Q(G)``: the bounds and every separator inequality. It may be exponentially large.

    >>> from facetlab import instance
    >>> separator_relaxation(instance("connected-subgraph", "path:3")).inequalities[-1]
    Inequality(coefficients=(1, -1, 1), rhs=1)
    """
    MODEL.check_instance(instance)
    size = len(instance.nodes)
    separators = (member.inequality for member in MODEL.family("separator").generate(instance))
    return System(size, [*_box(size), *separators])


def indegree_relaxation(instance: Instance) -> System:
    """Return ``Q′(G)``: ``y ≥ 0`` and every indegree inequality. It may be exponentially large.

    >>> from facetlab import instance
    >>> len(indegree_relaxation(instance("connected-subgraph", "path:3")).inequalities)
    7
    """
    MODEL.check_instance(instance)
    size = len(instance.nodes)
    rows = {(1,) * size}
    for edge in instance.edges:
        rows = {(*row[:head], row[head] - 1, *row[head + 1 :]) for row in rows for head in edge}
    indegree = (Inequality(row, 1) for row in sorted(rows))
    return System(size, [*_nonnegative(size, instance.nodes), *indegree])


def flow_formulation(instance: Instance) -> System:
    """Return ``F(G)``, rows (2) to (6), whose projection onto ``y`` is ``Q(G)`` (Proposition 5).

    After ``y`` comes one flow for each pair of non-adjacent nodes, in lexicographic order. A flow
    has a variable for each edge as it is listed, and then for each edge reversed.

    >>> from facetlab import instance
    >>> flow_formulation(instance("connected-subgraph", "path:3")).ambient_dimension
    7
    """
    MODEL.check_instance(instance)
    arcs = [*instance.edges, *(edge[::-1] for edge in instance.edges)]
    pairs = nonadjacent_pairs(instance.adjacency)
    width = len(instance.nodes) + len(pairs) * len(arcs)
    inequalities, equations = _box(width), []
    for commodity, (a, b) in enumerate(pairs):
        flow = list(enumerate(arcs, start=len(instance.nodes) + commodity * len(arcs)))
        for node in instance.nodes:
            leaving = {column: 1 for column, (tail, _) in flow if tail == node}
            entering = {column: 1 for column, (_, head) in flow if head == node}
            net_inflow = entering | dict.fromkeys(leaving, -1)
            inequalities.append(Inequality.sparse(width, {node: -1} | leaving, 0))
            if node == a:
                inequalities.append(Inequality.sparse(width, {a: 1, b: 1} | net_inflow, 1))
            elif node != b and net_inflow:
                equations.append(Equation.sparse(width, net_inflow, 0))
    return System(width, inequalities, equations)


def indegree_formulation(instance: Instance) -> System:
    """Return ``F′(G)``, rows (15) to (17), whose projection onto ``y`` is ``Q′(G)`` (Theorem 9).

    After ``y`` comes one variable for each edge, which is at most ``y`` at either end.

    >>> from facetlab import instance
    >>> indegree_formulation(instance("connected-subgraph", "path:3")).inequalities[-1]
    Inequality(coefficients=(1, 1, 1, -1, -1), rhs=1)
    """
    MODEL.check_instance(instance)
    size, width = len(instance.nodes), len(instance.nodes) + len(instance.edges)
    below_ends = [
        Inequality.sparse(width, {column: 1, end: -1}, 0)
        for column, edge in enumerate(instance.edges, start=size)
        for end in edge
    ]
    one_tree = Inequality([1] * size + [-1] * len(instance.edges), 1)
    return System(width, [*_nonnegative(width, instance.nodes), *below_ends, one_tree])

"""Section 5.1: the polytope of a cycle."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import networkx as nx

from facetlab.core import Instance
from facetlab.errors import InputError
from facetlab.geometry import Inequality, Number, System, minimise
from facetlab.graphs import GRAPH_CLASSES, graph_on, independent_sets, members, subsets

from ..model import MODEL
from ..terms import partition_inequality, problem_of, terminal_edges
from .program import lower_bound, relaxation, require_listable, with_bounds

__all__ = [
    "alternating_cycle",
    "circular_system",
    "cycle_description",
    "extended_formulation",
    "integrality_gap",
]


def _require_cycle(instance: Instance) -> None:
    MODEL.check_instance(instance)
    if len(instance.nodes) < 3 or not GRAPH_CLASSES["cycles"](instance.graph):
        raise InputError("The graph is not a cycle.")
    if len(instance["terminals"]) < 2:
        raise InputError("The instance needs at least two terminals.")
    require_listable(len(instance.nodes))


def stable_partitions(instance: Instance) -> Iterator[Inequality]:
    """Yield (7) for each stable set of at least two nodes; on a cycle, these are (PART)."""
    problem, stable = problem_of(instance), independent_sets(instance.adjacency)
    for separator in (nodes for nodes in stable if nodes.bit_count() > 1):
        for chosen in product(*map(members, problem.terminal_free_components(separator))):
            yield partition_inequality(instance, members(separator), chosen)


def _alternating_rows(instance: Instance) -> Iterator[Inequality]:
    """Yield ``y(T) + y_1 − y_2 + … + y_{2k+1} ≥ 1``, if the terminals are the ends of one edge."""
    terminals = instance["terminals"]
    if len(terminals) == 2 and (edges := terminal_edges(instance)):
        path = nx.shortest_path(nx.restricted_view(instance.graph, [], edges), *edges[0])
        for chosen in subsets(path[1:-1]):
            if len(chosen) % 2:
                signs = {v: (-1) ** position for position, v in enumerate(chosen)}
                yield instance.inequality(signs | dict.fromkeys(terminals, 1), ">=", 1)


def alternating_cycle(terminals: int) -> Instance:
    """Return the cycle on ``0 … 2k − 1`` whose even nodes are its ``k`` terminals."""
    if terminals < 2:
        raise InputError(f"An alternating cycle has at least 2 terminals, not {terminals}.")
    return MODEL.instance(nx.cycle_graph(2 * terminals), terminals=range(0, 2 * terminals, 2))


class Gap(NamedTuple):
    """The least number of nodes over (1)–(4), and over those with (6) added."""

    plain: Number
    with_partitions: Number


def integrality_gap(terminals: int) -> Gap:
    """Return the two bounds of Example 5.4, on the alternating cycle with ``k`` terminals.

    They are ``k`` and ``2k − 3`` for ``k ≥ 3``; the second is the integer optimum.

    >>> integrality_gap(4)
    Gap(plain=4, with_partitions=5)
    """
    require_listable(2 * terminals)
    instance = alternating_cycle(terminals)
    weights = [1] * len(instance.nodes)
    plain = lower_bound(instance, weights)
    assert plain is not None
    stronger = relaxation(instance, families=(*MODEL.base, "partition"))
    return Gap(plain, minimise(weights, stronger).value)


def circular_system(instance: Instance) -> System:
    """Return the bounds and (7) on a cycle, with the circular degrees of Definition 5.7.

    >>> circular_system(alternating_cycle(3)).contains([0, 1, 0, 1, 0, 1])
    False
    """
    _require_cycle(instance)
    rows = (
        partition_inequality(instance, w["separator"], w["representatives"], circular=True)
        for w in MODEL.family("lifted partition").witnesses(instance)
    )
    return with_bounds(instance, rows)


def subdivided(instance: Instance) -> Instance:
    """Return the instance with a new non-terminal ``n + i`` on the i-th edge between terminals."""
    split, size = terminal_edges(instance), len(instance.nodes)
    edges = [edge for edge in instance.edges if edge not in split]
    edges += [(end, new) for new, edge in enumerate(split, size) for end in edge]
    return MODEL.instance(graph_on(size + len(split), edges), terminals=instance["terminals"])


def extended_formulation(instance: Instance) -> System:
    """Return a system whose shadow on its first ``n`` variables is the polytope of a cycle.

    As in Theorem 5.14, each edge between terminals gets a variable, in the order of the edges, and
    the rows are the bounds and (7) on the subdivided cycle. If the terminals are just the ends of
    one edge, the paper's system lets the new node be chosen alone; the rows of `cycle_description`
    for that case are then added.

    >>> pentagon = MODEL.instance(nx.cycle_graph(5), terminals=range(5))
    >>> extended_formulation(pentagon).ambient_dimension
    10
    """
    _require_cycle(instance)
    wider = subdivided(instance)
    require_listable(len(wider.nodes))
    padding = [0] * (len(wider.nodes) - len(instance.nodes))
    repair = (Inequality([*r.coefficients, *padding], r.rhs) for r in _alternating_rows(instance))
    return with_bounds(wider, stable_partitions(wider), repair)


def cycle_description(instance: Instance) -> System:
    """Return a complete description of a cycle's polytope in its own variables. This is ours.

    The bounds and (7) over stable sets suffice, with two exceptions. An odd cycle of terminals also
    needs ``y(V) ≥ n − 2``. If the terminals are just the ends of one edge, then each odd number of
    other nodes, in their order, gives ``y(T) + y_1 − y_2 + … + y_{2k+1} ≥ 1``. The conjecture
    ``dominating-steiner/cycle-description`` has the proof. Some rows may be redundant.

    >>> cycle_description(MODEL.instance(nx.cycle_graph(5), terminals=range(5))).inequalities[-1]
    Inequality(coefficients=(-1, -1, -1, -1, -1), rhs=-3)
    """
    _require_cycle(instance)
    size = len(instance.nodes)
    rows = [*stable_partitions(instance), *_alternating_rows(instance)]
    if size % 2 and len(instance["terminals"]) == size:
        rows.append(Inequality.at_least([1] * size, size - 2))
    return with_bounds(instance, rows)

"""Section 4.2: the system (4.19)–(4.22) on a cycle, and Algorithms 2 to 4.

The edges e_1 … e_n run from the root, through its smaller neighbour first.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from facetlab.core import EdgeWeights, Instance, Member, at_most, sparse_by_edge
from facetlab.errors import InputError
from facetlab.geometry import Number, System
from facetlab.graphs import Edge, cycle_edges, members

from ..families.matching_partition import MatchingPartition, witness_of
from .trees import Tree

__all__ = ["CycleDual", "alternating_edges", "cycle_dual", "cycle_primal", "cycle_system"]


@dataclass(frozen=True)
class CycleDual:
    """A solution of (4.24): `alpha` for (4.19), `beta` for (4.20), `gamma` for (4.21).

    `beta` pairs each matching-partition that is used with its multiplier. `delta` is the slack of
    each edge, the multiplier of (4.22).
    """

    value: Number
    alpha: Number
    beta: tuple[tuple[Member, Number], ...]
    gamma: Mapping[Edge, Number]
    delta: Mapping[Edge, Number]


def around(instance: Instance) -> tuple[list[int], list[Edge]]:
    """Return the nodes r, v_1 … v_{n−1} and the edges e_1 … e_n of a cycle."""
    nodes, seen = [instance["root"]], 1 << instance["root"]
    while ahead := members(instance.adjacency[nodes[-1]] & ~seen):
        nodes.append(ahead[0])
        seen |= 1 << ahead[0]
    if len(nodes) < len(instance.nodes) or any(a.bit_count() != 2 for a in instance.adjacency):
        raise InputError("The graph must be a cycle.")
    return nodes, cycle_edges(nodes)


def _free_cycle(instance: Instance) -> tuple[list[int], list[Edge]]:
    order = around(instance)
    if 1 in instance["capacity"]:
        node = instance.labels.names[instance["capacity"].index(1)]
        raise InputError(
            f"Node {node} has capacity 1, but the paper's dual on cycles needs at least 2 at "
            "every node; heaviest_tree takes any capacities."
        )
    return order


def cycle_system(instance: Instance) -> System:
    """Return (4.19)–(4.22), which is totally dual integral on a cycle (Theorem 4.5).

    Every capacity must be at least 2. The number of rows grows exponentially.

    >>> from facetlab import instance
    >>> triangle = instance("bounded-degree-tree", "cycle:3", root=0, capacity=2)
    >>> len(cycle_system(triangle).inequalities)
    8
    """
    edges = _free_cycle(instance)[1]
    rows = [at_most(instance, len(edges) - 1, (1, edges))]
    rows += [member.inequality for member in MatchingPartition().generate(instance)]
    rows += [at_most(instance, rhs, (a, [e])) for a, rhs in ((1, 1), (-1, 0)) for e in edges]
    return System(len(edges), dict.fromkeys(rows))


def _alternating(weights: Sequence[Number]) -> list[int]:
    chosen: list[int] = []
    for position, weight in enumerate(weights):
        if weight > 0 if len(chosen) % 2 else weight < 0:
            chosen.append(position)
    return [] if len(chosen) < 3 else chosen if len(chosen) % 2 else chosen[:-1]


def alternating_edges(instance: Instance, weights: EdgeWeights) -> list[Edge]:
    """Return a longest sequence of edges around a cycle with the signs − + − … − (Algorithm 2).

    It is empty unless it has at least three edges.

    >>> from facetlab import instance
    >>> square = instance("bounded-degree-tree", "cycle:4", root=0, capacity=2)
    >>> alternating_edges(square, {(0, 1): -1, (1, 2): 3, (2, 3): -2, (0, 3): 1})
    [(0, 1), (1, 2), (2, 3)]
    """
    edges, given = around(instance)[1], sparse_by_edge(instance, weights)
    return [edges[i] for i in _alternating([given[edge] for edge in edges])]


def cycle_dual(instance: Instance, weights: EdgeWeights) -> CycleDual:
    """Return an optimal dual solution on a cycle whose capacities are at least 2 (Algorithm 3).

    It is integral if the weights are, and takes O(n²) steps.

    >>> from facetlab import instance
    >>> square = instance("bounded-degree-tree", "cycle:4", root=0, capacity=2)
    >>> dual = cycle_dual(square, {(0, 1): -1, (1, 2): 3, (2, 3): -2, (0, 3): 1})
    >>> dual.value, [(member.witness["matching"], weight) for member, weight in dual.beta]
    (3, [([[1, 2]], 1)])
    """
    (nodes, edges), given = _free_cycle(instance), sparse_by_edge(instance, weights)
    alpha = max(0, min(given.values()))
    rest, beta = [given[edge] - alpha for edge in edges], []
    while chosen := _alternating(rest):
        step = min(max(rest[i], -rest[i]) for i in chosen)
        for i in chosen:
            rest[i] += step if rest[i] < 0 else -step
        parts = [nodes[i + 1 : j + 1] for i, j in pairwise(chosen[::2])]
        witness = witness_of(instance, [edges[i] for i in chosen[1::2]], parts)
        beta.append((MatchingPartition().member(instance, witness), step))
    gamma = {edge: max(weight, 0) for edge, weight in zip(edges, rest, strict=True)}
    delta = {edge: max(-weight, 0) for edge, weight in zip(edges, rest, strict=True)}
    value = (len(edges) - 1) * alpha + sum(gamma.values())
    return CycleDual(value, alpha, tuple(beta), gamma, delta)


def cycle_primal(instance: Instance, weights: EdgeWeights) -> Tree:
    """Return a heaviest rooted tree of a cycle whose capacities are at least 2, in O(n) steps.

    It stands in for Algorithm 4, which is wrong as printed. A tree is a prefix and a suffix of
    e_1 … e_n with an edge between them, so each suffix is tried with the best prefix that fits.

    >>> from facetlab import instance
    >>> triangle = instance("bounded-degree-tree", "cycle:3", root=0, capacity=2)
    >>> cycle_primal(triangle, {(0, 1): -5, (1, 2): 1, (0, 2): 0})
    Tree(value=1, edges=((0, 2), (1, 2)))
    """
    edges, given = _free_cycle(instance)[1], sparse_by_edge(instance, weights)
    sums: list[Number] = [0, *accumulate(given[edge] for edge in edges)]
    prefixes = accumulate(((total, i) for i, total in enumerate(sums[:-1])), max)
    value, start, end = max(
        (best + sums[-1] - sums[j], i, j) for j, (best, i) in enumerate(prefixes, start=1)
    )
    return Tree(value, tuple(sorted(edges[:start] + edges[end:])))

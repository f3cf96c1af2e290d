"""The knapsack polytope P_K, (2) in the paper: its points and its valid inequalities."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, islice

import numpy as np

from facetlab.core.family import Budget, Floats
from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits
from facetlab.errors import LimitError
from facetlab.geometry.hull import convex_hull
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, Number
from facetlab.graphs.masks import indicator

#: A knapsack inequality ``a·y ≤ a₀``, with its coefficients by node.
KnapsackRow = tuple[Mapping[int, Number], Number]


def weight_inequality(instance: Instance) -> tuple[dict[int, int], int]:
    """Return f and F."""
    return dict(enumerate(instance["weight"])), instance["capacity"]


def packings(weight: Sequence[int], capacity: int) -> Iterator[int]:
    """Yield the mask of each node set that weighs at most the capacity."""
    order = sorted(range(len(weight)), key=weight.__getitem__)
    stack = [(0, 0, capacity)]
    while stack:
        start, chosen, room = stack.pop()
        yield chosen
        for position in range(start, len(order)):
            node = order[position]
            if weight[node] > room:
                break
            stack.append((position + 1, chosen | 1 << node, room - weight[node]))


def best_packing(
    a: Mapping[int, Number], weight: Sequence[int], capacity: int, budget: Budget | None = None
) -> tuple[Number, int]:
    """Return the largest a(S) over the sets S that weigh at most the capacity, and such an S.

    Only the packings that no other beats in both weight and value are kept.

    >>> best_packing({0: 3, 1: 2, 2: 2}, [2, 1, 1], 2)
    (4, 6)
    """
    if len(sizes := {weight[node] for node in a}) == 1 and (size := sizes.pop()):
        best = sorted([(-profit, node) for node, profit in a.items() if profit > 0])
        del best[capacity // size :]
        return -sum([loss for loss, _ in best]), sum([1 << node for _, node in best])
    frontier: list[tuple[int, Number, int]] = [(0, 0, 0)]
    for node, profit in a.items():
        if profit <= 0:
            continue
        if budget is not None:
            budget.spend(len(frontier) // 16)
        size, bit = weight[node], 1 << node
        grown = [(f + size, loss - profit, s | bit) for f, loss, s in frontier]
        packed, frontier = sorted(frontier + grown), []
        for entry in packed:
            if entry[0] <= capacity and (not frontier or entry[1] < frontier[-1][1]):
                frontier.append(entry)
    _, loss, chosen = frontier[-1]
    return -loss, chosen


def is_knapsack_inequality(instance: Instance, a: Mapping[int, Number], a0: Number) -> bool:
    """Say whether ``a·y ≤ a0`` has a ≥ 0 and is valid for the instance's knapsack polytope."""
    weight, capacity = instance["weight"], instance["capacity"]
    if not all(node in instance.nodes and value >= 0 for node, value in a.items()):
        return False
    if capacity <= a0 and all(value <= weight[node] for node, value in a.items()):
        return True
    if set(a.values()) == {1}:
        return bisect_right(list(accumulate(sorted(weight[v] for v in a))), capacity) <= a0
    return best_packing(a, weight, capacity)[0] <= a0


def greedy_cover(instance: Instance, y: Floats) -> list[int]:
    """Return a minimal set heavier than F with a small Σ (1 − y_v); empty if y's support fits."""
    weight, capacity, heaviest = instance["weight"], instance["capacity"], max(instance["weight"])
    nodes = [v for v in np.flatnonzero(y > 0).tolist() if weight[v]]
    nodes.sort(key=lambda v: (1 - y[v]) / max(weight[v] / heaviest, 1e-300))
    sums = list(accumulate(weight[v] for v in nodes))
    if (last := bisect_right(sums, capacity)) == len(nodes):
        return []
    cover, total = [], sums[last]
    for node in sorted(nodes[: last + 1], key=y.__getitem__):
        if total - weight[node] > capacity:
            total -= weight[node]
        else:
            cover.append(node)
    return cover


def knapsack_inequalities(instance: Instance) -> Iterator[tuple[dict[int, int], int]]:
    """Yield a and a₀ of the weight inequality, then of each other facet of P_K with a ≥ 0."""
    weight, capacity = instance["weight"], instance["capacity"]
    yield weight_inequality(instance)
    for row in reversed(_facets(weight, capacity)):
        if min(row.coefficients) >= 0 and row != Inequality(weight, capacity):
            yield {v: value for v, value in enumerate(row.coefficients) if value}, row.rhs


@lru_cache(maxsize=256)
def _facets(weight: tuple[int, ...], capacity: int) -> Sequence[Inequality]:
    most = Limits().max_points
    sets = list(islice(packings(weight, capacity), most + 1))
    if len(sets) > most:
        raise LimitError(
            f"The knapsack polytope has more than {most:,} points, too many for a hull."
        )
    points = (indicator(chosen, len(weight)) for chosen in sets)
    return convex_hull(PointSet(points, ambient_dimension=len(weight))).facets()

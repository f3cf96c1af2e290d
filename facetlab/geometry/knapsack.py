"""The 0/1 knapsack polytope, and subset sums. Items are numbered, and a set of them is a mask.

No table is indexed by weight, so scaling the weights costs nothing.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from facetlab.errors import LimitError
from facetlab.geometry.hull import convex_hull
from facetlab.geometry.lp import maximise
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Inequality, Number, dot, primitive

MAX_PARTIAL_SUMS = 1_000_000
_MOST_PACKINGS = 100_000

#: A knapsack inequality ``a·y ≤ a₀``, with its coefficients by item.
KnapsackRow = tuple[Mapping[int, Number], Number]


class Knapsack(NamedTuple):
    """Items with weights. A *packing* is a set of them that weighs at most the capacity."""

    weight: tuple[int, ...]
    capacity: int

    @property
    def row(self) -> tuple[dict[int, int], int]:
        """The weight inequality."""
        return dict(enumerate(self.weight)), self.capacity

    def points(self) -> Iterator[Point]:
        """Yield the incidence vector of each packing."""
        weight = self.weight
        order = sorted(range(len(weight)), key=weight.__getitem__)
        stack = [(0, 0, self.capacity)]
        while stack:
            start, chosen, room = stack.pop()
            yield _vector(chosen, len(weight))
            for position in range(start, len(order)):
                item = order[position]
                if weight[item] > room:
                    break
                stack.append((position + 1, chosen | 1 << item, room - weight[item]))

    def best_packing(
        self, a: Mapping[int, Number], spend: Callable[[int], None] | None = None
    ) -> tuple[Number, int]:
        """Return the largest a(S) over the packings S, and such an S.

        Only the packings that no other beats in both weight and value are kept. `spend` is told of
        the work, in the steps of a budget.

        >>> Knapsack((2, 1, 1), 2).best_packing({0: 3, 1: 2, 2: 2})
        (4, 6)
        """
        weight, capacity = self
        if len(sizes := {weight[item] for item in a}) == 1 and (size := sizes.pop()):
            best = sorted([(-profit, item) for item, profit in a.items() if profit > 0])
            del best[capacity // size :]
            return -sum([loss for loss, _ in best]), sum([1 << item for _, item in best])
        frontier: list[tuple[int, Number, int]] = [(0, 0, 0)]
        for item, profit in a.items():
            if profit <= 0:
                continue
            if spend is not None:
                spend(len(frontier) // 16)
            size, bit = weight[item], 1 << item
            grown = [(f + size, loss - profit, s | bit) for f, loss, s in frontier]
            packed, frontier = sorted(frontier + grown), []
            for entry in packed:
                if entry[0] <= capacity and (not frontier or entry[1] < frontier[-1][1]):
                    frontier.append(entry)
        _, loss, chosen = frontier[-1]
        return -loss, chosen

    def filled(self, packing: int, among: Collection[int]) -> list[int]:
        """Return a packing that holds a given one, and is maximal among some items that do."""
        items = [item for item in among if packing >> item & 1]
        room = self.capacity - sum([self.weight[item] for item in items])
        for item in among:
            if self.weight[item] <= room and not packing >> item & 1:
                items.append(item)
                room -= self.weight[item]
        return items

    def is_valid(self, a: Mapping[int, Number], a0: Number) -> bool:
        """Say whether ``a·y ≤ a0`` has a ≥ 0 and holds for every packing."""
        (weight, capacity), items = self, range(len(self.weight))
        if not all(item in items and value >= 0 for item, value in a.items()):
            return False
        if capacity <= a0 and all(value <= weight[item] for item, value in a.items()):
            return True
        if set(a.values()) == {1}:
            return bisect_right(list(accumulate(sorted(weight[i] for i in a))), capacity) <= a0
        return self.best_packing(a)[0] <= a0

    def inequalities(self) -> Iterator[tuple[dict[int, int], int]]:
        """Yield a and a₀ of the weight inequality, then of each other facet with a ≥ 0."""
        yield self.row
        for row in reversed(_facets(self)):
            if min(row.coefficients) >= 0 and row != Inequality(*self):
                yield {item: value for item, value in enumerate(row.coefficients) if value}, row.rhs

    def greedy_cover(self, y: NDArray[np.float64]) -> list[int]:
        """Return a minimal cover with a small Σ (1 − y_i); empty if y's support is a packing."""
        (weight, capacity), heaviest = self, max(self.weight, default=0)
        items = [i for i in np.flatnonzero(y > 0).tolist() if weight[i]]
        items.sort(key=lambda i: (1 - y[i]) / max(weight[i] / heaviest, 1e-300))
        sums = list(accumulate(weight[i] for i in items))
        if (last := bisect_right(sums, capacity)) == len(items):
            return []
        cover, total = [], sums[last]
        for item in sorted(items[: last + 1], key=y.__getitem__):
            if total - weight[item] > capacity:
                total -= weight[item]
            else:
                cover.append(item)
        return cover

    def violated(self, y: Mapping[int, Number], spend: Callable[[int], None]) -> KnapsackRow | None:
        """Return a valid row that y in [0, 1] violates, if any, by cutting planes on the polar."""
        values, size = list(y.values()), len(y)
        support = Knapsack(tuple(self.weight[item] for item in y), self.capacity)
        # Rounding two coordinates at a time writes y as a mix of sets that add at most one item.
        if dot(support.weight, values) + max(support.weight, default=0) <= self.capacity:
            return None
        rows = [Inequality.at_least(_vector(1 << i, size + 1), 0) for i in range(size + 1)]
        rows.append(Inequality([1] * (size + 1), 1))
        while (optimum := maximise([*values, -1], System(size + 1, rows))).value > 0:
            spend(size * len(rows))
            *a, a0 = primitive(optimum.point)
            value, packing = support.best_packing(dict(enumerate(a)), spend)
            if value < dot(a, values):
                return {i: entry for i, entry in zip(y, a, strict=True) if entry}, max(value, a0)
            rows.append(Inequality([*_vector(packing, size), -1], 0))
        return None


def _vector(items: int, length: int) -> tuple[int, ...]:
    return tuple([items >> item & 1 for item in range(length)])


@lru_cache(maxsize=256)
def _facets(knapsack: Knapsack) -> Sequence[Inequality]:
    points = list(islice(knapsack.points(), _MOST_PACKINGS + 1))
    if len(points) > _MOST_PACKINGS:
        raise LimitError(
            f"The knapsack polytope has more than {_MOST_PACKINGS:,} points, too many for a hull."
        )
    return convex_hull(PointSet(points, ambient_dimension=len(knapsack.weight))).facets()


def check_sums(count: int) -> None:
    """Raise `LimitError` if a table of partial sums has too many entries."""
    if count > MAX_PARTIAL_SUMS:
        raise LimitError(
            f"The weights have more than {MAX_PARTIAL_SUMS:,} different partial sums, too many "
            "to list; use fewer nodes or smaller weights."
        )


def subset_sums(values: Iterable[int]) -> set[int]:
    """Return the sum of each subset. Equal values go in bundles of 1, 2, 4, …, and cost little."""
    sums = {0}
    for value, count in Counter(values).items():
        bundle = 1
        while count:
            bundle = min(bundle, count)
            sums |= {total + bundle * value for total in sums}
            check_sums(len(sums))
            count, bundle = count - bundle, 2 * bundle
    return sums


def completable(weights: Sequence[int], low: int, high: int) -> list[list[int]]:
    """Return, for each i, the sums that a subset of ``weights[i:]`` brings into [low, high].

    Each answer lists the ends of disjoint half-open intervals, so that its size does not depend
    on how large the weights are. An interval without a sum of at least 0 is left out.

    >>> completable([10, 1], 11, 12)
    [[0, 3, 10, 13], [10, 13], [11, 13]]
    """
    limits = [[low, high + 1]]
    for weight in reversed(weights):
        spans = list(zip(limits[-1][::2], limits[-1][1::2], strict=True))
        merged: list[int] = []
        for start, stop in sorted(spans + [(a - weight, b - weight) for a, b in spans]):
            if merged and start <= merged[-1]:
                merged[-1] = max(merged[-1], stop)
            elif stop > 0:
                merged += [start, stop]
        check_sums(len(merged) // 2)
        limits.append(merged)
    return limits[::-1]

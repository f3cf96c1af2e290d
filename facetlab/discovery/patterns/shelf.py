"""The point sets of grown instances, each listed once and only as far as it is cheap."""

from collections.abc import Hashable, Iterator

from facetlab.core.instance import Instance
from facetlab.core.model import tries_cube
from facetlab.core.polytope import Limits, Polytope, check_width
from facetlab.errors import InputError, LimitError
from facetlab.geometry.points import PointSet
from facetlab.runtime import limits

MOST_POINTS = 50_000
_MOST_KEPT_ENTRIES = 30_000_000
# A model that only tests points is asked about every point, where that takes few tests.
_FEW_TESTS, _TESTS_A_POINT = 1024, 2
_LEAST_CLOSED = 3


def _flipped(instance: Instance, start: int, most: int) -> Iterator[tuple[int, ...]]:
    """Yield the solutions that are reached from a constant point, by flips from left to right.

    A flip that fails at a point is not tried beyond it.
    """
    width, is_feasible = len(instance.variables), instance.model.is_feasible
    first = (start,) * width
    stack = [(first, list(range(width)))] if is_feasible(instance, first) else []
    while stack:
        point, columns = stack.pop()
        limits.poll()
        flips = ((j, (*point[:j], 1 - start, *point[j + 1 :])) for j in columns)
        kept = {j: flip for j, flip in flips if is_feasible(instance, flip)}
        if (most := most - len(kept)) < 0:
            raise LimitError("Too many points.")
        stack += [(flip, [i for i in kept if i > j]) for j, flip in kept.items()]
        yield point


class Shelf:
    """Lists instances as far as their sizes allow.

    It stands apart from `polytope_of`, which lists every instance in full: here the caller bounds
    the work, and a refusal is remembered.

    A model that only tests points cannot be listed past a few variables. If the solutions of every
    instance so far were closed under taking subsets, or supersets, the larger ones are listed on
    that assumption. That can hide a counterexample to a proposal, and cannot invent one.
    """

    def __init__(self) -> None:
        self._kept: dict[Instance, PointSet] = {}
        self._entries = 0
        self._too_large: dict[Hashable, list[tuple[int, tuple[int, ...]]]] = {}
        self._starts, self._closed = [0, 1], 0
        #: Whether some instance was listed on that assumption.
        self.assumed = False
        #: The points that were listed or tested so far.
        self.work = 0

    def points(self, instance: Instance, most: int = MOST_POINTS) -> PointSet | None:
        """Return an instance's points; None if they are too many, or if the model refuses it."""
        if instance in self._kept:
            return self._kept[instance]
        # A smaller instance with the same numbers may have had too many points.
        numbers = tuple(value for value in instance.values if isinstance(value, int))
        refused, sizes = (
            self._too_large.setdefault(numbers, []),
            tuple(map(len, instance.structure.contents)),
        )
        if any(most <= limit and all(map(int.__le__, own, sizes)) for limit, own in refused):
            return None
        try:
            points = self._listed(instance, most)
        except limits.StoppedError:
            raise
        except LimitError:
            self.work += most
            refused.append((most, sizes))
            return None
        except InputError:
            return None
        self.work += len(points)
        self._entries += (entries := len(points) * points.ambient_dimension)
        if self._entries > _MOST_KEPT_ENTRIES:
            self._kept, self._entries = {}, entries
        self._kept[instance] = points
        return points

    def _listed(self, instance: Instance, most: int) -> PointSet:
        if not tries_cube(instance):
            return Polytope(instance, limits=Limits(max_points=most)).points
        width = len(instance.variables)
        is_closed = self._starts and self._closed >= _LEAST_CLOSED
        if 2**width > (_FEW_TESTS if is_closed else _TESTS_A_POINT * most):
            if not self._starts:
                raise InputError("Too many variables.")
            check_width(instance, Limits())
            self.assumed = True
            return PointSet(_flipped(instance, self._starts[0], most), ambient_dimension=width)
        points = Polytope(instance).points
        self.work += 2**width - len(points)
        self._note_closure(points)
        return points

    def _note_closure(self, points: PointSet) -> None:
        """Learn from a complete list whether solutions are closed under subsets or supersets."""
        every, columns = set(points.points), range(points.ambient_dimension)
        self._closed += 0 < len(points) < 2**points.ambient_dimension
        self._starts = [
            start
            for start in self._starts
            if all((*p[:j], start, *p[j + 1 :]) in every for p in every for j in columns)
        ]

"""The point sets of grown instances, each listed once and only as far as it is cheap."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial

from facetlab.core.instance import Instance
from facetlab.core.model import tries_cube
from facetlab.core.polytope import Limits, Polytope, check_width
from facetlab.discovery.patterns.effort import Effort
from facetlab.errors import InputError, LimitError
from facetlab.geometry.points import Point, PointSet
from facetlab.runtime import limits

MOST_POINTS = 50_000
_MOST_KEPT_ENTRIES = 30_000_000
# A model that only tests points is asked about every point, where that takes few tests.
_FEW_TESTS, _TESTS_A_POINT = 256, 2
_LEAST_CLOSED = 3
# A user's model gets so many steps for each point that is allowed, and so many in any case.
_STEPS_A_POINT, _LEAST_STEPS = 50, 250_000


def _flipped(is_feasible: Callable[[Point], bool], first: Point, most: int) -> Iterator[Point]:
    """Yield the solutions that are reached from a constant point, by flips from left to right.

    A flip that fails at a point is not tried beyond it.
    """
    stack = [(first, list(range(len(first))))] if is_feasible(first) else []
    while stack:
        point, columns = stack.pop()
        limits.poll()
        flips = ((j, (*point[:j], 1 - first[j], *point[j + 1 :])) for j in columns)
        kept = {j: flip for j, flip in flips if is_feasible(flip)}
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
        #: The points that were listed so far, or as many as the steps for them were worth.
        self.work = 0
        #: Past so much work, a search should start nothing new.
        self.allowance = 0

    @property
    def is_spent(self) -> bool:
        """Whether the work has passed the allowance."""
        return self.work > self.allowance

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
        effort = Effort(instance.model, max(_LEAST_STEPS, _STEPS_A_POINT * most))
        try:
            if tries_cube(instance):
                points = self._tested(instance, most, effort)
            else:
                with effort:
                    points = Polytope(instance, limits=Limits(max_points=most)).points
        except limits.StoppedError:
            raise
        except LimitError:
            self.work += most
            refused.append((most, sizes))
            return None
        except InputError:
            return None
        self.work += max(len(points), effort.steps // _STEPS_A_POINT)
        self._entries += (entries := len(points) * points.ambient_dimension)
        if self._entries > _MOST_KEPT_ENTRIES:
            self._kept, self._entries = {}, entries
        self._kept[instance] = points
        return points

    def keep(self, polytope: Polytope) -> None:
        """Take in the points of an instance that the user gave, whatever they cost."""
        instance = polytope.instance
        if instance not in self._kept and polytope.holds_points:
            self._kept[instance] = polytope.points
            if tries_cube(instance):
                self._note_closure(polytope.points)

    def _tested(self, instance: Instance, most: int, effort: Effort) -> PointSet:
        """List the 0/1 points that pass the model's test. A few tests tell the price of one."""
        check_width(instance, Limits())
        width, test = len(instance.variables), partial(instance.model.is_feasible, instance)
        with effort:
            for ones in range(4):
                test(tuple(int(j % 4 <= ones) for j in range(width)))
        price = effort.steps // 4

        def charged(point: Point) -> bool:
            effort.spend(price)
            return test(point)

        is_closed = self._starts and self._closed >= _LEAST_CLOSED
        affordable = min(_TESTS_A_POINT * most, effort.left // max(price, 1))
        if 2**width > (_FEW_TESTS if is_closed else affordable):
            if not self._starts:
                raise InputError("Too many variables.")
            self.assumed = True
            found = _flipped(charged, (self._starts[0],) * width, most)
            return PointSet(found, ambient_dimension=width)
        effort.spend(price * 2**width)
        points = Polytope(instance).points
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

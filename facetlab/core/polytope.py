"""An instance's polytope: its points, its symmetries and its hull, each computed on demand."""

from __future__ import annotations

from collections import OrderedDict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from threading import Lock
from typing import Any, TypeVar

from facetlab.core.instance import Instance
from facetlab.core.listing import compared_points, defines, model_points, model_rays
from facetlab.core.symmetry import Group, instance_group, not_a_symmetry
from facetlab.errors import InputError, LimitError
from facetlab.geometry.hull import Hull, HullOptions, convex_hull
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.rows import Inequality, Number
from facetlab.geometry.symmetry.variables import require_symmetry
from facetlab.runtime import progress

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The sizes past which an instance is refused.

    >>> import facetlab
    >>> facetlab.facets("connected-subgraph", "K5", limits=Limits(max_points=10))
    Traceback (most recent call last):
    facetlab.errors.LimitError: ...--max-points...
    """

    max_points: int = 100_000
    max_variables: int = 100


def check_width(instance: Instance, limits: Limits) -> None:
    """Raise `LimitError` if an instance has too many variables."""
    if len(instance.variables) > limits.max_variables:
        raise LimitError(
            f"The instance has {len(instance.variables):,} variables, over the limit of "
            f"{limits.max_variables:,}; raise it with --max-variables."
        )


def limited_points(instance: Instance, limits: Limits) -> Iterator[Sequence[Number]]:
    """Yield the instance's points, and raise `LimitError` as soon as it proves too large."""
    check_width(instance, limits)
    # Naming the variables refuses two of one name, which no answer could tell apart.
    _ = instance.variable_names
    model = instance.model
    may_differ = defines(model, "is_feasible") and (
        defines(model, "points") or defines(model, "rays") or defines(model, "formulation")
    )
    for number, point in enumerate((compared_points if may_differ else model_points)(instance)):
        if number >= limits.max_points:
            raise LimitError(
                f"The instance has more points than the limit of {limits.max_points:,}; "
                "raise it with --max-points."
            )
        if number % 4096 == 4095:
            progress.report("listing points", number + 1)
        yield point


class Polytope:
    """The convex hull of an instance's feasible points. With rays, it is unbounded.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> len(Polytope(path).points), Polytope(path).hull.facet_count
    (7, 7)
    """

    #: False if the points are not listed, so that asking for all of them raises `SearchCut`.
    holds_points = True

    def __init__(
        self,
        instance: Instance,
        *,
        limits: Limits | None = None,
        options: HullOptions | None = None,
    ) -> None:
        self.instance = instance
        self._limits = limits or Limits()
        self._options = options
        self._cache: dict[Hashable, Any] = {}

    def __getstate__(self) -> dict[str, object]:
        # The recognisers' tables hold running generators, which cannot be copied.
        return vars(self) | {"_cache": {}}

    @cached_property
    def points(self) -> PointSet:
        """The feasible points, and the rays."""
        instance = self.instance
        found = list(limited_points(instance, self._limits))
        return PointSet(found, rays=model_rays(instance), ambient_dimension=len(instance.variables))

    @property
    def point_count(self) -> int:
        """The number of feasible points."""
        return len(self.points)

    @cached_property
    def hull(self) -> Hull:
        """The facets."""
        return convex_hull(self.points, options=self._options)

    @cached_property
    def group(self) -> Group:
        """The instance's own symmetries, each generator verified on the points."""
        group = instance_group(self.instance)
        for position, permutation in enumerate(group.on_variables):
            try:
                require_symmetry(self.points, permutation)
            except InputError:
                raise not_a_symmetry(self.instance, group, position) from None
        return group

    def facet(self, inequality: Inequality) -> Facet:
        """Return, for a recogniser, the facet that a row defines."""
        return Facet(self, self.points.normal_form(inequality))

    def cached(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return a value that recognisers share between this polytope's facets."""
        if key not in self._cache:
            self._cache[key] = compute()
        return self._cache[key]


@dataclass(frozen=True)
class Facet:
    """A facet as a recogniser sees it.

    `inequality` is the normal form. If the polytope has equations, a family's row for this facet
    may have other coefficients: judge by `tight` and `slacks`, which do not depend on the row.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> facet = Polytope(path).facet(Inequality([1, -1, 1], 1))
    >>> path.model.family("separator").recognise(facet, facetlab.Budget()).witness
    {'a': 0, 'b': 2, 'separator': [1]}
    """

    polytope: Polytope
    inequality: Inequality

    @property
    def instance(self) -> Instance:
        """The instance whose polytope this is a facet of."""
        return self.polytope.instance

    @cached_property
    def slacks(self) -> tuple[int, ...]:
        """Each point's slack, then each ray's. Any row for this facet gives a multiple of these."""
        return tuple(self.polytope.points.slacks(self.inequality).tolist())

    @cached_property
    def tight(self) -> tuple[Point, ...]:
        """The points on the facet."""
        pairs = zip(self.polytope.points, self.slacks, strict=False)
        return tuple(point for point, slack in pairs if not slack)

    @cached_property
    def spanning(self) -> tuple[Point, ...]:
        """Affinely independent points on the facet, which span it with its rays.

        Unlike `tight` and `slacks`, they are known where the points are not listed.
        """
        return self.polytope.points.spanning(self.inequality).points

    def cached(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return a value that the families share. They ask in a row, so only the last is kept."""
        last: list[tuple[Facet, T]] = self.polytope.cached((Facet, key), list)
        if not last or last[0][0] is not self:
            last[:] = [(self, compute())]
        return last[0][1]

    def is_defined_by(self, inequality: Inequality) -> bool:
        """Say whether a row is valid and has exactly this facet's tight points."""
        return self.polytope.points.normal_form(inequality) == self.inequality


@dataclass(eq=False)
class _CachedPolytope:
    polytope: Polytope
    size: int = 0

    def grown(self) -> int:
        """Estimate again how many numbers the polytope holds, and return the increase."""
        known, before = vars(self.polytope), self.size
        rows = len(known.get("points", ())) + (known["hull"].facet_count if "hull" in known else 0)
        self.size = (50 + rows) * (20 + len(self.polytope.instance.variables))
        return self.size - before


class _Recent:
    """The polytopes that were used last, as far as they fit a budget of numbers."""

    def __init__(self, most: int) -> None:
        self._most, self._total = most, 0
        self._entries: OrderedDict[Instance, _CachedPolytope] = OrderedDict()
        # A polytope grows after it is handed out, so the latest are measured again.
        self._latest: deque[_CachedPolytope] = deque(maxlen=4)
        self._lock = Lock()

    def get(self, instance: Instance) -> Polytope:
        with self._lock:
            entry = self._entries.pop(instance, None) or _CachedPolytope(Polytope(instance))
            self._total += sum(each.grown() for each in self._latest)
            while self._total > self._most and self._entries:
                _, oldest = self._entries.popitem(last=False)
                self._total -= oldest.size
                while oldest in self._latest:
                    self._latest.remove(oldest)
            self._entries[instance] = entry
            self._latest.append(entry)
            return entry.polytope


_recent = _Recent(15_000_000)


def polytope_of(instance: Instance) -> Polytope:
    """Return an instance's polytope from a cache, so that claims share their points and hulls."""
    return _recent.get(instance)

"""A polyhedron given by points and rays, and what can be asked of it without a hull."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from facetlab.errors import InputError
from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.rows import Equation, Inequality, Number, Row, dot, exact, primitive
from facetlab.wording import count

#: Each coordinate is an int, or a Fraction if it is not whole.
Point = tuple[Any, ...]

_COPIED = 500_000


def exact_point(point: Iterable[Number]) -> Point:
    """Return a user's point in Python's own integers and fractions."""
    values = tuple(point)
    if set(map(type, values)) <= {int}:
        return values
    return tuple(exact(int(value) if isinstance(value, np.bool_) else value) for value in values)


def lifted(vector: Sequence[Number], height: int = 1) -> tuple[int, ...]:
    """Return the homogeneous row of a point, or with height 0 that of a ray."""
    return primitive([*(-value for value in vector), height])


def vector_of(row: Matrix | Sequence[int]) -> Point:
    """Return the point or the ray of a homogeneous row."""
    *values, height = map(int, row)
    if height <= 1:
        return tuple(-value for value in values)
    return tuple(exact(Fraction(-value, height)) for value in values)


class PointSet:
    """The convex hull of finitely many rational points, plus the cone of some rays.

    `points` and `rays` are distinct and in lexicographic order. A ray is kept in coprime integers,
    and a line as two opposite rays. A face is its set of tight points and rays. The empty polytope
    has dimension −1; it and a single point have no facets.

    >>> triangle = PointSet([(0, 0), (1, 0), (0, 1)])
    >>> triangle.dimension, triangle.is_facet(Inequality([1, 1], 1))
    (2, True)
    >>> PointSet([(0, 0), (1, 0)], rays=[(0, 1)]).violator(Inequality([1, 1], 3))
    (1, 3)
    """

    def __init__(
        self,
        points: Iterable[Iterable[Number]],
        *,
        ambient_dimension: int | None = None,
        rays: Iterable[Iterable[Number]] = (),
        lines: Iterable[Iterable[Number]] = (),
    ) -> None:
        self.points: tuple[Point, ...] = tuple(sorted({exact_point(p) for p in points}))
        if ambient_dimension is None:
            ambient_dimension = len(self.points[0]) if self.points else 0
        self.ambient_dimension = ambient_dimension
        both_ways = list(map(exact_point, lines))
        given = [*map(exact_point, rays), *both_ways, *(tuple(-a for a in v) for v in both_ways)]
        for kind, vectors in (("point", self.points), ("ray", given)):
            for vector in vectors:
                if len(vector) != ambient_dimension:
                    raise InputError(
                        f"The {kind} ({', '.join(map(str, vector))}) has {len(vector)} "
                        f"coordinates, not {ambient_dimension}."
                    )
        # Only a whole multiple of a ray as it was given is sure to lead to another solution.
        self._steps = {primitive(ray): ray for ray in given if any(ray) and self.points}
        self.rays: tuple[Point, ...] = tuple(sorted(self._steps))

    @classmethod
    def from_homogeneous(cls, rows: Matrix) -> "PointSet":
        """Return the points and rays of some rows of `homogeneous`."""
        listed = rows.tolist()
        return cls(
            (vector_of(row) for row in listed if row[-1]),
            rays=(vector_of(row) for row in listed if not row[-1]),
            ambient_dimension=rows.shape[1] - 1,
        )

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Point]:
        return iter(self.points)

    def __repr__(self) -> str:
        rays = f" and {count(len(self.rays), 'ray')}" if self.rays else ""
        return f"<{len(self)} points{rays} in {self.ambient_dimension} variables>"

    @cached_property
    def _is_whole(self) -> bool:
        return set(map(type, chain.from_iterable(self.points))) <= {int}

    @property
    def is_integral(self) -> bool:
        """Whether the points are integers and there is no ray."""
        return self._is_whole and not self.rays

    @cached_property
    def homogeneous(self) -> Matrix:
        """A row ``h·(−p, 1)`` for each point with denominator ``h``, then ``(−r, 0)`` for rays.

        Their product with ``(a, b)`` is the slack of ``a·x ≤ b``, times ``h``.
        """
        if self.is_integral:
            points = linalg.integer_matrix(self.points, self.ambient_dimension)
            matrix = np.hstack([-points, np.ones((len(self), 1), dtype=points.dtype)])
        else:
            rows = [*map(lifted, self.points), *(lifted(ray, 0) for ray in self.rays)]
            matrix = linalg.integer_matrix(rows, self.ambient_dimension + 1)
        matrix.flags.writeable = False
        return matrix

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        """The affine hull, in reduced echelon form. That of the empty polytope is ``0 = 1``."""
        if not self.points:
            return (Equation([0] * self.ambient_dimension, 1),)
        return tuple(Equation(row[:-1], row[-1]) for row in linalg.nullspace(self.homogeneous))

    @property
    def dimension(self) -> int:
        """The dimension of the affine hull."""
        return self.ambient_dimension - len(self.equations) if self.points else -1

    def slack_matrix(self, rows: Sequence[Row]) -> Matrix:
        """Return the `slacks` of several rows, one row of the matrix for each."""
        for row in rows:
            if len(row.coefficients) != self.ambient_dimension:
                raise InputError(
                    f"A row has {len(row.coefficients)} coefficients, "
                    f"but there are {self.ambient_dimension} variables."
                )
        numbers = [(*row.coefficients, row.rhs) for row in rows]
        matrix = linalg.integer_matrix(numbers, self.ambient_dimension + 1)
        return linalg.product(self.homogeneous, matrix.T).T

    def slacks(self, row: Row) -> Matrix:
        """Return ``b − a·p`` for each point, times its denominator, and then ``−a·r`` for rays."""
        numbers = (*row.coefficients, row.rhs)
        if len(numbers) == self.ambient_dimension + 1 and sum(map(abs, numbers)) < self._headroom:
            vector = np.array(numbers, dtype=self._columns.dtype)
            return np.asarray(vector.dot(self._columns), dtype=np.int64)
        return self.slack_matrix([row])[0]

    @cached_property
    def _columns(self) -> Matrix:
        """`homogeneous` transposed; in doubles, which multiply faster, if a copy is small."""
        columns = self.homogeneous.T
        return np.ascontiguousarray(columns, np.float64) if columns.size <= _COPIED else columns

    @cached_property
    def _headroom(self) -> int:
        """A row whose absolute values sum to less has partial sums that doubles hold exactly."""
        return 2**53 // max(1, linalg.magnitude(self.homogeneous))

    def tight(self, row: Row) -> NDArray[np.bool_]:
        """Return, for each point and then each ray, whether it meets the row with equality."""
        return np.asarray(self.slacks(row) == 0, dtype=np.bool_)

    def violator(self, inequality: Inequality) -> Point | None:
        """Return a most violating point, or one far enough along a ray; None if there is none."""
        slacks = self.slacks(inequality)
        if not (slacks < 0).any():
            return None
        if self.is_integral:
            return self.points[int(slacks.argmin())]
        worst = min(self.points, key=inequality.slack)
        if not inequality.holds(worst):
            return worst
        step = self._steps[self.rays[int(slacks[len(self) :].argmin())]]
        times = inequality.slack(worst) // dot(inequality.coefficients, step) + 1
        return exact_point(a + times * b for a, b in zip(worst, step, strict=True))

    def step(self, ray: Point) -> Point:
        """Return one of `rays` at the length at which it was given."""
        return self._steps[ray]

    def is_valid(self, inequality: Inequality) -> bool:
        """Say whether every point satisfies the inequality, and no ray leaves it."""
        return not (self.slacks(inequality) < 0).any()

    def face(self, row: Row) -> "PointSet":
        """Return the points and rays that meet the row with equality."""
        tight, size = self.tight(row), len(self)
        return PointSet(
            (self.points[i] for i in np.flatnonzero(tight[:size])),
            rays=(self._steps[self.rays[i]] for i in np.flatnonzero(tight[size:])),
            ambient_dimension=self.ambient_dimension,
        )

    def spanning(self, row: Row) -> "PointSet":
        """Return independent points and rays that span the face of a valid row."""
        tight = self.homogeneous[self.tight(row)]
        return PointSet.from_homogeneous(tight[linalg.independent_rows(tight)])

    def face_dimension(self, row: Row) -> int:
        """Return the dimension of the points and rays that meet the row with equality."""
        tight = self.tight(row)
        return linalg.rank(self.homogeneous[tight]) - 1 if tight[: len(self)].any() else -1

    def is_facet(self, inequality: Inequality) -> bool:
        """Say whether the inequality is valid and its face has one dimension less."""
        slacks = self.slacks(inequality)
        if self.dimension < 1 or (slacks < 0).any() or slacks[: len(self)].all():
            return False
        return linalg.rank(self.homogeneous[slacks == 0]) == self.dimension

    @cached_property
    def _pivots(self) -> list[tuple[int, int, list[tuple[int, int]]]]:
        """Each equation's pivot column, its number there, and its terms by column."""
        rows = ((*equation.coefficients, equation.rhs) for equation in self.equations)
        sparse = ([(j, b) for j, b in enumerate(row) if b] for row in rows)
        return [(*terms[0], terms) for terms in sparse]

    def normal_form(self, inequality: Inequality) -> Inequality:
        """Return the one equivalent row that is zero in the pivot column of every equation.

        Two rows define the same facet exactly when their normal forms are equal.
        """
        if not self.equations or self.dimension < 0:
            return inequality
        numbers = [*inequality.coefficients, inequality.rhs]
        for column, lead, terms in self._pivots:
            if factor := numbers[column]:
                if lead != 1:
                    numbers = [lead * a for a in numbers]
                for j, b in terms:
                    numbers[j] -= factor * b
        return Inequality(numbers[:-1], numbers[-1])

"""Both representations, by rows and by generators, of a polyhedron that is given one way."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress, islice
from math import lcm
from typing import TypeVar

import numpy as np

from facetlab.core import notation
from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits, Polytope, check_width
from facetlab.errors import LimitError
from facetlab.geometry import linalg, lp
from facetlab.geometry.cones import cone_hull
from facetlab.geometry.forms import sparse_form
from facetlab.geometry.hull import Hull, HullOptions, convex_hull, vertex_positions
from facetlab.geometry.incidence import Symmetries
from facetlab.geometry.integer.corners import Corners
from facetlab.geometry.integer.solutions import boxed_with_directions, solutions
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.points import PointSet
from facetlab.geometry.polyhedron import Generators, System
from facetlab.geometry.program import Program, program_of
from facetlab.geometry.rows import Equation, Inequality, Row, Vector, primitive
from facetlab.json_types import JsonObject
from facetlab.runtime import progress

R = TypeVar("R", Inequality, Equation)

HULL_VERSION = 1
FILE_GROUP = "the file's symmetries"

Integers = tuple[int, ...]

# Past these sizes, thinning each row, or testing each point by a linear program, takes too long.
_MAX_THINNED = 1_000
_FEW_POINTS = 300
# A program with more points than this gives only its corners, each found among so many others.
_ALL_POINTS, _ENDS_A_CORNER = 10_000, 20


@dataclass(frozen=True, kw_only=True)
class Representations:
    """A polyhedron's facets and generators, without redundancy. Each side is listed on demand.

    If a limit has `stopped` the work, the computed side is partial, and what would follow from
    all of it is None.
    """

    names: tuple[str, ...]
    dimension: int | None
    equations: tuple[Equation, ...]
    facet_count: int | None
    list_facets: Callable[[], Iterable[Inequality]]
    list_generators: Callable[[], Generators | None]
    #: The numbers of vertices, rays and lines, where they are known without a list.
    known_counts: tuple[int, int, int] | None = None
    #: Whether the generators are the computed side.
    from_rows: bool = False
    named: bool = False
    engine: str = "auto"
    stopped: str | None = None
    #: The number of distinct points that were given or found.
    point_count: int | None = None
    #: A group, and under it one facet or generator of each orbit, with the orbit's size.
    group: str | None = None
    orbits: Sequence[tuple[Inequality | Integers, int]] = ()
    notes: tuple[str, ...] = ()

    def thinned(self, row: Inequality) -> Inequality:
        """Return the form in which a facet is shown: a given row as it is, and others sparse."""
        thin = not self.from_rows and (self.facet_count or 0) <= _MAX_THINNED
        return sparse_form(row, self.equations) if thin else row

    @cached_property
    def system(self) -> System:
        """The facets and the equations."""
        return System(len(self.names), map(self.thinned, self.list_facets()), self.equations)

    @cached_property
    def generators(self) -> Generators | None:
        """The vertices, extreme rays and lines. With lines, a vertex stands for a minimal face."""
        return self.list_generators()

    @property
    def counts(self) -> tuple[int, int, int] | None:
        """The numbers of vertices, extreme rays and lines."""
        if self.known_counts is not None or (listed := self.generators) is None:
            return self.known_counts
        return len(listed.vertices), len(listed.rays), len(listed.lines)

    def side(self, *, as_rows: bool) -> Program | Generators:
        """Return the equations and facets as rows on free variables, or else the generators."""
        if as_rows:
            return program_of(self.names, [*self.equations, *self.system.inequalities])
        assert self.generators is not None
        return self.generators

    def to_json(self, *, vertices: bool = True, every: bool = False) -> JsonObject:
        """Return what ``facetlab hull --json`` prints."""
        data: JsonObject = {
            "version": HULL_VERSION,
            "variables": list(self.names),
            "points": self.point_count,
            "dimension": self.dimension,
            "equations": [equation.to_json() for equation in self.equations],
            "facet_count": self.facet_count,
            "complete": self.stopped is None,
            "stopped": self.stopped,
            "engine": self.engine,
            "notes": list(self.notes),
        }
        if self.group:
            data |= {"group": self.group, "orbit_count": len(self.orbits)}
        if every:
            data["facets"] = [facet.to_json() for facet in self.system.inequalities]
        kinds = (("vertices", "vertex"), ("rays", "ray"), ("lines", "line"))
        for position, (kind, noun) in enumerate(kinds):
            if vertices or every:
                data[f"{noun}_count"] = self.counts and self.counts[position]
            if every:
                vectors = getattr(self.generators, kind, None)
                data[kind] = vectors and [list(map(number_to_json, vector)) for vector in vectors]
        return data


def _lifted(row: Row) -> Integers:
    return (*(-a for a in row.coefficients), row.rhs)


def _generators(rays: Matrix, lines: Iterable[Integers], width: int) -> Generators:
    rays = rays[np.lexsort(rays.T[::-1])] if rays.dtype != object else rays
    heights = rays[:, -1]
    vertices: list[Vector] = list(map(tuple, rays[heights == 1, :-1].tolist()))
    vertices += (tuple(Fraction(a, z[-1]) for a in z[:-1]) for z in rays[heights > 1].tolist())
    directions = sorted(rays[heights == 0, :-1].tolist())
    return Generators(width, sorted(vertices), directions, [z[:-1] for z in lines])


def _equations(flat: Iterable[Integers]) -> tuple[Equation, ...]:
    return tuple(Equation([-a for a in z[:-1]], z[-1]) for z in flat)


def _row(vector: Sequence[int]) -> Inequality:
    return Inequality([-a for a in vector[:-1]], vector[-1])


def _nothing(names: tuple[str, ...]) -> Representations:
    return Representations(
        names=names,
        dimension=-1,
        equations=(Equation([0] * len(names), 1),),
        facet_count=0,
        list_facets=tuple,
        list_generators=lambda: Generators(len(names)),
    )


def _vertices(hull: Hull) -> Sequence[Integers] | None:
    points = hull.points.points
    if all(len(set(column)) <= 2 for column in zip(*points, strict=True)):
        return points  # They are corners of a box.
    if hull.complete:
        return [points[i] for i in vertex_positions(hull)]
    if len(points) <= _FEW_POINTS:
        return [point for point in points if _is_vertex(point, points)]
    return None


def _is_vertex(point: Integers, points: Sequence[Integers]) -> bool:
    differences = ([a - b for a, b in zip(other, point, strict=True)] for other in points)
    rows = [Inequality(difference, -1) for difference in differences if any(difference)]
    return lp.feasible_point(System(len(point), rows)) is not None


def _of_hull(names: tuple[str, ...], hull: Hull, scales: Sequence[int]) -> Representations:
    """Return the description of integer points whose coordinates are divided by `scales`."""
    is_scaled, is_grouped = any(scale > 1 for scale in scales), hull.group_order > 1

    def unscaled(row: R) -> R:
        pairs = zip(row.coefficients, scales, strict=True)
        return type(row)([a * scale for a, scale in pairs], row.rhs) if is_scaled else row

    def generators() -> Generators | None:
        vertices = _vertices(hull)
        if vertices is not None and is_scaled:
            return Generators(len(names), [map(Fraction, v, scales) for v in vertices])
        return None if vertices is None else Generators(len(names), vertices)

    return Representations(
        names=names,
        dimension=hull.points.dimension,
        equations=tuple(map(unscaled, notation.readable_equations(hull.points, ()))),
        facet_count=hull.facet_count,
        list_facets=lambda: map(unscaled, hull.facets()),
        list_generators=generators,
        engine=hull.engine,
        stopped=hull.stopped,
        point_count=len(hull.points),
        group=f"the {hull.group_name} (order {hull.group_order:,})" if is_grouped else None,
        orbits=[(unscaled(row), size) for row, size in hull.representatives()]
        if is_grouped
        else (),
    )


def _of_generators(
    names: tuple[str, ...], given: Generators, options: HullOptions
) -> Representations:
    width = len(names)
    if not given.vertices:
        return replace(_nothing(names), point_count=0)
    if not any(map(any, given.rays + given.lines)):
        columns = zip(*given.vertices, strict=True)
        scales = [lcm(*{value.denominator for value in column}) for column in columns]
        scaled = ([int(a * s) for a, s in zip(v, scales, strict=True)] for v in given.vertices)
        points = PointSet(given.vertices if set(scales) <= {1} else scaled, ambient_dimension=width)
        return _of_hull(names, convex_hull(points, options=options), scales)
    return _of_cone(names, given, options)


def _of_cone(names: tuple[str, ...], given: Generators, options: HullOptions) -> Representations:
    """Return the description of generators among which are rays or lines."""
    width, points = len(names), {primitive([*vertex, 1]): None for vertex in given.vertices}
    rays = [*points, *(primitive([*ray, 0]) for ray in given.rays)]
    lines = [primitive([*line, 0]) for line in given.lines]
    cone = cone_hull(rays, lines, width + 1, options=options, are_points=True)

    def generators() -> Generators:
        needed = linalg.integer_matrix([rays[i] for i in cone.needed], width + 1)
        return _generators(needed, cone.equations, width)

    # The cone may have one more facet than the polyhedron: 0 ≤ 1, at infinity.
    forms, sizes, order = cone.orbits(range(len(points)))
    orbits = [(z, size) for z, size in zip(forms.tolist(), sizes, strict=True) if any(z[:-1])]
    return Representations(
        names=names,
        dimension=width - len(cone.lines),
        equations=_equations(cone.lines),
        facet_count=sum(size for _, size in orbits),
        list_facets=lambda: sorted(_row(z) for z in cone.matrix.tolist() if any(z[:-1])),
        list_generators=generators if cone.stopped is None else lambda: None,
        engine=cone.engine,
        stopped=cone.stopped,
        point_count=len(points),
        group=f"the symmetries of the points and rays (order {order:,})" if order > 1 else None,
        orbits=sorted((_row(z), size) for z, size in orbits) if order > 1 else (),
    )


def _of_rows(names: tuple[str, ...], given: System, options: HullOptions) -> Representations:
    width = len(names)
    # The row 0 ≤ 1 comes first, and so stands for any other that is tight on no vertex.
    rows = [(0,) * width + (1,), *map(_lifted, given.inequalities)]
    flat = list(map(_lifted, given.equations))
    cone = cone_hull(rows, flat, width + 1, options=options)
    members, sizes, order = cone.orbits([0])
    vertices = sum(compress(sizes, members[:, -1].tolist()))
    if cone.stopped is None and not vertices:
        return replace(_nothing(names), from_rows=True)
    facets, equations = [], given.equations
    if cone.stopped is None:
        facets = [_row(rows[i]) for i in cone.needed if i]
        # The file's own equations come first, and the implicit ones complete them.
        pool = flat + cone.equations
        chosen = linalg.independent_rows(linalg.integer_matrix(pool, width + 1))
        equations = _equations(pool[i] for i in chosen)
    return Representations(
        names=names,
        dimension=None if cone.stopped else width - len(equations),
        equations=equations,
        facet_count=None if cone.stopped else len(facets),
        list_facets=lambda: facets,
        list_generators=lambda: _generators(cone.matrix, cone.lines, width),
        known_counts=(vertices, sum(sizes) - vertices, len(cone.lines)) if vertices else None,
        from_rows=True,
        engine=cone.engine,
        stopped=cone.stopped,
        group=f"the affine symmetries of the rows (order {order:,})" if order > 1 else None,
        orbits=sorted(zip(map(tuple, members.tolist()), sizes, strict=True)) if order > 1 else (),
    )


def _within(points: Iterable[Vector], most: int, limits: Limits) -> Iterator[Vector]:
    for number, point in enumerate(points, start=1):
        if number > most:
            raise LimitError(
                f"The program has more points than the limit of {limits.max_points:,}; "
                "raise it with --max-points."
            )
        if not number % 4096:
            progress.report("listing points", number)
        yield point


def integer_solutions(program: Program, kept: Sequence[int], limits: Limits) -> Generators:
    """Return a program's points in the kept variables, with the rays and lines of their hull."""
    return _solutions(program, kept, limits, listed=limits.max_points + 1)[0]


def _solutions(
    program: Program, kept: Sequence[int], limits: Limits, *, listed: int
) -> tuple[Generators, int | None]:
    """Return generators of a program's hull, and its number of points if only corners are given.

    That is where it has more than `listed` points.
    """
    boxed, rays, lines = boxed_with_directions(program, kept)
    listing, most, count = solutions(boxed, kept), limits.max_points, None
    points = list(islice(listing, min(most, listed) + 1))
    if len(points) > listed and Corners.apply_to(boxed, kept):
        corners = Corners(boxed, kept)
        ends = _within(corners.ends(), _ENDS_A_CORNER * most, limits)
        points, count = list(_within(corners.among(ends), most, limits)), corners.count
    else:
        points = list(_within(chain(points, listing), most, limits))
    return Generators(len(kept), points, rays, lines) if points else Generators(len(kept)), count


class VertexPolytope(Polytope):
    """The polytope of a program with too many points to list. Its `points` are its vertices."""

    def __init__(self, instance: Instance, vertices: PointSet, count: int, options: HullOptions):
        super().__init__(instance, options=options)
        self.points, self._count = vertices, count

    @property
    def point_count(self) -> int:
        return self._count


def program_polytope(
    instance: Instance, program: Program, kept: Sequence[int], limits: Limits, options: HullOptions
) -> Polytope:
    """Return the polytope of a program's instance; by its vertices, if only that fits the limit."""
    check_width(instance, limits)
    if Corners.apply_to(program, kept):
        corners, count = _solutions(program, kept, limits, listed=_ALL_POINTS)
        if count is not None and count > limits.max_points and not corners.rays + corners.lines:
            hull = convex_hull(PointSet(corners.vertices), options=HullOptions(threads=1))
            vertices = PointSet(hull.points.points[k] for k in vertex_positions(hull))
            return VertexPolytope(instance, vertices, count, options)
    return Polytope(instance, limits=limits, options=options)


def projected(generators: Generators, kept: Sequence[int]) -> Generators:
    """Return the generators in some of the variables."""
    parts = (generators.vertices, generators.rays, generators.lines)
    return Generators(len(kept), *([[v[j] for j in kept] for v in part] for part in parts))


def _with_orbits(found: Representations, symmetries: Symmetries | None) -> Representations:
    """Return a description with the orbits of its computed side under the file's symmetries."""
    if symmetries is None or found.stopped:
        return found
    members: Sequence[Inequality | Integers] = found.system.inequalities
    vectors = list(map(_lifted, found.system.inequalities))
    if found.from_rows and found.generators:
        vectors = [primitive([*vertex, 1]) for vertex in found.generators.vertices]
        members = vectors = vectors + [primitive([*ray, 0]) for ray in found.generators.rays]
    orbits = [(members[i], size) for i, size in symmetries.orbits(vectors)]
    return replace(found, group=FILE_GROUP, orbits=orbits)


def represent(
    variables: tuple[str, ...],
    body: Program | Generators,
    *,
    projection: Sequence[int] | None = None,
    symmetries: Symmetries | None = None,
    limits: Limits | None = None,
    options: HullOptions | None = None,
) -> Representations:
    """Return both representations of a polyhedron, or of a program's integer hull.

    >>> rows = program_of("xy", [Inequality([1, 0], 0), Inequality([1, 1], 1)])
    >>> represent(rows.names, rows).generators.rays
    ((-1, 1), (0, -1))
    """
    limits, options = limits or Limits(), options or HullOptions()
    kept = projection or range(len(variables))
    names = tuple(variables[j] for j in kept)
    if len(names) > limits.max_variables:
        raise LimitError(
            f"The polyhedron has {len(names):,} variables, over the limit of "
            f"{limits.max_variables:,}; raise it with --max-variables."
        )
    if isinstance(body, Program) and body.has_integers:
        spanning, count = _solutions(body, kept, limits, listed=_ALL_POINTS)
        found = _of_generators(names, spanning, options)
        found = found if count is None else replace(found, point_count=count)
    elif projection is None:
        if isinstance(body, Program):
            found = _with_orbits(_of_rows(names, body.relaxation, options), symmetries)
        else:
            found = _with_orbits(_of_generators(names, body, options), symmetries)
    else:
        if isinstance(body, Program):
            whole = _of_rows(variables, body.relaxation, replace(options, checkpoint=None))
            if whole.stopped or whole.generators is None:
                raise LimitError(f"{whole.stopped} A projection needs all the vertices.")
            body = whole.generators
        found = _of_generators(names, projected(body, kept), options)
    return found


def represent_instance(
    instance: Instance, *, limits: Limits | None = None, options: HullOptions | None = None
) -> Representations:
    """Return both representations of an instance's polytope."""
    polytope = Polytope(instance, limits=limits, options=options)
    points, names = polytope.points, instance.variable_names
    if points.is_integral:
        found = _of_hull(names, polytope.hull, [1] * len(names))
    else:
        body = Generators(len(names), points, points.rays)
        found = represent(names, body, limits=limits, options=options)
    return replace(
        found,
        named=True,
        equations=notation.readable_equations(polytope.points, instance.model.equations(instance)),
        notes=tuple(instance.model.broken_assumptions(instance)),
    )

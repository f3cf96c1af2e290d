"""A file of points, and perhaps rays, as a model."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from facetlab.core.file_models.base import FileModel
from facetlab.core.file_models.families import VariableBounds
from facetlab.core.file_models.symmetry import TRIVIAL
from facetlab.core.formulation import Formulation, SparseRow
from facetlab.core.instance import Instance
from facetlab.core.symmetry import Group
from facetlab.geometry import faces
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.program import Column, Program
from facetlab.geometry.rows import Number
from facetlab.json_types import JsonObject
from facetlab.wording import count

#: With more numbers than this, looking for symmetries would take longer than they save.
_MOST_ENTRIES = 1_000_000


def _range(name: str, values: Sequence[Number], rates: Sequence[int]) -> Column:
    lower = None if min(rates, default=0) < 0 else min(values, default=None)
    upper = None if max(rates, default=0) > 0 else max(values, default=None)
    return Column(name, lower, upper, all(type(value) is int for value in values))


class PointList(FileModel):
    """The hull of given points and rays. Its one family is the variables' bounds."""

    name = "point-list"
    description = "the points of a file"

    def __init__(self, names: Sequence[str], given: PointSet, notes: Sequence[str] = ()) -> None:
        self.names, self.given, self.notes = tuple(names), given, tuple(notes)
        rays = f" and {count(len(given.rays), 'ray')}" if given.rays else ""
        self.summary = f"list of {count(len(given), 'point')}{rays}"
        self._ranges = tuple(
            _range(name, [p[j] for p in given], [ray[j] for ray in given.rays])
            for j, name in enumerate(names)
        )
        bounds = VariableBounds(Program(self._ranges, ()), range(len(names)))
        bounds.formula = "each variable's least and greatest value"
        self.families = (bounds,)

    def content(self) -> Hashable:
        return self.names, self.given.points, self.given.rays

    def written(self) -> JsonObject:
        return {
            "variables": list(self.names),
            "points": [list(map(number_to_json, point)) for point in self.given],
            "rays": [list(ray) for ray in self.given.rays],
        }

    @cached_property
    def _listed(self) -> frozenset[Point]:
        return frozenset(self.given)

    def is_feasible(self, instance: Instance, point: Sequence[Number]) -> bool:
        """Say whether a point is listed, or with rays whether it is in the polyhedron."""
        if tuple(point) in self._listed or not self.given.rays:
            return tuple(point) in self._listed
        return faces.encloses(self.given, point)

    def points(self, instance: Instance) -> Iterator[Point]:
        return iter(self.given)

    def rays(self, instance: Instance) -> Sequence[Point]:
        return self.given.rays

    def formulation(self, instance: Instance) -> Formulation:
        """Choose one of the points, and add whole multiples of the rays."""
        program, points, rays = Formulation(instance), self.given.points, self.given.rays
        program.columns, width = list(self._ranges), len(self.names)
        program.columns += [Column(f"point {i + 1}", 0, 1, True) for i in range(len(points))]
        program.columns += [Column(f"ray {i + 1}", 0, None, True) for i in range(len(rays))]
        program.rows = [SparseRow.of(((width + i, 1) for i in range(len(points))), "=", 1)]
        for j in range(width):
            terms = [(i, v[j]) for i, v in enumerate((*points, *rays), width) if v[j]]
            program.rows.append(SparseRow.of([(j, -1), *terms], "=", 0))
        return program

    def symmetries(self, instance: Instance) -> Group:
        """Return the permutations of the variables that keep the points and the rays."""
        given, width = self.given, len(self.names)
        if len(given) * width > _MOST_ENTRIES:
            return TRIVIAL
        lines = [
            (kind, [(j, a) for j, a in enumerate(vector) if a])
            for kind, vectors in (("point", given.points), ("ray", given.rays))
            for vector in vectors
        ]
        return self.group_of(instance, "the points' symmetries", [0] * width, lines, range(width))

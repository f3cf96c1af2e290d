"""A polytope on any point source. Where the points are not kept, asking for them is "undecided"."""

from functools import cached_property
from typing import NoReturn

from facetlab.core.family import SearchCut
from facetlab.core.file_models.base import FileModel
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.polytope import Polytope
from facetlab.core.symmetry import Group, instance_group, not_a_symmetry
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.rows import Equation, Inequality, Row
from facetlab.geometry.source import ListedPoints, PointSource, UndecidedError


def _unlisted() -> NoReturn:
    raise SearchCut("The recogniser needs every point, and the points are not listed.")


class UnlistedPoints(PointSet):
    """What a source can say without a list: the affine hull, and the validity and face of a row."""

    def __init__(self, source: PointSource) -> None:
        self._source, self.ambient_dimension = source, source.ambient_dimension

    def __repr__(self) -> str:
        return f"<unlisted points in {self.ambient_dimension} variables>"

    @property
    def points(self) -> tuple[Point, ...]:  # type: ignore[override]
        """Nothing that needs the points or the rays has an answer."""
        _unlisted()

    rays = points

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        return self._source.basis.equations

    @property
    def dimension(self) -> int:
        return self._source.basis.dimension

    def violator(self, inequality: Inequality) -> Point | None:
        try:
            return self._source.violator(inequality)
        except UndecidedError as error:
            raise SearchCut(str(error)) from None

    def is_valid(self, inequality: Inequality) -> bool:
        return self.violator(inequality) is None

    def spanning(self, row: Row) -> PointSet:
        try:
            return self._source.span([Inequality(row.coefficients, row.rhs)])
        except UndecidedError as error:
            raise SearchCut(str(error)) from None

    def is_facet(self, inequality: Inequality) -> bool:
        if self.dimension < 1 or not self.is_valid(inequality):
            return False
        return self.spanning(inequality).dimension == self.dimension - 1


class SourcePolytope(Polytope):
    """An instance's polytope, whose points come from a source that exists already."""

    def __init__(self, instance: Instance, source: PointSource) -> None:
        super().__init__(instance)
        self.source, self.holds_points = source, isinstance(source, ListedPoints)

    @cached_property
    def points(self) -> PointSet:
        source = self.source
        return source.points if isinstance(source, ListedPoints) else UnlistedPoints(source)

    @cached_property
    def group(self) -> Group:
        """The instance's symmetries. Without a list, they are tried on an affine basis only."""
        if self.holds_points:
            return super().group
        instance, model = self.instance, self.instance.model
        group = instance_group(instance)
        # A file's symmetries are those of its rows, and its predicate may have to search.
        if type(model).is_feasible is not Model.is_feasible and not isinstance(model, FileModel):
            for position, images in enumerate(group.on_variables):
                moved = (tuple(point[j] for j in images) for point in self.source.basis)
                if not all(model.is_feasible(instance, point) for point in moved):
                    raise not_a_symmetry(instance, group, position)
        return group

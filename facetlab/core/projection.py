"""The solutions of a program, seen in some of its variables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from facetlab.core.family import Family
from facetlab.core.formulation import FamilyRows, Formulation, SparseRow
from facetlab.errors import InputError, LimitError
from facetlab.geometry.integer.solutions import boxed_with_directions, solutions
from facetlab.geometry.program import Constraint, Program
from facetlab.geometry.rows import Equation, Number, Vector

_MOST_LAZY_ROWS = 20_000


@dataclass(frozen=True)
class Projection:
    """A program's solutions in the `kept` variables. They may be mixed, and unbounded."""

    program: Program
    kept: Sequence[int]

    def contains(self, point: Sequence[Number]) -> bool:
        """Say whether some values of the other variables make a point a solution."""
        width = len(self.program.columns)
        if len(self.kept) == width:
            return self.program.contains([v for _, v in sorted(zip(self.kept, point, strict=True))])
        fixed = [
            Constraint("", Equation([int(i == j) for i in range(width)], value))
            for j, value in zip(self.kept, point, strict=True)
        ]
        pinned = replace(self.program, constraints=(*self.program.constraints, *fixed))
        return next(solutions(pinned, ()), None) is not None

    @cached_property
    def _parts(self) -> tuple[Program, list[Vector], list[Vector]]:
        return boxed_with_directions(self.program, self.kept)

    def points(self) -> Iterator[Vector]:
        """Yield solutions that span the hull, with the rays."""
        yield from solutions(self._parts[0], self.kept)

    def rays(self) -> list[Vector]:
        """Return the rays of the hull; a line is two of them."""
        _, rays, lines = self._parts
        return [*rays, *lines, *(tuple(-a for a in line) for line in lines)]


def _lazy_families(formulation: Formulation) -> list[Family]:
    families = [rows.family for rows in formulation.lazy if isinstance(rows, FamilyRows)]
    if len(families) < len(formulation.lazy) or not all(f.lists_every_facet for f in families):
        raise InputError(
            f"The lazy rows of the model {formulation.instance.model.name} cannot be listed; "
            "define its `points` and `is_feasible`."
        )
    return families


def _projection(formulation: Formulation, rows: Sequence[SparseRow]) -> Projection:
    columns = tuple(formulation.columns)
    constraints = tuple(Constraint("", row.dense(len(columns))) for row in rows)
    return Projection(Program(columns, constraints), range(formulation.size))


def written_out(formulation: Formulation) -> Projection:
    """Return a formulation's solutions, with every lazy row that they need written down."""
    instance, rows = formulation.instance, list(formulation.rows)
    for family in _lazy_families(formulation):
        members = list(islice(family.generate(instance), _MOST_LAZY_ROWS + 1))
        if len(members) > _MOST_LAZY_ROWS:
            raise LimitError(
                f"The family {family.name} has over {_MOST_LAZY_ROWS:,} members, too many to list "
                f"the points from; give the model {instance.model.name} a `points` generator."
            )
        rows += [SparseRow.from_dense(member.inequality) for member in members]
    return _projection(formulation, rows)


def is_solution(formulation: Formulation, point: Sequence[Number]) -> bool:
    """Say whether a point on the instance's variables extends to a solution of a formulation."""
    if any(family.separate(formulation.instance, point) for family in _lazy_families(formulation)):
        return False
    if len(formulation.columns) == formulation.size:
        return formulation.satisfies(point)
    return _projection(formulation, formulation.rows).contains(point)
